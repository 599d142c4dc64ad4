test_that("a window's bands are the intervals of its rows alone", {
  long <- three_series(300)
  roll <- function(what, ...) {
    seeded(rolling_causality(long, 200, p = 1, step = 100, what = what, n_boot = 1999, ...))
  }
  alone <- function(routine, ...) seeded(routine(long[101:300, ], p = 1, n_boot = 1999, ...), 2)
  expect_lt(
    max(abs(unlist(roll("connectedness")$total[2, 3:4]) - confint(alone(connectedness)))), 0.015
  )
  shares <- as.matrix(tidy(roll("distribution"))[4:6, c("lower", "upper")])
  expect_lt(max(abs(shares - confint(alone(causality_distribution, correct_bias = FALSE)))), 0.03)
  tests <- tidy(roll("granger"))
  expect_true(
    all(tests$lower[tests$p_value < 1e-4] > 0) && all(tests$lower[tests$p_value > 0.2] == 0)
  )
  roles <- seeded(
    rolling_causality(long, 100, p = 1, step = 100, what = "structure", n_boot = 9)
  )$roles
  expect_true(all(roles$lower <= roles$upper) && any(roles$lower < roles$upper))
})
