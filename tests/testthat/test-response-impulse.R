test_that("responses equal those of vars", {
  skip_if_not_installed("vars")
  peer <- vars::VAR(growth, p = 3)
  for (cumulative in c(FALSE, TRUE)) {
    ours <- impulse_response(
      peer,
      horizon = 6, order = colnames(growth), cumulative = cumulative, n_boot = 0
    )
    theirs <- vars::irf(peer, n.ahead = 6, cumulative = cumulative, boot = FALSE)$irf
    expect_close(aperm(coef(ours), c(3, 1, 2)), unlist(theirs))
  }
  expect_close(
    coef(impulse_response(peer, horizon = 6, shocks = "unit", n_boot = 0)), vars::Phi(peer, 6)
  )
})

test_that("bands are percentiles of the responses of refitted samples", {
  fit <- fit_var(growth[, 1:3], p = 2)
  for (shocks in c("generalized", "unit")) {
    respond <- function(x, ...) {
      impulse_response(
        x, ..., horizon = 3, shocks = shocks, cumulative = TRUE, correct_bias = FALSE
      )
    }
    draws <- sapply(bootstrap_samples(fit, 19), function(y) coef(respond(y, p = 2, n_boot = 0)))
    result <- seeded(respond(fit, n_boot = 19, level = 0.9))
    expect_close(result$lower, apply(draws, 1, min))
    expect_close(result$upper, apply(draws, 1, max))
  }
  expect_result(result)
  expect_result(impulse_response(three_model(), horizon = 0))
})

test_that("95% bands hold a persistent response about that often, and only when corrected", {
  model <- var_model(matrix(0.9))
  covered <- seeded(replicate(150, {
    y <- simulate_var(model, 100)
    vapply(c(TRUE, FALSE), function(correct) {
      bands <- ignoring_roots(impulse_response(y,
        p = 1, horizon = 12, shocks = "unit", n_boot = 199, correct_bias = correct, threads = 1
      ))
      bands$lower[13] <= 0.9^12 && 0.9^12 <= bands$upper[13]
    }, NA)
  }))
  expect_gt(mean(covered[1, ]), 0.87)
  expect_lt(mean(covered[1, ]), 0.995)
  expect_lt(mean(covered[2, ]), 0.8)
})
