#' Causality over time
#'
#' Repeats an analysis on rolling or expanding windows. The lags are settled once, on the whole
#' sample; everything else is estimated afresh in each window. Windows overlap, so neighbouring
#' results are far from independent, and among many windows some p-values will be small by chance.
#'
#' When the package chooses the model, its seasons, shifts, outliers and volatility also come from
#' the whole sample, and the order is kept low enough for the window. See [varcause-adaptation].
#'
#' * `"distribution"` gives the [causality_distribution()] \eqn{\pi = \pi\Omega}. Unless you fix
#'   `order`, each window chooses its own, and the shares can jump where it changes.
#' * `"granger"` gives the F tests of [granger_network()], with Geweke's measure as the estimate.
#' * `"structure"` gives the posterior of [causal_structure()], from 1,000 graphs per window.
#'
#' @inheritParams causal_structure
#' @inheritParams influence_matrix
#' @param window `integer(1)`. Rows per window, including those that serve only as lags.
#' @param what `character(1)`. `"distribution"`, `"granger"` or `"structure"`.
#' @param step `integer(1)`. Rows between the ends of windows. The last window ends at the last row.
#' @param expanding `logical(1)`. Whether every window starts at the first row.
#' @param adjust `character(1)`. A method of [stats::p.adjust()], applied within each window.
#' @param vcov,hac_lags As in [granger_test()], for `"granger"`; `vcov` cannot be a matrix.
#' @return A `varcause_rolling`. `as.data.frame()` has one row per window and series or pair, with
#'   the `time` at which the window ends. For `"structure"`, the field `roles` adds each series'
#'   probability of being exogenous, which `plot()` draws. A window in which the model cannot be
#'   fitted is `NA`, with a warning.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "cpi", "m1")]))
#' plot(rolling_causality(growth, window = 80, p = 2, shocks = "average"))
#' rolling_causality(growth, window = 80, p = 2, what = "granger")
#' @export
rolling_causality <- function(x, window, ..., what = c("distribution", "granger", "structure"),
                              step = 1,
                              expanding = FALSE, horizon = NULL, shocks = "cholesky", order = NULL,
                              adjust = "none", vcov = NULL, hac_lags = NULL, forbid = NULL,
                              require = NULL, threads = getOption("varcause.threads", 2)) {
  what <- check_option(what, "what", c("distribution", "granger", "structure"))
  own <- list(
    distribution = c("horizon", "shocks", "order"), granger = c("adjust", "vcov", "hac_lags"),
    structure = c("forbid", "require")
  )
  refuse_unused(
    intersect(names(match.call()), unlist(own[names(own) != what])), paste0("what = \"", what, "\"")
  )
  window <- check_count(window, "window")
  expanding <- check_flag(expanding, "expanding")
  plan <- resampling_plan(0, threads = threads)
  model <- as_test_fit(x, ...)
  recursion <- if (inherits(x, "varcause_identified")) x$model$design$recursion
  model <- order_for_window(model, window, spare = what == "structure")
  if (what == "distribution") model$design$recursion <- recursion
  fit <- replace(model, "design", list(net_of_added_terms(model$design)))
  if (what == "granger") fit$design <- replace(with_extra_lags(fit$design), "long_run", NULL)
  windows <- place_windows(fit$design, window, check_count(step, "step"), expanding)
  plan$count <- nrow(windows)
  check_memory(12 * plan$count * length(fit$sigma), "The windows", "Use a larger `step`.")
  roll <- function(routine, design, ...) {
    draws <- run_job(c(plan, seed = 0), "Windows", routine, engine_data(design), windows, ...)
    failed <- sum(is.na(draws$values[1, ]))
    problem <- paste0(
      "The model could not be fitted in ", failed, " of ", counted(plan$count, "window"), "."
    )
    if (failed == plan$count) fail(problem, hint = draws$failure)
    if (failed > 0) caution(problem, " They are NA.", hint = draws$failure)
    replace(draws$values, is.na(draws$values), NA)
  }
  found <- switch(what,
    distribution = rolling_shares(fit, roll, horizon, shocks, order),
    granger = rolling_tests(
      fit, roll, windows, check_option(adjust, "adjust", stats::p.adjust.methods), vcov, hac_lags
    ),
    structure = rolling_graphs(fit, roll, fit_knowledge(model, forbid, require))
  )
  time <- fit$design$time[windows$end]
  timed <- function(table) {
    data.frame(time = rep(time, each = nrow(table) / length(time)), table, row.names = NULL)
  }
  tables <- vapply(found, is.data.frame, NA)
  details <- list(what = what, window = window, expanding = expanding, time = time, model = model)
  new_result(c(lapply(found[tables], timed), found[!tables], details), "varcause_rolling")
}

#' If the order was adapted, the one that a window can carry
#' @param fit A `varcause_fit`.
#' @param window `integer(1)`.
#' @param spare `logical(1)`. Whether spare lags are wanted.
#' @noRd
order_for_window <- function(fit, window, spare) {
  design <- fit$design
  if (is.null(design$lag_bound)) {
    return(fit)
  }
  n <- length(fit$series)
  terms <- ncol(net_of_added_terms(design)$exogenous)
  carried <- max(1, (window - 3 * terms - n) %/% (3 * n + 1) - sum(design$extra_lags))
  if (carried < fit$p) {
    fit$design <- without_record(design, "order", "the longest order that a window can carry")
    fit["selection"] <- list(NULL)
  }
  with_order(fit, min(carried, if (spare) design$lag_bound else fit$p))
}

#' @param design A design with lags.
#' @param window,step,expanding As in [rolling_causality()].
#' @return A `data.frame`: each window's `first` and `last` explained row, and its `end` in the
#'   data.
#' @noRd
place_windows <- function(design, window, step, expanding) {
  if (max(design$run) > 1) {
    fail("Rolling windows need a single run, and the data have ", max(design$run), ".")
  }
  total <- nrow(design$values)
  p <- max(design$lags)
  needed <- p + max(rowSums(free_mask(design))) + ncol(design$values)
  if (window < needed || window > total) {
    reject(
      window, "window",
      paste("between", needed, "rows, which this model needs, and the", total, "of the data")
    )
  }
  end <- rev(seq(total, window, by = -step))
  start <- if (expanding) 1 else end - window + 1
  windows <- data.frame(
    first = findInterval(start + p - 1, design$rows) + 1, last = findInterval(end, design$rows),
    end = end
  )
  if (any(windows$last - windows$first + 1 < needed - p)) {
    cause <- if (length(c(design$omitted, design$breaks)) > 0) "Omitted rows" else "Missing values"
    fail(cause, " leave too few rows in some windows. Use a larger `window`.")
  }
  windows
}

#' @param fit A `varcause_fit`.
#' @param roll `function` that runs a binding over the windows.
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
  unstable <- sum(values[nrow(values), ], na.rm = TRUE)
  if (unstable > 0 && identical(horizon, Inf)) {
    fail(
      "The model is not stable in ", counted(unstable, "window"),
      ". Use a finite `horizon`, or the default."
    )
  }
  list(
    table = data.frame(
      cause = fit$series, effect = "(system)", estimate = c(values[-nrow(values), ])
    ), unstable = unstable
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
  loss <- values[seq_along(fit$sigma), , drop = FALSE]
  wald <- values[-seq_along(fit$sigma), , drop = FALSE]
  for (i in which(form$own & !is.na(loss[1, ]))) {
    wald[, i] <- own_pair_walds(fit_design(in_window(i)), fit$lags, vcov)
  }
  whole <- pair_tests(replace(fit, "rank", NULL), vcov = "const")
  df1 <- as.vector(replace(whole$df1, is.na(whole$p_value), NA))
  used <- length(fit$design$rows) - as.vector(whole$df2)
  df2 <- outer(-used, windows$last - windows$first + 1, "+")
  p_value <- apply(wald_p_value(wald, df1, df2), 2, stats::p.adjust, adjust)
  list(
    table = pairs_by_window(list(estimate = log1p(loss), p_value = p_value), fit$series),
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
  list(
    table = pairs_by_window(
      list(probability = values[outer(back, n * (back - 1), "+"), ]), fit$series
    ),
    roles = data.frame(series = fit$series, exogenous = c(values[n^2 + back, ]))
  )
}
