# Times of day written as text, and their zones.

# Only the abbreviations that mean one thing.
zone_offsets <- c(
  est = "-05", edt = "-04", pst = "-08", pdt = "-07", cet = "+01", cest = "+02", jst = "+09"
)

time_of_day <- paste0(
  "([0-9]{1,6}):([0-9]{2}):?([0-9]{2}[.]?[0-9]*)? ?([ap]m)? ?(z|utc|gmt|[-+][0-9]{2}:?[0-9]{0,2})?"
)

#' Seconds since midnight in UTC; `NA` for other text
#' @param cells `character`, in lower case.
#' @return `numeric`, with the attribute `zoned` if any of them states its zone.
#' @noRd
clock_seconds <- function(cells) {
  text <- unique(cells)
  pattern <- paste0("^", time_of_day, "$")
  parts <- captured(text, pattern, 1:3)
  half <- sub(pattern, "\\4", text)
  hours <- ifelse(half %in% c("am", "pm"), parts[[1]] %% 12 + 12 * (half == "pm"), parts[[1]])
  zone <- sub(pattern, "\\5", text)
  ahead <- captured(zone, "^[-+]([0-9]{2}):?([0-9]*)$", 1:2)
  or_zero <- function(x) replace(x, is.na(x), 0)
  offset <- ifelse(startsWith(zone, "-"), -1, 1) * (60 * or_zero(ahead[[1]]) + or_zero(ahead[[2]]))
  local <- 3600 * hours + 60 * parts[[2]] + or_zero(parts[[3]])
  # The same local time in every row marks days, which an offset must not move.
  daily <- n_distinct(local[!is.na(local)]) == 1 && any(offset != 0, na.rm = TRUE)
  seconds <- if (daily) local else local - 60 * offset
  structure(seconds[match(cells, text)], zoned = any(!is.na(seconds) & nzchar(zone)))
}

#' A column's `clock_seconds()`; `NULL` if a sample of some rows holds anything but times of day
#' @param column Any vector.
#' @param rows `integer`.
#' @noRd
times_of_day <- function(column, rows = seq_along(column)) {
  if (inherits(column, "hms")) {
    return(as.vector(unclass(column)))
  }
  read <- function(cells) clock_seconds(tolower(clean_text(cells)))
  sample <- clean_text(column[spread_sample(rows, "times")])
  # "1974:01" is a year with its month or quarter.
  timed <- all(grepl(":", sample, fixed = TRUE)) && !all(grepl("^[12][0-9]{3}:..$", sample))
  if (!timed || anyNA(read(sample))) {
    return(NULL)
  }
  cells <- unique(column)
  seconds <- read(cells)
  structure(seconds[match(column, cells)], zoned = attr(seconds, "zoned"))
}

#' @param clock A clock of dates.
#' @param seconds `numeric`. `NA` stands for midnight.
#' @noRd
add_time_of_day <- function(clock, seconds) {
  if (all(is.na(seconds)) || !inherits(clock$stamps, "Date")) {
    return(clock)
  }
  floating <- !isTRUE(attr(seconds, "zoned"))
  seconds <- replace(as.vector(seconds), is.na(seconds), 0)
  clock$stamps <- .POSIXct(86400 * as.numeric(clock$stamps) + seconds, tz = "UTC")
  if (floating) as_floating(clock) else clock
}

#' @param clock A clock of times in UTC that were written without a zone.
#' @noRd
as_floating <- function(clock) {
  if (any(as.numeric(utils::head(clock$stamps, 1000)) %% 86400 > 0, na.rm = TRUE)) {
    assumed <- "The times have no zone. Assumed UTC, or that of any table they are matched to."
    clock$note <- c(clock$note, assumed)
  }
  replace(clock, "floating", TRUE)
}
