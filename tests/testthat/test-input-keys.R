y <- three_series()
runs <- list(y[1:40, ], y[41:80, ])
read_fit <- function(data, ...) suppressMessages(fit_var(data, p = 1, ...))$A
wide <- data.frame(country = rep(c("u", "v"), each = 40), year = 1961:2000, y)
long <- data.frame(wide[1:2], variable = rep(colnames(y), each = 80), value = c(y))

test_that("panels and long tables are read directly, in any row order", {
  forms <- list(
    wide, long, long[order(long$year), ], transform(wide, country = rep(c(3, 8), each = 40)),
    cbind(code = toupper(wide$country), wide, area = rep(1:2, each = 40)), wide[-2]
  )
  for (form in forms) expect_equal(read_fit(form), read_fit(runs))
  expect_equal(
    read_fit(long[seeded(sample(240)), ])[colnames(y), colnames(y), ], read_fit(runs)[, , 1]
  )
  ignoring_roots(expect_equal(read_fit(long[long$country == "u", ]), read_fit(runs[[1]])))
  expect_message(fit_var(wide, p = 1), "panel of 2 units, by \"country\"")
})

test_that("two keys of unknown role get the call that settles them", {
  unclear <- stats::setNames(long, c("who", "year", "what", "amount"))
  expect_refusal(
    fit_var(unclear), "as_series\\(data, time = \"year\", name = \"what\", value = \"amount\""
  )
  settled <- suppressMessages(as_series(unclear, time = "year", name = "what", value = "amount"))
  expect_equal(read_fit(settled), read_fit(runs))
  expect_refusal(fit_var(data.frame(side = rep(c("l", "r"), each = 40), y)), "unit = \"side\"")
  expect_refusal(
    as_series(rbind(long, long[5, ]), "year", "country", "variable"), "1965 is repeated"
  )
  expect_refusal(as_series(long, unit = "land"), "columns are")
})

test_that("outside regressors follow a panel by time, by unit or by row", {
  x <- seeded(rnorm(80))
  expected <- read_fit(runs, xreg = list(cbind(x = x[1:40]), cbind(x = x[41:80])))
  expect_equal(read_fit(wide, xreg = cbind(x)), expected)
  expect_equal(read_fit(wide, xreg = data.frame(wide[1:2], x)[80:1, ]), expected)
  common <- data.frame(year = 1951:2030, x)
  expect_equal(read_fit(wide, xreg = common), read_fit(wide, xreg = cbind(x = x[c(11:50, 11:50)])))
})

test_that("beside places, a subject is a series, and otherwise a person", {
  places <- c("AUT", "BEL", "CHE")
  table <- expand.grid(year = 2001:2010, subject = c("rent", "wage"), where = places)
  read <- quiet_series(cbind(table, value = c(y)[1:60]))
  expect_equal(list(colnames(read$values), read$runs), list(c("rent", "wage"), places))
  levels(table$where) <- c("mood", "sleep", "pain")
  expect_equal(quiet_series(cbind(table, value = c(y)[1:60]))$runs, c("rent", "wage"))
})
