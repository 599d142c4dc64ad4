shocks <- normal_shocks(300)
y <- shocked_series(shocks)
lagged <- embed(y, 3)
ahead <- function(series, step) c(lagged[-seq_len(step), series], rep(NA, step))

test_that("a projection is least squares on the shock, with HC3 errors", {
  skip_if_not_installed("sandwich")
  fit <- identify_shocks(y, p = 2, method = "long_run")
  found <- seeded(impulse_response(fit, horizon = 3, method = "projection", cumulative = "c"))
  structural <- residuals(fit, type = "structural")
  plain <- lm(ahead(2, 3) ~ structural + lagged[, 4:9])
  expect_close(found$response["b", , "3"], coef(plain)[2:4])
  summed <- lm(lagged[, 3] + ahead(3, 1) ~ structural + lagged[, 4:9])
  expect_close(found$response["c", , "1"], coef(summed)[2:4])
  expect_close(found$response[, , 1], fit$impact)
  expect_equal(
    found$var_response, coef(impulse_response(fit, horizon = 3, cumulative = "c", n_boot = 0))
  )
  query <- response_query(fit, own_shocks(fit, NULL, 4), 4, character(), NULL)
  errors <- array(project(query, fit$impact, 1)$errors, c(3, 3, 4))
  expect_close(errors[2, , 4], sqrt(diag(sandwich::vcovHC(plain)))[2:4])
  expect_close(found$upper["b", , "3"] - found$lower["b", , "3"], 2 * 1.96 * errors[2, , 4], 0.12)
  expect_result(found)
})

test_that("under an instrument each projection is two-stage least squares", {
  z <- replace(shocks[, 2] + normal_shocks(300, 2)[, 1], 1:50, NA)
  fit <- identify_shocks(y, p = 2, instrument = z, target = "b")
  found <- impulse_response(fit, horizon = 2, method = "projection", unit = "b", n_boot = 0)
  rows <- 49:296
  slope <- function(outcome) coef(lm(outcome[rows] ~ z[rows + 2] + lagged[rows, 4:9]))[2]
  expect_close(found$response["a", 1, "2"], slope(ahead(1, 2)) / slope(lagged[, 2]))
})

test_that("no lead crosses a run, and too long a horizon is refused", {
  project_runs <- function(runs) {
    coef(
      impulse_response(
        runs, p = 1, horizon = 4, order = colnames(y), method = "projection", n_boot = 0
      )
    )
  }
  expect_equal(
    project_runs(list(y[1:99, ], y[100:300, ])), project_runs(list(y[100:300, ], y[1:99, ]))
  )
  expect_refusal(
    impulse_response(y[1:40, ], p = 1, horizon = 35, method = "projection"), "at most 28"
  )
  panel <- fit_var(unit_panel(12, 30), p = 1, intercepts = "run")
  expect_refusal(impulse_response(panel, method = "projection"), "its own intercept")
  expect_refusal(impulse_response(three_model(), method = "projection"), "needs data")
})
