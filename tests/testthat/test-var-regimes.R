regime_series <- function(later = c(3, 1, 0.3), rows = 1200, seed = 1) {
  sizes <- rbind(1, later)[rep(1:2, each = rows / 2), ]
  shocked_series(normal_shocks(rows, seed) * sizes)
}
by_diagonal <- function(impact) sweep(impact, 2, diag(impact), "/")
y <- regime_series()

test_that("two regimes give the generalised eigenvectors, and recover a tangled impact", {
  fit <- identify_shocks(y, p = 1, breaks = 601)
  expect_lt(max(abs(by_diagonal(fit$impact) - tangled_impact())), 0.1)
  expect_close(tcrossprod(fit$impact), fit$sigma)
  shocks <- residuals(fit, type = "structural")
  for (rows in list(1:599, 600:1199)) {
    expect_close(cov2cor(crossprod(shocks[rows, ])), diag(3), 1e-7)
  }
  expect_false("identification" %in% doubt_kinds(fit))
  expect_close(fit$variances[2, ] / fit$variances[1, ], c(9, 1, 0.09), 0.15)
  units <- c(b = 1e6, c = -1, a = 1e-5)
  moved <- identify_shocks(sweep(y[, names(units)], 2, units, "*"), p = 1, breaks = 601)
  expect_close(
    by_diagonal((moved$impact / units)[fit$series, fit$series]), by_diagonal(fit$impact), 1e-6
  )
})

test_that("without dates the regimes are found, even where the common level stays", {
  for (data in list(y, regime_series(c(1.35, 1, 0.4)))) {
    for (fit in list(identify_shocks(data), identify_shocks(data, p = 1))) {
      expect_lt(max(abs(by_diagonal(fit$impact) - tangled_impact())), 0.2)
    }
  }
})

test_that("a shrunk fit has the same shocks in any column order", {
  impact <- function(data) {
    identify_shocks(data[501:700, ], p = 4, shrink = TRUE, breaks = 101)$impact
  }
  expect_close(impact(y[, 3:1])[3:1, 3:1], impact(y), 1e-6)
})

test_that("variances that change in proportion are a doubt, and the test has its size", {
  fit <- identify_shocks(regime_series(c(3, 3, 0.3)), p = 1, breaks = 601)
  expect_match(printed(fit), "the variances of a and b may change in proportion")
  statistics <- seeded(replicate(400, {
    proportionality_wald(
      matrix(rt(600, 8), ncol = 2) * rep(c(1, 3, 1), each = 100), rep(1:3, each = 100)
    )
  }))
  expect_close(mean(statistics > qchisq(0.95, 4)), 0.05, 0.5)
})

test_that("replicates keep the regimes, and each shock stays with its series", {
  fit <- identify_shocks(y, p = 1, breaks = 601)
  for (scheme in c("residual", "block")) {
    drawn <- seeded(
      impulse_response(fit, horizon = 0, n_boot = 99, scheme = scheme)
    )$bootstrap$draws
    expect_lt(max(abs(t(drawn) - c(fit$impact))), 0.4)
    expect_gt(min(apply(drawn, 2, sd)), 0.005)
  }
  expect_refusal(impulse_response(fit, scheme = "wild"), "far too narrow")
  expect_refusal(rolling_causality(fit, 500), "by an order or by zeros")
  expect_warning(other <- update(fit, y = y[1200:1, ]), "belong to other data")
  expect_null(other$impact)
  dated <- ts(y, start = 1900, frequency = 12)
  later <- window(dated, 1920)
  expect_equal(
    update(identify_shocks(dated, p = 1, breaks = 1950), y = later)$impact,
    identify_shocks(later, p = 1, breaks = 1950)$impact
  )
})

test_that("breaks are times of any kind, or rows", {
  impact <- identify_shocks(y, p = 1, breaks = 601)$impact
  monthly <- ts(y, start = 1900, frequency = 12)
  dates <- list("1950-01", "1950m1", "1950 Q1", 1950, 601, as.Date("1950-01-01"), "1950-01-01")
  for (date in dates) {
    expect_equal(identify_shocks(monthly, p = 1, breaks = date)$impact, impact)
  }
  daily <- data.frame(day = as.Date("2000-01-01") + 0:1199, y)
  expect_equal(identify_shocks(daily, p = 1, breaks = daily$day[601])$impact, impact)
  expect_equal(
    rownames(identify_shocks(daily, p = 1, breaks = 2002)$variances)[2], "2002-01-01 to 2003-04-14"
  )
  expect_refusal(identify_shocks(monthly, p = 1, breaks = "soon"), "runs from \"1900-01\" to")
  expect_refusal(identify_shocks(y, p = 1, breaks = 1198), "Regime 2 has 3 explained rows")
})
