# The estimates for a settled design.

no_adaptations <- data.frame(
  step = character(), series = character(), dates = character(), action = character(),
  evidence = character()
)

#' Estimate a design
#' @param design A design with lags.
#' @noRd
fit_design <- function(design) {
  check_variation(design$values)
  data <- engine_data(design)
  estimate <- in_core(cpp_fit_var(data))
  check_rank(design, estimate$weakest_pivot)
  series <- colnames(design$values)
  residuals <- t(estimate$residuals * data$scale) * volatility_of(design)
  colnames(residuals) <- series
  if (!is.null(design$free) && !is_sparse(design)) {
    check_predictability(residuals, series, rep(TRUE, length(series)), 1e-8)
  }
  coefficients <- user_coefficients(estimate$coefficients, data)
  dimnames(coefficients) <- list(series, regressor_names(design))
  lagged <- regressor_lags(design) > 0
  lag_matrices <- array(0, c(length(series), length(series), max(design$lags)))
  lag_matrices[, , design$lags] <- coefficients[, lagged]
  sigma <- estimate$sigma * outer(data$scale, data$scale)
  fit <- new_model(lag_matrices, sigma, series, design$lags, coefficients[, !lagged, drop = FALSE],
    residuals = residuals, time = design$time[design$rows], design = design,
    adaptations = design$adaptations %||% no_adaptations, class = "varcause_fit"
  )
  if (estimate$unit_roots > 0) fit <- with_unit_roots(fit, estimate$unit_roots)
  if (is_panel(design)) fit$intercepts <- run_intercepts(fit)
  fit
}

#' Refit with the first `order` lags, keeping the edges that are ruled out
#' @param fit A `varcause_fit`.
#' @param order `integer(1)`.
#' @noRd
with_order <- function(fit, order) {
  if (order == fit$p) {
    return(fit)
  }
  design <- without_edges(with_lags(fit$design, seq_len(order)), impossible_edges(fit$design))
  replace(fit_design(design), "selection", fit["selection"])
}

#' The fit for a search that picks each edge's lags itself, and so loses little by spare ones
#' @param fit A `varcause_fit`.
#' @noRd
with_spare_lags <- function(fit) {
  with_order(fit, max(fit$p, fit$design$lag_bound))
}
