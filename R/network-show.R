# Printing, tables and plots of a network of direct links.

#' @export
as.data.frame.varcause_sparse_network <- function(x, ...) just(x$edges, ...)

#' @export
coef.varcause_sparse_network <- function(object, ...) {
  no_options(...)
  strength <- by_pair(0, object$series)
  replace(strength, row(strength) != col(strength), object$edges$strength)
}

#' @export
print.varcause_sparse_network <- function(x, ...) {
  links <- each_link_once(causal_edges(x), "strength")
  say("Sparse network: ", counted(nrow(links), "link"), " among ", length(x$series), " series")
  cat("\n")
  if (nrow(links) > 0) {
    show_table(list(
      link = links$label, lag = links$lag, size = percent(links$size, 0),
      stability = if (x$n_boot > 0) sprintf("%.2f", links$stability),
      `directed by` = replace(links$directed_by, !links$directed, "-")
    ), rest = "`causal_edges()`")
    cat("\n")
  }
  undirected <- counted(sum(!links$directed), "link")
  say(
    "A link's size is the share of the effect's unexplained variance that it removes. Those under ",
    percent(x$min_size), " of the effect's largest are left out (`min_size`). ",
    if (x$n_boot > 0) paste0("Stability is how often ", x$n_boot, " resamples find it. "),
    if (!all(links$directed)) {
      paste("Neither lags nor shocks can direct", undirected, "within the period, marked --. ")
    },
    if (x$n_factors > 0) paste0("It allows for ", counted(x$n_factors, "common factor"), ".")
  )
  show_model(x$model)
  show_doubts(x, ...)
}

# A link found in a smaller share of the resamples raises a doubt, whose text says "half". A higher
# one doubts more false links, and more true ones.
least_link_stability <- 0.5

#' @export
find_doubts.varcause_sparse_network <- function(x) { # nolint: object_name_linter.
  links <- each_link_once(causal_edges(x), "strength")
  unstable <- links$label[which(links$stability < least_link_stability)]
  shared <- NextMethod()
  rbind(
    shared[shared$kind != "short_runs", ], short_run_doubt(x$model, units_per_row = 1),
    if (length(unstable) > 0) {
      evidence <- paste("under half of the resamples find", listing(unstable, most = 4))
      remedy <- "keep the edges with a high `stability`, or raise `min_size`"
      new_doubt("unstable_links", evidence, remedy)
    }
  )
}

#' @export
summary.varcause_sparse_network <- function(object, ...) {
  edges <- causal_edges(object)
  new_summary(object, list(Edges = edges[order(-edges$strength), ]), ...)
}

#' @export
plot.varcause_sparse_network <- function(x, ...) {
  no_options(...)
  edges <- causal_edges(x)
  edges$weight <- edges$size
  edges$kind <- ifelse(edges$lag == 0, "within the period", "lagged")
  graph <- legible_graph(x$series, edges, "strength")
  kinds <- c(`within the period` = ink$accent, lagged = ink$main)
  graph_plot(graph$nodes, graph$edges, weight = "Size", kinds = kinds) +
    graph_style("Sparse network", paste0("Arrows run from cause to effect", graph$note))
}
