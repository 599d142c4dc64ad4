# What the core is given: standardised numbers, with time across columns.

#' @param columns `numeric` matrix.
#' @param centred `logical`. Which columns to centre.
#' @return `list(values, centre, scale)`, with `values` transposed and missing cells zero.
#' @noRd
standardise <- function(columns, centred) {
  centre <- colMeans(columns, na.rm = TRUE) * centred
  values <- t(columns) - centre
  scale <- sqrt(rowMeans(values^2, na.rm = TRUE))
  scale[!scale > 0] <- 1
  values <- values / scale
  values[is.na(values)] <- 0
  list(values = values, centre = centre, scale = scale)
}

#' Whether every equation has a constant, which then absorbs shifts of the data
#' @param design A design with lags.
#' @noRd
has_constant <- function(design) {
  design$deterministic %in% c("const", "both") && all(design$free[, 1])
}

#' @param design A design with lags.
#' @return The core's `VarData`, with the `centre` and `scale` of the series and of the regressors.
#' @noRd
engine_data <- function(design) {
  centred <- has_constant(design)
  series <- standardise(design$values, centred)
  # A constant that is confined to the long-run relations cannot absorb the other terms' means.
  absorbed <- centred && !"const" %in% design$long_run$restricted
  terms <- standardise(design$exogenous, absorbed & seq_len(ncol(design$exogenous)) > 1)
  repeats <- length(design$lags)
  data <- list(
    series = series$values, exogenous = terms$values, rows = design$rows, lags = design$lags,
    free = design$free %||% matrix(0, 0, 0), volatility = design$volatility %||% numeric(),
    centre = series$centre, scale = series$scale,
    regressor_centre = c(terms$centre, rep(series$centre, repeats)),
    regressor_scale = c(terms$scale, rep(series$scale, repeats))
  )
  if (is_panel(design)) {
    data$panel <- list(run = design$run, time_effects = sum(design$time_effects))
  }
  if (is_sparse(design)) data$sparse <- TRUE
  if (!is.null(design$long_run$rank)) {
    data$long_run <- list(
      unit_roots = ncol(design$values) - design$long_run$rank,
      restricted = which(colnames(design$exogenous) %in% design$long_run$restricted),
      stationary = which(colnames(design$values) %in% design$long_run$stationary)
    )
  }
  if (!is.null(design$recursion)) {
    order <- match(design$recursion$order, colnames(design$values))
    data$recursion <- list(order = order, links = design$recursion$links)
  }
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
    sparse = is_sparse(model[["design"]])
  )
}

#' Explain a nearly singular regression, if it is singular enough to matter
#' @param design A design with lags.
#' @param weakest_pivot `numeric(1)`. As reported by the core.
#' @noRd
check_rank <- function(design, weakest_pivot) {
  if (isTRUE(weakest_pivot > 1e-5)) {
    return(invisible())
  }
  check_identities(design)
  if (!is_sparse(design)) check_collinearity(design$values)
  root <- variable_columns(design)
  owner <- c(regressor_owners(design), colnames(design$values))
  is_series <- seq_along(owner) > ncol(design$exogenous)
  for (group in equation_groups(design)) {
    used <- c(group$regressors, length(owner) - ncol(design$values) + group$equations)
    check_predictability(
      root[, used, drop = FALSE], owner[used], is_series[used], rounding_level(design$values)
    )
  }
}

#' Columns that have the cross-products of the standardised regressors and current values
#' @param design A design with lags.
#' @noRd
variable_columns <- function(design) {
  data <- engine_data(design)
  if (is_sparse(design)) in_core(cpp_variables(data)) else t(in_core(cpp_moment_root(data)))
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
