#' The causality distribution: each series' share in driving the system
#'
#' The [influence_matrix()] \eqn{\Omega} splits each series' variance by source. Those sources
#' have sources in turn. Following the chain to its end gives Hu's causality distribution, the
#' shares \eqn{\pi} that solve \deqn{\pi = \pi\Omega, \quad \sum_j \pi_j = 1.} A series that only
#' follows others has a share of zero, however much of another follower's variance it explains.
#'
#' @section How far to trust it:
#' The interval measures sampling error, with the order of the shocks held fixed. The range over
#' orderings measures something that more data would not remove: how much a share depends on who
#' is assumed to move first within a period. It covers all orderings for up to 7 series. Above
#' that it covers a fixed sample of at most 1,000, and the true range may be wider.
#'
#' Shares are ratios of influences, so they say nothing where the series barely influence each
#' other; [doubts()] reports that.
#'
#' Estimated shares are never exactly zero, so an interval that excludes zero is not evidence
#' that a series drives the system. [exogeneity_test()] and [causal_structure()] answer that.
#'
#' @section Several closed classes:
#' A closed class is a group of series that influence each other and that no other series
#' influences. With several, \eqn{\pi} is unique only once each class has a quota (Theorem 7). By
#' default a class's quota is the mean, over all series, of the share that traces back to it.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param x Data (see [varcause-input]), a model ([fit_var()], [var_model()] or `varest`), an
#'   [influence_matrix()], a [causal_structure()] or a [var_lingam()].
#' @param quota `numeric`. One share per closed class, summing to 1. Name each by any member of its
#'   class, or list them in the order of the classes' first members.
#' @return A `varcause_distribution`: a list with `shares`; `range`, a matrix of their extremes
#'   over orderings; the closed `classes` and their `quota`; the shocks' `order`; the `influence`
#'   matrix; and the `bootstrap` replicates. `coef()` gives the shares and `confint()` their
#'   intervals, at any level.
#' @inherit influence_matrix references
#' @seealso [local_causality()] for the shares behind one series.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
#' set.seed(1)
#' shares <- causality_distribution(growth)
#' shares
#' confint(shares, level = 0.9)
#' plot(shares)
#' @export
causality_distribution <- function(x, ..., horizon = NULL, shocks = "cholesky", order = NULL,
                                   band = NULL, quota = NULL, n_boot = NULL, level = 0.95,
                                   scheme = NULL, block_length = NULL, correct_bias = TRUE,
                                   threads = getOption("varcause.threads", 2)) {
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  influence <- influence_of(
    x, ..., horizon = horizon, shocks = if (!identical(shocks, "cholesky")) shocks, order = order,
    band = band
  )
  series <- rownames(influence$omega)
  tracing <- engine_tracing(rbind(starting_weights(influence, quota)))
  shares <- stats::setNames(drop(trace_shares(influence, tracing)), series)
  result <- list(
    shares = shares, classes = influence$classes,
    quota = vapply(influence$classes, function(members) sum(shares[members]), 0),
    quota_given = !is.null(quota), order = influence$order, level = level, influence = influence
  )
  extremes <- ordering_range(influence, tracing)
  if (!is.null(extremes)) {
    result$range <- cbind(lowest = extremes$lowest, highest = extremes$highest)
    rownames(result$range) <- series
    result$orderings <- list(count = extremes$orderings, exhaustive = extremes$exhaustive)
  }
  plan <- affordable_plan(plan, influence$model)
  if (plan$count > 0) {
    result$bootstrap <- bootstrap_shares(influence, tracing, plan, over_graphs = is.null(quota))
    colnames(result$bootstrap$draws) <- series
  }
  new_result(result, "varcause_distribution")
}

#' Weights over the series whose limit gives each closed class its quota
#' @param influence A `varcause_influence`.
#' @param quota As in [causality_distribution()].
#' @noRd
starting_weights <- function(influence, quota) {
  series <- rownames(influence$omega)
  if (is.null(quota)) {
    return(rep(1 / length(series), length(series)))
  }
  classes <- influence$classes
  known <- paste0("The closed classes are ", listing(vapply(classes, class_label, "")), ".")
  valid <- is.numeric(quota) && length(quota) == length(classes) && !anyNA(quota)
  if (!valid || any(quota < 0) || abs(sum(quota) - 1) > 1e-8) {
    wanted <- paste(counted(length(classes), "share"), "summing to 1, one per closed class")
    reject(quota, "quota", wanted, hint = known)
  }
  class_of <- rep(seq_along(classes), lengths(classes))[match(series, unlist(classes))]
  if (!is.null(names(quota))) {
    named <- class_of[match(check_series(names(quota), "quota", series), series)]
    if (anyNA(named) || anyDuplicated(named)) {
      fail("`quota` must name one member of each closed class.", hint = known)
    }
    quota <- quota[order(named)]
  }
  weights <- unname(quota / sum(quota) / lengths(classes))[class_of]
  replace(weights, is.na(weights), 0)
}

#' @export
coef.varcause_distribution <- function(object, ...) just(object$shares, ...)

#' @export
confint.varcause_distribution <- function(object, parm, level = object$level, ...) {
  check_dots(list(...))
  limits <- table_limits(object, as.data.frame(object), level)
  chosen_limits(limits, names(object$shares), level, if (!missing(parm)) parm)
}

#' @export
as.data.frame.varcause_distribution <- function(x, ...) {
  no_options(...)
  limits <- draw_limits(x$bootstrap, x$level)
  extremes <- unname(x$range %||% cbind(NA_real_, NA_real_))
  data.frame(
    cause = names(x$shares), effect = "(system)", estimate = unname(x$shares),
    lower = limits[, 1], upper = limits[, 2], order_min = extremes[, 1], order_max = extremes[, 2]
  )
}

# The printout remarks on a range over orderings that is wider than this. Nearly all have some.
notable_spread <- 0.1

#' @export
print.varcause_distribution <- function(x, ...) {
  table <- as.data.frame(x)
  table <- table[order(-table$estimate), ]
  columns <- list(series = table$cause, share = percent(table$estimate, 1))
  if (!is.null(x$bootstrap)) {
    columns[[paste(percent(x$level), "interval")]] <- percent_range(table$lower, table$upper)
  }
  if (!is.null(x$range)) {
    columns[["range over orderings"]] <- percent_range(table$order_min, table$order_max)
  }
  cat("Causality distribution\n\n")
  show_table(columns)
  cat("\n")
  say(
    "A share is the part of the system's movement that traces back, directly or through other ",
    "series, to that series' own shocks: ", columns$share[1], " for ", table$cause[1], "."
  )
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
  cat("\n")
  show_source(x$influence)
  if (isFALSE(x$orderings$exhaustive)) {
    say("Range: ", counted(x$orderings$count, "sampled ordering"), ".")
  }
  show_intervals(x$bootstrap, x$influence$model)
  show_doubts(x, ...)
}

#' @export
summary.varcause_distribution <- function(object, ...) {
  new_summary(object, list(`Influence matrix` = round(object$influence$omega, 3)), ...)
}

#' @export
plot.varcause_distribution <- function(x, ...) {
  no_options(...)
  table <- as.data.frame(x)
  table <- table[rank(-table$estimate, ties.method = "first") <= most_drawn[["rows"]], ]
  table$cause <- factor(table$cause, table$cause[order(table$estimate)])
  keys <- c(paste(percent(x$level), "interval"), "Range over orderings")
  span <- function(from, to, key, width) {
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data[[from]], xmax = .data[[to]], colour = key),
      linewidth = width, key_glyph = "path"
    )
  }
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$cause)) +
    (if (!is.null(x$range)) span("order_min", "order_max", keys[2], min(5, 80 / nrow(table)))) +
    (if (!is.null(x$bootstrap)) span("lower", "upper", keys[1], 0.8)) +
    ggplot2::geom_point(colour = ink$main, size = 2.8) +
    (if (!is.null(x$range %||% x$bootstrap)) {
      widths <- c(if (!is.null(x$bootstrap)) 0.8, if (!is.null(x$range)) 4)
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
