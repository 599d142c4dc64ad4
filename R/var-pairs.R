# Questions about each ordered pair of series in one fit.

#' The series in an order that depends on neither their arrangement, names nor units
#'
#' Random searches start from it, so that they take the same path in any column order.
#' @param fit A `varcause_fit`.
#' @noRd
canonical_series <- function(fit) {
  unexplained <- diag(fit$sigma) / apply(specification(fit)$values, 2, stats::var, na.rm = TRUE)
  fit$series[order(signif(unexplained, 8), enc2utf8(fit$series), method = "radix")]
}

#' F tests of each series' lags in each other equation
#' @param fit A `varcause_fit`.
#' @param extra_lags,vcov,hac_lags,threads As in [granger_test()].
#' @param pairwise As in [granger_network()].
#' @return A `list` of matrices `[effect, cause]`, the covariance's `label`, and the coefficients
#'   `A` of the model that was tested. `p_value` is `NA` where there is nothing to test.
#' @noRd
pair_tests <- function(fit, extra_lags = test_options(fit)$extra_lags, vcov = NULL,
                       hac_lags = NULL, pairwise = FALSE, threads = check_threads()) {
  lags <- fit$lags
  spec <- specification(fit)
  controls <- if (selects(spec) && !pairwise) double_selection(spec, fit$series, threads) + 0
  if (pairwise) controls <- matrix(0, 0, 0)
  if (is.null(controls)) {
    made <- guarded_fit(fit, extra_lags, vcov)
    fit <- made$fit
    lags <- made$lags
    spec <- specification(fit)
  } else {
    # What the regressions of all pairs share. It need not be possible to fit it whole.
    if (!pairwise) spec <- with_factor_lags(spec)
    spec <- with_extra_lags(respecify(spec, estimator = unselected), extra_lags)
  }
  form <- covariance_form(vcov, hac_lags, spec)
  if (form$own && !is.null(controls)) {
    fail("Each pair has its own regression here, so `vcov` must be a name, such as \"HC3\".")
  }
  pairs <- in_core(cpp_exclude_pairs(engine_data(spec), length(lags), form, controls, threads))
  pairs <- lapply(pairs, by_pair, fit$series)
  if (form$own) pairs$wald <- own_pair_walds(fit, lags, vcov)
  if (is_latent(fit)) {
    pairs$wald <- latent_pair_walds(fit, lags, form, pairs$restrictions > 0)
    pairs$loss <- pairs$wald / read_df(spec)
  }
  untested <- pairs$restrictions == 0 | diag(length(fit$series)) == 1
  if (!is.null(controls)) warn_of_untested_pairs(untested & !impossible_edges(fit))
  df <- if (is.null(controls)) read_df(spec) else pmax(pairs$df, 1)
  df <- by_pair(if (form$by_unit) form$groups - pairs$restrictions else df, fit$series)
  statistic <- replace(pairs$wald / pairs$restrictions, untested, NA)
  list(
    statistic = statistic, df1 = pairs$restrictions, df2 = df, geweke = log1p(pairs$loss),
    p_value = stats::pf(statistic, pmax(pairs$restrictions, 1), df, lower.tail = FALSE),
    lag = replace(pairs$strongest_lag, untested, NA), label = form$label, A = fit$A
  )
}

#' The Wald statistic of every ordered pair in a model with latent values
#' @inheritParams latent_walds
#' @param lags `integer`. Those tested.
#' @param testable `logical` matrix `[effect, cause]`.
#' @noRd
latent_pair_walds <- function(fit, lags, form, testable) {
  spec <- specification(fit)
  diag(testable) <- FALSE
  walds <- 0 * testable
  in_equations <- latent_walds(fit, form)
  for (effect in which(rowSums(testable) > 0)) {
    wald <- in_equations(effect)
    for (cause in which(testable[effect, ])) {
      walds[effect, cause] <- wald(regressor_series(spec) == cause & regressor_lags(spec) %in% lags)
    }
  }
  walds
}

#' @param untested `logical` matrix `[effect, cause]`.
#' @noRd
warn_of_untested_pairs <- function(untested) {
  diag(untested) <- FALSE
  if (any(untested)) {
    caution(
      "Not tested, as the regression is singular or has too few rows: ",
      listing(edge_labels(untested), most = 4), "."
    )
  }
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
  if (all(impossible_edges(fit)[effects, causes])) {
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
multi_step_lambda <- function(lambda, n_series, side = "cause") {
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

# The multi-step test's covariance grows with the square of this, and its power falls long before.
longest_test_horizon <- 50

#' Refuse models and sizes for which the multi-step test is not defined or not feasible
#' @param fit A `varcause_fit`.
#' @param horizon `integer(1)`.
#' @param pairs `numeric(1)`. Causes times effects in the largest test.
#' @noRd
check_multi_step <- function(fit, horizon, pairs) {
  if (horizon > 1 && (length(fit$lags) < fit$p || has_restrictions(fit))) {
    fail("A `horizon` above 1 needs a model with every lag up to `p` and no zero restrictions.")
  }
  if (horizon > longest_test_horizon) {
    reject(horizon, "horizon", paste("at most", longest_test_horizon))
  }
  doubles <- 2 * (pairs * fit$p * horizon)^2
  if (horizon > 1) check_memory(doubles, "The multi-step test", "Test fewer series or steps.")
}

#' Wald statistics as F or chi-squared tests, with the degrees of freedom of lmtest and vars
#' @param wald,restrictions,df2 `numeric`. An infinite `df2` gives the chi-squared test.
#' @noRd
wald_p_value <- function(wald, restrictions, df2) {
  stats::pf(wald / restrictions, restrictions, df2, lower.tail = FALSE)
}
