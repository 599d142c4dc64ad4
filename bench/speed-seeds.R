# How much the time of a default call varies among samples of one design.
source("bench/common.R")
source("bench/confounded.R")
n_seeds <- 10

# A further series drives all the others, and is left out.
with_hidden_driver <- function(n, rows, loading, root) {
  transition <- diag(c(rep(0.5, n), root))
  transition[seq_len(n), n + 1] <- loading
  observe(transition, n, rows)
}
designs <- list(
  `6 series, T = 300, normal shocks` = function() simulate_var(dense_model(6, 2, 0.7), 300),
  `2 series, T = 1,000, a hidden driver` = function() observe(example_matrix, 2, 1000),
  # The comparison fits the hidden model in some of these samples only.
  `3 series, T = 750, a faint hidden driver` = function() with_hidden_driver(3, 750, 0.15, 0.5),
  `4 series, T = 375, a hidden driver` = function() with_hidden_driver(4, 375, 0.6, 0.8),
  `5 series, T = 2,000, a faint hidden driver` = function() with_hidden_driver(5, 2000, 0.15, 0.5)
)
calls <- list(
  varcause = varcause, compare_causality = compare_causality, causal_structure = causal_structure,
  granger_test = function(y) granger_test(y, "y1", "y2"), var_lingam = var_lingam,
  impulse_response = impulse_response, hidden_var = hidden_var
)
# With more series, ten fits of the hidden model would take most of this script's time.
most_hidden_series <- 4

# Processor time, repeating quick calls so that the clock can resolve them.
cpu_seconds <- function(call, y, seed) {
  started <- proc.time()
  for (count in 1:20) {
    set.seed(seed)
    suppressWarnings(suppressMessages(call(y)))
    used <- sum((proc.time() - started)[1:2])
    if (used >= 0.03) break
  }
  used / count
}

rows <- lapply(names(designs), function(design) {
  samples <- lapply(seq_len(n_seeds), function(seed) {
    set.seed(seed)
    designs[[design]]()
  })
  skips_hidden <- ncol(samples[[1]]) > most_hidden_series
  lapply(setdiff(names(calls), if (skips_hidden) "hidden_var"), function(name) {
    times <- range(mapply(cpu_seconds, calls[name], samples, seq_len(n_seeds)))
    list(
      Design = design, Call = paste0("`", name, "`"), `Fastest (ms)` = figures(1e3 * times[1]),
      `Slowest (ms)` = figures(1e3 * times[2]), Ratio = fixed(times[2] / times[1], 1)
    )
  })
})
publish("speed-seeds", do.call(c, rows))
