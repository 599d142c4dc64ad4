# The edge F1 of the compared methods, on designs that each favour one of them.
source("bench/common.R")
source("bench/graphs.R")
source("bench/confounded.R")

same_period <- function(noise) {
  links <- random_graph(6, 8) & lower.tri(diag(6))
  impact <- solve(diag(6) - 0.6 * links)
  shocks <- matrix(noise(3000), 500) %*% t(impact)
  list(graph = links, y = simulate_var(var_model(0.3 * impact), 500, shocks))
}
designs <- list(
  `Lagged edges` = function() draw_case(random_graph(6, 6), 300),
  `Same-period edges, uniform shocks` = function() same_period(runif),
  `Same-period edges, normal shocks` = function() same_period(rnorm),
  `A hidden driver` = function() {
    list(graph = by_rows(0, 0, 1, 0) == 1, y = observe(example_matrix, 2, 1000))
  },
  `A common factor` = function() {
    case <- draw_case(random_graph(12, 8), 500)
    case$y <- case$y + outer(c(arima.sim(list(ar = 0.7), 500)), runif(12, 1.5, 2.5))
    case
  }
)
methods <- c(
  varcause = "posterior", `Granger + BH` = "granger", sparse_network = "network",
  var_lingam = "lingam", hidden_var = "hidden"
)
publish("compare-designs", lapply(names(designs), function(name) {
  runs <- simulate_runs(30, function() {
    case <- designs[[name]]()
    pairs <- as.data.frame(compare_causality(case$y))
    truth <- case$graph[diag(nrow(case$graph)) == 0]
    vapply(methods, function(method) {
      found <- pairs[[method]]
      if (is.null(found)) {
        return(NA)
      }
      if (any(found | truth)) 2 * sum(found & truth) / sum(found + truth) else 1
    }, 0)
  })
  usual <- colMeans(!is.na(runs)) > 0.5
  c(list(Design = name), as.list(ifelse(usual, fixed(colMeans(runs, na.rm = TRUE)), "-")))
}))
