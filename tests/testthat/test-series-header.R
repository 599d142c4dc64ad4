y <- round(three_series(36), 2)
year <- rep(2011:2013, each = 12)
months <- sprintf("%d-%02d", year, 1:12)
rows <- commas(months, y[, 1], y[, 2])

test_that("the names are found among rows of metadata above and below them", {
  facts <- c("Unit,kg,litres", "Frequency,Month,Month", "Start,2011-01,2011-01", "Count,36,36")
  layouts <- list(
    c(",a,b", facts, "Series ID,X1,X2"), c(facts, "period,a,b"), c("Prices, by month, net", ",a,b"),
    c("Title,a,b", facts[1:2], ",,", "Source,us,them"), c("# Of 2 farms", "# month,a,b", "#"),
    c("Station,North", "", "when,a,b", ",[kg],[l]")
  )
  for (top in layouts) expect_equal(as.matrix(read_text(c(top, rows))), y[, 1:2])
  spanning <- c(",North,,South,", "month,a,b,a,b", commas(rows, y[, 3], 1:36))
  expect_named(text_table(spanning), c("time", "North a", "North b", "South a", "South b"))
  expect_named(text_table(c("% change,b", commas(y[, 1], y[, 2]))), c("% change", "b"))
  expect_named(text_table(c("month,3M,6M", rows)), c("time", "3M", "6M"))
})

test_that("a sentence is never the header, and a calendar needs none", {
  spaced <- sprintf("%4d %3d %9.3f %7.2f %7.2f", year, 1:12, year + 0:11 / 12, y[, 1], y[, 2])
  for (top in c("# Values of 2 tide gauges", "Monthly mean sea level record", "% x y")) {
    read <- text_table(c(top, spaced))
    expect_equal(read, data.frame(time = months, y4 = y[, 1], y5 = y[, 2]))
  }
  lined_up <- sprintf("#%17s %7s %7s", "date", "a", "b")
  expect_equal(as.matrix(read_text(c(lined_up, spaced))), y[, 1:2])
  hours <- as.POSIXct("2020-01-01", tz = "UTC") + 3600 * 1:36
  stamped <- paste(format(hours, "%F %T"), y[, 1])
  expect_equal(text_table(c("stamp a", stamped)), data.frame(time = hours, a = y[, 1]))
  wide_apart <- text_table(c("month  net sales  cost", gsub(",", " ", rows)))
  expect_named(wide_apart, c("time", "net sales", "cost"))
})

test_that("years by months are one series, with any header or none", {
  grid <- apply(matrix(replace(y[, 1], 35:36, -999), 12), 2, paste, collapse = " ")
  lines <- paste(2011:2013, grid)
  expected <- replace(y[, 1], 35:36, NA)
  bare <- read_text(c("2011 2013", lines, "-999", "An index"))
  expect_equal(c(as.matrix(bare)), expected)
  expect_equal(bare$lines$role, c("metadata", "data", "footer"))
  for (names in list(month.abb, c("Year", 1:12))) {
    read <- text_table(c(paste(names, collapse = " "), lines), na = -999)
    expect_equal(unname(as.list(read)), list(months, expected))
  }
  expect_equal(ncol(as.matrix(read_text(lines, time = "year", na = -999))), 12)
})

test_that("`skip` and `header` override the guess", {
  lines <- c("code,p,q", "month,a,b", rows)
  names_with <- function(...) colnames(as.matrix(read_text(lines, ...)))
  expect_equal(names_with(header = 1), c("p", "q"))
  expect_equal(names_with(header = 1:2), c("p a", "q b"))
  expect_equal(names_with(header = FALSE), c("y2", "y3"))
  expect_equal(names_with(header = c("date", "u", "v")), c("u", "v"))
  skipped <- read_text(lines, skip = 5)
  expect_close(as.matrix(skipped), y[-(1:3), 1:2])
  expect_equal(line_by_line(skipped), rep(c("skipped", "data"), c(5, 33)))
  numbered <- c("10,20", commas(y[, 1], y[, 2]))
  expect_named(text_table(numbered, header = TRUE), c("10", "20"))
  expect_named(text_table(c("1,2", numbered), skip = 1, header = TRUE), c("10", "20"))
  expect_refusal(names_with(header = c("u", "v")), "2 names for 3 columns")
  expect_refusal(names_with(header = 1, skip = 1), "`header` must be numbers")
  expect_refusal(names_with(skip = 38), "leaves nothing")
  expect_refusal(names_with(header = NA), "`header` must be")
})
