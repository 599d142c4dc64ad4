y <- structural_series(solar_truth, 500)

test_that("a forbidden edge is absent from all that is derived", {
  pair <- seeded(simulate_var(var_model(by_rows(0.5, 0, 0.4, 0.3)), 500, "uniform"))
  found <- var_lingam(pair, p = 1, forbid = "y1 -> y2")
  responses <- seeded(impulse_response(found, horizon = 3, n_boot = 19))
  expect_close(c(responses$response[2, 1, ], responses$upper[2, 1, ]), numeric(8))
  expect_equal(coef(influence_matrix(found))[2, 1], 0)
  expect_close(confint(seeded(causality_distribution(found, n_boot = 19)))[1, ], c(0, 0))
  expect_equal(nrow(causal_edges(granger_network(found))), 0)
  expect_equal(nrow(causal_edges(causal_structure(found, n_boot = 0))), 0)
  expect_match(doubts(responses)$evidence, "y1 -> y2, which the model rules out")
})

test_that("the derived VAR is the structural one, with indirect paths intact", {
  found <- var_lingam(y, p = 1, forbid = "y1 -> y3", prune = FALSE)
  responses <- coef(impulse_response(found, horizon = 2, n_boot = 0))
  per_unit <- sweep(responses, 2, diag(responses[, , 1]), "/")
  expect_close(per_unit, coef(total_effects(found, horizon = 2)))
  expect_gt(abs(per_unit["y3", "y1", 1]), 1)
  expect_warning(influence_matrix(found, shocks = "average"), "ignore what `forbid`")
})

test_that("required edges and the order's doubts are passed on", {
  found <- var_lingam(y, p = 1, require = "y3 -> y1")
  shares <- causality_distribution(found, n_boot = 0)
  expect_lt(match("y3", shares$order), match("y1", shares$order))
  expect_null(shares$range)
  late <- var_lingam(y, p = 1, require = data.frame(cause = "y3", effect = "y1", lag = 1))
  expect_true(reachability(causal_structure(late, n_boot = 0))["y1", "y3"])
  gaussian <- var_lingam(three_series(300), p = 1)
  for (derived in list(total_effects(gaussian), influence_matrix(gaussian))) {
    expect_equal(doubts(derived)$doubt, "Gaussian shocks")
  }
})

test_that("same-period knowledge holds in a comparison, a refit and rolling windows", {
  found <- var_lingam(y, p = 1, forbid = "y1 -> y2")
  expect_false("y1 y2" %in% with(causal_edges(compare_causality(found)), paste(cause, effect)))
  expect_equal(var_lingam(found)$B, found$B)
  whole <- rolling_causality(found, window = 500)
  expect_close(tidy(whole)$estimate, coef(causality_distribution(found, n_boot = 0)))
})
