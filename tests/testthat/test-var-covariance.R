fit <- fit_var(growth[, c("realgdp", "cpi", "m1")], p = 3)

test_that("built-in covariances equal those of sandwich, for one effect and for two", {
  skip_if_not_installed("sandwich")
  for (effect in list("cpi", c("realgdp", "cpi"))) {
    statistic <- function(...) granger_test(fit, "m1", effect, ...)$statistic
    for (type in c("HC0", "HC2", "HC3", if (length(effect) == 1) "HC1")) {
      expect_close(
        statistic(vcov = type), statistic(vcov = function(model) sandwich::vcovHC(model, type))
      )
    }
    newey_west <- function(model) sandwich::NeweyWest(model, lag = 4, prewhite = FALSE)
    expect_close(statistic(vcov = "HAC"), statistic(vcov = newey_west))
  }
})

test_that("the user's own covariance is used as given", {
  classical <- granger_test(fit, "m1")$statistic
  expect_close(granger_test(fit, "m1", vcov = vcov)$statistic, classical)
  expect_close(granger_test(fit, "m1", vcov = 2 * vcov(fit))$statistic, classical / 2)
  expect_refusal(granger_test(fit, "m1", vcov = vcov(fit), extra_lags = 1), "refits")
  expect_refusal(granger_test(fit, "m1", vcov = diag(3)), "named like")
  expect_refusal(granger_test(fit, "m1", vcov = function(model) stop("no")), "failed.*no")
  expect_refusal(granger_test(fit, "m1", vcov = "HC", test = "lr"), "no covariance")
})
