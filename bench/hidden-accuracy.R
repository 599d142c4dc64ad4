# The error of B: Geiger et al.'s Figure 1, their section 4.3, and a larger system.
source("bench/common.R")
source("bench/confounded.R")

errors <- function(draw, n_observed, rows, runs) {
  simulate_runs(runs, seed = rows, function() {
    hidden_errors(draw(), n_observed, rows, variational = TRUE)
  })
}
row <- function(name, draw, rows, n_observed = 2, runs = 40) {
  cells <- apply(errors(draw, n_observed, rows, runs), 2, function(e) {
    sprintf("%.3f (%.3f)", root_mean_square(e), median(e))
  })
  c(list(System = name, T = fixed(rows, 0), Runs = runs), as.list(cells))
}
publish("hidden-accuracy", c(
  lapply(
    c(100, 500, 1000, 5000), row,
    name = "Random, 2 + 1", draw = function() random_transition(3)
  ),
  lapply(c(500, 1000, 5000), row, name = "Section 4.3", draw = function() example_matrix),
  list(row("Random, 4 + 2", function() random_transition(6), 5000, n_observed = 4, runs = 10))
))
