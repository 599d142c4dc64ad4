# Time per bootstrap replicate of the causality distribution, beside base R and vars.
source("bench/common.R")
need_packages("vars")
horizon <- 100

stationary <- function(omega) {
  n <- nrow(omega)
  solve(t(diag(n) - omega + 1), rep(1, n))
}

# The whole replicate in base R, with one matrix product per period and per step.
base_replicate <- function(y, coefficients, residuals) {
  n <- ncol(y)
  rows <- nrow(y)
  lag_part <- coefficients[, 1:(2 * n)]
  path <- t(y)
  path[, -(1:2)] <- t(residuals)[, sample.int(rows - 2, replace = TRUE)] + coefficients[, 2 * n + 1]
  for (i in 3:rows) path[, i] <- path[, i] + lag_part %*% c(path[, i - 1], path[, i - 2])
  sample <- t(path)
  regressors <- cbind(sample[2:(rows - 1), ], sample[1:(rows - 2), ], 1)
  current <- sample[-(1:2), ]
  estimate <- solve(crossprod(regressors), crossprod(regressors, current))
  response <- t(chol(crossprod(current - regressors %*% estimate)))
  first <- t(estimate[1:n, ])
  second <- t(estimate[n + 1:n, ])
  previous <- 0 * response
  squares <- response^2
  for (step in 2:horizon) {
    following <- first %*% response + second %*% previous
    previous <- response
    response <- following
    squares <- squares + response^2
  }
  stationary(squares / rowSums(squares))
}

set.seed(1)
model <- dense_model(9, 2)
publish("distribution-speed", lapply(c(100, 1000), function(rows) {
  y <- simulate_var(model, rows)
  fit <- fit_var(y, p = 2)
  weighted <- fit_var(y * rep(c(1, 4), c(0.7, 0.3) * rows), p = 2, adapt = "volatility")
  stopifnot("volatility" %in% weighted$adaptations$step)
  coefficients <- coef(fit)
  n_boot <- 9999
  times <- fastest(list(
    function() causality_distribution(fit, horizon = horizon, n_boot = n_boot),
    function() base_replicate(y, coefficients, fit$residuals),
    function() vars::fevd(vars::VAR(y, p = 2), n.ahead = horizon),
    function() causality_distribution(weighted, horizon = horizon, n_boot = n_boot)
  ))
  ours <- times[1] / n_boot
  base <- times[2]
  peer <- times[3]
  list(
    T = rows, `varcause (us)` = figures(1e6 * ours), `Base R (us)` = figures(1e6 * base),
    `vars (us)` = figures(1e6 * peer), `Times base R` = figures(base / ours),
    `Times vars` = figures(peer / ours),
    `With weights: times base R` = figures(base / times[4] * n_boot)
  )
}))
