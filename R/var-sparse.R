# Models that select their coefficients. Such a design's `free` holds the selected ones, and its
# `sparse` holds the user's `allowed` in the same layout; the `probability` and the standardised
# `estimate` of every lag coefficient; and the weights of the common `factors`.

# Fewer series than this always fit in one equation, or else have too few rows for any model.
fewest_sparse_series <- 10

#' @param design A design, or `NULL`.
#' @noRd
is_sparse <- function(design) {
  !is.null(design[["sparse"]])
}

#' How many series an equation must have room for
#' @param design A design.
#' @noRd
equation_width <- function(design) {
  if (is_sparse(design)) min(ncol(design$values), 3) else ncol(design$values)
}

#' Set the user's restrictions aside, and start from each series' own lags
#' @param design A sparse design with lags, whose `free` is the user's.
#' @noRd
before_selection <- function(design) {
  design$sparse <- list(allowed = design$free)
  n <- ncol(design$values)
  own <- matrix(c(rep(TRUE, n * ncol(design$exogenous)), rep(diag(n) == 1, length(design$lags))), n)
  design$free <- own & (design$free %||% TRUE)
  design
}

#' The design with every coefficient that the user allows, selected or not
#' @param design A design with lags.
#' @noRd
with_candidates <- function(design) {
  if (is_sparse(design)) design["free"] <- list(design$sparse$allowed)
  design
}

#' Select each equation's coefficients
#' @param design A sparse design with lags.
#' @noRd
with_selection <- function(design) {
  check_variation(design$values)
  data <- engine_data(with_candidates(design))
  found <- in_core(cpp_select_coefficients(data, check_threads()))
  design$free[, regressor_lags(design) > 0] <- found$selected > 0
  design$sparse[c("probability", "estimate", "factors")] <- list(
    found$probability, found$estimate, found$factor_weights / data$scale
  )
  design
}

#' Select among the lags up to a bound, and end the model at the last lag that is clearly used
#' @param design A sparse design.
#' @param max_p,allowed As in [fit_var()].
#' @noRd
with_selected_order <- function(design, max_p, allowed) {
  n <- ncol(design$values)
  if (length(dim(allowed)) == 3) max_p <- max_p %||% dim(allowed)[3]
  bound <- max_p %||% max(1, largest_order(design, 2, most = min(4, max_sparse_states %/% n)))
  longest <- with_selection(with_selected_lags(design, check_count(bound, "max_p"), allowed))
  # Chance alone often selects a coefficient at a lag, but rarely makes it sure that one is real.
  by_lag <- matrix(longest$sparse$probability, ncol = bound)
  none_real <- apply(by_lag, 2, function(chance) prod(1 - chance[chance > 0.5]))
  order <- max(1, which(none_real < 0.02))
  # A shorter model has more rows.
  design <- if (order < bound) {
    with_selection(with_selected_lags(design, order, allowed))
  } else {
    longest
  }
  design$sparse$bound <- bound
  design
}

#' @param design A design.
#' @param order `integer(1)`.
#' @param allowed As in [fit_var()]. It may have more lags than `order`.
#' @noRd
with_selected_lags <- function(design, order, allowed) {
  if (length(dim(allowed)) == 3) {
    allowed <- allowed[, , seq_len(min(order, dim(allowed)[3])), drop = FALSE]
  }
  with_lags(design, seq_len(order), allowed)
}

#' Add columns at each of some lags to a design's terms
#' @param design A design with lags.
#' @param columns `numeric` matrix, one row per period.
#' @param lags `integer`. One per column.
#' @noRd
with_lagged_terms <- function(design, columns, lags) {
  terms <- matrix(NA_real_, nrow(columns), length(lags))
  colnames(terms) <- sprintf("%s.l%d", colnames(columns), lags)
  for (lag in unique(lags)) terms[, lags == lag] <- columns[earlier_row(design, lag), lags == lag]
  if (!is.null(design$free)) {
    lagged <- regressor_lags(design) > 0
    design$free <- cbind(
      design$free[, !lagged, drop = FALSE], matrix(TRUE, nrow(design$free), ncol(terms)),
      design$free[, lagged, drop = FALSE]
    )
  }
  design$exogenous <- cbind(design$exogenous, terms)
  design
}

#' The design in which a sparse model is tested: nothing selected, and the factors' lags as terms
#' @param design A sparse design with its selection.
#' @noRd
with_factor_lags <- function(design) {
  factors <- design$values %*% design$sparse$factors
  colnames(factors) <- sprintf("(factor %d)", seq_len(ncol(factors)))
  copies <- rep(seq_len(ncol(factors)), length(design$lags))
  lags <- rep(design$lags, each = ncol(factors))
  with_lagged_terms(with_candidates(design), factors[, copies, drop = FALSE], lags)
}

#' For each series, which lags help to predict it or its own lags: the controls of its tests
#' @param design A sparse design with its selection.
#' @param series `character`.
#' @param threads `integer(1)`.
#' @return A `logical` matrix, lagged regressors x `series`.
#' @noRd
double_selection <- function(design, series, threads) {
  at <- match(series, colnames(design$values))
  confounders <- in_core(cpp_select_confounders(engine_data(with_factor_lags(design)), at, threads))
  confounders > 0 | t(design$free[at, regressor_lags(design) > 0, drop = FALSE])
}

#' The ordinary VAR of a few series of a sparse fit, with the controls for all of them as terms
#' @param fit A sparse `varcause_fit`.
#' @param series `character`.
#' @param threads `integer(1)`.
#' @noRd
controlled_fit <- function(fit, series, threads) {
  design <- fit$design
  owner <- rep(fit$series, length(fit$lags))
  chosen <- rowSums(double_selection(design, series, threads)) > 0 & !owner %in% series
  lags <- rep(fit$lags, each = length(fit$series))[chosen]
  part <- with_series(replace(with_factor_lags(design), "sparse", NULL), series)
  part <- with_lagged_terms(part, design$values[, owner[chosen], drop = FALSE], lags)
  needed <- length(regressor_lags(part)) + length(series)
  if (free_rows(part) <= needed) {
    fail(
      "A test of ", length(series), " series needs more than ", needed, " rows for their lags and ",
      "controls, and there are ", free_rows(part), ".",
      hint = "Name fewer series in `cause` and `effect`, or use `granger_network()`."
    )
  }
  fit_design(part)
}
