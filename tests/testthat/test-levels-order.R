test_that("each kind of series gets its verdict, whatever its units", {
  y <- seeded(seed = 2, cbind(
    steady = c(arima.sim(list(ar = 0.5), 300)), trending = 1:300 / 20 + rnorm(300),
    walk = cumsum(rnorm(300)), drifting = cumsum(rnorm(300, 0.5)),
    twice = cumsum(cumsum(rnorm(300)))
  ))
  found <- integration_order(y, n_boot = 199)
  expect_equal(tidy(found)$verdict, c("stationary", "trend-stationary", "I(1)", "I(1)", "I(2)"))
  expect_equal(tidy(integration_order(y * 1e-6 - 1, n_boot = 199))[1:3], tidy(found)[1:3])
  expect_false(any(tidy(found)$log))
  expect_result(found)
})

test_that("a short persistent series is left open, and exponential growth gets logarithms", {
  verdicts <- seeded(replicate(20, {
    tidy(integration_order(c(arima.sim(list(ar = 0.85), 30)), n_boot = 39))$verdict
  }))
  expect_gt(mean(verdicts == "cannot tell"), 0.4)
  found <- integration_order(us_macro[, c("realgdp", "realint")], n_boot = 99)
  expect_equal(tidy(found)$log, c(TRUE, FALSE))
  expect_match(printed(found), "exponential growth: the changes of realgdp")
})

test_that("the stationarity statistic equals urca's", {
  skip_if_not_installed("urca")
  y <- log(us_macro[, "realinv"])
  for (type in c("mu", "tau")) {
    design <- fit_levels(y, if (type == "mu") "const" else "both", list(p = 1))$design
    expect_close(stationarity_statistic(design), urca::ur.kpss(y, type)@teststat)
  }
})

test_that("a series that grows is not stationary", {
  growing <- seeded(replicate(6, 100 * exp(cumsum(rnorm(150, 0.005, 0.005)))))
  for (y in list(growing, co2, JohnsonJohnson, us_macro[, "realdpi"])) {
    expect_false("stationary" %in% integration_order(y, n_boot = 99)$table$verdict)
  }
  expect_warning(integration_order(co2, n_boot = 19, deterministic = "none"), "is not used")
})
