test_that("tests and estimates of stated relations equal urca's", {
  skip_if_not_installed("vars")
  data <- canada()
  terms <- c(none = "const", const = "restricted const", trend = "restricted trend")
  for (kind in names(terms)) {
    for (rank in 1:2) {
      span <- cbind(c(1, -1, 0, 0, 0), c(0, 0, 1, 0.5, 0), c(0, 1, 0, 2, -3))
      if (kind == "none") span <- span[1:4, ]
      johansen <- urca::ca.jo(data, ecdet = kind, K = 3, spec = "transitory")
      peer <- urca::blrtest(johansen, span, rank)
      test <- ignoring_roots(
        relation_test(data, span, p = 3, rank = rank, deterministic = terms[[kind]])
      )
      expect_close(test$statistic, peer@teststat, 1e-6)
      expect_close(c(test$p.value, test$parameter), peer@pval, 1e-6)
      fit <- test$restricted
      expect_close(
        tcrossprod(fit$alpha, fit$beta), tcrossprod(peer@W[, 1:rank], peer@V[, 1:rank]), 1e-6
      )
    }
  }
})

test_that("the speeds' errors equal urca's, and the weights' match their scatter", {
  skip_if_not_installed("vars")
  # urca solves the relations for the first series, whatever their weights.
  leading <- colnames(fit_var(canada(), p = 2, rank = 2, deterministic = "restricted const")$beta)
  data <- canada()[, union(leading, colnames(canada()))]
  johansen <- urca::ca.jo(data, ecdet = "const", K = 2, spec = "transitory")
  peer <- sapply(coef(summary(urca::cajorls(johansen, 2)$rlm)), function(table) table[1:2, 2])
  table <- long_run_relations(johansen, rank = 2)
  expect_close(table$std_error[table$part == "alpha"], t(peer), 1e-6)
  expect_equal(sum(table$std_error == 0), 4)
  truth <- tied_model()$beta[2]
  scores <- vapply(1:100, function(seed) {
    with(
      long_run_relations(tied_series(300, seed), p = 1, rank = 1)[2, ],
      (estimate - truth) / std_error
    )
  }, 0)
  expect_close(sd(scores), 1, 0.2)
})

test_that("stated relations hold in refits and replicates, in any units", {
  y <- tied_series()
  fit <- fit_var(y, p = 2, relations = c(a = 2, b = -2), deterministic = "restricted const")
  expect_close(fit$beta[fit$series, ], c(1, -1, 0))
  expect_close(update(fit, p = 1)$beta[fit$series, ], c(1, -1, 0))
  table <- long_run_relations(fit)
  expect_equal(table$std_error[1:4] > 0, c(FALSE, FALSE, FALSE, TRUE))
  far <- seeded(impulse_response(fit, horizon = 300, n_boot = 19))
  expect_close(far$upper["a", , 301], far$upper["b", , 301], 1e-6)
  scaled <- sweep(y + 100, 2, c(1e6, 1, 1e-4), "*")
  expect_close(
    relation_test(scaled, c(a = 1e-6, b = -1), p = 2, rank = 1)$statistic,
    relation_test(y, c(a = 1, b = -1), p = 2, rank = 1)$statistic, 1e-6
  )
  expect_match(printed(relation_test(fit, c(a = 1, b = 1))), "There is evidence .* is not a \\+ b")
})

test_that("relations that cannot hold or restrict nothing are refused", {
  y <- tied_series()
  expect_refusal(fit_var(y, p = 1, rank = 2, relations = c(1, -1, 0)), "`rank` from 1 to 1")
  expect_refusal(fit_var(y, p = 1, relations = c(1, -1)), "a row for each")
  expect_refusal(fit_var(y, p = 1, relations = cbind(1:3, 2 * 1:3)), "repeat each other")
  expect_refusal(relation_test(y, diag(3), p = 1, rank = 1), "restricts nothing")
  expect_refusal(long_run_relations(three_series(), p = 1), "no long-run relations")
})
