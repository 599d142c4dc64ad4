test_that("each fault is found by itself and among the others, and clean data are left alone", {
  for (fault in all_faults) expect_equal(adapted_steps(faulty_series(fault)), fault)
  expect_equal(adapted_steps(faulty_series(all_faults)), all_faults)
  untouched <- vapply(1:40, function(seed) length(adapted_steps(faulty_series(seed = seed))), 0)
  expect_gte(mean(untouched == 0), 0.9)
  clean <- fit_var(faulty_series(), adapt = TRUE)
  expect_equal(coef(clean), coef(fit_var(faulty_series(), p = clean$p)))
})

test_that("an adapted fit is weighted least squares on the repaired data", {
  y <- faulty_series(all_faults)
  fit <- fit_var(y, p = 1, adapt = TRUE)
  values <- fit$design$values
  expect_equal(which(rowSums(values != y) > 0), 30)
  expect_lt(max(abs(values - faulty_series(setdiff(all_faults, "outliers")))[30, ]), 3.5)
  rows <- setdiff(2:200, c(61:63, 101))
  twin <- lm(values[rows, ] ~ values[rows - 1, ] + factor(rows %% 4) + rows + I(rows >= 101),
    weights = 1 / fit$design$volatility[rows]^2
  )
  expect_close(fit$A, t(coef(twin)[2:4, ]))
  expect_close(residuals(fit), residuals(twin))
  expect_close(fitted(fit), fitted(twin))
  expect_close(fit$sigma, crossprod(weighted.residuals(twin)) / twin$df.residual)
  ratio <- mean(fit$design$volatility[160:200]) / mean(fit$design$volatility[1:140])
  expect_true(ratio > 3 && ratio < 5)
})

test_that("changing volatility brings HC3 to tests and standard errors", {
  skip_if_not_installed("sandwich")
  y <- faulty_series("volatility")
  fit <- fit_var(y, p = 1, adapt = TRUE)
  twin <- lm(y[-1, "b"] ~ y[-200, ], weights = 1 / fit$design$volatility[-1]^2)
  covariance <- sandwich::vcovHC(twin, "HC3")[2:4, 2:4]
  expect_close(vcov(fit)[5:7, 5:7], covariance)
  expect_close(tidy(fit)$std_error[5:7], sqrt(diag(covariance)))
  expect_close(granger_test(fit, "c", "b")$statistic, coef(twin)[4]^2 / covariance[3, 3])
  expect_close(
    granger_test(fit, "c", "b", vcov = "const")$p.value, summary(twin)$coefficients[4, 4]
  )
  one <- fit_var(y[, "a"], p = 1, adapt = TRUE)
  twin <- lm(y[-1, "a"] ~ y[-200, "a"], weights = 1 / one$design$volatility[-1]^2)
  expect_close(logLik(one), logLik(twin))
})

test_that("the order finds a sparse lag that BIC misses, and the posterior looks further", {
  lags <- array(c(diag(0.4, 6), rep(0, 72)), c(6, 6, 3))
  lags[2, 1, 3] <- 0.4
  y <- seeded(simulate_var(var_model(lags), 200))
  expect_equal(c(fit_var(y)$p, fit_var(y, adapt = TRUE)$p), c(1, 3))
  expect_equal(select_lags(y, adapt = TRUE)$p, 3)
  expect_lte(fit_var(y, max_p = 2, adapt = TRUE)$p, 2)
  found <- causal_structure(y, n_boot = 0)
  expect_equal(causal_edges(found)[1:3], data.frame(cause = "y1", effect = "y2", lag = 3))
  expect_equal(with_search_lags(fit_var(y, adapt = TRUE))$p, 5)
})

test_that("a large shock that the system passes on is kept, and so are bursts", {
  shocks <- seeded(matrix(rnorm(600), 200))
  shocks[80, 1] <- 12
  y <- simulate_var(three_model(), 200, shocks)
  expect_equal(adapted_steps(y), character())
  bursts <- seeded(matrix(rnorm(600) + 30 * rexp(600) * (runif(600) < 0.1), 300))
  expect_false("outliers" %in% adapted_steps(bursts))
})

test_that("outliers in the first and last rows do not shape the fit", {
  clean <- faulty_series()
  for (row in c(1, 200)) {
    y <- clean
    y[row, ] <- y[row, ] + c(15, -15, 15)
    expect_close(coef(fit_var(y, p = 1, adapt = TRUE)), coef(fit_var(clean[-row, ], p = 1)))
  }
})

test_that("random walks are not given trends or shifts", {
  slow <- vapply(1:30, function(seed) {
    y <- seeded(apply(matrix(rnorm(400), 200), 2, cumsum), seed)
    any(ignoring_roots(adapted_steps(y)) %in% c("trend", "shift"))
  }, NA)
  expect_lte(sum(slow), 3)
})

test_that("only the steps asked for are taken, and stated terms are kept", {
  y <- faulty_series(c("season", "trend", "outliers"))
  expect_equal(nrow(ignoring_roots(fit_var(y))$adaptations), 0)
  some <- fit_var(y, adapt = c("season", "trend"))
  expect_equal(some$adaptations$step, c("season", "trend"))
  expect_equal(some$selection$criterion, "bic")
  expect_equal(adapted_steps(y, season = 4, deterministic = "both"), "outliers")
  expect_false("trend" %in% adapted_steps(y, deterministic = "const"))
  expect_equal(fit_var(y, p = 3, adapt = TRUE)$p, 3)
  expect_equal(adapted_steps(faulty_series("shift"), xreg = cbind(law = 1:200 >= 101)), character())
  allowed <- by_pair(TRUE, colnames(y))
  allowed["c", "a"] <- FALSE
  expect_true(all(fit_var(y, allowed = allowed, adapt = TRUE)$A["c", "a", ] == 0))
  expect_refusal(fit_var(y, adapt = "seasons"), "`adapt` must be TRUE, FALSE or some of")
  expect_refusal(fit_var(y[1:20, ], max_p = 9, adapt = TRUE), "Too few rows")
})

test_that("gaps and runs are adapted, and only missing rows are reported as dropped", {
  y <- faulty_series(c("season", "outliers"))
  y[150, "b"] <- NA
  expect_message(fit <- fit_var(y, p = 1, na_action = "drop", adapt = TRUE), "Dropped 2 rows")
  expect_equal(unique(fit$adaptations$step), c("season", "outliers"))
  whole <- faulty_series(c("season", "outliers"))
  runs <- list(window(whole, end = 1993.25), window(whole, start = 1995.75))
  table <- fit_var(runs, adapt = TRUE)$adaptations
  expect_equal(table$dates[-(1:2)], c("1977Q2 of run 1", "1985Q1 to 1985Q2 of run 1"))
})

test_that("column order, units and signs change nothing", {
  y <- faulty_series(all_faults)
  units <- c(1e-7, -3, 1e9)
  other <- (y * rep(units, each = 200) + rep(50 * units, each = 200))[, c(3, 1, 2)]
  fits <- lapply(list(y, other), fit_var, adapt = TRUE)
  expect_equal(fits[[1]]$adaptations[-2], fits[[2]]$adaptations[-2])
  expect_close(fits[[2]]$A[colnames(y), colnames(y), ], fits[[1]]$A * c(outer(units, units, "/")))
  shares <- lapply(1:2, function(threads) seeded(causality_distribution(y, threads = threads)))
  expect_identical(confint(shares[[1]]), confint(shares[[2]]))
})

test_that("two quarters like those of 2020 are named and barely move the shares", {
  crash <- growth
  crash[150, ] <- crash[150, ] + c(-0.09, -0.10, -0.15, -0.01, 0.05)
  crash[151, ] <- crash[151, ] + c(0.075, 0.09, 0.16, 0.01, 0.02)
  shares <- lapply(list(growth, crash), causality_distribution, n_boot = 0)
  expect_lt(max(abs(coef(shares[[1]]) - coef(shares[[2]]))), 0.1)
  expect_match(printed(shares[[2]]), "set aside \\(1996Q3 to 1996Q4")
})

test_that("forecasts and simulations carry the terms and the volatility", {
  y <- faulty_series(c("season", "trend", "shift"), rows = 208)
  means <- y - faulty_series(rows = 208)
  forecast <- predict(fit_var(window(y, end = 2019.75), adapt = TRUE), 8)
  expect_lt(max(abs(forecast$mean - means[201:208, ])[4:8, ]), 1)
  fit <- fit_var(faulty_series(c("shift", "volatility")), adapt = TRUE)
  expect_close(predict(fit, 1)$se, sqrt(diag(fit$sigma)) * fit$design$volatility[200])
  path <- seeded(simulate_var(fit, 400))[, "c"]
  expect_gt(sd(path[250:400]) / sd(path[1:90]), 2.5)
  expect_equal(mean(path[110:145]) - mean(path[1:90]), 3, tolerance = 0.3)
})

test_that("a curved trend is followed, and continued along its tangent", {
  y <- faulty_series() + 12 * (1:200 / 200)^2
  fit <- fit_var(y, adapt = TRUE)
  expect_true("quadratic trend" %in% fit$adaptations$action)
  steps <- diff(predict(fit, 60)$mean[c(40, 50, 60), "c"]) / 10
  expect_close(steps[1], steps[2])
  expect_equal(steps[[1]], 24 / 200, tolerance = 0.2)
})

test_that("bootstrap samples regenerate the volatility and the shift", {
  design <- fit_var(faulty_series(c("shift", "volatility")), adapt = TRUE)$design
  samples <- seeded(draws(design, resampling_plan(200), 600, cpp_bootstrap_samples))$parts$series
  third <- samples[, 3 * (1:200)] * engine_data(design)$scale[3]
  spread <- apply(third, 2, sd)
  expect_gt(mean(spread[165:200]) / mean(spread[10:90]), 3)
  expect_equal(mean(third[, 110:145]) - mean(third[, 10:90]), 3, tolerance = 0.3)
})

test_that("the core's chi-squared tail and quantile agree with R's", {
  for (df in c(1, 2, 7, 100)) {
    for (statistic in c(0.5, 30, 5000)) {
      expect_close(cpp_chi_square(statistic, 1e-4, df), c(
        pchisq(statistic, df, lower.tail = FALSE, log.p = TRUE),
        qchisq(1e-4, df, lower.tail = FALSE)
      ), 1e-5)
    }
  }
})
