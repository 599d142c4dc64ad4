test_that("the rank and the stationary series are found, in any order and units", {
  y <- cbind(tied_series(), d = seeded(c(arima.sim(list(ar = 0.5), 300)), 2))
  fit <- expect_silent(fit_var(y, adapt = TRUE))
  expect_equal(fit$design$estimator[c("rank", "stationary")], list(rank = 2L, stationary = "d"))
  expect_equal(fit$adaptations$series[fit$adaptations$step == "roots"], "a, b, c")
  expect_match(printed(fit), "2 unit roots \\(1 long-run relation among a, b and c\\)")
  expect_equal(nrow(doubts(fit)), 0)
  other <- fit_var(y[, 4:1] * 1e-7 + 1, adapt = TRUE)
  expect_close(other$A[4:1, 4:1, ], fit$A, 1e-6)
  expect_equal(fit_var(diff(y), adapt = TRUE)$rank, 4)
  expect_equal(fit_var(y, adapt = TRUE, rank = 0)$rank, 0)
})

test_that("a trend around which a series settles does not bend a random walk's forecast", {
  y <- seeded(cbind(walk = cumsum(rnorm(300)), trending = rnorm(300) + 1:300 / 20))
  fit <- fit_var(y, adapt = TRUE)
  expect_equal(fit$design$estimator$stationary, "trending")
  path <- predict(fit, 200)$mean[198:200, ]
  expect_lt(max(abs(diff(path, differences = 2))), 1e-8)
  expect_close(diff(path)[1, "trending"], 0.05, 0.05)
})

test_that("edges are found through levels and through differences", {
  y <- tied_series()
  expect_gt(coef(causal_structure(y))["b", "a"], 0.75)
  for (method in c("posterior", "granger")) {
    found <- seeded(causal_structure(fit_var(y, adapt = TRUE), method = method, n_boot = 19))
    expect_equal(
      causal_edges(found)[c("cause", "effect", "through")],
      data.frame(cause = c("a", "c"), effect = "b", through = c("levels", "differences"))
    )
    expect_gt(coef(found)["b", "a"], 0.95)
  }
  expect_match(printed(found), "through levels.*a -> b.*differences alone.*c -> b")
  expect_true("e -> U" %in% edges_of(causal_structure(canada(), n_boot = 0)))
  edges <- causal_edges(causal_structure(fit_var(canada(), adapt = TRUE), n_boot = 0))
  expect_gt(edges$probability[edges$cause == "e" & edges$effect == "U"], 0.95)
})

test_that("default tests of a model with unit roots have an extra lag", {
  y <- tied_series()
  textbook <- granger_test(y, "b", "a", p = 2, extra_lags = 1)$p.value
  default <- granger_test(y, "b", "a", max_p = 2)
  expect_equal(default$extra_lags, 1)
  expect_equal(granger_test(y, "b", "a", p = 2, rank = 1)$p.value, textbook)
  pairs <- tidy(granger_network(y, max_p = 2))
  expect_equal(pairs$p_unadjusted[pairs$cause == "b" & pairs$effect == "a"], default$p.value)
  rolled <- tidy(rolling_causality(y, nrow(y), max_p = 2, what = "granger"))
  expect_equal(rolled$p_value, tidy(granger_network(y, p = 2, extra_lags = 1))$p_unadjusted)
  searched <- informative_variables(y, c("b", "c"), "a", max_p = 2, search = "backward", n_boot = 0)
  expect_close(searched$steps$p_value[searched$steps$series == "b"][1], textbook)
  expect_equal(doubts(granger_test(y, "b", "a", extra_lags = 0))$doubt, "unit root")
})

test_that("every method runs on series in levels", {
  y <- tied_series(120)
  for (call in exported_calls) {
    outcome <- seeded(attempt(ignoring_roots(suppressMessages(call(y)))))
    expect_false(is_refusal(outcome), label = toString(outcome[1]))
  }
})

test_that("intervals allow for a slow return that the sample cannot tell from a root", {
  y <- seeded(simulate_var(var_model(by_rows(0.95, 0, 0.5, 0.5)), 100), 3)
  respond <- function(...) {
    seeded(impulse_response(y, ..., horizon = 12, order = c("y1", "y2"), n_boot = 199))
  }
  open <- respond()
  expect_equal(open$model$rank, 2)
  expect_lt(open$model$roots[1], 0.99)
  bands <- respond(shrink = FALSE)
  expect_equal(bands$model$rank, 1)
  expect_lt(bands$lower[1, 1, 13], 0.95^12)
  expect_match(printed(bands), "Half have no unit root")
})

test_that("a series that is integrated twice is doubted", {
  y <- seeded(cbind(a = cumsum(cumsum(rnorm(150))), b = cumsum(rnorm(150))))
  expect_true("unit root" %in% ignoring_roots(doubts(y))$doubt)
})

test_that("runs too short for a test's extra lag get no rank", {
  walk <- function() apply(matrix(rnorm(6), 3, dimnames = list(NULL, c("a", "b"))), 2, cumsum)
  runs <- seeded(replicate(100, walk(), simplify = FALSE))
  extra_lags <- function(p) {
    granger_test(runs, "a", "b", p = p, adapt = "roots", intercepts = "common")$extra_lags
  }
  expect_equal(ignoring_roots(extra_lags(2)), 0)
  expect_equal(extra_lags(1), 1)
})
