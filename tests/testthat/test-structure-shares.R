graph <- graph_of("1>2 2>1 2>3 3>4", 5)
y <- graph_series(graph, 500)
classify <- function(y, ...) seeded(causal_structure(y, ..., method = "shares", n_boot = 0))

test_that("the paths are found, whatever the order, units and threads", {
  found <- classify(y)
  expect_equal(reachability(found), paths_of(graph))
  expect_result(found)
  p_values <- function(result) with(result$edges, p_value[order(cause, effect)])
  moved <- classify(y[, 5:1] * rep(10^(-2:2), each = 500) + 3, threads = 1)
  expect_equal(p_values(moved), p_values(found))
})

test_that("known edges are kept, and other methods' options refused", {
  found <- classify(y, p = 1, forbid = "y2 -> y3", require = "y5 -> y1")
  edges <- with(causal_edges(found), paste(cause, effect))
  expect_true("y5 y1" %in% edges && !"y2 y3" %in% edges)
  expect_refusal(classify(y, adjust = "holm"), "no effect")
})

test_that("a pair that a path joins no longer counts against the others", {
  observed <- replace(by_pair(NA_real_, c("a", "b", "c")), c(2, 6, 3, 4), c(9, 8, 1, 5))
  # The draws of a -> c exceed everything, until a -> b and b -> c have joined that pair.
  null <- matrix(0, 9, 19)
  null[3, ] <- rep(c(6, 0), c(10, 9))
  p_value <- step_down(observed, null, by_pair(FALSE, c("a", "b", "c")))
  expect_equal(p_value[c(2, 6, 4, 3)], c(1, 1, 1, 11) / 20)
  observed[6] <- 4
  expect_equal(step_down(observed, null, by_pair(FALSE, c("a", "b", "c")))[4], 11 / 20)
})

test_that("a pair's statistic is the Mahalanobis size of its responses", {
  draws <- seeded(matrix(rnorm(200 * 6), 200) %*% matrix(runif(36), 6))
  responses <- 1:6 / 4
  own <- c(2, 4, 6)
  moment <- crossprod(sweep(draws, 2, responses)[, own]) / 200
  sums <- squared_responses(responses, draws, 3)
  expect_close(sums$observed[2], mahalanobis(responses[own], 0, moment) / 3)
  expect_close(rowMeans(sums$null), c(1, 1))
})

test_that("a subset of lags keeps the power", {
  lags <- array(0, c(3, 3, 12))
  lags[, , 1] <- diag(0.5, 3) + by_rows(0, 0, 0, 0.4, 0, 0, 0, 0, 0)
  lags[, , 12] <- diag(0.2, 3)
  set.seed(1)
  y <- simulate_var(var_model(lags), 200)
  found <- ignoring_roots(causal_structure(y, lags = c(1, 12), method = "shares", n_boot = 0))
  expect_equal(unname(found$reach), lags[, , 1] != 0)
})

test_that("the test follows the scheme, and has the replicates that its level needs", {
  edges <- function(seed, ...) {
    set.seed(seed)
    y <- matrix(rnorm(600), 200) * rep(c(1, 5), c(170, 30))
    nrow(causal_edges(causal_structure(y, p = 1, method = "shares", n_boot = 0, ...)))
  }
  false_runs <- function(...) sum(vapply(1:30, edges, 0, n_draws = 99, ...) > 0)
  expect_gt(false_runs(scheme = "residual"), 8)
  expect_lt(false_runs(scheme = "wild"), 6)
  expect_lt(false_runs(), 6)
  expect_refusal(edges(1, n_draws = 10), "`n_draws`.*at least 19")
  strict <- seeded(
    causal_structure(three_series(1000), p = 1, method = "shares", alpha = 5e-4, n_boot = 0)
  )
  expect_true(all(strict$reach))
})
