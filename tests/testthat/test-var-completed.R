test_that("completed series keep the readings, and their bands hold the missing values", {
  truth <- three_series(600)
  y <- with_gaps(truth, 0.2)
  for (fit in list(fit_var(y, adapt = TRUE), quick_answer(y))) {
    completed <- fitted(fit, what = "series")
    expect_result(completed)
    expect_close(as.matrix(completed)[!is.na(y)], y[!is.na(y)])
    expect_equal(c(completed$se > 0), c(is.na(y)))
    expect_close(completed$observed, y)
    inside <- completed$lower < truth & truth < completed$upper
    expect_equal(mean(inside[is.na(y)]), 0.95, tolerance = 0.03)
  }
  narrow <- fitted(fit, what = "series", level = 0.5)
  expect_close(confint(completed, level = 0.5), c(narrow$lower, narrow$upper))
})

test_that("a ragged end is a nowcast", {
  y <- ts(three_series(200), start = 2000, frequency = 12)
  y[199:200, "b"] <- NA
  completed <- fitted(fit_var(y, p = 1, na_action = "model"), "series")
  plain <- reference_kalman(y, coef(completed$model), completed$model$sigma, 1)
  expect_close(completed$mean[200, ], plain$last, 1e-6)
  expect_close(completed$se[200, "b"], sqrt(plain$variance[2]), 0.1)
  expect_match(
    printed(completed), "2 missing values .* 2016-07 to 2016-08: 2 of b.* The last period, 2016-08"
  )
})

test_that("predictions and residuals add up to the completed series", {
  fit <- fit_var(with_gaps(three_series(100)), p = 2, na_action = "model")
  expect_close(fitted(fit) + residuals(fit), as.matrix(fitted(fit, "series"))[-(1:2), ])
  expect_refusal(fitted(fit, level = 0.9), "level")
  whole <- fitted(fit_var(three_series(), p = 1), "series")
  expect_close(whole$mean, three_series())
  expect_match(printed(whole), "these are the data")
})

test_that("seasons that a quarterly mean cannot see do not drift", {
  chain <- monthly_chain()
  chain$parts[[1]] <- chain$parts[[1]] + 3 * sin(2 * pi * (1:360) / 12) + 2 * (1:360 %% 2)
  answer <- quietly(quick_answer(chain$parts))
  expect_true("season" %in% answer$adaptations$step)
  completed <- fitted(answer, "series")
  expect_lt(sd(completed$mean[, "b"] - chain$truth[, "b"]), 0.75)
  expect_lt(mean(completed$se[, "b"]), 0.9)
})
