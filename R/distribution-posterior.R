# Influences and shares as summaries of a posterior's draws.

# An unstable draw's responses are summed over at most this many steps, and so are those of any draw
# of a large model. More steps take longer and may overflow; fewer cut slow responses short.
most_summed_steps <- 500

#' The mean influence matrix, with that of every draw
#' @param model A fit that carries a posterior.
#' @param horizon,band As in [influence_matrix()], the second already checked.
#' @param threads `integer(1)`.
#' @param sign As in [influence_matrix()], already checked.
#' @noRd
posterior_influence <- function(model, horizon, band, threads = check_threads(), sign = "both") {
  posterior <- posterior_of(model)
  horizon <- check_count(horizon %||% model$identified$horizon %||% Inf, "horizon", infinite = TRUE)
  span <- replace(engine_horizon(model, horizon, band), "fallback", most_summed_steps)
  if (is_curved(model) && !is.null(band)) {
    notify("A `band` has no meaning for curves and products, so these shares count only the lines.")
  }
  histories <- if (is.null(band)) posterior[["data"]]
  # The core has turned some series over, and a rise of such a one is a fall there.
  sizes <- sign_sizes[[sign]] * base::sign(histories$scale %||% 0)
  drawn <- collect_draws(
    posterior_plan(posterior, threads), cpp_posterior_influences, posterior$sample, span, histories,
    sizes, label = "Shares"
  )
  back <- match(model$series, posterior$series)
  drawn$parts <- list(omega = drawn$parts$omega[, outer(back, (back - 1) * length(back), "+")])
  identified <- model$identified
  influence <- new_influence(by_pair(colMeans(drawn$parts$omega), model$series),
    horizon = horizon, shocks = "cholesky", band = band, model = model, rotation = NULL,
    order = hierarchy_order(model), draws = drawn
  )
  if (sign != "both") influence$sign <- sign
  # The mean joins every pair that any draw does, so the classes are those of the graph.
  influence$classes <- closed_classes(identified$ancestors + 0)
  influence
}

#' The influence matrix that shares are traced through, with its draws unless the call asks for a
#' bootstrap
#' @inheritParams causality_distribution
#' @param plan The result of `interval_plan()`.
#' @noRd
traced_influence <- function(x, ..., horizon, shocks, order, band, sign, plan) {
  sign <- check_sign(sign)
  if (!missing(x) && inherits(x, "varcause_influence")) {
    if (identical(shocks, "cholesky")) shocks <- NULL
    x <- influence_of(x,
      ..., horizon = horizon, shocks = shocks, order = order, band = band,
      sign = if (sign != "both") sign
    )
    if (!plan$resampled || is.null(x[["draws"]])) {
      return(x)
    }
    return(influence_matrix(x$model, horizon = x$horizon, shocks = "cholesky", band = x$band))
  }
  if (plan$resampled || !is.null(c(shocks, order)) || !asks_for_posterior(x, ...)) {
    of <- function(x, ...) {
      influence_of(x,
        ..., horizon = horizon, shocks = shocks %||% "cholesky", order = order, band = band,
        sign = sign
      )
    }
    return(if (plan$scheme == "delta") of(delta_model(x, ...)) else of(x, ...))
  }
  band <- check_band(band)
  model <- posterior_model(x, ..., fewest_draws = stated_count(plan), threads = plan$threads)
  posterior_influence(model, horizon, band, plan$threads, sign)
}

#' @inheritParams traced_influence
#' @noRd
stated_count <- function(plan) {
  if (plan$open_count) 0 else plan$count
}

#' Shares with the draws behind their intervals
#' @inheritParams bootstrap_shares
#' @return The `shares`, one distribution per row, and their `bootstrap` unless the plan has none.
#' @noRd
shares_with_draws <- function(influence, tracing, plan, over_graphs = TRUE) {
  drawn <- influence[["draws"]]
  if (plan$scheme == "delta") {
    shares <- trace_shares(influence, tracing)
    return(list(shares = shares, bootstrap = delta_errors(influence, shares, tracing)))
  }
  if (is.null(drawn)) {
    plan <- affordable_plan(plan, influence$model)
    return(list(
      shares = trace_shares(influence, tracing),
      bootstrap = if (plan$count > 0) bootstrap_shares(influence, tracing, plan, over_graphs)
    ))
  }
  shares <- in_core(cpp_trace_each(drawn$parts$omega, tracing, plan$threads))
  means <- matrix(colMeans(shares), nrow(tracing$starts))
  if (stated_count(plan) > nrow(shares) + drawn$failed) {
    notify("This influence matrix has ", counted(nrow(shares), "draw"), ", and all are used.")
  }
  drawn$n_boot <- if (plan$open_count) nrow(shares) else min(plan$count, nrow(shares))
  drawn$over_graphs <- TRUE
  kept <- shares[round(seq(1, nrow(shares), length.out = drawn$n_boot)), , drop = FALSE]
  list(shares = means, bootstrap = if (drawn$n_boot > 0) keep_draws(drawn, kept, means))
}
