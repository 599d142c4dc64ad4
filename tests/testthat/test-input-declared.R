y <- three_series(60)
two_runs <- fit_var(list(y[1:30, ], y[31:60, ]), p = 1)$A
read_fit <- function(data) ignoring_roots(suppressMessages(fit_var(data, p = 1)))

# What tsibble makes of a table. The package itself is slow to build.
like_tsibble <- function(table, index, key = character()) {
  keys <- list2DF(c(lapply(table[key], `[`, 0), list(.rows = list())))
  structure(table,
    index = structure(index, ordered = TRUE), index2 = index, key = keys,
    class = c("tbl_ts", "data.frame")
  )
}

test_that("a tsibble's index and key are believed", {
  ticks <- like_tsibble(data.frame(tick = c(1:20, 24:63), y), "tick")
  expect_equal(as.matrix(as_series(ticks)), y)
  expect_refusal(fit_var(ticks, p = 1), "gap between 20 and 24")
  months <- seq(as.Date("2010-01-01"), by = "month", length.out = 30)
  shops <- data.frame(shop = rep(c(4, 2), each = 30), at = months, y)
  expect_equal(read_fit(like_tsibble(shops, "at", "shop"))$A, two_runs)
  long <- data.frame(expand.grid(at = months[1:15], v = 1:2, u = 1:2), a = y[, 1])
  read <- quiet_series(like_tsibble(long, "at", c("u", "v")))
  expect_equal(as.matrix(read)[, "2 1"], y[31:45, 1])
  expect_refusal(as_series(like_tsibble(shops, "gone")), "out of date.*\"gone\"")
})

test_that("a zooreg has the frequency and the cycles of its ts", {
  skip_if_not_installed("zoo")
  noise <- seeded(matrix(rnorm(832), 416, dimnames = list(NULL, c("a", "b"))), 2)
  weekly <- ts(noise + 2 * cos(2 * pi * 1:416 / 52), start = 1990, frequency = 52)
  fits <- lapply(list(weekly, zoo::as.zoo(weekly)), function(x) {
    suppressMessages(fit_var(x, p = 1, adapt = "season"))
  })
  expect_gt(ncol(coef(fits[[1]])), 3)
  expect_equal(coef(fits[[2]]), coef(fits[[1]]))
})

test_that("plm's index is used while it describes the rows", {
  skip_if_not_installed("plm")
  panel <- plm::pdata.frame(data.frame(firm = rep(1:2, each = 30), year = 1981:2010, y))
  columns <- data.frame(a = panel$a, b = panel$b, c = panel$c)
  for (form in list(panel, columns, as.data.frame(panel))) expect_equal(read_fit(form)$A, two_runs)
  expect_refusal(as_series(`rownames<-`(y, rownames(panel))), "months, or units with their years")
  reordered <- function(panel, rows) {
    kept <- replace(attributes(panel), "row.names", list(rownames(panel)[rows]))
    `attributes<-`(lapply(unclass(panel), `[`, rows), kept)
  }
  expect_refusal(as_series(reordered(panel, 60:1)), "out of date.*\"firm\" in row 1")
  expect_refusal(as_series(reordered(panel, 1:50)), "out of date: it has 60 rows")
  expect_refusal(as_series(reordered(panel[, 3:5], 60:1)), "out of date.*another order")
})

test_that("data.table's keys and times of day are believed", {
  skip_if_not_installed("data.table")
  keyed <- function(..., key) data.table::data.table(..., y, key = key)
  lots <- rep(c(7, 9), each = 30)
  expect_equal(read_fit(keyed(lot = lots, k = 1:30, key = c("lot", "k")))$A, two_runs)
  expect_equal(read_fit(keyed(lot = lots, year = 1981:2010, key = "lot"))$A, two_runs)
  expect_equal(read_fit(keyed(lot = lots, year = 1951:2010, key = "lot"))$series[1], "lot")
  hours <- as.POSIXct("2021-06-01", tz = "UTC") + 3600 * 0:59
  split <- keyed(on = data.table::as.IDate(hours), at = data.table::as.ITime(hours), key = NULL)
  expect_equal(read_fit(split)$time, hours[-1])
})

test_that("64-bit integers are decoded without their package", {
  # Each is given as its four 16-bit words, the lowest first.
  from_words <- function(...) {
    bytes <- writeBin(as.integer(c(...)), raw(), size = 2, endian = "little")
    structure(readBin(bytes, "double", length(bytes) / 8, endian = "little"), class = "integer64")
  }
  small <- from_words(5, 0, 1, 0, -2, -1, -1, -1, 0, 0, 0, -2^15, 0, -2^15, 0, 0)
  expected <- c(2^32 + 5, -2, NA, 2^31)
  expect_equal(c(as.matrix(as_series(small))), expected)
  expect_equal(c(as.matrix(as_series(list2DF(list(a = small))))), expected)
  large <- from_words(1, 0, 0, 2^14, 7, 0, 0, 0, -1, -1, -1, -2^14 - 1)
  expect_equal(integer64_values(large), c("4611686018427387905", "7", "-4611686018427387905"))
})

test_that("a column with a date format is never a series", {
  starts <- seq(as.Date("2005-01-01"), by = "quarter", length.out = 60)
  since <- function(origin) as.numeric(starts - as.Date(origin))
  table <- data.frame(y)
  table$q <- structure(86400 * since("1582-10-14"), format.spss = "QYR8")
  table$filed <- structure(since("1960-01-01"), format.sas = "YYQ6")
  for (time in list(NULL, "filed")) {
    read <- as.data.frame(quiet_series(table, time = time))
    expect_equal(read, data.frame(time = starts, y))
  }
  skip_if_not_installed("haven")
  path <- withr::local_tempfile(fileext = ".sav")
  haven::write_sav(table[1:4], path)
  expect_equal(as.data.frame(quiet_read(path)), data.frame(time = starts, y))
  expect_refusal(read_series(path, skip = 1), "only to text files")
})

test_that("fractions of a second are kept and shown", {
  skip_if_not_installed("hms")
  read <- quiet_series(data.frame(date = as.Date("2021-06-01"), time = hms::hms(1:60 / 10), y))
  expect_match(printed(read), "spaced by 0.1 seconds.*00:00:00.100")
})
