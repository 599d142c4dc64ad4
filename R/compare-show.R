# Printing and plotting of a comparison of methods.

method_titles <- c(
  granger = "Granger", posterior = "posterior", lingam = "VARLiNGAM", hidden = "hidden",
  factor = "beyond factors",
  same_period = "same period"
)

#' @export
as.data.frame.varcause_comparison <- function(x, ...) {
  x$edges
}

#' The edges that any method found, recommended ones first, and an undirected link only once
#' @param x A `varcause_comparison`.
#' @noRd
contested_edges <- function(x) {
  edges <- x$edges[x$edges$support > 0, ]
  undirected <- edges$directed %in% FALSE
  edges$label <- paste(edges$cause, ifelse(undirected, "<->", "->"), edges$effect)
  edges <- edges[order(!edges$found, -edges$support), ]
  ends <- cbind(match(edges$cause, x$series), match(edges$effect, x$series))
  edges[
    !(
      edges$directed %in% FALSE & duplicated(
        cbind(pmin(ends[, 1], ends[, 2]), pmax(ends[, 1], ends[, 2]))
      )
    ),
  ]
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
      most = 25
    )
    cat("\n")
  }
  say(paste(x$reasons, collapse = " "))
  others <- sum(!edges$found)
  if (others > 0) {
    say(
      "Other methods also report ", counted(others, "edge"),
      " that this graph leaves out; see `plot()`."
    )
  }
  cat("\n")
  signs <- x$assumptions
  present <- replace(ifelse(signs$present, "yes", "no"), signs$undecided, "cannot tell")
  show_table(list(`sign in the data` = signs$sign, present = present, evidence = signs$evidence))
  idle <- x$methods[!x$methods$ran, ]
  show_lines("Not used:", sprintf("%s: %s", method_titles[idle$method], idle$reason))
  cat("\n")
  show_model(x$model)
  show_doubts(x, ...)
}

#' @export
find_doubts.varcause_comparison <- function(x) { # nolint: object_name_linter.
  shared <- NextMethod()
  results <- Filter(Negate(is.data.frame), x$results)
  calls <- c(
    granger = "granger_network", posterior = "causal_structure", lingam = "var_lingam",
    hidden = "hidden_var"
  )
  own <- Map(function(result, method) {
    found <- find_doubts(result)
    found <- found[!found$doubt %in% shared$doubt, ]
    if (NROW(found) > 0) {
      found$evidence <- paste0("in `", calls[[method]], "()`, ", found$evidence)
      found$remedy <- paste("there,", found$remedy)
      found
    }
  }, results, names(results))
  do.call(rbind, c(list(shared), unname(own)))
}

#' @export
summary.varcause_comparison <- function(object, ...) {
  new_summary(object, `Edges found by any method` = object$edges[object$edges$support > 0, ])
}

#' @export
plot.varcause_comparison <- function(x, ...) {
  edges <- contested_edges(x)
  shown <- utils::head(edges, 18)
  ring <- ring_layout(x$series)
  graph <- causal_edges(x)
  graph$weight <- graph$support
  # The grid is drawn in the graph's coordinates, to its left, so that the result is one ggplot.
  radius <- max(abs(ring$x), abs(ring$y))
  columns <- -radius * (1.7 + 0.33 * rev(seq_along(x$voters) - 1))
  height <- min(0.25, 2 / max(nrow(shown), 1)) * radius
  rows <- radius - height * (seq_len(nrow(shown)) - 0.5)
  cells <- data.frame(x = rep(columns, each = length(rows)), y = rep(rows, length(columns)))
  cells$fill <- c("grey93", ink$faint, ink$main)[1 + unlist(shown[x$voters]) * (1 + shown$found)]
  label <- function(x, y, text, ...) {
    ggplot2::geom_text(
      ggplot2::aes(.data$x, .data$y, label = .data$text), data.frame(x, y, text),
      size = 2.9, ...
    )
  }
  grid <- if (nrow(shown) > 0) {
    list(
      ggplot2::geom_tile(
        ggplot2::aes(.data$x, .data$y), cells,
        fill = cells$fill, width = 0.3 * radius,
        height = 0.85 * height
      ),
      label(columns[1] - 0.2 * radius, rows, shown$label, hjust = 1),
      label(columns, 1.05 * radius, method_titles[x$voters], angle = 40, hjust = 0)
    )
  }
  left <- columns[1] - radius * (0.2 + 0.06 * max(0, nchar(shown$label, "width")))
  graph_plot(ring, graph, under = grid, weight = "Support", weight_limits = c(0, 1), width = 3) +
    ggplot2::expand_limits(x = left, y = 1.5 * radius) +
    graph_style("The methods compared, and the recommended graph", paste0(
      if (nrow(edges) == 0) {
        "No method finds an edge"
      } else {
        "Dark cells are edges that a method finds; blue if recommended"
      },
      if (nrow(edges) > nrow(shown)) paste0(" (the first ", nrow(shown), " of ", nrow(edges), ")")
    ))
}
