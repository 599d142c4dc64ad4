#' A vector autoregression with known coefficients
#'
#' States the model \eqn{y_t = \nu + A_1 y_{t-1} + \dots + A_p y_{t-p} + u_t}, for simulation and
#' for exact answers from [influence_matrix()] and its relatives.
#'
#' @param A `numeric`. A matrix `[effect, cause]`, an array `[effect, cause, lag]` or a list of
#'   matrices, one per lag. Its row or column names name the series.
#' @param sigma `numeric` matrix. The covariance of \eqn{u_t}; by default the identity.
#' @param intercept `numeric`. \eqn{\nu}: one value, or one per series.
#' @param ... Must be empty.
#' @return A `varcause_model`: a list with `A`, `sigma`, `p` and `roots`, as in [fit_var()].
#'   If some roots are exactly 1, it has `rank`, `alpha` and `beta` too.
#' @examples
#' series <- c("sun", "heat")
#' var_model(matrix(c(0.5, 0.4, 0, 0.3), 2, dimnames = list(series, series)))
#' @export
var_model <- function(A, sigma = NULL, intercept = 0, ...) {
  check_dots(list(...))
  if (missing(A)) fail("`A` is missing. Give the coefficients as a matrix [effect, cause].")
  first <- if (is.list(A) && length(A) > 0) A[[1]] else A
  check_square(first, "A", arrays = TRUE)
  labels <- rownames(first) %||% colnames(first) %||% rownames(sigma) %||% colnames(sigma)
  series <- complete_names(if (length(labels) == nrow(first)) labels, nrow(first))
  n <- length(series)
  slices <- lapply(if (is.list(A)) A else list(A), function(slice) {
    align_square(check_square(slice, "A", arrays = TRUE), "A", series)
  })
  lag_matrices <- array(as.double(unlist(slices)), c(n, n, sum(lengths(slices)) / n^2))
  check_model_size(n, dim(lag_matrices)[3], 0)
  sigma <- check_square(sigma %||% diag(n), "sigma")
  sigma <- check_covariance(align_square(sigma, "sigma", series))
  if (!is.numeric(intercept) || !length(intercept) %in% c(1, n) || !all(is.finite(intercept))) {
    reject(intercept, "intercept", "one number, or one per series")
  }
  if (!is.null(names(intercept))) {
    intercept <- intercept[match(series, check_series(names(intercept), "intercept", series))]
  }
  terms <- matrix(replace(intercept, is.na(intercept), 0), n, dimnames = list(series, "const"))
  model <- new_model(lag_matrices, sigma, series, seq_len(dim(lag_matrices)[3]), terms)
  count <- if (is_stable(model)) 0 else in_core(cpp_count_unit_roots(engine_model(model)))
  if (count > 0) with_unit_roots(model, count) else model
}

#' @param value Any object.
#' @param name `character(1)`.
#' @param arrays `logical(1)`. Whether a third dimension is allowed.
#' @noRd
check_square <- function(value, name, arrays = FALSE) {
  size <- dim(value)
  shaped <- length(size) %in% c(2, if (arrays) 3) && size[1] == size[2] && all(size > 0)
  if (!is.numeric(value) || !shaped) reject(value, name, "a square numeric matrix")
  if (!all(is.finite(value))) fail("`", name, "` has missing or infinite values.")
  value
}

#' @param sigma `numeric` square matrix.
#' @noRd
check_covariance <- function(sigma) {
  if (any(diag(sigma) <= 0)) fail("`sigma` must have positive variances on its diagonal.")
  correlation <- sigma / outer(sqrt(diag(sigma)), sqrt(diag(sigma)))
  if (max(abs(correlation - t(correlation))) > 1e-8) fail("`sigma` must be symmetric.")
  if (min(eigen(correlation, symmetric = TRUE, only.values = TRUE)$values) < 1e-14) {
    fail("`sigma` must be positive definite: as given, some mix of the shocks has no variance.")
  }
  (sigma + t(sigma)) / 2
}

#' @param lag_matrices `numeric` array `[effect, cause, lag]`.
#' @param sigma `numeric` matrix.
#' @param series `character`.
#' @param lags `integer`. The lags in use.
#' @param terms `numeric` matrix, series x exogenous terms.
#' @param ... Further fields.
#' @param class `character` or `NULL`. A subclass.
#' @noRd
new_model <- function(lag_matrices, sigma, series, lags, terms, ..., class = NULL) {
  dimnames(lag_matrices) <- list(effect = series, cause = series, lag = seq_len(max(lags)))
  dimnames(sigma) <- list(series, series)
  model <- list(
    A = lag_matrices, sigma = sigma, p = max(lags), lags = lags, series = series, D = terms
  )
  dynamics <- engine_model(c(model, list(...)))
  model$roots <- sort(in_core(cpp_root_moduli(dynamics)), decreasing = TRUE)
  new_result(c(model, list(...)), c(class, "varcause_model"))
}

#' Whether all roots are inside the unit circle by more than their rounding error
#' @param model A `varcause_model`.
#' @noRd
is_stable <- function(model) {
  model$roots[1] < 1 - 1e-8
}

#' Run a model forwards
#' @param model A `varcause_model`.
#' @param start `numeric` matrix. The `p` rows before the first new one.
#' @param inputs `numeric` matrix. Shocks plus exogenous terms, one row per new period.
#' @noRd
run_forwards <- function(model, start, inputs) {
  dynamics <- engine_model(model)
  path <- in_core(cpp_propagate(dynamics, t(rbind(start, inputs)) / dynamics$scale))
  path <- t(path[, -seq_len(model$p), drop = FALSE] * dynamics$scale)
  if (!all(is.finite(path))) {
    root <- format_root(model$roots[1])
    fail("The series overflow: the model is explosive, with a root of ", root, ".",
      hint = "Ask for fewer periods."
    )
  }
  colnames(path) <- model$series
  path
}

#' @param x Any object.
#' @noRd
is_model <- function(x) {
  inherits(x, c("varcause_result", foreign_classes))
}

#' @param model A `varcause_model` or `NULL`.
#' @noRd
has_data <- function(model) {
  inherits(model, "varcause_fit")
}

#' @param model A `varcause_model`, which is returned.
#' @noRd
check_has_data <- function(model) {
  if (!has_data(model)) {
    fail("This needs data, and a `var_model()` has none.", hint = "`simulate_var()` draws some.")
  }
  model
}
