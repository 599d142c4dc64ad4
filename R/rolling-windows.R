#' Causality over time
#'
#' Repeats an analysis on rolling or expanding windows. The lags are chosen once, on the whole
#' sample; everything else is estimated afresh in each window. Windows overlap, so neighbouring
#' results are far from independent, and among many windows some p-values will be small by chance.
#'
#' When the package chooses the model, its seasons, shifts, outliers and volatility also come from
#' the whole sample, and the order is kept low enough for the window. See [varcause-adaptation].
#'
#' * `"distribution"` gives the [causality_distribution()] \eqn{\pi = \pi\Omega}. Unless you fix
#'   `order`, each window chooses its own, and the shares can jump where it changes.
#' * `"granger"` gives the F tests of [granger_network()], with Geweke's measure as the estimate.
#' * `"structure"` gives the posterior of [causal_structure()] over lagged edges alone, from 1,000
#'   graphs per window.
#' * `"connectedness"` gives the total, to, from and net of [connectedness()], with its defaults,
#'   and the absolute and within measures of any `bands`. Cholesky shocks keep one order throughout.
#'
#' @section Error bands:
#' Each window is bootstrapped on its own, so `lower` and `upper` hold for one window at a time, not
#' for the whole path; [evolving_granger_test()] judges a whole path. `confint()` gives them at any
#' level, unless the replicates were too many to keep (25 million numbers). Unless you give
#' `n_boot`, there are none for `"structure"`, whose probabilities already express the uncertainty,
#' or where they would take over a minute or so. `n_boot = 0` is about 100 times faster.
#'
#' @inheritParams causal_structure
#' @inheritParams connectedness
#' @param horizon,shocks,order As in [causality_distribution()] or [connectedness()], with their
#'   defaults.
#' @param n_boot `integer(1)`. Bootstrap replicates per window; 0 for no error bands. `NULL` is 199
#'   where that is quick.
#' @param correct_bias `logical(1)`. Whether to correct the bands as [connectedness()] does. `NULL`
#'   corrects those of connectedness and of Geweke's measure.
#' @param window `integer(1)`. Rows per window, including those that serve only as lags.
#' @param what `character(1)`. `"distribution"`, `"granger"`, `"structure"` or `"connectedness"`.
#' @param step `integer(1)`. Rows between the ends of windows. The last window ends at the last row.
#' @param expanding `logical(1)`. Whether every window starts at the first row.
#' @param adjust `character(1)`. A method of [stats::p.adjust()], applied within each window.
#' @param vcov,hac_lags As in [granger_test()], for `"granger"`; `vcov` cannot be a matrix.
#' @return A `varcause_rolling`. `as.data.frame()` has one row per window and series or pair, with
#'   the `time` at which the window ends. For `"connectedness"` it also has the `measure`; the field
#'   `total` holds the total's path, and `plot()` draws it, or the measure named in `type`. For
#'   `"structure"`, the field `roles` adds each series' probability of being exogenous, which
#'   `plot()` draws. For `"granger"`, `plot()` draws Geweke's measure if it has bands, and `type =
#'   "p_value"` the tests. A window in which the model cannot be fitted is `NA`, with a warning.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "cpi", "m1")]))
#' plot(rolling_causality(growth, window = 80, p = 2, step = 4))
#' rolling_causality(growth, window = 80, p = 2, what = "granger", n_boot = 0)
#' plot(rolling_causality(growth, window = 80, p = 2, step = 2, what = "connectedness"))
#' @export
rolling_causality <- function(x, window, ...,
                              what = c("distribution", "granger", "structure", "connectedness"),
                              step = 1, expanding = FALSE, horizon = NULL, shocks = NULL,
                              order = NULL, bands = NULL, adjust = "none", vcov = NULL,
                              hac_lags = NULL, forbid = NULL, require = NULL, n_boot = NULL,
                              level = 0.95, scheme = NULL, block_length = NULL,
                              correct_bias = NULL, threads = getOption("varcause.threads", 2),
                              band = NULL) {
  bands <- either_name(band = band, bands = bands)
  own <- list(
    distribution = c("horizon", "shocks", "order"), granger = c("adjust", "vcov", "hac_lags"),
    structure = c("forbid", "require"), connectedness = c("horizon", "shocks", "order", "bands")
  )
  what <- check_option(what, "what", names(own))
  unused <- c(setdiff(unlist(own), own[[what]]), if (what == "structure") "correct_bias")
  refuse_unused(stated_arguments(unused), paste0("what = \"", what, "\""))
  window <- check_count(window, "window")
  expanding <- check_flag(expanding, "expanding")
  plan <- interval_plan(
    n_boot, scheme, block_length, threads, correct_bias %||% TRUE, level, 199, kilian = FALSE
  )
  plan$correct_bias <- correct_bias %||% (what %in% c("granger", "connectedness"))
  fit <- order_for_window(as_test_fit(x, ..., recursive = "shocks" %in% own[[what]]), window)
  fit <- for_stated_order(fit, order)
  if (!all(scheme_of(fit)$method %in% c("cholesky", "restrictions"))) {
    used <- scheme_of(fit)$words
    fail("A window's shocks can be identified by an order or by zeros, and not ", used, ".")
  }
  if (what == "structure") fit <- with_search_lags(fit, window_order(fit, window))
  spec <- net_of_added_terms(specification(fit))
  if (what == "granger") spec <- respecify(with_extra_lags(spec), estimator = NULL)
  windows <- place_windows(spec, window, check_count(step, "step"), expanding)
  slow <- what == "structure" || bands_are_slow(spec, windows, bands, plan$count)
  if (plan$open_count && slow) plan$count <- 0
  plan <- window_plan(plan, spec, windows)
  roll <- function(...) run_windows(plan, windows, ...)
  adjust <- check_option(adjust, "adjust", stats::p.adjust.methods)
  found <- switch(what,
    distribution = rolling_shares(fit, spec, roll, horizon, shocks %||% "cholesky", order),
    granger = rolling_tests(fit, spec, roll, windows, adjust, vcov, hac_lags),
    structure = rolling_graphs(fit, spec, roll, fit_knowledge(fit, forbid, require)),
    connectedness = rolling_spillovers(fit, spec, roll, horizon %||% 10, shocks, order, bands)
  )
  time <- row_times(fit)[windows$end]
  timed <- function(table) {
    list2DF(c(list(time = rep(time, each = nrow(table) / length(time))), table))
  }
  tables <- vapply(found, is.data.frame, NA)
  details <- list(
    what = what, window = window, expanding = expanding, time = time, model = fit, level = level
  )
  new_result(c(lapply(found[tables], timed), found[!tables], details), "varcause_rolling")
}

# Rows per coefficient that a window should have. Fewer allow longer lags, and noisier windows.
window_rows <- 3

#' The longest order that leaves a window three rows per coefficient
#' @param fit A `varcause_fit`.
#' @param window `integer(1)`.
#' @noRd
window_order <- function(fit, window) {
  n <- length(fit$series)
  terms <- ncol(term_values(net_of_added_terms(specification(fit))))
  carried <- (window - window_rows * terms - n) %/% (window_rows * n + 1)
  max(1, carried - test_options(fit)$extra_lags)
}

#' Lower an adapted order if a window has too few rows for it
#' @inheritParams window_order
#' @noRd
order_for_window <- function(fit, window) {
  if (is.null(lag_bound(fit)) || window_order(fit, window) >= fit$p) {
    return(fit)
  }
  order <- min(window_order(fit, window), short_order(fit))
  with_shorter_order(fit, order, "the longest order for which a window has enough rows")
}

#' @param spec A specification with lags.
#' @param window,step,expanding As in [rolling_causality()].
#' @return A `data.frame`: each window's `first` and `last` explained row, and its `end` in the
#'   data.
#' @noRd
place_windows <- function(spec, window, step, expanding) {
  n_runs <- max(row_runs(spec))
  if (n_runs > 1) fail("Rolling windows need a single run, and the data have ", n_runs, ".")
  total <- n_periods(spec)
  rows <- explained_rows(spec)
  p <- max(lags_of(spec))
  needed <- p + max(rowSums(free_mask(spec))) + ncol(series_values(spec))
  if (window < needed || window > total) {
    range <- paste("between", needed, "rows, which this model needs, and the", total, "of the data")
    reject(window, "window", range)
  }
  end <- rev(seq(total, window, by = -step))
  start <- if (expanding) 1 else end - window + 1
  windows <- data.frame(
    first = findInterval(start + p - 1, rows) + 1, last = findInterval(end, rows), end = end
  )
  if (any(windows$last - windows$first + 1 < needed - p)) {
    complete <- is_adapted(spec) && !anyNA(series_values(spec))
    cause <- if (complete) "Omitted rows" else "Missing values"
    fail(cause, " leave too few rows in some windows. Use a larger `window`.")
  }
  windows
}

#' @param spec A specification with lags.
#' @param window `integer(1)`.
#' @noRd
crowded_window_doubt <- function(spec, window) {
  lags <- lags_of(spec)
  crowded <- saturation_doubt(spec, length(lags), window - max(lags))
  if (!is.null(crowded)) {
    crowded$evidence <- paste("a window has", crowded$evidence)
    crowded$remedy <- paste0(crowded$remedy, ", or a longer `window =`")
  }
  crowded
}
