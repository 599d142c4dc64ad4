panel <- unit_panel(12, 15, effect = 0.2)
panel[[3]] <- panel[[3]][1:9, ]
own <- function(data, ...) fit_var(data, p = 1, intercepts = "run", ...)
fit <- own(panel)

test_that("the estimate solves the corrected moment equations, written out in R", {
  centred <- lapply(panel, function(run) scale(embed(run, 2), scale = FALSE))
  stacked <- do.call(rbind, centred)
  slopes <- fit$A[, , 1]
  residuals <- stacked[, 1:2] - stacked[, 3:4] %*% t(slopes)
  expect_close(residuals(fit), residuals)
  sigma <- crossprod(residuals) / (nrow(stacked) - 12 - 2)
  expect_close(fit$sigma, sigma)
  expected <- Reduce(`+`, lapply(vapply(centred, nrow, 0), function(rows) {
    -Reduce(`+`, Map(`*`, reference_responses(fit, rows - 1), (rows - 1):1 / rows)) %*% sigma
  }))
  expect_close(crossprod(stacked[, 3:4], residuals), expected, 1e-5)
  first <- embed(panel[[1]], 2)
  expect_close(fit$intercepts[1, ], colMeans(first[, 1:2] - first[, 3:4] %*% t(slopes)))
  expect_close(fitted(fit)[1:14, ] + residuals(fit)[1:14, ], first[, 1:2])
  last <- panel[[12]][15, ]
  expect_close(predict(fit, 1)$mean, fit$intercepts[12, ] + slopes %*% last)
})

test_that("short runs leave no bias, and their means and units change nothing", {
  expect_lt(max(abs(own(unit_panel(1500, 7))$A[, , 1] - diag(c(0.6, 0.5)))), 0.04)
  moved <- lapply(seq_along(panel), function(i) (panel[[i]] * 1e6 + 1e7 * i)[, 2:1])
  expect_close(own(rev(moved))$A[2:1, 2:1, ], fit$A, 1e-6)
  expect_close(granger_test(own(moved), "b")$p.value, granger_test(fit, "b")$p.value, 1e-5)
})

test_that("standard errors and tests are the jackknife over runs", {
  left_out <- sapply(seq_along(panel), function(i) own(panel[-i])$A["a", "b", 1])
  error <- sqrt(11 / 12 * sum((left_out - mean(left_out))^2))
  row <- subset(tidy(fit), cause == "b" & effect == "a")
  expect_close(row$std_error, error, 1e-4)
  expect_close(sqrt(vcov(fit)["a:b.l1", "a:b.l1"]), error, 1e-4)
  expect_close(granger_test(fit, "b")$p.value, row$p_value, 1e-6)
  expect_close(subset(tidy(granger_network(fit)), cause == "b")$p_unadjusted, row$p_value, 1e-6)
  expect_refusal(granger_test(own(panel[1:5]), "b", vcov = "units"), "at least 10 runs")
})

test_that("bootstraps draw whole runs, for any threads", {
  bands <- function(threads) {
    seeded(impulse_response(fit, shocks = "unit", n_boot = 400, threads = threads))
  }
  first <- bands(1)
  expect_equal(first$bootstrap$scheme, "unit")
  expect_equal(bands(2)$upper, first$upper)
  error <- subset(tidy(fit), cause == "b" & effect == "a")$std_error
  expect_close((first$upper - first$lower)["a", "b", 2] / 3.92, error, 0.3)
  strong <- own(unit_panel(20, 15, effect = 0.4))
  expect_lt(seeded(granger_test(strong, "b", n_boot = 99))$p.value, 0.02)
  expect_gt(seeded(granger_test(strong, "a", n_boot = 99))$p.value, 0.05)
})

test_that("time effects remove whatever the runs share, also when they are unbalanced", {
  common <- seeded(matrix(rnorm(30, sd = 3), 15))
  shaken <- lapply(panel, function(run) ts(run + common[seq_len(nrow(run)), ]))
  expect_close(own(shaken, time_effects = TRUE)$A, own(panel, time_effects = TRUE)$A, 1e-6)
  expect_true("common shocks" %in% doubts(own(shaken))$doubt)
  adapted <- fit_var(shaken, p = 1, adapt = c("intercepts", "time_effects"))
  expect_equal(adapted$adaptations$step, "time_effects")
  expect_equal(adapted$A, own(shaken, time_effects = TRUE)$A)
  expect_null(fit_var(shaken, adapt = TRUE, time_effects = FALSE)$design$time_effects)
  expect_refusal(own(panel, deterministic = "none"), "needs `deterministic")
})

test_that("time effects leave what lm leaves, also where runs barely overlap", {
  data <- data.frame(unit = rep(1:60, each = 8), year = 1850 + rep(2 * 0:59, each = 8) + 1:8)
  data[c("a", "b")] <- seeded(matrix(rnorm(960), 480)) + data$year / 2
  fit <- fit_var(as_series(data, time = "year", unit = "unit"), p = 1, time_effects = TRUE)
  dummies <- lm(cbind(a, b) ~ factor(unit) + factor(year), data)
  expect_close(series_values(fit), residuals(dummies), 1e-7)
})

test_that("a correction that finds no solution is a doubt", {
  explosive <- var_model(diag(1.3, 2))
  runs <- seeded(replicate(12, simulate_var(explosive, 6, burn_in = 0), simplify = FALSE))
  unsolved <- quietly(own(runs))
  expect_false(unsolved$converged)
  expect_true("no convergence" %in% doubts(unsolved)$doubt)
  expect_false("no convergence" %in% doubts(fit)$doubt)
})
