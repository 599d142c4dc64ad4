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
      title = title, subtitle = paste(strwrap(subtitle, 75), collapse = "\n"), x = x, y = y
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
#' @param count `numeric(1)`. About how many intervals.
#' @noRd
whole_breaks <- function(limits, count = 5) {
  unique(round(pretty(limits, count)))
}

#' Break names over lines, within words if need be
#' @param names `character`.
#' @param width `numeric(1)`. Characters per line.
#' @noRd
folded <- function(names, width) {
  pieces <- gsub(sprintf("(\\S{%d})(?=\\S{2})", width), "\\1 ", names, perl = TRUE)
  vapply(strwrap(pieces, width + 1, simplify = FALSE), paste, "", collapse = "\n")
}

#' Axes whose labels give way to each other in small panels
#' @noRd
sparse_axes <- function() {
  ggplot2::guides(
    x = ggplot2::guide_axis(check.overlap = TRUE), y = ggplot2::guide_axis(check.overlap = TRUE)
  )
}

#' A band between two columns
#' @param lower,upper `character(1)`.
#' @param alpha `numeric(1)`. Its opacity.
#' @noRd
interval_ribbon <- function(lower = "lower", upper = "upper", alpha = 0.35) {
  ggplot2::geom_ribbon(
    ggplot2::aes(ymin = .data[[lower]], ymax = .data[[upper]]),
    fill = ink$light, alpha = alpha, colour = NA, na.rm = TRUE
  )
}

#' Colours for the heaviest causes, and grey for the others
#' @param cause `character`.
#' @param weight `numeric`. One for each.
#' @param pooled `character(1)`. What the others are called.
#' @return The `cause` as a factor, with its levels as they first occur, and their `colours`.
#' @noRd
cause_colours <- function(cause, weight, pooled) {
  palette <- c(ink$main, ink$warm, "#009E73", "#CC79A7", ink$light, ink$accent, "#F0E442", "grey30")
  totals <- tapply(weight, factor(cause, setdiff(cause, pooled)), sum)
  named <- names(totals)[rank(-totals, ties.method = "first") <= length(palette)]
  list(
    cause = factor(ifelse(cause %in% named, cause, pooled), c(named, pooled)),
    colours = stats::setNames(c(palette[seq_along(named)], "grey80"), c(named, pooled))
  )
}

#' A line, or a point if there is only one
#' @param points `numeric(1)`. How many each line has.
#' @param mapping A ggplot2 mapping, or `NULL`.
#' @noRd
path_layer <- function(points, mapping = NULL) {
  geom <- if (points > 1) ggplot2::geom_line else ggplot2::geom_point
  geom(mapping, colour = ink$main, na.rm = TRUE)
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
#' @param panels `integer(1)`. How many such grids share the page.
#' @noRd
pair_tiles <- function(table, causes, effects = causes, panels = 1) {
  across <- if (panels <= 3) panels else ceiling(sqrt(panels))
  table$cause <- factor(table$cause, causes)
  table$effect <- factor(table$effect, rev(effects))
  ggplot2::ggplot(table, ggplot2::aes(.data$cause, .data$effect, fill = .data$value)) +
    ggplot2::geom_tile(colour = if (length(causes) <= 40) "white" else NA) +
    ggplot2::scale_x_discrete(breaks = function(names) some_names(names, 30 / across)) +
    ggplot2::scale_y_discrete(breaks = function(names) {
      some_names(names, 30 / ceiling(panels / across))
    })
}

#' As many of an axis' names as can be read
#' @param names `character`.
#' @param most `numeric(1)`.
#' @noRd
some_names <- function(names, most) {
  names[seq(1, length(names), ceiling(length(names) / most))]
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
    ggplot2::geom_text(ggplot2::aes(label = .data$label), size = if (nlevels(y) > 20) 2.2 else 3) +
    ggplot2::scale_y_discrete(breaks = function(names) some_names(names, 35)) +
    ggplot2::scale_fill_manual(NULL, values = colours)
}
