# Printing and plotting of a hidden-component VAR.

# Past this many pairs the printout shows only edges, and the summary cuts off the candidates.
# Longer tables are more complete, and harder to read.
most_hidden_shown <- c(pairs = 25, candidates = 20)

#' @export
coef.varcause_hidden <- function(object, ...) just(object$B, ...)

#' @export
as.data.frame.varcause_hidden <- function(x, ...) just(x$coefficients, ...)

#' @export
print.varcause_hidden <- function(x, ...) {
  say("Direct effects among ", length(x$series), " series, allowing for ", x$n_hidden, " hidden")
  cat("\n")
  table <- x$coefficients
  if (nrow(table) > most_hidden_shown[["pairs"]]) table <- table[table$found | table$vanished, ]
  columns <- list(
    edge = paste(table$cause, "->", table$effect), Granger = three_figures(table$granger),
    B = three_figures(table$estimate)
  )
  if (!is.null(x$bootstrap)) {
    interval <- paste(three_figures(table$lower), "to", three_figures(table$upper))
    columns[[paste(percent(x$level), "interval")]] <- interval
  }
  if_found <- ifelse(table$granger_p_value > x$alpha, "appears", "present")
  columns$verdict <- ifelse(table$found, if_found, ifelse(table$vanished, "vanishes", "absent"))
  if (nrow(table) > 0) show_table(columns)
  cat("\n")
  say(
    "B is the effect one period later. An edge that vanishes is one that Granger analysis reports ",
    "and B does not."
  )
  for (name in names(which(lengths(x$shared) > 1))) {
    driven <- listing(x$shared[[name]])
    say(driven, " share a hidden cause (", name, "), whose scale and sign are not identified.")
  }
  if (x$method == "covariance") {
    say(
      "B is the first of ", counted(length(x$candidates), "candidate"), " that fit the ",
      "autocovariances; see `summary()`. The verdicts hold only if it is the right one.",
      if (x$candidate_table$approximate[1]) " It is the real part of a complex solution."
    )
  } else {
    say(
      "Method: ", x$method, ", with ", counted(x$n_components, "normal"), " per shock",
      if (!is.null(x$selection)) ", chosen by held-out likelihood", ".",
      if (isTRUE(x$shared_shape)) " The shocks are taken to share one symmetric distribution.",
      if (isTRUE(x$no_feedback)) " No observed series is taken to drive a hidden one.",
      if (x$converged && x$restarts_agree) " The fit converged and the best restarts agree."
    )
  }
  if (has_data(x$model) && is.null(x$std_error)) {
    say("The verdicts on B borrow the Granger matrix's standard errors, which may be too small.")
  }
  show_model(x$model, "Data: ")
  if (!is.null(x$bootstrap)) say(bootstrap_line(x$bootstrap))
  show_doubts(x, ...)
}

#' @export
find_doubts.varcause_hidden <- function(x) { # nolint: object_name_linter.
  if (!has_data(x$model)) {
    return(NULL)
  }
  check <- attempt(check_hidden_var(x, alpha = doubt_level))
  by_tails <- x$method != "covariance" && x$n_hidden > 0
  search_faults <- c(
    if (isFALSE(x$converged)) "the fit did not converge",
    if (isFALSE(x$restarts_agree)) "the restarts do not agree"
  )
  rbind(
    if (is_refusal(check)) hidden_model_doubts(x$model) else hidden_check_doubts(check, by_tails),
    if (length(search_faults) > 0) new_doubt("restarts", listing(search_faults), "`n_starts = 50`")
  )
}

#' @export
summary.varcause_hidden <- function(object, ...) {
  candidates <- if (!is.null(object$candidates)) {
    entries <- do.call(rbind, lapply(object$candidates, as.vector))
    colnames(entries) <- paste(object$coefficients$cause, "->", object$coefficients$effect)
    utils::head(cbind(object$candidate_table, entries), most_hidden_shown[["candidates"]])
  }
  new_summary(object, ..., tables = list(
    Coefficients = object$coefficients, `Loadings (C)` = object$C,
    `Best restarts` = object$restarts, `Held-out likelihood` = object$selection,
    `Best candidates` = candidates
  ))
}

#' @export
plot.varcause_hidden <- function(x, type = c("graphs", "hidden"), ...) {
  no_options(...)
  if (check_option(type, "type", c("graphs", "hidden")) == "hidden") {
    return(plot_hidden_series(x))
  }
  kinds <- c(effect = ink$main, vanishes = ink$accent)
  title <- "Effects with and without hidden series"
  subtitle <- paste("Edges significant at", percent(x$alpha))
  # A large system has no room to be drawn twice.
  if (length(x$series) > 8) {
    graph <- merged_hidden_graph(x)
    style <- graph_style(title, paste0(subtitle, graph$note))
    return(graph_plot(graph$nodes, graph$edges, kinds = kinds) + style)
  }
  ring <- ring_layout(x$series)
  reach <- max(abs(ring$x), 1)
  apart <- 2 * reach + 1.5
  hidden <- as.character(colnames(x$C))
  lift <- max(ring$y) + max(0.8, diff(range(ring$y)) / 3)
  groups <- c("observed", "hidden")
  nodes <- data.frame(
    id = c(paste("g", x$series), paste("b", x$series), hidden),
    label = c(x$series, x$series, hidden),
    x = c(ring$x, ring$x + apart, apart + reach * (seq_along(hidden) - (length(hidden) + 1) / 2)),
    y = c(ring$y, ring$y, rep(lift, length(hidden))),
    group = factor(rep(groups, c(2 * nrow(ring), length(hidden))), groups)
  )
  link <- function(cause, effect, kind) {
    data.frame(cause = cause, effect = effect, kind = rep_len(kind, length(cause)))
  }
  ordinary <- x$edges[x$edges$granger_p_value <= x$alpha, ]
  direct <- causal_edges(x)
  fate <- c("effect", "vanishes")[1 + ordinary$vanished]
  edges <- rbind(
    link(sprintf("g %s", ordinary$cause), sprintf("g %s", ordinary$effect), fate),
    link(sprintf("b %s", direct$cause), sprintf("b %s", direct$effect), "effect"),
    link(rep(hidden, lengths(x$shared)), sprintf("b %s", unlist(x$shared)), "from hidden")
  )
  graph_plot(nodes, edges, kinds = c(kinds, `from hidden` = ink$faint)) +
    ggplot2::geom_vline(xintercept = apart / 2, colour = "grey85") +
    ggplot2::scale_x_continuous(
      breaks = c(0, apart), labels = c("Granger", "With hidden series"), position = "top"
    ) +
    graph_style(title, subtitle, x = "")
}

#' Both sets of edges in one graph
#' @param x A `varcause_hidden`.
#' @noRd
merged_hidden_graph <- function(x) {
  edges <- x$edges[x$edges$found | x$edges$vanished, ]
  edges$kind <- ifelse(edges$found, "effect", "vanishes")
  edges$evidence <- -ifelse(edges$found, edges$p_value, edges$granger_p_value)
  graph <- legible_graph(x$series, edges, "evidence")
  groups <- c("observed", "driven by a hidden series")
  graph$nodes$group <- factor(groups[1 + graph$nodes$label %in% unlist(x$shared)], groups)
  graph
}

#' @param x A `varcause_hidden`.
#' @noRd
plot_hidden_series <- function(x) {
  if (length(x[["hidden"]]) == 0) {
    fail(
      "There is no hidden series to draw: that needs `n_hidden` above 0 and a method other than ",
      "\"covariance\"."
    )
  }
  margin <- stats::qnorm((1 + x$level) / 2) * x$hidden_sd
  table <- data.frame(
    time = rep(x$time, ncol(margin)), run = row_runs(x$model)[explained_rows(x$model)],
    name = colnames(margin)[col(margin)],
    estimate = c(x$hidden), lower = c(x$hidden - margin), upper = c(x$hidden + margin)
  )
  ggplot2::ggplot(table, ggplot2::aes(.data$time, .data$estimate, group = .data$run)) +
    interval_ribbon() +
    ggplot2::geom_line(colour = ink$main, linewidth = 0.3) +
    ggplot2::facet_wrap("name", ncol = 1) +
    plot_style(
      "Smoothed hidden series",
      paste("With an approximate", percent(x$level), "band; scale and sign are arbitrary"),
      x = "Time", y = "Standard deviations of its shock"
    )
}

#' @export
glance.varcause_hidden <- function(x, ...) {
  # The roots and the likelihood of the VAR behind it say nothing of the hidden model.
  table <- NextMethod()
  cbind(table[setdiff(names(table), c("largest_root", "logLik", "AIC", "BIC"))], x["n_hidden"])
}
