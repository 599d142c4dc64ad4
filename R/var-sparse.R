# Models that select their coefficients. Once they have, the estimator's settings hold which lag
# coefficients are `selected`, the `probability` and the standardised `estimate` of each, the
# weights of the common `factors`, and the `bound` on the lags that were tried.

# Fewer series than this always fit in one equation, or else have too few rows for any model.
fewest_sparse_series <- 10
# An equation needs room for this many series. More would refuse short samples that can be fitted.
sparse_equation_width <- 3
# Lags tried by default. Each further one makes the search slower and false edges likelier.
usual_sparse_lags <- 4
# A lag counts towards the order if the probability that all its selected coefficients are spurious
# is below this. Chance often selects a coefficient, but rarely with a high probability.
spurious_lag_chance <- 0.02

unselected <- list(kind = "sparse")

sparse_estimator <- list(
  supports = "selection",
  estimate = function(spec) {
    spec <- with_some_selection(spec)
    estimator_of(spec, NULL)$estimate(spec)
  },
  free = function(spec) {
    allowed <- allowed_coefficients(spec)
    selected <- spec$estimator$selected
    if (is.null(selected)) allowed else cbind(allowed_terms(spec), selected) & (allowed %||% TRUE)
  },
  engine = function(spec, data) list(sparse = TRUE),
  carry_over = function(settings, changed) {
    if (any(c("lags", "series") %in% changed)) {
      return(unselected)
    }
    if ("constraints" %in% changed) c(unselected, bound = settings$bound) else settings
  },
  workspace = function(spec) length(spec$values) + 6 * n_variables(spec) * sum(dim(spec$values)),
  # Precision of the limits is given up so that a default call stays within seconds.
  most_draws = function(n_series) c(Inf, 199, 99, 0)[1 + sum(n_series > c(40, 100, 250))],
  title = "sparse VAR", caveat = " They take the selected coefficients as given.",
  show = function(fit) {
    say(
      "Selected: ", counted(sum(fit$A != 0), "lag coefficient"), " of ",
      format(length(fit$sigma) * length(fit$lags), big.mark = ","), ", allowing for ",
      counted(ncol(selection_of(fit)$factors), "common factor"), "."
    )
  }
)

#' The estimator's settings, which for a sparse model are what its search found
#' @param x A fit or a specification.
#' @noRd
selection_of <- function(x) {
  specification(x)$estimator
}

#' How many series an equation must have room for
#' @param spec A specification.
#' @noRd
equation_width <- function(spec) {
  min(ncol(spec$values), if (selects(spec)) sparse_equation_width)
}

#' The specification with every coefficient that the user allows, selected or not
#' @param spec A specification with lags.
#' @noRd
with_candidates <- function(spec) {
  if (selects(spec)) respecify(spec, estimator = unselected) else spec
}

#' Select each equation's coefficients
#' @param spec A sparse specification with lags.
#' @param bound `integer(1)` or `NULL`. The longest lag that was tried.
#' @noRd
with_selection <- function(spec, bound = spec$estimator$bound) {
  check_variation(spec$values)
  data <- engine_data(with_candidates(spec))
  found <- in_core(cpp_select_coefficients(data, check_threads()))
  respecify(spec, estimator = c(unselected, list(
    selected = found$selected > 0, probability = found$probability, estimate = found$estimate,
    factors = found$factor_weights / data$scale, bound = bound
  )))
}

#' Select a sparse model's coefficients, unless that is done
#' @param spec A specification with lags.
#' @noRd
with_some_selection <- function(spec) {
  if (selects(spec) && is.null(spec$estimator$selected)) with_selection(spec) else spec
}

#' Select among the lags up to a bound, and end the model at the last lag that is clearly used
#' @param spec A sparse specification.
#' @param max_p As in [fit_var()].
#' @noRd
with_selected_order <- function(spec, max_p) {
  most <- min(usual_sparse_lags, max_sparse_states %/% ncol(spec$values))
  bound <- max_p %||% sound_order(spec, most)
  longest <- with_selection(respecify(spec, lags = seq_len(bound)), bound)
  by_lag <- matrix(longest$estimator$probability, ncol = bound)
  none_real <- apply(by_lag, 2, function(chance) prod(1 - chance[chance > 0.5]))
  order <- max(1, which(none_real < spurious_lag_chance))
  # A shorter model has more rows.
  if (order < bound) with_selection(respecify(spec, lags = seq_len(order)), bound) else longest
}

#' Add columns at each of some lags to a specification's terms
#' @param spec A specification with lags.
#' @param columns `numeric` matrix, one row per period.
#' @param lags `integer`. One per column.
#' @noRd
with_lagged_terms <- function(spec, columns, lags) {
  terms <- matrix(NA_real_, nrow(columns), length(lags))
  colnames(terms) <- sprintf("%s.l%d", colnames(columns), lags)
  for (lag in unique(lags)) terms[, lags == lag] <- columns[earlier_row(spec, lag), lags == lag]
  respecify(spec, exogenous = cbind(spec$exogenous, terms))
}

#' What a sparse model is tested in: nothing selected, and the factors' lags as terms
#' @param spec A sparse specification with its selection.
#' @noRd
with_factor_lags <- function(spec) {
  factors <- spec$values %*% spec$estimator$factors
  colnames(factors) <- sprintf("(factor %d)", seq_len(ncol(factors)))
  copies <- rep(seq_len(ncol(factors)), length(spec$lags))
  lags <- rep(spec$lags, each = ncol(factors))
  with_lagged_terms(with_candidates(spec), factors[, copies, drop = FALSE], lags)
}

#' For each series, which lags help to predict it or its own lags: the controls of its tests
#' @param spec A sparse specification with its selection.
#' @param series `character`.
#' @param threads `integer(1)`.
#' @return A `logical` matrix, lagged regressors x `series`.
#' @noRd
double_selection <- function(spec, series, threads) {
  at <- match(series, colnames(spec$values))
  confounders <- in_core(cpp_select_confounders(engine_data(with_factor_lags(spec)), at, threads))
  confounders > 0 | t(spec$free[at, regressor_lags(spec) > 0, drop = FALSE])
}

#' The ordinary VAR of a few series of a sparse fit, with the controls for all of them as terms
#' @param fit A sparse `varcause_fit`.
#' @param series `character`.
#' @param threads `integer(1)`.
#' @noRd
controlled_fit <- function(fit, series, threads) {
  spec <- specification(fit)
  owner <- rep(fit$series, length(fit$lags))
  chosen <- rowSums(double_selection(spec, series, threads)) > 0 & !owner %in% series
  lags <- rep(fit$lags, each = length(fit$series))[chosen]
  part <- respecify(with_factor_lags(spec), estimator = NULL, series = series)
  part <- with_lagged_terms(part, spec$values[, owner[chosen], drop = FALSE], lags)
  needed <- length(regressor_lags(part)) + length(series)
  if (free_rows(part) <= needed) {
    fail(
      "A test of ", length(series), " series needs more than ", needed, " rows for their lags and ",
      "controls, and there are ", free_rows(part), ".",
      hint = "Name fewer series in `cause` and `effect`, or use `granger_network()`."
    )
  }
  estimate(part)
}
