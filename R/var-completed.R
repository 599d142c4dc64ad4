# A fit's series without their gaps and noise.

#' @param fit A `varcause_fit`.
#' @param level `numeric(1)`.
#' @noRd
completed_series <- function(fit, level) {
  level <- check_fraction(level, "level")
  spec <- specification(fit)
  drawn <- posterior_of(fit)$latent
  mean <- drawn$mean %||% fit$expected %||% (spec$values + offset_of(spec))
  se <- drawn$se %||% (0 * mean)
  if (is.null(drawn) && is_latent(spec)) {
    drawn <- completions(spec)
    se[drawn$cells] <- sqrt(rowMeans((drawn$values - mean[drawn$cells])^2))
  }
  margin <- stats::qnorm((1 + level) / 2) * se
  new_result(
    list(
      mean = mean, se = se, lower = mean - margin, upper = mean + margin,
      observed = observed_values(spec), time = spec$time, level = level, model = fit
    ),
    "varcause_completed"
  )
}

#' @export
as.matrix.varcause_completed <- function(x, ...) just(x$mean, ...)

#' @export
as.data.frame.varcause_completed <- function(x, ...) {
  no_options(...)
  table <- data.frame(
    series = colnames(x$mean)[col(x$mean)], time = rep(x$time, ncol(x$mean)),
    observed = c(x$observed), estimate = c(x$mean), std_error = c(x$se), lower = c(x$lower),
    upper = c(x$upper)
  )
  run <- row_runs(x$model)
  if (max(run) > 1) table$unit <- run_labels(x$model, run)
  table
}

#' @export
table_limits.varcause_completed <- function(x, table, level) { # nolint: object_name_linter.
  tails <- (1 + c(-1, 1) * check_fraction(level, "level")) / 2
  table$estimate + outer(table$std_error, stats::qnorm(tails))
}

#' @export
print.varcause_completed <- function(x, ...) {
  spec <- specification(x$model)
  last <- nrow(x$mean)
  say(counted(ncol(x$mean), "completed series", "completed series"), ", ", span_label(spec))
  cat("\n")
  say(latent_note(x$model) %||% "No value is missing or noisy, so these are the data.")
  cat("\n")
  say("The last period, ", time_label(spec, last), ":")
  columns <- list(series = colnames(x$mean), value = three_figures(x$mean[last, ]))
  limits <- paste(three_figures(x$lower[last, ]), "to", three_figures(x$upper[last, ]))
  columns[[paste(percent(x$level), "interval")]] <- ifelse(x$se[last, ] > 0, limits, "observed")
  show_table(columns)
  cat("\n")
  say("`as.matrix()` has the values, and `as.data.frame()` and `plot()` their intervals too.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_completed <- function(object, ...) {
  table <- as.data.frame(object)
  new_summary(object, list(`Values that were estimated` = table[table$std_error > 0, ]), ...)
}

#' @export
plot.varcause_completed <- function(x, series = NULL, ...) {
  no_options(...)
  spec <- specification(x$model)
  names <- colnames(x$mean)
  by_need <- names[order(colSums(x$se) == 0)]
  shown <- check_series(series %||% intersect(names, utils::head(by_need, 12)), "series", names)
  table <- as.data.frame(x)
  table$series <- factor(table$series, shown)
  table$run <- spec$run
  if (max(spec$run) > 1) table$time <- seq_along(spec$run)
  # An aggregate is drawn on the scale of its periods, in the middle of them.
  readings <- mean_readings(spec) + offset_of(spec)
  for (name in names(slower_of(spec))) {
    slow <- spec$aggregation[[name]]
    middle <- slow$rows - (slow$span + pmax(slow$before - 1, 0)) %/% 2
    readings[, name] <- replace(NA * readings[, name], middle, readings[slow$rows, name])
  }
  table$reading <- c(readings)
  table <- table[!is.na(table$series), ]
  keys <- c(Reading = ink$text, `Completed series` = ink$main)
  ggplot2::ggplot(table, ggplot2::aes(.data$time, .data$estimate, group = .data$run)) +
    interval_ribbon(alpha = 0.45) +
    ggplot2::geom_line(ggplot2::aes(colour = "Completed series"), linewidth = 0.35) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$reading, colour = "Reading"), size = 0.4, na.rm = TRUE
    ) +
    ggplot2::facet_wrap("series", scales = "free_y", ncol = if (length(shown) > 4) 2 else 1) +
    ggplot2::scale_colour_manual(NULL, values = keys) +
    plot_style("The series without gaps and noise",
      paste0(
        "With ", percent(x$level), " bands where a value is not known",
        if (length(shown) < length(names)) "; choose other series with `series`"
      ),
      x = if (max(spec$run) > 1) "Row, run after run" else "Time", y = NULL
    ) +
    ggplot2::theme(legend.position = "bottom")
}
