y <- three_series(72)
time_of <- function(...) {
  read <- quiet_series(data.frame(..., y))
  expect_equal(as.matrix(read), y)
  read$clock$stamps
}

test_that("the parts of a calendar are known by short names, or by their place and values", {
  hours <- as.POSIXct("2019-12-30", tz = "UTC") + 3600 * 0:71
  at <- as.POSIXlt(hours)
  year <- 1900 + at$year
  half_past <- time_of(YY = year, MM = at$mon + 1, DD = at$mday, hh = at$hour, mm = 30)
  expect_equal(half_past, hours + 1800)
  expect_equal(time_of(V1 = year, V2 = at$mon + 1, V3 = at$mday, V4 = at$hour), hours)
  expect_equal(time_of(year, DOY = at$yday + 1, HR = at$hour), hours)
  expect_equal(time_of(stamp = as.numeric(format(hours, "%Y%m%d%H%M"))), hours)
  expect_equal(time_of(date = 43829 + 0:71 / 24), hours)
  months <- 2001 + 0:71 / 12
  expect_equal(time_of(anno = floor(months), mese = 1:12), months)
  expect_equal(time_of(SEAS = toupper(month_seasons), YR = floor(months)), months)
  expect_equal(time_of(year = floor(months), month = 1:12, decimal = months + 1 / 24), months)
})

test_that("twelve units within each year are no months", {
  plots <- data.frame(year = rep(2001:2006, each = 12), plot = 1:12, y)
  expect_refusal(as_series(plots), "repeated")
})
