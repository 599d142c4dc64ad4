# z is a two-sided filter of x plus strongly coloured noise.
two_sided <- function(rows, lead = 0.3, seed = 1) {
  seeded(seed = seed, {
    x <- c(arima.sim(list(ar = 0.5), rows + 2))
    noise <- c(arima.sim(list(ma = 0.9), rows))
    cbind(x = x[1 + 1:rows], z = lead * x[2 + 1:rows] + x[1 + 1:rows] - 0.5 * x[1:rows] + noise)
  })
}

test_that("Hannan's estimators recover a known lag distribution", {
  y <- two_sided(4000)
  for (filter in c("spectral", "ratio")) {
    test <- sims_test(y, "z", "x", p = 2, filter = filter, leads = 2, past = 2)
    expect_lt(max(abs(test$weights - c(0, 0.3, 1, -0.5, 0))), 0.06)
    expect_lt(test$p.value, 1e-6)
    expect_gt(sims_test(two_sided(600, 0), "z", "x", p = 2, filter = filter)$p.value, 0.05)
  }
})

test_that("the efficient one is near GLS with the true covariance, where least squares is not", {
  root <- chol(toeplitz(c(1.81, 0.9, numeric(298))))
  gaps <- sapply(1:12, function(seed) {
    y <- two_sided(302, seed = seed)
    design <- fit_var(y, 1)$design
    columns <- lag_columns(design, y[, "x"], 1:-1)
    white <- backsolve(root, cbind(y[, "z"], 1, columns)[2:301, ], transpose = TRUE)
    exact <- qr.solve(white[, -1], white[, 1])[-1]
    sapply(list(spectral_regression, regress), function(estimator) {
      found <- estimator(design, y[, "z"], cbind(1, columns[, 1:2]), columns[, 3, drop = FALSE])
      sum((found$coefficients[-1] - exact)^2)
    })
  })
  expect_lt(sum(gaps[1, ]), sum(gaps[2, ]) / 2)
})

test_that("units, shifts and gaps are handled", {
  y <- two_sided(300)
  for (filter in c("spectral", "ratio", "separate")) {
    test <- function(y, ...) sims_test(y, "z", "x", p = 1, filter = filter, ...)
    moved <- test(y[, 2:1] * rep(c(1e6, 1e-3), each = 300) + 5)
    expect_close(moved$statistic, test(y)$statistic, 1e-6)
    expect_close(moved$weights, 1e9 * test(y)$weights, 1e-6)
    gappy <- suppressMessages(test(replace(y, 150, NA), na_action = "drop"))
    expect_close(gappy$statistic, test(y)$statistic, 0.3)
  }
})
