# Chooses the clock of a sheet among its columns, once for all its runs.

# Cells hold the time if more than this share of them read as times. A smaller one takes other text
# for the time; a larger one lets a few notes hide it.
min_time_share <- 0.5
# A second date column with under this share of the first's distinct dates is no rival. A smaller
# one refuses tables for their coarser dates; a larger one leaves misaligned series unnoticed.
min_rival_share <- 0.5
# Undated rows at the edges are notes, up to the larger of this count and share. More would set
# aside data whose dates are in another spelling; fewer would refuse long footers.
max_undated <- c(rows = 10, share = 0.05)

#' A clock spread over a year column and a quarter, week or month column, and perhaps a day column
#' @param columns Named `list`.
#' @return `list(clock, used)`, or `NULL`.
#' @noRd
split_clock <- function(columns) {
  plain <- plain_names(names(columns))
  find <- function(...) match(TRUE, plain %in% c(...))
  at <- c(
    year = find("year", "yr", "jahr"), month = find("month", "mon", "monat"),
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
  if (daily) {
    found(new_clock(calendar_date(year, part$month, part$day)), "year", "month", "day")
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
#' @param columns Named `list`.
#' @noRd
join_time_of_day <- function(found, columns) {
  if (!inherits(found$clock$stamps, "Date")) {
    return(found)
  }
  plain <- plain_names(names(columns))
  is_hour <- plain == "hour" & vapply(columns, are_counts, NA, lowest = 0)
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

#' The finest clock among a table's columns
#' @param columns Named `list`.
#' @param stated `logical(1)`. Whether the user has named them as the time.
#' @return `list(clock, used, rank, unused, rivals)`: the columns it came from, the other time
#'   columns, and the clocks of those that are dates.
#' @noRd
find_clock <- function(columns, stated = FALSE) {
  # Fractions count time only under a name that says so. This skips most columns of a wide table.
  fractional <- vapply(columns, function(x) {
    is.double(x) && !is.object(x) && isTRUE(x[1] != round(x[1]))
  }, NA)
  tried <- stated | !fractional | plain_names(names(columns)) %in% c(time_names, counter_names)
  clocks <- stats::setNames(vector("list", length(columns)), names(columns))
  alone <- stated && length(columns) == 1
  clocks[tried] <- Map(column_clock, columns[tried], names(columns)[tried], alone)
  candidates <- lapply(which(lengths(clocks) > 0), function(i) list(clock = clocks[[i]], used = i))
  candidates <- Filter(Negate(is.null), c(list(split_clock(columns)), candidates))
  candidates <- lapply(candidates, join_time_of_day, columns)
  joined <- lapply(candidates, `[[`, "clock")
  detail <- vapply(joined, function(clock) n_distinct(clock$stamps), 0)
  name <- plain_names(names(columns)[vapply(candidates, function(found) found$used[1], 0)])
  # A counter must not outrank real dates: they may show that the rows run backwards. But prompts
  # order the rows of a day that dates cannot tell apart.
  rank <- 2 * (name %in% c(time_names, "t", "time")) + (name %in% counter_names) / 2
  rank[vapply(joined, is_calendar, NA)] <- 3
  has_times <- any(vapply(joined, function(clock) inherits(clock$stamps, "POSIXct"), NA))
  rank[name %in% prompt_names & !has_times] <- 4
  # An `id` that repeats names units.
  rank[name == "id" & detail < lengths(columns)[1]] <- NA
  if (all(is.na(rank))) {
    return(list())
  }
  first <- order(-floor(rank), name == "id", -detail, -rank)[1]
  best <- c(candidates[[first]], rank = rank[first])
  best$unused <- setdiff(unlist(lapply(candidates, `[[`, "used")), best$used)
  best$rivals <- Filter(is_calendar, clocks[best$unused])
  best
}

#' @param clock A clock, or `NULL`.
#' @noRd
is_calendar <- function(clock) {
  is.object(clock$stamps) || !is.null(clock$frequency)
}

#' Refuse a sheet whose series each have their own dates, if these differ
#' @param sheet A sheet.
#' @param found The result of `find_clock()`.
#' @param source `character(1)`. The chosen column.
#' @noRd
check_rival_dates <- function(sheet, found, source) {
  names <- names(sheet$columns)
  is_series <- !names %in% c(source, names(found$rivals)) & !vapply(sheet$columns, is_label, NA)
  for (rival in names(found$rivals)) {
    places <- sort(match(c(source, rival), names))
    part <- findInterval(which(is_series), places)
    stamps <- list(found$clock$stamps, found$rivals[[rival]]$stamps)
    # Adjacent dates are the two ends of a period; a last one, like a release date, heads nothing.
    heads_series <- 1 %in% part && any(part != 1)
    if (!heads_series || n_distinct(stamps[[2]]) < min_rival_share * n_distinct(stamps[[1]])) next
    text <- Map(format_time, stamps, list(found$clock$frequency, found$rivals[[rival]]$frequency))
    row <- which(text[[1]] != text[[2]] | xor(is.na(stamps[[1]]), is.na(stamps[[2]])))[1]
    if (is.na(row)) next
    cut <- if (2 %in% part) places[2] else places[1] + 1
    tables <- paste0("list(data[1:", cut - 1, "], data[", cut, ":", length(names), "])")
    fail(
      "The date columns ", quoted(c(source, rival)), " disagree, first in row ", sheet$rows[row],
      ": ", text[[1]][row], " and ", text[[2]][row], ".",
      hint = c(
        paste0("To join the series by date, use `as_series(", tables, ")`."),
        paste0("If one column dates them all, use `as_series(data, time = ", quoted(source), ")`.")
      )
    )
  }
}

#' Which columns date the table, a release or a unit, and so not its rows
#' @param columns Named `list`.
#' @noRd
are_side_dates <- function(columns) {
  is_dated <- vapply(columns, function(column) is.object(column) || is_text(column), NA)
  if (!any(is_dated)) {
    return(is_dated)
  }
  plain <- plain_names(names(columns))
  counts <- vapply(columns, function(x) if (is.numeric(x)) Inf else n_distinct(x), 0)
  repeated <- counts <= max_key_share * lengths(columns) & grepl("start|birth|enrol|vintage", plain)
  constant <- counts == 1 & !plain %in% time_names
  is_dated & (constant | repeated | grepl("updat|revis|download|releas|retriev", plain))
}

#' Which numeric columns may be the time
#' @inheritParams with_clock
#' @noRd
may_count_time <- function(sheet, name, plan) {
  plain <- plain_names(names(sheet$columns))
  if (name != "xreg") {
    return(rep(is.null(sheet$clock), length(plain)))
  }
  # An outside regressor may well be a year. But not one that runs backwards, has its quarters
  # beside it, or has other rows than the data.
  dated <- plain %in% time_names & isTRUE(plan$timed)
  backwards <- vapply(sheet$columns, function(x) is.numeric(x) && isTRUE(is.unsorted(x)), NA)
  no_trend <- any(dated & backwards) || !identical(sheet$n_rows, plan$n_rows)
  plain %in% plain_names(plan$time_columns) | (dated & no_trend & !all(dated))
}

#' Give a sheet its clock, and take the columns that made it up out of its series
#' @param sheet A sheet.
#' @inheritParams read_data
#' @return The sheet, with the `time_cells` that were used and the names of the `unused_times`.
#' @noRd
with_clock <- function(sheet, name, plan) {
  columns <- sheet$columns
  stated <- !is.null(plan[["time"]])
  numbering <- names(columns)[unlist(Map(is_row_number, columns, names(columns)))]
  searched <- names(columns)[may_count_time(sheet, name, plan) | !vapply(columns, is.numeric, NA)]
  assigned <- unlist(plan[c("unit", "name", "value", "series")])
  searched <- plan[["time"]] %||% setdiff(searched, c(numbering, assigned))
  main <- searched[stated | !are_side_dates(columns[searched])]
  found <- find_clock(columns[main], stated)
  if (!is.null(found$clock)) {
    searched <- main
  } else if (length(main) < length(searched)) {
    found <- find_clock(columns[searched], stated)
  }
  if (stated && (is.null(found$clock) || length(found$used) < length(searched))) {
    fail("The time cannot be read from ", quoted(searched), ".",
      hint = c(
        "Several columns must be a year with its parts, or a date with a time of day.",
        "For counts within days or trials, give the inner one as `time` and the outer as `unit`."
      )
    )
  }
  sources <- searched[found$used]
  if (length(found$rivals) > 0) check_rival_dates(sheet, found, sources[1])
  numbering <- setdiff(numbering, c(sources, assigned))
  if (length(numbering) > 0) {
    notify("Set aside the row numbers in ", quoted(numbering), "; they do not order the rows.")
  }
  sheet$clock <- found$clock %||% sheet$clock %||% sheet$named_clock %||% label_clock(sheet$labels)
  for (note in sheet$clock$note) notify(note)
  sheet$columns <- columns[!names(columns) %in% c(sources, numbering)]
  c(sheet, list(
    time_cells = columns[sources], unused_times = searched[found$unused],
    time_is_sure = stated || !isTRUE(found$rank < 2)
  ))
}

#' Set aside the rows at either end that have no time, and refuse any in between
#' @param sheet A sheet with its clock.
#' @noRd
without_undated_rows <- function(sheet) {
  undated <- !is.finite(sheet$clock$stamps)
  if (!any(undated)) {
    return(sheet)
  }
  cells <- lapply(c(sheet$time_cells, sheet$columns), `[`, undated)
  # An empty row between dated rows says nothing; a real gap shows in the dates.
  rows <- which(undated)[!Reduce(`&`, lapply(cells, is_blank))]
  span <- spans_by_run(!undated, sheet$run)
  inside <- rows > span[sheet$run[rows], 1] & rows < span[sheet$run[rows], 2]
  inside[is.na(inside)] <- TRUE
  written <- clean_text((sheet$time_cells[1][[1]] %||% character())[rows])
  shown <- ifelse(written %in% c(NA, ""), "", paste0(" (\"", written, "\")"))
  text <- paste0(sheet$rows[rows], shown)
  most <- max(max_undated[["rows"]], max_undated[["share"]] * length(undated))
  if (any(inside) || length(rows) > most) {
    fail("The time of row ", text[which.max(inside)], " cannot be read.",
      hint = "Remove subtotals and notes between the rows, and write every date the same way."
    )
  }
  aside <- paste("Set aside", counted(length(rows), "row"))
  if (length(rows) > 0) notify(aside, " with no time at the edges: ", listing(text), ".")
  coded <- rows[grepl("(^|\")transform", tolower(written))]
  if (length(coded) == 1) sheet$codes <- vapply(sheet$columns, function(x) clean_text(x[coded]), "")
  take_rows(sheet, !undated)
}
