test_that("every test ends with a verdict that claims only what it found", {
  y <- faulty_series(rows = 300)
  verdicts <- function(cause, effect) {
    tests <- seeded(list(
      granger_test(y, cause, effect), granger_test(y, cause, effect, horizon = 2),
      haugh_test(y, cause, effect), haugh_test(y, cause, effect, null = "independence"),
      sims_test(y, cause, effect), exogeneity_test(y, effect, n_boot = 99)
    ))
    for (test in tests) expect_match(printed(test), paste(test$verdict, "Doubts"), fixed = TRUE)
    vapply(tests, `[[`, "", "verdict")
  }
  expect_match(verdicts("a", "b"), "^There is evidence at the 5% level that a ")
  expect_match(verdicts("b", "c"), "^There is no evidence at the 5% level")
  pattern <- causality_pattern(y, pair = c("b", "c"))
  expect_equal(pattern$words, "no evidence of a relation between b and c")
  expect_false(grepl("independent", printed(summary(pattern))))
  expect_equal(
    summary(granger_test(y, "a"))$tables$Statistics$p_value, granger_test(y, "a")$p.value
  )
})
