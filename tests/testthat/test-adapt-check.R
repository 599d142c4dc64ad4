test_that("serial correlation and ARCH tests equal those of vars", {
  skip_if_not_installed("vars")
  peer <- vars::VAR(growth[, 1:3], p = 2)
  ours <- check_var(peer, serial_lags = 12, arch_lags = 3)
  serial <- vars::serial.test(peer, lags.pt = 12, type = "PT.adjusted")$serial
  arch <- vars::arch.test(peer, lags.multi = 3)$arch.mul
  expect_close(ours$tests$statistic[c(1, 3)], c(serial$statistic, arch$statistic))
  expect_close(ours$tests$p_value[c(1, 3)], c(serial$p.value, arch$p.value))
  normality <- vars::normality.test(peer, multivariate.only = FALSE)$jb.uni
  expect_close(
    ours$by_series$statistic[ours$by_series$test == "normality"],
    sapply(normality, `[[`, "statistic")
  )
  expect_result(ours)
})

test_that("checks ignore column order and units, and find what is there", {
  rearranged <- sweep(growth, 2, 10^(1:5), "*")[, 5:1]
  expect_equal(check_var(rearranged, p = 2)$tests, check_var(growth, p = 2)$tests)
  expect_true(all(check_var(three_series(500), p = 1)$tests$p_value > 0.01))
  returns <- check_var(diff(log(EuStockMarkets)), p = 1)
  expect_match(printed(returns), "not normal.*ARCH")
})
