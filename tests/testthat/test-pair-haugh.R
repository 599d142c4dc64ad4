y <- graph_series(graph_of("1>2", 2), 300)
lagged <- embed(y, 3)
white <- sapply(1:2, function(i) resid(lm(lagged[, i] ~ lagged[, i + c(2, 4)])))

test_that("statistic 7.13 and its small-sample form equal those from ccf()", {
  r <- drop(ccf(white[, 2], white[, 1], lag.max = 4, plot = FALSE)$acf)
  test <- function(...) haugh_test(y, "y1", "y2", whiten = 2, max_lag = 4, method = "residual", ...)
  expect_close(test(null = "independence", small_sample = FALSE)$statistic, 298 * sum(r^2))
  expect_close(test(null = "independence")$statistic, 298^2 * sum(r^2 / (298 - abs(-4:4))))
  expect_close(test(small_sample = FALSE)$statistic, 298 * sum(r[6:9]^2))
  expect_close(test(null = "instantaneous")$statistic, 298 * r[5]^2)
  expect_close(test()$correlations$correlation, r)
})

test_that("the dynamic version correlates the residuals of 7.14", {
  errors <- resid(lm(lagged[, 2] ~ lagged[, -2]))
  r <- drop(ccf(white[, 1], errors, lag.max = 4, plot = FALSE)$acf)[6:9]
  result <- haugh_test(y, "y2", "y1", p = 2, whiten = 2, max_lag = 4, small_sample = FALSE)
  expect_close(result$statistic, 298 * sum(r^2))
})

test_that("every method finds the direction, and ARIMA whitening agrees with AR", {
  y <- graph_series(graph_of("1>2", 2), 2000)
  for (method in c("dynamic", "residual", "input", "regression")) {
    expect_lt(haugh_test(y, "y1", "y2", method = method)$p.value, 1e-4)
    expect_gt(haugh_test(y, "y2", "y1", method = method)$p.value, 0.01)
  }
  statistic <- function(whiten) haugh_test(y, "y1", "y2", whiten = whiten)$statistic
  expect_equal(statistic(list(y1 = c(2, 0, 0), y2 = c(2, 0, 0))), statistic(2), tolerance = 0.05)
})

test_that("input whitening recovers the lag weights in the data's units", {
  long <- sweep(graph_series(graph_of("1>2", 2), 20000), 2, c(1, 10), "*")
  weights <- haugh_test(long, "y1", "y2", method = "input", max_lag = 3)$weights
  expect_lt(max(abs(weights - c(0, 0, 0, 0, 4, 1.2, 0.36))), 0.2)
})

test_that("feedback alone fools the plain lag-0 test and not the default", {
  feedback <- seeded(simulate_var(var_model(by_rows(0.7, -0.6, 0.3, 0.2)), 20000))
  test <- function(...) haugh_test(feedback, "y1", "y2", p = 1, null = "instantaneous", ...)$p.value
  expect_lt(test(method = "residual"), 0.001)
  expect_gt(test(), 0.05)
})

test_that("other series, units and column order change nothing, and the plot names the sides", {
  wide <- data.frame(note = "text", y2 = 1e8 * y[, 2] + 5, gap = c(NA, 1:299), y1 = y[, 1])
  result <- haugh_test(wide, "y1", "y2")
  expect_equal(result$statistic, haugh_test(y, "y1", "y2")$statistic)
  sides <- ggplot2::layer_data(plot(result), 4)
  expect_equal(sides$label[sides$x > 0], "y1 leads")
  expect_refusal(haugh_test(y, c("y1", "y2"), "y2"), "one series")
  expect_refusal(haugh_test(y, "y1", "z"), "`effect` names \"z\"")
})

test_that("a trend that differencing removes is left out of an ARIMA model", {
  y <- three_series(120)
  test <- function(...) {
    haugh_test(y, "a", "b", p = 1, method = "residual", whiten = c(1, 2, 0), ...)
  }
  expect_close(test(deterministic = "both")$statistic, test()$statistic)
})
