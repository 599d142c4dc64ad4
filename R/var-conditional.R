# Forecasts given the future paths of some series.

#' @param given,horizon As in [predict.varcause_fit()]; `horizon` is `NULL` if it is open.
#' @param fit A `varcause_fit`.
#' @return A matrix, steps by series, with `NA` where a value is free.
#' @noRd
check_given <- function(given, horizon, fit) {
  if (stats::is.ts(given)) check_given_start(given, fit)
  paths <- if (is.matrix(given)) asplit(unclass(given), 2) else as.list(given)
  is_path <- function(path) (is.numeric(path) || all(is.na(path))) && !any(is.infinite(path))
  if (!rlang::is_named(paths) || !all(vapply(paths, is_path, NA)) || all(is.na(unlist(paths)))) {
    reject(given, "given", "future values under their series' names, as in `list(rate = c(2, 2))`")
  }
  check_series(names(paths), "given", nameable(fit))
  longest <- max(lengths(paths))
  if (isTRUE(longest > horizon)) {
    fail("`given` has ", counted(longest, "period"), ", but `horizon` is ", horizon, ".")
  }
  values <- matrix(NA_real_, horizon %||% longest, length(fit$series), dimnames = list(NULL, fit$series))
  for (name in names(paths)) values[seq_along(paths[[name]]), name] <- paths[[name]]
  values
}

#' @inheritParams check_given
#' @noRd
check_given_start <- function(given, fit) {
  spec <- specification(fit)
  first <- times_after(spec, n_periods(fit), 1)
  if (!is.null(spec$frequency) && !is.object(first) && abs(stats::tsp(given)[1] - first) > 1e-5) {
    fail("`given` starts in ", format_time(stats::tsp(given)[1], stats::frequency(given)),
      ", but the forecast starts in ", format_times(fit, first), "."
    )
  }
}

#' What the given values say about all others, through the likeliest shocks that bring them about
#' (Waggoner and Zha 1999)
#' @param responses `numeric` array `[effect, shock, step]`.
#' @param surprises `numeric` matrix, steps by series: the given values less their forecasts.
#' @return The `shift` of each forecast, and the variance that is `resolved`.
#' @noRd
given_news <- function(responses, surprises) {
  steps <- nrow(surprises)
  cells <- which(!is.na(surprises))
  check_memory(
    4 * as.numeric(length(surprises)) * (length(cells) + ncol(surprises)), "`given`", "Give fewer periods."
  )
  # The covariance of every forecast error with each given one, summed over the shocks' periods.
  covariance <- matrix(0, length(surprises), length(cells))
  by_step <- matrix(aperm(responses, c(3, 1, 2)), length(surprises))
  for (period in seq_len(max(row(surprises)[cells]))) {
    reached <- which(row(surprises) >= period)
    exposure <- 0 * by_step
    exposure[reached, ] <- by_step[reached - period + 1, ]
    covariance <- covariance + tcrossprod(exposure, exposure[cells, , drop = FALSE])
  }
  among <- covariance[cells, , drop = FALSE]
  gains <- whitened(t(covariance), among, "The covariance of the given values")
  shift <- crossprod(gains, whitened(surprises[cells], among, "The covariance of the given values"))
  list(shift = matrix(shift, steps), resolved = matrix(colSums(gains^2), steps))
}
