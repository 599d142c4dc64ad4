y <- three_series()

test_that("unknown and unnamed arguments are errors", {
  expect_refusal(fit_var(y, lag = 2), "Unknown argument `lag`.*`p`")
  expect_refusal(causality_distribution(y, hor = 2), "Unknown argument `hor`")
  expect_refusal(causality_distribution(y, nboot = 2), "`n_boot`")
  expect_refusal(influence_matrix(y, 2), "no name")
  expect_refusal(influence_matrix(fit_var(y), p = 2), "`p` cannot be applied")
})

test_that("a bad value is shown with what was wanted", {
  expect_refusal(fit_var(y, p = 1.5), "`p` must be a whole number of at least 1, not 1.5")
  expect_refusal(fit_var(y, p = NA), "`p`")
  expect_refusal(fit_var(y, lags = c(1, 1)), "distinct")
  expect_refusal(fit_var(y, p = 1, lags = 2), "only one of")
  expect_refusal(fit_var(y, deterministic = "cons"), "\"const\", \"trend\", \"both\" or \"none\"")
  expect_refusal(causality_distribution(y, level = 95), "between 0 and 1, not 95")
  expect_refusal(causality_distribution(y, threads = 0), "`threads`")
  expect_refusal(local_causality(y, effect = "z"), "\"z\".*The series are \"a\"")
  expect_refusal(local_causality(y, effect = 1), "names of series")
})

test_that("one idea has one name in every function, and a band's unit is not guessed in silence", {
  fit <- fit_var(three_series(), p = 1)
  same <- function(method, common, own) {
    call <- function(arguments) seeded(rlang::exec(method, fit, !!!arguments, n_boot = 0))
    expect_equal(call(common), call(own))
  }
  same(connectedness, list(band = c(4, 8)), list(bands = c(4, 8)))
  rolled <- list(window = 70, what = "connectedness")
  same(rolling_causality, c(rolled, band = 4), c(rolled, bands = 4))
  same(variance_decomposition, list(horizon = 3), list(horizons = 3))
  same(informative_variables, list(cause = "a", effect = "b"), list(causes = "a", effects = "b"))
  expect_refusal(connectedness(fit, band = 4, bands = 4), "only one of `band` and `bands`")
  expect_message(influence_matrix(fit, band = c(2, 3)), "radians.*2 \\* pi / c\\(2, 3\\)")
  expect_message(connectedness(fit, band = 3, n_boot = 0), "Read 3 as radians")
  expect_silent(influence_matrix(fit, band = c(2, 8)))
})
