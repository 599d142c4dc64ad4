probability_of <- function(answer, cause, effect) {
  edges <- causal_edges(answer, all = TRUE)
  edges$probability[edges$cause == cause & edges$effect == effect]
}

test_that("only a call that states no model reads the posterior", {
  y <- three_series()
  expect_true(asks_for_posterior(y))
  expect_true(asks_for_posterior(y, max_p = 2, season = 4, p = NULL))
  expect_true(asks_for_posterior(quick_answer(y, n_draws = 12)))
  for (stated in list(list(p = 1), list(lags = 2), list(criterion = "AIC"), list(adapt = FALSE))) {
    expect_false(do.call(asks_for_posterior, c(list(y), stated)))
  }
  expect_false(asks_for_posterior(y, rank = 1))
  expect_false(asks_for_posterior(fit_var(y, adapt = TRUE)))
})

test_that("a model that is fitted again leaves its posterior behind", {
  model <- quick_answer(three_series(), n_draws = 12)$model
  expect_null(posterior_of(update(model, p = 2)))
  expect_null(posterior_of(refit(model, lags = 1:2)))
})

test_that("a forbidden edge is in no draw, and a required one in all", {
  y <- graph_series(graph_of("1>2 2>3", 3))
  answer <- quick_answer(y, forbid = "y1 -> y2", require = "y3 -> y1")
  expect_equal(probability_of(answer, "y1", "y2"), 0)
  expect_equal(probability_of(answer, "y3", "y1"), 1)
  expect_true("y2 -> y3" %in% edges_of(answer))
  expect_match(doubts(answer)$evidence, "y1 -> y2", all = FALSE)
  expect_coherent(answer)
  expect_refusal(varcause(y, forbid = "y1 -> y2", require = "y1 -> y2"), "y1 -> y2")
  expect_refusal(varcause(y, forbid = "y1 -> z"), "z")
  # What was known stays known when more is added.
  again <- quick_answer(answer, forbid = "y2 -> y3")
  expect_equal(probability_of(again, "y1", "y2") + probability_of(again, "y2", "y3"), 0)
  expect_equal(probability_of(again, "y3", "y1"), 1)
})

test_that("what is known holds within the period too", {
  y <- same_period_series(c(0.8, 0.1, 0.4))
  expect_equal(probability_of(quick_answer(y, forbid = "a -> b"), "a", "b"), 0)
  noise <- same_period_series(numeric(3))
  for (edge in c("a -> b", "b -> a")) {
    answer <- quick_answer(noise, require = edge)
    expect_equal(edges_of(answer), edge)
    expect_equal(causal_edges(answer)$lag, 0)
  }
})

test_that("seasons, trends, shifts and outliers make no edges", {
  for (faults in list("season", all_faults)) {
    answer <- quick_answer(faulty_series(faults))
    expect_equal(edges_of(answer), "a -> b")
    expect_equal(nrow(answer$shared), 0)
  }
  stated <- quick_answer(plain(faulty_series("season")), season = 4, adapt = FALSE)
  expect_equal(edges_of(stated), "a -> b")
})

test_that("a driver in xreg joins no series", {
  driver <- seeded(cbind(driver = rnorm(400)), 2)
  y <- graph_series(graph_of("1>2", 3)) + 2 * c(driver)
  expect_gt(with(quick_answer(y), nrow(shared) + sum(edges$found)), 1)
  lagged <- cbind(driver, before = c(0, driver[-400]))
  answer <- quick_answer(y, xreg = lagged)
  expect_equal(edges_of(answer), "y1 -> y2")
  expect_equal(nrow(answer$shared), 0)
})

test_that("panels and runs are one system", {
  panel <- quick_answer(unit_panel(30, 25, effect = 0.4))
  expect_equal(edges_of(panel), "b -> a")
  expect_coherent(panel)
  runs <- lapply(1:8, function(seed) graph_series(graph_of("1>2", 3), 50, seed = seed))
  expect_equal(edges_of(quick_answer(runs)), "y1 -> y2")
})

test_that("series in levels are linked through levels and through differences", {
  edges <- causal_edges(quick_answer(tied_series(600)))
  expect_equal(paste(edges$cause, edges$effect, edges$through), c("a b levels", "c b differences"))
  expect_equal(edges$lag, c(1, 1))
  expect_lt(max(abs(edges$estimate - c(0.3, 0.4))), 0.1)
  walks <- seeded(simulate_var(var_model(diag(3)), 300), 3)
  expect_equal(edges_of(quick_answer(walks)), character())
})
