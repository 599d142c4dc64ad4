y <- three_series()
clean <- fit_var(y, p = 1)
days <- as.Date("2020-01-01") + 0:79
dated <- data.frame(date = format(days), y)

test_that("undated rows are set aside at the edges and refused inside", {
  footer <- rbind(dated, data.frame(date = "Source: an office", a = NA, b = NA, c = NA))
  codes <- rbind(data.frame(date = "Transform:", a = 1, b = 2, c = 1), dated)
  expect_message(fit <- fit_var(footer, p = 1), "no time at the edges: 81 .\"Source")
  expect_equal(fit$A, clean$A)
  expect_equal(suppressMessages(fit_var(codes, p = 1))$A, clean$A)
  expect_equal(
    as.matrix(suppressMessages(as_series(codes, transform = "fred")))[-1, 2], diff(y[, 2])
  )
  dated$date[40] <- "Subtotal"
  expect_refusal(fit_var(dated), "row 40 .\"Subtotal")
  expect_message(fit_var(data.frame(country = "Someland", year = 1941:2020, y)), "\"country\"")
})

test_that("date columns that disagree are never paired by position", {
  sheet <- data.frame(date_a = days, a = y[, 1], date_b = c(days[-15], days[80] + 1), b = y[, 2])
  expect_refusal(
    fit_var(sheet), "disagree, first in row 15.*list\\(data\\[1:2\\], data\\[3:4\\]\\)"
  )
  expect_refusal(fit_var(sheet[c(2, 1, 4, 3)]), "first in row 15")
  expect_refusal(fit_var(transform(sheet, date_b = days + 1)), "first in row 1:")
  joined <- as.matrix(suppressMessages(as_series(list(sheet[1:2], sheet[3:4]))))
  expect_equal(joined[14:16, "b"], c(y[14, 2], NA, y[15, 2]), ignore_attr = TRUE)
  for (fine in list(transform(sheet, date_b = days), data.frame(from = days, to = days + 1, y))) {
    expect_message(fit_var(fine, p = 1), "set aside")
  }
})

test_that("counts of days are dated from the origin that fits, which is reported", {
  months <- seq(as.Date("2000-01-01"), by = "month", length.out = 80)
  for (origin in day_origins) {
    for (name in c("date", "Trade.Date", "when")) {
      counts <- stats::setNames(data.frame(as.numeric(months - as.Date(origin))), name)
      expect_message(fit <- fit_var(cbind(counts, y), p = 1), paste("days since", origin))
      expect_equal(fit$time, months[-1])
    }
  }
  stata <- data.frame(y)
  stata$qdate <- structure(120:199, format.stata = "%tq")
  expect_equal(fit_var(stata, p = 1)$time[1], 1990.25)
})

test_that("prompts within days are the time, decided once for all days", {
  diary <- expand.grid(beep = 1:10, day = 1:12)[seeded(sort(sample(120, 80))), 2:1]
  diary <- data.frame(diary, y, row.names = NULL)
  filled <- lapply(split(diary, diary$day), function(day) {
    as.matrix(day[match(min(day$beep):max(day$beep), day$beep), colnames(y)], FALSE)
  })
  fit <- function(data) suppressMessages(fit_var(data, p = 1, na_action = "drop"))$A
  renamed <- function(...) stats::setNames(diary, c(..., colnames(y)))
  forms <- list(
    renamed("dayno", "beepno"), split(diary, diary$day), split(renamed("day", "time"), diary$day),
    transform(renamed("date", "prompt"), date = days[date]),
    as_series(renamed("u", "v"), time = "v", unit = "u")
  )
  for (form in forms) expect_equal(fit(form), fit(filled))
  expect_refusal(fit_var(diary), "In run .*gap")
})

test_that("the rows' own time is told from other dates and counts", {
  read <- function(...) suppressMessages(fit_var(data.frame(...), p = 1))$A
  runs <- fit_var(list(y[1:40, ], y[41:80, ]), p = 1)$A
  id <- rep(1:2, each = 40)
  expect_equal(read(id, start = days[id], day = 1:40, y), runs)
  expect_equal(read(id, turn = 1:40, y), runs)
  expect_equal(read(participant = letters[id], days, y), runs)
  expect_equal(read(firm = id, year = 1941:2020, y), runs)
  expect_equal(read(year = 1941:2020, revised = rev(days), downloaded = days[1], y), clean$A)
  for (
    time in list(list(annee = 2020:1941), list(unix = 1.6e9 - 60 * 1:80), list(time_ms = 80:1))
  ) {
    expect_equal(read(time, y[80:1, ]), clean$A)
  }
  expect_equal(read(Month = as.POSIXlt(days)$mon + 1, Day = as.POSIXlt(days)$mday, y), clean$A)
  expect_equal(read(date = days[1], hour = 0:79 %/% 4, minute = 0:3 * 15, y), clean$A)
  counts <- data.frame(updates = 2e4 + cumsum(seeded(rpois(80, 200))), y)
  expect_equal(ignoring_roots(fit_var(counts, p = 1))$series, names(counts))
})

test_that("outside regressors keep their dates, and their labels are refused", {
  x <- seeded(rnorm(80))
  expected <- coef(fit_var(y, p = 1, xreg = cbind(x)))
  with_x <- function(data, ...) coef(suppressMessages(fit_var(data, 1, xreg = data.frame(...))))
  expect_equal(with_x(data.frame(t = paste(days, "00:00:00+01:00"), y), days, x), expected)
  expect_equal(with_x(ts(y, 1941), year = 2020:1941, x = rev(x)), expected)
  expect_equal(
    with_x(ts(y, 2000, frequency = 4), year = 2000 + 0:79 %/% 4, quarter = 1:4, x), expected
  )
  expect_true("year" %in% colnames(with_x(ts(y, 1941), year = 1941:2020, x)))
  expect_refusal(with_x(dated, days, x, regime = c("high", "low")), "model.matrix")
})

test_that("prompts outrank a clock that is not evenly spaced", {
  prompts <- expand.grid(beep = 1:5, day = 1:16)
  minutes <- 480 + 120 * prompts$beep + seeded(sample(0:80, 80, TRUE))
  clock <- sprintf("%d:%02d", minutes %/% 60, minutes %% 60)
  diary <- data.frame(date = format(days[prompts$day + 20], "%d/%m/%y"), prompts, clock, y)
  expected <- fit_var(split.data.frame(y, prompts$day), p = 1)$A
  expect_equal(suppressMessages(fit_var(diary, p = 1))$A, expected)
})

test_that("any number of rows with neither a time nor values may follow the data", {
  padding <- data.frame(date = rep("NA-NA-01", 30), a = NA, b = NA, c = NA)
  expect_message(fit <- fit_var(rbind(dated, padding), p = 1), "30 rows with no time")
  expect_equal(fit$A, clean$A)
})

test_that("a panel's months are read as typed and as a spreadsheet saves them", {
  months <- seq(as.Date("2018-01-01"), by = "month", length.out = 8)
  saved <- as.numeric(months - as.Date("1899-12-30"))
  for (month in list(format(months, "%d.%m.%Y"), format(months, "%m/%d/%Y"), saved)) {
    lines <- c("firm,month,a,b", commas(rep(letters[1:10], each = 8), month, y[, 1], y[, 2]))
    expect_equal(text_table(lines)$time, rep(months, 10))
  }
})
