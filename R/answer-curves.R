# The plot of an answer's curves and products.

# The most terms in one plot. More are too small to read.
most_drawn_terms <- 9

#' @param x A `varcause_answer`.
#' @param effect `character` or `NULL`. The series whose equations are shown.
#' @noRd
plot_curves <- function(x, effect) {
  posterior <- posterior_of(x)
  terms <- posterior$sample$terms
  effects <- posterior$series[each(terms, "effect")]
  effect <- check_series(effect %||% x$series, "effect", nameable(x$model))
  likely <- which(posterior$term_probability > posterior$threshold & effects %in% effect)
  if (length(likely) == 0) {
    fail("There is no curve to draw: every link is a line.", hint = "`plot(x)` draws the graph.")
  }
  own <- vapply(terms, function(term) all(each(term$inputs, "series") == term$effect), NA)
  shares <- vapply(terms, function(term) term$evidence$share, 0)
  shown <- utils::head(likely[order(own[likely], -shares[likely])], most_drawn_terms)
  shocks <- in_core(cpp_posterior_shocks(posterior$sample, posterior$data))
  pictures <- lapply(shown, term_picture, posterior = posterior, shocks = shocks, level = x$level)
  columns <- ceiling(sqrt(length(shown)))
  table <- function(part) {
    rows <- do.call(rbind, lapply(pictures, `[[`, part))
    panels <- unique(rows$panel)
    replace(rows, "panel", factor(rows$panel, panels, folded(panels, 80 %/% columns)))
  }
  lines <- table("lines")
  colours <- c(Curve = ink$main, `Other factor low` = ink$warm, `Other factor high` = "#009E73")
  colours <- colours[names(colours) %in% lines$setting]
  ggplot2::ggplot(lines, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_point(data = table("points"), colour = ink$faint, size = 0.5, alpha = 0.5) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper, fill = .data$setting), alpha = 0.3
    ) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$setting), linewidth = 0.7) +
    ggplot2::facet_wrap("panel", scales = "free", ncol = columns) +
    ggplot2::scale_colour_manual(NULL, values = colours, aesthetics = c("colour", "fill")) +
    sparse_axes() +
    plot_style("Curved links",
      paste0(
        "What each cause adds to its effect, with ", percent(x$level),
        " bands. Points are the data, ",
        "net of all other terms",
        if (length(shown) < length(likely)) {
          paste0(". ", length(shown), " of ", length(likely), " are shown; choose with `effect`")
        }
      ),
      x = "Cause", y = "Change in the effect"
    ) +
    ggplot2::theme(legend.position = if (identical(names(colours), "Curve")) "none" else "bottom")
}
