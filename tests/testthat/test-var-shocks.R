test_that("the default order is the paper's rule, whatever the column order", {
  result <- causality_distribution(growth, p = 2, n_boot = 0)
  expect_equal(result$order, names(sort(-coef(result))))
  for (seed in 1:5) {
    shuffled <- causality_distribution(growth[, seeded(sample(5), seed)], p = 2, n_boot = 0)
    expect_equal(shuffled$order, result$order)
    expect_equal(shuffled$range[names(coef(result)), ], result$range)
  }
})

test_that("sampled orderings ignore column order too, without names to go by", {
  y <- unname(seeded(simulate_var(random_model(13, 1), 200)))
  for (shocks in c("cholesky", "average", "generalized")) {
    numbers <- function(x) {
      shares <- causality_distribution(x, p = 1, shocks = shocks, n_boot = 0)
      as.matrix(Filter(is.numeric, as.data.frame(shares)))
    }
    expect_close(numbers(y[, 13:1])[13:1, ], numbers(y))
  }
})

test_that("an unstable model needs a finite horizon", {
  y <- seeded(simulate_var(var_model(diag(c(1.05, 0.5))), 100))
  fit <- ignoring_roots(fit_var(y, p = 1))
  expect_warning(omega <- influence_matrix(fit), "sample length, 100")
  expect_equal(omega$omega, influence_matrix(fit, horizon = 100)$omega)
  expect_refusal(influence_matrix(fit, horizon = Inf), "not stable")
  expect_refusal(influence_matrix(fit, horizon = 1e6), "overflow")
  expect_refusal(influence_matrix(var_model(-diag(2))), "finite `horizon`")
})

test_that("orders and bands are checked", {
  expect_refusal(influence_matrix(growth, order = c("m1", "cpi")), "lacks \"realgdp\"")
  expect_refusal(influence_matrix(growth, order = colnames(growth), shocks = "average"), "only to")
  expect_refusal(influence_matrix(growth, band = c(1, 32)), "periods of at least 2")
})
