season_of <- function(y) {
  table <- fit_var(y, adapt = TRUE)$adaptations
  table$action[table$step == "season"]
}

dated <- function(time, period) {
  data.frame(time = time, plain(faulty_series("season", length(time), period = period)))
}

test_that("every kind of calendar offers its cycles", {
  days <- as.Date("2021-01-01") + 0:399
  workdays <- days[!format(days, "%u") %in% 6:7]
  months <- seq(days[1], by = "month", length.out = 150)
  hours <- as.POSIXct("2021-01-01", tz = "UTC") + 3600 * 0:299
  expect_equal(season_of(dated(months, 12)), "11 dummies for a yearly cycle")
  expect_equal(season_of(dated(days, 7)), "6 dummies for a weekly cycle")
  expect_equal(season_of(dated(workdays, 5)), "4 dummies for a weekly cycle")
  expect_equal(season_of(dated(hours, 24)), "23 dummies for a daily cycle")
  expect_match(season_of(dated(days[1] + 7 * 0:299, 365.25 / 7)), "waves for a yearly cycle")
  expect_match(season_of(dated(days[1] + 0:1199, 365.25)), "waves for a yearly cycle")
  undated <- plain(faulty_series("season", period = 7))
  expect_equal(season_of(undated), "6 dummies for a cycle of 7 rows")
})

test_that("holidays and the change of clocks do not put a season out of step", {
  days <- as.Date("2021-01-04") + 0:399
  table <- dated(days[!format(days, "%u") %in% 6:7], 5)[-c(40, 90, 91, 200), ]
  expect_lt(max(fit_var(table, adapt = TRUE)$sigma), 1.5)
  skip_if_not("Europe/Berlin" %in% OlsonNames())
  time <- as.POSIXct("2021-03-20", tz = "Europe/Berlin") + 3600 * 0:399
  y <- data.frame(time, plain(faulty_series(rows = 400)) + 8 * (as.POSIXlt(time)$hour == 9))
  fit <- fit_var(y, adapt = "season", p = 1)
  expect_lt(max(fit$sigma), 1.5)
})

test_that("hourly data get days of the week as well", {
  time <- as.POSIXct("2021-01-04", tz = "UTC") + 3600 * 0:1007
  y <- dated(time, 24)
  y[-1] <- y[-1] + 5 * (format(time, "%u") %in% 6:7)
  expect_setequal(sub(".* for ", "", season_of(y)), c("a daily cycle", "a weekly cycle"))
  expect_lt(max(fit_var(y, adapt = TRUE)$sigma), 1.3)
})

test_that("unrelated series with a yearly cycle are not found to be causal", {
  rejected <- vapply(1:40, function(seed) {
    t <- 1:240
    noise <- seeded(matrix(rnorm(480), 240), seed)
    y <- ts(cbind(u = sinpi(t / 6), v = sinpi((t - 2) / 6)) + noise, frequency = 12)
    c(granger_test(y, "u", "v")$p.value, granger_test(y, "u", "v", adapt = FALSE)$p.value) < 0.05
  }, logical(2))
  expect_lte(sum(rejected[1, ]), 6)
  expect_gte(sum(rejected[2, ]), 35)
})
