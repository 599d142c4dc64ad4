# Systems with a known graph, observed with the faults that real data have.
source("bench/graphs.R")

random_signs <- function(count) sample(c(-1, 1), count, replace = TRUE)

# Own first lags are uniform on `own`. Each edge acts at one of `lags`, with a size on `sizes`.
sparse_lags <- function(graph, lags, own = c(0.1, 0.7), sizes = c(0.2, 0.5)) {
  repeat {
    coefficients <- array(0, c(dim(graph), max(lags)))
    coefficients[, , 1] <- diag(runif(nrow(graph), own[1], own[2]))
    at <- cbind(which(graph, arr.ind = TRUE), lags[sample.int(length(lags), sum(graph), TRUE)])
    coefficients[at] <- runif(sum(graph), sizes[1], sizes[2]) * random_signs(sum(graph))
    if (var_model(coefficients)$roots[1] < 0.95) {
      return(coefficients)
    }
  }
}

# These change the shocks, before the system passes them on.
shock_faults <- list(
  garch = function(shocks) {
    variance <- 1
    for (t in seq_len(nrow(shocks))) {
      shocks[t, ] <- shocks[t, ] * sqrt(variance)
      variance <- 0.02 + 0.35 * mean(shocks[t, ]^2) + 0.63 * variance
    }
    shocks
  },
  volatility_break = function(shocks) {
    shocks * ifelse(rev(seq_len(nrow(shocks))) <= sample(30:60, 1), 4, 1)
  },
  moving_average = function(shocks) {
    shocks + rbind(0, head(shocks, -1)) * rep(runif(ncol(shocks), 0.5, 0.9), each = nrow(shocks))
  }
)

# These are added to the observed series, in units of each one's standard deviation.
added_faults <- list(
  crash = function(rows, n, period) {
    jump <- runif(n, 4, 12) * random_signs(n)
    at <- sample(10:(rows - 10), 1)
    outer(1:rows == at, jump) - outer(1:rows == at + 1, jump * runif(n, 0.4, 1))
  },
  spikes = function(rows, n, period) 10 * (runif(rows * n) < 0.01) * random_signs(rows * n),
  trend = function(rows, n, period) outer(1:rows / rows, runif(n, 3, 10) * random_signs(n)),
  season = function(rows, n, period) {
    matrix(rnorm(period * n, sd = 1.5), period)[(1:rows - 1) %% period + 1, ]
  },
  shift = function(rows, n, period) {
    outer(1:rows > runif(1, 0.2, 0.8) * rows, runif(n, 2, 4) * random_signs(n))
  }
)

fault_case <- function(faults = NULL, n = 6, rows = 200, period = 4, lags = 1:2, noise = rnorm) {
  graph <- random_graph(n, n)
  model <- var_model(sparse_lags(graph, lags))
  shocks <- matrix(noise((rows + 100) * n), ncol = n) %*% chol(equicorrelation(n, 0.3))
  for (fault in shock_faults[intersect(faults, names(shock_faults))]) shocks <- fault(shocks)
  y <- simulate_var(model, rows + 100, shocks)[-(1:100), ]
  size <- rep(apply(y, 2, sd), each = rows)
  for (fault in added_faults[intersect(faults, names(added_faults))]) {
    y <- y + size * fault(rows, n, period)
  }
  list(y = ts(y, start = 1970, frequency = period), graph = graph, model = model)
}

# The same systems in levels. "levels" sums each series, with a drift; "cointegrated" makes random
# walks of the series that nothing enters; "mixed" sums every other series. `through` says how the
# edges act.
level_case <- function(kind, n = 6, rows = 200, drift = 0.3, faults = NULL) {
  repeat {
    case <- fault_case(faults, n, rows)
    sources <- which(rowSums(case$graph) == 0)
    if (kind != "cointegrated" || length(sources) > 0) break
  }
  summed <- switch(kind,
    levels = seq_len(n),
    mixed = seq(1, n, 2)
  )
  for (i in summed) case$y[, i] <- cumsum(case$y[, i] + drift * rnorm(1))
  if (kind == "cointegrated") {
    case$model <- var_model(replace(case$model$A, cbind(sources, sources, 1), 1), case$model$sigma)
    shocks <- matrix(rnorm(rows * n), rows) %*% chol(equicorrelation(n, 0.3))
    case$y[] <- simulate_var(case$model, rows, shocks)
  }
  c(case, list(through = ifelse(seq_len(n) %in% summed, "differences", "levels")))
}

single_faults <- list(
  None = list(), `Common GARCH` = list("garch"),
  `Shocks four times larger at the end` = list("volatility_break"), Crash = list("crash"),
  Spikes = list("spikes"), Trends = list("trend"), Seasons = list("season"),
  `Shift in the means` = list("shift"), `MA(1) shocks` = list("moving_average")
)

mixed_faults <- list(
  `Seasons, trends and a crash` = list(c("season", "trend", "crash")),
  `Shift, spikes and GARCH` = list(c("shift", "spikes", "garch")),
  `Seasons, trends, shift, crash, larger shocks` = list(
    c("season", "trend", "shift", "crash", "volatility_break")
  ),
  `Monthly seasons and spikes, T = 360` = list(c("season", "spikes"), rows = 360, period = 12),
  `Hourly seasons and GARCH, T = 1,000` = list(c("season", "garch"), rows = 1000, period = 24),
  `Trends and a crash, 3 series, T = 100` = list(c("trend", "crash"), n = 3, rows = 100),
  `Shift and seasons, 12 series, T = 300` = list(c("shift", "season"), n = 12, rows = 300),
  `Edges at lags 1 to 4, seasons` = list("season", lags = 1:4),
  `t(3) shocks` = list(noise = function(count) rt(count, 3))
)

# The edges of a result, as a matrix [effect, cause].
found_graph <- function(result) {
  edges <- causal_edges(result)
  at <- cbind(match(edges$effect, result$series), match(edges$cause, result$series))
  replace(diag(length(result$series)) < 0, at, TRUE)
}

# The p-values of all ordered pairs, as a matrix [effect, cause].
pair_p_values <- function(network) {
  edges <- as.data.frame(network)
  at <- cbind(match(edges$effect, network$series), match(edges$cause, network$series))
  replace(NA * diag(length(network$series)), at, edges$p_unadjusted)
}

# Counts of edges, and the size of the Granger tests of absent edges. `...` goes to fit_var().
fault_scores <- function(case, ...) {
  fit <- fit_var(case$y, ...)
  found <- found_graph(causal_structure(fit, n_boot = 0))
  c(
    right = sum(found & case$graph), found = sum(found), edges = sum(case$graph),
    size = mean(pair_p_values(granger_network(fit))[!case$graph] < 0.05, na.rm = TRUE)
  )
}

# The same for a level_case(), with the number of true edges whose channel is named rightly.
level_scores <- function(case, ...) {
  fit <- fit_var(case$y, ...)
  structure <- causal_structure(fit, n_boot = 0)
  found <- found_graph(structure)
  edges <- causal_edges(structure)
  cause <- match(edges$cause, fit$series)
  right <- case$graph[cbind(match(edges$effect, fit$series), cause)]
  c(
    right = sum(right), found = sum(found), edges = sum(case$graph),
    size = mean(pair_p_values(granger_network(fit))[!case$graph] < 0.05, na.rm = TRUE),
    named = sum(
      right & (if (is.null(edges$through)) "levels" else edges$through) == case$through[cause]
    )
  )
}

# These take the scores' means over runs, and so pool the edges of all runs.
pooled_f1 <- function(means) 2 * means[["right"]] / (means[["found"]] + means[["edges"]])
false_share <- function(means) 1 - means[["right"]] / means[["found"]]
edge_summary <- function(means) {
  toString(fixed(c(pooled_f1(means), false_share(means), means[["size"]]), 3))
}
