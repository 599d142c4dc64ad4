# The shares of rises and of falls, which differ only in a system with curves or products.

# The size of the shocks for each `sign`, in standard deviations. With 0 they are the observed ones.
sign_sizes <- c(both = 0, positive = 1, negative = -1)

#' @param sign Any object.
#' @noRd
check_sign <- function(sign) check_option(sign, "sign", names(sign_sizes))

#' Both distributions, and their difference with its interval
#' @param result A `varcause_distribution` for one sign.
#' @param plan The result of `interval_plan()`.
#' @noRd
sign_comparison <- function(result, plan) {
  influence <- result$influence
  sign <- influence$sign
  other <- result
  if (is_curved(influence$model) && !is.null(influence[["draws"]])) {
    opposite <- setdiff(c("positive", "negative"), sign)
    other <- new_distribution(
      posterior_influence(
        influence$model, influence$horizon, influence$band, plan$threads, opposite
      ),
      NULL, plan
    )
  }
  both <- if (sign == "positive") list(result, other) else list(other, result)
  difference <- unname(both[[1]]$shares - both[[2]]$shares)
  # The two signs share their draws and their histories, so most of the noise cancels.
  draws <- lapply(both, function(one) one$bootstrap[["draws"]])
  limits <- if (identical(result, other)) {
    cbind(0, 0)
  } else if (!is.null(draws[[1]]) && identical(dim(draws[[1]]), dim(draws[[2]]))) {
    draw_limits(list(draws = draws[[1]] - draws[[2]], estimate = difference), plan$level)
  } else {
    cbind(NA_real_, NA_real_)
  }
  own_limits <- lapply(both, function(one) draw_limits(one$bootstrap, plan$level))
  data.frame(
    series = names(result$shares), positive = unname(both[[1]]$shares),
    negative = unname(both[[2]]$shares), difference = difference, lower = limits[, 1],
    upper = limits[, 2], positive_lower = own_limits[[1]][, 1],
    positive_upper = own_limits[[1]][, 2],
    negative_lower = own_limits[[2]][, 1], negative_upper = own_limits[[2]][, 2]
  )
}

#' @param x A `varcause_distribution` with its `signs`.
#' @noRd
show_signs <- function(x) {
  table <- x$signs[order(-abs(x$signs$difference)), ]
  cat("\n")
  if (all(table$difference == 0)) {
    return(say("The model is linear, so rises and falls have the same shares."))
  }
  points <- function(values) sub("^.0\\.0$", "0.0", sprintf("%+.1f", 100 * values))
  columns <- list(
    series = table$series, rises = percent(table$positive, 1), falls = percent(table$negative, 1),
    `difference in points` = points(table$difference)
  )
  if (!anyNA(table$lower)) {
    columns[[paste(percent(x$level), "interval")]] <- paste(
      points(table$lower), "to", points(table$upper)
    )
  }
  show_table(columns, rest = "`$signs`")
}

#' @inheritParams show_signs
#' @noRd
plot_signs <- function(x) {
  signs <- x$signs[order(-x$signs$positive - x$signs$negative), ]
  signs <- utils::head(signs, most_drawn[["rows"]])
  keys <- c(Rises = "positive", Falls = "negative")
  table <- do.call(rbind, lapply(names(keys), function(key) {
    columns <- signs[paste0(keys[[key]], c("", "_lower", "_upper"))]
    data.frame(series = signs$series, key, stats::setNames(columns, c("share", "lower", "upper")))
  }))
  table$series <- factor(table$series, rev(signs$series))
  table$key <- factor(table$key, rev(names(keys)))
  apart <- ggplot2::position_dodge(0.5)
  ggplot2::ggplot(table, ggplot2::aes(.data$share, .data$series, colour = .data$key)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lower, xmax = .data$upper), position = apart, linewidth = 0.8,
      na.rm = TRUE, show.legend = FALSE
    ) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$key), position = apart, size = 2.8) +
    ggplot2::scale_colour_manual(
      NULL, values = c(Rises = ink$main, Falls = ink$accent), breaks = names(keys)
    ) +
    ggplot2::scale_shape_manual(NULL, values = c(Rises = 17, Falls = 16), breaks = names(keys)) +
    ggplot2::scale_x_continuous(labels = percent, limits = c(0, NA)) +
    plot_style("Causality distribution of rises and of falls",
      paste0(
        "Share of the movement that traces back to each series' shocks of one standard deviation",
        if (!anyNA(table$lower)) paste0(", with ", percent(x$level), " intervals")
      ),
      x = "Share", y = "Series"
    ) +
    ggplot2::theme(legend.position = "bottom")
}
