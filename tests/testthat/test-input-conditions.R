test_that("exceptions of the core become the package's errors", {
  model <- engine_model(three_model())
  model$sigma[] <- 1
  expect_refusal(
    in_core(cpp_responses(model, list(kind = "cholesky", order = 1:3), 2)), "collinear"
  )
})

test_that("long lists are cut short", {
  expect_equal(listing(letters, most = 3), "a, b and 24 more")
})

test_that("an internal error is no refusal, so no step passes over it", {
  error <- expect_error(attempt(fail_internally("A slip")), class = "varcause_internal_error")
  expect_false(inherits(error, "varcause_error"))
  expect_error(unless_singular(fail_internally("A slip"), "It"), class = "varcause_internal_error")
})

test_that("counts that are mostly zero never show a message of LAPACK", {
  counts <- function(seed, rows, share) {
    values <- seeded(rpois(4 * rows, 4) * (runif(4 * rows) < share), seed)
    matrix(values, rows, dimnames = list(NULL, letters[1:4]))
  }
  expect_s3_class(seeded(quietly(compare_causality(counts(10, 300, 0.04)))), "varcause_comparison")
  for (name in names(exported_calls)) {
    outcome <- seeded(attempt(exported_calls[[name]](counts(10, 220, 0.03))))
    text <- if (is_refusal(outcome)) conditionMessage(outcome) else printed(outcome)
    expect_no_match(text, "leading minor|Lapack|LAPACK|chol\\(|solve\\(|computationally")
  }
})
