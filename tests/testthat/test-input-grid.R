y <- three_series()
clean <- fit_var(y, p = 2)
table <- data.frame(date = as.Date("2020-01-01") + 0:79, y)

test_that("rows out of order are sorted with a message", {
  expect_message(fit <- fit_var(table[80:1, ], p = 2), "newest first")
  expect_equal(fit$A, clean$A)
  expect_message(
    fit <- fit_var(data.frame(t = 1:80, y)[seeded(sample(80)), ], p = 2), "out of time"
  )
  expect_equal(fit$A, clean$A)
})

test_that("repeated stamps suggest a panel and the list form", {
  expect_refusal(fit_var(rbind(table, table)), "2020-01-01 is repeated.*panel.*list.*long")
  grouped <- data.frame(t = 1:40, lot = rep(c(7, 9), each = 40), y)
  expect_refusal(fit_var(grouped), "as_series\\(data, time = \"t\", unit = \"lot\"\\)")
  expect_equal(as_series(grouped, time = "t", unit = "lot")$runs, c("7", "9"))
})

test_that("missing periods are named, or dropped like missing values", {
  expect_refusal(fit_var(table[-(30:31), ]), "between 2020-01-29 and 2020-02-01: 2 periods")
  holed <- y
  holed[30:31, ] <- NA
  fits <- lapply(list(table[-(30:31), ], holed), function(data) {
    expect_message(
      fit <- ignoring_roots(
        fit_var(data, p = 2, na_action = "drop", deterministic = "both", season = 7)
      ),
      "Dropped"
    )
    coef(fit)
  })
  expect_equal(fits[[1]], fits[[2]])
  month_ends <- seq(as.Date("2000-02-01"), by = "month", length.out = 81) - 1
  expect_silent(fit_var(data.frame(month_ends[-81], y), p = 1))
  expect_refusal(fit_var(data.frame(month_ends[-9], y)), "2000-08-31 and 2000-10-31")
})

test_that("weekends and holidays are not gaps, but a closed fortnight is", {
  calendar <- as.Date("2021-01-04") + 0:200
  working <- calendar[as.POSIXlt(calendar)$wday %in% 1:5]
  expect_equal(fit_var(data.frame(date = working[-c(11, 30, 31)][1:80], y), p = 2)$A, clean$A)
  expect_refusal(fit_var(data.frame(date = working[-(21:30)][1:80], y)), "gap")
})

test_that("uneven spacing is refused", {
  expect_refusal(fit_var(data.frame(year = c(12 * 1:79, 12 * 79 + 1), y)), "unevenly")
})

test_that("holidays may be empty rows, and leave seasons on their weekdays", {
  calendar <- as.Date("2021-01-04") + 0:113
  working <- calendar[as.POSIXlt(calendar)$wday %in% 1:5]
  daily <- data.frame(date = working, y[c(1:10, NA, 11:30, NA, 31:80), ])
  expect_message(fit <- fit_var(daily, p = 1, season = 5), "2 empty days")
  expect_equal(fit$design$exogenous[, "sd1"] > 0, as.POSIXlt(fit$design$time)$wday == 1)
})

test_that("dates stamped as times have the seasons and spacing of their dates", {
  run <- function(start, as_time) {
    days <- seq(as.Date(start), by = "month", length.out = 40)
    data.frame(d = as_time(days), y[1:40 + 40 * (start > "2005"), ])
  }
  fits <- lapply(list(identity, function(d) as.POSIXct(format(d), "UTC")), function(as_time) {
    coef(fit_var(lapply(c("2000-01-01", "2010-04-01"), run, as_time), p = 1, season = 12))
  })
  expect_equal(fits[[1]], fits[[2]])
  for (hour in c("23:30", "00:30")) {
    start <- as.POSIXct(paste("2021-09-15", hour), tz = "America/New_York")
    late <- seq(start - 240 * 86400 * (hour > "12"), by = "day", length.out = 80)
    expect_equal(fit_var(data.frame(t = late, y), p = 2)$A, clean$A)
  }
})

test_that("daily forecasts keep the data's clock across summer time", {
  forecast_times <- function(start, by) {
    times <- seq(as.POSIXct(start, tz = "Europe/Berlin"), by = by, length.out = 230)
    past <- data.frame(t = times[1:220], a = seeded(rnorm(220)), b = seeded(rnorm(220), 2))
    list(found = predict(fit_var(past, p = 1), 10)$time, expected = times[221:230])
  }
  # Each sample holds the spring's change, and its forecasts the autumn's.
  for (by in c("DSTday", "day")) {
    times <- forecast_times("2021-03-20 00:00", by)
    expect_equal(as.numeric(unique(times$found)), as.numeric(times$expected))
  }
})

test_that("outside regressors are matched on local time, and never thinned", {
  x <- seeded(rnorm(120))
  hours <- as.POSIXct("2021-06-01", tz = "America/New_York") + 3600 * (1:120)
  outside <- data.frame(t = format(hours), x)
  expect_message(fit <- fit_var(data.frame(t = hours[21:100], y), 1, xreg = outside), "no zone")
  expect_equal(coef(fit), coef(fit_var(y, 1, xreg = cbind(x = x[21:100]))))
  quarterly <- ts(y[1:40, ], start = 2000, frequency = 4)
  monthly <- ts(cbind(x), start = 2000, frequency = 12)
  expect_refusal(fit_var(quarterly, 1, xreg = monthly), "data is quarterly and `xreg` is monthly")
})
