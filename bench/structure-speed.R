# Time of the default classification without intervals.
source("bench/common.R")
source("bench/graphs.R")
need_packages("vars")

publish("structure-speed", Map(function(n, rows) {
  set.seed(n)
  case <- draw_case(random_graph(n, round(1.2 * n)), rows)
  classify <- function() causal_structure(case$y, p = 2, n_boot = 0)
  ours <- seconds(classify, repeats = if (n < 50) 9 else 1)
  peer <- if (n < 50) {
    seconds(function() vars::fevd(vars::VAR(case$y, p = 2), n.ahead = 100), repeats = 9)
  }
  found <- causal_edges(classify(), all = TRUE)$found
  list(
    Series = n, T = fixed(rows, 0), Seconds = figures(ours),
    `Share of VAR() plus fevd()` = if (is.null(peer)) "-" else fixed(ours / peer),
    `Wrong edges` = sum(found != case$graph[diag(n) == 0])
  )
}, c(9, 9, 50, 100), c(100, 1000, 1000, 1000)))
