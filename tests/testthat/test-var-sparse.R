case <- wide_system(120, 100)
fit <- fit_var(case$y, sparse = TRUE)

as_dense <- function(fit) var_model(fit$A, fit$sigma)

test_that("with more series than rows, the true coefficients and order are selected", {
  expect_equal(fit$p, 2)
  cross <- slice.index(fit$A, 1) != slice.index(fit$A, 2)
  expect_gt(mean(fit$A[cross & case$model$A != 0] != 0), 0.9)
  expect_lt(sum(fit$A[cross & case$model$A == 0] != 0), 8)
  expect_match(printed(fit), "Sparse VAR.2. of 120 series.*: [0-9]+ lag coefficients of 28,800")
  expect_result(fit)
  noise <- fit_var(seeded(matrix(rnorm(35 * 200), 35)), sparse = TRUE)
  expect_lt(sum(noise$A != 0), 200 + 4)
})

test_that("each equation is least squares on what it has selected", {
  table <- tidy(fit)
  for (effect in c("y2", "y51")) {
    rows <- table[table$effect == effect & table$lag > 0, ]
    lags <- mapply(function(cause, lag) case$y[3:100 - lag, cause], rows$cause, rows$lag)
    peer <- coef(summary(lm(case$y[3:100, effect] ~ lags)))[-1, , drop = FALSE]
    expect_close(rows$estimate, peer[, 1])
    expect_close(rows$std_error, peer[, 2])
  }
  expect_close(fitted(fit) + residuals(fit), case$y[3:100, ])
  expect_close(predict(fit, 1)$mean, drop(coef(fit) %*% c(case$y[100, ], case$y[99, ], 1)))
})

test_that("the covariance is positive definite, and nearer the truth than the sample's", {
  for (common in c(0, 0.4)) {
    system <- wide_system(120, 100, common)
    found <- fit_var(system$y, p = 2, sparse = TRUE)
    expect_equal(ncol(found$design$estimator$factors), as.integer(common > 0))
    expect_gt(min(eigen(found$sigma, TRUE, TRUE)$values), 0.1)
    error <- function(sigma) mean((cov2cor(sigma) - system$model$sigma)^2)
    expect_lt(error(found$sigma), 0.75 * error(cov(residuals(found))))
  }
})

test_that("a persistent factor makes no edges, and a series that drives many is no factor", {
  y <- seeded(matrix(rnorm(150 * 60), 150) + c(arima.sim(list(ar = 0.8), 150)))
  expect_lt(nrow(causal_edges(causal_structure(y, n_boot = 0))), 3)
  y <- seeded(matrix(rnorm(150 * 60), 150))
  y[-1, 31:60] <- y[-1, 31:60] + 0.8 * y[-150, 1]
  expect_gt(sum(causal_edges(causal_structure(y, n_boot = 0))$cause == "y1"), 27)
})

test_that("column order, units, shifts and threads change nothing", {
  y <- wide_system(36, 70, 0.4)$y
  first <- withr::with_options(list(varcause.threads = 1), causal_structure(y, n_boot = 0))
  expect_identical(causal_structure(y, n_boot = 0, threads = 2)$edges, first$edges)
  moved <- causal_structure(sweep(y + 5, 2, (-10)^(-9:26 %/% 3), "*")[, 36:1], n_boot = 0)
  expect_close(coef(moved)[36:1, 36:1], coef(first), 1e-6)
  expect_close(moved$nodes$probability[36:1], first$nodes$probability, 1e-6)
})

test_that("roots, responses and shares equal those of the same coefficients held densely", {
  small <- fit_var(wide_system(24, 80, 0.4)$y, p = 2, sparse = TRUE)
  dense <- as_dense(small)
  expect_close(small$roots[1:20], dense$roots[1:20], 1e-6)
  variants <- list(list(), list(horizon = 3), list(band = c(4, 20)), list(shocks = "generalized"))
  for (options in variants) {
    ours <- do.call(influence_matrix, c(list(small), options))
    peer <- do.call(influence_matrix, c(list(dense, order = ours$order), options))
    expect_close(ours$omega, peer$omega, 1e-9)
  }
  structure <- causal_structure(small, n_boot = 0)
  dense <- replace(as_dense(structure$model), "identified", structure$model["identified"])
  ours <- influence_matrix(structure)
  expect_close(ours$omega, influence_matrix(dense, order = ours$order)$omega, 1e-9)
})

test_that("a root close to 1 is summed in closed form", {
  y <- wide_system(12, 200)$y
  slow <- fit_var(y, p = 2, sparse = TRUE)
  slow$A[1, , ] <- 0
  slow$A[1, 1, 1] <- 1 - 1e-7
  slow$A[2, 1, 1] <- 1e-3
  expected <- influence_matrix(as_dense(slow), order = slow$series)$omega
  expect_close(influence_matrix(slow, order = slow$series)$omega, expected, 1e-4)
})

test_that("restrictions and known edges hold, and intervals follow the size of the system", {
  edge <- causal_edges(causal_structure(fit, n_boot = 0))[1, 1:2]
  steered <- causal_structure(fit, forbid = edge, require = "y1 -> y3", n_boot = 0)
  expect_true(all(steered$model$A[edge$effect, edge$cause, ] == 0))
  expect_true(any(steered$model$A["y3", "y1", ] != 0))
  expect_true(all(fit_var(case$y, sparse = TRUE, allowed = !case$graph)$A[c(case$graph)] == 0))
  count <- function(n_boot) {
    affordable_plan(interval_plan(n_boot, NULL, NULL, 1, TRUE, 0.9), fit)$count
  }
  expect_equal(c(count(NULL), count(999)), c(99, 999))
  smaller <- fit_var(wide_system(24, 60)$y, adapt = TRUE)
  shares <- seeded(causality_distribution(smaller, n_boot = 19))
  expect_match(printed(shares), "take the selected coefficients as given")
  expect_equal(dim(confint(shares)), c(24, 2))
})

test_that("a test after double selection is an F test with the controls, alone or in the network", {
  system <- wide_system(60, 100, 0.4)
  wide <- fit_var(system$y, p = 2, sparse = TRUE)
  network <- as.data.frame(granger_network(wide))
  test <- granger_test(wide, "y5", "y8")
  controls <- controlled_fit(wide, c("y5", "y8"), 1)$design$exogenous[3:100, -1]
  lags <- function(name) cbind(system$y[2:99, name], system$y[1:98, name])
  null <- lm(system$y[3:100, "y8"] ~ controls + lags("y8"))
  expect_close(test$p.value, anova(null, update(null, ~ . + lags("y5")))[2, "Pr(>F)"])
  expect_close(network$p_unadjusted[network$cause == "y5" & network$effect == "y8"], test$p.value)
  expect_match(printed(test), "after double selection.*given y1")
  real <- paste(network$cause, "->", network$effect) %in% edge_labels(system$graph)
  expect_lt(abs(mean(network$p_unadjusted[!real] < 0.05) - 0.05), 0.02)
  expect_gt(mean(network$p_unadjusted[real] < 0.05), 0.8)
  robust <- as.data.frame(granger_network(wide, vcov = "HC", extra_lags = 1))
  expect_close(
    robust$p_unadjusted[robust$cause == "y5" & robust$effect == "y8"],
    granger_test(wide, "y5", "y8", vcov = "HC", extra_lags = 1)$p.value
  )
})

test_that("the controls remove a common cause that pairwise tests report", {
  lags <- array(0, c(50, 50, 2))
  lags[2, 1, 1] <- lags[3, 1, 2] <- 1
  y <- seeded(simulate_var(var_model(lags), 120))
  pair <- function(...) {
    with(as.data.frame(granger_network(y, ...)), p_value[cause == "y2" & effect == "y3"])
  }
  expect_lt(pair(pairwise = TRUE), 0.001)
  expect_gt(pair(), 0.05)
})

test_that("pairwise tests are lmtest's, with any number of series", {
  skip_if_not_installed("lmtest")
  y <- seeded(matrix(rnorm(35 * 60), 35))
  for (columns in list(1:4, 1:60)) {
    network <- ignoring_roots(granger_network(y[, columns], p = 2, pairwise = TRUE))
    ours <- with(as.data.frame(network), p_unadjusted[cause == "y3" & effect == "y1"])
    expect_close(ours, lmtest::grangertest(y[, 3], y[, 1], order = 2)[2, "Pr(>F)"])
  }
  expect_match(printed(network), "given only the effect's own")
})

test_that("what a sparse fit cannot do is refused with its cause", {
  expect_refusal(granger_test(case$y, "y1", "y2", p = 1), "Too few rows.*sparse = TRUE.*pairwise")
  expect_refusal(var_lingam(fit), "not sparse")
  expect_refusal(granger_test(fit, "y1", "y2", horizon = 2), "not sparse")
  expect_refusal(granger_test(fit, "y1"), "Name fewer series")
  expect_refusal(granger_network(fit, pairwise = TRUE, vcov = vcov), "must be a name")
  expect_refusal(fit_var(case$y, sparse = TRUE, rank = 1), "`rank` has no effect")
  expect_refusal(fit_var(case$y[rep(1:100, 4), ], sparse = TRUE, p = 70), "size limit")
  waved <- cbind(case$y, z = sin(1:100))
  expect_refusal(fit_var(waved, p = 2, sparse = TRUE), "z.* predicted exactly")
})

test_that("large results print on one screen and draw a part that can be read", {
  structure <- causal_structure(fit, n_boot = 0)
  results <- list(
    structure, causality_distribution(structure, n_boot = 0), influence_matrix(structure),
    structure$local, granger_network(fit), sparse_network(fit, n_boot = 0)
  )
  for (result in results) {
    expect_lte(length(utils::capture.output(print(result))), 40)
    expect_result(result)
  }
  nodes <- plot(structure)$data
  expect_lte(nrow(nodes), 32)
  expect_equal(anyDuplicated(nodes[c("x", "y")]), 0)
})
