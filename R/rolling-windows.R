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
#' for the whole path; [evolving_granger_test()] judges a whole path. `confint()` gives them at
#' any level, unless the replicates were too many to keep (25 million numbers).
#' Unless you give `n_boot`, there are none for `"structure"`, whose probabilities state their own
#' doubt, or where they would take over a minute or so. `n_boot = 0` is about 100 times faster.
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
    fail("A window's shocks can be identified by an order or by zeros, and not ",
      scheme_of(fit)$words, "."
    )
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

# Roughly the multiplications in about a minute of one core, and the fixed cost of one replicate.
# Default bands may take that long; a higher bound gives them to more jobs, and slows those.
band_work <- c(most = 5e11, overhead = 2e5)
# Rows per coefficient that a window should have. Fewer allow longer lags, and noisier windows.
window_rows <- 3
# Sweeps of each of a window's two chains. More would steady the probabilities, and take longer.
window_sweeps <- 500

#' Whether the default bands would take more than about a minute of one core
#' @param spec A specification with lags.
#' @param windows The result of `place_windows()`.
#' @param bands As in [rolling_causality()].
#' @param count `numeric(1)`. Replicates per window.
#' @noRd
bands_are_slow <- function(spec, windows, bands, count) {
  size <- length(regressor_lags(spec)) + ncol(series_values(spec))
  fitting <- size^2 * (windows$last - windows$first + 10 * size)
  count * sum(band_work[["overhead"]] * (1 + 10 * length(bands)) + fitting) > band_work[["most"]]
}

#' A plan whose tasks are the windows, each with its own `replicates`
#' @param plan The result of `interval_plan()`, with the `level`.
#' @inheritParams bands_are_slow
#' @noRd
window_plan <- function(plan, spec, windows) {
  plan[c("replicates", "count")] <- list(plan$count, nrow(windows))
  width <- ncol(series_values(spec))^2
  check_memory(
    width * (24 * plan$count + 8 * plan$threads * plan$replicates), "The windows",
    "Use a larger `step` or a smaller `n_boot`."
  )
  plan$open_scheme <- plan$open_scheme && plan$replicates > 0
  plan$seed <- if (plan$replicates > 0) draw_seed() else 0
  complete_plan(plan, spec, min(windows$last - windows$first) + 1)
}

# Windows run in batches of at most this many numbers. The draws of a single batch are kept, so a
# larger bound serves `confint()` in more jobs, and makes their results heavier.
most_window_draws <- 2.5e7

#' @param plan The result of `window_plan()`.
#' @param routine `function`. A binding that takes the data and the windows first.
#' @param ... Its other arguments.
#' @param entries `function` of the binding's parts. Gives the quantities that get bands.
#' @param width `numeric(1)`. How many numbers the binding returns for one sample.
#' @param bounds `list`. The range of the quantities, as `keep_debiased()` takes it.
#' @param restate `function`. Increasing; applied to the quantities after their correction.
#' @inheritParams bands_are_slow
#' @return The `parts` of the windows' estimates; the `table` of the quantities with their limits,
#'   window after window; and the `bootstrap`.
#' @noRd
run_windows <- function(plan, windows, routine, spec, ..., entries, width, bounds = list(),
                        restate = identity) {
  data <- engine_data(spec)
  size <- max(plan$threads, most_window_draws %/% (width * (plan$replicates + 1)))
  firsts <- seq(1, plan$count, by = size)
  batches <- lapply(firsts, function(first) {
    tasks <- replace(plan, c("first", "count"), list(first, min(size, plan$count - first + 1)))
    job <- run_job(tasks, "Windows", routine, data, windows, ...)
    window_bands(job, tasks, entries, bounds, restate, keep = length(firsts) == 1)
  })
  found <- join_jobs(batches)
  failed <- sum(found$failed)
  problem <- paste0(
    "The model could not be fitted in ", failed, " of ", counted(plan$count, "window"), "."
  )
  if (failed == plan$count) fail(problem, hint = found$failure)
  if (failed > 0) caution(problem, " They are NA.", hint = found$failure)
  bootstrap <- batches[[1]]$bootstrap
  if (!is.null(bootstrap)) bootstrap$failed <- sum(each(batches, c("bootstrap", "failed")))
  table <- do.call(rbind, lapply(batches, `[[`, "table"))
  list(parts = found$parts, table = table, bootstrap = bootstrap)
}

#' Separate a job's estimates from their replicates, and turn those into bands
#' @param job The result of `run_job()`.
#' @param keep `logical(1)`. Whether to keep the draws.
#' @inheritParams run_windows
#' @noRd
window_bands <- function(job, plan, entries, bounds, restate, keep) {
  is_estimate <- rep(0:plan$replicates, plan$count) == 0
  rows_of <- function(part, rows = is_estimate) replace(part, is.na(part), NA)[rows, , drop = FALSE]
  values <- entries(job$parts)
  estimate <- c(t(rows_of(values)))
  failed <- job$failed[is_estimate]
  bootstrap <- NULL
  if (plan$replicates > 0) {
    by_window <- array(values[!is_estimate, ], c(plan$replicates, plan$count, ncol(values)))
    drawn <- matrix(aperm(by_window, c(1, 3, 2)), plan$replicates)
    lost <- sum(job$failed) - sum(failed) * (plan$replicates + 1)
    record <- list(n_boot = plan$replicates, failed = lost, scheme = plan$scheme)
    bootstrap <- rlang::exec(keep_debiased, record, drawn, estimate, plan, !!!bounds)
    bootstrap$draws <- restate(bootstrap$draws)
    if (plan$correct_bias) bootstrap$estimate <- restate(estimate)
  }
  limits <- draw_limits(bootstrap, plan$level)
  if (!keep) bootstrap[c("draws", "estimate")] <- NULL
  list(
    parts = lapply(job$parts, rows_of), failed = failed, failure = job$failure,
    table = data.frame(estimate = restate(estimate), lower = limits[, 1], upper = limits[, 2]),
    bootstrap = bootstrap
  )
}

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

#' If the order was adapted, no longer one than a window can carry
#' @inheritParams window_order
#' @noRd
order_for_window <- function(fit, window) {
  if (is.null(lag_bound(fit)) || window_order(fit, window) >= fit$p) {
    return(fit)
  }
  order <- min(window_order(fit, window), short_order(fit))
  with_shorter_order(fit, order, "the longest order that a window can carry")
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
    reject(
      window, "window",
      paste("between", needed, "rows, which this model needs, and the", total, "of the data")
    )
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
