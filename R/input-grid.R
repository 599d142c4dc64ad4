# Places sorted time stamps on an even grid, so that missing periods show as skipped positions.

# A market that is shut for more working days in a row than this has a gap, not a holiday.
longest_holiday <- 4

#' @param values `numeric`, ascending.
#' @param tolerance `numeric(1)`. How far from a whole number of steps a difference may be.
#' @return Positions from 1; `NA` from the first stamp that fits no grid.
#' @noRd
even_positions <- function(values, tolerance = 0.3) {
  differences <- diff(values)
  usual <- sort(differences)[ceiling(length(differences) / 2)]
  for (step in c(usual, min(differences))) {
    steps <- round(differences / step)
    steps[steps < 1 | abs(differences / step - steps) > tolerance] <- NA
    if (!anyNA(steps) && mean(steps == 1) >= 0.25) break
    steps <- replace(round(differences / usual), is.na(steps) | differences < usual / 2, NA)
  }
  cumsum(c(1, steps))
}

#' @param dates `Date`, ascending.
#' @noRd
date_positions <- function(dates) {
  days <- floor(as.numeric(dates))
  spacing <- stats::median(diff(days))
  if (spacing >= 28) {
    parts <- as.POSIXlt(dates)
    months <- 12 * parts$year + parts$mon
    if (!anyDuplicated(months)) {
      return(even_positions(months, tolerance = 0.1))
    }
  }
  if (!skips_weekends(dates)) {
    return(even_positions(days, tolerance = if (spacing >= 7) 0.45 else 0.1))
  }
  open <- sort(unique(days %% 7))
  steps <- diff(length(open) * (days %/% 7) + match(days %% 7, open))
  holidays <- ifelse(steps <= longest_holiday + 1, steps - 1, 0)
  # Lags run across holidays, but seasons must go on counting them to stay on their weekdays.
  structure(cumsum(c(1, steps - holidays)), holidays = cumsum(c(0, holidays)))
}

#' Whether dates are daily but never fall on some day of the week
#' @param dates `Date`, ascending.
#' @noRd
skips_weekends <- function(dates) {
  days <- floor(as.numeric(dates))
  stats::median(diff(days)) <= 1 && length(unique(days %% 7)) < 7 && diff(range(days)) >= 7
}

#' Two clocks' stamps on one scale, or `NULL` if they cannot be compared
#' @param first,second Clocks.
#' @noRd
comparable_stamps <- function(first, second) {
  clocks <- list(first, second)
  dated <- vapply(clocks, function(clock) is.object(clock$stamps), NA)
  frequency <- unlist(lapply(clocks[!dated], `[[`, "frequency"))
  if (identical(oldClass(first$stamps), oldClass(second$stamps))) {
    return(lapply(clocks, function(clock) round(as.numeric(clock$stamps), 6)))
  }
  if (all(dated)) {
    return(lapply(clocks, function(clock) format(clock$stamps, "%Y-%m-%d %H:%M:%S")))
  }
  if (min(clocks[!dated][[1]]$stamps) < 1000 || !(frequency %||% 1) %in% c(1, 4, 12)) {
    return(NULL)
  }
  lapply(clocks, function(clock) {
    parts <- if (is.object(clock$stamps)) as.POSIXlt(clock$stamps)
    years <- if (is.null(parts)) clock$stamps else 1900 + parts$year + parts$mon / 12
    floor(years * (frequency %||% 1) + 1e-6)
  })
}

#' @param stamps `Date`, `POSIXct` or `numeric`; ascending and distinct.
#' @noRd
grid_positions <- function(stamps) {
  if (length(stamps) < 3) {
    return(seq_along(stamps))
  }
  if (inherits(stamps, "POSIXct")) {
    dates <- as.Date(format(stamps, "%Y-%m-%d"))
    if (!anyDuplicated(dates)) stamps <- dates
  }
  if (inherits(stamps, "Date")) date_positions(stamps) else even_positions(as.numeric(stamps))
}

#' Time stamps as a user would write them
#' @param stamps `Date`, `POSIXct` or `numeric`.
#' @param frequency `numeric(1)` or `NULL`.
#' @noRd
format_time <- function(stamps, frequency = NULL) {
  if (is.object(stamps)) {
    return(format(stamps))
  }
  if (!isTRUE(frequency %in% c(4, 12))) {
    if (isTRUE(frequency > 1)) stamps <- round(stamps, ceiling(log10(frequency)) + 1)
    return(format(stamps, digits = 10, scientific = FALSE, trim = TRUE))
  }
  periods <- round(stamps * frequency)
  template <- if (frequency == 4) "%.0fQ%.0f" else "%.0f-%02.0f"
  sprintf(template, periods %/% frequency, periods %% frequency + 1)
}

#' The order that puts rows oldest first
#' @param clock A clock with no missing stamps.
#' @noRd
chronological_order <- function(clock) {
  stamps <- clock$stamps
  repeated <- anyDuplicated(stamps)
  if (repeated > 0) {
    fail(
      "The time stamp ", format_time(stamps[repeated], clock$frequency), " is repeated: it has ",
      sum(stamps == stamps[repeated]), " rows.",
      hint = c(
        "If this is a panel, pass a list with one table per unit: `split(data, unit)`.",
        "If this is a long layout, reshape it to one column per series."
      )
    )
  }
  if (is.unsorted(stamps)) {
    notify(
      "The rows were ", if (is.unsorted(rev(stamps))) "out of time order" else "newest first",
      ". Sorted them, oldest first."
    )
  }
  order(stamps)
}

#' Positions of a run's rows, refusing gaps unless they may be dropped
#' @param clock A sorted clock.
#' @param na_action `character(1)`.
#' @noRd
check_spacing <- function(clock, na_action) {
  positions <- grid_positions(clock$stamps)
  between <- function(i) {
    paste("between", listing(format_time(clock$stamps[i + 0:1], clock$frequency)))
  }
  if (anyNA(positions)) {
    fail(
      "The rows are unevenly spaced in time, first ", between(which(is.na(positions))[1] - 1), ".",
      hint = "Aggregate to one frequency, or remove the time column to count each row as a period."
    )
  }
  gaps <- which(diff(positions) > 1)
  if (length(gaps) > 0 && na_action == "fail") {
    fail(
      "All series have a gap ", between(gaps[1]), ": ",
      counted(diff(positions)[gaps[1]] - 1, "period is", "periods are"), " missing",
      if (length(gaps) > 1) paste0(" (", counted(length(gaps), "gap"), " in all)"), ".",
      hint = "Fill them in, or use `na_action = \"drop\"` to leave out rows whose lags are missing."
    )
  }
  positions
}
