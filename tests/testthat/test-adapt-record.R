test_that("the table names each step's series and dates", {
  table <- fit_var(faulty_series(all_faults), adapt = TRUE)$adaptations
  expect_named(table, c("step", "series", "dates", "action", "evidence"))
  expect_equal(table$dates[table$step == "shift"], "1995Q1")
  outliers <- table[table$step == "outliers", ]
  expect_equal(outliers$dates, c("1977Q2", "1985Q1 to 1985Q2"))
  expect_equal(outliers$series, c("a", "a, b, c"))
  expect_match(table$dates[table$step == "volatility"], "highest 200[678]Q. to 2019Q4")
  y <- faulty_series()
  y[, "c"] <- y[, "c"] + 1:200 / 30
  expect_equal(fit_var(y, adapt = "trend")$adaptations$series, "c")
})

test_that("the Nile's fall and Britain's seat belt law are dated", {
  expect_equal(fit_var(Nile, p = 1, adapt = TRUE)$adaptations$dates, "1899")
  table <- fit_var(log(Seatbelts[, c("front", "rear")]), adapt = TRUE)$adaptations
  expect_equal(table$series[table$dates == "1983-02"], "front")
})

test_that("a finding holds numbers, and formats as its row of the table", {
  fit <- fit_var(faulty_series(all_faults), adapt = TRUE)
  findings <- specification(fit)$adaptation$findings
  shift <- findings$shift[[1]]
  expect_equal(shift$rows[1], 101)
  expect_equal(format(shift)[1:3], c(step = "shift", series = "a, b, c", dates = "1995Q1"))
  rows <- lapply(do.call(c, unname(findings[unique(fit$adaptations$step)])), format)
  expect_equal(as.data.frame(do.call(rbind, rows)), fit$adaptations)
})

test_that("a finding blames its own series, whatever their names", {
  names <- c("Inflation", "Inflation, consumer prices", "const")
  y <- seeded(matrix(rnorm(600), 200, dimnames = list(NULL, names)))
  y[100, 2] <- 25
  expect_equal(fit_var(y, p = 1, adapt = "outliers")$adaptations$series, names[2])
  found <- doubts(fit_var(y, p = 1))
  evidence <- found$evidence[found$doubt == "outliers"]
  expect_match(evidence, names[2], fixed = TRUE)
  expect_no_match(sub(names[2], "", evidence, fixed = TRUE), "Inflation|const")
})
