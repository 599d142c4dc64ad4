# What is measured in each window. Each function returns the fields of its result.

#' @param fit A `varcause_fit`.
#' @param roll `function` that runs a binding over the windows, as `run_windows()` does.
#' @param horizon,shocks,order As in [influence_matrix()].
#' @noRd
rolling_shares <- function(fit, roll, horizon, shocks, order) {
  kind <- check_option(shocks, "shocks", c("cholesky", "average", "generalized"))
  steps <- check_count(horizon %||% Inf, "horizon", infinite = TRUE)
  check_ordering_memory(fit)
  order <- order %||% if (kind == "cholesky") fit$identified$order
  fixed <- if (!is.null(order)) settle_shocks(fit, kind, order, NULL)
  rule <- engine_shocks(fit, fixed %||% list(kind = kind, order = sort_names(fit$series)))
  values <- roll(
    cpp_rolling_shares, fit$design, rule, engine_horizon(fit, steps)$steps, is.null(fixed)
  )
  shares <- lapply(values[1:3], function(part) c(part[-nrow(part), ]))
  list(
    table = data.frame(cause = fit$series, effect = "(system)", shares),
    unstable = count_unstable(values$estimate, horizon)
  )
}

#' @param estimates `numeric` matrix whose last row flags the unstable windows.
#' @param horizon As the user gave it.
#' @noRd
count_unstable <- function(estimates, horizon) {
  unstable <- sum(estimates[nrow(estimates), ], na.rm = TRUE)
  if (unstable > 0 && identical(horizon, Inf)) {
    fail(
      "The model is not stable in ", counted(unstable, "window"),
      ". Use a finite `horizon`, or the default."
    )
  }
  unstable
}

#' @inheritParams rolling_shares
#' @param bands As in [connectedness()].
#' @noRd
rolling_spillovers <- function(fit, roll, horizon, shocks, order, bands) {
  shocks <- shocks %||% usual_shocks(fit, order)
  kind <- check_option(shocks, "shocks", c("cholesky", "average", "generalized"))
  horizon <- settle_horizon(fit, horizon)
  edges <- check_band_edges(bands)
  rule <- settle_shocks(fit, kind, order, engine_horizon(fit, horizon))
  values <- roll(
    cpp_rolling_spillovers, fit$design, spillover_query(fit, rule, horizon, edges, tables = FALSE)
  )
  layout <- spillover_layout(fit$series, edges, tables = FALSE)
  parts <- lapply(values, function(part) c(part[-nrow(part), ]))
  measure <- entry_measures(layout)
  names <- c(NA, unlist(layout, use.names = FALSE))
  by_band <- measure %in% c("absolute", "within")
  keys <- list(
    measure = measure, series = replace(names, by_band, NA), band = replace(names, !by_band, NA)
  )
  table <- list2DF(c(
    lapply(keys[c(TRUE, TRUE, any(by_band))], rep_len, length(parts$estimate)), parts[1],
    rlang::exec(spillover_range, !!!parts, layout = layout)
  ))
  list(
    table = table, total = table[table$measure == "total", c("estimate", "lower", "upper")],
    unstable = count_unstable(values$estimate, horizon), horizon = horizon, shocks = kind,
    order = rule$order
  )
}

#' One row per window and ordered pair of different series
#' @param columns Named `list` of matrices with one flattened `[effect, cause]` matrix per column.
#' @param series `character`.
#' @noRd
pairs_by_window <- function(columns, series) {
  table <- data.frame(
    pair_table(by_pair(0, series), "blank")[1:2], lapply(columns, as.vector),
    row.names = NULL
  )
  table[table$cause != table$effect, ]
}

#' @inheritParams rolling_shares
#' @param windows The result of `place_windows()`.
#' @param adjust,vcov,hac_lags As in [rolling_causality()].
#' @noRd
rolling_tests <- function(fit, roll, windows, adjust, vcov, hac_lags) {
  if (is.matrix(vcov)) {
    fail("Each window has its own model, so `vcov` cannot be a matrix. Give a function or a name.")
  }
  in_window <- function(i) {
    replace(fit$design, "rows", list(fit$design$rows[windows$first[i]:windows$last[i]]))
  }
  form <- covariance_form(vcov, hac_lags, in_window(1))
  values <- roll(cpp_rolling_tests, fit$design, length(fit$lags), form)
  loss <- lapply(values, function(part) part[seq_along(fit$sigma), , drop = FALSE])
  geweke <- lapply(c(loss[1], rlang::exec(debiased_limits, !!!loss, 0, Inf)), log1p)
  wald <- values$estimate[-seq_along(fit$sigma), , drop = FALSE]
  for (i in which(form$own & !is.na(wald[1, ]))) {
    wald[, i] <- own_pair_walds(fit_design(in_window(i)), fit$lags, vcov)
  }
  whole <- pair_tests(replace(fit, "rank", NULL), vcov = "const")
  df1 <- as.vector(replace(whole$df1, is.na(whole$p_value), NA))
  used <- length(fit$design$rows) - as.vector(whole$df2)
  df2 <- outer(-used, windows$last - windows$first + 1, "+")
  p_value <- apply(wald_p_value(wald, df1, df2), 2, stats::p.adjust, adjust)
  list(
    table = pairs_by_window(c(geweke[1], list(p_value = p_value), geweke[-1]), fit$series),
    covariance = form$label
  )
}

#' @inheritParams rolling_shares
#' @param known The result of `known_edges()`.
#' @noRd
rolling_graphs <- function(fit, roll, known) {
  series <- canonical_series(fit)
  back <- match(fit$series, series)
  n <- length(series)
  design <- with_series(without_edges(fit$design, known$forbidden), series)
  values <- roll(cpp_rolling_graphs, design, known$required[series, series], 500)
  entries <- function(rows, name) {
    stats::setNames(lapply(values[1:3], function(part) c(part[rows, ])), c(name, "lower", "upper"))
  }
  list(
    table = pairs_by_window(entries(outer(back, n * (back - 1), "+"), "probability"), fit$series),
    roles = data.frame(series = fit$series, entries(n^2 + back, "exogenous"))
  )
}
