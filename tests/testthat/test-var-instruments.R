shocks <- normal_shocks(800)
y <- shocked_series(shocks)
noise <- normal_shocks(800, 2)
partial <- replace(shocks[, 2] + noise[, 1], c(1:200, 500:510), NA)

test_that("an instrument for part of the sample gives two-stage least squares, and the truth", {
  fit <- identify_shocks(y, p = 1, instrument = partial, target = "b", names = "policy")
  u <- residuals(fit)
  z <- partial[-1]
  slopes <- cov(u, z, use = "complete.obs")
  expect_close(fit$impact / fit$impact["b", ], slopes / slopes[2])
  expect_close(crossprod(fit$impact, solve(fit$sigma, fit$impact)), 1)
  expect_lt(max(abs(fit$impact - tangled_impact()[, 2])), 0.15)
  expect_close(fit$footing$statistic[1], summary(lm(u[, "b"] ~ z))$fstatistic[1])
  expect_gt(cor(residuals(fit, type = "structural")[, "policy"], shocks[-1, 2]), 0.98)
  skip_if_not_installed("sandwich")
  first <- lm(u[, "b"] ~ z)
  expect_close(fit$footing$statistic[2], coef(first)[2]^2 / sandwich::vcovHC(first, "HC1")[2, 2])
})

test_that("an instrument is matched by time, by row, or named among the columns", {
  impact <- function(x, instrument) {
    unname(identify_shocks(x, p = 1, instrument = instrument, target = "b")$impact)
  }
  expected <- impact(y, partial)
  dated <- ts(y, start = 1900, frequency = 12)
  expect_equal(impact(dated, window(ts(partial, start = 1900, frequency = 12), 1910)), expected)
  expect_equal(impact(y, -1e8 * partial[-1] + 5), expected)
  table <- data.frame(day = as.Date("2000-01-01") + 0:799, y, z = partial)
  expect_equal(suppressMessages(impact(table[800:1, ], "z")), expected)
  expect_equal(suppressMessages(impact(table[800:1, 1:4], rev(partial))), expected)
  expect_refusal(impact(y, partial[1:700]), "`instrument` has 700 rows but the data have 800")
  expect_refusal(impact(y, 0 * partial), "constant")
  expect_refusal(impact(y, replace(partial, 205:800, NA)), "covers 4 explained rows")
})

test_that("several targets are recursive among themselves", {
  impact <- replace(tangled_impact(), cbind(3, 1), 0)
  mixed <- shocks[, c(1, 3)] %*% by_rows(1, 0.5, -0.5, 1) + noise[, 1:2] / 2
  fit <- identify_shocks(
    shocked_series(shocks, impact), p = 1, instrument = mixed, target = c("c", "a")
  )
  expect_lt(max(abs(fit$impact - impact[, c("c", "a")])), 0.12)
  expect_refusal(identify_shocks(y, p = 1, instrument = partial, target = c("a", "b")), "as many")
})

test_that("replicates draw the instrument with the residuals, and a weak one is a doubt", {
  fit <- identify_shocks(y, p = 1, instrument = partial, target = "b")
  bands <- seeded(impulse_response(fit, horizon = 0, n_boot = 199))
  expect_equal(bands$bootstrap$scheme, "block")
  expect_true(all(bands$upper - bands$lower > 0.1 & bands$upper - bands$lower < 0.5))
  expect_false("identification" %in% doubt_kinds(fit))
  weak <- identify_shocks(y, p = 1, instrument = noise[, 3], target = "b")
  expect_match(printed(impulse_response(weak, n_boot = 0)), "the instrument is weak")
})

test_that("Gertler and Karadi's first stage and impact are reproduced", {
  data <- published_data("gk2015")
  data[c("logcpi", "logip")] <- 100 * data[c("logcpi", "logip")]
  fit <- ignoring_roots(identify_shocks(data, p = 12, instrument = "ff4_tc", target = "gs1"))
  expect_equal(round(fit$footing$statistic[1], 2), 21.52)
  impact <- coef(impulse_response(fit, horizon = 0, unit = "gs1", n_boot = 0))
  expect_equal(round(c(impact), 3), c(-0.2, 0.237, 1, 0.579))
})
