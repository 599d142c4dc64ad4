# A fit's sample as a path in time, with the periods that it does not explain and those that follow.

#' The data as the user gave them, with any latent gaps filled in
#' @param fit A `varcause_fit`.
#' @noRd
decomposed_values <- function(fit) {
  spec <- specification(fit)
  values <- observed_values(spec)
  unread <- is.na(values) | (colnames(values) %in% names(slower_of(spec)))[col(values)]
  if (is_latent(spec)) values[unread] <- fit$expected[unread]
  values
}

#' The residuals of all `rows` that have their lags, whether or not the fit gave them weight
#' @inheritParams decomposed_values
#' @return Those, and the `values`.
#' @noRd
all_residuals <- function(fit) {
  spec <- with_expected_values(fit)
  # Lags may reach back into an episode, but not across a shift, whose jump is no shock.
  shifts <- setdiff(spec$breaks, spec$omitted + 1)
  reachable <- usable_rows(respecify(spec, breaks = shifts, rows = spec$rows), spec$lags, NULL)
  rows <- sort(union(spec$rows, reachable))
  slopes <- regressor_coefficients(fit)
  values <- spec$values[rows, , drop = FALSE] -
    regressor_matrix(respecify(spec, rows = rows)) %*% t(slopes)
  if (is_panel(spec)) values <- values - run_deviations(fit)[spec$run[rows], , drop = FALSE]
  values[match(spec$rows, rows), ] <- fit$residuals
  list(rows = rows, values = replace(values, is.na(values), 0))
}

#' A grid with a place for every period of each run, and for its lags before that
#' @inheritParams decomposed_values
#' @return The `places` of the rows, and all that are `periods` of a run.
#' @noRd
period_grid <- function(fit) {
  spec <- specification(fit)
  spans <- as.vector(tapply(spec$position, spec$run, max))
  before <- cumsum(spans + fit$p) - spans
  list(places = before[spec$run] + spec$position, periods = rep(before, spans) + sequence(spans))
}

#' By explained row, how many of the next periods are explained too
#' @inheritParams decomposed_values
#' @noRd
periods_ahead <- function(fit) {
  spec <- specification(fit)
  follows <- !is.na(earlier_row(spec, 1, spec$rows))
  spells <- diff(c(which(!follows), length(follows) + 1))
  rep(spells, spells) - sequence(spells)
}

#' The times of the periods that follow each of some rows, as a `list`
#' @param spec A specification.
#' @param rows `integer`.
#' @param count `integer(1)`.
#' @noRd
times_after <- function(spec, rows, count) {
  ahead <- seq_len(count)
  if (!spec$timed) {
    return(lapply(spec$time[rows], `+`, ahead))
  }
  clock <- new_clock(spec$time, spec$frequency)
  grid <- lay_grid(clock, spec$run)
  stamps <- later_stamps(clock, grid, rep(rows, each = count), rep(ahead, length(rows)))
  lapply(seq_along(rows), function(i) stamps[(i - 1) * count + ahead])
}
