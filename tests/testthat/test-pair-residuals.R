white <- function(x) c(NA, residuals(lm(x[-1] ~ x[-length(x)])))
shifted <- function(x, lag) x[replace(seq_along(x) - lag, seq_along(x) <= lag, NA)]

test_that("the stepwise regression picks the true lags, and allows for having chosen", {
  y <- seeded(cbind(a = rnorm(500), b = rnorm(500)))
  y[, "b"] <- y[, "b"] + 0.4 * c(0, 0, y[1:498, "a"]) + 0.25 * c(numeric(5), y[1:495, "a"])
  test <- function(...) haugh_test(y, ..., p = 1, method = "stepwise", whiten = 1, max_lag = 6)
  expect_equal(test("a", "b")$selected, c(2, 5))
  each <- sapply(1:6, function(lag) {
    cor.test(white(y[, "a"])[-(1:7)], shifted(white(y[, "b"]), lag)[-(1:7)])$p.value
  })
  expect_close(test("b", "a")$p.value, 1 - (1 - min(each))^6)
})

test_that("Priestley's transfer function is recovered, and its bound shows feedback", {
  y <- seeded({
    a <- rnorm(6000)
    cbind(a = a, b = 10 * c(filter(0.6 * c(0, a[-6000]) + 0.2 * rnorm(6000), 0.7, "recursive")))
  })
  test <- function(...) haugh_test(y, ..., p = 1, method = "transfer", whiten = 0, max_lag = 4)
  found <- test("a", "b")
  expect_close(found$transfer$denominator, 0.7, 0.03)
  expect_lt(max(abs(found$weights - c(0, 6 * 0.7^(0:7)))), 0.2)
  expect_lt(-diff(found$unexplained), 0.02)
  expect_gt(-diff(test("b", "a")$unexplained), 0.3)
  expect_refusal(test("a", "b", null = "independence"), "`method`")
})

test_that("the two-sided regression of separately whitened series is lm's", {
  y <- plain(growth[, c("realgdp", "realcons")])
  fit <- fit_pair(y, "realcons", "realgdp", p = 1)
  cause <- prewhiten(fit, "cause")$residuals
  effect <- sapply(-2:1, function(lag) {
    prewhiten(fit, "effect")$residuals[match(1:202 - lag, 1:202)]
  })
  peer <- anova(lm(cause ~ effect[, 3:4] + effect[, 1:2]))
  test <- sims_test(fit, "realcons", "realgdp", filter = "separate", leads = 2, past = 1)
  expect_close(test$p.value, peer$`Pr(>F)`[2])
})

test_that("a transfer function with many lags leaves rows for its two-sided bound", {
  y <- seeded(cbind(a = rnorm(200), b = rnorm(200)))
  test <- haugh_test(y, "a", "b", p = 1, method = "transfer", max_lag = 29)
  expect_equal(test$parameter[["df1"]], 29)
  expect_length(test$weights, 59)
  expect_close(test$unexplained[["bound"]], 1, 0.4)
})
