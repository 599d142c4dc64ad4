# The plot of a causal structure.

#' @export
plot.varcause_structure <- function(x, type = c("graph", "shares"), ...) {
  no_options(...)
  if (check_option(type, "type", c("graph", "shares")) == "shares") {
    return(plot(x$local))
  }
  edges <- causal_edges(x)
  edges$weight <- edges$probability
  roles <- factor(x$nodes$role, c("exogenous", "endogenous"))
  if (length(x$series) > 15) {
    scale <- sqrt(diag(x$model$sigma))
    edges$weight <- abs(edges$estimate) * scale[edges$cause] / scale[edges$effect]
    graph <- legible_graph(x$series, edges)
    graph$nodes$group <- roles[match(graph$nodes$label, x$series)]
    return(
      graph_plot(graph$nodes, graph$edges, weight = "Standardised size") +
        graph_style("Causal structure", paste0("Arrows run from cause to effect", graph$note))
    )
  }
  layout <- layered_layout(x$nodes, x$reach)
  layout$nodes$group <- roles
  boxes <- ggplot2::geom_rect(
    ggplot2::aes(xmin = .data$left, xmax = .data$right, ymin = .data$bottom, ymax = .data$top),
    data = layout$boxes, fill = "grey96", colour = ink$faint, linewidth = 0.3
  )
  graph_plot(layout$nodes, edges, under = boxes, weight = "Probability", weight_limits = c(0, 1)) +
    ggplot2::scale_y_continuous(breaks = layout$levels, labels = seq_along(layout$levels)) +
    graph_style(
      "Causal structure", "Drivers are on top; series in one box drive each other", y = "Level"
    )
}

#' Place classes in rows by level, each under its causes, with its members on a ring
#' @param nodes `data.frame` with `series`, `class`, `level` and `isolated`.
#' @param reach `logical` matrix `[effect, cause]`.
#' @return `list(nodes, boxes, levels)` of coordinates.
#' @noRd
layered_layout <- function(nodes, reach) {
  size <- tabulate(nodes$class)
  half_width <- ifelse(size == 1, 0, pmax(0.6, size / 5)) + 0.55
  half_height <- ifelse(size <= 2, 0, pmax(0.45, size / 8)) + 0.38
  x <- y <- rep(NA_real_, length(size))
  top <- 0
  levels <- numeric()
  for (level in seq_len(max(nodes$level))) {
    classes <- unique(nodes$class[nodes$level == level])
    pull <- vapply(classes, function(class) {
      mean(x[nodes$class[reach[match(class, nodes$class), ]]], na.rm = TRUE)
    }, 0)
    classes <- classes[order(nodes$isolated[match(classes, nodes$class)], pull, classes)]
    widths <- 2 * half_width[classes] + 0.25
    for (line in split(seq_along(classes), (cumsum(widths) - widths) %/% 14)) {
      row <- classes[line]
      x[row] <- cumsum(widths[line]) - widths[line] / 2 - sum(widths[line]) / 2
      y[row] <- top - max(half_height[row])
      top <- top - 2 * max(half_height[row]) - 0.2
    }
    levels[level] <- mean(range(y[classes]))
    top <- top - 0.35
  }
  class <- nodes$class
  angle <- pi + 2 * pi * (stats::ave(class, class, FUN = seq_along) - 1) / size[class]
  list(
    nodes = data.frame(
      label = nodes$series, x = x[class] + (half_width[class] - 0.55) * cos(angle),
      y = y[class] + (half_height[class] - 0.38) * sin(angle)
    ),
    boxes = data.frame(
      left = x - half_width, right = x + half_width, bottom = y - half_height, top = y + half_height
    ),
    levels = levels
  )
}
