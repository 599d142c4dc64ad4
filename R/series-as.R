#' Say how a table holds its series
#'
#' Reads data by the rules of [varcause-input], and lets you decide whatever those leave open. Every
#' method accepts the result. Gaps are kept, and dealt with when a model is fitted.
#'
#' @section Transformations:
#' `"log"`; `"diff"`; `"growth"`, the difference of logarithms; `"percent"`, the percentage change;
#' or `"none"`. `"fred"` applies the codes in FRED-MD's row `Transform:`. Differences stay within a
#' run and never span a gap. Each keeps the date of its later period.
#'
#' @section Mixed frequencies:
#' Dated series of different frequencies are joined at the highest. Within one table, a series
#' counts as slower (of a lower frequency) if its values are evenly spaced and never in neighbouring
#' rows. The models treat it as an aggregate of a latent series with the table's frequency; see
#' [varcause-latent].
#'
#' A message says which rows one of its periods covers. If that is wrong, shift the slower series'
#' dates. The rules are:
#' * Quarters and years follow the calendar, unless they are dated by the end of another month.
#' * Weeks and hours start at their dates if both series have the same first date, and end at them
#'   if both have the same last date.
#' * If that does not decide, hours and Mondays start a period, and other days end one.
#'
#' `"growth"` is for the change, or the growth rate, of a mean or a sum, such as quarterly GDP
#' growth beside monthly rates. `aggregation` describes the data before any `transform`. Differences
#' turn a mean or a sum into `"growth"`, and a last value into a `"sum"`; the logarithm of a sum
#' counts as a mean.
#'
#' @param data A `data.frame`, matrix, `ts`, `zoo` or `xts`; a `list` of those, as runs; a `list` of
#'   dated series, which are joined by time and take the list's names; or a three-way `array` of
#'   trials.
#' @param time `character`. The column of the time, or several: a year with its quarter, month, day
#'   or week, or a date with a time of day. For an array, the number of its dimension.
#' @param unit `character`. The columns that tell units, trials or days apart. Each becomes a run.
#'   For an array, the number of its dimension.
#' @param name,value `character`. In a long table, the columns that name the series, and the one
#'   that holds the values.
#' @param series `character`. The series to keep; by default all.
#' @param transform `character`. One transformation for all series, or several that are named by
#'   series.
#' @param ... Must be empty.
#' @param aggregation `character`. How a value of a slower series follows from the unseen values of
#'   its period: `"mean"`, `"sum"`, `"last"` or `"growth"`. One rule for all slower series, or
#'   several that are named by series. By default `"mean"`, with a message.
#' @param na `numeric` or `character`. Codes for missing values, such as `-999` or `"M"`, beside the
#'   usual marks. They take the place of those that a file declares. `character()` says that there
#'   are none, which also ends the warning about numbers that look like codes.
#' @param date_format `character(1)`. How the time is written, as in [strptime()], such as
#'   `"%d/%m/%y"`. The day may be left out, and `%q` is the quarter.
#' @return A `varcause_series`. `as.matrix()` gives the values and `as.data.frame()` adds the `unit`
#'   and `time`. `print()` says what was understood, and `notes` keeps the messages. `plot()` takes
#'   `series` to show a part.
#' @examples
#' long <- data.frame(
#'   year = 2001:2020, country = rep(c("A", "B"), each = 20),
#'   what = rep(c("gdp", "price"), each = 40), amount = exp(cumsum(rnorm(80, sd = 0.02)))
#' )
#' panel <- as_series(long, "year", "country", "what", "amount", transform = "growth")
#' panel
#' plot(panel)
#' @export
as_series <- function(data, time = NULL, unit = NULL, name = NULL, value = NULL, series = NULL,
                      transform = NULL, ..., aggregation = NULL, na = NULL, date_format = NULL) {
  check_dots(list(...))
  if (missing(data)) fail("`data` is missing. Give a table, or use `read_series()` for a file.")
  plan <- reading_plan(time, unit, name, value, series, na, date_format)
  earlier <- if (inherits(data, "varcause_series")) data
  if (!is.null(earlier) && !all(names(plan) %in% c("series", "asked"))) {
    rules <- unlist(lapply(data$aggregation, `[[`, "rule"))
    rules <- rules[names(rules) %in% (series %||% names(rules))]
    aggregation <- aggregation %||% if (length(rules) > 0) rules
    data <- as.data.frame(data)
  }
  read <- new_series(read_data(data, "y", plan), transform, aggregation, earlier$notes)
  read$lines <- earlier$lines
  read
}

#' The user's options for a table, as the `plan` of `read_data()`
#' @inheritParams as_series
#' @noRd
reading_plan <- function(time, unit, name, value, series, na, date_format) {
  is_format <- rlang::is_string(date_format) && grepl("^.{0,50}%[A-Za-z].{0,50}$", date_format)
  if (!is.null(date_format) && !is_format) {
    reject(date_format, "date_format", "one format such as \"%d/%m/%Y\"")
  }
  compact(list(
    time = time, unit = unit, name = name, value = value, series = series,
    legend = stated_legend(na), date_format = date_format, asked = TRUE
  ))
}

#' @param table An expression that gives the result of `read_data()`. Its messages are kept.
#' @param transform,aggregation As in [as_series()].
#' @param notes `character`. Earlier messages.
#' @noRd
new_series <- function(table, transform, aggregation, notes = NULL) {
  keep <- function(note) notes <<- c(notes, note$headline %||% conditionMessage(note))
  table <- withCallingHandlers(
    transform_series(with_aggregation(table, aggregation), transform),
    varcause_message = keep, varcause_warning = keep
  )
  if (anyNA(table$values)) table$values[is.nan(table$values)] <- NA
  table[c("notes", "format_version")] <- list(as.character(notes), 1L)
  as_table_series(table)
}
