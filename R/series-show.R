# Printing, tables and plots of checked series.

# How many series and notes are shown by default. More crowd the page; fewer hide part of the data.
shown_series <- 12
shown_notes <- 15

#' @export
as.matrix.varcause_series <- function(x, ...) just(x$values, ...)

#' @export
as.data.frame.varcause_series <- function(x, ...) {
  no_options(...)
  time <- x$clock$stamps
  dated <- isTRUE(x$clock$frequency %in% c(4, 12)) && min(time) >= plausible$calendar[1]
  if (dated) time <- format_time(time, x$clock$frequency)
  unit <- if (max(x$run) > 1) x$runs[x$run] %||% x$run
  keys <- compact(list(unit = unit, time = time))
  names(keys) <- utils::tail(make.unique(c(colnames(x$values), names(keys))), length(keys))
  list2DF(c(keys, as.list(as.data.frame(x$values))))
}

#' @export
tidy.varcause_series <- function(x, ...) {
  warn_of_options(...)
  as.data.frame(x)
}

#' @exportS3Method ggplot2::autoplot varcause_series
autoplot.varcause_series <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

#' One row per series: its span, its gaps and its range
#' @param x A `varcause_series`.
#' @noRd
series_table <- function(x) {
  time <- x$clock$stamps %||% x$rows
  rows <- lapply(seq_len(ncol(x$values)), function(j) {
    name <- colnames(x$values)[j]
    values <- x$values[, j]
    present <- !is.na(values)
    span <- spans_by_run(present, x$run)
    ends <- if (any(present)) format_time(range(time[present]), x$clock$frequency) else c(NA, NA)
    limits <- if (any(present)) range(values[present]) else c(NA_real_, NA)
    slow <- x$aggregation[[name]]
    if (!is.null(slow) && any(present)) {
      number <- period_numbers(slow$period, x)
      span[] <- number[span]
    }
    list(
      series = name, from = ends[1], to = ends[2], values = sum(present),
      missing_inside = sum(span[, 2] - span[, 1] + 1, na.rm = TRUE) - sum(present),
      lowest = limits[1], highest = limits[2]
    )
  })
  list2DF(do.call(Map, c(list(f = c), rows)))
}

#' @inheritParams series_table
#' @noRd
reading_notes <- function(x) {
  c(if (!is.null(x$lines)) line_totals(x$lines), x$notes)
}

#' @export
print.varcause_series <- function(x, ...) {
  grid <- if (!is.null(x$clock)) lay_grid(x$clock, x$run)
  spacing <- if (is.null(grid)) {
    "no time, so each row is a period"
  } else if (anyNA(grid$position)) {
    "unevenly spaced"
  } else {
    frequency_words(grid)
  }
  gaps <- sum(diff(grid$position) > 1, na.rm = TRUE)
  say(
    counted(ncol(x$values), "series", "series"), ", ", counted(nrow(x$values), "row"),
    if (max(x$run) > 1) paste0(" in ", max(x$run), " runs"),
    if (max(x$run) > 1 && !is.null(x$runs)) paste0(" (", listing(x$runs, most = 4), ")"), "; ",
    spacing, if (length(x$time_columns) > 0) paste(", by", quoted(x$time_columns)),
    if (gaps > 0) paste(", with", counted(gaps, "gap"))
  )
  cat("\n")
  table <- series_table(x)
  limits <- lapply(table[c("lowest", "highest")], three_figures)
  spans <- c(table[c("series", "from", "to")], list(`missing inside` = table$missing_inside))
  show_table(c(spans, limits), most = shown_series)
  for (sentence in aggregation_sentences(x$aggregation)) say(sentence)
  show_lines("How it was read:", reading_notes(x), shown_notes)
  show_doubts(x, ...)
}

#' @export
summary.varcause_series <- function(object, ...) {
  lines <- object$lines
  if (n_distinct(lines$file) == 1) lines$file <- NULL
  tables <- list(Series = series_table(object), Lines = lines)
  if (length(reading_notes(object)) > shown_notes) tables$`All decisions` <- object$notes
  new_summary(object, tables, ...)
}

#' @export
find_doubts.varcause_series <- function(x) { # nolint: object_name_linter.
  NULL
}

#' @export
plot.varcause_series <- function(x, series = NULL, ...) {
  no_options(...)
  names <- colnames(x$values)
  shown <- check_series(series %||% utils::head(names, shown_series), "series", names)
  runs <- max(x$run)
  table <- data.frame(
    time = x$clock$stamps %||% x$rows, run = factor(x$runs[x$run] %||% x$run), group = x$run,
    series = factor(rep(shown, each = nrow(x$values)), shown), value = c(x$values[, shown])
  )
  # The rows between a slower series' readings are no gaps in its line.
  table <- table[!is.na(table$value) | !table$series %in% names(x$aggregation), ]
  colours <- unname(grDevices::palette.colors(8))[c(6, 2, 4, 8, 3, 7)]
  lines <- if (runs %in% 2:length(colours)) {
    list(
      ggplot2::geom_line(ggplot2::aes(colour = .data$run), linewidth = 0.4, na.rm = TRUE),
      ggplot2::scale_colour_manual("Run", values = colours)
    )
  } else {
    alpha <- max(1 / sqrt(runs), 0.2)
    ggplot2::geom_line(colour = ink$main, linewidth = 0.3, alpha = alpha, na.rm = TRUE)
  }
  notes <- c(
    if (length(shown) < length(names)) paste(length(shown), "of", length(names), "series"),
    if (runs > 1) paste("One line for each of", runs, "runs")
  )
  ggplot2::ggplot(table, ggplot2::aes(.data$time, .data$value, group = .data$group)) +
    lines +
    ggplot2::facet_wrap("series", scales = "free_y", ncol = ceiling(length(shown) / 4)) +
    plot_style("The series as read", paste(notes, collapse = ". "),
      x = if (is.null(x$clock)) "Row" else "Time", y = NULL
    )
}
