y <- shocked_series(normal_shocks(150))

test_that("an order gives the Cholesky shocks under their names, to every method", {
  order <- c("c", "a", "b")
  fit <- identify_shocks(y, p = 2, order = order, names = c("x", "v", "w"))
  plain <- fit_var(y, p = 2)
  expect_close(fit$impact[order, ], t(chol(plain$sigma[order, order])))
  expect_equal(dimnames(fit$impact), list(series = colnames(y), shock = c("x", "v", "w")))
  expect_close(residuals(fit, type = "structural") %*% t(fit$impact), residuals(fit))
  expected <- coef(impulse_response(plain, order = order, n_boot = 0))[, order, ]
  expect_close(coef(impulse_response(fit, n_boot = 0)), expected)
  expect_equal(
    coef(causality_distribution(fit, n_boot = 0)),
    coef(causality_distribution(plain, order = order, n_boot = 0))
  )
  expect_match(printed(influence_matrix(fit)), "count as their series': x as c")
  expect_equal(granger_test(fit, "a", "b")$p.value, granger_test(plain, "a", "b")$p.value)
  expect_warning(
    impulse_response(fit, order = colnames(y), n_boot = 0), "ignore how the structural"
  )
  expect_result(fit)
})

test_that("a full set of shocks gives Hu's shares, and a partial one is refused with the reason", {
  fit <- identify_shocks(y, p = 1, method = "long_run")
  squares <- rowSums(coef(impulse_response(fit, horizon = 200, n_boot = 0))^2, dims = 2)
  expect_close(coef(influence_matrix(fit)), squares / rowSums(squares))
  shares <- seeded(causality_distribution(fit, n_boot = 49))
  expect_close(coef(shares) %*% (squares / rowSums(squares)), coef(shares))
  expect_true(all(apply(confint(shares), 1, diff) > 0.05))
  one <- seeded(identify_shocks(y, p = 1, signs = cbind(news = c(a = 1, b = 1))))
  for (method in list(causality_distribution, local_causality, connectedness)) {
    expect_refusal(method(one), "need one shock per series.*only \"news\"")
  }
})

test_that("a shock belongs to the series in its place, or to the one that it is named after", {
  zeros <- ifelse(upper.tri(diag(3)), 0, NA_real_)
  order <- c("b", "c", "a")
  expected <- coef(influence_matrix(y, p = 1, order = order))
  by_place <- `rownames<-`(zeros, order)
  by_name <- `dimnames<-`(zeros, list(order, order))[3:1, c(2, 3, 1)]
  for (pattern in list(by_place, by_name)) {
    expect_equal(coef(influence_matrix(identify_shocks(y, p = 1, zeros = pattern))), expected)
  }
})

test_that("names go to the shocks of the series that they are named by", {
  named <- identify_shocks(y, p = 1, order = c("c", "a", "b"), names = c(a = "x", b = "v", c = "w"))
  expect_equal(colnames(named$impact), c("w", "x", "v"))
  signs <- cbind(c = c(-1, 1, 1), demand = c(1, -1, 1), supply = c(1, 1, NA))
  signed <- seeded(identify_shocks(y, p = 1, signs = signs))
  expect_equal(scheme_of(signed)$names, c(c = "c", a = "demand", b = "supply"))
  expect_refusal(impulse_response(signed, unit = TRUE), "names of series")
  expect_refusal(impulse_response(signed, unit = "a"), "one series for each shock")
})

test_that("every kind of fit can be identified, and gives bands", {
  fits <- list(
    fit_var(faulty_series(all_faults), adapt = TRUE), fit_var(with_gaps(y), adapt = TRUE),
    fit_var(unit_panel(12, 30), p = 1, intercepts = "run"), fit_var(y, p = 2, sparse = TRUE),
    fit_var(tied_series(), adapt = TRUE), quick_answer(y)
  )
  for (x in suppressMessages(fits)) {
    for (method in c("volatility", "long_run")) {
      fit <- identify_shocks(x, method = method)
      expect_close(tcrossprod(fit$impact), fit$sigma)
      bands <- seeded(impulse_response(fit, horizon = 1, n_boot = 9))
      expect_true(all(diag(bands$upper[, , 2] - bands$lower[, , 2]) > 0))
    }
  }
})

test_that("arguments that do not fit the method are refused", {
  refused <- function(pattern, ...) expect_refusal(identify_shocks(y, p = 1, ...), pattern)
  refused("`breaks` has no effect with `method = \"signs\"`", signs = c(a = 1), breaks = 50)
  refused("`signs` is missing", method = "signs")
  refused("`target` is missing", instrument = y[, 1])
  refused("of 1, -1, 0 and NA", signs = c(a = 2))
  refused("\"d\", which the data do not have", signs = c(d = 1))
  refused("\"z\" has no 1 or -1", signs = cbind(x = c(1, 1, NA), z = NA))
  refused("3 names for the shocks", method = "cholesky", names = "x")
  refused("a name of its own", method = "cholesky", names = c("x", "x", "z"))
  refused("a 3 x 3 matrix", zeros = diag(2))
  expect_refusal(identify_shocks(three_model()), "needs data")
  expect_refusal(residuals(fit_var(y), type = "structural"), "no structural shocks")
})
