# Runs a measure over all windows, and bootstraps each for its error bands.

# Roughly the multiplications in about a minute of one core, and the fixed cost of one replicate.
# Default bands may take that long; a higher bound gives them to more jobs, and slows those.
band_work <- c(most = 5e11, overhead = 2e5)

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

# Windows run in batches of at most this many numbers. The draws are kept only if there is a single
# batch, so a larger bound serves `confint()` in more jobs, and makes their results larger.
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
