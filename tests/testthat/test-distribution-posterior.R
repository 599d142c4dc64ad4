test_that("in a long sample the influences and shares are those of the true model", {
  lags <- by_rows(0.5, 0.3, 0, 0.4, 0.2, 0, 0, 0.4, 0.3, series = c("a", "b", "c"))
  model <- var_model(lags, diag(c(1, 2, 0.5)))
  answer <- quick_answer(seeded(simulate_var(model, 50000)), p = 2)
  expect_lt(max(abs(answer$omega - reference_limit_shares(model))), 0.03)
  expect_lt(max(abs(coef(answer) - reference_power(reference_limit_shares(model))[1, ])), 0.04)
  now <- quick_answer(same_period_series(c(0.8, 0.1, 0.4), rows = 10000), p = 2)
  impact <- by_rows(1, 0, 0, 0.8, 1, 0, 0, 0, 1)
  truth <- reference_limit_shares(var_model(impact %*% diag(c(0.8, 0.1, 0.4))), impact)
  expect_lt(max(abs(now$omega - truth)), 0.03)
})

test_that("so they are in levels, at a finite horizon and in the limit", {
  y <- tied_series(5000)
  short <- quick_answer(y, p = 3, horizon = 6)
  expect_lt(max(abs(short$omega - influence_matrix(tied_model(), horizon = 6)$omega)), 0.04)
  # In the end b is tied to a alone.
  limit <- influence_matrix(short, horizon = Inf)$omega
  expect_lt(max(abs(limit - by_rows(1, 0, 0, 1, 0, 0, 0, 0, 1))), 0.1)
})

test_that("each draw's influence matrix is that of plain R, in some order of its shocks", {
  tied <- tied_series(300)
  tied[, "b"] <- tied[, "b"] + 0.8 * tied[, "c"]
  cases <- list(same_period_series(c(0.8, 0.1, 0.4)), shared_shock_series(c(0.7, 0.2, 0.4)), tied)
  for (y in cases) {
    answer <- quick_answer(y, n_draws = 12, horizon = 5)
    posterior <- posterior_of(answer)
    sample <- posterior$sample
    at <- match(posterior$series, answer$series)
    omegas <- influence_matrix(answer)$draws$parts$omega
    # A trace is masked afterwards, which the reference does not do.
    lagged <- 9 * (length(sample$lags) + 1)
    whole <- which(mapply(function(cells, edges) {
      all(((cells[cells <= lagged] - 1) %% 9 + 1) %in% c(edges, 1, 5, 9))
    }, sample$cells, sample$edges))
    expect_gt(length(whole), 2)
    for (index in whole) {
      gaps <- vapply(permutations(1:3), function(order) {
        reference <- reference_draw_influence(reference_draw(sample, index), 5, order)
        max(abs(reference - matrix(omegas[index, ], 3)[at, at]))
      }, 0)
      expect_lt(min(gaps), 1e-8)
    }
  }
})

y <- graph_series(graph_of("1>2", 3))
answer <- quick_answer(y)

test_that("n_boot is the number of draws behind the intervals, and leaves the shares alone", {
  for (n_boot in c(0, 30)) {
    shares <- causality_distribution(answer, n_boot = n_boot)
    expect_equal(coef(shares), coef(answer))
    expect_equal(NROW(shares$bootstrap$draws), n_boot)
    expect_equal(anyNA(as.data.frame(shares)$lower), n_boot == 0)
    expect_equal(NROW(local_causality(answer, n_boot = n_boot)$bootstrap$draws), n_boot)
  }
  expect_equal(nrow(causality_distribution(y, n_boot = 1100)$bootstrap$draws), 1100)
  expect_message(causality_distribution(influence_matrix(answer), n_boot = 300), "200 draws")
  expect_match(printed(causality_distribution(answer)), "200 posterior draws")
})

test_that("a scheme, an order or a kind of shocks asks for the adapted fit and its bootstrap", {
  fit <- fit_var(y, adapt = TRUE)
  options <- list(
    list(scheme = "wild"), list(correct_bias = FALSE), list(shocks = "average"),
    list(order = c("y3", "y2", "y1"))
  )
  for (option in options) {
    run <- function(x) seeded(do.call(causality_distribution, c(list(x, n_boot = 9), option)))
    expect_equal(as.data.frame(run(y)), as.data.frame(run(fit)))
  }
})

test_that("a band and finite steps are traced through the draws", {
  expect_close(rowSums(influence_matrix(answer, band = c(0, 1))$omega), rep(1, 3))
  expect_equal(coef(local_causality(answer, steps = 1)), answer$omega, ignore_attr = TRUE)
})

test_that("a series with a unit root and a passing cause gets no share", {
  cause <- seeded(c(arima.sim(list(ar = 0.93), 150)))
  y <- cbind(a = cause, b = cumsum(seeded(rnorm(150), 2) + 2 * c(0, 0, diff(cause)[-149])))
  answer <- quick_answer(y)
  expect_equal(edges_of(answer), "a -> b")
  expect_coherent(answer)
})
