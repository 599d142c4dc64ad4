# Bootstraps of a fitted VAR.

#' Draws of a statistic: the one entrance to the bootstrap of a VAR
#' @param design A design with lags.
#' @param plan The result of `resampling_plan()` or `interval_plan()`.
#' @param width `numeric(1)`. The number of values per replicate.
#' @param routine `function`. A binding that takes the data first and the job last.
#' @param ... Its other arguments.
#' @param widen `function` of a design. Lifts the restrictions that `routine` draws for itself.
#' @return The result of `collect_draws()`.
#' @noRd
draws <- function(design, plan, width, routine, ..., widen = identity) {
  check_memory(
    3 * as.numeric(width) * plan$count + min(plan$threads, plan$count) * workspace(design),
    "The bootstrap", "Use a smaller `n_boot`, or ask for fewer quantities."
  )
  run <- function(design, count) {
    plan <- complete_plan(replace(plan, "count", count), design)
    collect_draws(plan, routine, engine_data(widen(design)), ...)
  }
  without <- if (plan$over_models && isTRUE(design$long_run$in_doubt)) plan$count %/% 2 else 0
  result <- run(design, plan$count - without)
  if (without > 0) {
    other <- run(replace(design, "long_run", NULL), without)
    totals <- c("n_boot", "failed", "explosive")
    result[totals] <- Map(`+`, result[totals], other[totals])
    result[c("parts", "without_rank")] <- list(Map(rbind, result$parts, other$parts), without)
  }
  result
}

workspace <- function(design) {
  variables <- ncol(design$values) * (max(design$lags) + 1)
  length(design$values) + 6 * variables * if (is_sparse(design)) sum(dim(design$values)) else variables
}

#' Choose the scheme if it is open, and measure the bias if it is to be corrected
#' @inheritParams draws
#' @param rows `integer(1)`. How many are resampled together.
#' @noRd
complete_plan <- function(plan, design, rows = length(design$rows)) {
  if (unit_groups(design) > 0) {
    # Whole runs bring their own volatility.
    if (plan$scheme == "residual") plan$scheme <- "unit"
  } else if (plan$open_scheme) {
    clusters <- in_core(cpp_volatility_remains(engine_data(design), design$position))
    if (clusters) plan$scheme <- "block"
  }
  plan <- with_block_length(plan, rows)
  if (plan$kilian && !is_panel(design)) plan$bias <- least_squares_bias(plan, design)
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
#' @inheritParams draws
#' @noRd
least_squares_bias <- function(plan, design) {
  count <- min(max(plan$count, bias_replicates[["fewest"]]), bias_replicates[["most"]])
  plan$count <- bias_replicates[["batches"]]
  batch <- ceiling(count / plan$count)
  job <- run_job(plan, "Measuring the bias", cpp_bootstrap_bias, engine_data(design), batch)
  if (!all(job$failed)) matrix(colMeans(job$parts$bias, na.rm = TRUE), ncol(design$values))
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
  } else if (plan$open_count && is_sparse(model$design)) {
    size <- 1 + sum(length(model$series) > c(40, 100, 250))
    plan$count <- min(plan$count, c(Inf, 199, 99, 0)[size])
  }
  plan
}

#' Print where a result's intervals come from, or why a large model has none
#' @param bootstrap The result of `keep_draws()`, or `NULL`.
#' @param model A `varcause_model` or `NULL`.
#' @param ... `character`. Continues the line.
#' @noRd
show_intervals <- function(bootstrap, model, ...) {
  sparse <- is_sparse(model$design)
  if (!is.null(bootstrap)) {
    fixed <- sparse && !isTRUE(bootstrap$over_graphs)
    say(bootstrap_line(bootstrap), ..., if (fixed) " They take the selected coefficients as given.")
  } else if (sparse) {
    say("No intervals; `n_boot` asks for them.")
  }
}
