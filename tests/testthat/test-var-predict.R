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

test_that("every unit of a panel is forecast, under its own name", {
  units <- setNames(unit_panel(4, 40), c("Peru", "Chad", "Fiji", "Oman"))
  units$Chad[20, "a"] <- units$Chad[20, "a"] + 25
  fit <- fit_var(units, p = 1, intercepts = "run", adapt = "outliers")
  expect_match(fit$adaptations$dates, "of Chad")
  forecast <- predict(fit, horizon = 60)
  expect_equal(forecast$mean, forecast$units$Oman$mean)
  for (name in names(units)) {
    expect_close(
      forecast$units[[name]]$mean[1, ],
      fit$intercepts[name, ] + fit$A[, , 1] %*% units[[name]][40, ]
    )
  }
  expect_equal(unique(as.data.frame(forecast)$unit), names(units))
  expect_match(printed(forecast), "for Oman.*Peru, Chad, Fiji and Oman")
  expect_equal(plot(forecast, unit = "Fiji")$labels$title, "Forecasts for Fiji")
  expect_error(plot(forecast, unit = "Mali"), class = "varcause_error")
})

test_that("a shrunk fit's first forecast counts the error of its coefficients", {
  y <- faulty_series(rows = 60)
  fit <- fit_var(y, p = 2, shrink = TRUE)
  regressors <- c(y[60, ], y[59, ], 1)
  covariance <- vcov(fit)[1:7, 1:7] / sum(residuals(fit)[, 1]^2) * equation_df(
    specification(fit)
  )[1]
  leverage <- c(regressors %*% covariance %*% regressors)
  expect_close(predict(fit, 1)$se^2, diag(fit$sigma) * (1 + leverage))
})
