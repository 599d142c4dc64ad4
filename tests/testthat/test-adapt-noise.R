case <- noisy_chain()

test_that("noise on a cause no longer reverses its link", {
  expect_true("b -> a" %in% edges_of(quick_answer(case$y, adapt = "order")))
  answer <- quick_answer(case$y)
  expect_equal(edges_of(answer), "a -> b")
  share <- 1.5^2 / var(case$y[, "a"])
  expect_equal(noise_shares(answer$model), c(a = share), tolerance = 0.35)
  expect_match(printed(answer), "Read with noise, as a share of the variance: a \\(\\d+%\\)\\.")
  expect_match(printed(answer), "What a measures may be a hidden driver")
  expect_lt(granger_test(case$y, "b", "a", p = 2)$p.value, 0.001)
  expect_gt(granger_test(case$y, "b", "a")$p.value, 0.05)
})

test_that("the fit has the true series' coefficients and values", {
  fit <- fit_var(case$y, adapt = TRUE)
  expect_equal(fit$p, 1)
  expect_lt(max(abs(fit$A - fit_var(case$truth, p = 1)$A)), 0.06)
  completed <- fitted(fit, "series")
  expect_lt(sd(completed$mean[, "a"] - case$truth[, "a"]), 0.9)
  inside <- completed$lower[, "a"] < case$truth[, "a"] & case$truth[, "a"] < completed$upper[, "a"]
  expect_equal(mean(inside), 0.95, tolerance = 0.04)
  expect_close(completed$observed, case$y)
  expect_gt(predict(fit, 1)$se[, "a"], 1.5)
})

test_that("the score is a first estimate of small noise, and is normal without any", {
  signs <- function(y) noise_signs(specification(fit_var(y, p = 1)), 1)
  expect_equal(signs(noisy_chain(40000, 0.3)$y)$variance[["a"]], 0.09, tolerance = 0.2)
  scores <- vapply(
    1:100, function(seed) unlist(signs(noisy_chain(300, 0, seed)$y)[1:2]), numeric(6)
  )
  expect_lt(abs(mean(scores)), 0.2)
  expect_equal(sd(scores), 1, tolerance = 0.12)
})

test_that("longer lags, later links and moving averages are not taken for noise", {
  second_lag <- array(c(diag(c(0.3, 0.5)), 0.5, 0, 0, 0), c(2, 2, 2))
  later_link <- array(c(diag(c(0.7, 0.3)), 0, 0.5, 0, 0), c(2, 2, 2))
  for (lags in list(second_lag, later_link)) {
    expect_false("noise" %in% adapted_steps(seeded(simulate_var(var_model(lags), 1000))))
  }
  smoothed <- apply(case$truth, 2, stats::filter, c(1, 0.7), sides = 1)[-1, ]
  expect_false("noise" %in% adapted_steps(smoothed))
  expect_false("noise" %in% adapted_steps(case$truth))
})

test_that("a model without the noise has a doubt, and so has a method that cannot use it", {
  expect_match(
    printed(granger_test(case$y, "b", "a", p = 3)), "measurement noise: the readings of a"
  )
  fit <- fit_var(case$y, adapt = TRUE)
  expect_false("measurement noise" %in% doubts(fit)$doubt)
  expect_message(test <- haugh_test(fit, "a", "b"), "cannot allow for measurement noise")
  expect_true("measurement noise" %in% doubts(test)$doubt)
})

test_that("noise that the data cannot identify is a doubt where it could reverse a link", {
  shocks <- seeded(matrix(runif(2000), 1000))
  y <- cbind(a = shocks[, 1], b = shocks[, 1] + shocks[, 2])
  found <- doubts(quick_answer(y))
  expect_match(
    found$evidence[found$doubt == "measurement noise"], "noise in b could have reversed a -> b"
  )
  expect_false("measurement noise" %in% doubts(quick_answer(case$truth))$doubt)
})

test_that("slight noise on smooth series is left to their lags", {
  smooth <- seeded(simulate_var(var_model(list(diag(1.85, 2), diag(-0.88, 2))), 1000))
  read_with <- function(share) {
    noisy <- smooth + sqrt(share) * sd(smooth) * seeded(rnorm(4000))[-(1:2000)]
    find_noise(specification(fit_var(noisy, p = 8)))
  }
  expect_null(read_with(0.003))
  expect_named(read_with(0.02)$noise, c("y1", "y2"), ignore.order = TRUE)
})
