test_that("unlike runs get their intercepts, or a warning and a doubt", {
  panel <- unit_panel(15, 30)
  expect_true("intercepts" %in% fit_var(panel, adapt = TRUE)$adaptations$step)
  expect_warning(pooled <- fit_var(panel, p = 1), "share one intercept")
  expect_equal(doubts(pooled)$remedy[1], "`intercepts = \"run\"`")
  expect_equal(expect_silent(fit_var(panel, p = 1, intercepts = "common"))$A, pooled$A)
  alike <- lapply(1:4, function(seed) three_series(seed = seed))
  expect_null(fit_var(alike, adapt = TRUE)$intercepts)
})

test_that("the default test keeps its size on noise with unit means", {
  p_values <- vapply(
    1:60, function(seed) granger_test(unit_panel(20, 12, seed = seed), "b")$p.value, 0
  )
  expect_lt(mean(p_values < 0.05), 0.17)
  expect_gt(mean(p_values < 0.5), 0.3)
})

test_that("every method inherits the intercepts", {
  panel <- unit_panel(12, 40, effect = 0.3)
  moved <- Map(`+`, panel, 50 * seq_along(panel))
  one_run <- c("rolling_causality", "rolling_connectedness", "evolving_granger_test", "projection")
  in_levels <- c(
    "predict", "simulate_var", "fit_var", "completed", "historical_decomposition", "identify_shocks"
  )
  for (name in setdiff(names(exported_calls), c(one_run, in_levels))) {
    results <- lapply(
      list(panel, moved), function(data) seeded(suppressWarnings(exported_calls[[name]](data)))
    )
    tables <- lapply(results, function(result) if (is.list(result)) tidy(result) else result)
    if (name != "select_lags") {
      expect_equal(tables[[1]], tables[[2]], tolerance = 1e-3, label = name)
    }
  }
  expect_equal(with(causal_edges(causal_structure(moved, n_boot = 0)), paste(cause, effect)), "b a")
  expect_true("short runs" %in% doubts(sims_test(unit_panel(40, 20), "b", "a"))$doubt)
})
