# Printing and plotting of the one call's answer.

# Rows of the table, and lines for each kind of link, that keep a printout within one screen.
screen_limits <- c(series = 10, lines = 2)

link_kinds <- c(lagged = "Lagged", now = "Within the period", shared = "Move together")

#' The edges and the shared pairs, strongest first, each with its `kind` and a `label`
#' @param x A `varcause_answer`.
#' @noRd
answer_links <- function(x) {
  edges <- causal_edges(x)
  edges <- edges[order(-edges$strength), ]
  shared <- x$shared
  directed <- rep(c(TRUE, FALSE), c(nrow(edges), nrow(shared)))
  links <- data.frame(
    cause = c(edges$cause, shared$first), effect = c(edges$effect, shared$second),
    probability = c(edges$probability, shared$probability), directed = directed,
    kind = c(ifelse(edges$lag %in% 0, "now", "lagged"), rep("shared", nrow(shared)))
  )
  links$label <- paste(links$cause, ifelse(directed, "->", "--"), links$effect)
  links$shape <- c(edges$shape, rep("line", nrow(shared)))
  links
}

#' The answer in a sentence or two
#' @inheritParams answer_links
#' @noRd
answer_words <- function(x) {
  leader <- leading_cause(posterior_of(x), x$shares)
  if (length(leader) == 0) {
    return(paste0(
      "No series is seen to drive another. ",
      if (nrow(x$shared) > 0) {
        "Some move together, but the data cannot say which moves first, so the shares are open."
      } else {
        "Each follows its own past, so its share is no sign of a cause."
      }
    ))
  }
  row <- as.data.frame(x)[x$series == leader, ]
  reached <- setdiff(x$series[x$reach[, leader]], leader)
  paste0(
    "The leading cause is ", leader, ": ", percent(row$share, 0), " of the system's movement (",
    percent(row$lower, 0), " to ", percent(row$upper, 0), ") traces back to it. It drives ",
    if (length(reached) > 3) paste(length(reached), "other series") else listing(reached),
    ", directly or in turn."
  )
}

#' Print as many items as fit in a few lines after their title, and count the rest
#' @param title `character(1)`.
#' @param items `character`.
#' @noRd
show_fitting <- function(title, items) {
  width <- min(getOption("width"), 100)
  lines <- paste0(title, ":")
  for (i in seq_along(items)) {
    rest <- if (i < length(items)) paste(" and", length(items) - i, "more")
    item <- paste0(items[i], if (i < length(items)) ",")
    last <- length(lines) == screen_limits[["lines"]]
    if (nchar(paste(lines[length(lines)], item, if (last) rest), "width") < width || i == 1) {
      lines[length(lines)] <- paste(lines[length(lines)], item)
    } else if (!last) {
      lines <- c(lines, paste0("  ", item))
    } else {
      lines[length(lines)] <- paste(lines[length(lines)], "and", length(items) - i + 1, "more")
      break
    }
  }
  writeLines(lines)
}

#' Print the series by falling share, and those that no edge touches apart from the others
#' @inheritParams answer_links
#' @noRd
show_roles <- function(x) {
  table <- as.data.frame(x)
  table$unlinked <- table$series %in% unlinked_series(posterior_of(x))
  table <- table[order(table$unlinked, -table$share), ]
  table <- utils::head(table, screen_limits[["series"]])
  role <- ifelse(table$role == "exogenous", "drives", "follows")
  role[table$unlinked & table$role == "exogenous"] <- "no edge"
  role[table$isolated] <- "isolated"
  exogenous <- ifelse(table$role == "exogenous", table$probability, 1 - table$probability)
  columns <- list(
    series = table$series, role = role, `P(exogenous)` = sprintf("%.2f", exogenous),
    share = paste0(ifelse(table$unlinked, "*", ""), percent(table$share, 0))
  )
  columns[[paste(percent(x$level), "interval")]] <- percent_range(table$lower, table$upper, 0)
  show_table(columns)
  unshown <- length(x$series) - nrow(table)
  notes <- c(
    if (any(table$unlinked)) "* No edge touches it, so its share is no sign of a cause.",
    if (unshown > 0) paste("`as.data.frame()` has", unshown, "more.")
  )
  if (length(notes) > 0) writeLines(paste0("  ", paste(notes, collapse = " ")))
}

#' A series that follows a hidden driver looks just like a noisy reading of it
#' @param model A `varcause_fit`.
#' @param links The result of `answer_links()`.
#' @noRd
noisy_cause_words <- function(model, links) {
  causes <- intersect(names(noise_shares(model)), links$cause[links$directed])
  if (length(causes) > 0) {
    paste0(" What ", listing(causes, "or", most = 3), " measures may be a hidden driver.")
  }
}

#' @export
print.varcause_answer <- function(x, doubts = TRUE, ...) {
  warn_of_options(...)
  say(answer_words(x))
  cat("\n")
  show_roles(x)
  cat("\n")
  links <- answer_links(x)
  shapes <- ifelse(links$shape == "line", "", paste0(links$shape, ", "))
  items <- sprintf("%s (%s%.2f)", links$label, shapes, links$probability)
  for (kind in intersect(names(link_kinds), links$kind)) {
    show_fitting(link_kinds[[kind]], items[links$kind == kind])
  }
  for (note in latent_note(x$model)) say(note, noisy_cause_words(x$model, links))
  say(
    if (nrow(links) > 0) "Probabilities are in brackets. ",
    if (any(links$shape != "line")) "`plot(x, type = \"curves\")` draws the shapes. ",
    "`summary()` has the model and the rest."
  )
  if (check_flag(doubts, "doubts")) show_worst_doubt(x)
  invisible(x)
}

#' @export
find_doubts.varcause_answer <- function(x) { # nolint: object_name_linter.
  rbind(posterior_hinge(x$model, x$shares), NextMethod())
}

#' @inheritParams answer_links
#' @noRd
show_worst_doubt <- function(x) {
  found <- ranked_doubts(x)
  cat("\n")
  if (nrow(found) == 0) {
    return(say("Doubts: the checks find none."))
  }
  say(
    "Doubt, ", found$doubt[1], ": ", found$evidence[1], ". Remedy: ", found$remedy[1], ".",
    if (nrow(found) > 1) paste0(" `doubts()` has ", nrow(found) - 1, " more.")
  )
}

#' @export
summary.varcause_answer <- function(object, ...) {
  posterior <- posterior_of(object)
  pairs <- cbind(object$edges, trace = edge_table(posterior$graph["trace"])$trace)
  left_out <- pairs[!pairs$found, ]
  columns <- c("cause", "effect", "lag", "estimate", "probability")
  sampler <- if (object$sampling$chains == 0) "around a search" else "from Markov chains"
  notes <- c(
    paste0(
      model_line(posterior$fit), "; links were tried up to lag ", max(posterior$sample$lags), "."
    ),
    if (is_adapted(posterior$fit)) adaptation_note(posterior$fit)[1],
    paste0("Intervals: ", draws_words(object$bootstrap), ", ", sampler, ".")
  )
  new_summary(object, ..., tables = list(
    Model = notes, Edges = causal_edges(object), `Pairs that move together` = object$shared,
    `Edges that were left out, but may be real` =
      left_out[left_out$probability > undecided[["edge_from"]], columns],
    `Traces: probable, but too small to matter beside a stronger chain` =
      left_out[left_out$trace > posterior$threshold, c("cause", "effect", "strength", "trace")],
    Classes = object$classes, `Influence matrix` = round(object$omega, 3)
  ))
}

#' @export
plot.varcause_answer <- function(x, type = c("graph", "curves"), effect = NULL, ...) {
  no_options(...)
  if (check_option(type, "type", c("graph", "curves")) == "curves") {
    return(plot_curves(x, effect))
  }
  refuse_unused(stated_arguments("effect"), "type = \"graph\"")
  links <- answer_links(x)
  links$weight <- links$probability
  links$kind <- factor(link_kinds[links$kind], link_kinds)
  # A shared shock bends away from an edge between the same two series.
  along <- !links$directed & duplicated(links[c("cause", "effect")])
  links[along, c("cause", "effect")] <- links[along, c("effect", "cause")]
  labels <- stats::setNames(paste0(x$series, " ", percent(x$shares, 0)), x$series)
  links$rank <- -seq_len(nrow(links))
  graph <- legible_graph(x$series, links, "rank", width = 60)
  nodes <- graph$nodes
  nodes$id <- nodes$label
  nodes$label <- labels[nodes$id]
  role <- ifelse(x$nodes$role == "exogenous", "Drives", "Follows")
  role[x$series %in% unlinked_series(posterior_of(x))] <- "No edge"
  fills <- c(Drives = ink$sky, Follows = ink$sand, `No edge` = "grey92")
  nodes$group <- droplevels(factor(role[match(nodes$id, x$series)], names(fills)))
  colours <- stats::setNames(c(ink$main, ink$accent, ink$faint), link_kinds)
  graph_plot(nodes, graph$edges,
    weight = "Probability", weight_limits = c(0, 1), fills = fills[levels(nodes$group)],
    kinds = colours[levels(droplevels(graph$edges$kind))]
  ) +
    graph_style("What drives what", paste0(
      "Each series has its share of the system's movement. Arrows run from cause to effect",
      graph$note
    )) +
    # Without an order the legends change places, and dashes would show in the fills' keys.
    ggplot2::guides(
      fill = ggplot2::guide_legend(order = 1, override.aes = list(linetype = 0)),
      colour = ggplot2::guide_legend(order = 2), linewidth = ggplot2::guide_legend(order = 3)
    ) +
    ggplot2::theme(legend.box = "vertical", legend.margin = ggplot2::margin())
}
