# The cycles that the calendar suggests. They are candidates; the data decide which are there.

# A cycle of more periods than this is drawn by waves, not by a dummy for each period.
longest_dummy_cycle <- 24
most_waves <- 52
# Waves enter in groups that end here. Finer groups fit closer, and multiply the tests.
wave_groups <- c(2, 4, 6, 8, 12, 16, 24, 32, most_waves)
# How often a cycle must recur to be tried, on a calendar and without one, and to be told from a
# series that merely wanders. Fewer recurrences find more seasons, and more false ones.
fewest_cycles <- c(dated = 1.5, undated = 5, distinct = 10)
# A few cycles this long would be fitted too well by many waves, and get so many per recurrence.
long_cycle <- c(period = 60, waves = 4)

# Rows without a calendar may still be quarters, days, months or hours.
usual_periods <- c(cycle = 4, cycle = 7, cycle = 12, cycle = 24)

# Rows per day of a `ts` with one of these frequencies.
rows_per_day <- c(`24` = 24, `48` = 48, `96` = 96, `168` = 24, `365` = 1, `366` = 1, `8760` = 24)

#' The cycles of a specification's calendar, and each row's place on it
#' @param spec A specification.
#' @return `list(ordinal, periods, undated)`; `periods` is named `day`, `week`, `year` or `cycle`.
#' @noRd
read_calendar <- function(spec) {
  time <- as_days(spec$time, spec$run)
  spacing <- stats::median(steps_within(time, spec$run))
  if (!spec$timed || is.na(spacing)) {
    return(list(ordinal = spec$position, undated = TRUE))
  }
  if (inherits(time, "POSIXct")) {
    return(clock_calendar(time, spacing))
  }
  periods <- if (inherits(time, "Date")) {
    date_periods(time, spacing)
  } else {
    frequency_periods(spec$frequency %||% 1)
  }
  list(
    ordinal = spec$position + run_phase(spec) + spec$holidays, periods = periods,
    undated = !is.object(time) && all(periods < 2) && min(time) < 1000
  )
}

#' @param dates `Date`.
#' @param spacing `numeric(1)`. Days between rows.
#' @noRd
date_periods <- function(dates, spacing) {
  if (spacing >= 28) {
    return(c(year = 12 / round(spacing / 30.4)))
  }
  if (spacing > 1) {
    return(c(year = 365.25 / spacing))
  }
  days <- if (skips_weekends(sort(unique(dates)))) length(unique(as.numeric(dates) %% 7)) else 7
  c(week = days, year = 365.25 * days / 7)
}

#' @param frequency `numeric(1)`. Of a `ts`.
#' @noRd
frequency_periods <- function(frequency) {
  daily <- unname(rows_per_day[as.character(round(frequency))])
  if (!is.na(daily)) {
    return(c(day = daily, week = 7 * daily, year = if (frequency > 360) frequency))
  }
  name <- if (frequency %in% c(2, 4, 12) || round(frequency) == 52) "year" else "cycle"
  c(week = if (round(frequency) %in% 260:262) 5, stats::setNames(frequency, name))
}

#' Rows within the day follow the local clock, through its changes in spring and autumn
#' @param time `POSIXct`.
#' @param spacing `numeric(1)`. Seconds between rows.
#' @noRd
clock_calendar <- function(time, spacing) {
  daily <- signif(86400 / spacing, 6)
  list(
    ordinal = floor(wall_seconds(time) / spacing + 1e-3) + 1,
    periods = c(day = daily, week = 7 * daily, year = 365.25 * daily)
  )
}

#' The seasonal terms to try, as `term_columns()` takes them
#' @param calendar The result of `read_calendar()`.
#' @return A `list` of terms, each also with its `cycle`, the `ends` of its groups of columns, and
#'   whether it is `slow`.
#' @noRd
seasonal_candidates <- function(calendar) {
  span <- min(diff(range(calendar$ordinal)) + 1, length(calendar$ordinal))
  undated <- isTRUE(calendar$undated)
  periods <- if (undated) usual_periods else calendar$periods
  recurs <- span >= fewest_cycles[[if (undated) "undated" else "dated"]] * periods
  periods <- periods[periods >= 2 & recurs]
  candidates <- Map(function(cycle, period) {
    affordable <- if (period > long_cycle[["period"]]) long_cycle[["waves"]] * round(span / period)
    size <- min(ceiling(period) - 1, most_waves, affordable)
    list(
      form = "waves", cycle = cycle, name = cycle, period = period, size = size,
      ends = unique(pmin(wave_groups, size)), slow = span < fewest_cycles[["distinct"]] * period
    )
  }, names(periods), periods)
  if (all(c("day", "week") %in% names(periods))) {
    # Six dummies for the days of the week, and the same at each of three lags.
    days <- list(form = "days", name = "weekday", size = 6 * 4, ends = 6 * 1:4, slow = FALSE)
    candidates$days <- utils::modifyList(candidates$week, days)
    candidates$week$beside_day <- TRUE
  }
  unname(candidates)
}

#' Whether a cycle is short enough for a dummy per period
#' @param term A term.
#' @noRd
takes_dummies <- function(term) {
  term$form == "waves" && is.null(term$beside_day) && term$period %in% 2:longest_dummy_cycle
}
