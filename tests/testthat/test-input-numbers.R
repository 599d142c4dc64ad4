read_column <- function(...) as_numbers(c(...), "x", seq_along(c(...)))

test_that("text with one reading is converted", {
  expect_equal(read_column("12,2", "-0,5", "3"), c(12.2, -0.5, 3))
  expect_equal(read_column("1,234.5", "999.25"), c(1234.5, 999.25))
  expect_equal(read_column("1.234,5", "1 000,25"), c(1234.5, 1000.25))
  expect_equal(read_column("1,234", "0,123"), c(1.234, 0.123))
  expect_equal(read_column("1.234", " -.18 ", "1e-3", "\u22122"), c(1.234, -0.18, 0.001, -2))
  expect_equal(read_column("(1,234.5)", "2.5-", "3"), c(-1234.5, -2.5, 3))
  expect_equal(read_column("3.1%", "4 %"), c(3.1, 4))
  expect_equal(read_column("1", ".", "***", "n/a", ""), c(1, NA, NA, NA, NA))
})

test_that("factors are read by their labels", {
  y <- round(three_series(), 4)
  table <- data.frame(lapply(as.data.frame(y), function(x) factor(chartr(".", ",", x))))
  expect_message(fit <- fit_var(table, p = 1), "as numbers")
  expect_equal(fit$A, fit_var(y, p = 1)$A)
})

test_that("other text is named with its column, row, value and likely cause", {
  expect_refusal(read_column("999", "1,234"), "\"x\", row 2, holds \"1,234\".*ambiguous")
  expect_refusal(read_column("1", "2..5", "3"), "row 2, holds \"2..5\".*typing")
  expect_refusal(read_column("percent", "1", "2"), "row 1.*Title")
  expect_refusal(read_column("1;2", "3;4"), "read.csv2")
  expect_refusal(read_column("north", "south"), "label")
  table <- as.data.frame(three_series())
  table$b[7] <- "***"
  expect_refusal(fit_var(table), "\"b\" at row 7, where the cell holds \"\\*\\*\\*\"")
})

test_that("a flag on a value is named, and dropped on request", {
  table <- data.frame(a = paste(1:9 / 2, rep(c("", "p"), c(7, 2))), b = c(2, 1, 3))
  expect_refusal(fit_var(table), "row 8.*the flag \"p\"")
  expect_match(capture_messages(read <- as_series(table)), "flags \"p\" from 2 values", all = FALSE)
  expect_equal(as.matrix(read)[, "a"], 1:9 / 2)
})
