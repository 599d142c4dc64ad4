# Questions about each ordered pair of series in one fit.

#' A design's `free`, spelled out when it has no restrictions
#' @param design A design with lags.
#' @noRd
free_mask <- function(design) {
  design$free %||% matrix(TRUE, ncol(design$values), length(regressor_lags(design)))
}

#' Which edges a design rules out at every lag
#' @param design A design with lags.
#' @noRd
impossible_edges <- function(design) {
  series <- colnames(design$values)
  lagged <- free_mask(with_candidates(design))[, regressor_lags(design) > 0]
  by_pair(rowSums(matrix(lagged, length(series)^2)) == 0, series) & diag(length(series)) == 0
}

#' The user's known edges, with those that the fit already carries
#' @param fit A `varcause_fit`.
#' @param forbid,require As in [causal_structure()].
#' @noRd
fit_knowledge <- function(fit, forbid, require) {
  known <- known_edges(forbid, require, nameable(fit), impossible_edges(fit$design))
  earlier <- fit$identified$known$required
  if (!is.null(earlier)) {
    known$required <- known$required | (
      apply(earlier[, , -1, drop = FALSE], 1:2, any) & !known$forbidden
    )
  }
  known
}

#' Remove edges from a design at every lag
#' @param design A design with lags.
#' @param edges `logical` matrix `[effect, cause]`.
#' @noRd
without_edges <- function(design, edges) {
  if (!any(edges)) {
    return(design)
  }
  kept <- free_coefficients(!edges, design)
  if (is_sparse(design)) design$sparse$allowed <- kept & (design$sparse$allowed %||% TRUE)
  replace(design, "free", list(free_mask(design) & kept))
}

#' Keep some series of a design, in the order given
#' @param design A design with lags.
#' @param series `character`.
#' @noRd
with_series <- function(design, series) {
  at <- match(series, colnames(design$values))
  if (!is.null(design$free)) {
    terms <- ncol(design$exogenous)
    lagged <- terms + outer(at, (seq_along(design$lags) - 1) * ncol(design$values), "+")
    design$free <- design$free[at, c(seq_len(terms), lagged), drop = FALSE]
  }
  design$recursion <- NULL
  # The rank of a part of the system is unknown.
  if (length(at) < ncol(design$values)) design$long_run <- NULL
  design$offset <- design$offset[, at, drop = FALSE]
  design$values <- design$values[, at, drop = FALSE]
  design$observed <- design$observed[, at, drop = FALSE]
  design
}

#' The series in an order that depends on neither their arrangement, names nor units
#'
#' Random searches start from it, so that they take the same path in any column order.
#' @param fit A `varcause_fit`.
#' @noRd
canonical_series <- function(fit) {
  unexplained <- diag(fit$sigma) / apply(fit$design$values, 2, stats::var, na.rm = TRUE)
  fit$series[order(signif(unexplained, 8), enc2utf8(fit$series), method = "radix")]
}

#' F tests of each series' lags in each other equation
#' @param fit A `varcause_fit`.
#' @param extra_lags,vcov,hac_lags,threads As in [granger_test()].
#' @param pairwise As in [granger_network()].
#' @return A `list` of matrices `[effect, cause]`, and the covariance's `label`. `p_value` is `NA`
#'   where there is nothing to test.
#' @noRd
pair_tests <- function(fit, extra_lags = test_options(fit)$extra_lags, vcov = NULL,
                       hac_lags = NULL, pairwise = FALSE, threads = check_threads()) {
  n_lags <- length(fit$lags)
  controls <- if (pairwise) {
    matrix(0, 0, 0)
  } else if (is_sparse(fit$design)) {
    double_selection(fit$design, fit$series, threads) + 0
  }
  if (is.null(controls)) {
    fit <- tested_fit(fit, extra_lags, vcov)
  } else {
    fit$design <- design_of_pairs(fit$design, extra_lags, pairwise)
  }
  form <- covariance_form(vcov, hac_lags, fit$design)
  if (form$own && !is.null(controls)) {
    fail("Each pair has its own regression here, so `vcov` must be a name, such as \"HC3\".")
  }
  pairs <- in_core(cpp_exclude_pairs(engine_data(fit$design), n_lags, form, controls, threads))
  pairs <- lapply(pairs, by_pair, fit$series)
  if (form$own) pairs$wald <- own_pair_walds(fit, fit$lags[seq_len(n_lags)], vcov)
  untested <- pairs$restrictions == 0 | diag(length(fit$series)) == 1
  df <- if (is.null(controls)) equation_df(fit$design) else pmax(pairs$df, 1)
  df <- by_pair(if (form$by_unit) form$groups - pairs$restrictions else df, fit$series)
  statistic <- replace(pairs$wald / pairs$restrictions, untested, NA)
  list(
    statistic = statistic, df1 = pairs$restrictions, df2 = df, geweke = log1p(pairs$loss),
    p_value = stats::pf(statistic, pmax(pairs$restrictions, 1), df, lower.tail = FALSE),
    lag = replace(pairs$strongest_lag, untested, NA), label = form$label
  )
}

#' What the regressions of all pairs share. It need not be possible to fit it whole.
#' @param design A design with lags.
#' @param extra_lags `integer(1)`.
#' @param pairwise `logical(1)`. Whether to do without a sparse model's factors.
#' @noRd
design_of_pairs <- function(design, extra_lags, pairwise) {
  design <- if (pairwise) with_candidates(design) else with_factor_lags(design)
  design$sparse <- list(allowed = design$free)
  with_candidates(replace(with_extra_lags(design, extra_lags), "long_run", NULL))
}

#' Each pair's coefficient at its own lag
#' @param coefficients `numeric` array `[effect, cause, lag]`.
#' @param lag `numeric` matrix `[effect, cause]`.
#' @noRd
at_pair_lags <- function(coefficients, lag) {
  replace(lag, TRUE, coefficients[cbind(c(row(lag)), c(col(lag)), c(lag))])
}

#' @param p_value `numeric` matrix with `NA` for untested pairs.
#' @param adjust `character(1)`. A method of [stats::p.adjust()].
#' @noRd
adjust_pairs <- function(p_value, adjust) {
  replace(p_value, TRUE, stats::p.adjust(p_value, adjust))
}

#' @param fit A `varcause_fit`.
#' @param causes,effects `character`.
#' @noRd
check_testable <- function(fit, causes, effects) {
  if (all(impossible_edges(fit$design)[effects, causes])) {
    fail(
      "The model already holds every lag of ", quoted(causes), " at zero for ", quoted(effects),
      ", so there is nothing to test."
    )
  }
}

#' "a does not Granger-cause b or c", and the claim that opposes it
#' @param cause,effect `character`.
#' @noRd
no_causality <- function(cause, effect) {
  one <- length(cause) == 1
  c(
    paste(listing(cause), if (one) "does" else "do", "not Granger-cause", listing(effect, "or")),
    paste(listing(cause, "or"), "helps to forecast", listing(effect, "or"))
  )
}

#' @inheritParams no_causality
#' @noRd
no_instantaneous <- function(cause, effect) {
  c(
    paste("there is no instantaneous causality between", toString(cause), "and", toString(effect)),
    paste(listing(cause, "or"), "moves with", listing(effect, "or"), "within a period")
  )
}

#' The multi-step test's lambda
#' @param lambda As in [granger_test()].
#' @param n_series `integer`. The number of series in each VAR.
#' @param side `character(1)`. Which of the paper's two rules of thumb applies.
#' @return One lambda per `n_series`.
#' @noRd
settle_lambda <- function(lambda, n_series, side = "cause") {
  if (!identical(lambda, "rule")) {
    if (!is_number(lambda) || !is.finite(lambda) || lambda <= 0) {
      reject(lambda, "lambda", "a positive number or \"rule\"")
    }
    return(rep(lambda, length(n_series)))
  }
  rule <- if (side == "cause") 9 - n_series else 35 - 5 * n_series
  if (any(rule <= 0)) {
    fail(
      "The rule of thumb gives no positive `lambda` for ", max(n_series), " series. Give a number."
    )
  }
  rule
}

#' Refuse models and sizes for which the multi-step test is not defined or not feasible
#' @param fit A `varcause_fit`.
#' @param horizon `integer(1)`.
#' @param pairs `numeric(1)`. Causes times effects in the largest test.
#' @noRd
check_multi_step <- function(fit, horizon, pairs) {
  if (horizon > 1 && (length(fit$lags) < fit$p || !all(fit$design$free))) {
    fail("A `horizon` above 1 needs a model with every lag up to `p` and no zero restrictions.")
  }
  if (horizon > 50) reject(horizon, "horizon", "at most 50")
  if (horizon > 1) {
    check_memory(
      2 * (pairs * fit$p * horizon)^2, "The multi-step test", "Test fewer series or steps."
    )
  }
}

#' Wald statistics as F or chi-squared tests, with the degrees of freedom of lmtest and vars
#' @param wald,restrictions,df2 `numeric`. An infinite `df2` gives the chi-squared test.
#' @noRd
wald_p_value <- function(wald, restrictions, df2) {
  stats::pf(wald / restrictions, restrictions, df2, lower.tail = FALSE)
}
