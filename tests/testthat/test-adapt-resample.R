test_that("the scheme suits the residuals unless the user settles it", {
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
