# Exact recovery of the structure on several designs, and the calibration of its probabilities.
source("bench/common.R")
source("bench/graphs.R")
runs <- 1000

trial <- function(design) {
  case <- design()
  fit <- fit_var(case$y, adapt = TRUE)
  truth <- closure(case$graph)
  found <- causal_structure(fit, n_boot = 0)
  by_tests <- causal_structure(fit, method = "granger", n_boot = 0)
  nodes <- as.data.frame(found)
  list(
    posterior = all(reachability(found) == truth), granger = all(reachability(by_tests) == truth),
    edges = cbind(causal_edges(found, all = TRUE)$probability, case$graph[diag(nrow(truth)) == 0]),
    roles = cbind(nodes$probability, (nodes$role == "exogenous") == is_exogenous(truth))
  )
}
results <- lapply(structure_designs, function(design) simulate_runs(runs, function() trial(design)))

share_right <- function(claims) {
  if (nrow(claims) == 0) {
    "-"
  } else {
    paste0(fixed(mean(claims[, 2]), 3), " (", fixed(nrow(claims), 0), ")")
  }
}
pooled <- function(result, what) do.call(rbind, result[, what])
confident <- function(claims) share_right(claims[claims[, 1] > 0.9, , drop = FALSE])

publish("structure-accuracy", lapply(names(results), function(name) {
  result <- results[[name]]
  list(
    Design = name, Posterior = fixed(mean(unlist(result[, "posterior"])), 3),
    `Granger + BH` = fixed(mean(unlist(result[, "granger"])), 3),
    `Edges above 0.9 that are right` = confident(pooled(result, "edges")),
    `Roles above 0.9 that are right` = confident(pooled(result, "roles"))
  )
}))

everything <- do.call(rbind, results)
breaks <- c(0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1)
publish("structure-reliability", lapply(seq_along(breaks[-1]), function(bin) {
  within <- function(what) {
    claims <- pooled(everything, what)
    claims[as.integer(cut(claims[, 1], breaks, include.lowest = TRUE)) == bin, , drop = FALSE]
  }
  list(
    `Stated probability` = paste(breaks[bin], "to", breaks[bin + 1]),
    `Edges that exist` = share_right(within("edges")),
    `Roles that are right` = share_right(within("roles"))
  )
}))
