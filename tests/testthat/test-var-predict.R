test_that("forecasts and their intervals equal those of vars", {
  for (y in list(canada(), growth, diff(log(EuStockMarkets)))) {
    peer <- predict(vars::VAR(y, p = 3, type = "both", season = 4), n.ahead = 7, ci = 0.9)$fcst
    fit <- ignoring_roots(fit_var(y, p = 3, deterministic = "both", season = 4))
    ours <- predict(fit, 7, level = 0.9)
    expect_close(ours$mean, sapply(peer, function(table) table[, "fcst"]))
    expect_close(ours$upper, sapply(peer, function(table) table[, "upper"]))
  }
  expect_result(ours)
  expect_equal(predict(fit, n.ahead = 1)$se[1, ], ours$se[1, ])
})

test_that("outside regressors need future values", {
  fit <- fit_var(growth[, 1:2], p = 1, xreg = growth[, 4:5])
  future <- cbind(m1 = 0.1, cpi = 0.2)
  expect_close(predict(fit, 1, xreg = future)$mean, coef(fit) %*% c(growth[202, 1:2], 1, 0.2, 0.1))
  expect_refusal(predict(fit, 2), "\"cpi\" and \"m1\" for 2 periods")
  expect_refusal(predict(fit, 2, xreg = future), "for 2 periods")
})

test_that("a structure's forecasts have the errors of its coefficients and whole covariance", {
  y <- graph_series(graph_of("1>2 1>3", 3), sigma = 0.5 + diag(0.5, 3))
  model <- seeded(causal_structure(y, p = 1, n_boot = 0))$model
  slopes <- model$A[, , 1]
  second <- model$sigma + slopes %*% model$sigma %*% t(slopes)
  expect_close(predict(model, 2)$se, sqrt(rbind(diag(model$sigma), diag(second))))
})
