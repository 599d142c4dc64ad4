problems <- function(y, ...) with(check_hidden_var(y, ...)$tests, test[problem])

test_that("data from the model pass, and each violation is named", {
  expect_length(problems(confounded_series(2000)), 0)
  expect_equal(
    problems(seeded(simulate_var(confounded_model(), 2000))[, 1:2], alpha = 0.001), "Gaussianity"
  )
  second_order <- seeded(
    simulate_var(var_model(list(diag(0.2, 2), diag(c(0.5, -0.5)))), 2000, spiky_noise)
  )
  expect_true("one lag" %in% problems(second_order))
  expect_true("independence" %in% problems(fit_var(diff(log(EuStockMarkets[, 1:2])), p = 1)))
})

test_that("column order and units change nothing", {
  y <- confounded_series(500)
  result <- check_hidden_var(y)
  expect_equal(
    check_hidden_var(sweep(y, 2, c(1e6, 1e-3), "*")[, 2:1])$parts, result$parts,
    tolerance = 1e-6
  )
  expect_result(result)
  expect_refusal(ignoring_roots(check_hidden_var(y[1:30, ])), "Too few rows")
})
