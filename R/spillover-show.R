# Printing, tables and plots of connectedness.

#' @export
as.matrix.varcause_connectedness <- function(x, ...) just(x$table, ...)

#' @export
coef.varcause_connectedness <- function(object, ...) just(object$table, ...)

#' @export
as.data.frame.varcause_connectedness <- function(x, ...) {
  no_options(...)
  data.frame(series = x$series, measure_columns(x, c("to", "from", "net")))
}

#' @export
confint.varcause_connectedness <- function(object, parm = "total", level = object$level, ...) {
  check_dots(list(...))
  if (is.null(object$bootstrap)) chosen_limits(NULL) # Fails, and says how to get intervals.
  parm <- check_option(parm, "parm", names(object$lower))
  limits <- if (is.null(object$bootstrap[["draws"]])) {
    at_own_level(object, object[c("lower", "upper")], level)
  } else {
    layout <- lapply(object$lower, function(measure) dimnames(as.array(measure)))
    measure_limits(object$bootstrap, layout, check_fraction(level, "level"))
  }
  lower <- limits$lower[[parm]]
  labels <- names(lower) %||% parm
  if (is.array(lower)) {
    cells <- as.data.frame.table(lower)
    labels <- paste0(cells$cause, " -> ", cells$effect, if (!is.null(cells$band)) ", ", cells$band)
  }
  chosen_limits(cbind(c(lower), c(limits$upper[[parm]])), labels, level)
}

#' "12.6% (10.9% to 14.1%)" for each entry of a measure
#' @param x A `varcause_connectedness`.
#' @param measure `character(1)`.
#' @noRd
with_range <- function(x, measure) {
  range <- if (!is.null(x$bootstrap)) {
    paste0(" (", percent_range(x$lower[[measure]], x$upper[[measure]]), ")")
  }
  paste0(percent(x[[measure]], 1), range)
}

#' @export
print.varcause_connectedness <- function(x, ...) {
  say("Connectedness of ", length(x$series), " series: ", with_range(x, "total"))
  cat("\n")
  first <- order(-x$net)
  # Of many series, those at both ends matter.
  if (length(first) > 20) first <- c(utils::head(first, 6), utils::tail(first, 6))
  show_table(list(
    series = x$series[first], `to others` = percent(x$to, 1)[first],
    `from others` = percent(x$from, 1)[first], net = with_range(x, "net")[first]
  ))
  if (length(first) < length(x$series)) {
    say("... the six largest net senders and receivers; `as.data.frame()` has all series.")
  }
  if (!is.null(x[["bands"]])) {
    cat("\n")
    show_table(list(
      `cycles (periods)` = x$bands$band, `part of the total` = with_range(x, "absolute"),
      `within the band` = with_range(x, "within")
    ))
  }
  cat("\n")
  say(
    "On average, ", percent(x$total, 1), " of a series' forecast error variance comes from the ",
    "others' shocks.",
    if (isTRUE(x$bias >= 0.005)) {
      sprintf(" About %.1f points of that are sampling noise.", 100 * x$bias)
    },
    " `as.matrix()` gives the table."
  )
  show_source(x$influence)
  show_intervals(x$bootstrap, x$influence$model, " They cover ", percent(x$level), ".")
  show_doubts(x, ...)
}

#' @export
summary.varcause_connectedness <- function(object, ...) {
  new_summary(object, ..., tables = list(
    `Spillover table` = object$table, `Net pairwise spillovers` = object$pairwise,
    Series = as.data.frame(object), Bands = object[["bands"]]
  ))
}

#' @export
plot.varcause_connectedness <- function(x, type = c("table", "network"), ...) {
  no_options(...)
  title <- paste("Connectedness:", percent(x$total, 1))
  if (check_option(type, "type", c("table", "network")) == "table") {
    return(spillover_tiles(x) + plot_style(title,
      "Share of each receiver's variance that comes from each sender; own shares are grey",
      x = "Sender", y = "Receiver", tiles = TRUE
    ))
  }
  edges <- pair_table(x$pairwise, "weight")
  sure <- if (!is.null(x$bootstrap)) x$lower$pairwise > 0 else edges$weight > 0
  edges <- edges[c(sure), ]
  edges$weight <- 100 * edges$weight
  graph <- legible_graph(x$series, edges, most = 2 * length(x$series))
  roles <- c("net sender", "net receiver")
  graph$nodes$group <- factor(roles[1 + (x$net[graph$nodes$label] <= 0)], roles)
  graph_plot(
    graph$nodes, graph$edges, weight = "Net spillover (points)", fills = c(ink$sand, ink$sky)
  ) +
    graph_style(title, paste0(
      "Arrows show who sends more than it gets back",
      if (!is.null(x$bootstrap)) ", where the interval excludes zero", graph$note
    ))
}

#' The table as a heat map, whose colour scale covers only the off-diagonal cells
#' @param x A `varcause_connectedness`.
#' @noRd
spillover_tiles <- function(x) {
  cells <- pair_table(x$table, "share")
  cells$value <- replace(cells$share, cells$cause == cells$effect, NA)
  pair_tiles(cells, x$series) +
    (if (length(x$series) <= 12) {
      ggplot2::geom_text(ggplot2::aes(label = percent(.data$share, 0)), size = 3)
    }) +
    ggplot2::scale_fill_gradient(
      "Share", low = "white", high = if (length(x$series) <= 12) ink$light else ink$main,
      na.value = "grey85", limits = c(0, NA), labels = percent
    )
}

# The index has changed if it moves by this share of itself, and by this much. Smaller changes are
# within its usual sampling error.
index_change <- c(relative = 0.25, absolute = 0.02)

#' @export
find_doubts.varcause_connectedness <- function(x) { # nolint: object_name_linter.
  model <- x$influence$model
  open <- has_data(model) && is_adapted(model) && is.null(model$identified)
  rbind(if (open) index_hinge(x), NextMethod())
}

#' Whether the total depends on a step of adaptation; any step can lower it, so all are tried
#' @param x A `varcause_connectedness` of an adapted fit.
#' @noRd
index_hinge <- function(x) {
  differs <- function(fit) {
    total <- connectedness(influence_like(x$influence, fit), n_boot = 0)$total
    least <- max(index_change[["relative"]] * x$total, index_change[["absolute"]])
    if (abs(total - x$total) > least) {
      paste0("the total is ", percent(total, 1), " in place of ", percent(x$total, 1))
    }
  }
  model <- x$influence$model
  hinge_doubt(model, differs, all = TRUE) %||% adaptation_hinge(model, differs)
}
