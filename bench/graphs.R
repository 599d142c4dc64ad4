# Simulated systems with a known graph, for the classification benchmarks.

# The paper's Figures 2 to 6, rebuilt from its text; "1>2" means that series 1 causes series 2.
paper_graphs <- c(
  classes = "1>2 2>1 7>8 8>7 5>6 6>5 1>5 2>5 3>5 4>5 9>5",
  hierarchy = "1>2 2>1 3>4 4>3 6>7 7>6 8>9 9>8 1>3 2>5 4>6 5>8",
  circular = "1>2 2>1 7>8 8>7 5>6 6>5 1>4 4>3 9>7 8>4 4>9 4>5 6>9",
  periodic = "1>2 1>3 2>4 3>4 4>5 4>6 5>7 6>7 7>8 7>9 8>1 9>1",
  nested = "1>2 2>1 5>6 6>5 7>8 8>7 2>5 3>6 6>7 8>9 9>7"
)

parse_graph <- function(text, n = 9) {
  ends <- matrix(as.integer(strsplit(text, "[ >]")[[1]]), ncol = 2, byrow = TRUE)
  replace(matrix(FALSE, n, n), ends[, 2:1, drop = FALSE], TRUE)
}

random_graph <- function(n, edges) {
  replace(matrix(FALSE, n, n), sample(which(diag(n) == 0), edges), TRUE)
}

# Own first lags are U(0.1, 0.5). Each edge acts at lag 1 or 2, with a random sign.
graph_model <- function(graph, sizes = c(0.4, 0.8), sigma = NULL) {
  n <- nrow(graph)
  count <- sum(graph)
  repeat {
    lags <- array(0, c(n, n, 2))
    lags[, , 1] <- diag(runif(n, 0.1, 0.5))
    at <- cbind(which(graph, arr.ind = TRUE), sample(2, count, replace = TRUE))
    lags[at] <- runif(count, sizes[1], sizes[2]) * sample(c(-1, 1), count, replace = TRUE)
    model <- var_model(lags, sigma)
    if (model$roots[1] < 0.95) {
      return(model)
    }
  }
}

closure <- function(graph) {
  reach <- graph | diag(nrow(graph)) == 1
  for (i in seq_len(ceiling(log2(nrow(graph))))) reach <- reach %*% reach > 0
  reach
}

is_exogenous <- function(reach) rowSums(reach & !t(reach)) == 0

equicorrelation <- function(n, correlation) diag(1 - correlation, n) + correlation

# Each design returns a graph and data drawn from it.
draw_case <- function(graph, rows, ..., noise = "gaussian") {
  list(graph = graph, y = simulate_var(graph_model(graph, ...), rows, noise))
}
any_paper_graph <- function() parse_graph(sample(paper_graphs, 1))

structure_designs <- list(
  `Paper's graphs, T = 100` = function() draw_case(any_paper_graph(), 100),
  `Paper's graphs, T = 500, sizes 0.3-0.6` = function() {
    draw_case(any_paper_graph(), 500, c(0.3, 0.6))
  },
  `7 series, 7 edges, correlation 0.3, t(5), T = 150` = function() {
    draw_case(random_graph(7, 7), 150, sigma = equicorrelation(7, 0.3), noise = "t")
  },
  `7 series, 7 edges, correlation 0.7, t(3), T = 150` = function() {
    draw_case(
      random_graph(7, 7), 150,
      sigma = equicorrelation(7, 0.7), noise = function(n) rt(n, 3)
    )
  },
  `7 series, 7 edges, sizes 0.1-0.8, T = 300` = function() {
    draw_case(random_graph(7, 7), 300, c(0.1, 0.8))
  },
  `7 series, 7 edges, shock sizes 0.5-2, T = 150` = function() {
    draw_case(random_graph(7, 7), 150, sigma = diag(4^runif(7, -1, 1)))
  },
  `No edges, 9 series, T = 100` = function() draw_case(random_graph(9, 0), 100),
  `No edges, 3 series, T = 100` = function() draw_case(random_graph(3, 0), 100),
  `No edges, 2 series, T = 100` = function() draw_case(random_graph(2, 0), 100)
)

# Whether each method finds the whole structure, and each stated probability beside the truth.
structure_trial <- function(design) {
  case <- design()
  fit <- fit_var(case$y, adapt = TRUE)
  truth <- closure(case$graph)
  found <- causal_structure(fit, n_boot = 0)
  by_tests <- causal_structure(fit, method = "granger", n_boot = 0)
  nodes <- as.data.frame(found)
  list(
    posterior = all(reachability(found) == truth), granger = all(reachability(by_tests) == truth),
    edges = cbind(causal_edges(found, all = TRUE)$probability, case$graph[diag(nrow(truth)) == 0]),
    roles = cbind(nodes$probability, (nodes$role == "exogenous") == is_exogenous(truth))
  )
}
