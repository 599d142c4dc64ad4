test_that("an isolated long delay is found, in levels too", {
  y <- delayed_series(20)
  expect_equal(fit_var(y, adapt = TRUE, shrink = FALSE)$lags, c(1, 20))
  for (data in list(y, apply(y, 2, cumsum))) {
    edges <- causal_edges(quick_answer(data))
    expect_equal(edges[1:3], data.frame(cause = "a", effect = "b", lag = 20))
  }
  expect_lt(granger_test(y, "a", "b")$p.value, 1e-10)
  expect_lt(granger_test(y, "a", "b", horizon = 2, randomize = FALSE)$p.value, 1e-4)
  expect_match(printed(fit_var(y, adapt = TRUE)), "a delay of 20")
  expect_equal(fit_var(y, adapt = TRUE, max_p = 12)$p, 1)
  expect_equal(fit_var(y, adapt = "delays", allowed = diag(3))$p, 1)
})

test_that("chance seldom adds a delay, even to rare counts", {
  added <- vapply(1:40, function(seed) {
    counts <- seeded(matrix(rpois(900, 0.1), 300), seed)
    c(
      length(fit_var(faulty_series(seed = seed), adapt = TRUE)$lags),
      fit_var(counts, adapt = TRUE)$p
    )
  }, numeric(2))
  expect_gte(mean(added <= 2), 0.93)
})

test_that("the search for the order extends itself, and so does the remedy", {
  lags <- array(0, c(2, 2, 18))
  lags[2, 1, ] <- 0.25
  y <- seeded(simulate_var(var_model(lags), 1500))
  expect_gte(short_order(fit_var(y, adapt = "order")), 18)
  expect_match(doubts(fit_var(y, p = 10))$remedy, "`p = (18|19|20)`", all = FALSE)
})
