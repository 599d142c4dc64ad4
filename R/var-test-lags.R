# The lags of a Granger test whose order was left to the package. A test of exactly that order
# rejects too often: the order was partly chosen for the tested coefficients, and under
# moving-average errors the causes stand in for whatever own lags it leaves out.

# The effects get this many more own lags, at most: a multiple of the cube root of the rows, and a
# share of them. More hold the size under longer memory, and cost rows.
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
