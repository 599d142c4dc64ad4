test_that("seasons line up across runs that start in different quarters", {
  y <- three_series(60) + c(5, 0, 0, 0)
  whole <- ts(y, start = 2000, frequency = 4)
  runs <- list(window(whole, end = 2006.25), window(whole, start = 2006.25))
  expect_equal(coef(fit_var(runs, p = 1, season = 4)), coef(fit_var(whole, p = 1, season = 4)))
})
