test_that("the lag table's serial test is the likelihood ratio of the next lag", {
  y <- three_series(150)[, 1, drop = FALSE]
  lagged <- embed(y, 3)
  squares <- function(lags) deviance(lm(lagged[, 1] ~ lagged[, 1 + lags]))
  statistic <- (148 - 3 - 0.5) * log(squares(1) / squares(1:2))
  expect_close(
    select_lags(y, max_p = 1)$criteria$serial_p, pchisq(statistic, 1, lower.tail = FALSE)
  )
  expect_match(printed(select_lags(growth)), "no sign of serial correlation is 3")
})

test_that("an order that saturates the sample is neither advised nor chosen in silence", {
  noise <- seeded(matrix(rnorm(60), 30), 2)
  expect_refusal(select_lags(noise, max_p = 12), "up to p = 5 leave two rows")
  expect_warning(orders <- select_lags(noise, max_p = 9), "saturates.*", class = "varcause_warning")
  expect_equal(doubts(orders)$doubt[1], "saturated order")
  expect_silent(select_lags(noise))
})
