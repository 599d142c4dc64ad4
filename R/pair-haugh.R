#' Haugh's cross-correlation tests
#'
#' Whitens each of two series by its own model and examines the correlations \eqn{r_k} between the
#' cause's residual at \eqn{t - k} and the effect's at \eqn{t}. The statistic is
#' \eqn{n \sum_k r_k^2} (Pierce and Haugh's 7.13), or in its small-sample form
#' \eqn{n^2 \sum_k r_k^2 / (n - |k|)}, with one degree of freedom per lag. Other series in `x` are
#' ignored.
#'
#' @section Methods:
#' * `"residual"` is the plain test. It is exact for independence, and the default there. For one
#'   direction or lag 0 it loses its level when the series are related in any other way.
#' * `"dynamic"`, the default otherwise, stays valid. For a direction, the cause's residual comes
#'   from a regression on its own past and the effect's present and past (7.14, 7.15). For lag 0,
#'   both residuals come from the pair's VAR, because feedback alone correlates the plain ones.
#' * `"input"` filters both series by the cause's autoregression (section 7.1). It adds the lag
#'   `weights` of the effect on the cause, in the data's units, and allows for the autocorrelation
#'   left in the effect.
#' * `"regression"` is Granger's F test of the effect's residual on the cause's (section 8.1).
#' * `"stepwise"` is his variant that picks the lags one by one, and returns them as `selected`. The
#'   test is that of the best lag, allowing for the number that were tried.
#' * `"transfer"` is Priestley's regression (section 8.2), which adds the present cause and up to
#'   two lags of the effect's residual. It returns the rational `transfer` function, its `weights`,
#'   and the share of the variance that it leaves `unexplained`, beside the lower bound that a
#'   two-sided function attains.
#'
#' Pierce and Haugh warn that the last four share the limits of `"residual"`. In simulations with
#' 200 rows, all rejected 4% to 6% of the time at the 5% level for independent series. With
#' persistent series, correlated shocks and an effect the other way, `"residual"`, `"regression"`
#' and `"stepwise"` rejected 2%, `"transfer"` 15% and `"input"` 99%.
#'
#' @inheritParams causal_structure
#' @param cause,effect `character(1)`. The two series. Swap them to test the other direction.
#' @param ... Options of [fit_var()] for the pair's VAR. Its terms are used in every regression, and
#'   its lags in the dynamic one.
#' @param null `character(1)`. `"direction"`: `cause` does not cause `effect` (lags 1 and up).
#'   `"independence"`: no relation at any lag. `"instantaneous"`: none at lag 0.
#' @param method `character(1)`. See Methods.
#' @param max_lag `integer(1)`. The largest lag; by default the logarithm of the number of rows,
#'   or the VAR's order if that is larger.
#' @param whiten `integer`. An AR order, an ARIMA order `c(p, d, q)`, or a `list` of those named by
#'   series. By default each series gets the AR order that AIC selects.
#' @param small_sample `logical(1)`. Whether to use the small-sample form.
#' @return An `htest` with the data frame `correlations`, those of the whitened series, which
#'   `plot()` draws.
#' @references Pierce, D. A. and Haugh, L. D. (1977). Causality in temporal systems:
#'   characterizations and a survey. *Journal of Econometrics*, 5, 265-293.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons")]))
#' test <- haugh_test(growth, cause = "realcons", effect = "realgdp")
#' test
#' plot(test)
#' haugh_test(growth, "realcons", "realgdp", null = "independence", whiten = c(1, 0, 1))
#' @export
haugh_test <- function(x, cause, effect, ...,
                       null = c("direction", "independence", "instantaneous"),
                       method = NULL, max_lag = NULL, whiten = NULL, small_sample = TRUE) {
  null <- check_option(null, "null", c("direction", "independence", "instantaneous"))
  methods <- c(
    if (null != "independence") "dynamic", "residual", "input", "regression",
    "stepwise", if (null == "direction") "transfer"
  )
  method <- check_option(method %||% methods[1], "method", methods)
  stated <- stated_arguments("small_sample")
  small_sample <- check_flag(small_sample, "small_sample")
  fit <- fit_pair(x, cause, effect, ...)
  spec <- specification(fit)
  max_lag <- check_lag_count(max_lag %||% max(fit$p, round(log(nobs(fit)))), "max_lag", fit)
  all_lags <- -max_lag:max_lag
  lags <- switch(null, direction = seq_len(max_lag), independence = all_lags, instantaneous = 0)
  white <- whitened_pair(fit, method, whiten)
  correlations <- cross_correlations(spec, white$cause, white$effect, all_lags)
  regression <- switch(method,
    regression = residual_regression, stepwise = stepwise_regression, transfer = transfer_regression
  )
  outcome <- if (!is.null(regression)) {
    refuse_unused(stated, paste0("method = \"", method, "\""), caution)
    regression(respecify(spec, volatility = NULL), white, lags)
  } else {
    tested <- if (method == "dynamic") {
      dynamic_correlations(fit, white, null, lags)
    } else {
      correlations[all_lags %in% lags, ]
    }
    own <- if (method == "input") {
      cross_correlations(spec, white$effect, white$effect, seq_along(lags) - 1)$correlation
    }
    correlation_statistic(tested, small_sample, own)
  }
  if (method == "dynamic" && null == "instantaneous") white$label <- "residuals of the pair's VAR"
  cause <- fit$series[1]
  effect <- fit$series[2]
  hypotheses <- switch(null,
    direction = no_causality(cause, effect), instantaneous = no_instantaneous(cause, effect),
    independence = paste(listing(fit$series), c("are independent", "are related at some lag"))
  )
  titles <- c(
    dynamic = "dynamic regression", residual = "whitened series", input = "input whitening",
    regression = "regression on residuals", stepwise = "stepwise regression on residuals",
    transfer = "Priestley's transfer function"
  )
  if (method == "input") {
    outcome$fields$weights <- stats::setNames(white$ratio * correlations$correlation, all_lags)
  }
  span <- paste(if (length(lags) == 1) "lag" else "lags", listing(unique(range(lags)), "to"))
  test <- rlang::exec(fit_test, fit, paste("Haugh test:", titles[[method]]), hypotheses,
    outcome$statistic, outcome$parameter, outcome$p_value,
    data = paste0(white$label, "; ", span),
    notes = c(outcome$note, if (method != "dynamic" && null != "independence") {
      "This form holds its level only if the series are unrelated in every other way."
    }),
    correlations = correlations, !!!outcome$fields, own_doubts = short_run_doubt(fit),
    cause = cause, effect = effect, class = "varcause_haugh"
  )
  with_replay(test, "haugh_test", c("null", "method", "max_lag", "whiten", stated))
}

#' @param fit The result of `fit_pair()`.
#' @param method,whiten As in [haugh_test()].
#' @return The filtered `cause` and `effect`, a `label`, and the `ratio` of their sizes or of their
#'   `units`.
#' @noRd
whitened_pair <- function(fit, method, whiten) {
  columns <- pair_columns(fit)
  cause <- prewhiten(fit, "cause", whiten, columns)
  if (method != "input") {
    effect <- prewhiten(fit, "effect", whiten, columns)
    return(list(
      cause = cause$residuals, effect = effect$residuals, units = columns$units,
      label = paste(fit$series, "whitened by", c(cause$label, effect$label), collapse = ", ")
    ))
  }
  if (is.null(cause$ar)) fail("Input whitening needs an AR order in `whiten`, not an ARIMA order.")
  filtered <- drop(apply_filter(specification(fit), columns$effect, cause$ar))
  effect <- regress(specification(fit), filtered, columns$terms)$residuals
  ratio <- stats::sd(effect, na.rm = TRUE) / stats::sd(cause$residuals, na.rm = TRUE)
  list(
    cause = cause$residuals, effect = effect, ratio = columns$units * ratio,
    label = paste(listing(fit$series), "filtered by the", cause$label, "of", fit$series[1])
  )
}

#' Correlations of residuals from which the relations that are not under test have been removed
#' @inheritParams whitened_pair
#' @param white The result of `whitened_pair()`.
#' @param null `character(1)`.
#' @param lags `integer`.
#' @noRd
dynamic_correlations <- function(fit, white, null, lags) {
  spec <- specification(fit)
  columns <- pair_columns(fit)
  own_past <- function(side) lag_columns(spec, columns[[side]], fit$lags)
  past <- cbind(columns$terms, own_past("cause"), own_past("effect"))
  at_lag_zero <- null == "instantaneous"
  cause <- regress(spec, columns$cause, cbind(past, if (!at_lag_zero) columns$effect))$residuals
  effect <- if (at_lag_zero) regress(spec, columns$effect, past)$residuals else white$effect
  cross_correlations(spec, cause, effect, lags)
}

#' Haugh's statistic
#' @param found The result of `cross_correlations()`, at the tested lags.
#' @param small_sample `logical(1)`.
#' @param own `numeric` or `NULL`. The effect's autocorrelations from lag 0, if it is not white.
#' @noRd
correlation_statistic <- function(found, small_sample, own) {
  precision <- if (small_sample) found$rows / sqrt(found$pairs) else sqrt(found$rows)
  scores <- found$correlation * precision
  if (!is.null(own)) {
    scores <- whitened(scores, stats::toeplitz(own), "The effect's autocorrelation")
  }
  list(
    statistic = c(`X-squared` = sum(scores^2)), parameter = c(df = nrow(found)),
    p_value = wald_p_value(sum(scores^2), nrow(found), Inf)
  )
}

#' @export
plot.varcause_haugh <- function(x, ...) {
  no_options(...)
  table <- x$correlations
  table$upper <- stats::qnorm(0.975) * sqrt(table$pairs) / table$rows
  table$lower <- -table$upper
  sides <- data.frame(
    lag = c(-1, 1) * max(table$lag) / 2, correlation = 1.15 * max(table$correlation, table$upper),
    label = paste(c(x$effect, x$cause), "leads")
  )
  ggplot2::ggplot(table, ggplot2::aes(.data$lag, .data$correlation)) +
    interval_ribbon() +
    zero_line() +
    ggplot2::geom_col(width = 0.25, fill = ink$main) +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), data = sides, fontface = "bold") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    plot_style("Cross-correlations of the whitened series",
      "If the series are independent, 95% of the bars stay inside the band",
      x = paste("Periods by which", x$cause, "comes before", x$effect), y = "Correlation"
    )
}
