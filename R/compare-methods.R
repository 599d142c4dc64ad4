#' Compare the methods and recommend one graph
#'
#' Checks the data for the signs that decide which method can be trusted, runs the methods that
#' apply on one VAR, and shows where they agree.
#'
#' @section Rules:
#' The first rule that applies gives the recommended graph.
#' 1. **Non-Gaussian shocks identify a model, and its checks pass.** That model is then the most
#'    exact. It is [var_lingam()] if there are same-period links, no dominant factor or unit root,
#'    and an order that makes the shocks independent. It is [hidden_var()] if no order does and
#'    [check_hidden_var()] passes.
#' 2. **Something acts within the period:** a direct link, or a factor with over half of the
#'    variance of six or more shocks. Lags are then proxies for whatever moves with their series,
#'    and tests of lags alone report those too. The graph is that of [sparse_network()].
#' 3. **Otherwise** lags carry every effect, and the graph is that of [causal_structure()], which
#'    pools the evidence of all equations. If the model leaves a unit root out, it is that of
#'    [granger_network()] with an extra lag.
#'
#' The first rule cannot apply to a sparse fit, and Granger tests of all pairs are left out above
#' 250 series.
#'
#' Other faults change no rule. They are reported by [doubts()], with those of each method that ran.
#'
#' @inheritParams causal_structure
#' @param alpha `numeric(1)`. The level of the checks for correlated shocks and hidden series, and
#'   the false discovery rate of the tests. The shocks' normality and independence are judged at 1%,
#'   as in [var_lingam()].
#' @return A `varcause_comparison`: a list with the `assumptions` checked; `methods`, which ran and
#'   why others did not; their `results`; the `recommended` method and the `reasons` in words.
#'
#' [causal_edges()] gives the recommended graph, one row per pair. Its `lag`, `estimate`, and
#' `p_value` or `probability` are those of the pair's strongest link in the recommended method.
#' The `support` \eqn{k/m} is the share of the \eqn{m} methods that ran which found the edge. A
#' link that nothing can direct is listed both ways, with `directed = FALSE`. `as.data.frame()` has
#' every pair, with one logical column per method and the `strength` of [sparse_network()], which
#' ranks them all. `same_period` marks that method's links within the period; and if one factor
#' dominates, `factor` marks the links that it finds beyond the factor.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi")]))
#' comparison <- compare_causality(growth)
#' comparison
#' plot(comparison)
#' @export
compare_causality <- function(x, ..., alpha = 0.05, threads = getOption("varcause.threads", 2)) {
  alpha <- check_fraction(alpha, "alpha")
  threads <- check_count(threads, "threads")
  fit <- as_test_fit(x, ..., wide = TRUE)
  lingam <- if (selects(fit)) {
    refusal("It needs a model with all its coefficients.")
  } else {
    attempt(var_lingam(fit, threads = threads))
  }
  network <- attempt(sparse_network(fit, n_boot = 0, threads = threads))
  faults <- model_doubts(fit)
  signs <- assess_assumptions(fit, lingam, network, faults, alpha)
  flags <- signs$flags
  results <- list(
    granger = if (length(fit$series) > most_compared_series[["granger"]]) {
      refusal("It is slow with over 250 series; call `granger_network()` yourself.")
    } else {
      extra_lags <- as.integer(flags[["unit_root"]])
      attempt(granger_network(fit, alpha = alpha, extra_lags = extra_lags, threads = threads))
    },
    posterior = attempt(causal_structure(fit, n_boot = 0, threads = threads)),
    network = network,
    lingam = if (flags[["non_gaussian"]] || is_refusal(lingam)) {
      lingam
    } else {
      refusal("More than one shock looks Gaussian, so its order is partly arbitrary.")
    },
    hidden = signs$hidden_reason %||% attempt(hidden_var(fit, threads = threads))
  )
  ran <- !vapply(results, is_refusal, NA)
  reasons <- vapply(results, function(result) if (is_refusal(result)) result$headline else "", "")
  graphs <- lapply(results[ran], function(result) strongest_edges(causal_edges(result)))
  wanted <- c(
    hidden = flags[["hidden"]], lingam = flags[["ordered"]],
    network = flags[["contemporaneous"]] || flags[["common"]],
    posterior = !"unit_root" %in% faults$kind, granger = TRUE, posterior = TRUE
  )
  recommended <- intersect(names(which(wanted)), names(graphs))[1]
  if (is.na(recommended)) fail("No method can run on these data.", hint = reasons)
  chosen <- graphs[[recommended]]
  edges <- agreement_table(fit$series, chosen, graphs, if (ran[["network"]]) network$edges)
  if (flags[["common"]]) edges$factor <- edges$network
  new_result(
    list(
      assumptions = signs$table, results = results[ran], recommended = recommended,
      methods = data.frame(method = names(results), ran = unname(ran), reason = unname(reasons)),
      edges = edges, voters = names(graphs),
      reasons = explain_choice(recommended, flags, chosen), series = fit$series, model = fit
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

#' @param recommended `character(1)`.
#' @param flags Named `logical`.
#' @param chosen `data.frame`. The recommended edges.
#' @noRd
explain_choice <- function(recommended, flags, chosen) {
  lagged <- recommended %in% c("posterior", "granger")
  why <- c(
    network = paste0(
      if (flags[["common"]]) "One factor moves most series" else "Some series act within a period",
      ", so the graph holds the direct links that are large as well as significant",
      if (flags[["common"]]) ", beyond that factor", "."
    ),
    hidden = paste0(
      "No causal order makes the shocks independent, but a hidden series fits, so the graph shows ",
      "the effects that survive it."
    ),
    lingam = paste0(
      "Some series act within a period, and the shocks are independent and not Gaussian, so ",
      "VARLiNGAM directs those links too."
    ),
    posterior = "The lagged edges are the most probable ones, judged over all equations together.",
    granger = paste0(
      "The lagged edges come from Granger tests",
      if (flags[["unit_root"]]) " that stay valid near a unit root", "."
    )
  )
  notes <- c(
    "The shocks show no correlation, so there is no sign of anything within a period.",
    "The shocks are correlated, but no pair stands out from the rest as a same-period link.",
    "Neither lags nor shocks can say which series moves first in the links marked --."
  )
  correlated <- flags[["correlated"]]
  applies <- c(lagged && !correlated, lagged && correlated, !all(chosen$directed))
  unname(c(why[recommended], notes[applies]))
}
