graph <- graph_of("1>2 2>3", 4)
y <- graph_series(graph, 500)
answer <- quick_answer(y)

test_that("it finds a chain, its source and the series outside it", {
  edges <- causal_edges(answer)
  expect_equal(edges_of(answer), edge_labels(graph))
  expect_equal(edges$lag, c(1, 1))
  expect_lt(max(abs(edges$estimate - 0.4)), 0.12)
  expect_true(all(edges$probability > 0.95 & edges$strength > 0.08 & edges$shape == "line"))
  table <- as.data.frame(answer)
  expect_equal(table$role, c("exogenous", "endogenous", "endogenous", "exogenous"))
  expect_equal(table$level, c(1, 2, 3, 1))
  expect_equal(table$isolated, c(FALSE, FALSE, FALSE, TRUE))
  expect_lt(max(abs(coef(answer) - c(0.75, 0, 0, 0.25))), 0.12)
  expect_equal(nrow(answer$shared), 0)
  expect_coherent(answer)
  expect_result(answer)
})

test_that("all the default calls give one graph and one set of shares", {
  y <- growth[, c("realgdp", "realcons", "m1")]
  answer <- varcause(y)
  structure <- causal_structure(y)
  expect_coherent(answer)
  expect_equal(causal_edges(structure, all = TRUE), causal_edges(answer, all = TRUE))
  expect_equal(structure$nodes, answer$nodes)
  expect_setequal(edges_of(compare_causality(y)), edges_of(answer))
  distribution <- causality_distribution(y)
  expect_equal(coef(distribution), coef(answer))
  expect_equal(confint(distribution), confint(answer))
  expect_equal(coef(local_causality(y)), coef(structure))
  expect_equal(colMeans(coef(structure)), coef(answer))
  expect_equal(influence_matrix(y)$omega, answer$omega)
})

test_that("column order, units, signs, threads and the seed change nothing", {
  now <- same_period_series(c(0.7, 0.2, 0.4), rows = 150)
  for (y in list(plain(growth), tied_series(150), now)) {
    series <- colnames(y)
    units <- stats::setNames(c(-1e9, 1e-6, -3, 1, 40)[seq_along(series)], series)
    first <- seeded(quick_answer(y, n_draws = 40, threads = 1))
    moved <- sweep(y, 2, units, "*")[, rev(series)]
    other <- seeded(quick_answer(moved, n_draws = 40, threads = 2), 2)
    expect_equal(coef(other)[series], coef(first), tolerance = 1e-6)
    expect_equal(confint(other)[series, ], confint(first), tolerance = 1e-6)
    expect_equal(other$omega[series, series], first$omega, tolerance = 1e-6)
    both <- merge(first$edges, other$edges, c("cause", "effect"))
    expect_equal(both$probability.y, both$probability.x)
    expect_equal(both$lag.y, both$lag.x)
    expect_close(both$estimate.y * units[both$cause] / units[both$effect], both$estimate.x, 1e-6)
  }
})

test_that("R's random numbers are left alone", {
  expect_equal(seeded(c(quick_answer(y, n_draws = 12)$level, runif(1))), seeded(c(0.95, runif(1))))
})

test_that("level and n_draws set the intervals", {
  expect_equal(dim(answer$bootstrap$draws), c(200, 4))
  expect_close(colMeans(answer$bootstrap$draws), coef(answer))
  narrow <- quick_answer(y, level = 0.5)
  expect_equal(coef(narrow), coef(answer))
  expect_equal(confint(narrow), confint(answer, level = 0.5))
  expect_close(confint(narrow), as.matrix(as.data.frame(narrow)[c("lower", "upper")]))
  expect_true(all(confint(narrow)[, 2] <= confint(answer)[, 2]))
  expect_equal(rownames(confint(answer, "y2")), "y2")
  expect_refusal(varcause(y, n_draws = 3), "`n_draws`")
  expect_refusal(varcause(y, level = 95), "`level`")
})

test_that("p only bounds the lags", {
  model <- var_model(list(diag(0.3, 2), diag(0, 2), by_rows(0, 0, 0.6, 0)))
  late <- seeded(simulate_var(model, 400))
  expect_equal(causal_edges(quick_answer(late, p = 5))$lag, 3)
  expect_true(all(quick_answer(late, p = 2)$edges$lag %in% c(0:2, NA)))
  expect_equal(quick_answer(y, p = 3)$model$p, 1)
  expect_true("season" %in% quick_answer(faulty_series("season"), p = 2)$adaptations$step)
  expect_refusal(varcause(y, p = 0.5), "`p`")
})

test_that("a short horizon leaves the roles, and keeps more variance at home", {
  short <- quick_answer(y, horizon = 2)
  expect_equal(short$nodes, answer$nodes)
  expect_gt(short$omega["y3", "y3"], answer$omega["y3", "y3"])
  expect_equal(influence_matrix(short)$horizon, 2)
  expect_equal(influence_matrix(answer, horizon = 2)$omega, short$omega)
})

test_that("the other methods take the answer, also after it was saved", {
  path <- withr::local_tempfile()
  saveRDS(answer, path)
  saved <- readRDS(path)
  expect_equal(coef(causality_distribution(saved)), coef(answer))
  expect_equal(causal_edges(causal_structure(saved)), causal_edges(answer))
  expect_equal(varcause(saved), answer)
  expect_equal(edges_of(compare_causality(saved)), edges_of(answer))
  # A test needs the links that the graph has left out.
  expect_equal(granger_test(saved, "y3", "y1")$p.value, granger_test(y, "y3", "y1")$p.value)
  responses <- coef(impulse_response(saved, horizon = 6, n_boot = 0))
  expect_equal(apply(responses != 0, 1:2, any), reachability(saved))
  expect_equal(predict(saved, 2), predict(saved$model, 2))
})

test_that("every method accepts an answer", {
  answer <- quick_answer(three_series(120), n_draws = 20)
  # These two give an option of the fit.
  calls <- exported_calls[setdiff(names(exported_calls), c("sparse_fit", "double_selection"))]
  outcomes <- lapply(calls, function(call) seeded(attempt(call(answer))))
  expect_equal(names(Filter(is_refusal, outcomes)), character())
})
