holed <- with_gaps(three_series(150), kept = 2)
modelled <- function(y, p = 2, ...) fit_var(y, p = p, ..., na_action = "model")

test_that("with gaps the likelihood is a Kalman filter's, and the estimate is its maximum", {
  y <- holed * rep(c(1, 1e4, 1e-3), each = 150) + 5
  y[40:44, ] <- NA
  fit <- modelled(y)
  at <- function(coefficients, sigma) reference_kalman(y, coefficients, sigma, 2)$log_likelihood
  best <- at(coef(fit), likelihood_sigma(fit))
  expect_close(logLik(fit), best, 1e-8)
  expect_equal(attr(logLik(fit), "df"), 21)
  for (cell in c(1, 5, 9, 14)) {
    for (factor in c(0.97, 1.03)) {
      expect_lt(at(replace(coef(fit), cell, coef(fit)[cell] * factor), likelihood_sigma(fit)), best)
    }
  }
  expect_lt(at(coef(fit), likelihood_sigma(fit) * 1.02), best)
  expect_lt(at(coef(fit), likelihood_sigma(fit) * 0.98), best)
})

test_that("one series with gaps gets the estimate of arima()", {
  y <- with_gaps(three_series(2000)[, 1, drop = FALSE], 0.3, kept = 1)
  peer <- arima(y, c(1, 0, 0), method = "ML")
  table <- as.data.frame(modelled(y, 1))
  expect_equal(table$estimate[1], peer$coef[[1]], tolerance = 0.005)
  expect_equal(table$std_error[1], sqrt(peer$var.coef[1, 1]), tolerance = 0.1)
})

test_that("with noise the likelihood is a Kalman filter's", {
  y <- with_gaps(noisy_chain()$y, 0.05, kept = 1)
  fit <- fit_var(y, p = 1, adapt = c("gaps", "noise"))
  noise <- c(specification(fit)$noise[["a"]], 0, 0)
  plain <- reference_kalman(y, coef(fit), likelihood_sigma(fit), 1, noise)
  expect_close(logLik(fit), plain$log_likelihood, 1e-8)
  expect_close(as.matrix(fitted(fit, "series"))[600, ], plain$last, 1e-6)
})

test_that("with a mean, a sum, a last value or a growth rate it is a Kalman filter's", {
  rules <- list(mean = rep(1, 3) / 3, sum = rep(1, 3), last = 1, growth = c(1:3, 2:1) / 3)
  truth <- monthly_chain(years = 12)$truth
  for (rule in names(rules)) {
    weights <- rules[[rule]]
    y <- plain(truth)
    y[, "b"] <- ifelse(1:144 %% 3 == 0, stats::filter(y[, "b"], weights, sides = 1), NA)
    series <- as_series(ts(y, start = 1990, frequency = 12), aggregation = rule)
    fit <- modelled(series, 1)
    # The first month lies around the next reading, as far as readings that far apart differ.
    means <- na.omit(y[, "b"]) / sum(weights)
    changes <- diff(means, lag = ceiling(length(weights) / 3))
    start <- list(
      mean = replace(y[1, ], 2, means[1]), variance = c(0, length(weights) * mean(changes^2), 0)
    )
    plain <- reference_kalman(
      y, coef(fit), likelihood_sigma(fit), 1, weights = list(1, weights, 1), start = start
    )
    expect_close(logLik(fit), plain$log_likelihood, 1e-6)
    completed <- as.matrix(fitted(fit, "series"))[, "b"]
    again <- stats::filter(completed, weights, sides = 1)
    expect_close(again[!is.na(y[, "b"])], na.omit(y[, "b"]), 1e-5)
  }
})

test_that("complete data get least squares, whatever is asked", {
  y <- three_series()
  expect_identical(coef(modelled(y)), coef(fit_var(y, p = 2)))
  expect_null(latent_note(modelled(y)))
})

test_that("column order, units, signs and shifts change nothing", {
  scale <- c(-1e6, 1e-5, 3)
  other <- (holed * rep(scale, each = 150) + rep(7 * scale, each = 150))[, c(3, 1, 2)]
  expect_close(
    modelled(other)$A[c(2, 3, 1), c(2, 3, 1), ], modelled(holed)$A * c(outer(scale, scale, "/")),
    1e-6
  )
  expect_close(granger_test(other, "b", "a")$p.value, granger_test(holed, "b", "a")$p.value, 1e-5)
  first <- quick_answer(holed, threads = 1)
  expect_equal(
    coef(quick_answer(other, threads = 2))[names(coef(first))], coef(first), tolerance = 1e-5
  )
})

test_that("standard errors are those of the likelihood's curvature, not of filled values", {
  y <- with_gaps(three_series(400)[, 1:2], 0.3, kept = 1)
  fit <- modelled(y, 1)
  sigma <- likelihood_sigma(fit)
  deviance <- function(x) {
    -reference_kalman(y, matrix(x[1:6], 2), matrix(x[c(7, 8, 8, 9)], 2), 1)[[1]]
  }
  curvature <- optimHess(c(coef(fit), sigma[c(1, 2, 4)]), deviance)
  expected <- sqrt(diag(solve(curvature)))[c(1, 3, 5, 2, 4, 6)]
  expect_close(sqrt(diag(vcov(fit))), expected, 0.06)
  expect_close(as.data.frame(fit)$std_error, sqrt(diag(vcov(fit))))
  filled <- fit_var(as.matrix(fitted(fit, "series")), p = 1)
  expect_true(all(diag(vcov(fit)) > 1.3 * diag(vcov(filled))))
  wald <- coef(fit)["a", "b.l1"]^2 / vcov(fit)["a:b.l1", "a:b.l1"]
  expect_close(granger_test(fit, "b", "a")$statistic, wald)
  network <- as.data.frame(granger_network(fit))
  expect_close(network$statistic[network$cause == "b"], wald)
})

test_that("bootstrap bands carry the same doubt, on any number of threads", {
  fit <- modelled(with_gaps(three_series(400), 0.3), 1)
  bands <- function(threads) {
    seeded(impulse_response(fit,
      shocks = "unit", horizon = 1, n_boot = 600, correct_bias = FALSE, threads = threads
    ))
  }
  table <- as.data.frame(bands(1))
  widths <- with(table[table$horizon == 1, ], upper - lower)
  errors <- matrix(as.data.frame(fit)$std_error, 3, byrow = TRUE)[, 1:3]
  expect_equal(mean(widths), mean(errors) * 2 * 1.96, tolerance = 0.08)
  expect_identical(as.data.frame(bands(2)), table)
})

test_that("a forecast starts from the nowcast, and counts its error", {
  y <- three_series(200)
  y[199:200, "b"] <- NA
  fit <- modelled(y, 1)
  now <- reference_kalman(y, coef(fit), fit$sigma, 1)
  forecast <- predict(fit, 1)
  expect_close(forecast$mean, coef(fit) %*% c(now$last, 1), 1e-6)
  expect_close(forecast$se^2, diag(fit$sigma) + fit$A[, "b", 1]^2 * now$variance[2], 0.03)
  expect_result(forecast)
})

test_that("ranks, restrictions, shrinkage, outside regressors and criteria go with gaps", {
  tied <- tied_series(400)
  ranked <- modelled(with_gaps(tied), rank = 1)
  expect_equal(ranked$beta, fit_var(tied, p = 2, rank = 1)$beta, tolerance = 0.03)
  expect_equal(sum(abs(ranked$roots - 1) < 1e-8), ncol(tied) - 1)
  restricted <- modelled(holed, allowed = by_rows(1, 1, 0, 1, 1, 1, 1, 0, 1) == 1)
  expect_equal(unname(restricted$A["a", "c", ]), c(0, 0))
  expect_lt(
    sum(modelled(holed, 6, shrink = TRUE)$A[, , 3:6]^2), sum(modelled(holed, 6)$A[, , 3:6]^2)
  )
  outside <- three_series(150)[, "c", drop = FALSE]
  expect_equal(
    coef(modelled(holed[, 1:2], 1, xreg = outside)),
    coef(fit_var(three_series(150)[, 1:2], 1, xreg = outside)),
    tolerance = 0.35
  )
  orders <- select_lags(holed, 2, na_action = "model")
  expect_close(
    orders$criteria$aic[2], AIC(modelled(holed)) / 148 - 3 * (log(2 * pi) + 1), 1e-3
  )
  expect_equal(fit_var(holed, na_action = "model")$p, 1)
})

test_that("a panel's gaps are modelled within each unit", {
  units <- unit_panel(12, 40, effect = 0.4)
  gappy <- Map(with_gaps, units, seed = seq_along(units))
  fit <- quietly(fit_var(gappy, adapt = TRUE))
  expect_true(all(c("gaps", "intercepts") %in% fit$adaptations$step))
  whole <- fit_var(units, p = 1, intercepts = "run")
  expect_lt(max(abs(quietly(modelled(gappy, 1, intercepts = "run"))$A - whole$A)), 0.06)
  expect_equal(edges_of(quick_answer(fit)), edges_of(quick_answer(units)))
  table <- as.data.frame(fitted(fit, "series"))
  expect_equal(length(unique(table$unit)), 12)
  expect_equal(table$estimate[!is.na(table$observed)], table$observed[!is.na(table$observed)])
})

test_that("a model that the readings cannot carry is refused by name", {
  y <- three_series(150)
  y[-seq(1, 150, length.out = 14), "b"] <- NA
  expect_refusal(modelled(y, 4), "Too few values.*\"b\" has")
  expect_refusal(modelled(cbind(holed, total = rowSums(holed))), "collinear")
  withr::local_options(varcause.max_memory = 2e-4)
  expect_refusal(vcov(modelled(holed)), "latent values")
})

test_that("time effects come from the readings, and a panel may have a slower series", {
  truth <- three_series(1200)
  panel <- data.frame(
    id = rep(1:20, each = 60), year = 1961:2020, truth + seeded(rnorm(60, sd = 5))
  )
  whole <- quietly(fit_var(panel, p = 1, time_effects = TRUE))
  holed <- replace(panel, 3:5, as.data.frame(with_gaps(as.matrix(panel[3:5]))))
  expect_lt(max(abs(quietly(modelled(holed, 1, time_effects = TRUE))$A - whole$A)), 0.08)
  expect_lt(max(abs(quietly(fit_var(holed, p = 1, adapt = TRUE))$A - whole$A)), 0.08)
  slower <- data.frame(id = rep(1:2, each = 600), t = 1:600, truth)
  slower$b <- ifelse(1:1200 %% 3 == 0, stats::filter(slower$b, rep(1, 3) / 3, sides = 1), NA)
  expect_lt(max(abs(quietly(modelled(slower, 1, intercepts = "run"))$A - whole$A)), 0.15)
})

test_that("a choice of lags by exclusion trims ragged ends", {
  y <- three_series(150)
  y[1:20, "a"] <- NA
  expect_message(fit_var(y, adapt = TRUE, criterion = "exclusion"), "Trimmed 20 rows")
})
