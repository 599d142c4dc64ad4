# Printing and plotting of the causality distribution.

# The printout remarks on a range over orderings that is wider than this. Nearly all have some.
notable_spread <- 0.1

#' @export
print.varcause_distribution <- function(x, ...) {
  table <- ranked_shares(x)
  columns <- list(series = table$label, share = percent(table$estimate, 1))
  if (!is.null(x$bootstrap)) {
    columns[[paste(percent(x$level), "interval")]] <- percent_range(table$lower, table$upper)
  }
  if (!anyNA(table$order_min)) {
    columns[["range over orderings"]] <- percent_range(table$order_min, table$order_max)
  }
  of <- c(positive = " of rises", negative = " of falls")[x$influence[["sign"]]]
  cat("Causality distribution", of, "\n\n", sep = "")
  show_table(columns)
  cat("\n")
  posterior <- posterior_of(x$influence$model)
  leader <- if (is.null(posterior)) table$cause[1] else leading_cause(posterior, x$shares)
  say(
    "A share is the part of the system's movement that traces back, directly or through other ",
    "series, to that series' own shocks",
    sprintf(": %s for %s", percent(x$shares[leader], 1), leader), ".",
    if (any(table$unlinked)) " A series with no link has one only by convention, or by chance."
  )
  if (is.null(x$influence[["draws"]])) show_conventions(x, table)
  if (!is.null(x[["signs"]])) show_signs(x)
  cat("\n")
  show_source(x$influence)
  if (isFALSE(x$orderings$exhaustive) && !anyNA(table$order_min)) {
    say("Range: ", counted(x$orderings$count, "sampled ordering"), ".")
  }
  show_intervals(x$bootstrap, x$influence$model)
  show_doubts(x, ...)
}

#' A distribution's table as it is shown: largest first, and the `unlinked` series apart
#'
#' The intervals of a posterior already allow for the order of the shocks, so it shows no range.
#' @param x A `varcause_distribution`.
#' @noRd
ranked_shares <- function(x) {
  table <- as.data.frame(x)
  posterior <- posterior_of(x$influence$model)
  table$unlinked <- table$cause %in% if (!is.null(posterior)) unlinked_series(posterior)
  table$label <- paste0(table$cause, ifelse(table$unlinked, " (no link)", ""))
  if (!is.null(x$influence[["draws"]])) table[c("order_min", "order_max")] <- NA_real_
  table[order(table$unlinked, -table$estimate), ]
}

#' Print how far one model's shares rest on the order of its shocks and on its quotas
#' @inheritParams ranked_shares
#' @param table Its result.
#' @noRd
show_conventions <- function(x, table) {
  spread <- table$order_max - table$order_min
  if (isTRUE(max(spread) > notable_spread)) {
    say(
      "Who moves first within a period matters: it shifts the share of ",
      table$cause[which.max(spread)], " by up to ", round(100 * max(spread)), " points. ",
      if (x$influence$shocks == "cholesky") {
        "Set `order` if you know it, or use `shocks = \"average\"`."
      }
    )
  }
  if (length(x$classes) > 5) {
    say(
      "There are ", length(x$classes), " classes that nothing influences. Each gets ",
      if (x$quota_given) "its `quota`." else "its mean share over all series; see `quota`."
    )
  } else if (length(x$classes) > 1) {
    say(
      "Nothing influences the classes ", listing(vapply(x$classes, class_label, "")), ". They get ",
      listing(percent(x$quota, 1)),
      if (x$quota_given) {
        ", as `quota` states."
      } else {
        ", their mean share over all series; see `quota`."
      }
    )
  }
}

#' @export
summary.varcause_distribution <- function(object, ...) {
  new_summary(object, list(`Influence matrix` = round(object$influence$omega, 3)), ...)
}

#' @export
plot.varcause_distribution <- function(x, ...) {
  no_options(...)
  if (!is.null(x[["signs"]])) {
    return(plot_signs(x))
  }
  table <- utils::head(ranked_shares(x), most_drawn[["rows"]])
  table$cause <- factor(table$label, rev(table$label))
  ranged <- !anyNA(table$order_min)
  keys <- c(paste(percent(x$level), "interval"), "Range over orderings")
  span <- function(from, to, key, width) {
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data[[from]], xmax = .data[[to]], colour = key),
      linewidth = width, key_glyph = "path"
    )
  }
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$cause)) +
    (if (ranged) span("order_min", "order_max", keys[2], min(5, 80 / nrow(table)))) +
    (if (!is.null(x$bootstrap)) span("lower", "upper", keys[1], 0.8)) +
    ggplot2::geom_point(colour = ink$main, size = 2.8) +
    (if (ranged || !is.null(x$bootstrap)) {
      widths <- c(if (!is.null(x$bootstrap)) 0.8, if (ranged) 4)
      ggplot2::scale_colour_manual(NULL,
        values = stats::setNames(c(ink$main, ink$sand), keys),
        guide = ggplot2::guide_legend(override.aes = list(linewidth = widths))
      )
    }) +
    ggplot2::scale_x_continuous(labels = percent, limits = c(0, NA)) +
    plot_style("Causality distribution",
      paste0(
        "Share of the system's movement that traces back to each series",
        if (nrow(table) < length(x$shares)) paste("; the largest", nrow(table), "only")
      ),
      x = "Share", y = "Series"
    ) +
    ggplot2::theme(legend.position = "bottom")
}
