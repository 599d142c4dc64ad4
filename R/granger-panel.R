#' Granger test in a panel whose units differ
#'
#' Dumitrescu and Hurlin's test that `cause` helps to forecast `effect` in no unit. Each unit has
#' its own coefficients and its own Wald statistic \eqn{W_i}. With \eqn{K} lags and \eqn{\nu_i}
#' residual degrees of freedom,
#' \deqn{\tilde Z = \frac{\sum_i (W_i - K \nu_i / (\nu_i - 2))}{\sqrt{\sum_i V_i}}, \quad
#'   V_i = \frac{2 K \nu_i^2 (K + \nu_i - 2)}{(\nu_i - 2)^2 (\nu_i - 4)},}
#' and \eqn{\bar Z} uses the mean \eqn{K} and variance \eqn{2K} of long runs. Both equal plm's. The
#' p-value is twice the upper tail, as there, but a negative statistic is no evidence. A rejection
#' says that there is causality in some units, not in all. Other series in `x` are ignored.
#'
#' The normal p-value assumes independent units, and rejects too often among many short ones. The
#' bootstrap rebuilds each unit without the cause, and gives the residuals of all units one random
#' sign per period, so it allows for units that move together. Units with under five degrees of
#' freedom, or with a constant series, are left out with a message.
#'
#' @inheritParams granger_test
#' @param cause,effect `character(1)`. The two series.
#' @param test `character(1)`. `"Ztilde"` or `"Zbar"`.
#' @param n_boot `integer(1)`. If above 0, the p-value comes from this many bootstrap samples.
#' @return An `htest`, with `Ztilde`, `Zbar`, the mean statistic `Wbar`, and the data frame `units`:
#'   each one's `statistic`, `df` and `p_value`. `summary()` prints them.
#' @references Dumitrescu, E.-I. and Hurlin, C. (2012). Testing for Granger non-causality in
#'   heterogeneous panels. *Economic Modelling*, 29, 1450-1460.
#' @examples
#' set.seed(1)
#' panel <- data.frame(firm = rep(1:8, each = 25), year = 2001:2025, x = rnorm(200))
#' panel$z <- c(0, 0.4 * panel$x[-200]) + panel$firm + rnorm(200)
#' summary(panel_granger_test(panel, "x", "z"))
#' @export
panel_granger_test <- function(x, cause, effect, ..., test = c("Ztilde", "Zbar"), n_boot = 0,
                               threads = getOption("varcause.threads", 2)) {
  test <- check_option(test, "test", c("Ztilde", "Zbar"))
  plan <- resampling_plan(n_boot, "wild", threads = threads)
  sides <- list(cause = if (!missing(cause)) cause, effect = if (!missing(effect)) effect)
  asked <- restate_call(x, sides$cause, sides$effect, list(...), match.call())
  if (is.null(asked) && missing(x)) fail("`x` is missing. Give the panel.")
  asked <- asked %||% c(list(x = x, dots = list(...)), sides)
  fit <- fit_units(asked)
  spec <- specification(fit)
  data <- engine_data(spec)
  units <- unit_table(spec, in_core(cpp_unit_walds(data)))
  values <- standardised_means(units$statistic, length(fit$lags), units$df)
  p_value <- min(1, 2 * stats::pnorm(values[[test]], lower.tail = FALSE))
  parameter <- c(units = nrow(units))
  if (plan$count > 0) {
    null <- collect_draws(plan, cpp_bootstrap_unit_walds, data, common_periods(spec))$parts
    p_value <- bootstrap_p_value(sum(units$statistic), null$statistic)
    parameter <- c(parameter, replicates = length(null$statistic))
  }
  title <- "Panel Granger test of Dumitrescu and Hurlin"
  fit_test(fit, paste0(title, if (plan$count > 0) ", bootstrap by period"),
    paste(no_causality(fit$series[1], fit$series[2]), c("in any unit", "in at least one unit")),
    values[test], parameter, p_value,
    notes = paste0(
      sum(units$p_value <= verdict_level), " of ", nrow(units),
      " units reject at 5% by themselves; see `$units`."
    ),
    Ztilde = values[["Ztilde"]], Zbar = values[["Zbar"]], Wbar = mean(units$statistic),
    units = units,
    own_doubts = rbind(
      if (plan$count == 0) common_shock_doubt(fit, "`n_boot = 999`"), short_run_doubt(fit, 1)
    ),
    handled = "common_shocks", cause = fit$series[1], effect = fit$series[2]
  )
}

#' The pair's fit with an intercept for each run
#' @param asked `list(x, cause, effect, dots)`.
#' @noRd
fit_units <- function(asked) {
  x <- if (inherits(asked$x, "varcause_choice")) asked$x$data else asked$x
  dots <- asked$dots
  if (!is_model(x)) dots$intercepts <- dots[["intercepts"]] %||% "run"
  fit <- rlang::exec(fit_pair, x, asked$cause, asked$effect, !!!dots)
  if (max(row_runs(fit)) == 1) {
    fail("This test needs a panel, and the data have one run.",
      hint = "Name its units with `as_series(data, unit = )`, or use `granger_test()`."
    )
  }
  if (is_panel(specification(fit))) fit else estimate(with_run_intercepts(specification(fit)))
}

#' @param spec A specification with lags.
#' @param results The core's statistics and degrees of freedom.
#' @noRd
unit_table <- function(spec, results) {
  runs <- unique(row_runs(spec)[explained_rows(spec)])
  units <- data.frame(unit = run_labels(spec, runs), results)
  units$p_value <- wald_p_value(units$statistic, length(lags_of(spec)), units$df)
  untested <- is.na(units$statistic)
  if (sum(!untested) < 2) {
    fail("Fewer than two units can be tested: each needs five rows more than its coefficients.",
      hint = "Use fewer lags, or `granger_test()`, which pools the units."
    )
  }
  if (any(untested)) {
    notify("Left out as too short or constant: unit ", listing(units$unit[untested]), ".")
  }
  `rownames<-`(units[!untested, ], NULL)
}

#' @param walds,df `numeric`. By unit.
#' @param lags `integer(1)`. Their number.
#' @noRd
standardised_means <- function(walds, lags, df) {
  variances <- 2 * lags * df^2 * (lags + df - 2) / ((df - 2)^2 * (df - 4))
  c(
    Ztilde = sum(walds - lags * df / (df - 2)) / sqrt(sum(variances)),
    Zbar = sum(walds - lags) / sqrt(2 * lags * length(walds))
  )
}
