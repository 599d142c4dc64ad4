#' The causality distribution: each series' share in driving the system
#'
#' The [influence_matrix()] \eqn{\Omega} splits each series' variance by source. Those sources
#' have sources in turn. Following the chain to its end gives Hu's causality distribution, the
#' shares \eqn{\pi} that solve \deqn{\pi = \pi\Omega, \quad \sum_j \pi_j = 1.} A series that only
#' follows others has a share of zero, however much of another follower's variance it explains.
#'
#' By default the shares and their intervals are those of [varcause()], and `n_boot` is the number
#' of its draws behind the intervals. Hu's own estimator takes one VAR with every link present. You
#' get it by stating a model, as with `p = 2` (see [varcause-adaptation]), or by giving `shocks`,
#' `order`, `quota`, `scheme`, `block_length` or `correct_bias`. Beside a [varcause()] or a
#' [causal_structure()] as `x`, those options keep its graph.
#'
#' @section How far to trust Hu's estimator:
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
#' @inheritParams varcause-resampling
#' @inheritParams influence_matrix
#' @param x Data (see [varcause-input]), a model ([fit_var()], [var_model()] or `varest`), an
#'   [influence_matrix()], a [varcause()], a [causal_structure()] or a [var_lingam()].
#' @param quota `numeric`. One share per closed class, summing to 1. Name each by any member of its
#'   class, or list them in the order of the classes' first members.
#' @return A `varcause_distribution`: a list with `shares`; `range`, a matrix of their extremes
#'   over orderings; the closed `classes` and their `quota`; the shocks' `order`; the `influence`
#'   matrix; and the `bootstrap` replicates. `coef()` gives the shares and `confint()` their
#'   intervals, at any level. By default `bootstrap` holds the posterior's draws, `classes` and
#'   `order` follow its likeliest graph, and `range` is that of the VAR with every link present.
#'   With a `sign`, `signs` has the shares of rises and of falls and their difference, with
#'   intervals, and `plot()` shows both.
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
causality_distribution <- function(x, ..., horizon = NULL, shocks = NULL, order = NULL, band = NULL,
                                   quota = NULL, n_boot = NULL, level = 0.95, scheme = NULL,
                                   block_length = NULL, correct_bias = NULL,
                                   threads = getOption("varcause.threads", 2),
                                   sign = c("both", "positive", "negative")) {
  plan <- share_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  # A quota refers to one graph's classes, and so takes the graph as given.
  plan$resampled <- plan$resampled || !is.null(quota)
  influence <- traced_influence(
    x, ..., horizon = horizon, shocks = shocks, order = order, band = band, sign = sign, plan = plan
  )
  result <- new_distribution(influence, quota, plan)
  if (!is.null(influence[["sign"]])) result$signs <- sign_comparison(result, plan)
  extremes <- ordering_range(influence, engine_tracing(rbind(starting_weights(influence, quota))))
  if (!is.null(extremes)) {
    result$range <- cbind(lowest = extremes$lowest, highest = extremes$highest)
    rownames(result$range) <- names(result$shares)
    result$orderings <- list(count = extremes$orderings, exhaustive = extremes$exhaustive)
  }
  result
}

#' @param influence A `varcause_influence`.
#' @param quota As in [causality_distribution()].
#' @param plan The result of `interval_plan()`.
#' @noRd
new_distribution <- function(influence, quota, plan) {
  series <- rownames(influence$omega)
  tracing <- engine_tracing(rbind(starting_weights(influence, quota)))
  traced <- shares_with_draws(influence, tracing, plan, over_graphs = is.null(quota))
  shares <- stats::setNames(drop(traced$shares), series)
  result <- list(
    shares = shares, classes = influence$classes,
    quota = vapply(influence$classes, function(members) sum(shares[members]), 0),
    quota_given = !is.null(quota), order = influence$order, level = plan$level,
    influence = influence
  )
  result$bootstrap <- traced$bootstrap
  if (!is.null(result$bootstrap$draws)) colnames(result$bootstrap$draws) <- series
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
  if (length(classes) == 1 && is.null(influence$model$identified)) {
    known <- c(known, "For the classes that `varcause(y)` finds, pass its result as `x`.")
  }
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
