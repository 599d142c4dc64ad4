# The shared look of plots. The colours are Okabe and Ito's, which colour-blind readers can tell
# apart.

ink <- list(
  main = "#0072B2", accent = "#D55E00", warm = "#E69F00", light = "#56B4E9", pale = "#E3EEF6",
  sky = "#A6D4F2", sand = "#F5D9A0", text = "grey20", faint = "grey60"
)

#' Titles and theme
#' @param title,subtitle,x,y `character(1)` or `NULL`.
#' @param tiles `logical(1)`. Whether the plot is a grid of named cells.
#' @noRd
plot_style <- function(title, subtitle, x, y, tiles = FALSE) {
  list(
    ggplot2::labs(
      title = title, subtitle = paste(strwrap(subtitle, 85), collapse = "\n"), x = x, y = y
    ),
    ggplot2::theme_minimal(),
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(), plot.title.position = "plot",
      panel.spacing.x = ggplot2::unit(1.2, "lines"),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA)
    ),
    if (tiles) {
      ggplot2::theme(
        panel.grid.major = ggplot2::element_blank(),
        axis.text.x = ggplot2::element_text(angle = 45, hjust = 1)
      )
    }
  )
}

#' @param limits `numeric(2)`.
#' @noRd
whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}

#' A band between the columns `lower` and `upper`
#' @noRd
interval_ribbon <- function() {
  ggplot2::geom_ribbon(
    ggplot2::aes(ymin = .data$lower, ymax = .data$upper),
    fill = ink$light, alpha = 0.35, colour = NA
  )
}

#' @noRd
zero_line <- function() {
  ggplot2::geom_hline(yintercept = 0, colour = ink$faint, linewidth = 0.3)
}

#' @param name `character(1)`. The legend's title.
#' @noRd
signed_fill <- function(name) {
  ggplot2::scale_fill_gradient2(name, low = ink$accent, mid = "grey97", high = ink$main)
}

#' A grid of cells with effects down and causes across, as in a printed matrix
#' @param table `data.frame` with `cause`, `effect` and `value`.
#' @param causes,effects `character`. The order of the axes.
#' @noRd
pair_tiles <- function(table, causes, effects = causes) {
  table$cause <- factor(table$cause, causes)
  table$effect <- factor(table$effect, rev(effects))
  ggplot2::ggplot(table, ggplot2::aes(.data$cause, .data$effect, fill = .data$value)) +
    ggplot2::geom_tile(colour = if (length(causes) <= 40) "white" else NA) +
    ggplot2::scale_x_discrete(breaks = some_names) +
    ggplot2::scale_y_discrete(breaks = some_names)
}

#' As many of an axis' names as can be read
#' @param names `character`.
#' @noRd
some_names <- function(names) {
  names[seq(1, length(names), ceiling(length(names) / 30))]
}

#' A grid of labelled cells coloured by a verdict
#' @param x,y `factor`. Each cell's column and row.
#' @param verdict,label `character`.
#' @param colours Named `character`. One per verdict.
#' @noRd
verdict_tiles <- function(x, y, verdict, label, colours) {
  cells <- data.frame(x = x, y = y, verdict = verdict, label = label)
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y, fill = .data$verdict)) +
    ggplot2::geom_tile(colour = "white") +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), size = 3) +
    ggplot2::scale_fill_manual(NULL, values = colours)
}
