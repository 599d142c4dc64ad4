#' The edges of a result that is a graph
#'
#' @param x A result that is a graph, such as a [causal_structure()].
#' @param all `logical(1)`. Whether to keep the edges that were not found too. The column `found`
#'   then tells them apart.
#' @param ... Must be empty.
#' @return A `data.frame` with `cause`, `effect`, `lag`, `estimate`, and `p_value` or
#'   `probability`. Where a method judges all of a pair's lags together, `lag` is the strongest
#'   and `estimate` its coefficient, in the data's units.
#'
#'   `igraph::as.igraph()` turns the same results into a directed graph, with these columns as
#'   edge attributes.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "cpi")]))
#' causal_edges(causal_structure(growth, n_boot = 0), all = TRUE)
#' @export
causal_edges <- function(x, all = FALSE, ...) {
  check_dots(list(...))
  if (missing(x) || !inherits(x, "varcause_graph")) {
    fail("`x` must be a result that is a graph, such as that of `causal_structure()`.")
  }
  if (check_flag(all, "all")) {
    return(x$edges)
  }
  `rownames<-`(x$edges[x$edges$found, names(x$edges) != "found"], NULL)
}

#' One row per ordered pair of different series
#' @param columns Named `list` of matrices `[effect, cause]`; the first has names.
#' @noRd
edge_table <- function(columns) {
  table <- pair_table(columns[[1]], names(columns)[1])
  table[names(columns)] <- lapply(columns, as.vector)
  `rownames<-`(table[table$cause != table$effect, ], NULL)
}

#' @exportS3Method igraph::as.igraph
as.igraph.varcause_graph <- function(x, ...) { # nolint: object_name_linter.
  no_options(...)
  igraph::graph_from_data_frame(causal_edges(x), vertices = data.frame(name = x$series))
}

#' Which series reach which
#'
#' A cause reaches an effect if a chain of edges leads from one to the other: for \eqn{n} series
#' with adjacency matrix \eqn{G}, where \eqn{(I + G)^{n-1}} is positive.
#'
#' @param x A result that is a graph, such as a [causal_structure()].
#' @return A logical matrix `[effect, cause]` whose diagonal is `TRUE`.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "cpi")]))
#' reachability(causal_structure(growth, n_boot = 0))
#' @export
reachability <- function(x) {
  edges <- causal_edges(x)
  linked <- by_pair(FALSE, x$series)
  linked[cbind(edges$effect, edges$cause)] <- TRUE
  paths_of(linked)
}

#' Which series reach which
#' @param edges `logical` matrix `[effect, cause]` with names.
#' @noRd
paths_of <- function(edges) {
  by_pair(cpp_reachability(edges) > 0, rownames(edges))
}
