# Edges and test sizes of the default call on data with ordinary faults, beside the textbook model.
source("bench/common.R")
source("bench/faults.R")

score <- function(case, ...) {
  fit <- fit_var(case$y, ...)
  found <- found_graph(causal_structure(fit, n_boot = 0))
  c(
    right = sum(found & case$graph), found = sum(found), edges = sum(case$graph),
    size = mean(pair_p_values(granger_network(fit))[!case$graph] < 0.05, na.rm = TRUE)
  )
}

summarise <- function(means) {
  paste(fixed(c(
    2 * means[[1]] / (means[[2]] + means[[3]]), 1 - means[[1]] / means[[2]], means[[4]]
  ), 3), collapse = ", ")
}

designs <- c(single_faults, mixed_faults)
publish("adapt-accuracy", Map(function(name, design) {
  means <- colMeans(simulate_runs(300, function() {
    case <- do.call(fault_case, design)
    c(score(case, adapt = TRUE), score(case))
  }))
  list(
    Fault = name, `Default: F1, false, size` = summarise(means[1:4]),
    `Textbook: F1, false, size` = summarise(means[5:8])
  )
}, names(designs), designs))
