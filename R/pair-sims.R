# The leads that are tested by default. More catch slower effects, and dilute quick ones.
usual_sims_leads <- 4
# Cochrane and Orcutt's rounds, of which the first few choose the filter's order anew. More would
# come nearer to convergence, at two regressions each.
gls_rounds <- c(all = 4, choosing_order = 2)
# The Ljung-Box check's degrees of freedom: more detect longer autocorrelation, but need longer
# runs. Its levels for a fixed and an estimated filter: higher ones give more false warnings.
ljung_box_df <- c(most = 10, rows_each = 5)
ljung_box_levels <- c(fixed = 0.05, estimated = 0.001)

#' Sims' two-sided regression test
#'
#' If `cause` does not cause `effect`, the future of `effect` says nothing about `cause` once its
#' present and past are known. The test is the F test of the leads, \eqn{j < 0}, in
#' \deqn{cause_t = \sum_{j=-leads}^{past} V_j\, effect_{t-j} + h_t.}
#' The errors \eqn{h_t} are autocorrelated, so the whole equation is filtered first. A Ljung-Box
#' test checks what is left. Other series in `x` are ignored.
#'
#' @section Filters:
#' * `"joint"` estimates the filter with the regression, by adding `past` lags of `cause` to it
#'   (Geweke, Meese and Dent 1983). After that filter a few lags capture the whole lag distribution,
#'   so this is the only choice that keeps its level when `effect` has a long-lasting influence on
#'   `cause`.
#' * `"gls"` estimates the errors' autoregression and the regression in turn, for a fixed four
#'   rounds (Pierce and Haugh's section 9.2).
#' * `"ar"` uses the autoregression of `cause` itself (section 8.3).
#' * `"fixed"` is Sims' \eqn{(1 - 0.75B)^2}. It finds causality too often when it leaves
#'   autocorrelation, and you get a warning if it does.
#' * `"spectral"` is Hannan's efficient estimator (section 9.2). After the `"ar"` filter, it divides
#'   each frequency by a smoothed periodogram of the errors.
#' * `"ratio"` is his inefficient one (section 7.1): the cross-spectrum over the spectrum of
#'   `effect`, transformed back, after both series are filtered by the autoregression of `effect`.
#' * `"separate"` whitens each series by its own autoregression (section 8.3), so the `weights` are
#'   those between the whitened series. Pierce and Haugh warn that the statistic's distribution is
#'   known only for independent series.
#'
#' In simulations with 200 rows, 5% tests rejected 4% to 6% of the time with `"joint"`, `"ar"`,
#' `"spectral"` and `"separate"`; up to 8% with `"ratio"` and `"fixed"`; and up to 12% with `"gls"`.
#'
#' @inheritParams haugh_test
#' @param ... Options of [fit_var()] for the pair's VAR, whose terms are used in the regression and
#'   whose order sets the defaults below.
#' @param filter `character(1)`. See Filters.
#' @param leads `integer(1)`. Future values tested; by default 4, or the VAR's order if larger. A
#'   long delay that `adapt` has found counts as far as the rows allow.
#' @param past `integer(1)`. Past values; by default as many as `leads` for `"joint"`, and twice
#'   as many otherwise.
#' @return An `htest`, with the lag `weights` \eqn{V_j} in the data's units, the `filter`'s AR
#'   coefficients, and the `autocorrelation` check.
#' @references Sims, C. A. (1972). Money, income, and causality. *American Economic Review*, 62,
#'   540-552.
#'
#' Hannan, E. J. (1963). Regression for time series. In M. Rosenblatt (ed.), *Time Series Analysis*,
#' 17-37. Wiley.
#'
#' Geweke, J., Meese, R. and Dent, W. (1983). Comparing alternative tests of causality in temporal
#' systems. *Journal of Econometrics*, 21, 161-194.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons")]))
#' sims_test(growth, cause = "realcons", effect = "realgdp")
#' @export
sims_test <- function(x, cause, effect, ...,
                      filter = c("joint", "gls", "ar", "fixed", "spectral", "ratio", "separate"),
                      leads = NULL, past = NULL) {
  titles <- c(
    joint = "jointly estimated filter", gls = "GLS", ar = "whitening filter",
    fixed = "fixed filter", spectral = "Hannan's efficient estimator",
    ratio = "Hannan's ratio of spectra", separate = "separately whitened series"
  )
  filter <- check_option(filter, "filter", names(titles))
  fit <- fit_pair(x, cause, effect, ...)
  cause <- fit$series[1]
  effect <- fit$series[2]
  leads <- check_lag_count(leads %||% default_leads(fit), "leads", fit)
  past <- past %||% min(if (filter == "joint") leads else 2 * leads, nobs(fit) - 1)
  past <- check_lag_count(past, "past", fit, lowest = 0)
  outcome <- two_sided_regression(fit, filter, leads, past)
  fixed <- filter == "fixed"
  left <- ljung_box(specification(fit), outcome$residuals, if (fixed) 0 else length(outcome$ar))
  left_p <- left[["p_value"]]
  level <- ljung_box_levels[[if (fixed) "fixed" else "estimated"]]
  # The ratio of spectra leaves the errors as they are, and allows for that.
  doubt <- if (filter != "ratio" && left_p < level) {
    remedy <- if (filter == "joint") paste0("`past = ", 2 * past + 1, "`") else '`filter = "joint"`'
    caution("The filter leaves autocorrelation in the errors, so this test may reject too often.",
      hint = paste0("Try ", remedy, ".")
    )
    evidence <- "the filter leaves some, so the p-value cannot be trusted"
    new_doubt("autocorrelated_errors", evidence, remedy)
  }
  test <- fit_test(fit, paste("Sims test:", titles[[filter]]), no_causality(cause, effect),
    c(F = outcome$statistic), c(df1 = leads, df2 = outcome$df), outcome$p_value,
    data = paste(cause, "on", counted(leads, "lead"), "and", counted(past, "lag"), "of", effect),
    notes = paste0("Autocorrelation left in the errors: Ljung-Box p ", format_p(left_p, "= "), "."),
    weights = outcome$weights, filter = outcome$ar, autocorrelation = left,
    own_doubts = rbind(doubt, short_run_doubt(fit)), cause = cause, effect = effect
  )
  with_replay(test, "sims_test", c("filter", "leads", "past"))
}

#' @param fit The result of `fit_pair()`.
#' @param filter,leads,past As in [sims_test()].
#' @return The result of `regress()`, with the filter's `ar` and the lag `weights`.
#' @noRd
two_sided_regression <- function(fit, filter, leads, past) {
  spec <- specification(fit)
  columns <- pair_columns(fit)
  own_model <- function(side) prewhiten(fit, side, columns = columns)
  if (filter == "separate") {
    for (side in c("cause", "effect")) columns[[side]] <- own_model(side)$residuals
    columns$terms <- matrix(1, length(columns$cause))
    spec <- respecify(spec, volatility = NULL)
  }
  known <- cbind(columns$terms, lag_columns(spec, columns$effect, past:0))
  future <- lag_columns(spec, columns$effect, -seq_len(leads))
  filtered_fit <- function(ar, estimator = regress) {
    filtered <- function(values) apply_filter(spec, values, ar)
    found <- estimator(spec, drop(filtered(columns$cause)), filtered(known), filtered(future))
    c(found, list(ar = ar))
  }
  outcome <- switch(filter,
    joint = regress(
      spec, columns$cause, cbind(lag_columns(spec, columns$cause, seq_len(past)), known), future
    ),
    gls = {
      ar <- own_model("cause")$ar
      for (round in seq_len(gls_rounds[["all"]])) {
        errors <- columns$cause - drop(cbind(known, future) %*% filtered_fit(ar)$coefficients)
        order <- if (round > gls_rounds[["choosing_order"]]) length(ar)
        ar <- autoregression(spec, errors, terms = known[, 0], order)$ar
      }
      filtered_fit(ar)
    },
    ar = filtered_fit(own_model("cause")$ar),
    fixed = filtered_fit(c(1.5, -0.5625)), # Sims' (1 - 0.75 B)^2
    # Filtering first keeps the peak of a persistent spectrum from leaking into the rest.
    spectral = filtered_fit(own_model("cause")$ar, spectral_regression),
    ratio = {
      input <- own_model("effect")
      filtered <- drop(apply_filter(spec, columns$cause, input$ar))
      response <- regress(spec, filtered, columns$terms)$residuals
      c(spectral_ratio(spec, response, input$residuals, leads, past), input["ar"])
    },
    separate = filtered_fit(numeric())
  )
  weights <- rev(utils::tail(outcome$coefficients, past + leads + 1)) / columns$units
  if (filter == "joint") {
    outcome$ar <- outcome$coefficients[seq_len(past)]
    # The joint regression estimates the filtered weights, so the filter is undone.
    if (past > 0) weights <- as.vector(stats::filter(weights, outcome$ar, "recursive"))
  }
  c(outcome, list(weights = stats::setNames(weights, -leads:past)))
}

#' @param spec A specification.
#' @param residuals `numeric`.
#' @param fitted `integer(1)`. AR coefficients that were estimated.
#' @noRd
ljung_box <- function(spec, residuals, fitted) {
  affordable <- sum(!is.na(residuals)) %/% (ljung_box_df[["rows_each"]] * max(row_runs(spec)))
  df <- max(1, min(ljung_box_df[["most"]], affordable))
  found <- cross_correlations(spec, residuals, residuals, seq_len(fitted + df))
  statistic <- sum(found$rows * (found$rows + 2) * found$correlation^2 / found$pairs)
  c(statistic = statistic, df = df, p_value = wald_p_value(statistic, df, Inf))
}

#' As many leads as the order, but no more than the rows can carry for a delay that adaptation found
#' @param fit A `varcause_fit`.
#' @noRd
default_leads <- function(fit) {
  # Each lead brings up to two lags.
  carried <- affordable_lags(nobs(fit), columns_each = 3)
  order <- if (is.null(delayed_lags(fit))) fit$p else min(fit$p, max(short_order(fit), carried))
  max(usual_sims_leads, order)
}
