# Bootstraps of a fitted VAR.

#' Bootstrap a statistic of a design
#' @param plan The result of `resampling_plan()`.
#' @param design A design with lags.
#' @param width `numeric(1)`. The number of values per replicate.
#' @param routine `function`. A binding that takes the data first and the job last.
#' @param ... Its other arguments.
#' @return `list(draws, n_boot, failed, scheme)`; `draws` has one row per successful replicate.
#' @noRd
run_bootstrap <- function(plan, design, width, routine, ...) {
  plan <- with_block_length(plan, design)
  if (plan$scheme == "residual" && unit_groups(design) > 0) plan$scheme <- "unit"
  variables <- ncol(design$values) * (max(design$lags) + 1)
  workspace <- length(design$values) +
    6 * variables * if (is_sparse(design)) sum(dim(design$values)) else variables
  check_memory(
    3 * as.numeric(width) * plan$count + min(plan$threads, plan$count) * workspace,
    "The bootstrap", "Use a smaller `n_boot`, or ask for fewer quantities."
  )
  collect_draws(run_job(plan, "Bootstrap", routine, engine_data(design), ...), plan)
}

#' @inheritParams run_bootstrap
#' @noRd
with_block_length <- function(plan, design) {
  rows <- length(design$rows)
  plan$block_length <- plan$block_length %||% min(ceiling(2 * rows^(1 / 3)), rows %/% 2)
  if (plan$block_length > rows / 2) {
    reject(plan$block_length, "block_length", paste("at most half of the", rows, "rows"))
  }
  plan
}

#' The mean error of the lag coefficients in a bootstrap, series x lagged regressors
#' @inheritParams run_bootstrap
#' @noRd
least_squares_bias <- function(plan, design) {
  # Replicates are summed in batches, so that memory does not grow with their number.
  batches <- 20
  size <- ceiling(min(max(plan$count, 100), 400) / batches)
  plan <- replace(with_block_length(plan, design), "count", batches)
  errors <- run_job(
    plan, "Measuring the bias", cpp_bootstrap_bias, engine_data(design), size
  )$values
  if (!all(is.na(errors))) matrix(rowMeans(errors, na.rm = TRUE), ncol(design$values))
}

#' The plan for a model's intervals
#'
#' Unless the user has asked for a number, a large sparse model gets fewer replicates or none.
#' @param plan The result of `resampling_plan()`.
#' @param model A `varcause_model` or `NULL`.
#' @param asked `logical(1)`. Whether the user gave `n_boot`.
#' @noRd
affordable_plan <- function(plan, model, asked) {
  if (!has_data(model)) {
    if (plan$count > 0 && asked) {
      notify("There are no data to resample, so `n_boot` has no effect and there are no intervals.")
    }
    plan$count <- 0
  } else if (!asked && is_sparse(model$design)) {
    size <- 1 + sum(length(model$series) > c(40, 100, 250))
    plan$count <- min(plan$count, c(Inf, 199, 99, 0)[size])
  }
  plan
}

#' Print where a result's intervals come from, or why a large model has none
#' @param bootstrap The result of `run_bootstrap()`, or `NULL`.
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
