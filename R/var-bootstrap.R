# Bootstraps of a fitted VAR.

#' Choose the scheme if it is open, and measure the bias if it is to be corrected
#' @inheritParams draws
#' @param spec A specification with lags.
#' @param rows `integer(1)`. How many are resampled together.
#' @noRd
complete_plan <- function(plan, spec, rows = length(spec$rows)) {
  if (plan$open_scheme && in_core(cpp_volatility_remains(engine_data(spec), spec$position))) {
    plan$scheme <- "block"
  }
  plan <- with_block_length(plan, rows)
  if (plan$kilian) plan$bias <- least_squares_bias(plan, spec)
  plan
}

#' @inheritParams complete_plan
#' @noRd
with_block_length <- function(plan, rows) {
  plan$block_length <- plan$block_length %||% min(ceiling(2 * rows^(1 / 3)), rows %/% 2)
  if (plan$block_length > rows / 2) {
    reject(plan$block_length, "block_length", paste("at most half of the", rows, "rows"))
  }
  plan
}

# Replicates that measure the bias. More add time, and fewer add their noise to every interval. They
# are summed in batches, so that memory does not grow with their number.
bias_replicates <- c(fewest = 100, most = 400, batches = 20)

#' The mean error of the lag coefficients in a bootstrap, series x lagged regressors
#' @inheritParams complete_plan
#' @noRd
least_squares_bias <- function(plan, spec) {
  count <- clamp(plan$count, bias_replicates)
  plan$count <- bias_replicates[["batches"]]
  batch <- ceiling(count / plan$count)
  job <- run_job(plan, "Measuring the bias", cpp_bootstrap_bias, engine_data(spec), batch)
  if (!all(job$failed)) matrix(colMeans(job$parts$bias, na.rm = TRUE), ncol(spec$values))
}

#' The plan for a model's intervals
#'
#' Unless the user has asked for a number, a large sparse model gets fewer replicates or none.
#' @param plan The result of `interval_plan()`.
#' @param model A `varcause_model` or `NULL`.
#' @noRd
affordable_plan <- function(plan, model) {
  if (!has_data(model)) {
    if (plan$count > 0 && !plan$open_count) {
      notify("There are no data to resample, so `n_boot` has no effect and there are no intervals.")
    }
    plan$count <- 0
  } else if (plan$open_count) {
    plan$count <- min(plan$count, estimator_of(specification(model))$most_draws(ncol(model$sigma)))
  }
  identification_of(model)$plan(model, plan)
}

#' Print where a result's intervals come from, or why a large model has none
#' @param bootstrap The result of `keep_draws()`, or `NULL`.
#' @param model A `varcause_model` or `NULL`.
#' @param ... `character`. Continues the line.
#' @noRd
show_intervals <- function(bootstrap, model, ...) {
  estimator <- estimator_of(specification(model))
  if (!is.null(bootstrap)) {
    say(bootstrap_line(bootstrap), ..., if (!isTRUE(bootstrap$over_graphs)) estimator$caveat)
  } else if (selects(model)) {
    say("No intervals; `n_boot` asks for them.")
  }
}
