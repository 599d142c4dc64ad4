y <- plain(growth[, 1:3])

test_that("the test is Wilks', and each equation's is the F test", {
  lagged <- lapply(1:3, function(lag) y[4:202 - lag, ])
  full <- lm(y[4:202, ] ~ lagged[[1]] + lagged[[2]] + lagged[[3]])
  cases <- list(
    list(2, lm(y[4:202, ] ~ lagged[[1]] + lagged[[3]])), list(2:3, lm(y[4:202, ] ~ lagged[[1]]))
  )
  for (case in cases) {
    peer <- anova(full, case[[2]], test = "Wilks")[2, ]
    test <- lag_exclusion_test(y, p = 3, exclude = case[[1]])
    expect_close(
      c(test$statistic, test$parameter, test$p.value),
      unlist(peer[c("approx F", "num Df", "den Df", "Pr(>F)")])
    )
  }
  own <- drop1(lm(y[4:202, 2] ~ lagged[[1]] + lagged[[2]] + lagged[[3]]), test = "F")
  expect_close(test$equations[, "realcons"], own$`Pr(>F)`[-1])
  expect_close(as.data.frame(test)$p_value[3], lag_exclusion_test(y, p = 3)$p.value)
  single <- lag_exclusion_test(y[, 1, drop = FALSE], p = 1)
  expect_close(single$p.value, cor.test(y[-1, 1], y[-202, 1])$p.value)
  rescaled <- lag_exclusion_test(y[, 3:1] * rep(c(1e9, 1, 1e-6), each = 202) + 1e-7, p = 3)
  expect_close(rescaled$lags$p_value, test$lags$p_value)
})

test_that("the true subset is chosen, also where all lags do not fit", {
  seasonal <- function(n, rows) {
    lags <- array(0, c(n, n, 12))
    lags[, , c(1, 12)] <- outer(diag(n), c(0.3, 0.4))
    seeded(simulate_var(var_model(lags), rows))
  }
  test <- lag_exclusion_test(seasonal(3, 300), p = 14)
  expect_equal(test$kept, c(1, 12))
  expect_match(printed(test), "lag 14 are zero.*lags = c.1, 12.")
  wide <- seasonal(10, 160)
  expect_refusal(fit_var(wide, p = 20), "Too few rows")
  expect_equal(ignoring_roots(fit_var(wide, max_p = 20, criterion = "exclusion"))$lags, c(1, 12))
  chosen <- granger_test(seasonal(3, 300), "y1", max_p = 14, criterion = "exclusion")
  expect_match(printed(chosen), "lags 1 and 12")
})

test_that("left to itself, it tests spare lags; bad requests are refused", {
  expect_gte(nrow(as.data.frame(lag_exclusion_test(three_series(200)))), 4)
  expect_refusal(lag_exclusion_test(y, p = 2, exclude = 3), "among the model's lags, 1 and 2")
  expect_refusal(lag_exclusion_test(y, p = 2, allowed = diag(3) == 1), "zero restrictions")
})
