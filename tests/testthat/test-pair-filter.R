test_that("the order of an autoregression is that of least AIC on common rows", {
  x <- seeded(as.vector(arima.sim(list(ar = c(0.5, 0, -0.3)), 400)))
  lagged <- embed(x, 16)
  best <- which.min(sapply(1:15, function(p) AIC(lm(lagged[, 1] ~ lagged[, 1 + 1:p]))))
  expect_length(autoregression(new_specification(x), x, cbind(rep(1, 400)))$ar, best)
})

test_that("no lag or lead crosses the end of a run", {
  design <- new_specification(list(cbind(a = c(1, 5, 2)), cbind(a = c(7, 3))))
  expect_equal(
    lag_columns(design, 1:5 + 0, c(1, -1)), cbind(c(NA, 1, 2, NA, 4), c(2, 3, NA, 5, NA))
  )
})
