y <- three_series(60)
days <- as.Date("2022-02-01") + 0:59

test_that("a constant id is set aside, and any other constant is refused", {
  expect_message(fit <- fit_var(data.frame(days, gauge_no = 4711, y), p = 1), "\"gauge_no\"")
  expect_equal(fit$series, colnames(y))
  expect_refusal(fit_var(data.frame(days, y, level = 5)), "constant")
  rows <- paste("GOV", "00815", days, y[, 1], "A", y[, 2], sep = "\t")
  top <- c("# A gauge", "agency\tplace\tdate\ta\ta_cd\tb", "3s\t5s\t9d\t9n\t1s\t9n")
  read <- read_text(c(top, rows))
  expect_equal(as.matrix(read), y[, 1:2])
})

test_that("persons and their sessions are no series", {
  expected <- fit_var(split.data.frame(y, rep(1:6, each = 10)), p = 1)$A
  for (names in list(c("who", "session"), c("who", "visit"), c("client_nr", "t"))) {
    table <- data.frame(rep(c(31, 17, 52, 8, 44, 20), each = 10), 1:10, y)
    names(table)[1:2] <- names
    expect_equal(suppressMessages(fit_var(table, p = 1))$A, expected)
  }
  nested <- data.frame(who = rep(c(31, 17), each = 30), round = rep(1:3, each = 10), k = 1:10, y)
  expect_equal(suppressMessages(fit_var(nested, p = 1))$A, expected)
})

test_that("units and series in two spellings are named", {
  place <- rep(c("R\u00e9union", "Malta", "reunion"), each = 20)
  table <- data.frame(place, year = 2001:2020, y)
  expect_warning(read <- quiet_series(table), "units apart.*union\" beside \"reunion\"")
  expect_equal(read$runs, unique(place))
  expect_warning(quiet_series(table[1:3]), "series apart")
})
