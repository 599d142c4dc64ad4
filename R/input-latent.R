# A table whose gaps are to be modelled gets a row for every period, and needs enough observed
# values.

# An interruption of all series is filled up to this many periods, and no lag crosses a longer one.
# The readings say next to nothing about the middle of such a gap, and it slows every draw.
longest_filled_gap <- 50
# A series is modelled before and after its values for at most this many times their span. With more
# latent values than that, the estimates would hardly move from their starting values.
ragged_reach <- 2
# A series with gaps needs this many values. With fewer, any model fits them.
fewest_readings <- 10

#' Add rows without values, in their places in time
#' @param table The result of `read_data()`, with a clock.
#' @inheritParams later_stamps
#' @noRd
with_empty_rows <- function(table, grid, rows, steps) {
  if (length(rows) == 0) {
    return(table)
  }
  stamps <- bind_vectors(list(table$clock$stamps, later_stamps(table$clock, grid, rows, steps)))
  run <- c(table$run, table$run[rows])
  sorted <- order(run, stamps)
  table <- take_rows(table, c(seq_along(table$run), NA * rows)[sorted])
  table$run <- run[sorted]
  table$clock$stamps <- stamps[sorted]
  table
}

#' @param table The result of `read_data()`.
#' @param grid Its `row_positions()`.
#' @noRd
with_missing_periods <- function(table, grid) {
  skipped <- diff(grid$position) - 1
  long <- sum(skipped > longest_filled_gap)
  if (long > 0) {
    notify(
      "All series have ", counted(long, "gap"), " of over ", longest_filled_gap,
      " periods. Such a gap is not modelled, and no lag crosses it."
    )
  }
  short <- which(skipped > 0 & skipped <= longest_filled_gap)
  with_empty_rows(table, grid, rep(short, skipped[short]), sequence(skipped[short]))
}

#' For each series, the rows that its readings cover
#' @inheritParams with_missing_periods
#' @noRd
covered_rows <- function(table) {
  present <- !is.na(table$values)
  for (name in names(table$aggregation)) {
    group <- group_numbers(list(table$run, period_numbers(table$aggregation[[name]]$period, table)))
    present[, name] <- group %in% group[present[, name]]
  }
  present
}

#' Refuse series that have too few values, or no period in common
#' @inheritParams with_missing_periods
#' @param covered The result of `covered_rows()`.
#' @noRd
check_readings <- function(table, covered = covered_rows(table)) {
  counts <- colSums(!is.na(table$values))
  few <- counts < min(fewest_readings, max(counts))
  if (any(few)) {
    fail(
      "Too few values: ", listing(paste0("\"", names(counts), "\" has ", counts)[few]),
      ". A series with gaps needs at least ", fewest_readings, ".",
      hint = "Choose the others with `as_series(data, series = )`."
    )
  }
  apart <- which(crossprod(covered) == 0 & upper.tri(diag(length(counts))), arr.ind = TRUE)
  if (nrow(apart) > 0) {
    fail(
      "The series ", quoted(names(counts)[apart[1, ]]),
      " never overlap: no period has a value of both.",
      hint = "Choose some with `as_series(data, series = )`."
    )
  }
}

#' The table with a row for every period, trimmed only where too little is known
#' @inheritParams with_missing_periods
#' @param with_xreg `function` of a table. Gives it its outside regressors.
#' @noRd
latent_table <- function(table, with_xreg) {
  table <- with_xreg(with_aggregation(table))
  # Outside regressors are not modelled, so they must have the table's frequency.
  if (anyNA(table$xreg)) {
    check_common_frequency(replace(table, "values", list(cbind(table$run))), "drop")
  }
  grid <- row_positions(table, "drop")
  if (any(diff(grid$position) > 1)) {
    table <- with_missing_periods(table, grid)
    table <- quietly(with_xreg(table))
  }
  if (!anyNA(table$values)) {
    return(trim_to_common_span(table))
  }
  covered <- covered_rows(table)
  check_readings(table, covered)
  table <- trim_to_common_span(table, covered, ragged_reach)
  if (!is.null(table$aggregation)) table <- with_spans(table)
  check_readings(table)
  table
}
