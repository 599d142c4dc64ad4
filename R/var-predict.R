#' Forecast from a fitted vector autoregression
#'
#' Iterates the model from the end of the data, or of the last run. The standard error at step
#' \eqn{h} is the root of the diagonal of \eqn{\sum_{s<h} \Phi_s \Sigma \Phi_s'}, with
#' \eqn{\Phi_s} the responses. The intervals are normal and take the coefficients as known.
#'
#' An adapted fit continues its seasons and trend, stays at its last level and its last volatility,
#' and starts from the replacements of any outliers.
#'
#' @param object A [fit_var()].
#' @param horizon `integer(1)`. The number of steps.
#' @param ... `n.ahead` is accepted for `horizon`; nothing else.
#' @param level `numeric(1)`. The intervals' coverage.
#' @param xreg `numeric` matrix or `data.frame`. Future values of the outside regressors, one row
#'   per step.
#' @return A `varcause_forecast`: a list of the matrices `mean`, `se`, `lower` and `upper`, steps
#'   by series. `as.matrix()` gives `mean`. `plot()` draws the first 12 series, or those in
#'   `series`.
#' @examples
#' forecast <- predict(fit_var(us_macro[, c("infl", "unemp")], p = 4), horizon = 8)
#' forecast
#' plot(forecast)
#' @export
predict.varcause_fit <- function(object, horizon = 10, ..., level = 0.95, xreg = NULL) {
  check_dots(list(...), if (missing(horizon)) "n.ahead")
  horizon <- check_count(list(...)$n.ahead %||% horizon, "horizon")
  level <- check_fraction(level, "level")
  spec <- specification(object)
  last <- nrow(spec$values)
  recent <- last - object$p + seq_len(object$p)
  start <- spec$values[recent, , drop = FALSE]
  if (anyNA(start) || any(diff(spec$position[recent]) != 1)) {
    fail("A forecast needs the last ", counted(object$p, "period"), ", and some are missing.")
  }
  # Any shocks that make up the whole covariance will do, as a hierarchy's do not.
  shocks <- list(kind = "cholesky", order = object$series)
  responses <- model_responses(replace(object, "identified", NULL), shocks, horizon)
  inputs <- terms_after(spec, last, horizon, xreg) %*% t(object$D)
  mean <- continue_run(object, last, start, inputs)
  variance <- apply(responses^2, c(3, 1), sum)
  se <- matrix(sqrt(apply(variance, 2, cumsum)), horizon, dimnames = dimnames(mean)) *
    volatility_of(spec, last)
  margin <- stats::qnorm((1 + level) / 2) * se
  shown <- utils::tail(which(spec$run == spec$run[last]), max(40, 3 * horizon))
  new_result(
    list(
      mean = mean, se = se, lower = mean - margin, upper = mean + margin, level = level,
      history = observed_values(spec)[shown, , drop = FALSE], origin = time_label(spec, last),
      before = spec$position[shown] - spec$position[last], model = object
    ),
    "varcause_forecast"
  )
}

#' @param spec A specification.
#' @param row `integer`.
#' @noRd
time_label <- function(spec, row) {
  paste0(if (!spec$timed) "row ", format_time(spec$time[row], spec$frequency))
}

#' @export
print.varcause_forecast <- function(x, ...) {
  say("Forecasts for ", counted(nrow(x$mean), "period"), " after ", x$origin)
  cat("\n")
  print(`rownames<-`(x$mean, paste0("+", seq_len(nrow(x$mean)))), digits = 4)
  cat("\n")
  say("`summary()` and `plot()` show the ", percent(x$level), " intervals.")
  show_doubts(x, ...)
}

#' @export
as.matrix.varcause_forecast <- function(x, ...) just(x$mean, ...)

#' @export
as.data.frame.varcause_forecast <- function(x, ...) {
  no_options(...)
  data.frame(
    series = colnames(x$mean)[col(x$mean)], horizon = as.vector(row(x$mean)),
    estimate = as.vector(x$mean), std_error = as.vector(x$se), lower = as.vector(x$lower),
    upper = as.vector(x$upper)
  )
}

#' @export
summary.varcause_forecast <- function(object, ...) {
  new_summary(object, list(Intervals = as.data.frame(object)), ...)
}

#' @export
plot.varcause_forecast <- function(x, series = NULL, ...) {
  no_options(...)
  shown <- check_series(series %||% utils::head(colnames(x$mean), 12), "series", colnames(x$mean))
  cut <- is.null(series) && length(shown) < ncol(x$mean)
  series <- factor(colnames(x$mean), colnames(x$mean))
  now <- x$history[nrow(x$history), ]
  past <- data.frame(series = series[col(x$history)], horizon = x$before, estimate = c(x$history))
  future <- rbind(
    data.frame(
      series = series, horizon = 0, estimate = now, std_error = 0, lower = now, upper = now
    ),
    as.data.frame(x)
  )
  past <- past[past$series %in% shown, ]
  ggplot2::ggplot(future[future$series %in% shown, ], ggplot2::aes(.data$horizon, .data$estimate)) +
    interval_ribbon() +
    ggplot2::geom_line(data = past, colour = ink$text, na.rm = TRUE) +
    ggplot2::geom_line(colour = ink$main) +
    ggplot2::facet_wrap("series", scales = "free_y") +
    sparse_axes() +
    plot_style("Forecasts",
      paste0(
        "With ", percent(x$level), " intervals", if (cut) "; choose other series with `series`"
      ),
      x = paste("Periods after", x$origin), y = "Value"
    )
}
