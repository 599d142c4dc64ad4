test_that("a default test has further own lags, as its twin does", {
  y <- faulty_series()
  test <- granger_test(y, "a", "b")
  lagged <- embed(y, 10)
  own <- lagged[, 3 * (1:9) + 2]
  full <- lm(lagged[, 2] ~ own + lagged[, c(4, 6)])
  expect_close(test$statistic, anova(lm(lagged[, 2] ~ own + lagged[, 6]), full)$F[2])
  expect_match(printed(test), "1 lag of each cause and 8 more of each effect")
  expect_equal(with(tidy(granger_network(y)), statistic[cause == "a" & effect == "b"]),
    unname(test$statistic)
  )
  expect_lt(granger_test(y, "a", test = "lr")$p.value, 1e-6)
})

test_that("it keeps its size under moving-average errors", {
  skip_on_cran()
  model <- var_model(by_rows(0.2, 0.5, 0, 0.2))
  rejects <- vapply(1:200, function(seed) {
    shocks <- seeded(matrix(rnorm(402), 201), seed) %*% chol(by_rows(1, 0.5, 0.5, 1))
    y <- simulate_var(model, 200, shocks[-1, ] - 0.9 * shocks[-201, ])
    granger_test(y, "y1", "y2")$p.value < 0.05
  }, NA)
  expect_lt(mean(rejects), 0.11)
})
