# Printing and plotting of rolling results.

#' @export
as.data.frame.varcause_rolling <- function(x, ...) {
  x$table
}

#' The quantity that a rolling result is mainly about
#' @param x A `varcause_rolling`.
#' @return `list(table, title, quantity)`; the table has `time`, `name` and `value`.
#' @noRd
rolling_focus <- function(x) {
  table <- x$roles %||% x$table
  name <- switch(x$what,
    distribution = table$cause,
    granger = paste(table$cause, "->", table$effect),
    structure = table$series
  )
  column <- c(distribution = "estimate", granger = "p_value", structure = "exogenous")[[x$what]]
  list(
    table = data.frame(
      time = table$time, name = factor(name, unique(name)), value = table[[column]]
    ),
    title = c(
      distribution = "Causality distribution", granger = "Granger tests",
      structure = "Causal structure"
    )[[x$what]],
    quantity = c(
      distribution = "Share", granger = "P-value", structure = "Probability of being exogenous"
    )[[x$what]]
  )
}

#' @param x A `varcause_rolling`.
#' @noRd
windows_line <- function(x) {
  kind <- if (x$expanding) "expanding window" else "rolling window"
  paste(counted(length(x$time), kind), if (x$expanding) "from" else "of", counted(x$window, "row"))
}

#' @export
print.varcause_rolling <- function(x, ...) {
  focus <- rolling_focus(x)
  say(focus$title, " over ", windows_line(x))
  cat("\n", focus$quantity, ":\n", sep = "")
  paths <- Filter(function(path) !all(is.na(path)), split(focus$table$value, focus$table$name))
  column <- function(pick, ...) sprintf("%.3f", vapply(paths, pick, 0, ...))
  show_table(list(
    ` ` = names(paths), first = column(function(path) path[1]),
    last = column(function(path) path[length(path)]),
    lowest = column(min, na.rm = TRUE), highest = column(max, na.rm = TRUE),
    `windows below 0.05` = if (x$what == "granger") {
      percent(vapply(paths, function(path) mean(path < 0.05, na.rm = TRUE), 0), 0)
    }
  ))
  cat("\n")
  say(
    "The windows end from ", listing(format_time(range(x$time), x$model$design$frequency), "to"),
    ". `plot()` shows the paths."
  )
  if (isTRUE(x$unstable > 0)) {
    say(
      "The model is not stable in ", counted(x$unstable, "window"),
      "; an infinite horizon is there the window's length."
    )
  }
  show_model(x$model)
  if (!is.null(x$covariance)) say("The tests use the ", x$covariance, ".")
  show_doubts(x, ...)
}

#' @export
summary.varcause_rolling <- function(object, ...) {
  new_summary(object, `The last window` = object$table[object$table$time == max(object$time), -1])
}

#' @export
plot.varcause_rolling <- function(x, ...) {
  focus <- rolling_focus(x)
  table <- focus$table
  tests <- x$what == "granger"
  subtitle <- paste0(windows_line(x), if (tests) "; the dashed line is 5%")
  if (tests) {
    table$value <- pmax(table$value, 1e-6)
    strongest <- utils::head(
      names(sort(tapply(log(table$value), table$name, mean, na.rm = TRUE))), 20
    )
    if (length(strongest) < nlevels(table$name)) {
      subtitle <- paste0(subtitle, "; the ", length(strongest), " strongest pairs")
    }
    table <- table[table$name %in% strongest, ]
  }
  ggplot2::ggplot(table, ggplot2::aes(.data$time, .data$value)) +
    (if (tests) ggplot2::geom_hline(yintercept = 0.05, colour = ink$accent, linetype = "dashed")) +
    (if (length(x$time) > 1) ggplot2::geom_line else ggplot2::geom_point)(
      colour = ink$main, na.rm = TRUE
    ) +
    ggplot2::facet_wrap("name") +
    (if (tests) {
      ggplot2::scale_y_log10()
    } else {
      ggplot2::scale_y_continuous(
        labels = percent, limits = c(0, NA)
      )
    }) +
    plot_style(paste(focus$title, "over time"), subtitle, "End of the window", focus$quantity)
}

#' @export
find_doubts.varcause_rolling <- function(x) { # nolint: object_name_linter.
  design <- x$model$design
  crowded <- saturation_doubt(design, length(design$lags), x$window - max(design$lags))
  if (!is.null(crowded)) {
    crowded$evidence <- paste("a window has", crowded$evidence)
    crowded$remedy <- paste0(crowded$remedy, ", or a longer `window =`")
  }
  rbind(crowded, model_doubts(x$model, c(handled_by(x), "saturated order")))
}
