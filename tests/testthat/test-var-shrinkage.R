# The posterior mean and marginal likelihood under one prior, with explicit matrices.
minnesota_twin <- function(y, sds) {
  n <- ncol(y)
  lagged <- scale(embed(y, length(sds) + 1), scale = FALSE)
  now <- lagged[, 1:n]
  x <- lagged[, -(1:n)]
  own <- colSums(now * x[, 1:n]) / colSums(x[, 1:n]^2)
  errors <- now - x[, 1:n] %*% diag(own)
  variances <- colSums(errors^2) / (nrow(x) - 1)
  precision <- diag(c(outer(variances, sds^2, "/")))
  slopes <- solve(crossprod(x) + precision, crossprod(x, errors))
  scatter <- crossprod(errors) - crossprod(errors, x) %*% slopes
  slopes[1:n, ] <- slopes[1:n, ] + diag(own)
  log_det <- function(m) c(determinant(m)$modulus)
  list(
    lags = t(slopes), sigma = scatter / (nrow(x) - 1),
    effective = sum(diag(solve(crossprod(x) + precision, crossprod(x)))),
    log_likelihood = n / 2 * (log_det(precision) - log_det(crossprod(x) + precision)) -
      (nrow(x) + n + 1) / 2 * log_det(scatter + diag(variances))
  )
}

test_that("a shrunk fit is the posterior mean under the average prior", {
  y <- unclass(faulty_series(rows = 80))
  fit <- fit_var(y, p = 4, shrink = TRUE)
  priors <- Map(function(size, decay) size / (1:4)^decay, shrinkage_grid[[1]], shrinkage_grid[[2]])
  evidence <- vapply(priors, function(sds) minnesota_twin(y, sds)$log_likelihood, 0)
  weights <- proportions(exp(evidence - max(evidence)))
  twin <- minnesota_twin(y, sqrt(drop(do.call(cbind, priors)^2 %*% weights)))
  expect_close(fit$A, twin$lags, 1e-7)
  expect_close(fit$sigma, twin$sigma, 1e-7)
  expect_close(sum(specification(fit)$shrinkage$effective), twin$effective, 1e-7)
  expect_match(printed(fit), "Shrunk VAR\\(4\\).*effective lag coefficients of 12")
  expect_equal(coef(update(fit)), coef(fit))
})

test_that("shrinkage ignores column order and units", {
  y <- faulty_series(rows = 80)
  fit <- fit_var(y, p = 4, shrink = TRUE)
  units <- c(1e6, 1, -1e-3)
  other <- fit_var((unclass(y) * rep(units, each = 80) + 5)[, 3:1], p = 4, shrink = TRUE)
  expect_close(other$A[3:1, 3:1, ] / c(outer(units, units, "/")), fit$A, 1e-6)
})

test_that("it carries more lags than rows, and is nearer the truth than least squares", {
  truth <- array(c(three_model()$A, numeric(9 * 19)), c(3, 3, 20))
  y <- seeded(simulate_var(three_model(), 100))
  error <- function(fit) sum((fit$A - truth)^2)
  plain <- suppressWarnings(fit_var(y, p = 20))
  expect_lt(error(fit_var(y, p = 20, shrink = TRUE)), error(plain) / 10)
  crowded <- fit_var(y[1:60, ], p = 20, shrink = TRUE)
  expect_lt(error(crowded), 0.5)
  expect_true(all(is.finite(tidy(crowded)$std_error)))
  expect_error(suppressMessages(granger_test(crowded, "a", "b")), class = "varcause_too_few_rows")
})

test_that("it combines with restrictions, a rank and a panel", {
  allowed <- replace(matrix(TRUE, 3, 3), cbind(2, 1), FALSE)
  expect_equal(fit_var(faulty_series(), p = 3, shrink = TRUE, allowed = allowed)$A[2, 1, ], 0 * 1:3,
    ignore_attr = TRUE
  )
  ranked <- fit_var(tied_series(), p = 4, shrink = TRUE, rank = 1)
  expect_close(ranked$roots[1:2], c(1, 1), 1e-6)
  panel <- fit_var(unit_panel(30, 20, effect = 0.3), p = 3, shrink = TRUE, intercepts = "run")
  expect_lt(max(abs(panel$A[, , 1] - by_rows(0.6, 0.3, 0, 0.5))), 0.12)
  expect_error(fit_var(faulty_series(), shrink = TRUE, sparse = TRUE), class = "varcause_error")
  expect_error(fit_var(faulty_series(), shrink = "yes"), class = "varcause_error")
})

test_that("tests use least squares, and say so", {
  y <- faulty_series()
  expect_message(test <- granger_test(fit_var(y, p = 4, shrink = TRUE), "a", "b"), "least squares")
  expect_equal(test$p.value, granger_test(y, "a", "b", p = 4)$p.value)
})

test_that("its bootstrap keeps the prior, on any number of threads", {
  fit <- fit_var(faulty_series(rows = 80), p = 6, shrink = TRUE)
  bands <- function(x, ...) seeded(impulse_response(x, horizon = 8, n_boot = 99, ...))
  width <- function(response) mean((response$upper - response$lower)[, , 7])
  expect_identical(bands(fit, threads = 1)$lower, bands(fit, threads = 2)$lower)
  expect_lt(width(bands(fit)), width(bands(ignoring_roots(update(fit, shrink = FALSE)))) / 2)
})
