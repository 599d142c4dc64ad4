model <- var_model(
  list(
    by_rows(0.5, 0.2, 0.1, 0.4, 0.3, 0.2, 0.3, 0, 0.4), by_rows(-0.3, 0, 0, 0.1, -0.2, 0, 0, 0.2, 0)
  ),
  by_rows(1, 0.4, 0.1, 0.4, 4, 0.3, 0.1, 0.3, 1)
)
spectrum <- spectral_causality(model, "y1", "y2", n_frequencies = 64)

# The error variance of predicting y2 from 60 lags of some series, from the true autocovariances.
prediction_variance <- function(series, lags = 60) {
  responses <- reference_responses(model, 200 + lags)
  covariance <- lapply(0:lags, function(h) {
    Reduce(
      `+`, lapply(1:200, function(s) responses[[s + h]] %*% model$sigma %*% t(responses[[s]]))
    )[series, series]
  })
  block <- function(i, j) {
    if (j >= i) as.matrix(covariance[[j - i + 1]]) else t(covariance[[i - j + 1]])
  }
  whole <- do.call(rbind, lapply(0:lags, function(i) do.call(cbind, lapply(0:lags, block, i = i))))
  now <- seq_along(series)
  solve(solve(whole)[now, now])[match(2, series), match(2, series)]
}

test_that("Geweke's measures integrate to their time-domain values", {
  variances <- sapply(list(2, 1:2, 2:3, 1:3), prediction_variance)
  expected <- log(variances[c(1, 3)] / variances[c(2, 4)])
  expect_close(spectrum$time_domain$estimate, expected)
  expect_close(colMeans(matrix(spectrum$geweke$estimate, 64)), expected)
})

test_that("the three parts sum to the cross-spectrum, and each needs its own kind of causality", {
  parts <- spectrum$cross_spectrum
  waves <- exp(-1i * parts$frequency[9] * 0:199)
  transfer <- Reduce(`+`, Map(`*`, reference_responses(model, 200), waves))
  expect_close(parts$total[9], (transfer %*% model$sigma %*% Conj(t(transfer)))[2, 1] / (2 * pi))
  expect_close(parts$forward + parts$backward + parts$instantaneous, parts$total)
  one_way <- spectral_causality(var_model(by_rows(0.5, 0, 0.4, 0.3)), "y1", "y2")
  expect_close(one_way$cross_spectrum$forward, one_way$cross_spectrum$total)
  closed_form <- log(1 + 0.16 / Mod(1 - 0.5 * exp(-1i * one_way$geweke$frequency))^2)
  expect_close(one_way$geweke$estimate, closed_form)
})

test_that("Priestley's bound is met without feedback and exceeded with it", {
  excess <- function(cause, effect) {
    variances <- spectral_causality(var_model(by_rows(0.98, 0, 0.4, 0.98)), cause, effect)$priestley
    variances[["one_sided"]] / variances[["bound"]] - 1
  }
  expect_lt(abs(excess("y1", "y2")), 1e-8)
  expect_gt(excess("y2", "y1"), 0.1)
})

test_that("bands are percentiles of refitted samples", {
  fit <- fit_var(growth[, 1:3], p = 2)
  measure <- function(x, ...) spectral_causality(x, "realcons", "realgdp", n_frequencies = 8, ...)
  draws <- sapply(
    bootstrap_samples(fit, 19), function(y) measure(y, p = 2, n_boot = 0)$geweke$estimate
  )
  result <- seeded(measure(fit, n_boot = 19, level = 0.9))
  expect_close(result$geweke$upper, apply(draws, 1, max))
  expect_result(result)
  expect_s3_class(plot(result, type = "cross"), "ggplot")
  expect_refusal(spectral_causality(var_model(diag(2)), "y1", "y2"), "no spectrum")
})

test_that("frequencies come per unit of time, and bands in periods", {
  y <- three_series(200)
  cycles <- function(data) spectral_causality(data, "a", "c", p = 1, n_frequencies = 2, n_boot = 0)
  expect_equal(cycles(ts(y, frequency = 250))$geweke$cycles[1:2], c(31.25, 93.75))
  ticks <- data.frame(t = as.POSIXct("2020-01-01", tz = "UTC") + 1:200 / 4, y)
  expect_equal(cycles(ticks)$geweke$cycles[1], 0.5)
  expect_match(printed(cycles(ts(y, 1970, frequency = 4))), "cycles per year")
  expect_result(cycles(ticks))
  expect_equal(
    coef(influence_matrix(y, band = c(6, 32))), coef(influence_matrix(y, band = 2 * pi / c(32, 6)))
  )
})
