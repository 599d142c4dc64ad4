# A time that is spread over several columns: a year with its parts, or a date with a time of day.

year_names <- c("year", "yr", "jahr", "yyyy", "yy")
# Each part follows the one that it lies `within`. If its column has no telling name, its largest
# value must be at least `reach`.
calendar_parts <- list(
  month = list(within = "year", range = c(1, 12), reach = 12, names = c("mm", "mo", "mn", "mth")),
  quarter = list(within = "year", range = c(1, 4), reach = 4, names = "q"),
  doy = list(within = "year", range = c(1, 366), reach = 300, names = c("dayofyear", "yday")),
  day = list(within = "month", range = c(1, 31), reach = 28, names = c("dd", "dy", "da")),
  hour = list(within = c("day", "doy"), range = c(0, 24), reach = 18, names = c("hh", "hr")),
  minute = list(within = "hour", range = c(0, 59), reach = 30, names = c("mm", "mn", "min"))
)
# The share of its steps in which a calendar must move in one direction. A lower share mistakes
# counts for parts of the calendar; a higher one misses that of a panel, which restarts for each
# unit.
min_calendar_direction <- 0.9

#' The columns' plain names, with "year", "month" and so on where place and values show those parts
#' @param columns Named `list`.
#' @noRd
calendar_names <- function(columns) {
  plain <- plain_names(names(columns))
  first <- c(which(plain %in% year_names), Position(holds_years, columns))[1]
  if (is.na(first) || !are_counts(columns[[first]], 0)) {
    return(plain)
  }
  if (!"month" %in% plain) plain[Position(holds_month_names, columns, nomatch = 0)] <- "month"
  known <- c(clock_names, unit_names, place_names, series_names)
  foreign <- !plain %in% c(known, year_names, unlist(lapply(calendar_parts, `[[`, "names")))
  silent <- grepl("^[vxy][0-9]+$", plain) | (foreign[first] & foreign)
  count <- columns[[first]]
  part <- "year"
  for (j in seq_along(columns)[-seq_len(first)]) {
    part <- next_part(part, count, columns[-seq_len(j - 1)], if (!silent[j]) plain[j])
    if (is.null(part)) break
    if (!plain[first] %in% year_names) plain[first] <- "year"
    plain[j] <- part
    count <- 400 * count + columns[[j]]
  }
  plain
}

#' @param column Any vector.
#' @noRd
holds_years <- function(column) {
  is.numeric(column) && isTRUE(is_between(column[1], plausible$years)) && are_counts(column) &&
    all(is_between(column, plausible$years))
}

#' @inheritParams holds_years
#' @noRd
holds_month_names <- function(column) {
  is_text(column) && !anyNA(month_number(clean_text(spread_sample(column, "times"))))
}

#' The part of the calendar that a column holds, after a coarser one; `NULL` if there is none
#' @param within `character(1)`. The coarser part.
#' @param count `numeric`. The time so far.
#' @param columns `list`. The column, and those after it.
#' @param plain `character(1)`. Its name, or `NULL` if that says nothing.
#' @noRd
next_part <- function(within, count, columns, plain) {
  Find(function(name) {
    part <- calendar_parts[[name]]
    possible <- within %in% part$within && fits_part(columns[[1]], part) &&
      (anyDuplicated(count) > 0 || is_constant(columns[[1]]))
    is_named <- any(plain %in% c(name, part$names))
    possible && if (is.null(plain)) cycles_like(name, columns, count) else is_named
  }, names(calendar_parts))
}

#' @param column Any vector.
#' @param part An element of `calendar_parts`.
#' @noRd
fits_part <- function(column, part) {
  are_counts(column, part$range[1]) && max(column) <= part$range[2]
}

#' Whether whole numbers run through a part of the calendar
#' @param name `character(1)`. The part.
#' @inheritParams next_part
#' @noRd
cycles_like <- function(name, columns, count) {
  reaches <- function(column, part) fits_part(column, part) && max(column) >= part$reach
  has_days <- name == "month" && length(columns) > 1 && reaches(columns[[2]], calendar_parts$day)
  moves <- sign(diff(400 * count + columns[[1]]))
  steady <- max(sum(moves > 0), sum(moves < 0)) > min_calendar_direction * sum(moves != 0)
  steady && (has_days || reaches(columns[[1]], calendar_parts[[name]]))
}

#' Which series only repeat the time, as years with decimals
#' @param columns Named `list`.
#' @param clock A clock, or `NULL`.
#' @noRd
restated_times <- function(columns, clock) {
  names(Filter(function(column) {
    if (!is.numeric(column) || !isTRUE(is_between(column[1], plausible$years))) {
      return(FALSE)
    }
    years <- as.numeric(clock$stamps)
    if (inherits(clock$stamps, "POSIXct")) years <- years / 86400
    if (is.object(clock$stamps)) years <- 1970 + years / 365.2425
    !anyNA(column) && isTRUE(all(abs(column - years) < 1 / 4))
  }, if (is_calendar(clock)) columns))
}

#' A clock spread over a year column and a quarter, week or month column, and perhaps a day column
#' @param columns `list`, under their `calendar_names()`.
#' @return `list(clock, used)`, or `NULL`.
#' @noRd
split_clock <- function(columns) {
  find <- function(...) match(TRUE, names(columns) %in% c(...))
  at <- c(
    year = find(year_names), doy = find("doy"), month = find("month", "mon", "monat"),
    quarter = find("quarter", "qtr"), day = find("day", "tag"), week = find("week")
  )
  # The Bureau of Labor Statistics writes "M01" or "Q01" under `period`.
  period <- find("period")
  code <- if (!is.na(period)) substr(as.character(columns[[period]][1]), 1, 1)
  at[c(M = "month", Q = "quarter")[intersect(code, c("M", "Q"))]] <- period
  at <- at[!is.na(at)]
  if (!"year" %in% names(at) && !all(c("month", "day") %in% names(at))) {
    return(NULL)
  }
  part <- lapply(at, function(i) {
    cells <- unique(columns[[i]])
    text <- clean_text(cells)
    values <- suppressWarnings(as.numeric(sub("^[QqMmWw]([0-9]+)$", "\\1", text)))
    (if (all(is.na(values))) month_number(text) else values)[match(columns[[i]], cells)]
  })
  valid <- function(piece, most) isTRUE(mean(part[[piece]] %in% seq_len(most)) > min_time_share)
  found <- function(clock, ...) list(clock = clock, used = unname(at[c(...)]))
  daily <- valid("month", 12) && valid("day", 31)
  if (is.null(part$year)) {
    year <- if (any(part$month == 2 & part$day == 29, na.rm = TRUE)) 2000 else 2001
    note <- paste0("The months and days have no year. Took them for those of ", year, ".")
    clock <- c(new_clock(calendar_date(year, part$month, part$day)), note = note)
    return(if (daily) found(clock, "month", "day"))
  }
  # Printed tables give the year only where it changes.
  filled <- !is_blank(columns[[at[["year"]]]])
  year <- c(NA, part$year[filled])[cumsum(filled) + 1]
  if (names(columns)[at[["year"]]] == "yy") year <- full_years(year)
  if (daily) {
    found(new_clock(calendar_date(year, part$month, part$day)), "year", "month", "day")
  } else if (valid("doy", 366)) {
    found(new_clock(calendar_date(year, 1, 1) + part$doy - 1), "year", "doy")
  } else if (valid("week", 53)) {
    found(week_clock(year, part$week), "year", "week")
  } else if (valid("month", 12)) {
    found(period_clock(year, part$month, 12), "year", "month")
  } else if (valid("quarter", 4)) {
    found(period_clock(year, part$quarter, 4), "year", "quarter")
  }
}

#' Join a column of dates with a column of times of day, if there is one
#' @param found `list(clock, used)`.
#' @inheritParams split_clock
#' @noRd
join_time_of_day <- function(found, columns) {
  if (!inherits(found$clock$stamps, "Date")) {
    return(found)
  }
  plain <- names(columns)
  is_hour <- plain == "hour"
  is_hour[is_hour] <- vapply(columns[is_hour], are_counts, NA, lowest = 0)
  # Beside dates that do not repeat, only its name tells a time of day from a duration.
  wanted <- anyDuplicated(as.numeric(found$clock$stamps), NA) > 0 |
    grepl("^(time|hour|clock|(uhr)?zeit)", plain)
  numeric <- vapply(columns, is.numeric, NA)
  dated <- which(!is.na(found$clock$stamps))
  for (i in setdiff(which(wanted & (is_hour | !numeric)), found$used)) {
    seconds <- if (is_hour[i]) 3600 * columns[[i]] else times_of_day(columns[[i]], dated)
    if (is.null(seconds) || anyNA(seconds[dated])) next
    minute <- which(is_hour[i] & plain == "minute" & numeric)
    for (j in minute) seconds <- seconds + 60 * columns[[j]]
    return(list(clock = add_time_of_day(found$clock, seconds), used = c(found$used, i, minute)))
  }
  found
}
