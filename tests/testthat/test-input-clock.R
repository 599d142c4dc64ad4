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
