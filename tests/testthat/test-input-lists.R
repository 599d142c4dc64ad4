y <- three_series()
months <- seq(as.Date("2000-01-01"), by = "month", length.out = 81)

test_that("dated series are joined by period, whatever their class", {
  expected <- fit_var(y[4:78, ], p = 1)$A
  parts <- list(
    a = ts(y[, 1], start = 2000, frequency = 12),
    b = data.frame(end = months[5:81] - 1, v = y[4:80, 2]),
    c = data.frame(month = format(months[78:1], "%Y-%m"), w = y[78:1, 3])
  )
  fit <- suppressMessages(fit_var(parts, p = 1))
  expect_equal(fit$A, expected)
  expect_equal(fit$time[1], 2000 + 4 / 12)
  expect_equal(nrow(as.matrix(suppressMessages(as_series(parts)))), 80)
  parts$a <- ts(y[, 1], start = 2000, frequency = 4)
  expect_equal(suppressMessages(as_series(parts))$aggregation$a$period$words, "quarterly")
})

test_that("tables with the same one series are runs, unless as_series() is asked", {
  parts <- lapply(c(a = 1, b = 2), function(j) data.frame(date = months[-81], value = y[, j]))
  expect_message(fit <- fit_var(parts, p = 1), "2 runs of one series.*as_series")
  expect_equal(nobs(fit), 158)
  expect_refusal(granger_network(parts), "as_series")
  expect_equal(as.matrix(suppressMessages(as_series(parts))), y[, 1:2])
})

test_that("an error in one element keeps its class and hints, and says which", {
  good <- data.frame(date = months[-81], y)
  faulty <- list(
    replace(good, "a", list(replace(as.character(good$a), 5, "twelve"))), rbind(good, good)
  )
  for (bad in faulty) {
    alone <- attempt(fit_var(bad))
    listed <- attempt(fit_var(list(ts(y, start = 1990, frequency = 12), bad)))
    expect_equal(listed$headline, paste("In element 2 of the list:", alone$headline))
    expect_gt(length(alone$hint), 0)
    expect_equal(listed$hint, alone$hint)
    expect_equal(class(listed), class(alone))
  }
  # The plan is evaluated lazily, so this fails while the element is read.
  special <- function() fail("A fault.", hint = c("One.", "Two."), class = "varcause_special")
  listed <- attempt(read_each(list(y), "y", special()))
  expect_equal(class(listed), class(attempt(special())))
  expect_equal(listed$hint, c("One.", "Two."))
})

test_that("named single series with dates in common are joined, and others are runs", {
  skip_if_not_installed("xts")
  parts <- lapply(c(a = 1, b = 2, c = 3), function(j) xts::xts(cbind(close = y[, j]), months[-81]))
  expect_equal(suppressMessages(fit_var(parts, p = 1))$A, fit_var(y, p = 1)$A)
  expect_message(fit_var(unname(parts), p = 1), "3 runs of one series, though they share dates")
  halves <- list(early = parts$a[1:40], late = parts$a[41:80])
  expect_equal(nobs(expect_silent(fit_var(halves, p = 1))), 78)
})
