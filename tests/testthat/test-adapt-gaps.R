chain <- graph_series(graph_of("1>2 2>3", 4))

test_that("the default models gaps, finds the graph and says what was missing", {
  y <- ts(with_gaps(chain, 0.2), start = 1990, frequency = 12)
  answer <- quick_answer(y)
  expect_setequal(edges_of(answer), edges_of(quick_answer(chain)))
  expect_coherent(answer)
  expect_match(printed(answer), paste("Modelled", sum(is.na(y)), "missing values"))
  gaps <- answer$adaptations[answer$adaptations$step == "gaps", ]
  expect_equal(gaps$evidence, paste(unname(colSums(is.na(y))), "missing values"))
  expect_equal(
    edges_of(causal_structure(y, p = 2, na_action = "model", n_boot = 9)), edges_of(answer)
  )
  expect_setequal(edges_of(granger_network(y, alpha = 0.01)), edges_of(answer))
})

test_that("the other faults are found through the gaps, and none is made up", {
  steps <- function(faults) adapted_steps(with_gaps(faulty_series(faults)))
  expect_setequal(steps(character()), c("gaps", adapted_steps(faulty_series())))
  expect_true(all(c("season", "trend") %in% steps(c("season", "trend"))))
  spiked <- with_gaps(chain)
  row <- which(stats::complete.cases(spiked))[100]
  spiked[row, 2] <- 40
  fit <- fit_var(spiked, adapt = TRUE)
  expect_equal(fit$adaptations$dates[fit$adaptations$step == "outliers"], paste("row", row))
  expect_equal(fitted(fit, "series")$observed[[row, 2]], 40)
})

test_that("a stated model refuses gaps unless it is told what to do", {
  y <- with_gaps(chain)
  expect_refusal(fit_var(y, p = 1), "na_action = \"model\"")
  expect_refusal(varcause(y, na_action = "fail"), "missing value")
  expect_false(is_latent(quietly(fit_var(y, adapt = TRUE, na_action = "drop"))))
  fit <- fit_var(y, p = 1, na_action = "model")
  expect_false(is_adapted(fit))
  expect_close(coef(update(fit, p = 2)), coef(fit_var(y, p = 2, na_action = "model")))
})

test_that("every method uses latent values or says that it cannot", {
  y <- with_gaps(three_series(120))
  fit <- fit_var(y, adapt = TRUE)
  able <- c(
    "fit_var", "simulate_var", "predict", "completed", "impulse_response", "influence_matrix",
    "varcause", "identify_shocks", "variance_decomposition", "historical_decomposition",
    "causality_distribution", "local_causality", "causality_sensitivity", "causal_structure",
    "granger_network", "spectral_causality", "connectedness", "compare_causality", "select_lags"
  )
  for (name in setdiff(names(exported_calls), c("sparse_fit", "double_selection"))) {
    outcome <- seeded(quietly(attempt(exported_calls[[name]](fit))))
    expect_equal(!is_refusal(outcome), name %in% able, label = name)
    if (is_refusal(outcome)) expect_match(
      conditionMessage(outcome), "cannot use latent values.*drop"
    )
  }
  expect_refusal(var_lingam(y), "cannot use latent values")
  expect_refusal(granger_test(y, "a", "b", p = 1, na_action = "model", vcov = "HAC"), "cannot use")
  expect_refusal(granger_network(y, sparse = TRUE), "cannot use latent values")
})

test_that("a method that needs every value still trims ragged ends", {
  y <- three_series(150)
  y[1:20, "a"] <- NA
  expect_equal(nobs(fit_var(y, p = 1, adapt = TRUE)), 149)
  expect_message(from_fit <- var_lingam(fit_var(y, adapt = TRUE)), "Trimmed 20 rows")
  expect_equal(from_fit$model$A, var_lingam(y[-(1:20), ])$model$A)
})

test_that("a quarterly mean has monthly causes and effects", {
  series <- quietly(as_series(monthly_chain()$parts))
  answer <- quick_answer(series)
  expect_setequal(edges_of(answer), c("a -> b", "b -> c"))
  expect_equal(causal_edges(answer)$estimate, c(0.5, 0.5), tolerance = 0.25)
  expect_match(printed(answer), "b is quarterly, and each of its values is the mean")
  expect_false(grepl("missing value", printed(answer)))
  expect_lt(granger_test(series, "b", "c")$p.value, 1e-4)
  expect_equal(
    update(answer$model, p = 1, adapt = FALSE, na_action = "model")$series, answer$series
  )
})

test_that("large systems are searched on several completions", {
  wide <- wide_system(40, 70)
  answer <- varcause(with_gaps(wide$y, 0.03), n_draws = 20)
  expect_true(selects(answer$model))
  expect_gt(
    edge_score(answer, wide$graph), 0.8 * edge_score(varcause(wide$y, n_draws = 20), wide$graph)
  )
  expect_gt(mean(fitted(answer, "series")$se > 0), 0.02)
})
