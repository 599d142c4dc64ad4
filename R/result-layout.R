# Which part of a graph is drawn, and where its nodes go.

# With more than this, labels and arrows cover each other on a page of the usual size.
most_drawn <- c(nodes = 32, edges = 50, rows = 25)

#' Nodes evenly spaced on a circle
#' @param series `character`.
#' @noRd
ring_layout <- function(series) {
  n <- length(series)
  angle <- pi / 2 - 2 * pi * (seq_len(n) - 1) / n + if (n == 2) pi / 2 else 0
  radius <- max(1, n / 7)
  data.frame(label = series, x = radius * cos(angle), y = radius * sin(angle))
}

#' Linked nodes near each other, by Kamada and Kawai's layout if igraph is installed
#' @param series `character`.
#' @param edges `data.frame` with `cause` and `effect`.
#' @param width `numeric(1)`. About how many characters fit across.
#' @noRd
network_layout <- function(series, edges, width) {
  n <- length(series)
  if (n <= 4 || nrow(edges) == 0 || !requireNamespace("igraph", quietly = TRUE)) {
    return(ring_layout(series))
  }
  ends <- rbind(match(edges$cause, series), match(edges$effect, series))
  graph <- igraph::simplify(igraph::make_graph(c(ends), n, directed = FALSE))
  # A long tie to an unseen centre keeps the separate parts on the page.
  parts <- igraph::components(graph)$membership
  ties <- if (max(parts) > 1) rbind(which(!duplicated(parts)), n + 1)
  lengths <- c(rep(1, igraph::ecount(graph)), rep(1.5, length(ties) / 2))
  if (!is.null(ties)) graph <- igraph::add_edges(igraph::add_vertices(graph, 1), c(ties))
  places <- igraph::layout_with_kk(graph, igraph::layout_in_circle(graph), weights = lengths)
  data.frame(label = series, on_lattice(stats::prcomp(places[seq_len(n), ])$x, series, width))
}

#' Move each point to a cell of its own, as wide as the labels, in staggered rows
#' @param places `numeric` matrix with two columns.
#' @param labels `character`.
#' @inheritParams network_layout
#' @noRd
on_lattice <- function(places, labels, width) {
  n <- nrow(places)
  across <- max(2, min(ceiling(sqrt(3 * n)), width %/% (max(nchar(labels, "width")) + 5)))
  down <- max(ceiling(1.3 * n / across), min(ceiling(sqrt(3 * n)), 10))
  cells <- expand.grid(x = seq_len(across), y = seq_len(down))
  cells$x <- cells$x + cells$y %% 2 / 2
  # Halfway to the ranks, so that crowded places get more room.
  spread <- function(at) {
    ((at - min(at)) / max(diff(range(at)), 1e-9) + (rank(at) - 1) / (n - 1)) / 2
  }
  distances <- outer(spread(places[, 1]), (cells$x - 1) / (across - 0.5), "-")^2 +
    outer(spread(places[, 2]), (cells$y - 1) / (down - 1), "-")^2
  square <- rbind(distances, matrix(0, nrow(cells) - n, nrow(cells)))
  cells <- cells[cpp_assignment(square)[seq_len(n)], ]
  list(x = cells$x, y = cells$y)
}

#' Edges by falling rank, each with a `label`, and a link without direction only once
#' @param edges `data.frame` with `cause` and `effect`, and perhaps `directed`.
#' @param rank `character(1)`. The column to sort by.
#' @noRd
each_link_once <- function(edges, rank) {
  edges <- edges[order(-edges[[rank]]), , drop = FALSE]
  undirected <- (edges[["directed"]] %||% rep(TRUE, nrow(edges))) %in% FALSE
  edges$label <- paste(edges$cause, ifelse(undirected, "--", "->"), edges$effect)
  names <- unique(c(edges$cause, edges$effect))
  from <- match(edges$cause, names)
  to <- match(edges$effect, names)
  pair <- ifelse(undirected, pmin(from, to) * length(names) + pmax(from, to), -seq_along(from))
  edges[!duplicated(pair), , drop = FALSE]
}

#' The strongest edges that one page can show, with their nodes in place
#' @param series `character`.
#' @inheritParams each_link_once
#' @inheritParams network_layout
#' @param most `numeric(1)`. A tighter bound on the edges.
#' @return `list(nodes, edges, note)`; the note continues a subtitle.
#' @noRd
legible_graph <- function(series, edges, rank = "weight", width = 80, most = Inf) {
  links <- each_link_once(edges, rank)
  n_nodes <- cumsum(!duplicated(c(rbind(links$cause, links$effect))))[2 * seq_len(nrow(links))]
  shown <- utils::head(links[n_nodes <= most_drawn[["nodes"]], ], min(most, most_drawn[["edges"]]))
  linked <- series[series %in% c(shown$cause, shown$effect)]
  nodes <- if (length(series) <= 12) series else if (nrow(shown) > 0) linked else series[1:12]
  notes <- c(
    if (!all(shown[["directed"]])) "a dashed link has no known direction",
    if (nrow(shown) < nrow(links)) paste("the strongest", nrow(shown), "of", nrow(links), "links"),
    if (length(nodes) < length(series)) paste(length(nodes), "of", length(series), "series")
  )
  list(
    nodes = network_layout(nodes, shown, width), edges = shown,
    note = paste(c("", notes), collapse = "; ")
  )
}
