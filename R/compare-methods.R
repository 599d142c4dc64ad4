#' Compare the methods with the recommended graph
#'
#' Shows the graph of [varcause()] beside those of the other methods that apply, all on one adapted
#' VAR, with the signs in the data that bear on their assumptions. For a model that you state, as
#' with `p = 2`, the recommended graph is that of [causal_structure()] on that model, which has
#' lagged edges only.
#'
#' [granger_network()] runs for up to 250 series, with an extra lag near a unit root, and
#' [sparse_network()] always. [var_lingam()] needs all shocks but one to be non-Gaussian.
#' [hidden_var()] also needs shocks that no order makes independent, and must pass
#' [check_hidden_var()]. Because it is slow, it is fitted only for up to 1,500 rows of two series,
#' 750 of three or 375 of four; for larger data the result tells you when to call it yourself.
#' Neither of the last two takes a sparse fit. The [doubts()] are those of the recommended graph,
#' with any of its edges that a hidden or a common driver could explain.
#'
#' @inheritParams causal_structure
#' @param alpha `numeric(1)`. The level of the checks for correlated shocks and hidden series, and
#'   the false discovery rate of the tests. The shocks' normality and independence are judged at 1%,
#'   as in [var_lingam()].
#' @return A `varcause_comparison`: a list with the `assumptions` checked; `methods`, which ran and
#'   why others did not; their `results`; the `recommended` method, which is `"posterior"`;
#'   `reasons`, what each method assumes; and `shared`, as in [varcause()].
#'
#' [causal_edges()] gives the recommended graph, one row per pair. Its `lag`, `estimate`, and
#' `p_value` or `probability` are those of the pair's strongest link in the recommended method. The
#' `support` \eqn{k/m} is the share of the \eqn{m} methods that ran which found the edge. Every edge
#' is `directed`; pairs whose direction the data cannot give are in `shared`. `as.data.frame()` has
#' every pair, with one logical column per method and the `strength` of [sparse_network()], which
#' ranks them all. `same_period` marks that method's links within the period; and if one factor
#' dominates, `factor` marks the links that it finds after allowing for the factor.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi")]))
#' comparison <- compare_causality(growth)
#' comparison
#' plot(comparison)
#' @export
compare_causality <- function(x, ..., alpha = 0.05, threads = getOption("varcause.threads", 2)) {
  alpha <- check_fraction(alpha, "alpha")
  threads <- check_count(threads, "threads")
  if (asks_for_posterior(x, ...)) {
    model <- posterior_model(x, ..., threads = threads)
    fit <- posterior_of(model)$fit
  } else {
    model <- fit <- as_test_fit(x, ..., wide = TRUE, latent = "dense")
  }
  # The methods that need complete data get the observed values, if those have no gap.
  readings <- quietly(attempt(without_latent_values(fit)))
  if (is_refusal(readings)) readings <- refusal("It cannot use latent values.")
  on_readings <- function(method, ...) {
    if (is_refusal(readings)) readings else attempt(method(readings, ..., threads = threads))
  }
  lingam <- if (selects(fit)) {
    refusal("It needs a model with all its coefficients.")
  } else {
    on_readings(var_lingam)
  }
  network <- on_readings(sparse_network, n_boot = 0)
  faults <- model_doubts(fit)
  signs <- assess_assumptions(fit, lingam, network, faults, alpha)
  flags <- signs$flags
  results <- list(
    granger = if (length(fit$series) > most_granger_series) {
      refusal("It is slow with over 250 series; call `granger_network()` yourself.")
    } else {
      extra_lags <- as.integer(flags[["unit_root"]])
      attempt(granger_network(fit, alpha = alpha, extra_lags = extra_lags, threads = threads))
    },
    posterior = quietly(causal_structure(model, n_boot = 0, threads = threads)),
    network = network,
    lingam = if (flags[["non_gaussian"]] || is_refusal(lingam)) {
      lingam
    } else {
      refusal("More than one shock looks Gaussian, so its order is partly arbitrary.")
    },
    hidden = signs$hidden_reason %||% on_readings(hidden_var)
  )
  ran <- !vapply(results, is_refusal, NA)
  reasons <- vapply(results, function(result) if (is_refusal(result)) result$headline else "", "")
  graphs <- lapply(results[ran], function(result) strongest_edges(causal_edges(result)))
  edges <- agreement_table(
    fit$series, graphs$posterior, graphs, if (ran[["network"]]) network$edges
  )
  if (flags[["common"]]) edges$factor <- edges$network
  new_result(
    list(
      assumptions = signs$table, results = results[ran], recommended = "posterior",
      methods = data.frame(method = names(results), ran = unname(ran), reason = unname(reasons)),
      edges = edges, shared = results$posterior[["shared"]], voters = names(graphs),
      reasons = method_premises(names(graphs), !is.null(posterior_of(model))), series = fit$series,
      model = fit
    ),
    c("varcause_comparison", "varcause_graph")
  )
}

#' One row per pair, in the columns that all methods share
#' @param edges `data.frame`.
#' @noRd
strongest_edges <- function(edges) {
  defaults <- list(p_value = NA_real_, probability = NA_real_, directed = TRUE)
  for (name in setdiff(names(defaults), names(edges))) {
    edges[[name]] <- rep(defaults[[name]], nrow(edges))
  }
  edges <- edges[order(edges$p_value), ]
  edges[
    !duplicated(edges[c("cause", "effect")]),
    c("cause", "effect", "lag", "estimate", names(defaults))
  ]
}

#' Every pair, with the recommended method's evidence and each method's verdict
#' @param series `character`.
#' @param chosen `data.frame`. The recommended edges.
#' @param graphs Named `list` of such tables.
#' @param network `data.frame` or `NULL`. Every pair of the [sparse_network()].
#' @noRd
agreement_table <- function(series, chosen, graphs, network) {
  pairs <- edge_table(list(blank = by_pair(0, series)))[1:2]
  key <- function(edges) match(edges$cause, series) * length(series) + match(edges$effect, series)
  votes <- vapply(graphs, function(edges) key(pairs) %in% key(edges), logical(nrow(pairs)))
  at <- match(key(pairs), key(chosen))
  data.frame(
    pairs, chosen[at, -(1:2)], strength = network$strength %||% NA_real_, support = rowMeans(votes),
    votes, found = !is.na(at), same_period = (network$lag %||% NA) %in% 0, row.names = NULL
  )
}

#' What each method assumes, the recommended one first
#' @param methods `character`. Those that ran.
#' @param joint `logical(1)`. Whether the posterior is that of [varcause()].
#' @noRd
method_premises <- function(methods, joint) {
  premises <- c(
    posterior = if (joint) {
      "The graph is that of `varcause()`, which allows for shared shocks and same-period links."
    } else {
      "The graph has the stated model's most probable lagged edges; `varcause()` allows for more."
    },
    granger = "Granger tests assume that every effect takes a period.",
    network = "The network treats large correlations as links, and drops small links.",
    lingam = "VARLiNGAM assumes that no shock is shared.",
    hidden = "The hidden model attributes all correlation of the shocks to a missing series."
  )
  unname(premises[names(premises) %in% methods])
}
