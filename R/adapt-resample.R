# Fits a bootstrap for intervals to the data.

#' Choose the scheme if it is open, and measure the bias if it is to be corrected
#' @param plan The result of `interval_plan()`.
#' @param design A design with lags.
#' @noRd
suit_plan <- function(plan, design) {
  # A panel's estimates are corrected already, and whole runs bring their own volatility.
  if (is_panel(design)) plan$correct_bias <- FALSE
  if (unit_groups(design) > 0) plan$open_scheme <- FALSE
  if (plan$open_scheme && in_core(cpp_volatility_remains(engine_data(design), design$position))) {
    plan$scheme <- "block"
  }
  if (plan$correct_bias) plan$bias <- least_squares_bias(plan, design)
  plan
}

#' Replicates for intervals, whose routine ends each with whether it is explosive
#'
#' A short sample cannot tell a root of 0.95 from 1. So where the package has chosen a rank that the
#' estimated roots fall well short of, half of the replicates do without it.
#' @inheritParams run_bootstrap
#' @param free As a design's; the restrictions that `routine` starts from.
#' @noRd
interval_draws <- function(plan, design, width, routine, ..., free = design$free) {
  draw <- function(design, count) {
    plan <- suit_plan(replace(plan, "count", count), design)
    run_bootstrap(plan, replace(design, "free", list(free)), width, routine, ...)
  }
  without <- if (isTRUE(design$long_run$in_doubt)) plan$count %/% 2 else 0
  result <- draw(design, plan$count - without)
  if (without > 0) {
    other <- draw(without_rank(design), without)
    result[c("draws", "n_boot", "failed", "without_rank")] <- list(
      rbind(result$draws, other$draws), plan$count, result$failed + other$failed, without
    )
  }
  count_explosive(result)
}
