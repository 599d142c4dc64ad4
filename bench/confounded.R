# Simulated systems with hidden series, for the benchmarks of hidden_var().
example_matrix <- by_rows(0.9, 0, 0.5, 0.1, 0.1, 0.8, 0, 0, 0.9)

spiky_noise <- function(n) rnorm(n, sd = sqrt(ifelse(runif(n) < 0.2, 4.8, 0.05)))

# Entries are U(-1, 1), redrawn until the largest root is below 0.95.
random_transition <- function(size, mask = 1) {
  repeat {
    transition <- matrix(runif(size^2, -1, 1), size) * mask
    if (max(Mod(eigen(transition, symmetric = FALSE, only.values = TRUE)$values)) < 0.95) {
      return(transition)
    }
  }
}

observe <- function(transition, n_observed, rows, noise = spiky_noise) {
  simulate_var(var_model(transition), rows, noise)[, seq_len(n_observed), drop = FALSE]
}

root_mean_square <- function(x) sqrt(mean(x^2))

# The errors of B in one sample: of a plain VAR, of the variational method if asked, and by default.
hidden_errors <- function(transition, n_observed, rows, variational = FALSE) {
  n_hidden <- nrow(transition) - n_observed
  y <- observe(transition, n_observed, rows)
  error <- function(estimate) root_mean_square(estimate - transition[1:n_observed, 1:n_observed])
  found <- hidden_var(y, n_hidden)
  c(
    Granger = error(found$granger),
    Variational = if (variational) error(hidden_var(y, n_hidden, "variational")$B),
    Default = error(found$B)
  )
}
