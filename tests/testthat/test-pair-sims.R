y <- graph_series(graph_of("1>2", 2), 400)

test_that("the fixed filter equals a direct regression, and warns of what it leaves", {
  filtered <- na.omit(stats::filter(y, c(1, -1.5, 0.5625), sides = 1))
  window <- embed(filtered[, 1], 6)
  response <- embed(filtered[, 2], 6)[, 3]
  expected <- anova(lm(response ~ window[, 3:6]), lm(response ~ window))
  expect_warning(
    result <- sims_test(y, "y2", "y1", filter = "fixed", leads = 2, past = 3), "autocorrelation"
  )
  expect_close(c(result$statistic, result$p.value), unlist(expected[2, 5:6]))
  expect_close(result$weights, coef(lm(response ~ window))[-1])
})

test_that("estimated filters find the direction and the errors' autoregression", {
  for (filter in c("joint", "gls", "ar")) {
    expect_lt(sims_test(y, "y1", "y2", filter = filter)$p.value, 1e-4)
    expect_gt(sims_test(y, "y2", "y1", filter = filter)$p.value, 0.05)
  }
  long <- graph_series(graph_of("1>2", 2), 5000)
  for (filter in c("joint", "gls")) {
    result <- expect_silent(sims_test(long, "y2", "y1", filter = filter))
    expect_lt(abs(result$filter[1] - 0.3), 0.05)
    expect_lt(max(abs(result$weights[as.character(-1:2)] - c(0, 0, 0.4, 0.12))), 0.05)
  }
  expect_refusal(sims_test(y[1:20, ], "y1", "y2"), "Too few rows")
})

test_that("a long delay leaves the default leads enough rows", {
  x <- seeded(rnorm(238))
  y <- cbind(a = x[39:238], b = x[1:200] + seeded(rnorm(438))[239:438])
  fit <- fit_var(y, adapt = TRUE, shrink = FALSE)
  expect_equal(fit$p, 38)
  for (filter in c("joint", "gls", "ar")) {
    test <- suppressWarnings(sims_test(fit, "a", "b", filter = filter))
    expect_equal(test$parameter[["df1"]], 21)
  }
})
