#' Forecast error variance decomposition
#'
#' The share of each series' forecast error variance that is due to each shock, at several horizons
#' and under one identification. Horizon 1 is the impact, as in vars. At any one horizon the result
#' is the [influence_matrix()]. Like that function, this one summarises the draws of [varcause()]
#' unless you state a model, an `order`, `cumulative` or a `scheme`.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param horizon,horizons `numeric`. Forecast steps, by default 1, 2, 4, 8, 12 and 20; `Inf` is the
#'   limit. Either name will do.
#' @param cumulative `logical(1)` or `character`. Whether to decompose the series' sums over time,
#'   or the series for which to do so. That turns growth rates into levels.
#' @return A `varcause_variance`: a list with the array `shares`, `[effect, cause, horizon]`, and
#'   its `lower` and `upper` limits where there are data and `n_boot > 0`. Shocks that are not
#'   identified are pooled as `"all others"`. `coef()` gives `shares`. `plot()` takes `effect`.
#' @examples
#' fit <- fit_var(us_macro[, c("infl", "unemp", "tbilrate")], p = 4)
#' set.seed(1)
#' shares <- variance_decomposition(fit, horizons = c(1, 4, 12), order = fit$series, n_boot = 199)
#' shares
#' plot(shares)
#' @export
variance_decomposition <- function(x, ..., horizons = NULL, cumulative = FALSE,
                                   order = NULL, n_boot = NULL, level = 0.95, scheme = NULL,
                                   block_length = NULL, correct_bias = NULL,
                                   threads = getOption("varcause.threads", 2), horizon = NULL) {
  horizons <- either_name(horizon = horizon, horizons = horizons) %||% c(1, 2, 4, 8, 12, 20)
  horizons <- check_horizons(horizons)
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  is_open <- is.null(order) && isFALSE(cumulative) && !plan$resampled
  fields <- if (is_open && asks_for_posterior(x, ...)) {
    model <- posterior_model(x, ..., fewest_draws = stated_count(plan), threads = plan$threads)
    posterior_variances(model, horizons, plan)
  } else {
    model <- for_stated_order(as_model(x, ..., wide = TRUE, shrunk = TRUE, latent = "any"), order)
    report_lost_curves(model)
    model_variances(model, horizons, cumulated_series(cumulative, model), order, plan)
  }
  fields <- c(fields, limit_arrays(fields$shares, fields$bootstrap, plan$level))
  fields <- c(fields, list(horizons = horizons, level = plan$level, model = model))
  new_result(fields, "varcause_variance")
}

#' @param horizons Any object.
#' @noRd
check_horizons <- function(horizons) {
  is_valid <- is.numeric(horizons) && are_counts(replace(horizons, horizons == Inf, 1))
  if (!is_valid || any(horizons > 1e6 & horizons < Inf)) {
    reject(horizons, "horizons", "whole numbers from 1 to a million, or Inf")
  }
  sort(unique(as.numeric(horizons)))
}

#' @param model A fit that carries a posterior.
#' @param horizons `numeric`.
#' @param plan The result of `interval_plan()`.
#' @noRd
posterior_variances <- function(model, horizons, plan) {
  count <- posterior_of(model)$sampling$draws
  width <- as.numeric(length(model$sigma)) * length(horizons)
  check_memory(3 * width * count, "The table", "Use fewer `horizons`.")
  drawn <- lapply(horizons, function(horizon) {
    posterior_influence(model, horizon, NULL, plan$threads)$draws
  })
  by_horizon <- lapply(drawn, function(one) one$parts$omega)
  means <- unlist(lapply(by_horizon, colMeans))
  shares <- labelled_array(means, effect = model$series, cause = model$series, horizon = horizons)
  # Limits are taken horizon by horizon, so a draw that failed at one need not line up.
  kept <- seq_len(min(vapply(by_horizon, nrow, 0), if (!plan$open_count) plan$count))
  record <- replace(drawn[[1]], c("n_boot", "over_graphs"), list(length(kept), TRUE))
  draws <- do.call(cbind, lapply(by_horizon, function(omega) omega[kept, , drop = FALSE]))
  list(shares = shares, bootstrap = if (length(kept) > 0) keep_draws(record, draws, shares))
}

#' @param model A `varcause_model`.
#' @inheritParams posterior_variances
#' @param cumulated `character`.
#' @param order As in [influence_matrix()].
#' @noRd
model_variances <- function(model, horizons, cumulated, order, plan) {
  if (any(horizons == Inf)) {
    if (length(cumulated) > 0) fail("`cumulative` needs finite `horizons`.")
    choose_horizon(model, Inf)
  }
  shocks <- own_shocks(model, order, max(horizons))
  rule <- engine_shocks(model, "cholesky", shocks$order)
  query <- list(
    horizons = replace(horizons, horizons == Inf, 0), cumulated = match(cumulated, model$series),
    fallback = n_periods(model)
  )
  width <- length(model$sigma) * length(horizons)
  check_memory(4 * as.numeric(width), "The table", "Use fewer `horizons`.")
  parts <- shock_parts(model, shocks)
  table <- in_core(cpp_variance_table(engine_model(model), rule, query))
  estimate <- pooled_shares(table$shares, parts)
  shares <- labelled_array(estimate,
    effect = model$series, cause = colnames(parts), horizon = horizons
  )
  fields <- list(shares = shares, order = shocks$order, cumulated = cumulated)
  plan <- affordable_plan(plan, model)
  if (plan$count > 0) {
    found <- draws(model, plan, width, cpp_bootstrap_table, rule, query)
    replicates <- pooled_shares(found$parts$shares, parts)
    fields$bootstrap <- keep_draws(found, replicates, if (plan$correct_bias) estimate)
  }
  fields
}

#' @param shares `numeric` matrix. Each row is flattened from `[effect, cause, horizon]`.
#' @param parts The result of `shock_parts()`.
#' @return The same with the parts as causes.
#' @noRd
pooled_shares <- function(shares, parts) {
  n <- nrow(parts)
  by_horizon <- array(shares, c(nrow(shares) * n, n, ncol(shares) / n^2))
  matrix(apply(by_horizon, 3, `%*%`, parts), nrow(shares))
}

#' @export
coef.varcause_variance <- function(object, ...) just(object$shares, ...)

#' @export
as.data.frame.varcause_variance <- function(x, ...) {
  table <- just(pair_table(x$shares, "estimate"), ...)
  cbind(table[1:2],
    horizon = x$horizons[slice.index(x$shares, 3)], table[3],
    lower = as.vector(x[["lower"]] %||% NA_real_), upper = as.vector(x[["upper"]] %||% NA_real_)
  )
}

#' What the shocks are
#' @param x A `varcause_variance`.
#' @noRd
variance_shocks_line <- function(x) {
  if (is.null(x[["order"]])) {
    return("Shares are means over the graphs of `varcause()`, each with its own order of shocks.")
  }
  is_set <- is_set_identified(x$model, list(kind = "cholesky", order = x$order))
  paste0(
    shocks_line("cholesky", x$order, x$model), if (is_set) " Shares are means over the rotations."
  )
}

#' @export
print.varcause_variance <- function(x, ...) {
  say("Variance decomposition: each shock's share of the forecast error")
  effects <- utils::head(rownames(x$shares), 6)
  for (effect in effects) {
    cat("\n")
    say(effect, if (effect %in% x[["cumulated"]]) ", summed over time")
    shares <- matrix(x$shares[effect, , ], ncol(x$shares))
    largest <- sort(utils::head(order(-rowSums(shares)), 6))
    columns <- lapply(largest, function(cause) percent(shares[cause, ], 1))
    show_table(c(list(horizon = x$horizons), stats::setNames(columns, colnames(x$shares)[largest])))
  }
  cat("\n")
  if (nrow(x$shares) > 6) {
    say("Of ", nrow(x$shares), " series these are the first, with their largest shares.")
  }
  show_model(x$model)
  say(variance_shocks_line(x))
  show_intervals(x$bootstrap, x$model, " `summary()` shows them.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_variance <- function(object, ...) {
  table <- as.data.frame(object)
  labels <- dimnames(object$shares)
  by_effect <- order(match(table$effect, labels$effect), match(table$cause, labels$cause))
  new_summary(object, list(Shares = table[by_effect, ]), ...)
}

#' @export
plot.varcause_variance <- function(x, effect = NULL, ...) {
  no_options(...)
  shown <- effect %||% utils::head(rownames(x$shares), 12)
  shown <- check_series(shown, "effect", nameable(x$model))
  table <- as.data.frame(x)
  table <- table[table$effect %in% shown, ]
  causes <- cause_colours(table$cause, table$estimate, other_shocks)
  table$cause <- causes$cause
  sums <- ifelse(shown %in% x[["cumulated"]], " (summed)", "")
  table$effect <- factor(table$effect, shown, paste0(shown, sums))
  table$horizon <- factor(table$horizon)
  ggplot2::ggplot(table, ggplot2::aes(.data$horizon, .data$estimate, fill = .data$cause)) +
    ggplot2::geom_col(position = ggplot2::position_stack(reverse = TRUE), width = 0.85) +
    ggplot2::facet_wrap("effect") +
    ggplot2::scale_fill_manual("Shock", values = causes$colours) +
    ggplot2::scale_y_continuous(labels = percent) +
    sparse_axes() +
    plot_style("Variance decomposition",
      paste0(
        variance_shocks_line(x),
        if (is.null(effect) && length(shown) < nrow(x$shares)) " Choose other series with `effect`."
      ),
      x = "Forecast horizon", y = "Share of the variance"
    )
}
