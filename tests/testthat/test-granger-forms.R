test_that("lmtest's forms give lmtest's numbers", {
  skip_if_not_installed("lmtest")
  d <- data.frame(three_series())
  peer <- lmtest::grangertest(a ~ b, data = d, order = 2)[2, 4]
  tests <- list(
    granger_test(a ~ b, data = d, order = 2), granger_test(a ~ b, d, p = 2),
    granger_test(d$b, d$a, order = 2), granger_test(d$b, d$a, 2),
    with(d, granger_test(a ~ b, p = 2)),
    granger_test(x = ts(d$b), y = ts(d$a), p = 2)
  )
  for (test in tests) expect_close(test$p.value, peer)
  expect_equal(tests[[3]]$null, "b does not Granger-cause a")
  expect_close(
    granger_test(diff(a) ~ diff(b), data = d, order = 1)$p.value,
    lmtest::grangertest(diff(d$b), diff(d$a))[2, 4]
  )
  expect_equal(
    granger_test(a ~ b + c, data = d, p = 1)$p.value, granger_test(d, c("b", "c"), p = 1)$p.value
  )
  expect_refusal(granger_test(a ~ z, data = d), "\"z\"")
  expect_refusal(granger_test(d$a, d$b[-1]), "differ in length")
})

test_that("formulas keep the dates, and plm's objects their units", {
  d <- data.frame(year = 1941:2020, three_series())
  outside <- data.frame(year = 1930:2020, x = seeded(rnorm(91)))
  test <- function(...) granger_test(..., order = 2)$p.value
  expect_equal(
    test(I(a) ~ b, data = d, xreg = outside), test(formula = a ~ b, data = d, xreg = outside)
  )
  skip_if_not_installed("plm")
  d[c("lot", "year")] <- list(rep(1:2, each = 40), 1981:2020)
  indexed <- plm::pdata.frame(d, c("lot", "year"), drop.index = TRUE)
  expected <- granger_test(split(d[c("a", "b")], d$lot), "b", p = 2)$p.value
  suppressMessages({
    expect_equal(test(indexed$b, indexed$a), expected)
    expect_equal(test(a ~ b, data = indexed), expected)
    expect_equal(test(a ~ b, data = d, index = c("lot", "year")), expected)
  })
})
