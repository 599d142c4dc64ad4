links_of <- function(result) with(causal_edges(result), paste(cause, "->", effect))

# Within the period a moves b and c moves b; b moves d a period later.
same_period <- function(noise, own = 0, rows = 1000, seed = 1) {
  shocks <- seeded(matrix(noise(4 * rows), rows, dimnames = list(NULL, letters[1:4])), seed)
  y <- apply(shocks, 2, stats::filter, own, "recursive")
  y[, "b"] <- shocks[, "b"] + 0.8 * y[, "a"] * sd(shocks[, 1]) / sd(y[, 1]) + 0.8 * shocks[, "c"]
  y[, "c"] <- shocks[, "c"]
  y[-1, "d"] <- shocks[-1, "d"] + 0.5 * y[-rows, "b"]
  y
}

test_that("links within the period are directed by shocks or lags, or reported as undirected", {
  skewed <- sparse_network(same_period(rexp), n_boot = 0)
  expect_setequal(links_of(skewed), c("a -> b", "c -> b", "b -> d"))
  expect_equal(with(causal_edges(skewed), directed_by[order(cause)]), c("shocks", "lags", "shocks"))
  expect_equal(with(causal_edges(skewed), lag[order(cause)]), c(0, 1, 0))
  normal <- sparse_network(same_period(rnorm), n_boot = 0)
  undirected <- links_of(normal)[!causal_edges(normal)$directed]
  expect_setequal(undirected, c("a -> b", "b -> a", "c -> b", "b -> c"))
  expect_match(printed(normal), "Neither lags nor shocks can direct 2 links")
  expect_result(normal)
  persistent <- causal_edges(sparse_network(same_period(rnorm, 0.8), n_boot = 0))
  expect_equal(with(persistent, directed_by[cause == "a" & effect == "b"]), "lags")
  expect_false(any(persistent$cause == "b" & persistent$effect == "a"))
})

test_that("size, estimate and p-value are those of the regression with the other links", {
  y <- graph_series(graph_of("1>3 2>3", 3), 500)
  edge <- causal_edges(sparse_network(y, p = 1, n_boot = 0))[1, ]
  full <- lm(y[-1, 3] ~ y[-500, ])
  part <- lm(y[-1, 3] ~ y[-500, -1])
  expect_equal(c(edge$cause, edge$effect), c("y1", "y3"))
  expect_close(edge$size, 1 - deviance(full) / deviance(part))
  expect_close(edge$estimate, coef(full)[[2]], 1e-6)
  expect_close(log(edge$p_value), log(anova(part, full)[2, "Pr(>F)"]), 1e-6)
})

test_that("`min_size` drops a link that is significant but small, and feedback is two edges", {
  model <- var_model(by_rows(0.3, 0, 0.4, 0, 0.3, 0, 0.7, 0.1, 0.2))
  y <- seeded(simulate_var(model, 10000))
  expect_setequal(links_of(sparse_network(y, n_boot = 0)), c("y1 -> y3", "y3 -> y1"))
  all <- sparse_network(y, min_size = 0, n_boot = 0)
  expect_setequal(links_of(all), c("y1 -> y3", "y3 -> y1", "y2 -> y3"))
  expect_true(all(causal_edges(all)$directed))
  expect_gt(coef(all)["y3", "y2"], 10 * coef(all)["y1", "y2"])
  expect_refusal(sparse_network(y, min_size = 2), "min_size")
})

test_that("a common factor, a trend and a shift are not taken for links", {
  y <- seeded(matrix(rnorm(12 * 400), 400) + 1.5 * c(arima.sim(list(ar = 0.6), 400)))
  common <- sparse_network(y, n_boot = 0)
  expect_equal(common$n_factors, 1)
  expect_lte(nrow(causal_edges(common)), 1)
  for (fault in c("trend", "shift")) {
    expect_equal(links_of(sparse_network(faulty_series(fault), n_boot = 0)), "a -> b")
  }
})

test_that("stability is high for real links, and no arrangement or thread count changes anything", {
  y <- same_period(rexp, rows = 400)
  first <- seeded(sparse_network(y, n_boot = 30, threads = 1))
  expect_identical(seeded(sparse_network(y, n_boot = 30, threads = 2))$edges, first$edges)
  expect_gt(min(causal_edges(first)$stability), 0.8)
  expect_lt(with(first$edges, max(stability[cause == "d"])), 0.3)
  moved <- sparse_network(sweep(y + 7, 2, c(1e-9, -1e12, 1, 5), "*")[, 4:1], n_boot = 0)
  expect_close(coef(moved)[4:1, 4:1], coef(first), 1e-6)
  expect_setequal(links_of(moved), links_of(first))
})

test_that("an edge that the model rules out is not found, and directs its opposite", {
  allowed <- replace(matrix(TRUE, 4, 4), cbind(1, 2), FALSE)
  edges <- causal_edges(sparse_network(same_period(rnorm), allowed = allowed, n_boot = 0))
  expect_equal(with(edges, directed_by[cause == "a" & effect == "b"]), "known")
  expect_false(any(edges$cause == "b" & edges$effect == "a"))
})

test_that("a river's gauges give its course", {
  flows <- read.csv(shared_file("networks", "danube_inn", "data.csv"))
  course <- read.csv(shared_file("networks", "danube_inn", "edges.csv"))
  found <- links_of(suppressMessages(sparse_network(flows, n_boot = 0)))
  right <- found %in% paste(course$from, "->", course$to)
  expect_gte(sum(right), 4)
  expect_lte(sum(!right), 2)
})
