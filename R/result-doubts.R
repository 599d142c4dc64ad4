# A doubt is one row of a table. Each kind of result lists its own in a `find_doubts()` method.

#' @param x A result or a test.
#' @return A table from `new_doubt()`, or `NULL`.
#' @noRd
find_doubts <- function(x) {
  UseMethod("find_doubts")
}

# Every kind of doubt with its label, from those that invalidate an answer to those that cost
# precision. Code refers to the kinds; only readers see the labels.
doubt_labels <- c(
  hinge = "hangs on adaptation", saturated_order = "saturated order",
  identification = "identification", gaussian_shocks = "Gaussian shocks",
  no_constant = "no constant", unlike_runs = "unlike runs", unit_root = "unit root",
  explosive_root = "explosive root", no_convergence = "no convergence",
  heavy_tails_or_large_groups = "heavy tails or large groups", needless_orders = "needless orders",
  autocorrelated_errors = "autocorrelated errors", short_runs = "short runs", season = "seasons",
  trend = "trend", shift = "shift in the mean", outliers = "outliers",
  exponential_growth = "exponential growth", undetermined_shares = "undetermined shares",
  delta = "delta method", rank = "rank", common_shocks = "common shocks",
  dependent_shocks = "dependent shocks", restrictions = "restrictions",
  lags_in_levels = "lagged edges in levels", xreg_lags = "lags of the regressors",
  longer_memory = "longer memory", noise = "measurement noise",
  serial_correlation = "serial correlation", other_dynamics = "other dynamics or volatility",
  changing_volatility = "changing volatility", skew = "heavy skew",
  nonlinearity = "nonlinear relation", correlated_shocks = "strong contemporaneous correlation",
  faint_curve = "faint curve", weak_feedback = "weak feedback", short_sample = "short sample",
  unstable_links = "unstable links", restarts = "unsettled search", chains = "unsettled sampler",
  unchecked = "unchecked"
)

#' @param kind `character`. Names in `doubt_labels`.
#' @param evidence,remedy `character`.
#' @noRd
new_doubt <- function(kind, evidence, remedy) {
  stopifnot(kind %in% names(doubt_labels))
  label <- unname(doubt_labels[kind])
  list2DF(list(doubt = label, evidence = evidence, remedy = remedy, kind = kind))
}

#' A result's doubts, worst first
#' @inheritParams find_doubts
#' @noRd
ranked_doubts <- function(x) {
  found <- find_doubts(x) %||% new_doubt(character(), character(), character())
  # No step of adaptation fits series that grow exponentially, so the dependence on a step is beside
  # the point.
  if ("exponential_growth" %in% found$kind) found <- found[found$kind != "hinge", ]
  worst_first <- order(match(found$kind, names(doubt_labels)))
  `rownames<-`(found[worst_first, c("doubt", "evidence", "remedy")], NULL)
}

#' The last lines of every printout
#' @inheritParams find_doubts
#' @param doubts `logical(1)`. Whether to print them.
#' @param ... The printout's other arguments, which it has none for.
#' @noRd
show_doubts <- function(x, doubts = TRUE, ...) {
  warn_of_options(...)
  if (!check_flag(doubts, "doubts")) {
    return(invisible(x))
  }
  found <- ranked_doubts(x)
  lines <- sprintf("* %s: %s. Remedy: %s.", found$doubt, found$evidence, found$remedy)
  if (length(lines) > 5) {
    lines <- c(lines[1:4], paste0("* ", listing(found$doubt[-(1:4)]), ": see `doubts()`."))
  }
  show_lines(if (length(lines) > 1) "Doubts, worst first:" else "Doubts:", lines)
  if (length(lines) == 0 && !is.null(model_of(x)[["design"]] %||% x[["design"]])) {
    cat("\nDoubts: the checks find none.\n")
  }
  invisible(x)
}
