# Exact recovery of the structure on several designs, and the calibration of its probabilities.
source("bench/common.R")
source("bench/faults.R")
runs <- 500

results <- lapply(structure_designs, function(design) {
  simulate_runs(runs, function() structure_trial(design))
})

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

weak <- c(0.2, 0.4)
more_runs <- function(designs, runs) {
  do.call(rbind, Map(function(design, i) {
    simulate_runs(runs, function() structure_trial(design), seed = 1e4 * i)
  }, designs, seq_along(designs)))
}
groups <- list(
  `The designs above` = do.call(rbind, results),
  `Sizes 0.2-0.4, random graphs` = more_runs(list(
    function() draw_case(random_graph(7, 7), 150, weak),
    function() draw_case(random_graph(4, 3), 250, weak)
  ), 400),
  `Sizes 0.2-0.4, paper's graphs` = more_runs(list(
    function() draw_case(any_paper_graph(), 100, weak),
    function() draw_case(any_paper_graph(), 200, weak)
  ), 400),
  `Ordinary faults` = more_runs(
    lapply(single_faults, function(faults) function() do.call(fault_case, faults)), 150
  )
)
reliability <- function(what, breaks) {
  lapply(seq_along(breaks[-1]), function(bin) {
    cells <- lapply(groups, function(group) {
      claims <- pooled(group, what)
      claims <- claims[findInterval(claims[, 1], breaks, all.inside = TRUE) == bin, , drop = FALSE]
      if (nrow(claims) == 0) "-" else paste0(fixed(mean(claims[, 1]), 3), ": ", share_right(claims))
    })
    c(list(`Stated probability` = paste(breaks[bin], "to", breaks[bin + 1])), cells)
  })
}
publish("structure-reliability", reliability("edges", c(0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1)))
publish("structure-roles", reliability("roles", c(0.5, 0.7, 0.9, 0.99, 1)))
