test_that("the long and the short run are told apart", {
  y <- tied_series()
  p_value <- function(cause, part) granger_test(y, cause, "b", part = part)$p.value
  expect_lt(max(p_value("a", "long"), p_value("c", "short")), 1e-4)
  expect_gt(min(p_value("a", "short"), p_value("c", "long")), 0.05)
  expect_match(printed(granger_test(y, "a", "b", part = "long")), "b, given c, in the long run")
})

test_that("without a rank the parts are F tests in the error-correction regression", {
  y <- three_series(150)
  lags <- stats::embed(y, 3)
  levels <- lags[, 4:6]
  changes <- levels - lags[, 7:9]
  full <- lm(lags[, 2] ~ levels + changes)
  without <- list(
    long = lm(lags[, 2] ~ levels[, -1] + changes), short = lm(lags[, 2] ~ levels + changes[, -1])
  )
  for (part in names(without)) {
    expected <- anova(without[[part]], full)[2, "Pr(>F)"]
    expect_close(granger_test(y, "a", "b", p = 2, part = part)$p.value, expected)
    expect_close(granger_test(y * 1e7 - 3, "a", "b", p = 2, part = part)$p.value, expected)
  }
})

test_that("a part that the model does not have is not found", {
  y <- tied_series()
  none <- granger_test(y, "a", "b", p = 2, rank = 0, part = "long")
  expect_equal(c(none$p.value, none$parameter[["df1"]]), c(1, 0))
  expect_equal(granger_test(y, "a", p = 2, rank = 1, part = "long")$parameter[["df1"]], 2)
  expect_refusal(granger_test(y, "a", "b", p = 1, rank = 1, part = "short"), "no short-run part")
  expect_refusal(granger_test(y, "a", "b", part = "long", n_boot = 9), "n_boot")
})

test_that("with one lag, what the rank holds fixed is not tested", {
  for (seed in 1:5) {
    steps <- seeded(matrix(rnorm(600), 200, dimnames = list(NULL, letters[1:3])), seed)
    y <- apply(steps, 2, cumsum)
    none <- fit_var(y, p = 1, rank = 0)
    one <- ignoring_roots(fit_var(y, p = 1, rank = 1, stationary = "c"))
    for (fit in list(none, one)) {
      expect_equal(granger_test(fit, "b", "a", part = "long")$p.value, 1)
    }
    expect_identical(unname(none$A[, , 1]), diag(3))
    table <- as.data.frame(one)
    expect_equal(is.na(table$p_value), table$cause %in% c("a", "b"))
    expect_identical(table$std_error == 0, is.na(table$p_value))
  }
})
