# What adaptation costs on data that need none.
source("bench/common.R")
source("bench/faults.R")

# Smaller effects keep the power away from 1, where a loss would not show.
clean_run <- function(n, rows, lags, shrink) {
  graph <- random_graph(n, if (n == 2) 1 else n)
  coefficients <- sparse_lags(graph, lags)
  cross <- slice.index(coefficients, 1) != slice.index(coefficients, 2)
  coefficients[cross] <- shrink * coefficients[cross]
  y <- ts(simulate_var(var_model(coefficients, equicorrelation(n, 0.3)), rows), frequency = 4)
  default <- granger_network(y)
  rejected <- lapply(list(default, granger_network(y, p = max(lags))), function(network) {
    pair_p_values(network) < 0.05
  })
  c(
    all(default$adaptations$step == "order"), vapply(rejected, function(p) mean(p[graph]), 0),
    vapply(rejected, function(p) mean(p[!graph], na.rm = TRUE), 0)
  )
}

designs <- list(
  `6 series, T = 200` = list(6, 200, 1:2, 1), `Effects half as large` = list(6, 200, 1:2, 0.5),
  `The same, all at lag 1` = list(6, 200, 1, 0.5),
  `2 series, effects half as large` = list(2, 200, 1:2, 0.5),
  `3 series, T = 100` = list(3, 100, 1:2, 1)
)
columns <- c("Only the order adapted", "Power", "Power, true order", "Size", "Size, true order")
publish("adapt-clean", Map(function(name, design) {
  means <- colMeans(simulate_runs(1000, function() do.call(clean_run, design)))
  c(list(Design = name), setNames(as.list(fixed(means, 3)), columns))
}, names(designs), designs))
