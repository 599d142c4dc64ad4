# Whether one column of a table tells the time, and how.

# Whole numbers under the first names are always the time. The others could name a series (`t` for
# temperature), so their values must also count like a clock.
prompt_names <- c("beep", "prompt")
time_names <- c(
  "year", "years", "yr", "date", "datetime", "timestamp", "quarter", "qtr", "month", "period",
  "observationdate", "yearmonth", "yyyymm", "yyyymmdd", "jahr", "datum", "timeperiod",
  "monat", "fiscalyear", prompt_names
)
counter_names <- c(
  "t", "time", "times", "timestep", "timepoint", "step", "day", "week", "hour", "minute", "second",
  "seconds", "index", "idx", "obs", "row", "sample", "frame", "id", "n", "wave", "occasion",
  "visit"
)

day_origins <- c(spreadsheets = "1899-12-30", R = "1970-01-01", Stata = "1960-01-01")

#' Names without case, punctuation, or an ending like that of "dayno"
#' @param names `character`.
#' @noRd
plain_names <- function(names) {
  plain <- gsub("[^a-z0-9]", "", tolower(clean_text(names)), perl = TRUE)
  bare <- sub("(?<=..)(no|nr|num|number|id|code)$", "", plain, perl = TRUE)
  known <- bare %in% c(time_names, counter_names, unit_names)
  replace(plain, known, bare[known])
}

#' Whether numbers advance by a fixed step, as they stand or once sorted
#' @param values `numeric`.
#' @noRd
counts_evenly <- function(values) {
  values <- values[!is.na(values)]
  is_even <- function(steps) {
    usual <- stats::median(steps)
    length(steps) > 0 && isTRUE(usual != 0 && mean(abs(steps / usual - 1) < 0.02) >= 0.75)
  }
  steps <- diff(values)
  repeats <- tabulate(match(values, unique(values)))
  is_even(steps[steps != 0]) ||
    (length(repeats) > 2 && mean(repeats == repeats[1]) > 0.9 && is_even(
      diff(sort(unique(values)))
    ))
}

#' A clock from numbers that spell dates: 20200131, 202001, 20201, 2020.01 or 2020.1; else `NULL`
#' @param values `numeric`.
#' @noRd
spelled_clock <- function(values) {
  spells <- function(digits, base, periods) {
    known <- digits[!is.na(digits)]
    all(abs(known - round(known)) < 1e-6 & known %/% base %in% 1000:2999) &&
      setequal(round(known) %% base, periods)
  }
  for (spelling in list(c(1, 100, 12), c(100, 100, 12), c(1, 10, 4), c(10, 10, 4))) {
    digits <- values * spelling[1]
    if (spells(digits, spelling[2], seq_len(spelling[3]))) {
      return(period_clock(round(digits) %/% spelling[2], round(digits) %% spelling[2], spelling[3]))
    }
  }
  if (all(values == round(values) & values > 1e7 & values < 3e7, na.rm = TRUE)) {
    dates <- calendar_date(values %/% 1e4, values %/% 100 %% 100, values %% 100)
    if (identical(is.na(dates), is.na(values))) new_clock(dates)
  }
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
  length(steps) > 5 && (all(steps > 0) || all(steps < 0))
}

#' Whether a column holds the row numbers that `write.csv()` and its kin save
#' @param column Any vector.
#' @param name `character(1)`.
#' @noRd
is_row_number <- function(column, name) {
  grepl("^(X|X[.][0-9]+|[.]{3}[0-9]+|V1|Unnamed.*)$", name, perl = TRUE) && are_counts(column, 0) &&
    is_monotone(column) && counts_evenly(column) &&
    (min(column) < 1e5 || is.null(spelled_clock(column)))
}

#' A clock from a date class; `NULL` for other vectors
#' @param stamps Any vector.
#' @noRd
class_clock <- function(stamps) {
  if (inherits(stamps, c("yearmon", "yearqtr"))) {
    return(new_clock(as.vector(unclass(stamps)), if (inherits(stamps, "yearmon")) 12 else 4))
  }
  if (inherits(stamps, c("Date", "yearmonth", "yearquarter", "yearweek"))) {
    return(new_clock(.Date(as.numeric(unclass(stamps)))))
  }
  if (inherits(stamps, "POSIXt")) {
    stamps <- as.POSIXct(stamps)
    return(new_clock(.POSIXct(as.numeric(stamps), attr(stamps, "tzone"))))
  }
  code <- substr(sub("^%-?", "", attr(stamps, "format.stata") %||% ""), 1, 2)
  if (is.numeric(stamps)) stata_clock(as.vector(unclass(stamps)), code)
}

#' @param counts `numeric`. Periods since the start of 1960.
#' @param code `character(1)`. The start of Stata's display format.
#' @noRd
stata_clock <- function(counts, code) {
  frequency <- unname(c(th = 2, tq = 4, tm = 12, tw = 52)[code])
  if (!is.na(frequency)) {
    return(new_clock(1960 + counts / frequency, frequency))
  }
  switch(code,
    ty = new_clock(counts),
    tc = new_clock(as.POSIXct(counts / 1000, tz = "UTC", origin = day_origins[["Stata"]])),
    td = new_clock(as.Date(counts, origin = day_origins[["Stata"]]))
  )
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
  # A month's first day from Stata's origin is a month's last from the spreadsheets', 60 years
  # earlier.
  if (fits[["Stata"]] && max(known) < 26000) fits[["spreadsheets"]] <- FALSE
  origin <- day_origins[which.max(fits)]
  clock <- new_clock(as.Date(values, origin = origin[[1]]))
  clock$note <- paste0(
    "Read ", quoted(name), " as days since ", origin, ", the origin of ", names(origin),
    ", so it starts on ", format(min(clock$stamps, na.rm = TRUE)),
    ". For another, use `as.Date(x, origin = )`."
  )
  clock
}

#' Whether numbers could be counts of days that step by working days, weeks, months or years
#' @param values `numeric`.
#' @noRd
steps_like_dates <- function(values) {
  steps <- abs(diff(values[!is.na(values)]))
  calendars <- list(1, 7, 28:31, 89:92, 365:366)
  working <- all(steps <= 5) && mean(steps == 1) > 0.7 && mean(steps == 3) > 0.12
  all(values > 1e4 & values < 8e4, na.rm = TRUE) &&
    (working || any(vapply(calendars, function(usual) mean(steps %in% usual) > 0.95, NA)))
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
  if (sum(!is.na(values)) > sum(!is_blank(column)) / 2) values
}

#' A clock from a column of numbers that its name or its steps show to be the time; else `NULL`
#' @param column Any vector.
#' @param name `character(1)`.
#' @param stated `logical(1)`. Whether the user has named it as the time.
#' @noRd
counter_clock <- function(column, name, stated = FALSE) {
  plain <- plain_names(name)
  dated <- grepl("date|datum", plain, perl = TRUE)
  if (!stated && !plain %in% c(time_names, counter_names)) {
    return(unnamed_clock(column, name, dated))
  }
  values <- mostly_numbers(column)
  if (is.null(values) || any(is.infinite(values))) {
    return(NULL)
  }
  if (dated && are_counts(values[!is.na(values)], 1e4) && all(values < 8e4, na.rm = TRUE)) {
    return(spelled_clock(values) %||% day_count_clock(values, name))
  }
  if (stated || counts_like_clock(values, plain)) number_clock(values)
}

#' Under a name that says little, only a steady run of whole dates is the time
#' @inheritParams counter_clock
#' @param dated `logical(1)`. Whether the name has "date" in it.
#' @noRd
unnamed_clock <- function(column, name, dated) {
  values <- if (is.numeric(column)) as.double(column)
  known <- values[!is.na(values)]
  if (!are_counts(known, 0) || !is_monotone(if (dated) unique(known) else known)) {
    return(NULL)
  }
  if (min(known) >= 1e4) {
    clock <- spelled_clock(values) %||%
      if (steps_like_dates(unique(known))) day_count_clock(values, name)
    if (!is.null(clock)) {
      return(clock)
    }
  }
  # Consecutive years, or seconds since 1970, could be no series anyway.
  steps <- unique(diff(known))
  timely <- startsWith(plain_names(name), "time")
  years <- all(known > 1500 & known < 2200) && abs(steps[1]) == 1
  if (length(steps) == 1 && (timely || years || min(known) > 1e8)) {
    c(new_clock(values), note = paste0("Took ", quoted(name), " for the time."))
  }
}

#' @param values `numeric`, finite or missing.
#' @param plain `character(1)`. The column's time-like name, from `plain_names()`.
#' @noRd
counts_like_clock <- function(values, plain) {
  whole <- all(values == round(values), na.rm = TRUE)
  steps <- diff(values[!is.na(values)])
  # A counter that starts again in each run still rises in most rows.
  restarts <- whole && length(steps) > 10 && mean(steps > 0) >= 0.75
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
  if (is_text(column) && (stated || plain_names(name) == "time")) {
    seconds <- clock_seconds(tolower(clean_text(spread_sample(column, 20))))
    if (!anyNA(seconds)) {
      return(new_clock(as.vector(clock_seconds(tolower(clean_text(column))))))
    }
  }
  class_clock(column) %||% (if (is_text(column)) read_dates(column, name)) %||%
    counter_clock(column, name, stated)
}
