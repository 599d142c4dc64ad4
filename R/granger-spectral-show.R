# Printing and plotting of causality by frequency.

#' @export
as.data.frame.varcause_spectral <- function(x, ...) just(x$geweke, ...)

# The printout remarks on a larger gap between a curve's mean and its overall value.
# A smaller one would report the error that every grid has.
notable_gap <- c(absolute = 0.01, relative = 0.05)

#' @export
print.varcause_spectral <- function(x, ...) {
  say("Causality by frequency: ", x$cause, " -> ", x$effect)
  cat("\n")
  overall <- x$time_domain
  curves <- split(x$geweke, factor(x$geweke$measure, overall$measure))
  columns <- list(measure = overall$measure, overall = sprintf("%.3f", overall$estimate))
  if (!is.null(x$bootstrap)) {
    interval <- sprintf("%.3f to %.3f", overall$lower, overall$upper)
    columns[[paste(percent(x$level), "interval")]] <- interval
  }
  columns$peak <- vapply(curves, function(curve) sprintf("%.3f", max(curve$estimate)), "")
  columns$`at period` <- vapply(curves, function(curve) {
    top <- which.max(curve$estimate)
    if (top == 1) "long run" else format(curve$period[top], digits = 3)
  }, "")
  if (!identical(x[["time_unit"]] %||% "period", "period")) {
    columns[[paste("cycles per", x$time_unit)]] <- vapply(curves, function(curve) {
      three_figures(curve$cycles[which.max(curve$estimate)])
    }, "")
  }
  show_table(columns)
  cat("\n")
  say(
    "Geweke's measure is the log of the factor by which ", x$cause, " raises the variance of ",
    x$effect, " in cycles of each length; 0 is no influence.",
    if (length(curves) > 1) " The conditional measure allows for the other series."
  )
  means <- vapply(curves, function(curve) mean(curve$estimate), 0)
  tolerance <- notable_gap[["absolute"]] + notable_gap[["relative"]] * overall$estimate
  if (any(abs(means - overall$estimate) > tolerance)) {
    say(
      "The curve does not average to the overall value: the shocks are too correlated or the grid ",
      "too coarse."
    )
  }
  excess <- x$priestley[["one_sided"]] / x$priestley[["bound"]] - 1
  say(
    "Priestley's check: explaining ", x$effect, " by past and present ", x$cause, " leaves ",
    percent(max(excess, 0), 1), " more variance than the coherence bound. Feedback causes an ",
    "excess", if (has_data(x$model)) ", and so does sampling error; `granger_test()` decides", "."
  )
  show_model(x$model)
  if (!is.null(x$bootstrap)) say(bootstrap_line(x$bootstrap))
  show_doubts(x, ...)
}

#' @export
summary.varcause_spectral <- function(object, ...) {
  curves <- object$geweke
  cycles <- cut(curves$period, c(2, 4, 8, 32, Inf), c("2 to 4", "4 to 8", "8 to 32", "over 32"))
  means <- tapply(curves$estimate, list(periods = cycles, measure = curves$measure), mean)
  new_summary(object, ..., tables = list(
    `Mean measure by length of cycle` = means, `Residual variances` = object$priestley
  ))
}

#' @export
plot.varcause_spectral <- function(x, type = c("geweke", "cross"), ...) {
  no_options(...)
  if (check_option(type, "type", c("geweke", "cross")) == "cross") {
    return(plot_cross_spectrum(x))
  }
  banded <- !is.null(x$bootstrap)
  title <- paste("Causality by frequency:", x$cause, "->", x$effect)
  note <- if (banded) paste("With", percent(x$level), "pointwise bands") else "0 is no influence"
  ggplot2::ggplot(x$geweke, ggplot2::aes(.data$period, .data$estimate)) +
    (if (banded) interval_ribbon()) +
    zero_line() +
    ggplot2::geom_line(colour = ink$main) +
    ggplot2::facet_wrap("measure") +
    period_style(x, title, note, "Geweke's measure")
}

#' @param x A `varcause_spectral`.
#' @noRd
plot_cross_spectrum <- function(x) {
  labels <- c(paste(x$cause, "->", x$effect), paste(x$effect, "->", x$cause), "instantaneous")
  parts <- Mod(as.matrix(x$cross_spectrum[c("forward", "backward", "instantaneous")]))
  table <- data.frame(
    period = x$cross_spectrum$period, size = c(parts), part = factor(labels, labels)[col(parts)]
  )
  title <- "The cross-spectrum's three parts"
  mapping <- ggplot2::aes(.data$period, .data$size, colour = .data$part, linetype = .data$part)
  ggplot2::ggplot(table, mapping) +
    ggplot2::geom_line() +
    ggplot2::scale_colour_manual(values = c(ink$main, ink$accent, ink$text)) +
    ggplot2::labs(colour = NULL, linetype = NULL) +
    period_style(x, title, "They sum to it as complex numbers", "Modulus")
}

#' The titles and the axis of cycle lengths, with a second in cycles per unit of time
#' @inheritParams plot_cross_spectrum
#' @param title,subtitle,y `character(1)`.
#' @noRd
period_style <- function(x, title, subtitle, y) {
  rate <- x$geweke$cycles[1] * x$geweke$period[1]
  second <- if (isTRUE(abs(rate - 1) > 1e-6)) {
    cycles <- function(period) three_figures(signif(rate / period, 2))
    ggplot2::dup_axis(name = paste("Cycles per", x$time_unit), labels = cycles, breaks = 4^(1:6))
  }
  list(
    ggplot2::scale_x_log10(breaks = 2^(1:12), sec.axis = second %||% ggplot2::waiver()),
    plot_style(title, subtitle, "Length of the cycle, in periods", y)
  )
}
