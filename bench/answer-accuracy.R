# What varcause(y) finds on simulated systems, and whether its probabilities hold.
source("bench/common.R")
source("bench/wide.R")
source("bench/within.R")

mean_scores <- function(design, runs, seed) {
  colMeans(simulate_runs(runs, function() answer_scores(design()), seed = seed))
}

publish("answer-shares", lapply(names(share_designs), function(name) {
  means <- mean_scores(
    share_designs[[name]], if (name == names(share_designs)[1]) 400 else 150, 1e4
  )
  list(
    Design = name, Misplaced = fixed(means[["misplaced"]], 3),
    Covered = fixed(means[["covered"]], 3), `Structure exact` = fixed(means[["exact"]], 3)
  )
}))

edge_rows <- function(designs, runs) {
  lapply(names(designs), function(name) {
    means <- mean_scores(designs[[name]], runs, 2e4)
    list(
      Design = name, F1 = fixed(pooled_f1(means), 3), `False edges` = fixed(false_share(means), 3)
    )
  })
}
publish("answer-within", edge_rows(within_designs, 150))

faulty <- lapply(single_faults[-1], function(faults) function() do.call(fault_case, faults))
in_levels <- lapply(
  c(`Every series summed` = "levels", Cointegrated = "cointegrated"),
  function(kind) function() level_case(kind)
)
wide <- list(
  `200 series, T = 150` = wide_case,
  `The same, shocks correlated 0.4` = function() wide_case(common = 0.4)
)
publish("answer-faults", c(edge_rows(c(faulty, in_levels), 120), edge_rows(wide, 20)))

# No constant of the sampler was set on these.
held_out <- list(
  function() within_case(3, 2, 1, n = 5, rows = 150),
  function() within_case(6, 1, 2, n = 7, rows = 100, noise = function(count) rexp(count) - 1),
  function() within_case(3, 1, 0, n = 4, rows = 200),
  function() draw_case(random_graph(4, 3), 160, c(0.15, 0.5)),
  function() draw_case(random_graph(8, 8), 200, c(0.15, 0.4), sigma = equicorrelation(8, 0.4))
)
claims <- simulate_runs(800, seed = 4e4, numbered = TRUE, function(run) {
  case <- held_out[[run %% length(held_out) + 1]]()
  answer <- varcause(case$y)
  nodes <- as.data.frame(answer)
  exogenous <- ifelse(nodes$role == "exogenous", nodes$probability, 1 - nodes$probability)
  rbind(
    data.frame(
      kind = "Edge", stated = causal_edges(answer, all = TRUE)$probability,
      true = case$graph[diag(nrow(case$graph)) == 0]
    ),
    data.frame(kind = "Exogenous", stated = exogenous, true = is_exogenous(closure(case$graph)))
  )
})
ends <- c(0, 0.1, 0.3, 0.5, 0.7, 0.9, 1)
bins <- cut(claims$stated, ends, paste(head(ends, -1), "to", ends[-1]), include.lowest = TRUE)
publish("answer-calibration", lapply(levels(bins), function(bin) {
  cells <- lapply(split(claims[bins == bin, ], claims$kind[bins == bin]), function(rows) {
    sprintf("%.3f: %.3f (%s)", mean(rows$stated), mean(rows$true), fixed(nrow(rows), 0))
  })
  c(list(`Stated probability` = bin), cells)
}))
