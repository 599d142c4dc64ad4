levels <- exp(three_series() / 10)
panel <- data.frame(firm = rep(1:2, each = 40), year = 1961:2000, levels)

test_that("transformations stay within runs and keep their dates", {
  read <- as.data.frame(quiet_series(panel, transform = c(a = "growth", b = "percent", c = "diff")))
  second <- levels[41:80, ]
  expect_equal(read$time, rep(1962:2000, 2))
  expect_close(
    unlist(read[read$unit == "2", 3:5]),
    c(diff(log(second[, 1])), 100 * diff(second[, 2]) / second[-40, 2], diff(second[, 3]))
  )
  expect_equal(as.matrix(quiet_series(levels, transform = "log")), log(levels))
  expect_identical(as.matrix(as_series(cbind(a = c(1, NaN, 2))))[2], NA_real_)
  holed <- as.data.frame(quiet_series(panel[-10, ], transform = "diff", series = "a"))
  expect_equal(holed$time[is.na(holed$a)], 1971)
  expect_refusal(
    as_series(ts(levels - 1, 1990), transform = "log"), "\"a\" is .* at 199.*logarithm"
  )
  expect_refusal(as_series(levels, transform = "fred"), "Transform:")
  expect_refusal(as_series(levels, transform = c(z = "log")), "\"z\"")
})

test_that("the result says what was understood, and serves as data", {
  read <- quiet_series(panel)
  expect_match(printed(read), "3 series, 80 rows in 2 runs .1 and 2.; yearly, by \"year\".*panel")
  expect_result(read)
  expect_equal(expect_silent(fit_var(read, p = 1))$A, suppressMessages(fit_var(panel, p = 1))$A)
  expect_equal(as.matrix(quiet_series(as.data.frame(read))), as.matrix(read))
  expect_equal(colnames(as.matrix(as_series(read, series = c("c", "a")))), c("c", "a"))
  parts <- data.frame(yr = 2000 + 0:79 %/% 4, qtr = 1:4, levels)
  expect_equal(as.data.frame(as_series(parts, time = c("yr", "qtr")))$time[2], "2000Q2")
  expect_refusal(as_series(parts, time = c("yr", "a")), "cannot be read")
})

test_that("a series that has lost all its values still prints", {
  expect_match(printed(quiet_series(cbind(a = c(-9, -9, -9)), na = -9, series = "a")), "a +NA +NA")
})
