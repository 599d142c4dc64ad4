test_that("rises and falls have their own shares, with an interval for the difference", {
  y <- curved_series(function(a, c) 1.2 * pmax(a, 0), rows = 1000)
  y[-1, "a"] <- y[-1, "a"] - 0.4 * y[-1000, "c"]
  y[-1, "c"] <- y[-1, "c"] + 0.3 * y[-1000, "b"]
  answer <- quick_answer(y)
  rises <- causality_distribution(answer, sign = "positive")
  falls <- causality_distribution(answer, sign = "negative")
  expect_equal(rises$signs, falls$signs)
  expect_close(rises$signs$difference, coef(rises) - coef(falls))
  expect_true(with(rises$signs, all(lower <= difference & difference <= upper)))
  expect_result(rises)
  expect_match(printed(falls), "Causality distribution of falls.*difference in points")
  share <- function(sign) influence_matrix(answer, sign = sign)$omega[["b", "a"]]
  expect_gt(share("positive"), share("negative"))
  local <- local_causality(answer, effect = "b", steps = 1, sign = "negative")
  expect_close(coef(local)[, "a"], share("negative"))
})

test_that("for a linear model they are equal", {
  y <- three_series(200)
  for (x in list(fit_var(y, p = 1), quick_answer(y))) {
    rises <- causality_distribution(x, sign = "positive", n_boot = 0)
    expect_equal(coef(rises), coef(causality_distribution(x, n_boot = 0)))
    expect_equal(
      unlist(rises$signs[c("difference", "lower", "upper")], use.names = FALSE), numeric(9)
    )
    expect_match(printed(rises), "rises and falls have the same shares")
  }
  expect_refusal(causality_distribution(y, sign = "up"), "sign")
})
