test_that("random walks get the warning at any length, and roots of 0.7 do not", {
  warned <- function(root, rows, ...) {
    mean(vapply(1:40, function(seed) {
      y <- seeded(simulate_var(var_model(diag(root, 2)), rows), seed)
      inherits(tryCatch(fit_var(y, p = 1, ...), warning = identity), "varcause_root_warning")
    }, NA))
  }
  for (rows in c(50, 100, 300)) expect_gte(warned(1, rows), 0.9)
  expect_gte(warned(1, 100, deterministic = "both"), 0.9)
  expect_lte(warned(0.7, 200), 0.1)
})

test_that("the gamma law matches the published critical values of the trace", {
  # Osterwald-Lenum's 5% values for a constant and no drift, and Dickey and Fuller's with a trend.
  p_value <- c(trace_p_value(c(8.18, 17.95, 31.52, 48.28), 1:4, 1), trace_p_value(3.41^2, 1, 2))
  expect_lt(max(abs(p_value - 0.05)), 0.025)
})

test_that("the statistics of one series are Dickey and Fuller's, forwards and backwards", {
  y <- tied_series()[, "a"]
  gain <- function(y) {
    lags <- stats::embed(y, 4)
    change <- lags[, 1] - lags[, 2]
    short <- lags[, 2:3] - lags[, 3:4]
    nrow(lags) * log(
      stats::deviance(lm(change ~ short)) / stats::deviance(lm(change ~ short + lags[, 2]))
    )
  }
  data <- engine_data(ignoring_roots(fit_var(y, p = 1))$design)
  expect_close(cpp_own_root_gains(data), c(gain(y), gain(rev(y))))
})
