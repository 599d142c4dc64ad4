# Which rows can be explained, which may serve as their lags, and what each weighs.

# An order is sound if it leaves this many rows per coefficient. With fewer, noise looks like
# structure; asking for more would deny short samples the lags that they need.
sound_rows <- 2
# A test of further lags needs fewer rows per coefficient, as its F distribution allows for them.
# Asking for more would leave lags untested.
lag_test_rows <- 1.5
# Drawn values fit the model by construction, so the series with the fewest observed values needs
# this many per coefficient.
readings_per_coefficient <- 4
# The longest lag tried by default. Longer ones cost rows and time, and are seldom needed.
usual_longest_lag <- 10

#' Numbers the segments that no lag may leave: the runs, cut at any `breaks`
#' @param spec A specification.
#' @noRd
lag_segments <- function(spec) {
  if (length(spec$breaks) == 0) {
    return(spec$run)
  }
  spec$run + findInterval(seq_along(spec$run), spec$breaks)
}

#' The rows that are complete or modelled as latent, have all their lags and are not omitted
#' @param spec A specification.
#' @param lags `integer`.
#' @param omitted `integer`. Rows that serve only as lags.
#' @noRd
usable_rows <- function(spec, lags, omitted = spec$omitted) {
  observed <- stats::complete.cases(spec$completion %||% spec$values)
  segment <- lag_segments(spec)
  has_terms <- if (anyNA(spec$exogenous)) !is.na(rowSums(spec$exogenous)) else TRUE
  rows <- which(replace(observed, omitted, FALSE) & has_terms)
  for (lag in lags) {
    rows <- rows[rows > lag]
    earlier <- rows - lag
    rows <- rows[observed[earlier] & segment[earlier] == segment[rows] &
      spec$position[earlier] == spec$position[rows] - lag]
  }
  rows
}

#' The largest order at which each row is usable
#' @param spec A specification.
#' @noRd
lag_depth <- function(spec) {
  follows <- replace(logical(length(spec$run)), usable_rows(spec, 1, NULL), TRUE)
  replace(sequence(rle(follows)$lengths) * follows, spec$omitted, 0)
}

#' The largest order that leaves `rows_per_coefficient` rows for each coefficient
#' @param spec A specification.
#' @param rows_per_coefficient `numeric(1)`.
#' @param most `numeric(1)`. Where to stop looking.
#' @noRd
largest_order <- function(spec, rows_per_coefficient = 1, most = Inf) {
  n <- equation_width(spec)
  if (rows_per_coefficient > 1) most <- min(most, order_bound(spec))
  orders <- seq_len(min(most, nrow(spec$values) %/% n))
  available <- rev(cumsum(rev(tabulate(pmin(lag_depth(spec), length(orders)), length(orders)))))
  if (!is.null(spec$completion)) {
    available <- pmin(available, min(colSums(!is.na(spec$values))) - orders)
  }
  needed <- rows_per_coefficient * (ncol(spec$exogenous) + n * orders) + n
  if (is_panel(spec)) needed <- needed + max(spec$run) - 1 + sum(spec$time_effects)
  sum(available >= needed)
}

#' The longest order that a search may try, where short runs or few readings limit it
#' @param spec A specification.
#' @noRd
order_bound <- function(spec) {
  readings <- if (is_latent(spec)) min(colSums(!is.na(spec$values))) else Inf
  by_readings <- max(1, readings %/% (readings_per_coefficient * equation_width(spec)))
  min(panel_order_bound(spec), by_readings)
}

#' The largest sound order, or 1 if none is
#' @inheritParams largest_order
#' @noRd
sound_order <- function(spec, most) max(1, largest_order(spec, sound_rows, most))

#' For each of `rows`, which of them lies `lag` periods earlier in its segment; `NA` if none does
#' @param spec A specification.
#' @param lag `integer(1)`. Negative for later rows.
#' @param rows `integer`.
#' @noRd
earlier_row <- function(spec, lag, rows = seq_along(spec$run)) {
  position <- spec$position[rows]
  segment <- lag_segments(spec)[rows]
  count <- length(rows)
  if (segment[1] == segment[count] && position[count] - position[1] == count - 1) {
    earlier <- seq_len(count) - as.integer(lag)
    return(replace(earlier, earlier < 1 | earlier > count, NA))
  }
  key <- segment * (max(position) + abs(lag) + 1) + position
  match(key - lag, key)
}

#' The relative size of the shocks, by which least squares divides each row
#' @param spec A specification.
#' @param rows `integer`.
#' @noRd
volatility_of <- function(spec, rows = spec$rows) {
  spec$volatility[rows] %||% rep(1, length(rows))
}

#' A fit's residuals, as they would be at its average volatility
#'
#' Expected residuals are smaller than any true ones, so latent values give those of the completion.
#' @param fit A `varcause_fit`.
#' @noRd
even_residuals <- function(fit) {
  if (is_latent(fit)) fit <- estimate(as_complete(specification(fit)))
  fit$residuals / volatility_of(specification(fit))
}

#' The volatility of the periods that follow a row; past the end of its run, the last value
#' @param spec A specification.
#' @param row,count `integer(1)`.
#' @noRd
volatility_after <- function(spec, row, count) {
  run <- which(spec$run == spec$run[row])
  periods <- spec$position[row] + seq_len(count)
  volatility_of(spec, run[findInterval(periods, spec$position[run])])
}

#' The series as the user gave them
#' @param spec A specification.
#' @noRd
observed_values <- function(spec) {
  (spec$observed %||% spec$values) + offset_of(spec)
}

#' By row, what least squares divides by: the volatility, or `NA` where the row is omitted
#' @param spec A specification.
#' @noRd
row_sizes <- function(spec) {
  replace(volatility_of(spec, seq_along(spec$run)), spec$omitted, NA)
}

#' Whether an episode, such as 2020, has been given no weight
#' @param spec A specification.
#' @noRd
has_episode <- function(spec) {
  "episode" %in% lapply(spec$adaptation$findings$outliers, `[[`, "kind")
}

#' The order up to which no lag is left out
#' @param x A fit or a specification.
#' @noRd
short_order <- function(x) {
  lags <- lags_of(x)
  sum(lags == seq_along(lags))
}

#' "2020Q1 to 2020Q2", with the run if there are several
#' @param spec A specification.
#' @param first,last `integer(1)`. Rows.
#' @noRd
span_label <- function(spec, first = 1, last = length(spec$run)) {
  if (spec$run[first] != spec$run[last]) {
    return("all runs")
  }
  labels <- time_label(spec, unique(c(first, last)))
  run <- if (spec$run[length(spec$run)] > 1) paste(" of", run_name(spec, spec$run[first]))
  paste0(paste(labels, collapse = " to "), run)
}

#' @param spec A specification.
#' @param row `integer`.
#' @noRd
time_label <- function(spec, row) {
  paste0(if (!spec$timed) "row ", format_time(spec$time[row], spec$frequency))
}
