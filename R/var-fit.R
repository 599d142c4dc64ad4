# The estimates that the core gives for a specification.

no_adaptations <- data.frame(
  step = character(), series = character(), dates = character(), action = character(),
  evidence = character()
)

#' @param spec A specification with lags.
#' @noRd
fit_in_core <- function(spec) {
  data <- engine_data(spec)
  found <- in_core(cpp_fit_var(data))
  check_rank(spec, found$weakest_pivot)
  series <- colnames(spec$values)
  residuals <- t(found$residuals * data$scale) * volatility_of(spec)
  colnames(residuals) <- series
  if (!is.null(spec$free) && !selects(spec)) {
    check_predictability(residuals, series, rep(TRUE, length(series)), 1e-8)
  }
  coefficients <- user_coefficients(found$coefficients, data)
  dimnames(coefficients) <- list(series, regressor_names(spec))
  lagged <- regressor_lags(spec) > 0
  lag_matrices <- array(0, c(length(series), length(series), max(spec$lags)))
  lag_matrices[, , spec$lags] <- coefficients[, lagged]
  sigma <- found$sigma * outer(data$scale, data$scale)
  fit <- new_model(lag_matrices, sigma, series, spec$lags, coefficients[, !lagged, drop = FALSE],
    residuals = residuals, time = spec$time[spec$rows], design = spec, converged = found$converged,
    adaptations = spec$adaptation$table %||% no_adaptations, class = "varcause_fit"
  )
  if (found$unit_roots > 0) with_unit_roots(fit, found$unit_roots) else fit
}
