# The printouts that users read first. Review a changed snapshot as you would a page of the manual.
expect_printout <- function(result) {
  result <- seeded(result)
  testthat::expect_snapshot_output(print(result))
}

test_that("the headline calls print the US growth rates as recorded", {
  expect_printout(compare_causality(growth))
  expect_printout(causal_structure(growth))
  expect_printout(causality_distribution(growth))
})

test_that("fits print their terms, adaptations and relations as recorded", {
  expect_printout(fit_var(growth[, 1:3], p = 1))
  expect_printout(fit_var(faulty_series(all_faults), adapt = TRUE)$adaptations)
  expect_printout(fit_var(log(us_macro[, c("realcons", "realdpi")]), p = 2, rank = 1))
  expect_printout(check_var(faulty_series(all_faults), p = 1))
})

test_that("tests and measures print as recorded", {
  expect_printout(granger_test(growth, "m1", "cpi", p = 4))
  expect_printout(granger_network(growth))
  expect_printout(impulse_response(growth[, 1:3], p = 2, horizon = 4, n_boot = 99))
  expect_printout(connectedness(growth, p = 2, n_boot = 99))
  expect_printout(var_lingam(growth[, 1:3], p = 1))
})

test_that("the one call prints the US growth rates as recorded", {
  expect_printout(varcause(growth))
})
