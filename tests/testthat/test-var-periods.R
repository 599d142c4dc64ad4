test_that("forecasts continue the calendar of the data", {
  y <- three_series(60)
  next_times <- function(time) predict(fit_var(data.frame(time, y), p = 1), 3)$time
  expect_equal(predict(fit_var(ts(y, end = c(2019, 3), frequency = 4)), 2)$time, c(2019.75, 2020))
  expect_equal(predict(fit_var(y), 2)$time, 61:62)
  month_ends <- seq(as.Date("2015-02-01"), by = "month", length.out = 63) - 1
  days <- as.Date("2024-01-05") + 0:100
  working_days <- days[as.POSIXlt(days)$wday %in% 1:5][1:63]
  hours <- as.POSIXct("2024-01-01", tz = "UTC") + 3600 * 1:63
  for (time in list(month_ends, month_ends + 1, working_days, days[1] + 7 * 1:63, hours)) {
    expect_equal(next_times(time[1:60]), time[61:63])
  }
  forecast <- predict(fit_var(data.frame(month_ends[1:60], y), p = 1), 3)
  expect_equal(as.data.frame(forecast)$time, rep(month_ends[61:63], 3))
  expect_s3_class(plot(forecast)$data$time, "Date")
})

test_that("monthly times keep their day and hour, across summer time and in a gap", {
  y <- three_series(60)
  firsts <- format(seq(as.Date("2015-10-01"), by = "month", length.out = 63))
  midnights <- as.POSIXct(firsts, tz = "Europe/Berlin")
  fit <- quietly(fit_var(data.frame(time = midnights[1:60], y), p = 1))
  expect_equal(predict(fit, 3)$time, midnights[61:63])
  ends <- seq(as.Date("2015-02-01"), by = "month", length.out = 60) - 1
  thirtieths <- ends - (format(ends, "%d") == "31")
  gappy <- data.frame(time = thirtieths, y)[-8, ]
  expect_equal(fitted(fit_var(gappy, p = 1, na_action = "model"), "series")$time[8], thirtieths[8])
})
