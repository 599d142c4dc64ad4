# Systems on which a default can do harm: long delays, rare counts and other series that are far
# from normal, and pairs in which a test must keep its size.
source("bench/faults.R")

# Each edge acts at one lag from 10 to 30, with a size of 0.4.
delay_case <- function(n = 4, rows = 400) {
  graph <- random_graph(n, n - 1)
  repeat {
    lags <- array(0, c(n, n, 30))
    lags[, , 1] <- diag(runif(n, 0.1, 0.7))
    lags[cbind(which(graph, arr.ind = TRUE), sample(10:30, sum(graph), TRUE))] <-
      0.4 * random_signs(sum(graph))
    if (var_model(lags)$roots[1] < 0.995) break
  }
  list(y = simulate_var(var_model(lags), rows), graph = graph)
}

# A chain through four series; `next_row(drive)` turns what the last row passes on into the next.
chain_case <- function(next_row, weight, rows = 300) {
  graph <- row(diag(4)) == col(diag(4)) + 1
  y <- matrix(0, rows + 50, 4, dimnames = list(NULL, letters[1:4]))
  for (t in 2:nrow(y)) y[t, ] <- next_row(weight * drop((graph + diag(4)) %*% y[t - 1, ]))
  list(y = y[-(1:50), ], graph = graph)
}

# Rates that move by quarter points, now and then, towards the one before them.
step_case <- function(rows = 300) {
  y <- matrix(0, rows, 4, dimnames = list(NULL, letters[1:4]))
  for (t in 2:rows) {
    gap <- c(0, y[t - 1, 1:3]) - y[t - 1, ]
    moves <- runif(4) < 0.25
    y[t, ] <- y[t - 1, ] + moves * round(4 * (c(0.1, 0.5, 0.5, 0.5) * gap + rnorm(4, sd = 0.3))) / 4
  }
  list(y = y, graph = row(diag(4)) == col(diag(4)) + 1)
}

odd_designs <- list(
  `Rare counts` = function() chain_case(function(drive) rpois(4, 0.05 + drive), 0.3),
  `Mostly zero` = function() {
    chain_case(function(drive) rexp(4) * (runif(4) < 0.08 + pmin(drive, 0.8)), 0.3)
  },
  `Step-like rates` = step_case,
  `Binary regimes` = function() chain_case(function(drive) runif(4) < 0.05 + drive, 0.42)
)

# y2 may drive y1, and y1 never drives y2. Each series' shocks pass through a moving average.
moving_average_pair <- function(weights, back = 0, correlation = 0, own = 0.5, rows = 200) {
  count <- rows + 50 + length(weights)
  shocks <- matrix(rnorm(2 * count), count) %*% chol(by_rows(1, correlation, correlation, 1))
  shocks <- tail(unclass(stats::filter(shocks, weights, sides = 1)), rows + 50)
  simulate_var(var_model(by_rows(own, back, 0, own)), rows + 50, shocks)[-(1:50), ]
}

moving_average_designs <- list(
  `MA 0.8` = function() moving_average_pair(c(1, 0.8)),
  `MA 0.8, other direction` = function() moving_average_pair(c(1, 0.8), back = 0.5),
  `MA 0.9, other direction, correlated` = function() moving_average_pair(c(1, 0.9), 0.5, 0.5),
  `MA -0.8, other direction` = function() moving_average_pair(c(1, -0.8), back = 0.5),
  `MA -0.9, other direction, correlated` = function() {
    moving_average_pair(c(1, -0.9), 0.5, 0.5, 0.2)
  },
  `Means of 7 periods` = function() moving_average_pair(rep(1 / 7, 7), own = 0, rows = 365)
)
