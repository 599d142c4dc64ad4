# Forecasts given the future paths of some series.

#' @param given,horizon As in [predict.varcause_fit()]; `horizon` is `NULL` if it is open.
#' @param fit A `varcause_fit`.
#' @return A matrix, steps by series, with `NA` where a value is free.
#' @noRd
check_given <- function(given, horizon, fit) {
  paths <- given_paths(given, fit)
  if (is.list(given) && !is.data.frame(given)) {
    dated <- vapply(paths, function(path) is.object(path) && NCOL(path) == 1, NA)
    paths[dated] <- lapply(paths[dated], function(path) given_paths(path, fit)[[1]])
  }
  is_path <- function(path) {
    is.atomic(path) && NCOL(path) == 1 && (is.numeric(path) || all(is.na(path))) &&
      !any(is.infinite(path))
  }
  if (!rlang::is_named(paths) || !all(vapply(paths, is_path, NA)) || all(is.na(unlist(paths)))) {
    reject(given, "given", "future values under their series' names, as in `list(rate = c(2, 2))`")
  }
  check_series(names(paths), "given", nameable(fit))
  longest <- max(lengths(paths))
  if (isTRUE(longest > horizon)) {
    fail("`given` has ", counted(longest, "period"), ", but `horizon` is ", horizon, ".")
  }
  values <- matrix(NA_real_, horizon %||% longest, length(fit$series))
  colnames(values) <- fit$series
  for (name in names(paths)) values[seq_along(paths[[name]]), name] <- paths[[name]]
  values
}

# How far past its own length a dated path may reach.
farthest_given <- 1000

#' The columns of a container from the first step on; by their dates, if they and the fit have any
#' @inheritParams check_given
#' @noRd
given_paths <- function(given, fit) {
  spec <- specification(fit)
  table <- if (is.object(given) && spec$timed) attempt(read_data(given, "given"))
  if (is.null(table$clock)) {
    if (is.atomic(given) && is.object(given)) given <- as.matrix(given)
    return(if (is.matrix(given)) asplit(unclass(given), 2) else as.list(given))
  }
  ahead <- times_after(spec, n_periods(fit), nrow(table$values) + farthest_given)[[1]]
  future <- list(clock = new_clock(ahead, spec$frequency), run = rep(1L, length(ahead)))
  keys <- period_keys(list(`the forecast` = future, "`given`" = table))
  steps <- match(keys[[2]], keys[[1]])
  if (length(steps) == 0 || anyNA(steps) || anyDuplicated(steps)) {
    fail("`given` has periods that are not those of the forecast, which starts in ",
      format_times(fit, ahead[1]), "."
    )
  }
  asplit(table$values[match(seq_len(max(steps)), steps), , drop = FALSE], 2)
}

#' How the given values change the other forecasts, through the likeliest shocks that produce them
#' (Waggoner and Zha 1999)
#' @param responses `numeric` array `[effect, shock, step]`.
#' @param surprises `numeric` matrix, steps by series: the given values less their forecasts.
#' @return The `shift` of each forecast, and the variance that is `resolved`.
#' @noRd
given_news <- function(responses, surprises) {
  steps <- nrow(surprises)
  cells <- which(!is.na(surprises))
  doubles <- 4 * as.numeric(length(surprises)) * (length(cells) + ncol(surprises))
  check_memory(doubles, "`given`", "Give fewer periods.")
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
