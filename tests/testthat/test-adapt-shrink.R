test_that("demand keeps its share of the oil price, and the invasion of Kuwait stays", {
  oil <- published_data("oil")
  fit <- fit_var(oil, adapt = TRUE)
  expect_gt(fit$p, 12)
  expect_false("replaced" %in% fit$adaptations$action)
  expect_gt(influence_matrix(oil, order = fit$series, horizon = 60)$omega[3, 2], 0.3)
  p_value <- function(x) granger_test(x, "real_economic_activity", "real_price_oil")$p.value
  expect_equal(p_value(fit), p_value(oil))
})

test_that("a rate rise raises unemployment for a while and lowers inflation, in any subsample", {
  y <- published_data("sw2001")[c("infl", "unemp", "ff")]
  leaders <- vapply(list(1:164, 9:164, 1:156), function(rows) {
    path <- coef(impulse_response(y[rows, ], order = names(y), horizon = 40, n_boot = 0))[, "ff", ]
    expect_gt(max(path["unemp", ]), 0.08)
    expect_lt(path["unemp", 41], max(path["unemp", ]) / 4)
    expect_lt(path["infl", 17], 0)
    coef(quick_answer(y[rows, ], n_draws = 400))[["infl"]]
  }, 0)
  expect_lt(diff(range(leaders)), 0.2)
})

test_that("clear unit roots are imposed, and the plain fit under a shrunk one is unchanged", {
  expect_equal(fit_var(tied_series(), adapt = TRUE)$rank, 1)
  growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
  fit <- fit_var(growth, adapt = TRUE)
  plain <- fit_var(growth, adapt = TRUE, shrink = FALSE)
  expect_gt(fit$p, plain$p)
  expect_equal(coef(without_shrinkage(fit)), coef(plain))
  expect_equal(without_shrinkage(fit)$adaptations, plain$adaptations)
  expect_lte(fit_var(growth, adapt = TRUE, max_p = 5)$p, 5)
})

test_that("an isolated lag is not shrunk away", {
  fit <- fit_var(delayed_series(8, rows = 150), adapt = TRUE)
  expect_true(is_shrunk(fit))
  expect_gt(fit$A["b", "a", 8], 0.6)
})

test_that("series whose unit roots are left open are not taken for curved", {
  fit <- fit_var(canada(), adapt = TRUE)
  expect_true(is_shrunk(fit))
  expect_false("nonlinear relation" %in% doubts(fit)$doubt)
})
