# Systems whose series act on each other within the period, or share shocks.
source("bench/faults.R")

# Own first lags are U(0.3, 0.7). `lagged` edges act at lag 1 or 2 with a size of U(0.2, 0.5).
# `now` links within the period form no cycle, and have a size of U(0.4, 0.8). Each of the `shared`
# pairs gets one more shock in both its series.
within_case <- function(lagged, now, shared = 0, n = 6, rows = 300, noise = rnorm) {
  sized <- function(count, from, to) runif(count, from, to) * random_signs(count)
  repeat {
    graph <- random_graph(n, lagged)
    lags <- array(0, c(n, n, 2))
    lags[, , 1] <- diag(runif(n, 0.3, 0.7))
    lags[cbind(which(graph, arr.ind = TRUE), sample(2, lagged, TRUE))] <- sized(lagged, 0.2, 0.5)
    place <- sample(n)
    pairs <- sample(which(outer(place, place, ">")), now + shared)
    links <- replace(matrix(0, n, n), head(pairs, now), sized(now, 0.4, 0.8))
    reduced <- solve(diag(n) - links)
    model <- var_model(array(reduced %*% matrix(lags, n), dim(lags)))
    if (model$roots[1] < 0.95) break
  }
  shocks <- matrix(noise((rows + 100) * n), ncol = n)
  for (pair in tail(pairs, shared)) {
    ends <- c(arrayInd(pair, c(n, n)))
    shocks[, ends] <- shocks[, ends] + noise(rows + 100)
  }
  y <- simulate_var(model, rows + 100, shocks %*% t(reduced))[-(1:100), ]
  list(y = y, graph = graph | links != 0, shared = tail(pairs, shared))
}

within_designs <- list(
  `4 lagged edges, 3 within the period` = function() within_case(4, 3),
  `The same and 2 shared pairs` = function() within_case(4, 3, 2),
  `6 lagged edges and 3 shared pairs` = function() within_case(6, 0, 3),
  `6 lagged edges, shocks correlated 0.3` = function() fault_case()
)

# Independent shocks, so that the true shares need no order.
share_case <- function(graph, rows, sizes) {
  model <- graph_model(graph, sizes)
  list(y = simulate_var(model, rows), graph = graph, shares = coef(causality_distribution(model)))
}

share_designs <- list(
  `Paper's graphs, T = 100` = function() share_case(any_paper_graph(), 100, c(0.4, 0.8)),
  `6 series, 6 edges, T = 200` = function() share_case(random_graph(6, 6), 200, c(0.2, 0.5)),
  `The same, T = 1,000` = function() share_case(random_graph(6, 6), 1000, c(0.2, 0.5)),
  `5 series, 16 edges, T = 200` = function() share_case(random_graph(5, 16), 200, c(0.1, 0.4))
)

# Counts of the edges of varcause(y), and the errors of its shares if the case has true ones.
answer_scores <- function(case) {
  answer <- suppressMessages(varcause(case$y))
  found <- found_graph(answer)
  table <- as.data.frame(answer)
  truth <- if (is.null(case$shares)) NA else case$shares
  c(
    right = sum(found & case$graph), found = sum(found), edges = sum(case$graph),
    exact = all(closure(found) == closure(case$graph)),
    misplaced = sum(abs(table$share - truth)) / 2,
    covered = mean(holds(table$lower, truth, table$upper))
  )
}
