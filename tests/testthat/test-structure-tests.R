y <- graph_series(graph_of("1>2 2>1 2>3", 3), 200)

test_that("the exogeneity statistic is the others' share, and only a false claim is rejected", {
  true <- seeded(exogeneity_test(y, c("y1", "y2"), p = 1, n_boot = 199))
  false <- seeded(exogeneity_test(y, "y3", p = 1, n_boot = 199))
  order <- c("y3", setdiff(influence_matrix(y, p = 1)$order, "y3"))
  expect_close(
    false$statistic, sum(coef(causality_distribution(y, p = 1, order = order, n_boot = 0))[1:2])
  )
  expect_gt(true$p.value, 0.1)
  expect_lt(false$p.value, 0.02)
  expect_s3_class(true, "htest")
  expect_match(printed(true), "y1 and y2 are exogenous, not driven by y3")
  expect_equal(
    seeded(exogeneity_test(y[, 3:1], c("y1", "y2"), p = 1, n_boot = 199))$p.value, true$p.value
  )
  expect_refusal(exogeneity_test(y, colnames(y)), "every series")
  expect_refusal(exogeneity_test(y, "y1", allowed = diag(3)), "nothing to test")
})

test_that("the exogeneity test keeps its level and finds a driver among series that wander", {
  changes <- var_model(by_rows(0.3, 0, 0.5, 0.3))
  rejected <- seeded(replicate(40, {
    levels <- apply(simulate_var(changes, 200), 2, cumsum)
    vapply(c("y1", "y2"), function(name) exogeneity_test(levels, name, n_boot = 39)$p.value, 0)
  })) <= 0.05
  expect_lt(mean(rejected["y1", ]), 0.2)
  expect_gt(mean(rejected["y2", ]), 0.8)
})

test_that("the instantaneous test compares the shares with and without the link", {
  linked <- seeded(simulate_var(var_model(diag(0.4, 2) + 0.2, by_rows(1, 0.5, 0.5, 1)), 300))
  fit <- fit_var(linked, p = 1)
  result <- seeded(instantaneous_effect_test(fit, "y1", "y2", n_boot = 99))
  with_link <- causality_distribution(fit, order = fit$series, n_boot = 0)
  without <- causality_distribution(var_model(fit$A, diag(diag(chol(fit$sigma))^2)))
  expect_close(result$estimate, c(coef(with_link)[1], coef(without)[1]))
  expect_equal(result$p.value, 0.01)
  expect_gt(seeded(instantaneous_effect_test(y, "y1", "y2", p = 1, n_boot = 99))$p.value, 0.05)
  expect_refusal(instantaneous_effect_test(fit, "y1", "y2", order = c("y2", "y1")), "before")
  expect_refusal(instantaneous_effect_test(fit, "y1", "y1"), "both name")
})

test_that("the Wald form is the bootstrap Granger test of the whole block", {
  ours <- seeded(exogeneity_test(growth, c("cpi", "m1"), p = 2, statistic = "wald", n_boot = 99))
  block <- seeded(granger_test(growth, colnames(growth)[1:3], p = 2, test = "wald", n_boot = 99))
  expect_equal(ours[c("statistic", "p.value")], block[c("statistic", "p.value")])
  expect_refusal(exogeneity_test(growth, "m1", statistic = "wald", horizon = 4), "no effect")
})

test_that("the statistic can be chosen by `test`, as in the other tests", {
  value <- function(...) seeded(exogeneity_test(growth, "m1", p = 1, n_boot = 19, ...))$statistic
  expect_equal(value(test = "wald"), value(statistic = "wald"))
  expect_error(value(test = "wald", statistic = "share"), "only one", class = "varcause_error")
})
