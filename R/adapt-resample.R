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
