# Systems with a known graph whose series have gaps, noise or a lower frequency.
source("bench/within.R")

# Removes a share of the cells: one by one, or in blocks of 5 to 15 periods of one series.
with_holes <- function(case, share, blocks = FALSE) {
  case$truth <- case$y
  missing <- runif(length(case$y)) < share & !blocks
  while (blocks && mean(missing) < share) {
    rows <- sample(nrow(case$y), 1) + seq_len(sample(5:15, 1)) - 1
    missing[rows[rows <= nrow(case$y)] + nrow(case$y) * (sample(ncol(case$y), 1) - 1)] <- TRUE
  }
  case$y[missing] <- NA
  case
}

# Five persistent series, of which `noisy` are read with noise of 0.7 of their deviation.
noisy_case <- function(noisy = 3, rows = 500, seasons = FALSE, lags = 1) {
  graph <- random_graph(5, 4)
  truth <- simulate_var(var_model(sparse_lags(graph, lags, c(0.6, 0.9), c(0.3, 0.6))), rows)
  size <- rep(apply(truth, 2, sd), each = rows)
  if (seasons) truth <- truth + size * added_faults$season(rows, 5, 4)
  noisy <- seq_len(5) %in% sample(5, noisy)
  y <- truth + 0.7 * size * rnorm(5 * rows) * rep(noisy, each = rows)
  list(y = ts(y, start = 1900, frequency = 4), graph = graph, truth = truth, noisy = noisy)
}

# Four monthly series and the quarterly mean of a fifth. One edge enters that, one leaves it, and
# two join the others. `quarterly` has the quarterly means of all five.
mixed_case <- function(years = 30) {
  graph <- matrix(FALSE, 5, 5)
  graph[1:4, 1:4] <- random_graph(4, 2)
  ends <- sample(4, 2)
  graph[5, ends[1]] <- graph[ends[2], 5] <- TRUE
  truth <- simulate_var(var_model(sparse_lags(graph, 1, sizes = c(0.3, 0.5))), 12 * years)
  monthly <- ts(truth, start = 1990, frequency = 12)
  quarterly <- aggregate(monthly, 4, mean)
  y <- suppressMessages(as_series(list(monthly[, 1:4], y5 = quarterly[, 5])))
  list(y = y, graph = graph, truth = truth, quarterly = quarterly)
}
