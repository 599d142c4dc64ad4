only_link <- function(answer) sprintf("%s at %d", edges_of(answer), causal_edges(answer)$lag)

pair_of <- function(answer) sort(unlist(answer$shared[c("first", "second")], use.names = FALSE))

test_that("lags direct a link within the period", {
  for (own in list(c(0.8, 0.1, 0.4), c(0.6, 0.6, 0.4))) {
    answer <- quick_answer(same_period_series(own, rows = 3000))
    expect_equal(only_link(answer), "a -> b at 0")
    expect_lt(abs(causal_edges(answer)$estimate - 0.8), 0.12)
    expect_equal(nrow(answer$shared), 0)
    expect_gt(coef(answer)[["a"]], 0.55)
  }
})

test_that("a shared shock is no edge, and goes to either series", {
  answer <- quick_answer(shared_shock_series(c(0.7, 0.2, 0.4), rows = 3000))
  expect_equal(edges_of(answer), character())
  expect_equal(pair_of(answer), c("a", "b"))
  expect_lt(abs(answer$shared$correlation - 0.6), 0.1)
  expect_equal(as.data.frame(answer)$isolated, c(FALSE, FALSE, TRUE))
  expect_lt(max(abs(coef(answer) - 1 / 3)), 0.12)
  expect_coherent(answer)
})

test_that("Gaussian white noise only moves together, and the intervals say so", {
  answer <- quick_answer(same_period_series(numeric(3))[, 1:2], n_draws = 400)
  expect_equal(edges_of(answer), character())
  expect_equal(pair_of(answer), c("a", "b"))
  expect_match(printed(answer), "cannot say which moves first")
  expect_true(all(confint(answer)[, 1] < 0.05 & confint(answer)[, 2] > 0.95))
})

test_that("chance seldom directs Gaussian white noise", {
  arrows <- vapply(2:21, function(seed) {
    y <- same_period_series(numeric(3), rows = 300, seed = seed)[, 1:2]
    length(edges_of(quick_answer(y)))
  }, 0)
  expect_lte(sum(arrows), 3)
})

test_that("shocks that are not normal, or whose volatility changes, direct white noise", {
  uniform <- same_period_series(numeric(3), rows = 1000, shocks = runif(3000))
  expect_equal(only_link(quick_answer(uniform)), "a -> b at 0")
  spread <- rep(c(0.5, 2, 2, 0.5, 1, 1), each = 500)
  changing <- same_period_series(numeric(3), rows = 1000, shocks = spread * rnorm(3000))
  expect_equal(only_link(quick_answer(changing)), "a -> b at 0")
})

test_that("a faint echo of a strong link is a trace, unless it is required", {
  y <- seeded(simulate_var(var_model(by_rows(0.4, 0.05, 0.7, 0.3, series = c("a", "b"))), 20000))
  answer <- quick_answer(y, p = 1)
  expect_equal(edges_of(answer), "a -> b")
  expect_gt(coef(answer)[["a"]], 0.99)
  tables <- summary(answer)$tables
  expect_equal(unlist(tables[[grep("^Traces", names(tables))]][1:2]), c(cause = "b", effect = "a"))
  expect_setequal(edges_of(quick_answer(y, p = 1, require = "b -> a")), c("a -> b", "b -> a"))
  # With no stronger chain beside it, a link as faint is an edge.
  y <- seeded(simulate_var(var_model(by_rows(0.4, 0.05, 0, 0.3, series = c("a", "b"))), 20000))
  expect_equal(edges_of(quick_answer(y, p = 1)), "b -> a")
})

test_that("an edge is disputed when the chains clearly disagree on it", {
  edges <- rep(list(2L, c(2L, 3L), 2L, 2L), 10)
  expect_equal(edge_labels(disputed_edges(list(edges = edges), c("a", "b"), 0.5)), "b -> a")
  expect_false(any(disputed_edges(list(edges = edges[order(lengths(edges))]), c("a", "b"), 0.5)))
})

test_that("a common factor, with or without a memory, makes pairs move together and no edges", {
  for (memory in c(0, 0.7)) {
    y <- seeded({
      lags <- replace(diag(0.3, 10), cbind(c(2, 4), c(1, 3)), 0.6)
      factor <- stats::filter(rnorm(500), memory, "recursive")
      simulate_var(var_model(lags), 500) + outer(c(factor), runif(10, 1.5, 2.5))
    })
    answer <- quick_answer(y)
    expect_true(all(c("y1 -> y2", "y3 -> y4") %in% edges_of(answer)))
    expect_lt(length(edges_of(answer)), 6)
    expect_gt(nrow(answer$shared), 40)
    expect_lte(max(answer$shared$probability), 1 + 1e-12)
  }
})

test_that("there are exactly as many draws as were asked for", {
  expect_equal(nrow(varcause(three_series(100), n_draws = 50)$bootstrap$draws), 50)
})

test_that("stock indices that move on the same days get no direction", {
  answer <- varcause(diff(log(EuStockMarkets)))
  expect_equal(c(nrow(causal_edges(answer)), nrow(answer$shared)), c(0, 6))
  expect_lt(max(coef(answer)), 0.5)
})
