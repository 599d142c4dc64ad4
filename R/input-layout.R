# Sheets in which time runs across the columns.

# Column names are periods if there are at least this many `periods`. Bare years must also have
# equal steps of at most `max_step`, or steps of 1 in this `share`. Looser limits reshape tables
# whose series are named by numbers; tighter ones miss short or sparse headers.
period_header <- c(periods = 5, max_step = 10, share = 0.75)

#' The clock of the column names that are periods, `NA` for the others; `NULL` if few are
#' @param names `character`.
#' @param format `character(1)` or `NULL`. The user's `date_format`.
#' @noRd
header_clock <- function(names, format = NULL) {
  # `read.csv()` puts an X before a digit, and a dot for any other mark.
  text <- sub("^X(?=[0-9])", "", clean_text(names), perl = TRUE)
  text <- sub("^([0-9]{4})[.]([0-9]{2})$", "\\1-\\2", sub("[.][.]YR.*", "", text))
  text <- sub("^((1[5-9]|20)[0-9]{2})$", "YR\\1", text)
  dated <- grepl("[0-9]{2}", text)
  if (sum(dated) < max(period_header[["periods"]], min_time_share * sum(nzchar(text)))) {
    return(NULL)
  }
  stated <- if (!is.null(format)) formatted_dates(replace(names, !dated, NA), format)
  clock <- class_clock(stated) %||% read_dates(replace(text, !dated, NA), "the header")
  steps <- diff(as.numeric(clock$stamps[!is.na(clock$stamps)]))
  even <- n_distinct(steps) == 1 && abs(steps[1]) <= period_header[["max_step"]]
  near <- is_calendar(clock) || even || mean(abs(steps) == 1) >= period_header[["share"]]
  enough <- length(steps) + 1 >= period_header[["periods"]]
  if (enough && near && (all(steps > 0) || all(steps < 0))) clock
}

#' Stack some columns of a sheet into one
#' @param sheet A sheet.
#' @param stacked `integer`. Those columns.
#' @param what `character(1)`. What they are, for the message.
#' @param plan As in `read_data()`.
#' @noRd
stack_columns <- function(sheet, stacked, what, plan) {
  ends <- quoted(names(sheet$columns)[range(stacked)], "to")
  notify("The columns from ", ends, " are ", what, ". Turned them into rows.")
  count <- length(sheet$rows)
  cells <- sheet$columns[stacked]
  if (any(vapply(cells, is_text, NA))) {
    cells <- lapply(cells, function(x) if (is.double(x)) sprintf("%.17g", x) else as.character(x))
  }
  sheet$columns <- sheet$columns[-stacked]
  sheet <- take_rows(sheet, rep(seq_len(count), length(stacked)))
  sheet$stacked <- utils::tail(make.unique(c(names(sheet$columns), plan$file %||% "value")), 1)
  sheet$columns[[sheet$stacked]] <- unlist(cells, use.names = FALSE)
  sheet
}

#' The columns "Q1" to "Q4", or exactly those from 1 to 12; `NA` if there are none
#'
#' They may also be series, such as questions, so a method keeps them as they are.
#' @inheritParams header_clock
#' @noRd
numbered_parts <- function(names) {
  plain <- plain_names(names)
  numbers <- captured(plain, "^m?([0-9]+)$", 1)[[1]]
  monthly <- setequal(stats::na.omit(numbers), 1:12)
  if (monthly) match(1:12, numbers) else match(paste0("q", 1:4), plain)
}

#' Turn a column per period, month or quarter into a row for each
#' @inheritParams stack_columns
#' @noRd
with_periods_down <- function(sheet, plan) {
  names <- names(sheet$columns)
  count <- length(sheet$rows)
  if (!any(grepl("(?i)[0-9][-/.0-9]|jan|q1", names, perl = TRUE, useBytes = TRUE))) {
    return(sheet)
  }
  clock <- header_clock(names, plan[["date_format"]])
  if (!is.null(clock)) {
    periods <- which(!is.na(clock$stamps))
    if (length(periods) == length(names) && count > 1) {
      sheet$columns$series <- as.character(sheet$labels %||% seq_len(count))
    }
    sheet <- stack_columns(sheet, periods, "periods", plan)
    sheet$clock <- take_stamps(clock, rep(periods, each = count))
    return(sheet)
  }
  if (all(grepl("^X?[-.]?[0-9]+[-.][-.0-9]+$", names))) {
    notify("The column names look like data. If the file has no header, use `read_series()`.")
  }
  parts <- match(1:12, month_number(clean_text(names)))
  year <- match(TRUE, plain_names(names) %in% year_names)
  if (anyNA(parts) && isTRUE(plan$asked) && !is.na(year)) parts <- numbered_parts(names)
  if (anyNA(parts)) {
    return(sheet)
  }
  years <- if (is.na(year)) {
    label_clock(sheet$labels)$stamps
  } else {
    mostly_numbers(sheet$columns[[year]])
  }
  if (!is.numeric(years)) {
    fail("The table has a column for each month, but no column `year`.",
      hint = "Name the column of years `year`."
    )
  }
  sheet <- stack_columns(sheet, parts, "parts of the year", plan)
  sheet$columns <- sheet$columns[!names(sheet$columns) %in% names[year]]
  period <- rep(seq_along(parts), each = count)
  sheet$clock <- period_clock(rep(years, length(parts)), period, length(parts))
  sheet
}
