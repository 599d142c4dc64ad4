# Which rows of a design can be explained, which may serve as their lags, and what each weighs.

#' Numbers the stretches that no lag may leave: the runs, cut at any `breaks`
#' @param design A design.
#' @noRd
stretches <- function(design) {
  if (length(design$breaks) == 0) {
    return(design$run)
  }
  design$run + findInterval(seq_along(design$run), design$breaks)
}

#' The rows that are complete, have all their lags and are not omitted
#' @param design A design.
#' @param lags `integer`.
#' @param omitted `integer`. Rows that serve only as lags.
#' @noRd
usable_rows <- function(design, lags, omitted = design$omitted) {
  observed <- stats::complete.cases(design$values)
  stretch <- stretches(design)
  rows <- which(replace(observed, omitted, FALSE) & !is.na(rowSums(design$exogenous)))
  for (lag in lags) {
    rows <- rows[rows > lag]
    earlier <- rows - lag
    rows <- rows[observed[earlier] & stretch[earlier] == stretch[rows] &
      design$position[earlier] == design$position[rows] - lag]
  }
  rows
}

#' The largest order at which each row is usable
#' @param design A design.
#' @noRd
lag_depth <- function(design) {
  follows <- replace(logical(length(design$run)), usable_rows(design, 1, NULL), TRUE)
  replace(sequence(rle(follows)$lengths) * follows, design$omitted, 0)
}

#' The largest order that leaves `rows_per_coefficient` rows for each coefficient
#' @param design A design.
#' @param rows_per_coefficient `numeric(1)`.
#' @param most `numeric(1)`. Where to stop looking.
#' @noRd
largest_order <- function(design, rows_per_coefficient = 1, most = Inf) {
  n <- equation_width(design)
  if (rows_per_coefficient > 1) most <- min(most, panel_order_bound(design))
  orders <- seq_len(min(most, nrow(design$values) %/% n))
  available <- rev(cumsum(rev(tabulate(pmin(lag_depth(design), length(orders)), length(orders)))))
  needed <- rows_per_coefficient * (ncol(design$exogenous) + n * orders) + n
  if (is_panel(design)) needed <- needed + max(design$run) - 1 + sum(design$time_effects)
  sum(available >= needed)
}

#' For each of `rows`, which of them lies `lag` periods earlier in its stretch; `NA` if none does
#' @param design A design.
#' @param lag `integer(1)`. Negative for later rows.
#' @param rows `integer`.
#' @noRd
earlier_row <- function(design, lag, rows = seq_along(design$run)) {
  position <- design$position[rows]
  stretch <- stretches(design)[rows]
  count <- length(rows)
  if (stretch[1] == stretch[count] && position[count] - position[1] == count - 1) {
    earlier <- seq_len(count) - as.integer(lag)
    return(replace(earlier, earlier < 1 | earlier > count, NA))
  }
  key <- stretch * (max(position) + abs(lag) + 1) + position
  match(key - lag, key)
}

#' The relative size of the shocks, by which least squares divides each row
#' @param design A design.
#' @param rows `integer`.
#' @noRd
volatility_of <- function(design, rows = design$rows) {
  design$volatility[rows] %||% rep(1, length(rows))
}

#' A fit's residuals, as they would be at its average volatility
#' @param fit A `varcause_fit`.
#' @noRd
even_residuals <- function(fit) {
  fit$residuals / volatility_of(fit$design)
}

#' The volatility of the periods that follow a row; past the end of its run, the last value
#' @param design A design.
#' @param row,count `integer(1)`.
#' @noRd
volatility_after <- function(design, row, count) {
  run <- which(design$run == design$run[row])
  periods <- design$position[row] + seq_len(count)
  volatility_of(design, run[findInterval(periods, design$position[run])])
}

#' The series as the user gave them
#' @param design A design.
#' @noRd
observed_values <- function(design) {
  (design$observed %||% design$values) + (design[["offset"]] %||% 0)
}
