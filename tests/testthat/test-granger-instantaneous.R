test_that("two series give the closed form, in both directions", {
  fit <- fit_var(growth, p = 2)
  r <- cor(residuals(fit))["realgdp", "m1"]
  expect_close(instantaneous_test(fit, "m1", "realgdp")$statistic, 200 * r^2 / (1 + r^2))
  expect_equal(
    instantaneous_test(fit, "realgdp", "m1")$p.value,
    instantaneous_test(fit, "m1", "realgdp")$p.value
  )
  expect_equal(tidy(instantaneous_test(fit, "m1"))$df, 4)
})

test_that("an adapted model gets Bartlett's statistic, which keeps its size", {
  y <- three_series(150)
  shocks <- residuals(fit_var(y, p = 1))
  lengths <- function(x) mahalanobis(x, 0 * x[1, ], crossprod(x) / 149) / ncol(x)
  kurtosis <- mean(lengths(shocks[, 1:2]) * lengths(shocks[, 3, drop = FALSE]))
  expect_close(
    instantaneous_test(y, c("a", "b"), p = 1, adapt = "season")$statistic,
    -(145 - 2) * log(1 - cancor(shocks[, 1:2], shocks[, 3])$cor^2) / kurtosis
  )
  tests <- seeded(replicate(100, simplify = FALSE, {
    noise <- matrix(rnorm(900), 100) / sqrt(rchisq(100, 5) / 5)
    lapply(c(TRUE, FALSE), function(adapt) {
      instantaneous_test(noise, paste0("y", 1:4), p = 2, adapt = adapt)
    })
  }))
  rejected <- sapply(tests, function(pair) vapply(pair, `[[`, 0, "p.value") <= 0.05)
  expect_true(mean(rejected[1, ]) < 0.12 && mean(rejected[2, ]) > 0.4)
  misled <- tests[[which(!rejected[1, ] & rejected[2, ])[1]]][[2]]
  expect_true("heavy tails or large groups" %in% doubts(misled)$doubt)
})
