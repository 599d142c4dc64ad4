y <- three_series(40)
cell_values <- function(..., na = NULL) c(as.matrix(quiet_series(data.frame(a = c(...)), na = na)))

test_that("bounds, magnitudes, groups and errors are read as publishers mean them", {
  expect_equal(cell_values("12", "<1", "0", "< 0.5", ">100"), c(12, 0.5, 0, 0.25, 100))
  expect_equal(cell_values("-3", "<2", "4"), c(-3, 2, 4))
  expect_equal(cell_values("950", "1.2K", "3.5M", "2 bn"), c(950, 1200, 3.5e6, 2e9))
  expect_equal(cell_values("$1.5B", "$900.1M"), c(1.5e9, 9.001e8))
  expect_equal(cell_values("1\u2009234.5", "1\u2019000", "12,34,567.5"), c(1234.5, 1000, 1234567.5))
  errors <- c("#DIV/0!", "#VALUE!", "#NAME?", "#WERT!", "#N/A N/A", "Err:502")
  expect_equal(cell_values(1, errors, 2), c(1, rep(NA, 6), 2))
  expect_equal(cell_values("1.5*", "2.5 (P)", "3[e]"), c(1.5, 2.5, 3))
  expect_match(capture_messages(as_series(data.frame(a = c(3, "<1"))))[1], "\"<1\" as 0.5")
})

test_that("letters that are flags, units or labels are no magnitudes", {
  expect_refusal(cell_values("12.1", "12.3M", "12.5"), "flag \"M\"")
  expect_refusal(cell_values("290.1 K", "291.5 K"), "flag \"K\"")
  for (labels in list(c("3M", "6M"), c("<25", "25-64"))) {
    long <- data.frame(year = 2001:2020, group = rep(labels, each = 20), value = y[, 1])
    expect_equal(colnames(as.matrix(quiet_series(long))), labels)
  }
})

test_that("a repeated code far from the other values gets a warning, until `na` settles it", {
  coded <- replace(y, c(5, 9, 45, 46), c(-999, -999, -99.99, -99.99))
  expect_warning(read <- as_series(coded), "Kept -999 and -99.99 as a value of \"a\" and \"b\"")
  expect_equal(as.matrix(read), coded)
  expect_match(read$notes, "Kept -999")
  expect_warning(fit_var(coded, p = 1), "as_series\\(data, na = c\\(-999, -99.99\\)\\)")
  expect_equal(which(is.na(as.matrix(quiet_series(coded, na = c(-999, -99.99))))), c(5, 9, 45, 46))
  expect_silent(fit_var(as_series(coded, na = character()), p = 1))
  expect_silent(as_series(replace(y, 5, -999)))
  expect_silent(as_series(cbind(share = c(60:99, 99))))
  expect_refusal(as_series(y, na = list(1)), "`na` must be")
})
