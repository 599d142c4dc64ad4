# Global and local distributions are both rows of weights pushed through the influence matrix.

# Above this many series, a sparse model or generalised shocks get no range over orderings, which
# would take longer than all the rest.
most_ordered_series <- 200
# The false discovery rate at which an influence counts as visible. A lower one doubts more shares.
visible_influence_level <- 0.1

#' @param starts `numeric` matrix. One row of weights over the series per distribution.
#' @param steps `numeric(1)`.
#' @return The core's `Tracing`.
#' @noRd
engine_tracing <- function(starts, steps = Inf) {
  list(starts = starts, steps = if (is.finite(steps)) steps else 0)
}

#' @param influence A `varcause_influence`.
#' @param tracing The result of `engine_tracing()`.
#' @noRd
trace_shares <- function(influence, tracing) {
  model <- influence$model
  if (NCOL(influence[["rotation"]]) <= ncol(influence$omega)) {
    return(in_core(cpp_trace_shares(influence$omega, tracing)))
  }
  # The shares of a set's mean influence would be those of none of its members.
  each <- in_core(cpp_shares_by_rotation(
    engine_model(model), engine_shocks(model, influence$shocks, influence$order),
    engine_horizon(model, influence$horizon, influence$band)
  ))
  matrix(colMeans(in_core(cpp_trace_each(each, tracing, 1))), nrow(tracing$starts))
}

#' Replicates of `trace_shares()`, with the order of the shocks held fixed
#' @inheritParams trace_shares
#' @param plan The result of `interval_plan()`.
#' @param over_graphs `logical(1)`. Whether a causal structure's graph varies too.
#' @noRd
bootstrap_shares <- function(influence, tracing, plan, over_graphs = TRUE) {
  model <- influence$model
  shocks <- engine_shocks(model, influence$shocks, influence$order)
  horizon <- engine_horizon(model, influence$horizon, influence$band)
  width <- length(tracing$starts)
  graphs <- if (over_graphs) model$identified$graphs
  if (is.null(graphs)) {
    found <- draws(model, plan, width, cpp_bootstrap_shares, shocks, horizon, tracing)
  } else {
    found <- draws(
      model, plan, width, cpp_bootstrap_shares_over_graphs, (graphs != 0) + 0, shocks$order,
      horizon, tracing, widen = with_plausible_edges
    )
    found$over_graphs <- TRUE
  }
  keep_draws(found, found$parts$shares)
}

# A sparse model's replicates may use the coefficients above this probability. A lower one carries
# more of the doubt about the graph, and makes each replicate larger.
plausible_probability <- 0.1

#' The coefficients that a replicate may use, if the graph that it draws lets it
#' @param spec The specification of a causal structure.
#' @noRd
with_plausible_edges <- function(spec) {
  settings <- selection_of(spec)
  if (selects(spec)) {
    settings$selected <- settings$selected | settings$probability > plausible_probability
  }
  respecify(spec, graph = NULL, estimator = settings)
}

#' The extremes of one distribution over Cholesky orderings; `NULL` where they are not defined
#' @inheritParams trace_shares
#' @noRd
ordering_range <- function(influence, tracing) {
  model <- influence$model
  # Beside a posterior, it is that of the fit with every link present.
  if (!is.null(influence[["draws"]])) model <- posterior_of(model)$fit
  optional <- is.null(influence$order) || selects(model)
  too_large <- optional && length(model$series) > most_ordered_series
  if (is.null(model) || too_large || isTRUE(model$identified$order_is_known)) {
    return(NULL)
  }
  if (!selects(model)) check_ordering_memory(length(model$series))
  steps <- influence$horizon
  if (!is.finite(steps) && !has_limit(model)) steps <- most_summed_steps
  horizon <- engine_horizon(model, steps, influence$band)
  order <- choose_shocks(model, "cholesky", influence$order, horizon)$order
  shocks <- engine_shocks(model, "cholesky", order)
  in_core(cpp_ordering_range(engine_model(model), horizon, shocks, tracing))
}

#' @export
find_doubts.varcause_distribution <- function(x) { # nolint: object_name_linter.
  rbind(
    distribution_hinge(x), NextMethod(), undetermined_shares(x$influence),
    delta_doubt(x$bootstrap, names(x$shares), x$influence)
  )
}

#' @export
find_doubts.varcause_local <- function(x) { # nolint: object_name_linter.
  rbind(
    NextMethod(), if (!is.finite(x$steps)) undetermined_shares(x$influence),
    delta_doubt(x$bootstrap, pair_labels(x$shares), x$influence)
  )
}

#' Groups that nothing visibly enters split their shares by a ratio of two noises
#' @param influence A `varcause_influence`.
#' @noRd
undetermined_shares <- function(influence) {
  fit <- quietly(attempt(without_shrinkage(influence$model)))
  if (!has_data(fit) || identification_of(fit)$searched) {
    return(NULL)
  }
  correlation <- stats::cov2cor(fit$sigma)
  df <- min(equation_df(specification(fit)))
  same_period <- wald_p_value(df * correlation^2 / pmax(1 - correlation^2, 0), 1, df)
  place <- match(fit$series, influence$order %||% fit$series)
  later <- outer(place, place, ">")
  lagged <- if (influence$horizon == 1) {
    NA * correlation
  } else if (selects(fit)) {
    ifelse(rowSums(fit$A != 0, dims = 2) > 0, 0, NA)
  } else {
    pair_tests(fit)$p_value
  }
  p_value <- adjust_pairs(
    cbind(lagged = c(lagged), now = c(replace(same_period, !later, NA))), "BH"
  )
  seen <- function(when) by_pair((p_value[, when] <= visible_influence_level) %in% TRUE, fit$series)
  both_ways <- influence$shocks != "cholesky" || !is.null(influence[["rotation"]])
  linked <- seen("lagged") | seen("now") | (both_ways & t(seen("now")))
  sources <- cpp_closed_classes(linked + diag(nrow(linked)))
  if (length(sources) > length(influence$classes)) {
    groups <- vapply(sources, function(members) class_label(fit$series[members]), "")
    new_doubt(
      "undetermined_shares",
      paste0(
        "no other series visibly influences ", listing(groups, "or", most = 5),
        ", so chance sets the split between them"
      ),
      "pass `causal_structure(y)` as `x`, which treats such groups apart"
    )
  }
}
