test_that("a varest converts with its terms and restrictions", {
  y <- canada()
  peer <- vars::VAR(y[, 1:3], p = 2, type = "both", season = 4, exogen = y[, 4, drop = FALSE])
  for (model in list(peer, vars::restrict(peer, thresh = 1.5))) {
    fit <- ignoring_roots(fit_var(model))
    expect_close(coef(fit), vars::Bcoef(model))
    shares <- ignoring_roots(influence_matrix(model, horizon = 5, order = fit$series))
    # Under restrictions, the rows that vars gives do not sum to 1.
    theirs <- t(sapply(vars::fevd(model, 5), function(table) table[5, ]))
    expect_close(as.matrix(shares), theirs / rowSums(theirs))
  }
})

test_that("a varest is accepted wherever a fit is", {
  skip_if_not_installed("vars")
  peer <- vars::VAR(growth, p = 2)
  fit <- fit_var(growth, p = 2)
  uses <- list(
    function(x) confint(causality_distribution(x, n_boot = 19)), function(x) check_var(x)$tests,
    function(x) impulse_response(x, n_boot = 9)$upper, function(x) simulate_var(x, 5),
    function(x) select_lags(x)$criteria, function(x) coef(local_causality(x, n_boot = 0))
  )
  for (use in uses) expect_equal(seeded(use(peer)), seeded(use(fit)))
})

test_that("an outside regressor named like a dummy stays itself", {
  skip_if_not_installed("vars")
  peer <- vars::VAR(three_series(), 2, exogen = cbind(sd1 = seeded(rnorm(80))))
  expect_close(coef(fit_var(peer))[, "sd1"], vars::Bcoef(peer)[, "sd1"])
})
