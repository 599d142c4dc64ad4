# Drawing of graphs, for every method that finds one.

#' Each edge as points on an arc that stops short of its nodes' labels
#'
#' An edge is straight unless it would cover its opposite or cross another node. Distances are
#' judged in inches, for a panel of the usual size.
#' @param nodes `data.frame` with `id`, `label`, `x` and `y`.
#' @param edges `data.frame` with `cause` and `effect`, which are node ids.
#' @param inch `numeric(2)`. Data units per inch, across and up.
#' @param text_size `numeric(1)`. In millimetres.
#' @noRd
edge_arcs <- function(nodes, edges, inch, text_size) {
  place <- complex(real = nodes$x / inch[1], imaginary = nodes$y / inch[2])
  half_width <- text_size * (0.011 * nchar(nodes$label, "width") + 0.026)
  covers <- function(points, at) {
    offset <- outer(place[at], points, "-")
    colSums(abs(Re(offset)) < half_width[at] & abs(Im(offset)) < 0.04 * text_size) > 0
  }
  from <- match(edges$cause, nodes$id)
  to <- match(edges$effect, nodes$id)
  mutual <- paste(from, to) %in% paste(to, from)
  along <- seq(0, 1, length.out = 81)
  points <- lapply(seq_along(from), function(i) {
    ends <- c(from[i], to[i])
    span <- diff(place[ends])
    bulges <- if (mutual[i]) c(0.09, 0.25) else c(0, 0.25, -0.25, 0.45, -0.45)
    arcs <- lapply(bulges, function(bulge) {
      place[from[i]] + span * along - 4i * bulge * along * (1 - along) * span / Mod(span)
    })
    arc <- arcs[[which.min(vapply(arcs, function(arc) sum(covers(arc, -ends)), 0))]]
    visible <- !covers(arc, ends)
    arc[if (sum(visible) > 4) visible else 31:51]
  })
  arc <- rep(seq_along(points), lengths(points))
  points <- as.complex(unlist(points))
  cbind(
    edges[arc, , drop = FALSE],
    arc = arc, x = Re(points) * inch[1], y = Im(points) * inch[2], inches = points
  )
}

#' A graph of labelled nodes and arrows
#' @param nodes `data.frame` with `label`, `x` and `y`, and perhaps `id` and a two-valued `group`.
#' @param edges `data.frame` with `cause` and `effect`, and perhaps `weight`, `kind`, `text` and
#'   `directed`.
#' @param under A layer to draw first, or `NULL`.
#' @param weight `character(1)`. The title of the weights' legend.
#' @param weight_limits `numeric(2)`.
#' @param kinds Named `character`. The colour of each `kind` of edge.
#' @param fills `character(2)`. The colour of each `group` of nodes.
#' @param width `numeric(1)`. The panel's likely width in inches.
#' @noRd
graph_plot <- function(nodes, edges, under = NULL, weight = NULL, weight_limits = c(0, NA),
                       kinds = NULL, fills = c(ink$sky, ink$sand), width = 6) {
  nodes$id <- nodes$id %||% nodes$label
  padded_range <- function(at) range(at) + c(-1, 1) * max(0.5, diff(range(at)) / 12)
  limits <- lapply(nodes[c("x", "y")], padded_range)
  text_size <- if (nrow(nodes) > 2.5 * width) 2.6 else 3.5
  arcs <- edge_arcs(nodes, edges, vapply(limits, diff, 0) / c(width, 3.4), text_size)
  ggplot2::ggplot(nodes) +
    under +
    node_layers(nodes, fills, text_size) +
    (if (nrow(edges) > 0) edge_layers(arcs, weight, weight_limits, kinds, text_size)) +
    ggplot2::expand_limits(x = limits$x, y = limits$y) +
    ggplot2::coord_cartesian(clip = "off")
}

#' @param arcs The result of `edge_arcs()`.
#' @param text_size `numeric(1)`.
#' @inheritParams graph_plot
#' @noRd
edge_layers <- function(arcs, weight, weight_limits, kinds, text_size) {
  places <- if (!is.null(arcs[["text"]])) label_places(arcs)
  arcs$inches <- NULL
  labelled <- arcs[places, ]
  weighted <- !is.null(arcs[["weight"]])
  columns <- c(x = "x", y = "y", group = "arc", linewidth = "weight", colour = "kind")
  mapping <- ggplot2::aes(!!!rlang::syms(columns[c(TRUE, TRUE, TRUE, weighted, !is.null(kinds))]))
  fixed <- list(colour = ink$text, linewidth = 0.5)[c(is.null(kinds), !weighted)]
  directed <- arcs[["directed"]] %||% rep(TRUE, nrow(arcs))
  paths <- function(rows, ...) {
    if (any(rows)) {
      rlang::exec(
        ggplot2::geom_path, mapping,
        data = arcs[rows, ], alpha = 0.8, linejoin = "mitre", !!!fixed, ...
      )
    }
  }
  list(
    paths(directed,
      arrow = ggplot2::arrow(20, ggplot2::unit(0.65 * text_size, "mm"), type = "closed")
    ),
    paths(!directed, linetype = "22", show.legend = !any(directed)),
    if (weighted) {
      ggplot2::scale_linewidth(weight, limits = weight_limits, range = c(0.1, text_size / 3.5))
    },
    if (!is.null(kinds)) ggplot2::scale_colour_manual(NULL, values = kinds),
    if (!is.null(arcs[["text"]])) {
      list(
        ggplot2::geom_point(ggplot2::aes(.data$x, .data$y), labelled, colour = "white", size = 6),
        ggplot2::geom_text(ggplot2::aes(.data$x, .data$y, label = .data$text), labelled, size = 3)
      )
    }
  )
}

#' On each arc, the point that is furthest from its ends, from other arcs and from earlier labels
#' @param arcs The result of `edge_arcs()`.
#' @return Rows of `arcs`.
#' @noRd
label_places <- function(arcs) {
  places <- integer()
  for (own in split(seq_len(nrow(arcs)), arcs$arc)) {
    nearest <- function(rows) {
      apply(Mod(outer(arcs$inches[own], arcs$inches[rows], "-")), 1, min, Inf)
    }
    room <- pmin(nearest(c(range(own), seq_len(nrow(arcs))[-own])), nearest(places) / 2)
    places <- c(places, own[which.max(room)])
  }
  places
}

#' @param nodes,fills As in `graph_plot()`.
#' @param text_size `numeric(1)`.
#' @noRd
node_layers <- function(nodes, fills, text_size) {
  if (is.null(nodes$group)) {
    mapping <- ggplot2::aes(.data$x, .data$y, label = .data$label)
    return(ggplot2::geom_label(mapping, fill = ink$pale, size = text_size))
  }
  groups <- levels(as.factor(nodes$group))
  list(
    ggplot2::geom_label(ggplot2::aes(.data$x, .data$y, label = .data$label, fill = .data$group),
      size = text_size, key_glyph = "rect"
    ),
    ggplot2::scale_fill_manual(NULL, values = stats::setNames(fills[seq_along(groups)], groups))
  )
}

#' Titles and a theme without axes
#' @param title,subtitle `character(1)`.
#' @param x,y `character(1)` or `NULL`. An axis is drawn only if it has a title.
#' @noRd
graph_style <- function(title, subtitle, x = NULL, y = NULL) {
  blank <- ggplot2::element_blank()
  list(
    plot_style(title, subtitle, x = x, y = y),
    ggplot2::theme(panel.grid.major = blank, legend.position = "bottom"),
    if (is.null(x)) ggplot2::theme(axis.text.x = blank),
    if (is.null(y)) ggplot2::theme(axis.text.y = blank)
  )
}
