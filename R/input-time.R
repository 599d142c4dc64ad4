# Whether one column of a table tells the time, and how.

# Whole numbers under one of the `time_names` are always the time. The `counter_names` could name a
# series (`t` for temperature), so their values must also advance like a counter.
prompt_names <- c("beep", "prompt")
session_names <- c("wave", "occasion", "visit")
time_names <- c(
  "year", "years", "yr", "date", "datetime", "timestamp", "quarter", "qtr", "month", "period",
  "observationdate", "yearmonth", "yyyymm", "yyyymmdd", "jahr", "datum", "timeperiod",
  "monat", "fiscalyear", prompt_names
)
counter_names <- c(
  "t", "time", "times", "timestep", "timepoint", "step", "day", "week", "hour", "minute", "second",
  "seconds", "index", "idx", "obs", "row", "sample", "frame", "id", "n", "record", session_names
)
clock_names <- c(time_names, counter_names)

day_origins <- c(spreadsheets = "1899-12-30", R = "1970-01-01", Stata = "1960-01-01")

# Which numbers may be `years` on their own, the `calendar` year of a date, counts of days or
# seconds, or row numbers even though they spell dates. A wider range takes more other numbers for
# that kind; a narrower one misses real ones.
plausible <- list(
  years = c(1500, 2200), calendar = c(1000, 3000), days = c(1e4, 8e4), max_stata_days = 26000,
  min_seconds = 1e8, max_row_number = 1e5
)
# What makes numbers count like a clock. Looser values take series for the time; tighter ones leave
# short, rounded or broken counters among the series.
counter_rules <- c(
  monotone_steps = 6, restart_steps = 11, rising_share = 0.75, # to run in one direction
  step_error = 0.02, even_share = 0.75, equal_repeats = 0.9, # to be evenly spaced
  max_break = 5, one_day_share = 0.7, weekend_share = 0.12, # to step by working days
  calendar_share = 0.95 # to step by days, weeks, months, quarters or years
)

#' @param values `numeric`.
#' @param range `numeric(2)`. Both ends are excluded.
#' @noRd
is_between <- function(values, range) {
  values > range[1] & values < range[2]
}

#' @param years `numeric`.
#' @noRd
is_calendar_year <- function(years) {
  years >= plausible$calendar[1] & years < plausible$calendar[2]
}

#' Names without case, punctuation, or an ending like that of "dayno"
#' @param names `character`.
#' @noRd
plain_names <- function(names) {
  plain <- gsub("[^a-z0-9]", "", tolower(clean_text(names)), perl = TRUE)
  bare <- sub("(?<=..)(no|nr|num|number|id|code)$", "", plain, perl = TRUE)
  known <- bare %in% c(clock_names, unit_names)
  replace(plain, known, bare[known])
}

#' Whether numbers advance by a fixed step, as they stand or once sorted
#' @param values `numeric`.
#' @noRd
counts_evenly <- function(values) {
  values <- values[!is.na(values)]
  is_even <- function(steps) {
    usual <- stats::median(steps)
    near <- abs(steps / usual - 1) < counter_rules[["step_error"]]
    isTRUE(usual != 0 && mean(near) >= counter_rules[["even_share"]])
  }
  steps <- diff(values)
  repeats <- tabulate(match(values, unique(values)))
  balanced <- length(repeats) > 2 && mean(repeats == repeats[1]) > counter_rules[["equal_repeats"]]
  is_even(steps[steps != 0]) || (balanced && is_even(diff(sort(unique(values)))))
}

#' A clock from numbers like 20200131, 202001311530, 202001, 20201, 2020.01 or 2020.1; else `NULL`
#' @param values `numeric`.
#' @noRd
spelled_clock <- function(values) {
  if (isTRUE(values[1] < plausible$calendar[1])) {
    return(NULL)
  }
  # The period is the last digits, or the decimals, of a number that starts with the year.
  spelled <- function(digits, base, frequency) {
    known <- digits[!is.na(digits)]
    dated <- all(abs(known - round(known)) < 1e-6 & is_calendar_year(known %/% base))
    if (dated && setequal(round(known) %% base, seq_len(frequency))) {
      period_clock(round(digits) %/% base, round(digits) %% base, frequency)
    }
  }
  # Hours, minutes and seconds may follow a date, in two digits each.
  scale <- 100^match(TRUE, is_calendar_year(max(values, 0, na.rm = TRUE) / 100^(2:5))) / 100
  years <- values / scale / 1e4
  if (!is.na(scale) && all(values == round(values) & is_calendar_year(years), na.rm = TRUE)) {
    return(digit_clock(values %/% scale, values %% scale * 1e6 / scale))
  }
  spelled(values, 100, 12) %||% spelled(100 * values, 100, 12) %||%
    spelled(values, 10, 4) %||% spelled(10 * values, 10, 4)
}

#' @param days,times `numeric`. Like 20200131 and 153000.
#' @return A clock; `NULL` unless all are valid.
#' @noRd
digit_clock <- function(days, times) {
  dates <- calendar_date(days %/% 1e4, days %/% 100 %% 100, days %% 100)
  parts <- cbind(times %/% 1e4, times %/% 100 %% 100, times %% 100)
  valid <- identical(is.na(dates), is.na(days)) && all(t(parts) < c(25, 60, 60), na.rm = TRUE)
  seconds <- if (any(times > 0, na.rm = TRUE)) c(parts %*% c(3600, 60, 1)) else NA
  if (valid) add_time_of_day(new_clock(dates), seconds)
}

#' @param values `numeric`.
#' @noRd
number_clock <- function(values) {
  spelled_clock(values) %||% new_clock(values)
}

#' @param values `numeric`.
#' @noRd
is_monotone <- function(values) {
  steps <- diff(values[!is.na(values)])
  length(steps) >= counter_rules[["monotone_steps"]] && (all(steps > 0) || all(steps < 0))
}

#' Whether a column holds the row numbers that `write.csv()` and its kin save
#' @param column Any vector.
#' @param name `character(1)`.
#' @noRd
is_row_number <- function(column, name) {
  grepl("^(X|X[.][0-9]+|[.]{3}[0-9]+|V1|Unnamed.*)$", name, perl = TRUE) && are_counts(column, 0) &&
    is_monotone(column) && counts_evenly(column) &&
    (min(column) < plausible$max_row_number || is.null(spelled_clock(column)))
}

#' A clock from a date class; `NULL` for other vectors
#' @param stamps Any vector.
#' @noRd
class_clock <- function(stamps) {
  if (inherits(stamps, c("yearmon", "yearqtr"))) {
    new_clock(as.vector(unclass(stamps)), if (inherits(stamps, "yearmon")) 12 else 4)
  } else if (inherits(stamps, c("Date", "yearmonth", "yearquarter", "yearweek"))) {
    new_clock(.Date(as.numeric(unclass(stamps))))
  } else if (inherits(stamps, "POSIXt")) {
    stamps <- as.POSIXct(stamps)
    clock <- new_clock(.POSIXct(as.numeric(stamps), attr(stamps, "tzone")))
    if (isTRUE(attr(stamps, "floating"))) as_floating(clock) else clock
  } else if (is.numeric(stamps)) {
    formatted_clock(stamps)
  }
}

#' Counts of days as dates, from the origin that puts them on month ends or off weekends
#' @param values `numeric`.
#' @param name `character(1)`.
#' @noRd
day_count_clock <- function(values, name) {
  known <- sort(unique(values))
  fits <- vapply(day_origins, function(origin) {
    dates <- as.Date(known, origin = origin)
    days <- as.POSIXlt(c(dates, dates + 1))
    on_first <- colMeans(matrix(days$mday == 1, ncol = 2))
    any(on_first == 1) || (skips_weekends(dates) && all(days$wday[seq_along(dates)] %in% 1:5))
  }, NA)
  # A month's first day from Stata's origin is a month's last from the spreadsheets', 60 years back.
  if (fits[["Stata"]] && max(known) < plausible$max_stata_days) fits[["spreadsheets"]] <- FALSE
  origin <- day_origins[which.max(fits)]
  clock <- new_clock(as.Date(floor(values), origin = origin[[1]]))
  if (any(known %% 1 > 0)) clock <- add_time_of_day(clock, day_seconds(values %% 1))
  clock$note <- paste0(
    "Read ", quoted(name), " as days since ", origin, ", the origin of ", names(origin),
    ", so it starts on ", format(min(clock$stamps, na.rm = TRUE)),
    ". For another, use `as.Date(x, origin = )`."
  )
  clock
}

#' Fractions of a day in seconds, as exactly as a spreadsheet shows them
#' @param fractions `numeric`.
#' @noRd
day_seconds <- function(fractions) {
  seconds <- 86400 * fractions
  # With six decimals or fewer, a fraction of a second is only their rounding.
  coarse <- all(abs(fractions - round(fractions, 6)) < 1e-9, na.rm = TRUE)
  round(seconds, if (coarse) 0 else 3)
}

#' Whether numbers could be counts of days that step by working days, weeks, months or years
#' @param values `numeric`.
#' @noRd
steps_like_dates <- function(values) {
  steps <- abs(diff(values[!is.na(values)]))
  share <- function(days) mean(steps %in% days)
  working <- all(steps <= counter_rules[["max_break"]]) &&
    share(1) > counter_rules[["one_day_share"]] && share(3) > counter_rules[["weekend_share"]]
  regular <- vapply(list(1, 7, 28:31, 89:92, 365:366), share, 0) > counter_rules[["calendar_share"]]
  all(is_between(values, plausible$days), na.rm = TRUE) && (working || any(regular))
}

#' The numbers in a column, if most of its filled cells are numbers
#' @param column Any vector.
#' @noRd
mostly_numbers <- function(column) {
  if (is.numeric(column)) {
    return(as.double(column))
  }
  # A year may be marked as provisional or revised.
  text <- sub("^([12][0-9]{3}) ?[(]?[epr*][)]?$", "\\1", clean_text(column), perl = TRUE)
  values <- suppressWarnings(as.numeric(text))
  if (sum(!is.na(values)) > min_time_share * sum(!is_blank(column))) values
}

#' A clock from a column of numbers that its name or its steps show to be the time; else `NULL`
#' @param column Any vector.
#' @param name `character(1)`.
#' @param stated `logical(1)`. Whether the user has named it as the time.
#' @noRd
counter_clock <- function(column, name, stated) {
  plain <- plain_names(name)
  dated <- grepl("date|datum", plain, perl = TRUE)
  if (!stated && !plain %in% clock_names) {
    return(unnamed_clock(column, name, dated))
  }
  values <- mostly_numbers(column)
  if (is.null(values) || any(is.infinite(values))) {
    return(NULL)
  }
  if (counts_days(values, plain, dated)) {
    return(spelled_clock(values) %||% day_count_clock(values, name))
  }
  if (stated || counts_like_clock(values, plain)) number_clock(values)
}

#' Whether numbers under a time-like name are counts of days. Steps of 1 could count anything, so
#' they need "date" in the name.
#' @inheritParams counts_like_clock
#' @inheritParams unnamed_clock
#' @noRd
counts_days <- function(values, plain, dated) {
  if (all(is.na(values)) || !all(is_between(range(values, na.rm = TRUE), plausible$days))) {
    return(FALSE)
  }
  known <- sort(unique(values))
  calendar <- any(diff(known) > 1) && steps_like_dates(known)
  dated || (plain %in% c(time_names, "week") && calendar)
}

#' Without a time-like name, a column is the time only if it is a regular sequence of dates
#' @inheritParams counter_clock
#' @param dated `logical(1)`. Whether the name has "date" in it.
#' @noRd
unnamed_clock <- function(column, name, dated) {
  values <- if (is.numeric(column)) as.double(column)
  known <- values[!is.na(values)]
  if (!are_counts(known, 0) || !is_monotone(if (dated) unique(known) else known)) {
    return(NULL)
  }
  clock <- if (min(known) >= plausible$days[1]) {
    spelled_clock(values) %||% if (steps_like_dates(unique(known))) day_count_clock(values, name)
  }
  # Consecutive years, or seconds since 1970, could be no series anyway.
  steps <- unique(diff(known))
  timely <- startsWith(plain_names(name), "time")
  years <- all(is_between(known, plausible$years)) && abs(steps[1]) == 1
  steady <- length(steps) == 1 && (timely || years || min(known) > plausible$min_seconds)
  note <- paste0("Took ", quoted(name), " for the time.")
  clock %||% if (steady) c(new_clock(values), note = note)
}

#' @param values `numeric`, finite or missing.
#' @param plain `character(1)`. The column's time-like name, from `plain_names()`.
#' @noRd
counts_like_clock <- function(values, plain) {
  whole <- all(values == round(values), na.rm = TRUE)
  steps <- diff(values[!is.na(values)])
  # A counter that starts again in each run still rises in most rows.
  restarts <- whole && length(steps) >= counter_rules[["restart_steps"]] &&
    mean(steps > 0) >= counter_rules[["rising_share"]]
  named <- plain %in% c(time_names, "t", "time")
  (plain %in% time_names && whole) || (named && (is_monotone(values) || restarts)) ||
    counts_evenly(values)
}

#' @inheritParams counter_clock
#' @noRd
column_clock <- function(column, name, stated = FALSE) {
  if (inherits(column, "hms")) {
    # Unless it counts like a clock, this is a duration.
    seconds <- as.vector(unclass(column))
    return(if (stated || is_monotone(seconds) || counts_evenly(seconds)) new_clock(seconds))
  }
  seconds <- if (is_text(column)) as.vector(times_of_day(column))
  if (!is.null(seconds)) {
    return(if (stated || plain_names(name) == "time" || is_monotone(seconds)) new_clock(seconds))
  }
  class_clock(column) %||% (if (is_text(column)) read_dates(column, name)) %||%
    counter_clock(column, name, stated)
}
