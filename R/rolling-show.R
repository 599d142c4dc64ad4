# Printing and plotting of rolling results.

#' @export
as.data.frame.varcause_rolling <- function(x, ...) just(x$table, ...)

# What can be shown of each kind of result, by its name as `type`. The first is the default.
rolling_quantities <- list(
  distribution = c(estimate = "Share"),
  granger = c(p_value = "P-value", estimate = "Geweke's measure"),
  structure = c(exogenous = "Probability of being exogenous"),
  connectedness = c(
    total = "Total connectedness", to = "Passed to others",
    from = "Received from others", net = "Passed minus received",
    absolute = "Part of the total, by cycle length", within = "Connectedness within each band"
  )
)

#' One quantity of a rolling result
#' @param x A `varcause_rolling`.
#' @param type `character(1)`, or `NULL` for the main one.
#' @return `list(table, title, quantity, type)`; the table has `time`, `name`, `value` and limits.
#' @noRd
rolling_focus <- function(x, type = NULL) {
  table <- x$roles %||% x$table
  quantities <- rolling_quantities[[x$what]]
  known <- if (x$what == "connectedness") unique(table$measure) else names(quantities)
  column <- type <- check_option(type %||% known[1], "type", known)
  if (x$what == "connectedness") {
    table <- table[table$measure == type, ]
    column <- "estimate"
  }
  name <- switch(x$what,
    distribution = table$cause,
    granger = paste(table$cause, "->", table$effect),
    structure = table$series,
    connectedness = switch(type, total = type, absolute = , within = table$band, table$series)
  )
  limit <- function(side) {
    if (type != "p_value" && !is.null(x[["bootstrap"]])) table[[side]] else NA_real_
  }
  list(
    table = data.frame(
      time = table$time, name = factor(name, unique(name)), value = table[[column]],
      lower = limit("lower"), upper = limit("upper")
    ),
    title = c(
      distribution = "Causality distribution", granger = "Granger tests",
      structure = "Causal structure", connectedness = "Connectedness"
    )[[x$what]],
    quantity = quantities[[type]], type = type
  )
}

#' @param x A `varcause_rolling`.
#' @noRd
windows_line <- function(x) {
  kind <- if (x$expanding) "expanding window" else "rolling window"
  paste(counted(length(x$time), kind), if (x$expanding) "from" else "of", counted(x$window, "row"))
}

#' @param focus The result of `rolling_focus()`.
#' @noRd
show_paths <- function(focus) {
  cat("\n", focus$quantity, ":\n", sep = "")
  paths <- Filter(function(path) !all(is.na(path)), split(focus$table$value, focus$table$name))
  column <- function(pick, ...) sprintf("%.3f", vapply(paths, pick, 0, ...))
  show_table(list(
    ` ` = names(paths), first = column(function(path) path[1]),
    last = column(function(path) path[length(path)]),
    lowest = column(min, na.rm = TRUE), highest = column(max, na.rm = TRUE),
    `windows below 0.05` = if (focus$type == "p_value") {
      percent(vapply(paths, function(path) mean(path < 0.05, na.rm = TRUE), 0), 0)
    }
  ))
}

#' @export
print.varcause_rolling <- function(x, ...) {
  focus <- rolling_focus(x)
  say(focus$title, " over ", windows_line(x))
  show_paths(focus)
  if (x$what == "connectedness") {
    show_paths(rolling_focus(x, if (is.null(x$table$band)) "net" else "absolute"))
  }
  cat("\n")
  say(
    "The windows end from ", listing(format_times(x$model, range(x$time)), "to"),
    ". `plot()` shows the paths."
  )
  if (is.null(x[["bootstrap"]])) {
    say("No error bands; `n_boot` asks for them.")
  } else {
    say("Error bands: ", percent(x$level), " in each window, from ", draws_words(x$bootstrap), ".")
  }
  if (isTRUE(x$unstable > 0)) {
    say(
      "The model is not stable in ", counted(x$unstable, "window"),
      if (is.null(x[["horizon"]])) "; there the horizon is the window's length, not infinite", "."
    )
  }
  if (x$what == "distribution" && !is.null(scheme_of(x$model))) {
    say("Shocks: ", scheme_of(x$model)$words, ".")
  }
  if (x$what == "connectedness") {
    say("Horizon: ", x$horizon, ". ", shocks_line(x$shocks, x$order, x$model))
  }
  show_model(x$model)
  if (!is.null(x$covariance)) say("The tests use the ", x$covariance, ".")
  show_doubts(x, ...)
}

#' @export
summary.varcause_rolling <- function(object, ...) {
  new_summary(object, ..., tables = list(
    `The last window` = object$table[object$table$time == max(object$time), -1]
  ))
}

#' @export
plot.varcause_rolling <- function(x, type = NULL, ...) {
  no_options(...)
  # A p-value has no band, so the size of the effect is drawn where that has one.
  banded <- !is.null(x[["bootstrap"]])
  focus <- rolling_focus(x, type %||% if (banded && x$what == "granger") "estimate")
  table <- focus$table
  tests <- focus$type == "p_value"
  if (tests) table$value <- pmax(table$value, 1e-6)
  size <- tapply(if (tests) -log(table$value) else abs(table$value), table$name, mean, na.rm = TRUE)
  largest <- utils::head(names(sort(-size)), 12)
  subtitle <- paste0(
    windows_line(x), if (tests) "; the dashed line is 5%",
    if (banded && !tests) paste0(", with ", percent(x$level), " bands for each window"),
    if (length(largest) < nlevels(table$name)) {
      paste("; the", length(largest), "strongest of", length(size))
    }
  )
  guides <- if (tests) {
    level <- ggplot2::geom_hline(yintercept = 0.05, colour = ink$accent, linetype = "dashed")
    list(level, ggplot2::scale_y_log10())
  } else {
    list(
      if (banded) interval_ribbon(), if (focus$type != "total") zero_line(),
      if (x$what != "granger") ggplot2::scale_y_continuous(labels = percent)
    )
  }
  ggplot2::ggplot(table[table$name %in% largest, ], ggplot2::aes(.data$time, .data$value)) +
    guides +
    path_layer(length(x$time)) +
    (if (focus$type != "total") ggplot2::facet_wrap("name")) +
    sparse_axes() +
    plot_style(paste(focus$title, "over time"), subtitle, "End of the window", focus$quantity)
}

#' @export
find_doubts.varcause_rolling <- function(x) { # nolint: object_name_linter.
  rbind(
    crowded_window_doubt(specification(x$model), x$window),
    model_doubts(x$model, c(handled_by(x), "saturated_order"))
  )
}
