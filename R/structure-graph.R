# What a graph implies: classes, levels, circular chains and periods.

#' Each series' class and level
#' @param reach The result of `paths_of()`.
#' @return A `data.frame` with one row per series. Classes are numbered by level, then by name.
#' @noRd
classify_series <- function(reach) {
  series <- rownames(reach)
  together <- reach & t(reach)
  level <- cpp_levels(reach)
  name_rank <- order(name_order(series))
  key <- level * length(series) + apply(together, 1, function(members) min(name_rank[members]))
  data.frame(
    series = series, class = match(key, sort(unique(key))), level = level,
    role = ifelse(level == 1, "exogenous", "endogenous"),
    isolated = unname(rowSums(reach) + colSums(reach) == 2)
  )
}

#' Breadth-first search
#' @param edges `logical` matrix `[effect, cause]` of a strongly connected graph.
#' @param start `integer(1)`.
#' @return Each node's `distance` from the start, and its `parent` on a shortest path.
#' @noRd
shortest_paths <- function(edges, start) {
  distance <- parent <- rep(NA_integer_, nrow(edges))
  distance[start] <- 0L
  frontier <- start
  while (anyNA(distance)) {
    steps <- edges[, frontier, drop = FALSE] & is.na(distance)
    reached <- which(rowSums(steps) > 0)
    parent[reached] <- frontier[max.col(steps[reached, , drop = FALSE], "first")]
    distance[reached] <- distance[frontier[1]] + 1L
    frontier <- reached
  }
  list(distance = distance, parent = parent)
}

#' The greatest common divisor of the lengths of a class's cycles
#' @inheritParams shortest_paths
#' @noRd
class_period <- function(edges) {
  if (nrow(edges) == 1) {
    return(NA_integer_)
  }
  distance <- shortest_paths(edges, 1)$distance
  slack <- unique(distance[col(edges)[edges]] + 1L - distance[row(edges)[edges]])
  max(Filter(function(divisor) all(slack %% divisor == 0), seq_len(nrow(edges))))
}

#' The shortest cycle through each edge of a class; listing all cycles could take forever
#' @inheritParams shortest_paths
#' @return A `list` of names in causal order, shortest first, each starting at its first name.
#' @noRd
circular_chains <- function(edges) {
  names <- sort_names(rownames(edges))
  edges <- edges[names, names, drop = FALSE]
  cycles <- lapply(seq_along(names), function(start) {
    parent <- shortest_paths(edges, start)$parent
    lapply(which(edges[start, ]), function(path) {
      while (path[1] != start) path <- c(parent[path[1]], path)
      as.integer(path[(seq_along(path) + which.min(path) - 2) %% length(path) + 1])
    })
  })
  cycles <- unique(unname(do.call(c, cycles)))
  lapply(cycles[order(lengths(cycles))], function(cycle) names[cycle])
}

#' One row per class
#' @param nodes The result of `classify_series()`.
#' @param edges `logical` matrix `[effect, cause]`.
#' @param reach The result of `paths_of()`.
#' @return `list(classes, members, chains, class_reach)`.
#' @noRd
describe_classes <- function(nodes, edges, reach) {
  members <- unname(split(nodes$series, nodes$class))
  first <- match(seq_along(members), nodes$class)
  inner <- lapply(members, function(names) edges[names, names, drop = FALSE])
  classes <- data.frame(
    nodes[first, c("class", "level", "role", "isolated")], period = vapply(inner, class_period, 0L),
    members = vapply(members, class_label, ""), row.names = NULL
  )
  list(
    classes = classes, members = members,
    chains = do.call(c, lapply(inner, circular_chains)) %||% list(),
    class_reach = by_pair(reach[first, first], classes$members)
  )
}
