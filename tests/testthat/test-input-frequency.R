months <- ts(cbind(a = sin(1:36), c = cos(2 * (1:36))), start = 2000, frequency = 12)
quarters <- ts(101:112, start = 2000, frequency = 4)
joined <- function(...) suppressMessages(as_series(...))
spans_of <- function(series) quietly(prepare_series(series, na_action = "model"))$aggregation[[1]]

test_that("a slower series is joined at the end of its periods, under a rule that is named", {
  notes <- capture_messages(series <- as_series(list(months, gdp = quarters)))
  expect_match(
    notes, "\"gdp\" is quarterly, and one of its periods.*Took each value for the mean", all = FALSE
  )
  expect_equal(as.matrix(series)[, "gdp"], c(rbind(NA, NA, 101:112)))
  expect_match(printed(series), "gdp is quarterly, and each of its values is the mean")
  expect_equal(summary(series)$tables$Series$missing_inside, c(0, 0, 0))
  expect_result(series)
  stated <- capture_messages(as_series(list(gdp = quarters, months), aggregation = c(gdp = "sum")))
  expect_false(any(grepl("Took each", stated)))
  expect_equal(colnames(as.matrix(joined(list(gdp = quarters, months)))), c("gdp", "a", "c"))
})

test_that("any way of dating the periods gives the same readings", {
  firsts <- seq(as.Date("2000-01-01"), by = "month", length.out = 37)
  monthly <- data.frame(date = firsts[1:36], plain(months))
  expected <- spans_of(joined(list(months, gdp = quarters)))[c("rows", "span")]
  expect_equal(expected, list(rows = 3 * 1:12, span = rep(3, 12)))
  by_start <- data.frame(date = firsts[3 * 1:12 - 2], gdp = 101:112)
  by_end <- data.frame(date = firsts[3 * 1:12 + 1] - 1, gdp = 101:112)
  uncalendared <- list(ts(plain(months), frequency = 12), gdp = ts(101:112, frequency = 4))
  untimed <- cbind(plain(months), gdp = c(rbind(NA, NA, 101:112)))
  for (data in list(list(monthly, by_start), list(monthly, by_end), uncalendared, untimed,
    merge(monthly, by_start, all = TRUE))) {
    expect_equal(spans_of(joined(data))[c("rows", "span")], expected)
  }
})

test_that("months cover their own working days, and weeks end on their date", {
  days <- seq(as.Date("2021-01-01"), as.Date("2021-12-31"), "day")
  days <- days[!format(days, "%u") %in% 6:7]
  daily <- data.frame(date = days, price = sin(seq_along(days)))
  monthly <- data.frame(date = seq(days[1], by = "month", length.out = 12), sales = 1:12)
  expect_equal(spans_of(joined(list(daily, monthly)))$span, as.vector(table(format(days, "%m"))))
  weekly <- data.frame(date = as.Date("2021-01-09") + 7 * 0:19, claims = 1:20)
  found <- spans_of(joined(list(daily, weekly)))
  expect_equal(days[found$rows], weekly$date - 1)
  expect_equal(found$span, rep(5, 20))
})

test_that("periods beyond the faster series get rows, and partial ones are reported", {
  longer <- joined(list(window(months, end = c(2002, 8)), gdp = quarters))
  expect_equal(nrow(quietly(prepare_series(longer, na_action = "model"))$values), 36)
  late <- joined(list(window(months, c(2000, 2)), gdp = quarters))
  expect_message(prepare_series(late, na_action = "model"), "Left out 1 value of \"gdp\"")
})

test_that("transformations act on a slower series' own readings, and change its rule", {
  rule_after <- function(rule, transform) {
    series <- joined(list(months + 2, gdp = quarters), transform = transform, aggregation = rule)
    series$aggregation$gdp$rule
  }
  expect_equal(rule_after("sum", "growth"), "growth")
  expect_equal(rule_after("last", "diff"), "sum")
  expect_equal(rule_after("sum", "log"), "mean")
  growth <- as.matrix(joined(list(months + 2, gdp = quarters), transform = "growth"))[, "gdp"]
  expect_equal(growth[!is.na(growth)], diff(log(101:112)))
  expect_refusal(rule_after("growth", "diff"), "differenced only once")
})

test_that("rules are checked, and files are joined too", {
  expect_refusal(as_series(list(months, gdp = quarters), aggregation = "median"), "aggregation")
  expect_refusal(
    as_series(list(months, gdp = quarters), aggregation = c(a = "sum")), "\"a\" is not"
  )
  expect_refusal(as_series(months, aggregation = "sum"), "no series is")
  paths <- c(withr::local_tempfile(fileext = ".csv"), withr::local_tempfile(fileext = ".csv"))
  write.csv(as.data.frame(joined(months)), paths[1], row.names = FALSE)
  write.csv(
    as.data.frame(joined(list(gdp = quarters, x = quarters^2))), paths[2], row.names = FALSE
  )
  series <- suppressMessages(read_series(paths, aggregation = c(gdp = "growth", x = "last")))
  expect_equal(each(series$aggregation, "rule"), c("growth", "last"))
  expect_refusal(fit_var(series, p = 1), "frequencies of the series must match")
})

test_that("periods that are dated by their start or their middle cover their own rows", {
  daily <- data.frame(date = as.Date("2020-01-07") + 0:139, x = sin(1:140))
  weekly <- data.frame(date = daily$date[7 * 0:19 + 1], w = 1:20)
  expect_equal(spans_of(joined(list(daily, weekly)))$rows, 7 * 1:20)
  expect_match(
    capture_messages(as_series(list(daily, weekly))), "from 2020-01-14 .* to 2020-01-20",
    all = FALSE
  )
  minutes <- data.frame(time = as.POSIXct("2020-01-01", "UTC") + 900 * 0:79, x = sin(1:80))
  hourly <- data.frame(time = minutes$time[4 * 1:18 + 1], h = 1:18)
  expect_equal(spans_of(joined(list(minutes, hourly)))$rows, 4 * 2:19)
  middles <- data.frame(
    date = seq(as.Date("2000-02-15"), by = "quarter", length.out = 12), q = 1:12
  )
  expect_equal(spans_of(joined(list(months, middles)))$rows, 3 * 1:12)
  untimed <- cbind(plain(months), q = c(rbind(101:112, NA, NA)))
  expect_equal(spans_of(joined(untimed))$rows, 3 * 1:12)
  expect_equal(spans_of(joined(untimed, aggregation = "last"))$rows, 3 * 1:12 - 2)
})

test_that("a month is never forced into fewer days than it has", {
  daily <- data.frame(date = as.Date("2020-01-04") + 0:419, x = sin(1:420))
  monthly <- data.frame(date = seq(as.Date("2020-01-01"), by = "month", length.out = 14), m = 1:14)
  found <- spans_of(joined(list(daily, monthly), aggregation = "sum"))
  expect_equal(daily$date[found$rows], monthly$date[3:14] - 1)
  last <- spans_of(joined(list(daily, monthly), aggregation = "last"))
  expect_equal(daily$date[last$rows], monthly$date[2:14] - 1)
})

test_that("a choice of series keeps only their rules", {
  series <- joined(list(months, gdp = quarters), aggregation = "sum")
  expect_null(joined(series, time = "time", series = c("a", "c"))$aggregation)
  expect_equal(joined(series, time = "time")$aggregation$gdp$rule, "sum")
})
