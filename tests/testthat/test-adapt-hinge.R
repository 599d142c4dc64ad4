test_that("a test's verdict that hangs on a step comes first, with the other verdict", {
  skip_if_not_installed("lmtest")
  test <- granger_test(lmtest::ChickEgg, "egg", "chicken")
  steps <- setdiff(names(adaptation_steps()), "volatility")
  other <- granger_test(lmtest::ChickEgg, "egg", "chicken", adapt = steps)
  expect_true(test$p.value > 0.05 && other$p.value < 0.05)
  first <- doubts(test)[1, ]
  expect_equal(first$doubt, "hangs on adaptation")
  expect_match(first$evidence, "changing volatility, there is evidence \\(p = 0.00")
  expect_match(first$remedy, "\"volatility\"")
})

test_that("a verdict that stands without each step gets no such doubt", {
  y <- faulty_series(c("volatility", "season", "trend"))
  for (routine in list(granger_test, haugh_test, sims_test)) {
    expect_equal(nrow(doubts(routine(y, "a", "b"))), 0)
  }
  expect_equal(nrow(doubts(quick_answer(y))), 0)
})

test_that("undoing a step gives the fit that never took it", {
  for (step in c("season", "trend", "shift", "outliers", "volatility")) {
    y <- faulty_series(step)
    undone <- without_step(fit_var(y, p = 1, adapt = step), step)
    expect_equal(coef(undone), coef(ignoring_roots(fit_var(y, p = 1))), label = step)
  }
})

test_that("a leading share or a role that hangs on an episode is reported", {
  y <- faulty_series()
  y[100:101, ] <- y[100:101, ] + rbind(c(0, 0, 60), c(-60, -60, 0))
  answer <- quick_answer(y)
  expect_equal(edges_of(answer), "a -> b")
  for (result in list(answer, causality_distribution(y, order = colnames(y), n_boot = 0))) {
    expect_match(doubts(result)$evidence[1], "episodes aside, c has the largest share")
  }
  expect_match(doubts(causal_structure(y, n_boot = 0))$evidence[1], "a is endogenous")
})

test_that("a connectedness index far from the textbook one says why", {
  first <- doubts(connectedness(faulty_series("season"), n_boot = 0))[1, ]
  expect_match(first$evidence, "without the seasons, the total is")
})
