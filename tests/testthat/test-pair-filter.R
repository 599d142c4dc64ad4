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

test_that("filters and correlations skip gaps, and collinear terms change nothing", {
  x <- seeded(as.vector(arima.sim(list(ar = 0.6), 200)))
  spec <- new_specification(x)
  x[c(50, 120:122)] <- NA
  lagged <- embed(c(NA, NA, x), 3)
  reference <- lm(lagged[, 1] ~ lagged[, -1], na.action = na.exclude)
  for (terms in list(matrix(1, 200), matrix(1, 200, 2))) {
    found <- autoregression(spec, x, terms, order = 2)
    expect_equal(found$ar, unname(coef(reference)[-1]))
    expect_equal(found$residuals, unname(residuals(reference)))
  }
  centred <- lagged - mean(x, na.rm = TRUE)
  products <- centred * centred[, 1]
  found <- cross_correlations(spec, x, x, c(0, -1, 2))
  expect_equal(found$pairs, colSums(!is.na(products)))
  sums <- colSums(products, na.rm = TRUE)
  expect_equal(found$correlation, sums / sums[1])
})
