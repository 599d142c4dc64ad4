# The cycles that the calendar suggests. They are offers; the data decide which are there.

# A cycle of more periods than this is drawn by waves, not by a dummy for each period.
longest_dummy_cycle <- 24
most_waves <- 52

# Rows without a calendar may still be quarters, days, months or hours.
usual_periods <- c(cycle = 4, cycle = 7, cycle = 12, cycle = 24)

# Rows per day of a `ts` with one of these frequencies.
rows_per_day <- c(`24` = 24, `48` = 48, `96` = 96, `168` = 24, `365` = 1, `366` = 1, `8760` = 24)

#' The cycles of a design's calendar, and each row's place on it
#' @param design A design.
#' @return `list(tick, periods, undated)`; `periods` is named by `day`, `week`, `year` or `cycle`.
#' @noRd
read_calendar <- function(design) {
  time <- as_days(design$time, design$run)
  spacing <- stats::median(steps_within(time, design$run))
  if (!design$timed || is.na(spacing)) {
    return(list(tick = design$position, undated = TRUE))
  }
  if (inherits(time, "POSIXct")) {
    return(clock_calendar(time, spacing))
  }
  periods <- if (inherits(time, "Date")) {
    date_periods(time, spacing)
  } else {
    frequency_periods(design$frequency %||% 1)
  }
  list(
    tick = design$position + run_phase(design) + design$holidays, periods = periods,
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
    tick = floor(wall_seconds(time) / spacing + 1e-3) + 1,
    periods = c(day = daily, week = 7 * daily, year = 365.25 * daily)
  )
}

#' The seasonal terms to try, as `term_columns()` takes them
#' @param calendar The result of `read_calendar()`.
#' @return A `list` of terms, each also with its `cycle`, the `ends` of its groups of columns, and
#'   whether it is `slow`.
#' @noRd
seasonal_offers <- function(calendar) {
  span <- min(diff(range(calendar$tick)) + 1, length(calendar$tick))
  periods <- calendar$periods[calendar$periods >= 2 & span >= 1.5 * calendar$periods]
  if (isTRUE(calendar$undated)) periods <- usual_periods[span >= 5 * usual_periods]
  offers <- Map(function(cycle, period) {
    # A few long cycles would be fitted too well by many waves.
    size <- min(ceiling(period) - 1, most_waves, if (period > 60) 4 * round(span / period))
    list(
      form = "waves", cycle = cycle, name = cycle, period = period, size = size,
      ends = unique(pmin(c(2, 4, 6, 8, 12, 16, 24, 32, most_waves), size)),
      slow = span < 10 * period
    )
  }, names(periods), periods)
  if (all(c("day", "week") %in% names(periods))) {
    days <- list(form = "days", name = "weekday", size = 24, ends = c(6, 12, 18, 24), slow = FALSE)
    offers$days <- utils::modifyList(offers$week, days)
    offers$week$beside_day <- TRUE
  }
  unname(offers)
}

#' Whether a cycle is short enough for a dummy per period
#' @param term A term.
#' @noRd
suits_dummies <- function(term) {
  term$form == "waves" && is.null(term$beside_day) && term$period %in% 2:longest_dummy_cycle
}
