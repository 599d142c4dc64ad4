y <- curved_series(function(a, c) 1.2 * pmax(a, 0), rows = 1500)
answer <- quick_answer(y)

test_that("responses depend on the shock's size and sign as the true ones do", {
  histories <- 0.3 * y[, "a"]
  without <- mean(histories * pnorm(histories) + dnorm(histories))
  for (size in c(-2, 1, 2)) {
    response <- coef(impulse_response(answer, horizon = 1, size = size))
    truth <- 1.2 * (mean(pmax(histories + size, 0)) - without)
    expect_lt(abs(response["b", "a", 2] - truth), 0.15 * abs(size))
    expect_equal(response[["a", "a", 1]], size, tolerance = 0.06)
  }
  falls <- impulse_response(answer, horizon = 3, sign = "negative", cumulative = TRUE)
  expect_result(falls)
  expect_match(
    printed(falls), "simulated over the observed histories. Each shock is -1 standard deviation\\."
  )
  expect_close(
    coef(falls)[, , 4], rowSums(coef(impulse_response(answer, horizon = 3, size = -1)), dims = 2)
  )
})

test_that("the shares of rises and of falls are those of the true responses", {
  histories <- 0.3 * y[, "a"]
  without <- histories * pnorm(histories) + dnorm(histories)
  for (sign in c("positive", "negative")) {
    added <- mean((1.2 * (pmax(histories + sign_sizes[[sign]], 0) - without))^2)
    omega <- influence_matrix(answer, horizon = 2, sign = sign)$omega
    expect_lt(abs(omega[["b", "a"]] - added / (added + 1.09)), 0.08)
  }
})

test_that("a series that is turned over turns its shocks over, and a huge shock stays finite", {
  turned <- quick_answer(y * rep(c(-1, 1, 1), each = 1500))
  at <- function(answer, size) coef(impulse_response(answer, horizon = 30, size = size))["b", "a", ]
  expect_close(at(turned, -1), at(answer, 1), 1e-6)
  expect_lt(abs(at(answer, 1e4)[31]), 1)
})

test_that("a linear model's responses are in proportion", {
  usual <- seeded(impulse_response(y, p = 1, horizon = 2, n_boot = 19))
  scaled <- seeded(
    impulse_response(y, p = 1, horizon = 2, n_boot = 19, size = 2, sign = "negative")
  )
  expect_equal(scaled$response, -2 * usual$response)
  expect_equal(scaled$lower, -2 * usual$upper)
  expect_refusal(impulse_response(y, p = 1, size = 0), "size")
  expect_refusal(impulse_response(y, p = 1, size = -1, sign = "negative"), "not by both")
})
