y <- round(three_series(36), 2)
year <- rep(2011:2013, each = 12)
monthly <- commas(100 * year + 1:12, y[, 1], y[, 2])

test_that("of several tables the first large one is read, and `table` picks another", {
  lines <- c(
    "Two sectors", "", ",a,b", monthly, "", "Per head", ",a,b",
    commas(100 * year + 1:12, y[, 3], 1), "", "Whole years", ",a,b", commas(2011:2013, 4:6, 9:7),
    "", "Compiled in 2014"
  )
  first <- read_text(lines)
  expect_equal(as.matrix(first), y[, 1:2])
  expect_equal(as.data.frame(first)$time[1], "2011-01")
  expect_match(first$notes[1], "3 tables. Read number 1 .36 rows from line 4.; `table` picks 2")
  expect_equal(as.vector(table(line_by_line(first))[c("table 2", "table 3")]), c(37, 4))
  expect_equal(text_table(lines, table = 2)$a, y[, 3])
  expect_equal(text_table(lines, table = 3), data.frame(time = 2011:2013, a = 4:6, b = 9:7))
  expect_refusal(read_text(lines, table = 4), "no `table` 4. The file holds 3 tables")
})

test_that("rows of each frequency are a table, in blocks or in turn", {
  quarters <- paste0(rep(2011:2013, each = 4), " Q", 1:4)
  times <- c(2011:2013, quarters, paste(year, toupper(month.abb)))
  lines <- c("when,a", commas(times, c(1:3, 12:1, y[, 1])))
  expect_equal(text_table(lines)$a, y[, 1])
  expect_equal(text_table(lines, table = 2)$a, 12:1)
  totals <- c(rbind(matrix(y[, 1], 12), 7:9))
  for (parts in list(sprintf("M%02d", 1:13), c(month.name, "Annual"))) {
    lines <- c("year,period,a", commas(rep(2011:2013, each = 13), parts, totals))
    expect_equal(text_table(lines)$a, y[, 1])
    expect_equal(text_table(lines, table = 2)$a, 7:9)
  }
})

test_that("notes and repeated headers between the rows do not end a table", {
  lines <- c("month,a,b", monthly[1:12], "New method from here", monthly[13:24], "", "month,a,b")
  read <- read_text(c(lines, monthly[25:30], "# checked", monthly[31:36], "Sum,1,2"))
  expect_equal(as.matrix(read), y[, 1:2])
  roles <- c("header", "data", "note", "data", "blank", "note", "data", "comment", "data", "footer")
  expect_equal(read$lines$role, roles)
  header <- "firm,year,a,b"
  firm <- function(name, rows) c(header, commas(name, 2001:2018, y[rows, 1], y[rows, 2]))
  expect_equal(read_text(c(firm("north", 1:18), firm("south", 19:36)))$runs, c("north", "south"))
})

test_that("without a time, an empty line is a gap and a word is an error", {
  expect_equal(text_table(c("a", 1:3, "", 5:6))$a, c(1:3, NA, 5:6))
  expect_equal(text_table(c(rbind(c("a,b", commas(1:5, 5:1)), "")))$b, 5:1)
  expect_refusal(read_text(c("a", 1:3, "four", 5:6)), "row 5, holds \"four\".*na = \"four\"")
})

test_that("many rows with dates in another spelling are refused, not taken for a footer", {
  times <- c(format(as.Date("2020-01-01") + 0:23), paste("day", 25:36))
  expect_refusal(read_text(c("date,a,b", commas(times, y[, 1], y[, 2]))), "row 26 .\"day 25")
})

test_that("a small table of facts about the file is no table of series", {
  rows <- commas(as.Date("2020-01-01") + 0:35, y[, 1], y[, 2])
  read <- read_text(c("north,east,height,zone", "52.5,13.4,38,GMT", "", "when,a,b", rows))
  expect_equal(as.matrix(read), y[, 1:2])
  expect_equal(read$lines$role, c("metadata", "blank", "header", "data"))
})
