# Fits a bootstrap for intervals to the data.

#' Choose the scheme if it is open, and measure the bias if it is to be corrected
#' @param plan The result of `interval_plan()`.
#' @param design A design with lags.
#' @noRd
suit_plan <- function(plan, design) {
  if (plan$open_scheme && in_core(cpp_volatility_remains(engine_data(design), design$position))) {
    plan$scheme <- "block"
  }
  if (plan$correct_bias) plan$bias <- least_squares_bias(plan, design)
  plan
}
