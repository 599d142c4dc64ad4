# The lags of a Granger test: extra ones for unit roots, and further own lags where the package
# chose the order. A test of exactly the chosen order rejects too often: the order was partly chosen
# for the tested coefficients, and under moving-average errors the causes stand in for omitted own
# lags.

# The effects' further own lags are bounded by the `most`, by a multiple of the cube root of the
# rows, by a `share` of the rows, and by the `states` of the model. More keep the test's size under
# longer memory, and cost rows.
own_lag_limits <- c(most = 12, per_cube_root = 1.5, share = 0.05, states = 400)
# Above this root least squares is biased enough to inflate a test of one lag, and two are tested.
biased_root <- 0.85

#' Whether the package chose the order, in a model that further own lags can be added to
#' @param spec A specification.
#' @noRd
takes_own_lags <- function(spec) {
  chosen <- isTRUE(spec$adaptation$guards_tests) && !is.null(spec$adaptation$lag_bound)
  chosen && !is_panel(spec) && !hides_a_series(spec)
}

#' The fit in which a test is made
#' @param fit A `varcause_fit`.
#' @param extra_lags,vcov As in [granger_test()].
#' @param effects `character`. Series that count as each other's own, so that they share regressors.
#' @return The `fit`, and the `lags` that are tested where its restrictions allow them.
#' @noRd
guarded_fit <- function(fit, extra_lags, vcov = NULL, effects = NULL) {
  spec <- specification(fit)
  rows <- (length(spec$rows) - max(unread_rows(spec))) / max(spec$run)
  count <- floor(min(
    own_lag_limits[["most"]], own_lag_limits[["per_cube_root"]] * rows^(1 / 3),
    own_lag_limits[["share"]] * rows,
    own_lag_limits[["states"]] / length(fit$series) - length(fit$lags)
  ))
  unguarded <- function() list(fit = tested_fit(fit, extra_lags, vcov), lags = fit$lags)
  if (!takes_own_lags(spec) || is.matrix(vcov) || count < 1) {
    return(unguarded())
  }
  biased <- fit$p == 1 && extra_lags == 0 && fit$roots[1] > biased_root &&
    spec$adaptation$lag_bound > 1
  tested <- if (biased) 1:2 else fit$lags
  untested <- max(tested) + seq_len(extra_lags)
  own <- setdiff(seq_len(short_order(fit) + count), c(tested, untested))
  apart <- diag(length(fit$series)) == 0 & !outer(fit$series %in% effects, fit$series %in% effects)
  rules <- lapply(own, function(lag) edge_rule(by_pair(apart, fit$series), lag))
  lags <- sort(c(tested, untested, own))
  guarded <- attempt(estimate(
    respecify(spec, lags = lags, constrain = rules, estimator = NULL, extra_lags = 0L)
  ))
  if (is_refusal(guarded)) {
    return(unguarded())
  }
  list(
    fit = guarded, lags = lags[lags <= max(tested)], own_lags = length(own), tested = length(tested)
  )
}

#' Add lags that a test leaves untested
#' @param spec A specification with lags.
#' @param extra_lags `integer(1)`.
#' @noRd
with_extra_lags <- function(spec, extra_lags = spec$extra_lags %||% 0) {
  if (extra_lags == 0) {
    return(spec)
  }
  check_extra_lags(spec, extra_lags)
  respecify(spec, lags = c(spec$lags, max(spec$lags) + seq_len(extra_lags)), extra_lags = 0L)
}

#' @inheritParams with_extra_lags
#' @noRd
check_extra_lags <- function(spec, extra_lags) {
  if (extra_lags > nrow(spec$values)) {
    reject(extra_lags, "extra_lags", "less than the number of rows")
  }
}

#' The `extra_lags` and `vcov` with which a fit is tested
#'
#' A user's covariance matrix belongs to the fit's own lags, so no lag is added. But `vcov()` of a
#' fit with a rank is singular, and the test then computes its own.
#' @param fit A `varcause_fit`.
#' @param extra_lags,vcov As in [granger_test()].
#' @noRd
test_options <- function(fit, extra_lags = NULL, vcov = NULL) {
  if (is.matrix(vcov) && unit_roots(fit) > 0 && isTRUE(all.equal(vcov, stats::vcov(fit)))) {
    vcov <- NULL
  }
  usual <- if (!is.matrix(vcov)) specification(fit)$extra_lags
  list(extra_lags = extra_lags %||% usual %||% 0, vcov = vcov)
}

#' The least-squares fit in which a test is made, whatever the rank
#' @param fit A `varcause_fit`.
#' @param extra_lags `integer(1)`.
#' @param vcov As in [granger_test()].
#' @noRd
tested_fit <- function(fit, extra_lags, vcov = NULL) {
  if (extra_lags == 0 && unit_roots(fit) == 0) {
    return(fit)
  }
  if (extra_lags > 0 && is.matrix(vcov)) {
    fail("`extra_lags` refits the model, so `vcov` cannot be a matrix. Give a function or a name.")
  }
  estimate(respecify(with_extra_lags(specification(fit), extra_lags), estimator = NULL))
}
