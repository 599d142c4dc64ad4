y <- three_series()
days <- as.Date("2019-12-20") + 0:79
months <- seq(as.Date("1997-01-01"), by = "month", length.out = 80)
time_of <- function(text) prepare_series(data.frame(when = text, y))$time

test_that("dates are read in their usual spellings", {
  withr::local_locale(c(LC_TIME = "C"))
  spellings <- c(
    "%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d-%b-%Y", "%b %d, %Y",
    "%d %B %Y"
  )
  for (spelling in spellings) expect_equal(time_of(format(days, spelling)), days)
  expect_equal(time_of(factor(format(days))), days)
  for (spelling in c("%Y-%m", "%YM%m", "%m/%Y", "%b %Y", "%b-%y", "%Y %b")) {
    expect_equal(time_of(format(months, spelling)), 1997 + 0:79 / 12)
  }
  for (spelling in c("%dQ%d", "%d Q%d", "%d-Q%d", "Q%2$d %1$d")) {
    expect_equal(time_of(sprintf(spelling, 1959L + 0:79 %/% 4L, 0:79 %% 4L + 1L)), 1959 + 0:79 / 4)
  }
})

test_that("times of day and their offsets are read", {
  hours <- as.POSIXct("2020-03-01", tz = "UTC") + 3600 * 0:79
  expect_equal(time_of(format(hours, "%Y-%m-%d %H:%M:%S")), hours)
  expect_equal(time_of(format(hours, "%Y-%m-%dT%H:%M:%SZ")), hours)
  expect_equal(time_of(format(hours + 7200, "%Y-%m-%dT%H:%M:%S+02:00")), hours)
  expect_equal(suppressMessages(time_of(format(hours, "%d.%m.%Y %H:%M"))), hours)
})

test_that("an ambiguous day and month is said to be so", {
  expect_message(read <- time_of(format(months, "%d/%m/%Y")), "ambiguous.*day first")
  expect_equal(read, months)
  expect_message(time_of(format(months, "%m/%d/%Y")), "ambiguous.*month first")
  expect_refusal(time_of(sprintf("01/02/%d", 1901:1980)), "ambiguous")
})

test_that("the period codes of statistical offices are read", {
  years <- 1941:2020
  for (spelling in c("YR%d", "%1$d [YR%1$d]", "%d-A1")) {
    expect_equal(time_of(sprintf(spelling, years)), years)
  }
  for (spelling in c("%d-S%d", "%dh%d")) {
    expect_equal(time_of(sprintf(spelling, 1980L + 0:79 %/% 2L, 1:2)), 1980 + 0:79 / 2)
  }
  for (spelling in c("%dq%d", "%d:%d", "%d:%02d", "%2$dQ%1$d", "%1$dQ%2$d [YR%1$dQ%2$d]")) {
    expect_equal(time_of(sprintf(spelling, 1980L + 0:79 %/% 4L, 1:4)), 1980 + 0:79 / 4)
  }
  expect_equal(time_of(format(months, "%Y-M%m")), 1997 + 0:79 / 12)
  expect_equal(time_of(format(days, "%YM%mD%d")), days)
  mondays <- as.Date("2020-01-06") + 7 * 0:79
  expect_equal(time_of(format(mondays, "%G-W%V")), mondays)
  expect_equal(time_of(sprintf("%dw%d", 2020L + 0:79 %/% 52L, 0:79 %% 52L + 1L)), 2020 + 0:79 / 52)
})

test_that("two-digit years take the reading that is nearly even, or a hint with %y", {
  holed <- as.Date("2012-08-13") + c(0:39, 41:80)
  table <- data.frame(date = format(holed, "%d/%m/%y"), y)
  expect_equal(suppressMessages(prepare_series(table, na_action = "drop"))$time, holed)
  expect_refusal(time_of(sprintf("01/02/%02d", 10:89)), "%d/%m/%y")
})

test_that("`date_format` settles a spelling, in a table and in a file", {
  expected <- list(`%d%m%y` = days, `%y_%j` = days, `%m of %Y` = months)
  for (format in names(expected)) {
    when <- format(expected[[format]], format)
    read <- quiet_series(data.frame(y, when), date_format = format)
    expect_equal(read$clock$stamps, expected[[format]])
    lines <- c("when,a", commas(when, y[, 1]))
    expect_equal(text_table(lines, date_format = format)$time, expected[[format]])
  }
  quarters <- data.frame(when = paste0("T", 1:4, " ", 2000 + 0:79 %/% 4), y)
  expect_equal(as_series(quarters, date_format = "T%q %Y")$clock$stamps[2], as.Date("2000-04-01"))
  lines <- c("when,a", commas(sprintf("01/02/%d", 1901:1980), y[, 1]))
  expect_refusal(read_text(lines), "`read_series\\(file, date_format = \"%m/%d/%Y\"\\)`")
  expect_equal(text_table(lines, date_format = "%m/%d/%Y")$time[1], as.Date("1901-01-02"))
  expect_refusal(read_text(lines, date_format = "%d/%m/%y"), "No column has dates")
  expect_refusal(read_text(lines, date_format = "dd/mm"), "`date_format` must be")
})
