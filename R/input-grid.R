# The one form of time behind every clock: a count of months, days, seconds or plain units, and the
# step between rows. Positions, gaps, seasons and the matching of tables all read it.

# A market that is shut for more working days in a row than this has a gap, not a holiday. A larger
# value lets lags run across real gaps; a smaller one refuses long holidays.
longest_holiday <- 4
# Times that are usually this many hours apart are days. Fewer would take finer data for daily; more
# would miss daily readings at varying hours.
min_day_hours <- 20
# How far a stamp may lie off the grid, in steps. More takes uneven rows for even; less refuses
# weekly dates that a holiday has moved, and clocks that jitter.
grid_tolerance <- c(weekly = 0.45, calendar = 0.1, other = 0.3)
# The share of rows that must be one step apart. With a lower share, a fine enough grid fits any
# uneven times; with a higher one, data that have many gaps count as uneven.
min_single_steps <- 0.25
# Steps within this ratio are one frequency. A larger one mixes frequencies; a smaller one refuses
# clocks that jitter.
max_step_ratio <- c(runs = 1.5, tables = 1.3)

#' The differences between neighbours in the same run
#' @param values `numeric`.
#' @param run `integer`.
#' @noRd
steps_within <- function(values, run) {
  diff(as.numeric(values))[diff(run) == 0]
}

#' Seconds on the local clock
#' @param stamps `POSIXct`.
#' @noRd
wall_seconds <- function(stamps) {
  parts <- as.POSIXlt(stamps)
  86400 * as.numeric(as.Date(parts)) + 3600 * parts$hour + 60 * parts$min + parts$sec
}

#' The number of each date's month, counted from January of the year 0
#' @param dates `Date` or `POSIXct`.
#' @noRd
month_count <- function(dates) {
  parts <- as.POSIXlt(dates)
  12 * (1900 + parts$year) + parts$mon
}

#' Times that are a day or more apart, as dates; others as they are
#' @param stamps Time stamps, ascending in each run.
#' @param run `integer`.
#' @noRd
as_days <- function(stamps, run) {
  timed <- inherits(stamps, "POSIXct")
  if (!timed || isTRUE(stats::median(steps_within(stamps, run)) < min_day_hours * 3600)) {
    return(stamps)
  }
  seconds <- wall_seconds(stamps)
  days <- seconds %/% 86400
  # Summer time can carry a late hour past midnight, so such hours are rounded to the first one's.
  first <- seconds[1] %% 86400
  off <- (seconds - first + 43200) %% 86400 - 43200
  if (all(abs(off) <= 3600)) days <- round((seconds - first) / 86400)
  if (any(steps_within(days, run) == 0)) stamps else .Date(days)
}

#' Whether dates are daily but never fall on some day of the week
#' @param dates `Date`, ascending.
#' @noRd
skips_weekends <- function(dates) {
  days <- floor(as.numeric(dates))
  isTRUE(stats::median(diff(days)) <= 1) && n_distinct(days %% 7) < 7 && diff(range(days)) >= 7
}

#' A clock's `unit` and its `count` of them
#' @inheritParams lay_grid
#' @noRd
count_time <- function(clock, run) {
  stamps <- as_days(clock$stamps, run)
  if (inherits(stamps, "POSIXct")) {
    return(list(unit = "second", count = as.numeric(stamps)))
  }
  if (inherits(stamps, "Date")) {
    months <- if (isTRUE(stats::median(steps_within(stamps, run)) >= 28)) month_count(stamps)
    if (!is.null(months) && all(steps_within(months, run) > 0)) {
      return(list(unit = "month", count = months))
    }
    return(list(unit = "day", count = floor(as.numeric(stamps))))
  }
  months <- 12 * stamps
  is_yearly <- (clock$frequency %||% 1) %in% c(1, 2, 4, 12) && all(is_calendar_year(stamps))
  whole <- if (is.null(clock$frequency)) stamps else months
  if (is_yearly && all(abs(whole - round(whole)) < 1e-3)) {
    return(list(unit = "month", count = round(months)))
  }
  list(unit = "count", count = stamps)
}

#' The usual step, and how many of it each difference spans; `NA` where that is no whole number
#' @param differences `numeric`, positive.
#' @param tolerance `numeric(1)`. In steps.
#' @noRd
even_steps <- function(differences, tolerance) {
  usual <- sort(differences)[ceiling(length(differences) / 2)]
  for (step in c(usual, min(differences))) {
    spans <- round(differences / step)
    spans[spans < 1 | abs(differences / step - spans) > tolerance] <- NA
    if (!anyNA(spans) && mean(spans == 1) >= min_single_steps) {
      return(list(step = step, spans = spans))
    }
  }
  spans <- replace(round(differences / usual), is.na(spans) | differences < usual / 2, NA)
  list(step = usual, spans = spans)
}

#' Sums that start again in each run
#' @param steps `numeric`. One per pair of neighbours in the same run.
#' @param run `integer`.
#' @noRd
sums_within <- function(steps, run) {
  starts <- c(TRUE, diff(run) != 0)
  totals <- cumsum(replace(numeric(length(run)), !starts, steps))
  totals - totals[starts][cumsum(starts)]
}

#' Place all runs on one even grid
#' @param clock A clock that ascends in each run.
#' @param run `integer`.
#' @return `count_time()`, with the `step` between rows; and by row the `ordinal` on the whole grid,
#'   the `position` in the run (`NA` from the first stamp off the grid) and the `holidays` so far.
#'   Data that skip weekends also have the `open_days` of the week.
#' @noRd
lay_grid <- function(clock, run = rep(1L, length(clock$stamps))) {
  grid <- count_time(clock, run)
  differences <- steps_within(grid$count, run)
  closed <- 0 * differences
  days <- if (grid$unit == "day") sort(unique(grid$count))
  if (length(differences) < 2) {
    grid$step <- c(differences, 1)[1]
    spans <- 1 + closed
  } else if (grid$unit == "day" && stats::median(differences) <= 1 && skips_weekends(days)) {
    open <- sort(unique(days %% 7))
    grid$step <- 1
    grid$open_days <- open
    grid$ordinal <- length(open) * (grid$count %/% 7) + match(grid$count %% 7, open)
    spans <- steps_within(grid$ordinal, run)
    # Lags run across holidays, but seasons must go on counting them to stay on their weekdays.
    closed <- ifelse(spans <= longest_holiday + 1, spans - 1, 0)
  } else {
    weekly <- grid$unit == "day" && stats::median(differences) >= 7
    calendar <- inherits(clock$stamps, "Date") || grid$unit == "day"
    kind <- if (weekly) "weekly" else if (calendar) "calendar" else "other"
    even <- even_steps(differences, grid_tolerance[[kind]])
    grid$step <- even$step
    spans <- even$spans
  }
  grid$ordinal <- grid$ordinal %||% (grid$count / grid$step)
  position <- 1 + sums_within(spans - closed, run)
  c(grid, list(position = position, holidays = sums_within(closed, run)))
}

#' The times that lie some periods after some rows of a table
#' @param clock A clock.
#' @param grid Its `lay_grid()`.
#' @param rows,steps `integer`, of one length.
#' @noRd
later_stamps <- function(clock, grid, rows, steps) {
  stamps <- clock$stamps[rows]
  shift <- steps * grid$step
  if (grid$unit == "month") {
    return(if (is.object(stamps)) months_later(stamps, shift) else stamps + shift / 12)
  }
  if (!is.null(grid$open_days)) {
    ordinal <- grid$ordinal[rows] + steps - 1
    week <- length(grid$open_days)
    shift <- 7 * (ordinal %/% week) + grid$open_days[ordinal %% week + 1] - grid$count[rows]
  }
  if (grid$unit != "day" || !inherits(stamps, "POSIXct")) {
    return(stamps + shift)
  }
  keeps_local_time <- length(unique(wall_seconds(clock$stamps) %% 86400)) == 1
  if (!keeps_local_time) {
    return(stamps + 86400 * shift)
  }
  parts <- local_parts(stamps)
  parts$mday <- parts$mday + shift
  as.POSIXct(parts)
}

#' Times as `POSIXlt` without their offsets, so that summer time follows any change of the date
#' @param stamps `Date` or `POSIXct`.
#' @noRd
local_parts <- function(stamps) {
  parts <- as.POSIXlt(stamps)
  parts$isdst <- rep(-1L, length(stamps))
  parts$gmtoff <- NULL
  parts
}

#' The same day and local time in later months. A month's last day stays the last, and a day that
#' the month lacks becomes its last.
#' @param stamps `Date` or `POSIXct`.
#' @param months `numeric`. One for each.
#' @noRd
months_later <- function(stamps, months) {
  parts <- local_parts(stamps)
  ends_month <- as.POSIXlt(as.Date(parts) + 1)$mday == 1
  parts$mon <- parts$mon + months
  following <- parts
  following$mon <- parts$mon + 1
  following$mday <- rep(1L, length(stamps))
  last_day <- as.POSIXlt(as.Date(following) - 1)$mday
  parts$mday <- ifelse(ends_month, last_day, pmin(parts$mday, last_day))
  if (inherits(stamps, "Date")) as.Date(parts) else as.POSIXct(parts)
}

#' "monthly", "spaced by 900 seconds"
#' @param grid The result of `lay_grid()`.
#' @noRd
frequency_words <- function(grid) {
  named <- c(
    month1 = "monthly", month3 = "quarterly", month6 = "half-yearly", month12 = "yearly",
    day1 = "daily", day7 = "weekly", second3600 = "hourly"
  )[paste0(grid$unit, grid$step)]
  step <- if (grid$step == round(grid$step)) grid$step else signif(grid$step, 4)
  if (grid$unit != "count") step <- counted(step, grid$unit)
  if (is.na(named)) paste("spaced by", step) else unname(named)
}

#' Keys that are equal for the same period in several tables; `NULL` if their clocks do not compare
#' @param tables Named `list` of results of `read_data()`, all with a clock.
#' @noRd
period_keys <- function(tables) {
  grids <- lapply(tables, function(table) lay_grid(table$clock, table$run))
  units <- vapply(grids, `[[`, "", "unit")
  steps <- vapply(grids, `[[`, 0, "step")
  clocks <- lapply(tables, `[[`, "clock")
  if ("count" %in% units && !all(units == "count")) {
    return(NULL)
  }
  judged <- vapply(grids, function(grid) length(grid$count) > 2, NA)
  steps_differ <- max(0, steps[judged]) > max_step_ratio[["tables"]] * min(Inf, steps[judged])
  if (n_distinct(units[judged]) > 1 || steps_differ) {
    frequencies <- paste(names(tables), "is", vapply(grids, frequency_words, ""))
    fail("The tables differ in frequency: ", listing(frequencies), ".",
      hint = "Aggregate the finer one first."
    )
  }
  floating <- any(vapply(clocks, function(clock) isTRUE(clock$floating), NA))
  Map(function(grid, clock) {
    if (grid$unit == "month") {
      return(grid$count %/% min(steps[units == "month"], 12))
    }
    round(if (grid$unit == "second" && floating) wall_seconds(clock$stamps) else grid$count, 6)
  }, grids, clocks)
}

#' Time stamps as a user would write them
#' @param stamps `Date`, `POSIXct` or `numeric`.
#' @param frequency `numeric(1)` or `NULL`.
#' @noRd
format_time <- function(stamps, frequency = NULL) {
  if (inherits(stamps, "POSIXct") && any(round(as.numeric(stamps), 3) %% 1 > 0, na.rm = TRUE)) {
    # Printing cuts off the digits, so 0.1 would be 0.099.
    return(format(stamps + 5e-4, "%Y-%m-%d %H:%M:%OS3"))
  }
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

#' A natural unit of time for a series, and how many rows it holds
#' @param data Prepared series, or `NULL`.
#' @noRd
rows_per_unit <- function(data) {
  if (!isTRUE(data$timed)) {
    return(c(period = 1))
  }
  grid <- lay_grid(new_clock(data$time, data$frequency), data$run)
  switch(grid$unit,
    month = c(year = 12),
    day = if (grid$step > 1) c(year = 365.25) else c(day = 1),
    second = if (grid$step < 60) c(second = 1) else c(day = 86400),
    count = c(`unit of time` = 1)
  ) / grid$step
}
