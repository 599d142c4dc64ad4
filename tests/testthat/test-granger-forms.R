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
