# Printing, tables and plots of forecasts.

#' "Given the path of rate"; `NULL` for a plain forecast
#' @param x A `varcause_forecast`.
#' @noRd
given_words <- function(x) {
  if (!is.null(x[["given"]])) {
    series <- colnames(x$given)[colSums(!is.na(x$given)) > 0]
    paste0("Given the path", if (length(series) > 1) "s", " of ", listing(series))
  }
}

#' @export
print.varcause_forecast <- function(x, ...) {
  say(
    "Forecasts for ", counted(nrow(x$mean), "period"), " after ", x$origin,
    if (!is.null(x$units)) paste(", for", run_name(x$model, max(row_runs(x$model))))
  )
  cat("\n")
  print(`rownames<-`(x$mean, paste0("+", seq_len(nrow(x$mean)))), digits = 4)
  cat("\n")
  if (!is.null(x[["given"]])) say(given_words(x), ".")
  say("`summary()` and `plot()` show the ", percent(x$level), " intervals.")
  if (!is.null(x$units)) {
    say("`$units` and `as.data.frame()` have the forecasts of ", listing(names(x$units)), ".")
  }
  show_doubts(x, ...)
}

#' @export
as.matrix.varcause_forecast <- function(x, ...) just(x$mean, ...)

#' @export
as.data.frame.varcause_forecast <- function(x, ...) {
  no_options(...)
  runs <- unname(x$units %||% list(x))
  table <- do.call(rbind, lapply(runs, forecast_table))
  table$unit <- rep(names(x$units), each = length(x$mean))
  table$time <- do.call(c, lapply(runs, function(run) rep(run[["time"]], ncol(x$mean))))
  table
}

#' @param x The result of `forecast_after()`.
#' @noRd
forecast_table <- function(x) {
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
plot.varcause_forecast <- function(x, series = NULL, ..., unit = NULL) {
  no_options(...)
  if (!is.null(unit)) {
    if (is.null(x$units)) fail("`unit` needs a fit of several runs.")
    unit <- check_option(as.character(unit), "unit", names(x$units))
    x[names(x$units[[unit]])] <- x$units[[unit]]
  }
  unit <- unit %||% utils::tail(names(x$units), 1)
  shown <- check_series(series %||% utils::head(colnames(x$mean), 12), "series", colnames(x$mean))
  cut <- is.null(series) && length(shown) < ncol(x$mean)
  series <- factor(colnames(x$mean), colnames(x$mean))
  now <- x$history[nrow(x$history), ]
  past <- data.frame(series = series[col(x$history)], horizon = x$before, estimate = c(x$history))
  origin <- data.frame(series, horizon = 0, estimate = now, std_error = 0, lower = now, upper = now)
  future <- rbind(origin, forecast_table(x))
  # A saved forecast may have only its steps.
  is_dated <- !is.null(x[["time"]])
  times <- if (is_dated) c(x$history_time, x$time) else c(x$before, seq_len(nrow(x$mean)))
  past$time <- times[row(x$history)]
  future$time <- times[nrow(x$history) + future$horizon]
  past <- past[past$series %in% shown, ]
  ggplot2::ggplot(future[future$series %in% shown, ], ggplot2::aes(.data$time, .data$estimate)) +
    interval_ribbon() +
    ggplot2::geom_line(data = past, colour = ink$text, na.rm = TRUE) +
    ggplot2::geom_line(colour = ink$main) +
    ggplot2::facet_wrap("series", scales = "free_y") +
    (if (!is.object(times) && diff(range(times)) > 3) {
      ggplot2::scale_x_continuous(breaks = function(limits) whole_breaks(limits, 3))
    }) +
    sparse_axes() +
    plot_style(paste(c("Forecasts", unit), collapse = " for "),
      paste0(
        if (is.null(x[["given"]])) "With " else paste0(given_words(x), ", with "),
        percent(x$level), " intervals", if (cut) "; choose other series with `series`"
      ),
      x = if (is_dated) "Time" else paste("Periods after", x$origin), y = "Value"
    )
}
