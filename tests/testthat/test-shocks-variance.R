y <- shocked_series(normal_shocks(150))

test_that("the table equals vars', for an order and for long-run restrictions", {
  skip_if_not_installed("vars")
  source <- vars::VAR(y, 2)
  as_ours <- function(model) aperm(simplify2array(unclass(vars::fevd(model, 6))), 3:1)
  ordered <- seeded(
    variance_decomposition(y, p = 2, horizons = 1:6, order = colnames(y), n_boot = 49)
  )
  expect_close(coef(ordered), as_ours(source))
  structural <- variance_decomposition(vars::BQ(source), horizons = 1:6, n_boot = 0)
  expect_close(coef(structural), as_ours(vars::BQ(source)))
  table <- as.data.frame(ordered)
  expect_named(table, c("cause", "effect", "horizon", "estimate", "lower", "upper"))
  expect_true(all(table$lower <= table$estimate & table$estimate <= table$upper))
  expect_close(confint(ordered), as.matrix(table[c("lower", "upper")]))
  expect_result(ordered)
})

test_that("each horizon is the influence matrix, whoever chooses the model", {
  stated <- identify_shocks(y, p = 1, method = "long_run")
  for (x in list(stated, quick_answer(y), causal_structure(y, p = 1, n_boot = 0))) {
    table <- coef(variance_decomposition(x, horizons = c(Inf, 3), n_boot = 0))
    expect_close(table[, , "3"], coef(influence_matrix(x, horizon = 3)))
    expect_close(table[, , "Inf"], coef(influence_matrix(x)))
  }
  expect_result(variance_decomposition(quick_answer(y), horizons = 1:2))
})

test_that("sums over time are decomposed for the chosen series, and unnamed shocks are pooled", {
  fit <- identify_shocks(
    y, p = 1, instrument = normal_shocks(150)[, 1], target = "a", names = "news"
  )
  table <- variance_decomposition(fit, horizons = 5, cumulative = "b", n_boot = 0)
  expect_equal(colnames(coef(table)), c("news", "all others"))
  squares <- function(x) {
    rowSums(coef(impulse_response(x, horizon = 4, cumulative = "b", n_boot = 0))^2)
  }
  expect_close(coef(table)[, "news", 1], squares(fit) / squares(fit_var(y, p = 1)))
  expect_close(rowSums(coef(table)), rep(1, 3))
  expect_refusal(variance_decomposition(fit, horizons = Inf, cumulative = TRUE), "finite")
  expect_refusal(variance_decomposition(fit, horizons = 0), "whole numbers from 1")
})

test_that("Stock and Watson's table is reproduced", {
  order <- c("infl", "unemp", "ff")
  table <- ignoring_roots(
    variance_decomposition(
      published_data("sw2001"), p = 4, horizons = 12, order = order, n_boot = 0
    )
  )
  expect_close(
    round(100 * coef(table)[order, order, 1]), by_rows(83, 15, 2, 21, 60, 19, 15, 59, 26)
  )
})
