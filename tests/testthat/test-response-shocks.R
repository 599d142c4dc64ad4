fit <- fit_var(shocked_series(normal_shocks(150)), p = 1)
respond <- function(...) {
  seeded(impulse_response(fit, horizon = 3, order = fit$series, n_boot = 49, ...))
}

test_that("only the chosen series are added up, in the estimate and in every replicate", {
  some <- respond(cumulative = "b")
  for (part in c("response", "lower")) {
    expect_equal(some[[part]]["b", , ], respond(cumulative = TRUE)[[part]]["b", , ])
    expect_equal(some[[part]][-2, , ], respond()[[part]][-2, , ])
  }
  expect_match(printed(some), "Added up over the steps: b")
  expect_refusal(respond(cumulative = "d"), "\"d\", which the data do not have")
})

test_that("a shock is scaled to a unit of a series in every replicate", {
  scaled <- respond(unit = c(a = "b"), size = 0.25)
  usual <- respond()
  expect_close(
    scaled$response[, "a", ], 0.25 * usual$response[, "a", ] / usual$response["b", "a", 1]
  )
  expect_close(scaled$response[, "c", ], 0.25 * usual$response[, "c", ])
  expect_close(c(scaled$lower["b", "a", 1], scaled$upper["b", "a", 1]), c(0.25, 0.25))
  expect_close(diag(respond(unit = TRUE)$upper[, , 1]), rep(1, 3))
  expect_match(printed(scaled), "The a shock moves b by \\+0.25 on impact")
  expect_refusal(respond(unit = c(c = "a")), "\"c\" has no impact on \"a\"")
  expect_refusal(respond(unit = c(d = "a")), "The shocks are")
})

test_that("two levels give two bands, and the plot names them and the shocks", {
  both <- respond(level = c(0.9, 0.68))
  expect_equal(both$lower, respond(level = 0.9)$lower)
  expect_equal(both$inner$upper, respond(level = 0.68)$upper)
  expect_equal(as.data.frame(both)$inner_upper, c(both$inner$upper))
  subtitle <- gsub("\n", " ", plot(both)$labels$subtitle)
  expect_match(subtitle, "Cholesky, in the order a, b then c.*68% and 90%")
  expect_result(both)
})
