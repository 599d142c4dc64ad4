# The estimates that the core gives for a specification.

no_adaptations <- data.frame(
  step = character(), series = character(), dates = character(), action = character(),
  evidence = character()
)

#' @param spec A specification with lags.
#' @noRd
fit_in_core <- function(spec) {
  data <- engine_data(spec)
  # A sparse model has no likelihood to maximise, and is fitted to the completion.
  by_likelihood <- is_latent(spec) && !selects(spec)
  found <- if (by_likelihood) latent_estimate(data, spec) else in_core(cpp_fit_var(data))
  check_rank(spec, found$weakest_pivot)
  series <- colnames(spec$values)
  if (by_likelihood && !is.null(spec$noise)) {
    noise <- stats::setNames(found$noise * data$scale^2, series)
    spec <- respecify(spec, noise = noise[noisy_series(spec)])
  }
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
  if (is_latent(spec)) fit$expected <- user_series(found$series %||% data$series, data, spec)
  if (by_likelihood) fit$log_likelihood <- user_log_likelihood(found$log_likelihood, data, spec)
  if (found$unit_roots > 0) with_unit_roots(fit, found$unit_roots) else fit
}
