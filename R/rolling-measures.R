# What is measured in each window. Each function returns the fields of its result.

#' @param fit A `varcause_fit`.
#' @param spec The specification of its windows.
#' @param roll `function` that runs a binding over the windows, as `run_windows()` does.
#' @param horizon,shocks,order As in [influence_matrix()].
#' @noRd
rolling_shares <- function(fit, spec, roll, horizon, shocks, order) {
  kind <- check_option(shocks, "shocks", c("cholesky", "average", "generalized"))
  steps <- check_count(horizon %||% Inf, "horizon", infinite = TRUE)
  check_ordering_memory(length(fit$series))
  order <- order %||% if (kind == "cholesky") fit$identified$order
  fixed <- if (!is.null(order)) choose_shocks(fit, kind, order, NULL)
  rule <- engine_shocks(fit, kind, fixed$order %||% sort_names(fit$series))
  found <- roll(
    cpp_rolling_shares, spec, rule, engine_horizon(fit, steps)$steps, is.null(fixed),
    entries = function(parts) parts$shares, width = length(fit$series),
    bounds = list(lowest = 0, highest = 1)
  )
  list(
    table = data.frame(cause = fit$series, effect = "(system)", found$table),
    unstable = count_unstable(found, horizon), bootstrap = found$bootstrap
  )
}

#' @param found The result of `run_windows()`.
#' @param horizon As the user gave it.
#' @noRd
count_unstable <- function(found, horizon) {
  unstable <- sum(found$parts$explosive, na.rm = TRUE)
  if (unstable > 0 && identical(horizon, Inf)) {
    windows <- counted(unstable, "window")
    fail("The model is not stable in ", windows, ". Use a finite `horizon`, or the default.")
  }
  unstable
}

#' @inheritParams rolling_shares
#' @param bands As in [connectedness()].
#' @noRd
rolling_spillovers <- function(fit, spec, roll, horizon, shocks, order, bands) {
  shocks <- shocks %||% usual_shocks(fit, order)
  kind <- check_option(shocks, "shocks", c("cholesky", "average", "generalized"))
  horizon <- choose_horizon(fit, horizon)
  edges <- check_band_edges(bands)
  rule <- choose_shocks(fit, kind, order, engine_horizon(fit, horizon))
  layout <- spillover_layout(fit$series, edges, tables = FALSE)
  measure <- entry_measures(layout)
  found <- roll(
    cpp_rolling_spillovers, spec, spillover_query(fit, rule, horizon, edges, tables = FALSE),
    entries = function(parts) spillover_entries(parts, layout), width = length(measure),
    bounds = spillover_bounds(layout)
  )
  names <- c(NA, unlist(layout, use.names = FALSE))
  by_band <- measure %in% c("absolute", "within")
  keys <- list(measure = measure, series = replace(names, by_band, NA))
  if (any(by_band)) keys$band <- replace(names, !by_band, NA)
  table <- data.frame(keys, found$table)
  list(
    table = table, total = found$table[table$measure == "total", ], horizon = horizon,
    shocks = kind, unstable = count_unstable(found, horizon), order = rule$order,
    bootstrap = found$bootstrap
  )
}

#' The ordered pairs of different series, each with its `place` in a matrix `[effect, cause]`
#' @param series `character`.
#' @noRd
series_pairs <- function(series) {
  edge_table(list(place = by_pair(seq_len(length(series)^2), series)))
}

#' @inheritParams rolling_shares
#' @param windows The result of `place_windows()`.
#' @param adjust,vcov,hac_lags As in [rolling_causality()].
#' @noRd
rolling_tests <- function(fit, spec, roll, windows, adjust, vcov, hac_lags) {
  if (is.matrix(vcov)) {
    fail("Each window has its own model, so `vcov` cannot be a matrix. Give a function or a name.")
  }
  in_window <- function(i) {
    respecify(spec, rows = explained_rows(spec)[windows$first[i]:windows$last[i]])
  }
  form <- covariance_form(vcov, hac_lags, in_window(1))
  pairs <- series_pairs(fit$series)
  found <- roll(
    cpp_rolling_tests, spec, length(fit$lags), form,
    entries = function(parts) parts$loss[, pairs$place, drop = FALSE],
    width = 2 * length(fit$sigma), bounds = list(lowest = 0), restate = log1p
  )
  wald <- t(found$parts$wald)
  for (i in which(form$own & !is.na(wald[1, ]))) {
    wald[, i] <- own_pair_walds(estimate(in_window(i)), fit$lags, vcov)
  }
  free <- free_mask(spec)
  df1 <- rowSums(matrix(free[, regressor_lags(spec) %in% fit$lags], length(fit$sigma)))
  df1[df1 == 0 | diag(length(fit$series)) == 1] <- NA
  df2 <- outer(-rep_len(rowSums(free), length(df1)), windows$last - windows$first + 1, "+")
  p_value <- apply(wald_p_value(wald, df1, df2), 2, stats::p.adjust, adjust)
  table <- data.frame(
    pairs[c("cause", "effect")], found$table["estimate"], p_value = c(p_value[pairs$place, ]),
    found$table[c("lower", "upper")], row.names = NULL
  )
  list(table = table, covariance = form$label, bootstrap = found$bootstrap)
}

# Sweeps of each of a window's two chains. More would steady the probabilities, and take longer.
window_sweeps <- 500

#' @inheritParams rolling_shares
#' @param known The result of `known_edges()`.
#' @noRd
rolling_graphs <- function(fit, spec, roll, known) {
  series <- canonical_series(fit)
  back <- match(fit$series, series)
  n <- length(series)
  spec <- respecify(spec, series = series, constrain = edge_rules(known$forbidden))
  pairs <- series_pairs(fit$series)
  places <- outer(back, n * (back - 1), "+")[pairs$place]
  entries <- function(parts) {
    cbind(parts$edge[, places, drop = FALSE], parts$exogenous[, back, drop = FALSE])
  }
  found <- roll(
    cpp_rolling_graphs, spec, known$required[series, series], window_sweeps, entries = entries,
    width = n^2
  )
  is_edge <- rep_len(seq_len(n^2) <= nrow(pairs), nrow(found$table))
  if (!is.null(found$bootstrap)) found$bootstrap$rows <- which(is_edge)
  labelled <- function(keys, rows, name) {
    values <- stats::setNames(found$table[rows, ], c(name, "lower", "upper"))
    data.frame(keys, values, row.names = NULL)
  }
  list(
    table = labelled(pairs[c("cause", "effect")], is_edge, "probability"),
    roles = labelled(list(series = fit$series), !is_edge, "exogenous"), bootstrap = found$bootstrap
  )
}
