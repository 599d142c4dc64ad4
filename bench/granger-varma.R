# The tests for moving averages and for lags, at T = 300. The null is that y1 does not cause y2.
source("bench/common.R")

draw <- function(ar, ma) {
  shocks <- matrix(rnorm(1002), ncol = 2) %*% chol(by_rows(1, 0.3, 0.3, 1))
  simulate_var(var_model(ar), 500, shocks[-1, ] + shocks[-501, ] %*% t(ma), burn_in = 0)[-(1:200), ]
}
calm <- by_rows(0.5, 0.3, 0, 0.5)
strong <- by_rows(0.8, 0.3, 0, 0.8)
designs <- list(
  `No moving average` = list(calm, 0 * calm),
  Persistent = list(by_rows(0.9, 0.5, 0, 0.9), 0 * calm),
  `M = 0.4` = list(calm, strong / 2), `M = 0.8` = list(calm, strong),
  `M = -0.8` = list(by_rows(-0.2, 0.3, 0, -0.3), by_rows(-0.8, 0.3, 0, -0.8)),
  `Roots that nearly cancel` = list(by_rows(0.2, 0.3, 0, 0.3), by_rows(-0.9, 0.3, 0, -0.85)),
  `Random walks, M = 0.5` = list(diag(2), diag(0.5, 2)),
  `White noise` = list(0 * calm, 0 * calm),
  `Power: 0.1 in M = 0.8` = list(calm, strong + by_rows(0, 0, 0.1, 0)),
  `Power: 0.1 in A, M = 0.8` = list(calm + by_rows(0, 0, 0.1, 0), strong)
)
publish("granger-varma", lapply(names(designs), function(name) {
  p_values <- simulate_runs(600, function() {
    y <- do.call(draw, designs[[name]])
    fit <- fit_var(y, adapt = TRUE)
    tests <- list(
      VARMA = varma_test(fit, "y1", "y2"), `VARMA(1, 1)` = varma_test(y, "y1", "y2", 1, 1),
      `Granger, default` = granger_test(fit, "y1", "y2"),
      `Granger, p = 12` = granger_test(y, "y1", "y2", p = 12),
      `Sims, spectral` = sims_test(fit, "y1", "y2", filter = "spectral")
    )
    vapply(tests, `[[`, 0, "p.value")
  })
  c(list(Design = name), as.list(fixed(colMeans(p_values <= 0.05), 3)))
}))

lag_designs <- list(
  `2 series, T = 300` = list(2, 300, 0), `6 series, T = 300` = list(6, 300, 0),
  `12 series, T = 300` = list(12, 300, 0), `6 series, T = 100` = list(6, 100, 0),
  `3 random walks, T = 300` = list(3, 300, 1)
)
publish("granger-exclusion", lapply(names(lag_designs), function(name) {
  design <- setNames(lag_designs[[name]], c("n", "rows", "sums"))
  outcomes <- simulate_runs(1000, function() {
    y <- simulate_var(dense_model(design$n, 1, 0.6), design$rows)
    if (design$sums > 0) y <- apply(y, 2, cumsum)
    lags <- array(0, c(design$n, design$n, 12))
    lags[, , c(1, 4, 12)] <- outer(diag(design$n), c(0.3, -0.25, 0.3))
    subset <- fit_var(
      simulate_var(var_model(lags), design$rows), max_p = 14, criterion = "exclusion"
    )
    c(
      Default = lag_exclusion_test(y)$p.value <= 0.05,
      `p = 3` = lag_exclusion_test(y, p = 3)$p.value <= 0.05,
      `Subset exactly right` = identical(subset$lags, c(1L, 4L, 12L))
    )
  })
  c(list(Design = name), as.list(fixed(colMeans(outcomes), 3)))
}))
