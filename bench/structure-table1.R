# The columns of Hu's Table 1 for the four methods. A relation is an ordered pair joined by a path.
source("bench/common.R")
source("bench/graphs.R")
runs <- 1000

by_count <- function(errors) paste(tabulate(pmin(errors, 4), 4), collapse = " / ")

rows <- lapply(c("posterior", "granger", "shares", "hu"), function(method) {
  errors <- lapply(seq_along(paper_graphs), function(i) {
    graph <- parse_graph(paper_graphs[[i]])
    truth <- closure(graph)
    simulate_runs(runs, seed = 1e4 * i, function() {
      fit <- fit_var(draw_case(graph, 100)$y, adapt = TRUE)
      reach <- reachability(causal_structure(fit, method = method, n_boot = 0))
      c(omitted = sum(truth & !reach), added = sum(reach & !truth), relations = sum(truth) - 9)
    })
  })
  exact <- vapply(errors, function(e) sum(e[, "omitted"] + e[, "added"] == 0), 0)
  complete <- vapply(errors, function(e) sum(e[, "omitted"] == 0), 0)
  found <- vapply(errors, function(e) 1 - sum(e[, "omitted"]) / sum(e[, "relations"]), 0)
  data.frame(
    Method = method, Graph = c(names(paper_graphs), "**mean**"),
    Exact = fixed(c(exact, mean(exact)), 0),
    `No omissions` = fixed(c(complete, mean(complete)), 0),
    `Omissions: 1 / 2 / 3 / 4+` = c(vapply(errors, function(e) by_count(e[, "omitted"]), ""), ""),
    `Additions: 1 / 2 / 3 / 4+` = c(vapply(errors, function(e) by_count(e[, "added"]), ""), ""),
    `Relations found` = paste0(fixed(100 * c(found, mean(found)), 1), "%"), check.names = FALSE
  )
})
publish("structure-table1", do.call(rbind, rows))

publish("structure-shares", lapply(c(100, 200, 500), function(rows) {
  outcomes <- simulate_runs(400, seed = rows, function() {
    case <- draw_case(any_paper_graph(), rows)
    reach <- reachability(causal_structure(case$y, method = "shares", n_boot = 0))
    truth <- closure(case$graph)
    c(Exact = all(reach == truth), `Any addition` = any(reach & !truth))
  })
  c(list(T = rows), as.list(fixed(colMeans(outcomes), 3)))
}))
