# Edges, tests and shares of the default calls where links are curves or products.
source("bench/common.R")
source("bench/curved.R")

lines_only <- setdiff(names(varcause:::adaptation_steps()), "shape")
skewed <- function(count) rexp(count) - 1
designs <- list(
  `Usual shapes` = curved_case, `Other shapes` = function() curved_case(other_shapes),
  `Lines only` = function() curved_case(usual_shapes["line"]),
  `Lines; GARCH, spikes and a shift` = function() fault_case(c("shift", "spikes", "garch")),
  `Lines; within the period, skewed shocks` = function() within_case(4, 3, 2, noise = skewed),
  `Lines; in levels` = function() level_case("cointegrated")
)
publish("curved-edges", lapply(names(designs), function(name) {
  means <- colMeans(simulate_runs(40, seed = 8e4, function() {
    case <- designs[[name]]()
    counts <- function(answer) {
      found <- found_graph(answer)
      c(right = sum(found & case$graph), found = sum(found), edges = sum(case$graph))
    }
    answer <- varcause(case$y)
    # Without a term the two calls are the same.
    has_terms <- "shape" %in% answer$adaptations$step
    plain <- if (has_terms) varcause(case$y, adapt = lines_only) else answer
    c(counts(answer), counts(plain))
  }))
  list(
    Design = name, F1 = fixed(pooled_f1(means[1:3]), 3),
    `False edges` = fixed(false_share(means[1:3]), 3),
    `F1 with lines alone` = fixed(pooled_f1(means[4:6]), 3)
  )
}))

heavy_tails <- function(shocks) rt(length(shocks), 3) / sqrt(3)
tested <- list(
  `Usual shapes` = curved_case,
  `The same, GARCH` = function() curved_case(shocks = shock_faults$garch),
  `The same, t(3) shocks` = function() curved_case(shocks = heavy_tails),
  `Lines, T = 200` = fault_case, `The same, with GARCH` = function() fault_case("garch"),
  `The same, with t(3) shocks` = function() fault_case(noise = function(count) rt(count, 3))
)
publish("curved-tests", lapply(names(tested), function(name) {
  means <- colMeans(simulate_runs(100, seed = 9e4, function() {
    case <- tested[[name]]()
    fit <- fit_var(case$y, adapt = TRUE)
    curved <- pair_p_values(granger_network(fit, alternative = "curved")) < 0.05
    linear <- pair_p_values(granger_network(fit)) < 0.05
    c(mean(curved[!case$graph], na.rm = TRUE), mean(curved[case$graph]), mean(linear[case$graph]))
  }))
  c(
    list(Design = name), as.list(
      setNames(fixed(means, 3), c("Size", "Power", "Power of the linear test"))
    )
  )
}))

ring <- diag(4)[c(4, 1:3), ] == 1
systems <- list(
  `Six series, six edges` = function() curved_case(rows = 1000),
  `A ring of four curves` = function() curved_case(usual_shapes[2:5], 4, 1000, graph = ring)
)
publish("curved-shares", lapply(names(systems), function(name) {
  means <- colMeans(simulate_runs(12, seed = 1e5, function() {
    case <- systems[[name]]()
    omega <- true_influence(case)
    truth <- coef(causality_distribution(as_influence(omega)))
    answer <- varcause(case$y)
    c(sum(abs(coef(answer) - truth)) / 2, max(abs(answer$omega - omega)))
  }))
  list(
    `Design, T = 1,000` = name, Misplaced = fixed(means[1], 3),
    `Largest error of an influence` = fixed(means[2], 3)
  )
}))
