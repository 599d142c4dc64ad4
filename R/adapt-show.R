# The plot of what adaptation did.

#' Plot a fitted vector autoregression
#'
#' @param x A [fit_var()]. The fit behind another result is in its field `model`.
#' @param type `character(1)`. `"adaptations"` draws each series with the mean, outliers and
#'   volatility that `adapt` found; `"coefficients"` draws the lag matrices. The first is the
#'   default if more than the order was adapted.
#' @param series `character`. The series to draw for `"adaptations"`; by default the first 12.
#' @param ... Must be empty.
#' @return A ggplot.
#' @examples
#' plot(fit_var(diff(log(us_macro[, c("realgdp", "cpi", "m1")])), adapt = TRUE))
#' @export
plot.varcause_fit <- function(x, type = NULL, series = NULL, ...) {
  no_options(...)
  usual <- if (all(x$adaptations$step == "order")) "coefficients" else "adaptations"
  if (check_option(type %||% usual, "type", c("adaptations", "coefficients")) == "coefficients") {
    refuse_unused(stated_arguments("series"), "type = \"coefficients\"", caution)
    return(plot.varcause_model(x))
  }
  shown <- check_series(series %||% utils::head(x$series, 12), "series", x$series)
  cells <- adaptation_cells(respecify(specification(x), series = shown))
  has_means <- any(is_added(specification(x))) || is_panel(specification(x))
  found <- specification(x)$adaptation$words
  keys <- c(
    Data = ink$text, `Fitted mean` = ink$main, `Set aside` = ink$accent, Replacement = ink$light
  )
  mark <- function(geom, y, key, rows, ...) {
    mapping <- ggplot2::aes(y = .data[[y]], colour = key)
    if (any(rows)) geom(mapping, cells[rows, ], na.rm = TRUE, ...)
  }
  ggplot2::ggplot(cells, ggplot2::aes(.data$time, group = .data$run)) +
    volatility_shading(cells[cells$series == shown[1], ], specification(x)) +
    mark(ggplot2::geom_line, "observed", "Data", TRUE, linewidth = 0.3) +
    mark(ggplot2::geom_line, "mean", "Fitted mean", has_means, alpha = 0.7) +
    mark(ggplot2::geom_point, "value", "Replacement", cells$replaced) +
    mark(ggplot2::geom_point, "observed", "Set aside", cells$aside) +
    ggplot2::facet_wrap("series", scales = "free_y", ncol = if (length(shown) > 4) 2 else 1) +
    ggplot2::scale_colour_manual(NULL, values = keys) +
    plot_style("What the model adapted to",
      paste0(
        "Found: ", if (length(found) > 0) listing(found) else "nothing",
        if (length(shown) < length(x$series)) {
          paste0(". ", length(shown), " of ", length(x$series), " series are shown")
        }
      ),
      x = if (max(specification(x)$run) > 1) "Row, run after run" else "Time", y = NULL
    ) +
    ggplot2::theme(legend.position = "bottom")
}

#' One row per series and period
#' @param spec A specification with lags.
#' @noRd
adaptation_cells <- function(spec) {
  rows <- seq_along(spec$run)
  series <- colnames(spec$values)
  observed <- spec$observed %||% spec$values
  offset <- offset_of(spec)
  replaced <- !is.na(observed) & observed != spec$values
  data.frame(
    time = if (max(spec$run) > 1) rows else spec$time, run = spec$run,
    series = factor(series, series)[col(observed)], observed = c(observed + offset),
    value = c(spec$values + offset), mean = c(spec$exogenous %*% term_slopes(spec) + offset),
    replaced = c(replaced), aside = c(replaced) | rows %in% c(spec$omitted, spec$unused)
  )
}

#' Shade each period by its volatility
#' @param cells `data.frame`. One series' rows of `adaptation_cells()`.
#' @param spec A specification.
#' @noRd
volatility_shading <- function(cells, spec) {
  if (is.null(spec$volatility)) {
    return(NULL)
  }
  half <- stats::median(diff(as.numeric(cells$time))) / 2
  middles <- cells$time[-1] - diff(as.numeric(cells$time)) / 2
  spans <- data.frame(
    from = c(cells$time[1] - half, middles), to = c(middles, cells$time[nrow(cells)] + half),
    size = spec$volatility
  )
  list(
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, fill = .data$size), spans,
      ymin = -Inf, ymax = Inf, inherit.aes = FALSE
    ),
    ggplot2::scale_fill_gradient("Relative size of shocks", low = "white", high = "#F0C060")
  )
}
