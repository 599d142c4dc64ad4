arma_series <- function(ar, ma, rows = 400, seed = 1) {
  shocks <- seeded(matrix(rnorm(nrow(ar) * (rows + 1)), ncol = nrow(ar)), seed)
  simulate_var(var_model(ar), rows, shocks[-1, ] + shocks[-(rows + 1), ] %*% t(ma), burn_in = 0)
}
ar <- by_rows(0.5, 0, 0.3, 0.4, series = c("a", "b"))
ma <- by_rows(0.7, 0, 0.3, 0.6)
y <- arma_series(ar, ma)

test_that("for one series the likelihood is arima's", {
  own <- function(p, q) {
    problem <- varma_problem(fit_var(y[, "a", drop = FALSE], 4), p, q)
    found <- fit_varma(problem, varma_mask(problem, p, q))
    c(found, varma_estimates(problem, found, c(p = p, q = q)))
  }
  peer <- function(x, order, ...) arima(x, order, optim.control = list(reltol = 1e-12), ...)
  moving <- peer(y[-1, "a"], c(0, 0, 2))
  expect_close(own(0, 2)$log_likelihood, moving$loglik)
  expect_close(own(0, 2)$M, coef(moving)[1:2], 1e-3)
  expect_close(own(2, 0)$sigma, peer(y[, "a"], c(2, 0, 0), method = "CSS")$sigma2, 1e-6)
  # Given its first row, an ARMA(1, 1) is a regression with MA(1) errors.
  mixed <- peer(y[-1, "a"], c(0, 0, 1), xreg = y[-400, "a"])
  found <- own(1, 1)
  expect_close(found$log_likelihood, mixed$loglik)
  expect_close(c(found$M, found$A, found$sigma), c(coef(mixed)[-2], mixed$sigma2), 1e-3)
})

test_that("the likelihood is the normal density of all rows, and is at its peak", {
  short <- y[1:60, ]
  test <- varma_test(short, "a", "b", 1, 1, deterministic = "none")
  density <- function(ar, ma) {
    left <- c(t(short[-1, ] - short[-60, ] %*% t(ar)))
    map <- cbind(0, diag(59)) %x% diag(2) + cbind(diag(59), 0) %x% ma
    root <- chol(map %*% (diag(60) %x% test$sigma) %*% t(map))
    sum(dnorm(backsolve(root, left, transpose = TRUE), log = TRUE)) - sum(log(diag(root)))
  }
  best <- density(test$A[, , 1], test$M[, , 1])
  expect_close(test$log_likelihood[["full"]], best)
  for (step in c(-0.01, 0.01)) {
    for (entry in 1:4) {
      nudge <- step * (1:4 == entry)
      expect_lt(density(test$A[, , 1] + nudge, test$M[, , 1]), best)
      expect_lt(density(test$A[, , 1], test$M[, , 1] + nudge), best)
    }
  }
})

test_that("without a moving average it is the VAR's likelihood ratio", {
  test <- varma_test(y, "a", "b", p = 2, q = 0)
  peer <- granger_test(y, "a", "b", p = 2, test = "lr")
  expect_close(2 * -diff(test$log_likelihood), peer$statistic, 1e-6)
  expect_equal(test$parameter, peer$parameter)
})

test_that("the orders, the coefficients and the direction are found", {
  test <- varma_test(y, "a")
  expect_equal(test$order, c(p = 1, q = 1))
  expect_lt(max(abs(test$A[, , 1] - ar), abs(test$M[, , 1] - ma)), 0.15)
  expect_lt(test$p.value, 1e-6)
  expect_gt(varma_test(y, "b", "a")$p.value, 0.05)
  expect_match(printed(test), "VARMA.1, 1.*BIC.*a does not Granger-cause b")
  expect_equal(causality_pattern(y, method = "varma")$code, "100")
  expect_equal(varma_test(y, "a", q = 0)$order[["q"]], 0)
})

test_that("order, units, shifts and the order of runs change nothing", {
  statistic <- function(y) varma_test(y, "b", "a", 1, 1)$statistic
  expect_close(statistic(y[, 2:1] * rep(c(1e9, -1e-6), each = 400) + 1e-5), statistic(y), 1e-4)
  runs <- list(y[1:150, ], y[151:400, ])
  expect_close(statistic(rev(runs)), statistic(runs), 1e-4)
  expect_false(isTRUE(all.equal(statistic(runs), statistic(y))))
})

test_that("unit roots get an extra lag, and needless orders a doubt", {
  expect_match(printed(varma_test(apply(y, 2, cumsum), "a")), "1 untested extra lag")
  noise <- seeded(cbind(a = rnorm(200), b = rnorm(200)))
  expect_true("needless orders" %in% doubts(varma_test(noise, "a", "b", 1, 1))$doubt)
  expect_false("needless orders" %in% doubts(varma_test(y, "a", "b", 1, 1))$doubt)
})

test_that("impossible models are refused", {
  expect_refusal(varma_test(y, "a", "b", 0, 0), "nothing to test")
  expect_refusal(ignoring_roots(varma_test(y[1:20, ], "a", "b", 1, 12)), "Too few rows")
  expect_refusal(varma_test(y, "a", "b", lags = 2), "`lags` cannot be set")
  expect_refusal(varma_test(y, "a", "b", allowed = ar != 0), "zero restrictions")
  expect_refusal(varma_test(y), "`cause`")
})

test_that("an extra lag can be asked for, and the rows are the model's own", {
  walks <- apply(three_series(200)[, 1:2], 2, cumsum)
  test <- expect_silent(varma_test(walks, colnames(walks)[1], p = 1, q = 1, extra_lags = 1))
  expect_equal(dim(test$A)[3], 2)
  expect_equal(unname(test$parameter), 2)
  expect_equal(glance(test)$nobs, 198)
  expect_false("unit root" %in% doubts(test)$doubt)
})
