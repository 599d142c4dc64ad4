test_that("lagged, Gaussian data get the posterior graph, in any column order and units", {
  graph <- graph_of("1>2 2>3", 4)
  y <- graph_series(graph)
  result <- compare_causality(y)
  expect_equal(result$recommended, "posterior")
  expect_equal(edges_of(result), edge_labels(graph))
  expect_equal(causal_edges(result)$support, c(1, 1))
  expect_setequal(
    edges_of(compare_causality(sweep(y, 2, 10^c(9, -9, 0, 3), "*")[, 4:1])), edges_of(result)
  )
  expect_match(printed(result), "Not used: VARLiNGAM: .*Gaussian")
  expect_result(result)
  expect_result(compare_causality(y[, c(1, 4)]))
})

test_that("same-period links are directed only where the data allow", {
  directed <- compare_causality(structural_series(solar_truth, 1000))
  expect_setequal(edges_of(directed), c("y1 -> y2", "y1 -> y3", "y2 -> y3"))
  expect_true(all(causal_edges(directed)$lingam))
  sigma <- by_rows(1, 0.6, 0, 0.6, 1, 0, 0, 0, 1)
  gaussian <- compare_causality(seeded(simulate_var(var_model(diag(0.4, 3), sigma), 500)))
  expect_equal(edges_of(gaussian), character())
  expect_setequal(unlist(gaussian$shared[1:2]), c("y1", "y2"))
  expect_match(printed(gaussian), "y. -- y.")
  expect_equal(
    edges_of(compare_causality(graph_series(graph_of("1>2", 3), sigma = sigma))), "y1 -> y2"
  )
})

test_that("a hidden driver and a common factor are recognised, and the edges they make doubted", {
  hidden <- seeded(compare_causality(confounded_series(1500)))
  expect_equal(with(hidden$edges, paste(cause, "->", effect)[hidden]), "y1 -> y2")
  expect_match(doubts(hidden)$evidence, "hidden driver could explain y2 -> y1", all = FALSE)
  graph <- graph_of("1>2 5>9", 20)
  y <- graph_series(graph, 1000) + 1.5 * seeded(c(arima.sim(list(ar = 0.7), 1000)), 2)
  common <- compare_causality(quick_answer(y, n_draws = 40))
  beyond_factor <- with(common$edges, paste(cause, "->", effect)[factor])
  expect_true(all(edge_labels(graph) %in% intersect(edges_of(common), beyond_factor)))
  expect_lt(length(beyond_factor), 8)
  expect_equal(
    any(grepl("common driver could explain", doubts(common)$evidence)),
    !all(edges_of(common) %in% beyond_factor)
  )
  expect_result(common)
  # The recommended graph must itself allow for the factor.
  expect_lt(length(edges_of(common)), 8)
})

test_that("the hidden model is left to the user where it would be slow", {
  result <- seeded(compare_causality(confounded_series(2000), p = 1))
  expect_null(result$results$hidden)
  expect_match(result$methods$reason, "slow .* `hidden_var\\(\\)` yourself", all = FALSE)
  expect_true(with(result$assumptions, undecided[sign == "hidden driver"]))
})

test_that("every pair has the network's strength, and a wide system is compared too", {
  case <- wide_system(40, 90)
  result <- compare_causality(case$y)
  expect_equal(as.data.frame(result)$strength, as.data.frame(result$results$network)$strength)
  expect_equal(result$methods$method[result$methods$ran], c("granger", "posterior", "network"))
  expect_gt(edge_score(result, case$graph), 0.7)
  expect_result(result)
})

test_that("near a unit root the tests get an extra lag", {
  walks <- seeded(simulate_var(var_model(diag(3)), 300), 3)
  result <- ignoring_roots(compare_causality(walks))
  expect_equal(c(result$recommended, result$results$granger$extra_lags), c("posterior", 1))
  fixed <- ignoring_roots(compare_causality(walks, p = 1))
  expect_equal(c(fixed$recommended, fixed$results$granger$extra_lags), c("posterior", 1))
  expect_match(printed(fixed), "differences")
})

test_that("no remedy sends the user to the method that is already recommended", {
  y <- graph_series(graph_of("1>2", 3), sigma = 0.7 + diag(0.3, 3))
  expect_false(any(grepl("varcause(", doubts(compare_causality(y))$remedy, fixed = TRUE)))
  expect_match(doubts(compare_causality(y, p = 1))$remedy, "varcause(", fixed = TRUE, all = FALSE)
})

test_that("the printout agrees with its table, and has the recommended graph's doubts alone", {
  returns <- compare_causality(quick_answer(diff(log(EuStockMarkets)), n_draws = 40))
  expect_match(printed(returns), "common driver cannot tell first factor 7.%, but under 6 series")
  expect_equal(doubts(returns), doubts(returns$results$posterior))
  expect_true("dependent shocks" %in% doubts(returns$results$lingam)$doubt)
  for (seed in 1:4) {
    alike <- seeded(matrix(rnorm(1200), 120) * sqrt(0.6) + rnorm(120) * sqrt(0.4), seed)
    result <- compare_causality(fit_var(alike, adapt = TRUE))
    expect_true(with(result$assumptions, present[sign == "same-period correlation"]))
  }
})
