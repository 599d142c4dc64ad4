#' Compare the methods and recommend one graph
#'
#' Checks the data for the signs that decide which method can be trusted, runs the methods that
#' apply on one VAR, and shows where they agree.
#'
#' @section Rules:
#' The first rule that applies gives the recommended graph.
#' 1. **A common driver.** One factor carries over half of the variance of six or more shocks. Then
#'    same-period links are spurious, and every lag is a proxy for the factor. The graph holds the
#'    lags that enter each equation beyond its own and the factors', by forward selection with the
#'    extended BIC of [var_lingam()].
#' 2. **A hidden driver.** The shocks are non-Gaussian, no causal order makes them independent, and
#'    [check_hidden_var()] passes. The graph is that of [hidden_var()].
#' 3. **Same-period links, non-Gaussian shocks.** The graph is that of [var_lingam()]. Near a
#'    unit root its lagged edges are unreliable, and those of rule 4 replace them.
#' 4. **Otherwise** it has the lagged edges of [causal_structure()], or near a unit root those of
#'    [granger_network()] with an extra lag. Any same-period links are added. Gaussian shocks cannot
#'    direct them, so a link follows a lagged edge between the same pair, as when a fast effect
#'    spills into the next period. Failing that it is listed both ways, with `directed = FALSE`.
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
#' The `support` \eqn{k/m} is the share of the \eqn{m} methods that ran which found the edge.
#' `as.data.frame()` has every
#' pair, with one logical column per method.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi")]))
#' comparison <- compare_causality(growth)
#' comparison
#' plot(comparison)
#' @export
compare_causality <- function(x, ..., alpha = 0.05, threads = getOption("varcause.threads", 2)) {
  alpha <- check_fraction(alpha, "alpha")
  threads <- check_count(threads, "threads")
  fit <- as_test_fit(x, ...)
  lingam <- attempt(var_lingam(fit, threads = threads))
  faults <- model_doubts(fit)
  signs <- assess_assumptions(fit, lingam, faults, alpha)
  flags <- signs$flags
  results <- list(
    granger = attempt(
      granger_network(fit, alpha = alpha, extra_lags = as.integer(flags[["unit_root"]]))
    ),
    posterior = attempt(causal_structure(fit, n_boot = 0, threads = threads)),
    lingam = if (flags[["non_gaussian"]] || is.character(lingam)) {
      lingam
    } else {
      "More than one shock looks Gaussian, so its order is partly arbitrary."
    },
    hidden = signs$hidden_reason %||% attempt(hidden_var(fit, threads = threads)),
    factor = if (flags[["common"]]) {
      attempt(factor_edges(fit, signs$factors$weights))
    } else {
      "It needs six or more series, and a factor with over half of their shocks' variance."
    }
  )
  ran <- !vapply(results, is.character, NA)
  graphs <- lapply(
    results[ran],
    function(result) strongest_edges(if (is.data.frame(result)) result else causal_edges(result))
  )
  wanted <- c(
    factor = flags[["common"]], hidden = flags[["hidden"]], lingam = flags[["contemporaneous"]],
    posterior = !"unit root" %in% faults$doubt, granger = TRUE, posterior = TRUE
  )
  recommended <- intersect(names(which(wanted)), names(graphs))[1]
  if (is.na(recommended)) fail("No method can run on these data.", hint = unlist(results))
  chosen <- graphs[[recommended]]
  if (recommended == "lingam" && flags[["unit_root"]]) {
    instant <- strongest_edges(causal_edges(lingam)[causal_edges(lingam)$lag == 0, ])
    chosen <- strongest_edges(rbind(instant, graphs$granger), rank = FALSE)
  }
  if (recommended %in% c("posterior", "granger") && flags[["contemporaneous"]]) {
    graphs$same_period <- directed_links(signs$links, chosen)
    chosen <- strongest_edges(rbind(chosen, graphs$same_period), rank = FALSE)
  }
  new_result(
    list(
      assumptions = signs$table, results = results[ran], recommended = recommended,
      methods = data.frame(
        method = names(results), ran = unname(ran),
        reason = vapply(
          results, function(result) if (is.character(result)) result else "", "",
          USE.NAMES = FALSE
        )
      ),
      edges = agreement_table(fit$series, chosen, graphs), voters = names(graphs),
      reasons = explain_choice(recommended, flags, chosen), series = fit$series, model = fit
    ),
    c("varcause_comparison", "varcause_graph")
  )
}

#' Lagged edges beyond the common factors
#' @param fit A `varcause_fit`.
#' @param weights `numeric` matrix, series x factors.
#' @noRd
factor_edges <- function(fit, weights) {
  data <- engine_data(fit$design)
  found <- in_core(
    cpp_select_beyond_factors(data, weights, log(nobs(fit) * length(fit$series) * length(fit$lags)))
  )
  sizes <- found$coefficients * as.vector(outer(data$scale, data$scale, "/"))
  table <- pair_table(
    array(sizes, c(dim(fit$sigma), length(fit$lags)), dimnames(fit$sigma)), "estimate"
  )
  table$lag <- rep(fit$lags, each = length(fit$sigma))
  table$p_value <- wald_p_value(as.vector(found$statistics), 1, Inf)
  table[table$estimate != 0 & table$cause != table$effect, ]
}

#' One row per pair, in the columns that all methods share
#' @param edges `data.frame`.
#' @param rank `logical(1)`. Whether to keep a pair's least p-value, or else its first row.
#' @noRd
strongest_edges <- function(edges, rank = TRUE) {
  defaults <- list(p_value = NA_real_, probability = NA_real_, directed = TRUE)
  for (name in setdiff(names(defaults), names(edges))) {
    edges[[name]] <- rep(defaults[[name]], nrow(edges))
  }
  if (rank) edges <- edges[order(edges$p_value), ]
  edges[
    !duplicated(edges[c("cause", "effect")]),
    c("cause", "effect", "lag", "estimate", names(defaults))
  ]
}

#' Same-period links, directed where the lagged edges of the pair say how
#' @param links The result of `same_period_links()`.
#' @param lagged `data.frame` of edges.
#' @noRd
directed_links <- function(links, lagged) {
  follows <- replace(links$found & FALSE, cbind(lagged$effect, lagged$cause), TRUE)
  follows <- (follows | t(links$found & links$banned)) & !links$banned
  table <- edge_table(list(
    estimate = links$correlation, lag = 0L * follows, p_value = links$p_value, directed = follows,
    found = links$found & (follows | !t(follows)) & !links$banned
  ))
  strongest_edges(table[table$found, ])
}

#' Every pair, with the recommended method's evidence and each method's verdict
#' @param series `character`.
#' @param chosen `data.frame`. The recommended edges.
#' @param graphs Named `list` of such tables.
#' @noRd
agreement_table <- function(series, chosen, graphs) {
  pairs <- edge_table(list(blank = by_pair(0, series)))[1:2]
  key <- function(edges) match(edges$cause, series) * length(series) + match(edges$effect, series)
  votes <- vapply(graphs, function(edges) key(pairs) %in% key(edges), logical(nrow(pairs)))
  at <- match(key(pairs), key(chosen))
  data.frame(
    pairs, chosen[at, -(1:2)],
    support = rowMeans(votes), votes, found = !is.na(at),
    row.names = NULL
  )
}

#' @param recommended `character(1)`.
#' @param flags Named `logical`.
#' @param chosen `data.frame`. The recommended edges.
#' @noRd
explain_choice <- function(recommended, flags, chosen) {
  lagged <- recommended %in% c("posterior", "granger")
  why <- c(
    factor = paste0(
      "One factor moves most of the series at once, so the graph shows only the lagged effects ",
      "that remain beyond it."
    ),
    hidden = paste0(
      "No causal order makes the shocks independent, but a hidden series fits, so the graph shows ",
      "the effects that survive it."
    ),
    lingam = paste0(
      "Series move together within a period and the shocks are not Gaussian, so VARLiNGAM ",
      "directs those links too",
      if (flags[["dependent"]]) {
        ". But its shocks are dependent, so those directions are in doubt"
      },
      "."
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
    paste0(
      "Some series move together within a period, but ",
      if (flags[["non_gaussian"]]) "VARLiNGAM could not" else "Gaussian shocks cannot",
      " say which moves first; <-> marks those links."
    ),
    "A root is near 1, so the lagged edges come from Granger tests with an extra lag."
  )
  applies <- c(
    lagged && !flags[["correlated"]],
    lagged && flags[["correlated"]] && !flags[["contemporaneous"]], !all(chosen$directed),
    recommended == "lingam" && flags[["unit_root"]]
  )
  unname(c(why[recommended], notes[applies]))
}
