y <- round(three_series(40), 3)
days <- as.Date("2020-01-01") + 0:39
rows <- commas(days, y[, 1], y[, 2])

test_that("no quote in a note, a title or a number loses a row", {
  odd <- c("\"open", "\"in \"the\" middle\"", "\"half\" quoted", "6\"", "\"a \"b\", c\"", "\"\"\"")
  for (note in odd) {
    notes <- replace(rep("fine", 40), c(12, 30), c(note, "7\""))
    last <- read_text(c("date,a,b,note", commas(rows, notes)))
    between <- read_text(c("date,a,note,b", commas(days, y[, 1], notes, y[, 2])))
    for (read in list(last, between)) expect_equal(as.matrix(read), y[, 1:2], label = note)
  }
  titled <- read_text(c("\"Pipes of", "date,a,b,size", commas(rows, "2\"")))
  expect_equal(as.matrix(titled), y[, 1:2])
  opened <- read_text(c("date,a,b", replace(rows, 9, sub(",", ",\"", rows[9]))))
  expect_equal(as.matrix(opened), y[, 1:2])
})

test_that("a stray quote deep in a long file is harmless", {
  notes <- replace(rep("fine", 4000), 3100, "\"half\" quoted")
  read <- read_text(c("t,a,note", commas(1:4000, sin(1:4000), notes)))
  expect_close(as.matrix(read), sin(1:4000))
})

test_that("a quoted cell may span lines, which are all counted", {
  notes <- replace(rep("fine", 40), 5, "\"checked, twice\nby the office\"")
  read <- read_text(c("date,\"a\n(kg)\",b,note", commas(rows, notes)))
  expect_equal(colnames(as.matrix(read)), c("a (kg)", "b"))
  expect_equal(line_by_line(read), rep(c("header", "data"), c(2, 41)))
  expect_equal(read$rows[5:6], c(7, 9))
})

test_that("the compiled readers of numbers and times agree with R's", {
  column <- function(cells, type) {
    cpp_read_columns(survey_text(line_bytes(cells), ";"), seq_along(cells), type, ".")[[1]]
  }
  sizes <- seeded(rnorm(600) * 10^sample(-30:14, 600, TRUE))
  numbers <- c(sprintf(c("%.3f", "%.15e", "%.22f"), sizes), "+.5", "7.", "1E3")
  expect_lt(max(abs(column(numbers, "number") / as.numeric(numbers) - 1), na.rm = TRUE), 1e-15)
  for (cell in c("1,5", "0x10", "1e", "--1", strrep("7", 17))) expect_null(column(cell, "number"))
  times <- .POSIXct(seeded(round(runif(300, -9e9, 9e9))), "UTC")
  withr::local_locale(c(LC_TIME = "C"))
  formats <- c("%F", "%d.%m.%Y", "%m/%d/%Y %I:%M %p", "%FT%T.25Z", "%Y/%m/%d %T-03:30")
  for (cells in lapply(formats, function(format) format(times, format))) {
    expect_identical(class_clock(column(cells, "stamp")), read_dates(cells, "time"))
  }
  for (cell in c("2021-02-29", "01/02/2020", "2020-01-01 9")) expect_null(column(cell, "stamp"))
})

test_that("bytes are UTF-8 exactly where R says so", {
  bytes <- as.raw(c(0x41, 0x80, 0x90, 0xa0, 0xbf, 0xc0, 0xc3, 0xe0, 0xed, 0xf0, 0xf4))
  samples <- seeded(lapply(rep(1:4, 400), function(size) sample(bytes, size, TRUE)))
  expect_equal(vapply(samples, cpp_is_utf8, NA), validUTF8(vapply(samples, rawToChar, "")))
})

test_that("between spaces, a short row is placed by its alignment or refused", {
  cells <- replace(sprintf("%.3f", y), c(3, 45), "")
  aligned <- sprintf("%s %7s %7s %7s", days, cells[1:40], cells[41:80], cells[81:120])
  expect_equal(as.matrix(read_text(c("date a b c", aligned))), replace(y, c(3, 45), NA))
  expect_refusal(read_text(c("date a b c", gsub(" +", " ", aligned))), "Line 4 has only 3 cells")
  wide <- sprintf("%d%6.1f%6.1f", 2001:2006, c(1:5, -100.5), c(6:3, -200.5, -300.5))
  expect_equal(text_table(c("year a b", wide))$b, c(6:3, -200.5, -300.5))
})

test_that("a separator inside a number is refused, and a row that ends early is reported", {
  expect_refusal(read_text(c("date,a,b", replace(rows, 6, "2020-01-06,1,250.5,3"))), "Line 7 has 4")
  short <- read_text(c("date,a,b", replace(rows, 6, "2020-01-06,1")))
  expect_equal(as.matrix(short)[6, ], c(a = 1, b = NA))
  expect_match(short$notes, "Line 7 ends early")
})
