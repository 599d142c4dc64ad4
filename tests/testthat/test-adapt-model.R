test_that("every method adapts when given data, and says so", {
  y <- faulty_series(c("season", "outliers"))
  own_fit <- c("fit_var", "select_lags", "simulate_var", "predict", "completed")
  derived <- c("causality_sensitivity", "total_effects")
  for (name in setdiff(names(exported_calls), c(own_fit, derived))) {
    call <- function(...) seeded(suppressWarnings(exported_calls[[name]](y, ...)))
    result <- call()
    expect_true(all(c("season", "outliers") %in% result$adaptations$step), label = name)
    # The one call leaves its model to the summary, and there `p` is only a bound.
    one_call <- name == "varcause"
    shown <- function(result) printed(if (one_call) summary(result) else result)
    expect_match(shown(result), "Adapted to the data.*seasons.*`adapt = FALSE`", label = name)
    for (fixed in c(if (!one_call) list(call(p = 1)), list(call(adapt = FALSE)))) {
      expect_equal(nrow(fixed$adaptations), 0, label = name)
      expect_false(grepl("Adapted", shown(fixed)), label = name)
    }
  }
})

test_that("a call that fixes the model gives the textbook numbers", {
  y <- faulty_series(all_faults)
  textbook <- function(...) ignoring_roots(granger_test(fit_var(y, ...), "c", "b")$statistic)
  by_call <- function(...) ignoring_roots(granger_test(y, "c", "b", ...)$statistic)
  expect_identical(by_call(adapt = FALSE), textbook())
  expect_identical(by_call(criterion = "aic"), textbook(criterion = "aic"))
  expect_identical(by_call(lags = c(1, 4)), textbook(lags = c(1, 4)))
  expect_identical(by_call(max_p = 3), textbook(max_p = 3, adapt = TRUE))
  expect_identical(by_call(p = NULL), textbook(adapt = TRUE))
})

test_that("with all faults at once, the graphs hold the one true edge", {
  y <- faulty_series(all_faults)
  results <- seeded(list(
    causal_structure(y, n_boot = 0), granger_network(y), var_lingam(y), compare_causality(y),
    informative_variables(y, c("a", "c"), "b", n_boot = 0),
    suppressWarnings(hidden_var(y, n_hidden = 0))
  ))
  for (result in results) {
    expect_equal(causal_edges(result)[1:2], data.frame(cause = "a", effect = "b"))
  }
  expect_gt(nrow(causal_edges(ignoring_roots(granger_network(y, adapt = FALSE)))), 1)
  for (test in list(haugh_test, sims_test)) {
    expect_lt(test(y, "a", "b")$p.value, 1e-3)
    expect_gt(test(y, "c", "b")$p.value, 0.05)
  }
})

test_that("windows and forecasts work on either side of a shift", {
  y <- faulty_series(c("season", "shift"))
  table <- expect_silent(tidy(rolling_causality(y, 50, what = "granger", step = 10)))
  true_edge <- table$cause == "a" & table$effect == "b"
  expect_gt(mean(table$p_value[true_edge] < 0.05), 0.8)
  expect_lt(mean(table$p_value[!true_edge] < 0.05), 0.15)
  found <- expect_silent(informative_variables(y, "a", "b", n_test = 120, n_boot = 0))
  expect_lt(max(found$errors$msep), 2)
  expect_equal(rolling_causality(growth, 30, step = 50)$model$p, 1)
})

test_that("a hidden series' echo is not taken for changing volatility", {
  y <- confounded_series(1000)
  expect_true("volatility" %in% adapted_steps(y))
  expect_false("volatility" %in% seeded(hidden_var(y, n_starts = 2))$adaptations$step)
  size <- rep(c(1, 4), c(700, 300))
  y <- seeded(simulate_var(confounded_model(), 1000, size * matrix(spiky_noise(3000), 1000)))
  found <- seeded(hidden_var(y[, 1:2]))
  expect_true("volatility" %in% found$adaptations$step)
  expect_lt(max(abs(found$B - confounded_model()$A[1:2, 1:2, 1])), 0.1)
})
