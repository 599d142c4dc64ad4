y <- seeded(matrix(rnorm(200 * 5), 200, dimnames = list(NULL, c("a", "b", "c", "rate", "base"))))
tied <- cbind(y, total = y[, "a"] + y[, "b"], spread = 3 + cumsum(y[, "rate"] - y[, "base"]))

test_that("the smallest set to drop is named in any order and units, and dropping it works", {
  pattern <- "Drop \"spread\" and \"total\"; no fewer"
  expect_refusal(fit_var(tied, p = 1), pattern)
  expect_refusal(fit_var(sweep(tied, 2, 10^c(9, -9, 0, 3, 1, 2, -5), "*")[, 7:1], p = 2), pattern)
  copies <- cbind(y, d = y[, "a"], e = -2 * y[, "a"])
  expect_named(find_identities(new_specification(copies, "const")), c("d", "e"))
  expect_length(find_identities(new_specification(y, "const")), 0)
})

test_that("adaptation sets them aside, says so, and gives the fit of the rest", {
  expect_message(fit <- fit_var(tied, adapt = TRUE), "\"spread\" .from \"base\" and \"rate\".")
  expect_equal(fit$A, fit_var(y, adapt = TRUE)$A)
  expect_equal(fit$adaptations$series[fit$adaptations$step == "identities"], c("spread", "total"))
  expect_match(printed(fit), "2 series that others determine set aside")
  expect_refusal(fit_var(cbind(a = y[, 1], b = 2 * y[, 1]), adapt = TRUE), "collinear")
})

test_that("an identity that a revision has broken in one row is set aside too", {
  tied[50, "total"] <- tied[50, "total"] + 0.01
  expect_equal(suppressMessages(fit_var(tied, adapt = TRUE))$series, colnames(y))
  expect_s3_class(suppressWarnings(fit_var(tied[, -7], p = 1)), "varcause_fit")
})

test_that("short identities are found among more series than rows", {
  noise <- seeded(matrix(rnorm(200 * 150), 200, dimnames = list(NULL, 1:150)), 2)
  wide <- cbind(tied, noise)[1:100, ]
  expect_refusal(fit_var(wide, sparse = TRUE), "Drop \"spread\" and \"total\"")
  expect_length(suppressMessages(fit_var(wide, adapt = TRUE))$series, 155)
})

test_that("FRED-MD goes from its file to a structure without its spreads", {
  fred <- suppressMessages(read_series(shared_file("published", "fred_md.csv"), transform = "fred"))
  found <- suppressMessages(ignoring_roots(causal_structure(fred, n_boot = 0)))
  dropped <- setdiff(colnames(as.matrix(fred)), found$series)
  expect_setequal(dropped, grep("FFM$|COMPAPFF", colnames(as.matrix(fred)), value = TRUE))
  expect_close(rowSums(coef(found)), rep(1, 120))
})
