y <- shocked_series(normal_shocks(120))

test_that("a contribution is the sum of past shocks times their responses", {
  fit <- identify_shocks(y, p = 2, method = "long_run", names = c("x", "v", "w"))
  history <- historical_decomposition(fit, without = c("x", "w"))
  shocks <- residuals(fit, type = "structural")
  responses <- coef(impulse_response(fit, horizon = 117, n_boot = 0))
  expected <- sapply(1:3, function(shock) responses[, shock, ] %*% rev(shocks[, shock]))
  expect_close(history$contributions[120, , ], expected)
  kept <- t(solve(t(chol(fit$sigma)), fit$impact[, "v"] %o% shocks[, "v"]))
  expect_close(history$counterfactual[-(1:2), ], simulate_var(fit, 118, noise = kept))
  expect_result(history)
  expect_s3_class(plot(history, type = "contributions"), "ggplot")
  expect_refusal(historical_decomposition(fit, without = "a"), "The shocks are \"x\"")
})

test_that("the baseline is the path without shocks, with seasons, regressors or a rank", {
  outside <- cbind(x = sin(1:120))
  tied <- tied_series(120)
  fits <- list(
    fit_var(y, p = 2, season = 4, deterministic = "both", xreg = outside),
    fit_var(tied, p = 2, rank = 1, deterministic = "restricted const")
  )
  for (fit in fits) {
    xreg <- if (ncol(fit$D) > 1) outside[-(1:2), , drop = FALSE]
    quiet <- simulate_var(fit, 118, noise = matrix(0, 118, length(fit$series)), xreg = xreg)
    expect_close(historical_decomposition(fit)$baseline[-(1:2), ], quiet, 1e-7)
  }
})

test_that("set-aside values, gaps and runs keep their place, and the parts add up", {
  faulty <- faulty_series(all_faults)
  history <- historical_decomposition(faulty)
  expect_close(history$baseline + rowSums(history$contributions, dims = 2), faulty)
  # A crash has no weight in the fit, but its shocks did happen.
  shocks <- normal_shocks(200)
  shocks[100:101, ] <- c(25, -20, -30, 20, 25, -25)
  crash <- historical_decomposition(shocked_series(shocks))
  expect_true(has_episode(specification(crash$model)))
  expect_lt(max(abs(crash$baseline[95:110, ])), 1)
  filled <- quietly(historical_decomposition(with_gaps(y)))
  expect_false(anyNA(filled$baseline))
  dropped <- quietly(historical_decomposition(replace(y, 60, NA), p = 1, na_action = "drop"))
  expect_close(
    dropped$contributions[61, , ],
    dropped$model$A[, , 1] %*% dropped$model$A[, , 1] %*% dropped$contributions[59, , ]
  )
  panel <- historical_decomposition(list(y[1:60, ], y[61:120, ] + 50), p = 1, intercepts = "run")
  expect_true(all(panel$contributions[61, , ] == 0))
  expect_close(panel$baseline[120, ] - panel$baseline[60, ], rep(50, 3), 0.02)
  expect_equal(unique(as.data.frame(panel)$unit), 1:2)
})

test_that("replicates give limits around the estimate, in the user's units", {
  order <- colnames(y)
  of <- function(data) {
    seeded(historical_decomposition(data, p = 1, order = order, without = "a", n_boot = 99))
  }
  history <- of(y)
  within <- history$lower <= history$contributions & history$contributions <= history$upper
  expect_gt(mean(within), 0.97)
  expect_close(of(1000 * y + 7)$counterfactual_upper, 1000 * history$counterfactual_upper + 7, 1e-6)
  expect_close(confint(history)[, 1], as.data.frame(history)$lower)
  expect_result(history)
})
