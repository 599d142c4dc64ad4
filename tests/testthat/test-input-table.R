y <- three_series()
clean <- fit_var(y, p = 2)
days <- as.Date("2020-01-01") + 0:79

test_that("every container gives the same fit and keeps its time", {
  for (package in c("zoo", "xts", "tibble", "data.table")) skip_if_not_installed(package)
  table <- data.frame(day = days, y)
  dated <- list(
    table, tibble::as_tibble(table), data.table::as.data.table(table), zoo::zoo(y, days),
    xts::xts(y, days), `rownames<-`(y, format(days)), data.frame(y, row.names = format(days))
  )
  for (container in dated) {
    fit <- expect_silent(fit_var(container, p = 2))
    expect_equal(fit$A, clean$A)
    expect_equal(fit$time, days[-(1:2)])
  }
  quarterly <- ts(y, start = 1990, frequency = 4)
  expect_equal(fit_var(quarterly, p = 2)$time[1], 1990.5)
  expect_equal(fit_var(zoo::as.zoo(quarterly), p = 2)$time[1], 1990.5)
  expect_equal(fit_var(as.data.frame(y), p = 2)$A, clean$A)
})

test_that("empty rows and columns are trimmed with a message", {
  padded <- cbind(rbind(NA, data.frame(date = format(days), y), NA, NA), X = NA)
  messages <- capture_messages(fit <- fit_var(padded, p = 2))
  expect_match(messages[1], "empty columns: \"X\"")
  expect_match(messages[2], "3 empty rows")
  expect_equal(fit$A, clean$A)
})

test_that("things that are not data are refused", {
  expect_refusal(fit_var("data.csv"), "read.csv")
  expect_refusal(fit_var(NULL), "not NULL")
  expect_refusal(fit_var(array(1, c(2, 2, 2))), "2 x 2 x 2")
  expect_refusal(fit_var(y[0, ]), "empty")
  expect_refusal(fit_var(y * NA), "only missing")
  expect_refusal(fit_var(data.frame(day = days)), "no series")
  expect_refusal(fit_var(data.frame(a = 1:3, b = I(list(1, 2, 3)))), "\"b\" is a list")
})

test_that("a declared missing code is missing, and a duration is a series", {
  coded <- structure(replace(y[, 1], 50, -99), na_values = -99, class = "haven_labelled")
  table <- data.frame(y)
  table$a <- coded
  expect_refusal(fit_var(table), "missing value in \"a\" at row 50")
  skip_if_not_installed("hms")
  waits <- data.frame(days, a = hms::hms(1000 + 100 * y[, 1]), y[, -1])
  expect_close(fit_var(waits, p = 2)$roots, clean$roots)
})

test_that("an array of trials is its list of runs, whichever way it is laid out", {
  runs <- list(y[1:40, ], y[41:80, ])
  expected <- fit_var(runs, p = 1)$A
  trials <- simplify2array(runs)
  for (axes in list(1:3, c(2, 1, 3))) {
    expect_message(fit <- fit_var(aperm(trials, axes), p = 1), "2 runs of 40 rows and 3 series")
    expect_equal(fit$A, expected)
  }
  expect_refusal(fit_var(aperm(trials, 3:1)), "as_series\\(data, time = 3, unit = 1\\)")
  named <- suppressMessages(as_series(aperm(trials, 3:1), time = 3, unit = 1))
  expect_equal(fit_var(named, p = 1)$A, expected)
})

test_that("row names in a legacy encoding raise no warning", {
  labels <- c(paste("week", 1:79), rawToChar(as.raw(c(0xa9, 0x20, 0x75, 0x73))))
  expect_equal(expect_silent(fit_var(data.frame(y, row.names = labels), p = 2))$A, clean$A)
})
