test_that("the worked example's fractions are exact", {
  expected <- c(1 / 5, 1 / 5, 12 / 95, 9 / 19, 0, 0)
  shares <- function(quota) coef(causality_distribution(worked_example(), quota = quota))
  expect_close(shares(c(0.4, 0.6)), expected, 1e-13)
  expect_close(shares(c(y4 = 0.6, y1 = 0.4)), expected, 1e-13)
  expect_close(sum(shares(NULL)[1:2]), (2 + 3 / 7 + 2 / 7) / 6, 1e-13)
  expect_refusal(shares(c(0.5, 0.6)), "summing to 1.*\\{y1, y2\\} and \\{y3, y4\\}")
  expect_refusal(shares(c(y1 = 0.4, y2 = 0.6)), "one member of each")
})

test_that("a known model gives its known shares", {
  expect_close(coef(causality_distribution(three_model())), c(0.501419, 0.258923, 0.239659), 1e-5)
})

test_that("periodic and barely joined chains are solved accurately", {
  expect_close(coef(causality_distribution(as_influence(diag(3)[c(2, 3, 1), ]))), rep(1 / 3, 3))
  weak <- as_influence(by_rows(1 - 1e-18, 1e-18, 3e-18, 1 - 3e-18))
  expect_close(coef(causality_distribution(weak)), c(0.75, 0.25), 1e-13)
})

test_that("the range is that over all orderings", {
  fit <- fit_var(growth[, 1:4], p = 2)
  each <- sapply(permutations(fit$series), function(order) {
    reference_power(influence_matrix(fit, order = order)$omega)[1, ]
  })
  expect_close(causality_distribution(fit, n_boot = 0)$range, t(apply(each, 1, range)))
})

test_that("each replicate is the estimate on its sample, with every setting honoured", {
  allowed <- by_rows(1, 1, 0, 1, 1, 1, 0, 1, 1)
  refit <- function(y) {
    fit_var(y, lags = c(1, 3), allowed = allowed, season = 4, xreg = c(growth[, "cpi"]))
  }
  fit <- refit(growth[, 1:3])
  settings <- list(
    list(order = rev(fit$series)), list(shocks = "average", horizon = 4),
    list(shocks = "generalized", band = c(0.5, 1))
  )
  for (setting in settings) {
    shares <- function(x, n_boot) {
      do.call(causality_distribution, c(list(x, n_boot = n_boot, correct_bias = FALSE), setting))
    }
    expected <- t(sapply(bootstrap_samples(fit, 5), function(y) coef(shares(refit(y), 0))))
    expect_close(seeded(shares(fit, 5))$bootstrap$draws, expected)
  }
})

test_that("explosive replicates are counted and reported", {
  fit <- ignoring_roots(fit_var(log(us_macro[, c("realgdp", "cpi")]), p = 1))
  roots <- sapply(
    bootstrap_samples(fit, 60), function(y) ignoring_roots(fit_var(y, p = 1))$roots[1]
  )
  result <- seeded(causality_distribution(fit, n_boot = 60, correct_bias = FALSE))
  expect_gt(sum(roots >= 1), 0)
  expect_equal(result$bootstrap$explosive, sum(roots >= 1))
  expect_match(printed(result), "explosive")
})

test_that("intervals are there only when they can be", {
  result <- seeded(causality_distribution(influence_matrix(growth), n_boot = 99))
  expect_equal(dimnames(confint(result)), list(colnames(growth), c("2.5 %", "97.5 %")))
  expect_lt(diff(confint(result, "m1", level = 0.5)[1, ]), diff(confint(result, "m1")[1, ]))
  expect_match(printed(result), "traces back")
  expect_result(result)
  expect_message(exact <- causality_distribution(worked_example(), n_boot = 9), "no data")
  expect_refusal(confint(exact), "no intervals")
  expect_result(exact)
  expect_refusal(causality_distribution(growth[, 1]), "two series")
})
