test_that("the lags of outside regressors are terms, and a forecast continues them", {
  data <- driven_series()
  expect_silent(fit <- fit_var(data$y, p = 1, xreg = data$xreg, xreg_lags = 2))
  z <- c(data$xreg)
  rows <- 3:300
  twin <- lm(data$y[rows, ] ~ data$y[rows - 1, ] + z[rows] + z[rows - 1] + z[rows - 2])
  expect_equal(colnames(fit$D), c("const", "z", "z.l1", "z.l2"))
  expect_close(fit$D, t(coef(twin)[c(1, 6:8), ]))
  first <- c(1, data$y[300, ], 5, z[300], z[299]) %*% coef(twin)
  second <- c(1, first, -1, 5, z[300]) %*% coef(twin)
  expect_close(predict(fit, 2, xreg = cbind(z = c(5, -1)))$mean, rbind(first, second))
  expect_equal(coef(update(fit)), coef(fit))
})

test_that("bad lags are refused", {
  data <- driven_series()
  expect_error(fit_var(data$y, p = 1, xreg_lags = 1), "needs `xreg`")
  for (lags in list(-1, 1.5, "one", 200)) {
    expect_error(fit_var(data$y, p = 1, xreg = data$xreg, xreg_lags = lags), "xreg_lags")
  }
})

test_that("adaptation gives a regressor the lags that it needs, and a dummy none", {
  data <- driven_series()
  xreg <- cbind(data$xreg, step = rep(0:1, each = 150))
  answer <- quick_answer(data$y, xreg = xreg)
  expect_equal(edges_of(answer), character())
  expect_equal(answer$adaptations$action[answer$adaptations$step == "xreg_lags"], "1 lag of z")
  expect_true("`xreg_lags = 1`" %in% doubts(fit_var(data$y, p = 1, xreg = xreg))$remedy)
  expect_equal(ncol(fit_var(data$y, xreg = xreg, adapt = TRUE, xreg_lags = 0)$D), 3)
})

test_that("the responses to a regressor are the difference of two forecasts", {
  data <- driven_series()
  fit <- fit_var(data$y, p = 2, xreg = 10 * data$xreg, xreg_lags = 1)
  path <- function(z) predict(fit, 5, xreg = cbind(z))$mean
  respond <- function(...) seeded(impulse_response(fit, shocks = "xreg", horizon = 4, ...))
  responses <- respond(n_boot = 199)
  expect_close(responses$response, t(path(c(1, 0, 0, 0, 0)) - path(numeric(5))))
  expect_close(
    respond(n_boot = 0, cumulative = TRUE)$response, t(path(rep(1, 5)) - path(numeric(5)))
  )
  error <- with(tidy(fit), std_error[cause == "z"])
  expect_close((responses$upper - responses$lower)[, , 1], 3.92 * error, 0.2)
  expect_result(responses)
  expect_error(impulse_response(data$y, p = 1, shocks = "xreg"), "needs a model with `xreg`")
})
