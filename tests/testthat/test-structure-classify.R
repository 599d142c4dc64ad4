graph <- graph_of("1>2 2>1 2>4 3>4 4>5", 6)
y <- graph_series(graph, sigma = 0.2 + diag(0.8, 6))
found <- seeded(causal_structure(y, p = 1, n_boot = 99))

test_that("each exogenous class has the distribution of its own VAR", {
  own <- causality_distribution(
    y[, 1:2],
    p = 1, order = intersect(found$local$influence$order, c("y1", "y2"))
  )
  expect_close(as.data.frame(found)$share, c(coef(own), 1, NA, NA, 1))
})

test_that("followers trace back to their ancestors alone, as in the true model", {
  expect_equal(unname(coef(found)["y5", ] > 0), c(TRUE, TRUE, TRUE, FALSE, FALSE, FALSE))
  long <- causal_structure(graph_series(graph, 20000), p = 1, n_boot = 0)
  truth <- local_causality(var_model(0.4 * graph + diag(0.3, 6)))
  expect_lt(max(abs(coef(long) - coef(truth))), 0.04)
  table <- tidy(found$local)
  expect_true(all(table$lower <= table$estimate + 1e-9 & table$estimate <= table$upper + 1e-9))
})

test_that("the distribution functions accept the result", {
  expect_equal(coef(local_causality(found, n_boot = 0)), coef(found))
  shares <- seeded(
    causality_distribution(found, quota = c(y1 = 0.5, y3 = 0.3, y6 = 0.2), n_boot = 19)
  )
  expect_close(coef(shares)[3:6], c(0.3, 0, 0, 0.2))
  expect_close(confint(shares)["y3", ], c(0.3, 0.3))
  expect_close(shares$range[4:5, ], numeric(4))
  expect_gt(causality_sensitivity(found, "y2", "y1")[["y1"]], 0)
  expect_equal(influence_matrix(causal_structure(y, horizon = 7, n_boot = 0))$horizon, 7)
  expect_refusal(influence_matrix(found, shocks = "average"), "by level")
  expect_refusal(influence_matrix(found, order = rev(found$series)), "levels")
  responses <- coef(impulse_response(found, horizon = 8, n_boot = 0))
  expect_equal(apply(responses != 0, 1:2, any), reachability(found))
})

test_that("the printout says what is undecided and what is unexplained", {
  expect_no_match <- function(text, pattern) expect_false(grepl(pattern, text))
  expect_no_match(printed(found), "contemporaneous")
  correlated <- graph_series(graph_of("1>2", 3), sigma = 0.7 + diag(0.3, 3))
  stated <- causal_structure(fit_var(correlated, adapt = TRUE), n_boot = 0)
  expect_match(printed(stated), "Doubts.* strong contemporaneous")
  expect_match(printed(causal_structure(correlated, n_boot = 0)), "Move together")
  short <- ignoring_roots(causal_structure(y[1:40, ], p = 1, n_boot = 0))
  expect_match(printed(short), "cannot decide")
  expect_refusal(causal_structure(y, alpha = 0.01), "`alpha` has no effect")
})

test_that("it is a result, with both plots, with or without edges", {
  expect_result(found)
  expect_equal(plot(found, type = "shares")$labels$title, "Local causality")
  expect_result(causal_structure(y[, c(3, 6)], method = "granger", n_boot = 0))
  skip_if_not_installed("igraph")
  network <- igraph::as.igraph(found)
  expect_equal(
    t(is.finite(igraph::distances(network, mode = "out"))), reachability(found),
    ignore_attr = TRUE
  )
})

test_that("roles and edges are the likelier ones, and any gap between them is explained", {
  for (p in list(NULL, 2)) {
    result <- causal_structure(growth, p = p, n_boot = 0)
    nodes <- as.data.frame(result)
    expect_true(all(nodes$probability >= 0.5))
    expect_equal(nodes$role == "exogenous", nodes$level == 1)
    expect_equal(result$edges$found, result$edges$probability > 0.5)
  }
  strict <- causal_structure(graph_series(graph_of("1>2", 2), 110), threshold = 0.9999, n_boot = 0)
  expect_equal(with(as.data.frame(strict), paste(level, role))[2], "1 endogenous")
  expect_match(printed(strict), "role of y2 rests on edges that each fall short")
})

test_that("intervals hold the share of a cause that is too faint to find", {
  model <- var_model(by_rows(0.4, 0, 0, 0, 0.4, 0, 0.5, 0.15, 0.4))
  truth <- coef(local_causality(model))[3, 2]
  outcomes <- seeded(replicate(20, {
    result <- causal_structure(simulate_var(model, 150), p = 1, n_boot = 99)
    c(coef(result)[3, 2] == 0, confint(result, "y3")[2, 2] >= truth)
  }))
  expect_true(sum(outcomes[1, ]) >= 8 && sum(outcomes[2, ]) >= 17)
  banned <- seeded(causal_structure(y, p = 1, forbid = "y6 -> *", n_boot = 99))
  expect_close(confint(banned, "y5")["y6 -> y5", ], c(0, 0))
  clear <- seeded(causal_structure(graph_series(graph, 5000), p = 1, n_boot = 199))
  expect_lt(confint(clear, "y5")["y6 -> y5", 2], 0.1)
})
