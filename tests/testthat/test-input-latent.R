prepared <- function(y, ...) prepare_series(y, ..., na_action = "model")
values <- three_series(60)

test_that("missing periods get rows with their own times, on any clock", {
  working <- seq(as.Date("2021-01-04"), by = "day", length.out = 84)
  clocks <- list(
    seq(as.Date("2020-01-01"), by = "month", length.out = 60),
    seq(as.Date("2020-02-01"), by = "quarter", length.out = 60) - 1,
    as.Date("2020-01-03") + 7 * 0:59, working[!format(working, "%u") %in% 6:7],
    as.POSIXct("2020-03-28", "UTC") + 3600 * 0:59, 1961:2020
  )
  for (time in clocks) {
    data <- prepared(data.frame(time, values)[-(20:26), ])
    expect_equal(as.numeric(data$time), as.numeric(time))
    expect_equal(data$position, 1:60)
    expect_equal(unname(data$values), unname(replace(values, row(values) %in% 20:26, NA)))
  }
})

test_that("dated outside regressors reach those rows, and a long gap stays a break", {
  table <- data.frame(year = 1961:2020, values)
  expect_equal(c(prepared(table[-30, 1:3], xreg = table[c(1, 4)])$xreg), table$c)
  table$year[31:60] <- table$year[31:60] + 60
  expect_message(data <- prepared(table), "1 gap of over 50 periods")
  expect_equal(nrow(data$values), 60)
})

test_that("ragged ends stay, unless a series covers too little of them", {
  y <- three_series(200)
  y[1:100, "a"] <- y[190:200, "b"] <- NA
  expect_silent(data <- prepared(y))
  expect_equal(unname(data$values), unname(y))
  y[1:170, "a"] <- NA
  expect_message(data <- prepared(y), "Trimmed 110 rows")
  expect_equal(nrow(data$values), 90)
})

test_that("too few values, and series that never overlap, are named", {
  expect_refusal(varcause(replace(values, 66:120, NA)), "Too few values: \"b\" has 5")
  apart <- replace(values, c(1:30, 151:180), NA)
  expect_refusal(varcause(apart), "\"a\" and \"c\" never overlap")
  expect_refusal(varcause(replace(values, c(5, 70), c(NA, Inf))), "infinite")
})
