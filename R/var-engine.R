# What the core is given: standardised numbers, with time across columns.

#' @param columns `numeric` matrix.
#' @param centred `logical`. Which columns to centre.
#' @return `list(values, centre, scale)`, with `values` transposed and missing cells zero.
#' @noRd
standardise <- function(columns, centred) {
  centre <- colMeans(columns, na.rm = TRUE) * centred
  found <- cpp_standardise(columns, centre)
  dimnames(found$values) <- rev(dimnames(columns))
  list(values = found$values, centre = centre, scale = stats::setNames(found$scale, names(centre)))
}

#' Whether every equation has a constant, which then absorbs shifts of the data
#' @param spec A specification with lags.
#' @noRd
has_constant <- function(spec) {
  stated <- spec$deterministic %in% c("const", "both")
  stated && (is.null(spec$constraints) || all(allowed_terms(spec)[, 1]))
}

#' @param spec A specification with lags.
#' @return The result of `standardise()` for the exogenous terms.
#' @noRd
standard_terms <- function(spec) {
  # A constant that is confined to the long-run relations cannot absorb the other terms' means.
  absorbed <- has_constant(spec) && !"const" %in% spec$estimator$restricted
  standardise(spec$exogenous, absorbed & seq_len(ncol(spec$exogenous)) > 1)
}

#' @param x A fit or a specification.
#' @return The core's `VarData`, with the `centre` and `scale` of the series and of the regressors.
#' @noRd
engine_data <- function(x) {
  spec <- specification(x)
  centred <- has_constant(spec)
  latent <- is_latent(spec)
  # The readings set the units, so that all completions have the same.
  series <- standardise(if (latent) mean_readings(spec) else spec$values, centred)
  if (latent) series$values <- (t(modelled_values(spec)) - series$centre) / series$scale
  terms <- standard_terms(spec)
  repeats <- length(spec$lags)
  data <- list(
    series = series$values, exogenous = terms$values, rows = spec$rows, lags = spec$lags,
    free = spec$free %||% matrix(0, 0, 0), volatility = spec$volatility %||% numeric(),
    centre = series$centre, scale = series$scale,
    regressor_centre = c(terms$centre, rep(series$centre, repeats)),
    regressor_scale = c(terms$scale, rep(series$scale, repeats))
  )
  if (is_panel(spec)) {
    data$panel <- list(run = spec$run, time_effects = sum(spec$time_effects))
  }
  if (latent) data$readings <- engine_readings(spec, series$centre, series$scale)
  if (is_shrunk(spec)) data$shrinkage <- engine_shrinkage(spec, series$scale)
  if (!is.null(spec$recursion)) {
    order <- match(spec$recursion$order, colnames(spec$values))
    data$recursion <- list(order = order, links = spec$recursion$links)
  }
  c(data, estimator_of(spec)$engine(spec, data))
}

#' The core's data, with the series in a given order and each oriented by its skewness
#'
#' The path of a chain then depends on neither the arrangement of the series nor their signs.
#' @param fit A fit or a specification.
#' @param series `character`.
#' @noRd
oriented_data <- function(fit, series) {
  data <- engine_data(respecify(specification(fit), series = series))
  signs <- ifelse(rowSums((data$readings$values %||% data$series)^3, na.rm = TRUE) < 0, -1, 1)
  data$series <- data$series * signs
  if (!is.null(data$readings)) data$readings$values <- data$readings$values * signs
  data$regressor_scale <- data$regressor_scale *
    c(rep(1, nrow(data$exogenous)), rep(signs, length(data$lags)))
  data$scale <- data$scale * signs
  data
}

#' Coefficients on standardised data, restated in the user's units
#' @param coefficients `numeric` matrix, series x regressors.
#' @param data The result of `engine_data()`.
#' @noRd
user_coefficients <- function(coefficients, data) {
  coefficients <- coefficients * outer(data$scale, data$regressor_scale, "/")
  coefficients[, 1] <- coefficients[, 1] + data$centre - coefficients %*% data$regressor_centre
  coefficients
}

#' A model's dynamics with every shock scaled to unit variance
#' @param model A `varcause_model`.
#' @return The core's `VarModel`, with the `scale` of each series.
#' @noRd
engine_model <- function(model) {
  scale <- sqrt(diag(model$sigma))
  lag_matrices <- model$A[, , model$lags, drop = FALSE] / as.vector(outer(scale, scale, "/"))
  list(
    coefficients = matrix(lag_matrices, length(scale)), lags = model$lags,
    sigma = model$sigma / outer(scale, scale), unit_roots = unit_roots(model), scale = scale,
    sparse = selects(model)
  )
}

# A regression is examined if some variable keeps less than this share of its variance beside the
# others. A higher share costs time in fits that are sound.
suspect_pivot <- 1e-5

#' Explain a nearly singular regression, if it is singular enough to matter
#' @param spec A specification with lags.
#' @param weakest_pivot `numeric(1)`. As reported by the core.
#' @noRd
check_rank <- function(spec, weakest_pivot) {
  if (isTRUE(weakest_pivot > suspect_pivot)) {
    return(invisible())
  }
  check_identities(spec)
  if (!selects(spec)) check_collinearity(modelled_values(spec))
  root <- variable_columns(spec)
  owner <- c(regressor_owners(spec), colnames(spec$values))
  is_series <- seq_along(owner) > ncol(spec$exogenous)
  for (group in equation_groups(spec)) {
    used <- c(group$regressors, length(owner) - ncol(spec$values) + group$equations)
    check_predictability(
      root[, used, drop = FALSE], owner[used], is_series[used], rounding_level(spec$values)
    )
  }
}

#' Columns that have the cross-products of the standardised regressors and current values
#' @param spec A specification with lags.
#' @noRd
variable_columns <- function(spec) {
  data <- engine_data(spec)
  if (selects(spec)) in_core(cpp_variables(data)) else t(in_core(cpp_moment_root(data)))
}

#' @param fit A `varcause_fit`.
#' @param causes,effects `character`.
#' @param lags `integer`. The tested lags, which come first among the fit's.
#' @return The core's `Hypothesis`.
#' @noRd
engine_hypothesis <- function(fit, causes, effects, lags = fit$lags) {
  list(
    causes = match(causes, fit$series), effects = match(effects, fit$series), n_lags = length(lags)
  )
}
