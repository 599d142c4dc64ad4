# Where the package chooses the model, graphs, roles and shares all summarise one posterior. A fit
# carries it in its identification, beside the hierarchy of the graph that it favours.

# The draws, and the `work` in pairs times draws that they may take. More of them steady the shares.
usual_draws <- c(fewest = 20, most = 1000, work = 1e6)

#' Whether a call leaves the model to the package, or hands on a posterior
#' @inheritParams as_model
#' @noRd
asks_for_posterior <- function(x, ...) {
  if (missing(x)) {
    return(FALSE)
  }
  if (is_model(x)) {
    return(!is.null(posterior_of(x)))
  }
  options <- list(...)
  has_rank <- !is.null(c(options[["rank"]], options[["relations"]]))
  !fixes_model(options) && !isFALSE(options[["adapt"]]) && !has_rank
}

#' The fit that carries the posterior for some data
#' @inheritParams varcause
#' @inheritParams as_model
#' @param threshold,horizon As in [causal_structure()].
#' @param fewest_draws `numeric(1)`. How many the intervals need, if `n_draws` is open.
#' @noRd
posterior_model <- function(x, ..., forbid = NULL, require = NULL, n_draws = NULL, threshold = NULL,
                            horizon = NULL, fewest_draws = 0, threads = check_threads()) {
  model <- as_fit(x, ..., wide = TRUE, latent = "any")
  earlier <- posterior_of(model)
  threshold <- threshold %||% earlier$threshold %||% 0.5
  as_before <- is.null(c(forbid, require, n_draws)) && identical(earlier$threshold, threshold)
  if (as_before && fewest_draws <= earlier$sampling$draws) {
    model$identified["horizon"] <- list(horizon %||% model$identified$horizon)
    return(model)
  }
  fit <- as_test_fit(model, wide = TRUE, latent = "any")
  known <- fit_knowledge(fit, forbid, require)
  fit <- apply_forbidden(fit, known$forbidden, reselect = !is_model(x))
  if (any(known$required)) {
    fit <- refit(fit, constrain = edge_rules(known$required, kind = "required"))
  }
  usual <- floor(clamp(usual_draws[["work"]] / length(known$required), usual_draws))
  settings <- list(
    count = n_draws %||% max(usual, fewest_draws), open_count = is.null(n_draws),
    threshold = threshold, threads = threads
  )
  draw <- if (needs_search(fit)) draws_from_search else draws_from_chains
  posterior <- draw(fit, known$required, settings)
  terms <- posterior$sample$terms
  if (is.list(terms)) fit <- with_term_findings(fit, terms, posterior$series)
  posterior$graph$found <- supported_edges(posterior, threshold) | known$required
  model <- hierarchy_fit(fit, posterior$graph, horizon)
  now <- posterior$graph$found & posterior$graph$lag %in% 0
  model$identified$depth <- cpp_levels(paths_of(now))
  model$identified$doubts <- posterior_doubts(posterior, fit)
  posterior$graph$graphs <- NULL
  model$identified$posterior <- c(posterior, list(fit = fit, threshold = threshold))
  model
}

#' The fit in which each series depends only on those that reach it
#' @param fit A `varcause_fit`.
#' @param graph The result of a search.
#' @param horizon As in [causal_structure()].
#' @noRd
hierarchy_fit <- function(fit, graph, horizon) {
  reach <- paths_of(graph$found)
  model <- refit(fit, graph = if (!all(reach)) reach, from = with_found_lags(fit, graph))
  model$identified <- list(
    kind = "hierarchy", ancestors = reach, level = cpp_levels(reach), horizon = horizon,
    graphs = matrix(as.raw(graph$graphs), length(reach))
  )
  model
}

#' Refit without forbidden edges, selecting the order again if it was selected with them
#' @param fit A `varcause_fit`.
#' @param forbidden `logical` matrix `[effect, cause]`.
#' @param reselect `logical(1)`. Whether the order is still open to change.
#' @noRd
apply_forbidden <- function(fit, forbidden, reselect) {
  if (!any(forbidden & !impossible_edges(fit))) {
    return(fit)
  }
  spec <- respecify(specification(fit), constrain = edge_rules(forbidden))
  if (reselect && by_criterion(fit$selection)) {
    chosen <- choose_lags(spec, fit$selection$criterion, nrow(fit$selection$criteria))
    spec <- chosen$spec
    fit$selection <- chosen$selection
  }
  refit(fit, from = spec)
}

#' The specification with the lags that a graph's edges need; a sparse one has no other edges
#' @param fit A `varcause_fit`.
#' @param graph The result of a search.
#' @noRd
with_found_lags <- function(fit, graph) {
  if (!selects(fit)) {
    beyond <- setdiff((graph$order %||% graph$lag)[graph$found], c(fit$lags, NA))
    return(respecify(specification(fit), lags = sort(union(fit$lags, seq_len(max(0, beyond))))))
  }
  strongest <- outer(replace(graph$lag, is.na(graph$lag), 0), fit$lags, "==")
  kept <- graph$found | diag(length(fit$series)) == 1
  selection <- selection_of(fit)
  selection$selected <- (selection$selected | c(strongest)) & c(kept)
  respecify(specification(fit), estimator = selection)
}

#' The plan of a job with one task for each draw of a posterior
#' @param posterior The result of `posterior_of()`.
#' @param threads `integer(1)`.
#' @noRd
posterior_plan <- function(posterior, threads) {
  count <- posterior$sampling$draws
  local <- is_small_job(count, length(posterior$series))
  list(count = count, scheme = "posterior", threads = threads, seed = 1, local = local)
}

# Draws times pairs of series below which a job stays in this process, since a round trip to a
# cluster's workers would take longer. The small runs behind a printout's doubts mostly do.
least_cluster_work <- 2e4

#' @param n_draws,n_series `numeric(1)`.
#' @noRd
is_small_job <- function(n_draws, n_series) n_draws * n_series^2 < least_cluster_work

#' The order of the shocks in the likeliest graph
#' @param model A fit that carries a posterior.
#' @noRd
hierarchy_order <- function(model) {
  identified <- model$identified
  back <- match(model$series, identified$posterior$series)
  model$series[order(identified$level, identified$depth, back)]
}
