test_that("the measured bias of an autoregression is Kendall's -(1 + 3 a) / T", {
  fit <- fit_var(seeded(simulate_var(var_model(matrix(0.6)), 80)), p = 1)
  bias <- seeded(replicate(20, least_squares_bias(resampling_plan(400, "block", 1), fit$design)))
  expect_close(mean(bias), -(1 + 3 * fit$A[1]) / 79, 0.12)
})

test_that("corrected replicates keep restrictions and stability, for any threads and units", {
  y <- seeded(simulate_var(var_model(by_rows(0.93, 0, 0.4, 0.5)), 120))
  respond <- function(y, threads) {
    seeded(impulse_response(y,
      p = 1, allowed = by_rows(1, 0, 1, 1), shocks = "unit", horizon = 60, n_boot = 99,
      threads = threads
    ))
  }
  bands <- ignoring_roots(respond(y, 1))
  expect_true(all(bands$upper[1, 2, ] == 0 & bands$lower[1, 2, ] == 0))
  expect_lte(max(bands$upper[1, 1, ]), 1)
  expect_equal(ignoring_roots(respond(1000 * y + 5, 2))$upper, bands$upper)
  expect_match(printed(bands), "corrected for bias")
})

test_that("90% intervals of the shares hold them about that often", {
  truth <- coef(causality_distribution(three_model()))
  covered <- vapply(1:80, function(seed) {
    limits <- confint(seeded(seed = seed, causality_distribution(three_series(300, seed),
      p = 1, order = names(truth), n_boot = 199, level = 0.9
    )))
    limits[, 1] <= truth & truth <= limits[, 2]
  }, logical(3))
  expect_true(mean(covered) > 0.82 && mean(covered) < 0.97)
})

test_that("bootstrap tests reject a true null about as often as their level says", {
  model <- var_model(by_rows(0.5, 0, 0.4, 0.3, series = c("a", "b")))
  p_values <- seeded(replicate(120, {
    fit <- fit_var(simulate_var(model, 80), p = 1)
    options <- list(n_boot = 49, threads = 1)
    tests <- list(
      rlang::exec(granger_test, fit, "b", "a", !!!options),
      rlang::exec(exogeneity_test, fit, "a", !!!options),
      rlang::exec(exogeneity_test, fit, "a", statistic = "wald", !!!options),
      rlang::exec(instantaneous_effect_test, fit, "b", "a", !!!options)
    )
    vapply(tests, `[[`, 0, "p.value")
  }))
  # Halving the null draws would raise the rate from 0.2 to over 0.36.
  expect_lt(max(abs(rowMeans(p_values <= 0.2) - 0.2)), 0.1)
})

test_that("the scheme follows the residuals unless the user names one", {
  scheme <- function(y, ...) seeded(impulse_response(y, ..., n_boot = 9))$bootstrap$scheme
  turbulent <- faulty_series("volatility")
  expect_equal(scheme(faulty_series(), p = 1), "residual")
  expect_equal(scheme(turbulent, p = 1), "block")
  expect_equal(scheme(turbulent), "residual")
  expect_equal(scheme(turbulent, p = 1, scheme = "residual"), "residual")
  expect_equal(scheme(turbulent, p = 1, correct_bias = FALSE), "residual")
  expect_equal(
    seeded(causal_structure(turbulent, p = 1, n_boot = 9))$local$bootstrap$scheme, "block"
  )
})
