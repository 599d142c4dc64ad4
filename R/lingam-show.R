# Printing and plotting of a VARLiNGAM.

#' @export
coef.varcause_lingam <- function(object, ...) just(object$B, ...)

#' @export
as.data.frame.varcause_lingam <- function(x, ...) {
  no_options(...)
  table <- x$coefficients
  `rownames<-`(table[table$cause != table$effect | table$lag > 0, ], NULL)
}

#' @export
print.varcause_lingam <- function(x, ...) {
  edges <- causal_edges(x)
  lagged <- edges$lag > 0
  say("VARLiNGAM: ", sum(!lagged), " instantaneous and ", counted(sum(lagged), "lagged edge"))
  say("Order within a period: ", listing(x$order, "then", most = 30), ".")
  cat("\n")
  if (nrow(edges) > 0) {
    columns <- list(
      edge = paste(edges$cause, "->", edges$effect), lag = edges$lag,
      estimate = three_figures(edges$estimate)
    )
    if (!is.null(x$bootstrap)) {
      interval <- paste(three_figures(edges$lower), "to", three_figures(edges$upper))
      columns[[paste(percent(x$level), "interval")]] <- interval
      columns$`kept in bootstrap` <- percent(edges$probability, 0)
    }
    show_table(columns)
    cat("\n")
  }
  say(
    "An estimate is the direct change in the effect for a unit change in the cause. Own lags are ",
    "in `coef()`."
  )
  show_model(x$model)
  method <- c(direct = "DirectLiNGAM", ica = "ICA-LiNGAM")[[x$method]]
  pruning <- sprintf("pruned below about %.1f standard errors", sqrt(x$penalty))
  say("Method: ", method, ", ", if (x$penalty > 0) pruning else "not pruned", ".")
  if (!is.null(x$bootstrap)) {
    recurrence <- percent(x$order_frequency, 0)
    say(bootstrap_line(x$bootstrap), " The same order came out in ", recurrence, ".")
  }
  show_doubts(x, ...)
}

#' @export
summary.varcause_lingam <- function(object, ...) {
  table <- as.data.frame(object)
  new_summary(object, ..., tables = list(
    Coefficients = table[table$found, names(table) != "found"],
    `Normality of the shocks` = object$normality,
    `Independence of the shocks` = object$independence,
    `How often one series comes before another` = object$precedence
  ))
}

#' @export
plot.varcause_lingam <- function(x, type = NULL, ...) {
  no_options(...)
  type <- type %||% if (length(x$series) > 10) "summary" else "unrolled"
  unrolled <- check_option(type, "type", c("unrolled", "summary")) == "unrolled"
  edges <- if (unrolled) x$coefficients[x$coefficients$found, ] else causal_edges(x)
  scale_of <- function(series) sqrt(diag(x$model$sigma))[match(series, x$series)]
  edges$weight <- abs(edges$estimate) * scale_of(edges$cause) / scale_of(edges$effect)
  edges$kind <- ifelse(edges$estimate > 0, "positive", "negative")
  kinds <- c(positive = ink$main, negative = ink$accent)
  draw <- function(nodes, edges) graph_plot(nodes, edges, weight = "Size in shocks", kinds = kinds)
  if (!unrolled) {
    edges <- edges[order(-edges$weight), ]
    graph <- legible_graph(x$order, edges[!duplicated(edges[c("cause", "effect")]), ])
    note <- paste0("Each pair's strongest coefficient, at any lag", graph$note)
    return(draw(graph$nodes, graph$edges) + graph_style("VARLiNGAM summary graph", note))
  }
  lags <- c(0, x$model$lags)
  nodes <- expand.grid(label = x$order, lag = lags, stringsAsFactors = FALSE)
  nodes <- data.frame(
    id = paste(nodes$lag, nodes$label), label = nodes$label, x = -3 * match(nodes$lag, lags),
    y = -match(nodes$label, x$order)
  )
  if (nrow(edges) <= 12) edges$text <- three_figures(signif(edges$estimate, 2))
  edges$cause <- paste(edges$lag, edges$cause)
  edges$effect <- sprintf("0 %s", edges$effect)
  periods <- ifelse(lags == 0, "t", paste("t -", lags))
  draw(nodes, edges) +
    ggplot2::scale_x_continuous(breaks = -3 * seq_along(lags), labels = periods) +
    graph_style("VARLiNGAM graph over time", "Series are in causal order from the top", "Period")
}
