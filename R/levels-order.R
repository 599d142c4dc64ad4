# A series drifts if its mean change is `drift_z` standard errors from zero, and has a slope if its
# trend is significant at `slope_level`. Laxer limits see trends in noise; stricter ones miss some.
trend_evidence <- c(drift_z = 3, slope_level = 0.01)

#' Whether each series is stationary, or how often it must be differenced
#'
#' Combines two tests with opposite null hypotheses, since failing to reject proves nothing. The
#' unit-root test is the likelihood ratio of [cointegration_rank()] for one series, a form of the
#' augmented Dickey-Fuller test. The stationarity test is that of Kwiatkowski, Phillips, Schmidt and
#' Shin, at 5%.
#'
#' A series is `"stationary"` if it does not drift and the unit root is rejected around a constant,
#' and `"trend-stationary"` if it is rejected around a trend. Only a root below 1 counts as a
#' rejection. Otherwise the series is integrated if its stationarity is rejected (around a trend, if
#' it drifts). It is then `"I(1)"` if the unit root of its differences is rejected, and `"I(2)"` if
#' their stationarity is. In any other case the verdict is `"cannot tell"`.
#'
#' Logarithms are advised for a positive series whose changes grow with its level, if that is less
#' true of its logarithm. They are never taken for you. A shift in the mean can pass for a unit
#' root.
#'
#' @inheritParams cointegration_rank
#' @param y Data; see [varcause-input].
#' @param ... Options of [fit_var()] for each series' autoregression, except `deterministic`. By
#'   default the order, seasons, outliers and volatility adapt, but not trends or shifts.
#' @param n_boot `integer(1)`. Replicates of each unit-root test. Their seed is fixed, so the same
#'   data always give the same answer.
#' @return A `varcause_integration`. `as.data.frame()` gives each `series` with its `verdict`; its
#'   `order`, `NA` if the data cannot tell; whether to take its `log`; and the unit-root p-values
#'   `p_level`, `p_trend` and `p_difference`.
#' @references Kwiatkowski, D., Phillips, P. C. B., Schmidt, P. and Shin, Y. (1992). Testing the
#'   null hypothesis of stationarity against the alternative of a unit root. *Journal of
#'   Econometrics*, 54, 159-178.
#' @examples
#' integration_order(us_macro[, c("realgdp", "cpi", "unemp", "realint")], n_boot = 199)
#' @export
integration_order <- function(y, ..., n_boot = 499, threads = getOption("varcause.threads", 2)) {
  plan <- resampling_plan(check_count(n_boot, "n_boot", lowest = 19), "wild", threads = threads)
  if (missing(y)) fail("`y` is missing. Give the data, with one column per series.")
  if (is_model(y)) reject(y, "y", "data")
  if ("deterministic" %in% names(list(...))) {
    caution("`deterministic` is not used: each series is tested with and without a trend.")
  }
  data <- as_table_series(read_data(y, "y"))
  rows <- lapply(colnames(data$values), function(name) {
    classify_order(choose_series(data, list(y = name)), c(plan, seed = 1), list(...))
  })
  new_result(list(table = do.call(rbind, rows), data = data), "varcause_integration")
}

#' One row of the result
#' @param series One series, from `choose_series()`.
#' @param plan The result of `resampling_plan()`.
#' @param options `list`. Those of [fit_var()].
#' @noRd
classify_order <- function(series, plan, options) {
  level <- specification(fit_levels(series, "const", options))
  trend <- specification(suppressMessages(fit_levels(series, "both", options)))
  change <- differenced(level)
  tested <- list(p_level = level, p_trend = trend, p_difference = change)
  p_value <- lapply(tested, unit_root_p, plan)
  no_root <- lapply(p_value, `<=`, verdict_level)
  changes <- c(series_values(change))
  drifts <- has_drift(stats::na.omit(changes))
  wanders <- rejects_stationarity(if (drifts) trend else level)
  flat <- no_root$p_level && !drifts && !(no_root$p_trend && has_slope(trend))
  # The first that holds is the verdict. The differences of a stationary series are stationary too.
  holds <- c(
    stationary = flat && no_root$p_difference,
    `trend-stationary` = no_root$p_trend && no_root$p_difference,
    `I(1)` = wanders && no_root$p_difference, `I(2)` = wanders && rejects_stationarity(change),
    `cannot tell` = TRUE
  )
  chosen <- which.max(holds)
  data.frame(
    series = colnames(series_values(level)), verdict = names(chosen),
    order = c(0L, 0L, 1L, 2L, NA)[chosen],
    log = grows_in_proportion(c(series_values(level)), changes), p_value
  )
}

#' The statistic has unrestricted deterministic terms, so that a drift is no evidence against the
#' root. Its null distribution is that with restricted terms, which is slightly conservative but
#' does not depend on their values.
#' @param spec A specification of one series.
#' @inheritParams classify_order
#' @noRd
unit_root_p <- function(spec, plan) {
  # The likelihood ratio would also reject for a series that explodes.
  if (sum(estimate(spec)$A) >= 1) {
    return(1)
  }
  terms <- stated_terms(spec)
  statistic <- -length(explained_rows(spec)) * log1p(-rank_eigenvalues(spec, terms))
  restricted <- c(const = "restricted const", both = "restricted trend")[[terms]]
  bootstrap_p_value(statistic, rank_draws(spec, restricted, 0, plan)$trace)
}

#' @param spec A specification of one series, with a trend.
#' @noRd
has_slope <- function(spec) {
  table <- as.data.frame(estimate(spec))
  table$p_value[table$lag == 0 & table$cause == "trend"] < trend_evidence[["slope_level"]]
}

#' Newey and West's variance of a sum, per term, with Schwert's shorter rule for the lags
#' @param values `numeric`, with mean zero.
#' @noRd
long_run_variance <- function(values) {
  lags <- min(floor(4 * (length(values) / 100)^0.25), length(values) - 1)
  covariances <- stats::acf(values, lags, "covariance", plot = FALSE, demean = FALSE)$acf
  sum(c(1, 2 * (1 - seq_len(lags) / (lags + 1))) * covariances)
}

#' @param changes `numeric`.
#' @noRd
has_drift <- function(changes) {
  variance <- max(long_run_variance(changes - mean(changes)), 1e-300)
  abs(mean(changes)) / sqrt(variance / length(changes)) > trend_evidence[["drift_z"]]
}

#' The statistic of Kwiatkowski, Phillips, Schmidt and Shin, around a specification's terms
#' @param spec A specification of one series.
#' @noRd
stationarity_statistic <- function(spec) {
  rows <- usable_rows(spec, integer())
  left <- (series_values(spec) - term_values(spec) %*% term_slopes(spec))[rows]
  sum(cumsum(left)^2) / length(left)^2 / long_run_variance(left)
}

#' By their critical values at 5%, around a trend or a constant
#' @inheritParams stationarity_statistic
#' @noRd
rejects_stationarity <- function(spec) {
  isTRUE(stationarity_statistic(spec) > if (stated_terms(spec) == "both") 0.146 else 0.463)
}

#' @export
as.data.frame.varcause_integration <- function(x, ...) just(x$table, ...)

#' @export
print.varcause_integration <- function(x, ...) {
  table <- x$table
  cat("Order of integration\n\n")
  show_table(list(
    series = table$series, verdict = table$verdict, `unit root p: level` = format_p(table$p_level),
    `with trend` = format_p(table$p_trend), differences = format_p(table$p_difference)
  ))
  cat("\n")
  say("A small p-value speaks against a unit root. An I(d) series must be differenced d times.")
  if (sum(table$order %in% 1) > 1) {
    say("Before differencing, ask `cointegration_rank()` whether that loses a long-run relation.")
  }
  show_doubts(x, ...)
}

#' @export
find_doubts.varcause_integration <- function(x) { # nolint: object_name_linter.
  growth_doubt(x$table$series[x$table$log])
}

#' @export
summary.varcause_integration <- function(object, ...) {
  new_summary(object, list(Tests = object$table), ...)
}

#' @export
plot.varcause_integration <- function(x, ...) {
  no_options(...)
  colnames(x$data$values) <- paste0(x$table$series, ": ", x$table$verdict)
  plot(x$data) + ggplot2::labs(title = "Order of integration")
}
