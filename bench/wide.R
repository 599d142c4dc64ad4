# Simulated systems with more series than rows.
source("bench/graphs.R")
source("bench/faults.R")

# Own first lags are U(0.1, 0.5). There are 1.5 edges per series, each at lag 1 or 2 with a size of
# U(0.25, 0.5) and either sign. `common` is the shocks' correlation.
wide_case <- function(n = 200, rows = 150, common = 0, sizes = c(0.25, 0.5), per_series = 1.5) {
  repeat {
    graph <- matrix(FALSE, n, n)
    graph[sample(which(row(graph) != col(graph)), per_series * n)] <- TRUE
    coefficients <- array(0, c(n, n, 2))
    coefficients[, , 1] <- diag(runif(n, 0.1, 0.5))
    at <- cbind(which(graph, arr.ind = TRUE), sample(2, sum(graph), replace = TRUE))
    coefficients[at] <- runif(sum(graph), sizes[1], sizes[2]) * random_signs(sum(graph))
    y <- matrix(rnorm((rows + 200) * n), n) * sqrt(1 - common) +
      rep(rnorm(rows + 200), each = n) * sqrt(common)
    slopes <- matrix(coefficients, n)
    for (t in 3:ncol(y)) y[, t] <- y[, t] + slopes %*% c(y[, t - 1:2])
    if (max(abs(y)) < 30) break
  }
  list(graph = graph, y = `colnames<-`(t(y[, -(1:200)]), paste0("y", seq_len(n))))
}

edge_f1 <- function(found, graph) 2 * sum(found & graph) / (sum(found) + sum(graph))

# Counts of the default structure's edges, and the size and power of the unadjusted tests.
wide_scores <- function(case) {
  fit <- fit_var(case$y, adapt = TRUE)
  found <- found_graph(causal_structure(fit, n_boot = 0))
  p_value <- pair_p_values(granger_network(fit))
  c(
    right = sum(found & case$graph), found = sum(found), edges = sum(case$graph),
    size = mean(p_value[!case$graph] <= 0.05, na.rm = TRUE),
    power = mean(p_value[case$graph] <= 0.05)
  )
}
