test_that("a search stands in for the chains in wide and in long large systems", {
  for (case in list(wide_system(40, 90), wide_system(24, 600))) {
    answer <- quick_answer(case$y, n_draws = 40)
    expect_equal(answer$sampling$chains, 0)
    expect_gt(edge_score(answer, case$graph), if (nrow(case$y) > 100) 0.9 else 0.7)
    expect_coherent(answer)
    expect_match(printed(summary(answer)), "around a search")
  }
})

test_that("the search depends on neither column order nor units", {
  y <- wide_system(24, 200)$y
  y[, 3:4] <- y[, 3:4] + 1.5 * seeded(rnorm(200), 2)
  first <- quick_answer(y, n_draws = 20, threads = 1)
  expect_gt(nrow(first$shared), 0)
  other <- quick_answer(sweep(y, 2, rep(c(-1e6, 1, 1e-3), 8), "*")[, 24:1], n_draws = 20)
  expect_setequal(edges_of(other), edges_of(first))
  expect_equal(coef(other)[colnames(y)], coef(first), tolerance = 1e-6)
})

test_that("the search keeps to what is known", {
  for (case in list(wide_system(24, 50), wide_system(24, 300))) {
    true <- edge_labels(case$graph)[1]
    answer <- quick_answer(case$y, forbid = true, require = "y2 -> y1", n_draws = 20)
    edges <- causal_edges(answer, all = TRUE)
    chance <- stats::setNames(edges$probability, paste(edges$cause, "->", edges$effect))
    expect_close(chance[c(true, "y2 -> y1")], c(0, 1))
  }
})

test_that("the search finds what acts within the period, and what only moves together", {
  y <- cbind(
    wide_system(20, 600)$y, same_period_series(c(0.8, 0.1, 0.4), seed = 2)[, 1:2],
    `colnames<-`(shared_shock_series(numeric(3), seed = 3)[, 1:2], c("d", "e"))
  )
  answer <- quick_answer(y, n_draws = 40)
  expect_true("a -> b" %in% edges_of(answer))
  expect_false(any(c("b -> a", "d -> e", "e -> d") %in% edges_of(answer)))
  expect_true(any(answer$shared$first %in% c("d", "e") & answer$shared$second %in% c("d", "e")))
})

test_that("many series in levels keep their edges", {
  case <- wide_system(22, 500)
  answer <- quick_answer(apply(case$y, 2, cumsum), n_draws = 20)
  expect_gt(edge_score(answer, case$graph), 0.8)
  expect_coherent(answer)
})
