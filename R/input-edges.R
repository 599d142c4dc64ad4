# Edges that the user states by name.

#' Split "a -> b" where both sides are series, so that names may hold arrows themselves
#' @param text `character(1)`.
#' @param name `character(1)`. The argument's name.
#' @param series `character`.
#' @noRd
split_arrow <- function(text, name, series) {
  arrows <- gregexpr("->|>", text)[[1]]
  if (is.na(text) || arrows[1] < 0) reject(text, name, "edges such as \"cause -> effect\"")
  sides <- Map(function(at, width) {
    trimws(c(substr(text, 1, at - 1), substring(text, at + width)))
  }, arrows, attr(arrows, "match.length"))
  Find(function(pair) all(pair %in% c(series, "*")), sides) %||% sides[[1]]
}

#' @param edges Any accepted form other than a logical matrix.
#' @inheritParams split_arrow
#' @return A `list` of `c(cause, effect)`.
#' @noRd
edge_pairs <- function(edges, name, series) {
  if (is.list(edges) && all(c("cause", "effect") %in% names(edges))) {
    sides <- lapply(edges[c("cause", "effect")], as.character)
    edges <- if (is.data.frame(edges)) do.call(cbind, sides) else as.matrix(expand.grid(sides))
  }
  if (NROW(edges) == 0) {
    return(list())
  }
  if (length(dim(edges)) == 2) {
    if (ncol(edges) != 2) reject(edges, name, "a table with the columns `cause` and `effect`")
    for (labels in list(c("cause", "effect"), c("from", "to"))) {
      if (setequal(colnames(edges), labels)) edges <- as.matrix(edges)[, labels, drop = FALSE]
    }
    return(asplit(unname(as.matrix(edges)), 1))
  }
  if (is.character(edges) && length(edges) == 2 && all(edges %in% series)) edges <- list(edges)
  lapply(edges, function(edge) {
    if (!is.character(edge) || !length(edge) %in% 1:2) {
      reject(edge, name, "edges such as \"cause -> effect\"")
    }
    if (setequal(names(edge), c("cause", "effect"))) edge <- edge[c("cause", "effect")]
    if (length(edge) == 1) split_arrow(edge, name, series) else edge
  })
}

#' Stated edges as a logical matrix `[effect, cause]`
#' @param edges As `forbid` in [causal_structure()].
#' @inheritParams split_arrow
#' @noRd
edge_matrix <- function(edges, name, series) {
  stated <- by_pair(FALSE, as.vector(series))
  if (is.matrix(edges) && !is.character(edges)) {
    if (!all(edges %in% 0:1)) reject(edges, name, "names of series, or a matrix of TRUE and FALSE")
    stated[] <- align_square(edges, name, series) == 1
  } else {
    for (pair in edge_pairs(edges, name, series)) {
      wild <- pair %in% "*" & !"*" %in% series
      side <- function(i) if (wild[i]) series else check_series(pair[[i]], name, series)
      sides <- lapply(1:2, side)
      if (!any(wild) && pair[[1]] == pair[[2]]) {
        fail("`", name, "` links ", quoted(pair[[1]]), " to itself. Edges join different series.")
      }
      stated[sides[[2]], sides[[1]]] <- TRUE
    }
  }
  diag(stated) <- FALSE
  stated
}

#' "a -> b" for each `TRUE` of a matrix `[effect, cause]`
#' @param edges `logical` matrix with names.
#' @noRd
edge_labels <- function(edges) {
  sprintf("%s -> %s", colnames(edges)[col(edges)[edges]], rownames(edges)[row(edges)[edges]])
}

#' @param forbid,require As in [causal_structure()].
#' @param series `character`.
#' @param impossible `logical` matrix, or `FALSE`. Edges that the model already rules out.
#' @return `list(forbidden, required)`, logical matrices `[effect, cause]`.
#' @noRd
known_edges <- function(forbid, require, series, impossible = FALSE) {
  forbidden <- edge_matrix(forbid, "forbid", series) | impossible
  required <- edge_matrix(require, "require", series)
  refuse_contradiction(forbidden & required)
  list(forbidden = forbidden, required = required)
}

#' @param both `logical` matrix with names. Edges that are forbidden and required.
#' @noRd
refuse_contradiction <- function(both) {
  if (any(both)) {
    fail("An edge cannot be both forbidden and required: ", listing(edge_labels(both)), ".")
  }
}
