test_that("a job past the limits is refused with the memory it would need", {
  y <- three_series(5000)
  expect_refusal(fit_var(y, lags = c(1, 1200)), "size limit.*GB")
  expect_refusal(causality_distribution(y, p = 1, n_boot = 1e9), "bootstrap would need about 72 GB")
  expect_refusal(impulse_response(y, p = 1, horizon = 1e8), "GB")
  withr::local_options(varcause.max_memory = 1e-4)
  expect_refusal(fit_var(y, p = 1), "limit is 1e-04 GB")
})

test_that("a job past the range of the indices is too large, whatever memory is allowed", {
  withr::local_options(varcause.max_memory = 1e6)
  fit <- fit_var(growth, p = 1)
  expect_refusal(impulse_response(fit, n_boot = 1e8), "too large")
  unit <- list(kind = "unit", order = 1:5)
  expect_error(
    in_core(cpp_responses(engine_model(fit), unit, 1e9)), class = "varcause_internal_error"
  )
})

test_that("limits are checked before any adaptation or estimate", {
  usual <- mget(c("adapt_specification", "estimate"), asNamespace("varcause"))
  set <- function(functions) {
    Map(function(name, f) utils::assignInNamespace(name, f, "varcause"), names(usual), functions)
  }
  withr::defer(set(usual))
  set(list(function(...) stop("Work has begun on ", length(list(...)), " arguments.")))
  wide <- seeded(matrix(rnorm(25 * 9000), 25))
  for (call in list(compare_causality, causal_structure, select_lags)) {
    expect_refusal(call(wide), "size limit")
  }
  expect_refusal(check_hidden_var(seeded(matrix(rnorm(300 * 40), 300))), "Too few rows")
  expect_refusal(check_hidden_var(seeded(matrix(rnorm(9000 * 25), 9000))), "too long")
})
