test_that("the plot marks what was set aside, for any clock", {
  y <- faulty_series(all_faults)
  fit <- fit_var(y, adapt = TRUE)
  expect_result(fit)
  cells <- plot(fit)$data
  expect_close(cells$observed, y)
  expect_equal(which(cells$aside), c(30, 61, 62, 261, 262, 461, 462))
  expect_lt(max(abs(cells$mean - (faulty_series(all_faults[1:3]) - faulty_series()))), 1.2)
  expect_equal(plot(fit, "coefficients")$labels$title, "VAR coefficients")
  expect_equal(levels(plot(fit, series = "b")$data$series), "b")
  hours <- as.POSIXct("2021-01-01", tz = "UTC") + 3600 * 1:200
  day <- as.Date("2021-01-01") + 1:200
  for (data in list(data.frame(hours, plain(y)), data.frame(day, plain(y)), list(y, y))) {
    expect_result(fit_var(data, adapt = TRUE))
  }
})
