# Least squares for a settled design.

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
  if (!is.null(design$free)) {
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
  if (is_panel(design)) fit$intercepts <- run_intercepts(fit)
  fit
}

#' Whether a fit's largest root cannot be told from 1
#'
#' Least squares biases a unit root downwards by a few multiples of 1 / T.
#' @param fit A `varcause_fit`.
#' @noRd
near_unit_root <- function(fit) {
  fit$roots[1] > 1 - min(0.02, 10 / nobs(fit))
}

#' @param fit A `varcause_fit`.
#' @noRd
warn_of_unit_root <- function(fit) {
  if (near_unit_root(fit)) {
    caution(
      "The largest root is ", format_root(fit$roots[1]), ", so the series may have a unit ",
      "root or be explosive. Long horizons, intervals and tests are then unreliable.",
      hint = c(
        "Difference the series, as in `diff(log(y))`, or try `deterministic = \"both\"`.",
        "To keep the levels, use a finite `horizon`, or `extra_lags = 1` in `granger_test()`."
      ),
      class = "varcause_root_warning"
    )
  }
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
