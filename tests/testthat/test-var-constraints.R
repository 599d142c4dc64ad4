y <- three_series(120)
# b -> a at lag 1 only, c's own second lag, and c -> b at every lag.
allowed <- array(TRUE, c(3, 3, 3), list(colnames(y), colnames(y), NULL))
allowed["a", "b", 1] <- allowed["c", "c", 2] <- allowed["b", "c", ] <- FALSE

expect_bans <- function(model, label = NULL) {
  lags <- seq_len(min(model$p, 3))
  banned <- !allowed[model$series, model$series, lags, drop = FALSE]
  expect_equal(model$A[, , lags, drop = FALSE][banned], numeric(sum(banned)), label = label)
  if (all(c("b", "c") %in% model$series)) expect_close(model$A["b", "c", ], numeric(model$p))
}

test_that("restrictions are checked", {
  expect_refusal(fit_var(y, allowed = diag(2)), "3 x 3")
  expect_refusal(fit_var(y, allowed = matrix(NA, 3, 3)), "TRUE and FALSE")
  expect_refusal(fit_var(y, p = 3, allowed = array(TRUE, c(3, 3, 2))), "2 lags")
  empty <- fit_var(y, p = 1, allowed = matrix(FALSE, 3, 3), deterministic = "none")
  expect_close(residuals(empty), y[-1, ])
})

test_that("zeros hold under every rule that chooses the order", {
  for (criterion in c("bic", "aic", "hq", "fpe", "exclusion")) {
    expect_bans(fit_var(y, allowed = allowed, criterion = criterion), criterion)
  }
  expect_bans(fit_var(y, allowed = allowed, adapt = TRUE))
  expect_bans(fit_var(y, allowed = allowed, sparse = TRUE))
  expect_bans(fit_var(tied_series(), allowed = allowed, p = 3, rank = 1))
  expect_bans(fit_var(tied_series(), allowed = allowed, adapt = TRUE))
})

test_that("zeros hold in the model of every method that takes them", {
  calls <- c(exported_calls, list(
    short_windows = function(y, ...) rolling_causality(y, 22, ..., step = 50, n_boot = 0),
    graphs = function(y, ...) rolling_causality(y, 60, ..., step = 50, what = "structure"),
    tests = function(y, ...) rolling_causality(y, 60, ..., step = 50, what = "granger", n_boot = 0)
  ))
  calls[c("select_lags", "simulate_var")] <- NULL
  kept <- 0
  for (name in names(calls)) {
    result <- seeded(attempt(calls[[name]](y, allowed = allowed)))
    model <- if (is.list(result) && !is_refusal(result)) behind(result)
    if (!is.null(model)) expect_bans(model, name)
    kept <- kept + !is.null(model)
  }
  expect_gt(kept, 25)
})

test_that("each window is the restricted fit of its rows", {
  rolled <- rolling_causality(y, 60, p = 3, allowed = allowed, step = 60, n_boot = 0)
  fresh <- causality_distribution(y[61:120, ], p = 3, allowed = allowed, n_boot = 0)
  table <- as.data.frame(rolled)
  expect_close(table$estimate[table$time == 120], as.data.frame(fresh)$estimate)
})

test_that("a structure keeps a ban on a series' own lags", {
  own <- diag(c(1, 0, 0)) == 0
  for (method in c("posterior", "granger")) {
    model <- seeded(causal_structure(y, allowed = own, method = method, n_boot = 0))$model
    expect_close(model$A["a", "a", ], numeric(model$p))
    expect_gt(model$A["b", "b", 1], 0.2)
  }
})

test_that("an extra lag leaves out a pair that is banned at every lag", {
  lagged <- embed(y, 5)
  used <- cbind(matrix(allowed["b", , ], 1), TRUE, TRUE, FALSE)
  tested <- seq_along(used) %in% c(1, 4, 7)
  equation <- function(kept) lm(lagged[, 2] ~ lagged[, -(1:3)][, kept])
  expected <- anova(equation(used & !tested), equation(c(used)))
  test <- granger_test(y, "a", "b", p = 3, allowed = allowed, extra_lags = 1, test = "F")
  expect_close(test$p.value, expected[2, "Pr(>F)"])
})

test_that("zeros follow their series into a subset, and into any other order", {
  fit <- fit_var(y, p = 3, allowed = allowed)
  for (series in list(c("c", "b"), c("b", "a"), c("c", "a", "b"))) {
    fresh <- fit_var(y[, series], p = 3, allowed = allowed[series, series, ])
    expect_equal(coef(refit(fit, series = series)), coef(fresh))
  }
  expect_equal(coef(update(fit, p = 2)), coef(fit_var(y, p = 2, allowed = allowed[, , 1:2])))
  longer <- array(c(allowed, allowed[, , 3]), c(3, 3, 4))
  expect_equal(coef(update(update(fit, p = 1), p = 4)), coef(fit_var(y, p = 4, allowed = longer)))
  expect_equal(coef(update(fit, y = y[, 3:1])), coef(fit))
  expect_equal(coef(update(fit, allowed = NULL)), coef(fit_var(y, p = 3)))
})
