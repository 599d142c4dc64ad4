# The columns of Hu's Table 1 for the three methods. A relation is an ordered pair joined by a path.
source("bench/common.R")
source("bench/graphs.R")
runs <- 1000

by_count <- function(errors) paste(tabulate(pmin(errors, 4), 4), collapse = " / ")

rows <- lapply(c("posterior", "granger", "hu"), function(method) {
  errors <- lapply(seq_along(paper_graphs), function(i) {
    graph <- parse_graph(paper_graphs[[i]])
    truth <- closure(graph)
    simulate_runs(runs, seed = 1e4 * i, function() {
      reach <- reachability(causal_structure(draw_case(graph, 100)$y, method = method, n_boot = 0))
      c(omitted = sum(truth & !reach), added = sum(reach & !truth), relations = sum(truth) - 9)
    })
  })
  exact <- vapply(errors, function(e) sum(e[, "omitted"] + e[, "added"] == 0), 0)
  found <- vapply(errors, function(e) 1 - sum(e[, "omitted"]) / sum(e[, "relations"]), 0)
  data.frame(
    Method = method, Graph = c(names(paper_graphs), "**mean**"),
    Exact = fixed(c(exact, mean(exact)), 0),
    `Omissions: 1 / 2 / 3 / 4+` = c(vapply(errors, function(e) by_count(e[, "omitted"]), ""), ""),
    `Additions: 1 / 2 / 3 / 4+` = c(vapply(errors, function(e) by_count(e[, "added"]), ""), ""),
    `Relations found` = paste0(fixed(100 * c(found, mean(found)), 1), "%"), check.names = FALSE
  )
})
publish("structure-table1", do.call(rbind, rows))
