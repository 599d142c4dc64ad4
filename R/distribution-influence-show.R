# Printing and plotting of an influence matrix.

#' Print which shocks an influence matrix of one model has, and whose they are
#' @inheritParams show_source
#' @noRd
show_shocks <- function(influence) {
  shocks <- list(kind = influence$shocks, order = influence$order)
  named <- shock_names(influence$model, shocks)
  renamed <- named[named != names(named)]
  say(
    shocks_line(influence$shocks, influence$order, influence$model),
    if (length(renamed) > 0) {
      paste0(" They count as their series': ", listing(paste(renamed, "as", names(renamed))), ".")
    },
    if (is_set_identified(influence$model, shocks)) " Shares are means over the rotations."
  )
}

#' Print where an influence matrix came from
#' @param influence A `varcause_influence`.
#' @noRd
show_source <- function(influence) {
  if (is.null(influence$model)) {
    return(say("From a given influence matrix."))
  }
  show_model(influence$model)
  periods <- signif(2 * pi / rev(influence$band), 3)
  say(
    "Horizon: ", if (is.finite(influence$horizon)) influence$horizon else "infinite",
    if (length(periods) > 0) paste0("; cycles of ", periods[1], " to ", periods[2], " periods"), "."
  )
  if (unit_roots(influence$model) > 0 && !is.finite(influence$horizon) &&
    !isTRUE(influence$band[1] > 0)) {
    say("A series with a unit root is split by the shocks' lasting effects on it.")
  }
  if (is.null(influence[["draws"]])) {
    return(show_shocks(influence))
  }
  signed <- c(positive = "rises of one deviation", negative = "falls of one deviation")
  shocks <- c(signed[influence[["sign"]]], "the observed shocks")[1]
  simulated <- is_curved(influence$model) && is.null(influence$band)
  say(
    "Shares are means over the graphs of `varcause()`, each with its own order of the shocks.",
    if (simulated) paste0(" With curves or products they are simulated, for ", shocks, ".")
  )
}

#' @export
print.varcause_influence <- function(x, ...) {
  cat("Influence matrix\n\n")
  show_shares(x$omega)
  cat("\n")
  say("Each row splits one series' variance by the series whose shocks produce it.")
  show_source(x)
  if (!is.null(x[["bootstrap"]])) say(bootstrap_line(x$bootstrap), " `as.data.frame()` has them.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_influence <- function(object, ...) {
  own <- unname(diag(object$omega))
  flows <- data.frame(
    series = rownames(object$omega), own = own, from_others = 1 - own,
    to_others = unname(colSums(object$omega)) - own
  )
  new_summary(object, list(`Variance kept, received and passed on` = flows), ...)
}

#' @export
plot.varcause_influence <- function(x, ...) {
  no_options(...)
  share_tiles(x$omega) +
    plot_style("Influence matrix", "Share of each effect's variance that is due to each cause",
      x = "Cause", y = "Effect", tiles = TRUE
    )
}

#' A heat map of shares, with the numbers where they fit
#' @param shares `numeric` matrix `[effect, cause]`.
#' @noRd
share_tiles <- function(shares) {
  labels <- ggplot2::geom_text(
    ggplot2::aes(label = percent(.data$value, 0), colour = .data$value > 0.5),
    size = 3, show.legend = FALSE
  )
  contrast <- ggplot2::scale_colour_manual(values = c(`FALSE` = "black", `TRUE` = "white"))
  pair_tiles(pair_table(shares, "value"), colnames(shares), rownames(shares)) +
    (if (ncol(shares) <= 12) list(labels, contrast)) +
    ggplot2::scale_fill_gradientn("Share",
      colours = c("grey97", ink$light, ink$main, "#08306B"), values = c(0, 0.2, 0.6, 1),
      limits = c(0, 1 + 1e-9), labels = percent
    )
}
