spec <- specification(fit_var(three_series(), p = 2, allowed = upper.tri(diag(3), diag = TRUE)))

expect_internal <- function(code, pattern) {
  expect_error(code, pattern, class = "varcause_internal_error")
}

test_that("the validator refuses unknown fields, wrong types and unequal rows", {
  expect_internal(respecify(spec, lag_order = 2), "No field lag_order")
  expect_internal(as_specification(list(value = spec$values)), "No field value")
  expect_internal(respecify(spec, volatility = rep(1, 79)), "differ in their rows")
  expect_internal(respecify(spec, values = spec$values[-1, ]), "differ in their rows")
  for (name in names(specification_fields)) {
    fields <- stats::setNames(list(mean), name)
    expect_internal(as_specification(fields), paste(name, "has the wrong type"))
  }
})

test_that("constraints can be added to or lifted, but not overwritten", {
  expect_internal(respecify(spec, constraints = NULL), "Constraints are kept")
  expect_internal(respecify(spec, free = !spec$free), "Constraints are kept")
  series <- colnames(spec$values)
  more <- respecify(spec, constrain = edge_rules(by_pair(upper.tri(diag(3)), series)))
  expect_equal(coef(estimate(more)), coef(fit_var(three_series(), p = 2, allowed = diag(3))))
  lifted <- respecify(spec, unrestricted = TRUE)
  expect_equal(coef(estimate(lifted)), coef(fit_var(three_series(), p = 2)))
})

test_that("new lags bring their rows, and are refused if the rows cannot carry them", {
  expect_equal(explained_rows(respecify(spec, lags = c(1, 5))), 6:80)
  expect_null(explained_rows(respecify(spec, lags = NULL)))
  expect_refusal(respecify(spec, lags = 1:40), "rows")
})
