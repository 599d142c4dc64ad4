fit <- fit_var(growth[, c("realgdp", "cpi", "m1")], p = 3)

test_that("built-in covariances equal those of sandwich, for one effect and for two", {
  skip_if_not_installed("sandwich")
  for (effect in list("cpi", c("realgdp", "cpi"))) {
    statistic <- function(...) granger_test(fit, "m1", effect, ...)$statistic
    for (type in c("HC0", "HC2", "HC3", if (length(effect) == 1) "HC1")) {
      expect_close(
        statistic(vcov = type), statistic(vcov = function(model) sandwich::vcovHC(model, type))
      )
    }
    newey_west <- function(model) sandwich::NeweyWest(model, lag = 4, prewhite = FALSE)
    expect_close(statistic(vcov = "HAC"), statistic(vcov = newey_west))
  }
})

test_that("the user's own covariance is used as given", {
  classical <- granger_test(fit, "m1")$statistic
  expect_close(granger_test(fit, "m1", vcov = vcov)$statistic, classical)
  expect_close(granger_test(fit, "m1", vcov = 2 * vcov(fit))$statistic, classical / 2)
  expect_refusal(granger_test(fit, "m1", vcov = vcov(fit), extra_lags = 1), "refits")
  expect_refusal(granger_test(fit, "m1", vcov = diag(3)), "named like")
  expect_refusal(granger_test(fit, "m1", vcov = function(model) stop("no")), "failed.*no")
  expect_refusal(granger_test(fit, "m1", vcov = "HC", test = "lr"), "no covariance")
})

test_that("networks, patterns, structures and searches make the same robust test", {
  skip_if_not_installed("sandwich")
  y <- faulty_series("volatility")
  for (vcov in list("HC1", "HAC", sandwich::vcovHC)) {
    single <- function(y) granger_test(y, "c", "b", p = 2, vcov = vcov)$p.value
    of_pair <- function(table, column) table[table$cause == "c" & table$effect == "b", column]
    expect_close(of_pair(tidy(granger_network(y, p = 2, vcov = vcov)), "p_unadjusted"), single(y))
    found <- causal_structure(y,
      p = 2, method = "granger", adjust = "none", vcov = vcov, n_boot = 0
    )
    expect_close(of_pair(causal_edges(found, all = TRUE), "p_value"), single(y))
    pattern <- causality_pattern(y, p = 2, pair = c("c", "b"), vcov = vcov)
    expect_close(pattern$tests$p_unadjusted[1], single(y[, 2:3]))
    windows <- tidy(rolling_causality(y, 100, p = 2, what = "granger", step = 100, vcov = vcov))
    expect_close(of_pair(windows, "p_value"), c(single(y[1:100, ]), single(y[101:200, ])))
    if (is.character(vcov)) {
      search <- informative_variables(y, "c", "b", given = "a", p = 2, vcov = vcov, n_boot = 0)
      expect_close(search$steps$p_value[1], single(y))
    }
  }
  fit <- fit_var(y, p = 2)
  expect_equal(tidy(granger_network(fit, vcov = stats::vcov(fit))), tidy(granger_network(fit)))
  expect_refusal(informative_variables(fit, "c", "b", vcov = sandwich::vcovHC), "many models")
  expect_refusal(rolling_causality(fit, 99, what = "granger", vcov = diag(2)), "cannot be a matrix")
  expect_refusal(causality_pattern(y[, 1:2], method = "sims", vcov = "HC"), "no effect")
})

test_that("a function that takes only one equation gets a remedy", {
  single <- function(model) if (is.matrix(coef(model))) stop("non-conformable") else vcov(model)
  expect_refusal(granger_test(growth[, 1:3], "realinv", p = 1, vcov = single), "Name one `effect`")
})
