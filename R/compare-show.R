# Printing and plotting of a comparison of methods.

method_titles <- c(
  granger = "Granger", posterior = "posterior", lingam = "VARLiNGAM", hidden = "hidden",
  network = "network",
  # Methods that only saved results have.
  factor = "beyond factors", same_period = "same period"
)

#' @export
as.data.frame.varcause_comparison <- function(x, ...) just(x$edges, ...)

#' The edges that any method found, recommended ones first, and an undirected link only once
#' @param x A `varcause_comparison`.
#' @noRd
contested_edges <- function(x) {
  edges <- x$edges[x$edges$support > 0, ]
  # Results that were saved without a strength are ranked by their support.
  edges$rank <- edges$found + stats::plogis(edges[["strength"]] %||% edges$support)
  each_link_once(edges, "rank")
}

#' @export
print.varcause_comparison <- function(x, ...) {
  edges <- contested_edges(x)
  kept <- edges[edges$found, ]
  say("Recommended graph: ", counted(nrow(kept), "edge"), " among ", length(x$series), " series")
  cat("\n")
  if (nrow(kept) > 0) {
    votes <- lapply(kept[x$voters], ifelse, "yes", "-")
    show_table(
      c(list(edge = kept$label, lag = kept$lag), stats::setNames(votes, method_titles[x$voters])),
      most = 8, rest = "`causal_edges()`"
    )
    cat("\n")
  }
  if (NROW(x[["shared"]]) > 0) {
    say("Move together: ", listing(paste(x$shared$first, "--", x$shared$second), most = 5), ".")
  }
  say(paste(x$reasons, collapse = " "))
  others <- sum(!edges$found)
  if (others > 0) {
    say(
      "Other methods also report ", counted(others, "edge"),
      " that this graph leaves out; see `summary()`."
    )
  }
  cat("\n")
  signs <- x$assumptions
  present <- replace(ifelse(signs$present, "yes", "no"), signs$undecided, "cannot tell")
  idle <- x$methods[!x$methods$ran, ]
  if (length(x$series) > 15) {
    say(
      "Signs in the data: ", if (any(signs$present)) listing(signs$sign[signs$present]) else "none",
      ". `$assumptions` has the evidence, and `$methods` says which methods ran."
    )
  } else {
    show_table(list(`sign in the data` = signs$sign, present = present, evidence = signs$evidence))
    show_lines("Not used:", sprintf("%s: %s", method_titles[idle$method], idle$reason))
    cat("\n")
  }
  show_model(x$model)
  show_doubts(x, ...)
}

#' @export
find_doubts.varcause_comparison <- function(x) { # nolint: object_name_linter.
  # Saved results may hold only a table for a method.
  recommended <- x$results[[x$recommended]]
  rbind(
    if (inherits(recommended, "varcause_result")) find_doubts(recommended) else NextMethod(),
    driver_doubt(x, "hidden driver", "hidden", "dependent_shocks"),
    driver_doubt(x, "common driver", "network", "common_shocks")
  )
}

#' A driver outside the data makes false edges, unless the method allows for it
#' @inheritParams contested_edges
#' @param sign `character(1)`. Its row among the assumptions.
#' @param method,kind `character(1)`. The method that allows for it, and the kind of doubt.
#' @noRd
driver_doubt <- function(x, sign, method, kind) {
  present <- any(x$assumptions$present[x$assumptions$sign == sign])
  if (!present || !method %in% x$voters) {
    return(NULL)
  }
  suspect <- x$edges[x$edges$found & !x$edges[[method]], ]
  if (nrow(suspect) > 0) {
    labels <- listing(paste(suspect$cause, "->", suspect$effect), most = 3)
    new_doubt(
      kind, paste("a", sign, "could explain", labels),
      paste0("`$results$", method, "` has the edges that survive it")
    )
  }
}

#' @export
summary.varcause_comparison <- function(object, ...) {
  new_summary(object, ..., tables = list(
    `Edges found by any method` = object$edges[object$edges$support > 0, ]
  ))
}

#' @export
plot.varcause_comparison <- function(x, ...) {
  no_options(...)
  edges <- contested_edges(x)
  shown <- utils::head(edges, 18)
  edges$weight <- edges$support
  beside <- length(x$series) <= 12
  graph <- legible_graph(x$series, edges[edges$found, ], "rank", if (beside) 36 else 80)
  if (!beside) {
    return(
      graph_plot(graph$nodes, graph$edges, weight = "Support", weight_limits = c(0, 1)) +
        graph_style("The recommended graph", paste0("Arrows run from cause to effect", graph$note))
    )
  }
  nodes <- graph$nodes
  # The layout is scaled to the square from -1 to 1.
  for (axis in c("x", "y")) {
    ends <- range(nodes[[axis]])
    nodes[[axis]] <- 2 * (nodes[[axis]] - mean(ends)) / max(diff(ends), 1)
  }
  # The grid is drawn in the graph's coordinates, to its left, so that the result is one ggplot.
  columns <- -1.6 - 0.22 * rev(seq_along(x$voters) - 1)
  height <- min(0.25, 2 / max(nrow(shown), 1))
  rows <- 1 - height * (seq_len(nrow(shown)) - 0.5)
  cells <- data.frame(x = rep(columns, each = length(rows)), y = rep(rows, length(columns)))
  cells$fill <- c("grey93", ink$faint, ink$main)[1 + unlist(shown[x$voters]) * (1 + shown$found)]
  label <- function(x, y, text, ...) {
    ggplot2::geom_text(
      ggplot2::aes(.data$x, .data$y, label = .data$text), data.frame(x, y, text), size = 2.9, ...
    )
  }
  grid <- if (nrow(shown) > 0) {
    list(
      ggplot2::geom_tile(
        ggplot2::aes(.data$x, .data$y), cells, fill = cells$fill, width = 0.2,
        height = 0.85 * height
      ),
      label(columns[1] - 0.2, rows, shown$label, hjust = 1),
      label(columns, 1.05, method_titles[x$voters], angle = 40, hjust = 0)
    )
  }
  # The labels of the grid take a fixed number of inches, out of about seven.
  inches <- min(0.07 * max(0, nchar(shown$label, "width")), 3)
  left <- columns[1] - 0.2 - inches * (1.7 - columns[1]) / (6.8 - inches)
  graph_plot(nodes, graph$edges,
    under = grid, weight = "Support", weight_limits = c(0, 1), width = 3.5
  ) +
    ggplot2::expand_limits(x = left, y = 1.5) +
    graph_style("The methods compared, and the recommended graph", paste0(
      if (nrow(edges) == 0) {
        "No method finds an edge"
      } else {
        "Dark cells are edges that a method finds; blue if recommended"
      },
      if (nrow(edges) > nrow(shown)) paste0(" (the first ", nrow(shown), " of ", nrow(edges), ")"),
      graph$note
    ))
}
