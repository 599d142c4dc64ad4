test_that("a series of another frequency is named as such", {
  mixed <- data.frame(
    date = seq(as.Date("2001-01-01"), by = "month", length.out = 80), three_series()
  )
  mixed$b[1:80 %% 3 != 1] <- NA
  for (action in c("fail", "drop")) {
    expect_refusal(
      fit_var(mixed, na_action = action), "\"b\" is quarterly and the table is monthly"
    )
  }
})

test_that("empty runs, and units that lack a series, are dropped with a message", {
  y <- three_series(90)
  unit <- factor(rep(c("p", "q", "r"), each = 30), c("p", "q", "r", "s"))
  expect_match(capture_messages(fit_var(split(data.frame(y), unit), p = 1)), "empty runs: s")
  y[31:60, "b"] <- NA
  messages <- capture_messages(
    fit <- ignoring_roots(fit_var(data.frame(unit, t = 1:30, y), p = 1))
  )
  expect_match(messages, "Nothing is left of run q", all = FALSE)
  expect_equal(fit$A, ignoring_roots(fit_var(list(y[1:30, ], y[61:90, ]), p = 1))$A)
})
