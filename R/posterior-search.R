# Draws around the result of a search, which stands in for the chains in a large system.

# The chains take at most this many series, and series times lags. Their cost grows with the fourth
# power of the series where many shocks are correlated.
most_sampled <- c(series = 20, states = 256)
# The search is repeated on this many completions of any latent values. Each costs a whole search.
searched_completions <- c(fewest = 1, most = 5)

#' @param fit A `varcause_fit`.
#' @noRd
needs_search <- function(fit) {
  n <- length(fit$series)
  states <- n * max(length(fit$lags), lag_bound(fit))
  too_large <- n > most_sampled[["series"]] || states > most_sampled[["states"]]
  # The search knows no unit roots.
  selects(fit) || (too_large && n >= fewest_sparse_series && unit_roots(fit) == 0)
}

#' Lagged links come from the sparse estimator, and those within the period from the network
#'
#' With rows enough for all coefficients, traces are probable too, so a lagged link must also be
#' large enough for the network.
#' @inheritParams draws_from_chains
#' @noRd
draws_from_search <- function(fit, required, settings) {
  n <- length(fit$series)
  check_memory(3 * as.numeric(settings$count) * n^2, "The draws", "Use a smaller `n_draws`.")
  sparse <- if (selects(fit)) fit else refit(with_search_lags(fit), estimator = unselected)
  series <- canonical_series(fit)
  # One completion for each percent that is missing.
  count <- if (is_latent(fit)) clamp(100 * mean(is.na(series_values(fit))), searched_completions)
  searches <- lapply(seq_len(ceiling(count %||% 1)), function(index) {
    if (is_latent(fit)) {
      drawn <- with_completion(specification(sparse), index)
      sparse <- refit(sparse, estimator = unselected, from = drawn)
      fit <- refit(
        fit, values = modelled_values(specification(sparse)), from = as_complete(specification(fit))
      )
    }
    search_once(fit, sparse, required, series, settings$threads)
  })
  data <- lapply(searches, `[[`, "data")
  drawn <- in_core(cpp_draw_around_searches(data, searches, settings$count))
  read_posterior(
    drawn, sparse, data[[1]], searches[[1]]$terms, list(chains = 0, disputed = character())
  )
}

#' The core's `SearchedGraph`, with the `data` that it belongs to
#' @inheritParams draws_from_chains
#' @param sparse The sparse fit of the same data.
#' @param series `character`. The order of the result.
#' @param threads `integer(1)`.
#' @noRd
search_once <- function(fit, sparse, required, series, threads) {
  n <- length(series)
  network <- network_links(fit, threads)
  lagged <- array(selection_of(sparse)$probability, c(n, n, length(sparse$lags)))
  if (!selects(fit)) lagged <- lagged * c(network$found | diag(n) == 1)
  for (pair in which(required)) {
    cells <- pair + n^2 * (seq_along(sparse$lags) - 1)
    lagged[cells[which.max(selection_of(sparse)$probability[cells])]] <- 1
  }
  at <- match(series, fit$series)
  data <- oriented_data(sparse, series)
  list(
    probability = cbind(matrix(lagged[at, at, ], n), network$now[at, at]),
    shared = network$shared[at, at], data = data,
    terms = posterior_terms(sparse, series, NULL, threads),
    correlation = shared_correlation(fit, network$shared)[at, at] * tcrossprod(sign(data$scale))
  )
}

#' What `sparse_network()` finds, as matrices `[effect, cause]`
#' @param fit A `varcause_fit`.
#' @param threads `integer(1)`.
#' @return Which links are `found`, and the probabilities of those that act `now` and of those that
#'   are `shared`, since nothing directs them or they would close a cycle.
#' @noRd
network_links <- function(fit, threads) {
  links <- causal_edges(sparse_network(fit, n_boot = 0, threads = threads))
  by_link <- function(values) {
    replace(by_pair(0, fit$series), cbind(links$effect, links$cause), values)
  }
  # The extended BIC approximates twice the log odds.
  price <- log(nobs(fit)) + 2 * log(length(fit$series))
  chance <- by_link(stats::plogis((-log1p(-links$size) * nobs(fit) - price) / 2) * (links$lag == 0))
  directed <- chance * by_link(links$directed) > 0
  now <- chance * (directed & !t(paths_of(directed)))
  list(found = by_link(links$directed) > 0, now = now, shared = pmax(chance - now, t(chance - now)))
}

#' The residuals' correlations in the shared pairs, shrunk so that any subset is positive definite
#' @param fit A `varcause_fit`.
#' @param shared `numeric` matrix.
#' @noRd
shared_correlation <- function(fit, shared) {
  correlation <- stats::cov2cor(fit$sigma) * (shared > 0)
  load <- pmax(1, rowSums(abs(correlation)) / 0.99)
  correlation / outer(load, load, pmax)
}
