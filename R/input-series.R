#' The data that varcause takes
#'
#' Every function prepares its data by the same rules. Any change is reported in a message. Anything
#' that can be read in more than one way, or in none, is an error that names the cause.
#'
#' @section Containers:
#' A `ts`, `zoo`, `xts`, matrix, data frame, tibble or data.table with one column per series, or the
#' result of [as_series()] or [read_series()]. Use those two to decide any case that these rules
#' leave open.
#'
#' * A list of tables with the same series holds several **runs** of one system, such as trials or
#'   countries. No lag crosses from one run to the next. See Panels in [fit_var()].
#' * A list of dated series with different names is **joined** by time. So is a named list of single
#'   `ts`, `zoo` or `xts` series that have times in common.
#' * A three-way **array** holds trials: they are its last dimension, and time is its longest.
#' * A table whose times repeat is a **panel** if text columns, or whole numbers under a name like
#'   `firm` or `id`, tell its rows apart. If it has only one column of numbers it is **long**, and
#'   those columns name the series.
#' * A table with a column per period, or per month beside a year, is reshaped to a row per period.
#'   [as_series()] does so for `Q1` to `Q4` too.
#'
#' An object's own metadata is used: the frequency of a `zooreg`, the index and key of a tsibble,
#' plm's index, and a data.table's key where it tells the rows apart. An index that no longer
#' matches its rows is an error.
#'
#' Text columns without numbers, columns that are constant in each run, and constants that are named
#' like an id are set aside. A numeric column identifies units if it stays the same while a counter
#' rises, as a person's number does over the sessions. Units whose names differ only in case or
#' accents stay apart, with a warning.
#'
#' @section Time:
#' The time is never a series. It comes from the container's index, from row names that are
#' dates, or from a column that is
#' * of a date class, or has a date format of Stata, SPSS or SAS;
#' * text such as `2020-01-31`, `31.01.2020` or `Jan 31, 2020`, with or without a time of day; or a
#'   period such as `2020-01`, `2020M01`, `1959Q1`, `2020-S1`, `2020-W05` or `YR2020`;
#' * a counter with a name like `year`, `t`, `time` or `beep`; or a year followed by its parts,
#'   down to the minute;
#' * digits such as `202001`, `20200131` or `202001311530`;
#' * a count of days. Its origin is that of spreadsheets, unless R's or Stata's fits the calendar.
#'
#' `date_format` in [as_series()] reads any other spelling.
#'
#' The time is chosen once for all runs. Rows are sorted oldest first, and undated rows at either
#' end are set aside. When day and month could be swapped, the reading that spaces the rows evenly
#' is used; if that does not decide, it is an error. It is also an error if different series have
#' their own date columns and these disagree.
#'
#' Times without a zone take the zone of any table they are matched to, and otherwise UTC. In daily
#' data that skip weekends, up to four absent or empty working days in a row count as a holiday.
#' Saved row numbers are set aside and never used to sort.
#'
#' @section Missing values:
#' Where the package chooses the model, or with `na_action = "model"`, the model handles missing
#' values and periods, series that start late or end early, and series of a lower frequency; see
#' [varcause-latent].
#'
#' Otherwise rows at either end that some series lack are trimmed, and missing values or periods
#' inside are an error. With `na_action = "drop"` the lags are built first, and rows with a missing
#' value or lag are then left out. Empty columns are always trimmed.
#'
#' @section Numbers as text:
#' `"12,2"`, `"1 234.5"`, `"(2.5)"`, `"3.1%"` and `"1.2M"` are converted; `"1,234"` alone is
#' ambiguous and an error. A censored value such as `">100"` is read as its limit. In a series that
#' is never negative, `"<1"` is read as half its limit. Factors are read by their labels, and 64-bit
#' integers by their values.
#'
#' `"."`, `"***"`, `"-"`, `"n/a"` and errors such as `"#DIV/0!"` are missing values, and so are
#' SPSS's declared codes. A repeated number like -999 or -99.99 that lies far from the other values
#' is kept, with a warning. Use `na` in [as_series()] to say whether it is a code.
#'
#' @section Degenerate data:
#' Infinite values and constant or exactly predictable series are errors. So are collinear series,
#' unless the model adapts; the error names the smallest set to drop. A unit root that is not
#' modelled gives a warning; see [fit_var()]. Units do not matter: all computations use standardised
#' series.
#'
#' @section Size limits:
#' The number of series times the largest lag may be at most 3,000, or 8,000 in a sparse model.
#' A job that needs more memory than `getOption("varcause.max_memory", 4)` gigabytes is refused
#' before it starts.
#'
#' @name varcause-input
#' @examples
#' quarters <- paste0(floor(time(us_macro)), "Q", cycle(us_macro))
#' table <- data.frame(quarter = quarters, us_macro[, c("infl", "unemp")])
#' fit_var(table[rev(seq_len(nrow(table))), ], p = 2)
NULL

#' The one routine that prepares input
#' @param y Data in any accepted form.
#' @param xreg Outside regressors in the same form, or `NULL`.
#' @param na_action `character(1)`. As in [fit_var()], or `"refuse"` for a method that cannot model
#'   gaps.
#' @return A `list` of the runs stacked: matrices `values` and `xreg`, and per row the `run`, the
#'   `position` on its run's time grid, the `holidays` so far and the `time`; also the names of the
#'   `runs`, the `frequency`, whether `timed`, and the `aggregation` of any slower series.
#' @noRd
prepare_series <- function(y, xreg = NULL, na_action = "fail") {
  chosen <- inherits(y, "varcause_choice")
  table <- if (chosen) read_data(y$data, "y", y["wanted"]) else read_data(y, "y")
  table <- without_closed_days(table)
  with_xreg <- function(table) {
    table$xreg <- if (is.null(xreg)) table$values[, 0, drop = FALSE] else align_xreg(xreg, table)
    table
  }
  if (na_action == "model") {
    table <- latent_table(table, with_xreg)
  } else {
    table <- with_xreg(table)
    check_common_frequency(table, na_action)
    table <- trim_to_common_span(table)
    table$aggregation <- NULL
  }
  check_cells(table, na_action)
  grid <- row_positions(table, na_action)
  list(
    values = table$values, xreg = table$xreg, run = table$run, position = grid$position,
    holidays = grid$holidays, time = table$clock$stamps %||% table$rows,
    frequency = table$clock$frequency, timed = !is.null(table$clock), runs = table$runs,
    aggregation = table$aggregation
  )
}

#' Mark data so that only some series are read; gaps or text in the others then do not matter
#' @param y Data in any accepted form.
#' @param wanted Named `list`. Each argument's series.
#' @noRd
choose_series <- function(y, wanted) {
  structure(list(data = y, wanted = wanted), class = "varcause_choice")
}

#' @inheritParams choose_series
#' @param series `character`. The names that exist.
#' @noRd
wanted_series <- function(wanted, series) {
  chosen <- Map(check_series, wanted, names(wanted), list(series))
  if (length(chosen) > 1) check_sides(chosen[[1]], chosen[[2]], series, names = names(wanted))
  unique(unlist(chosen, use.names = FALSE))
}

#' Leave out the dated but empty rows of weekends and holidays
#' @param table The result of `read_data()`.
#' @noRd
without_closed_days <- function(table) {
  if (is.null(table$clock) || !anyNA(table$values)) {
    return(table)
  }
  stamps <- as_days(table$clock$stamps, table$run)
  closed <- rowSums(!is.na(table$values)) == 0
  judged <- inherits(stamps, "Date") && any(closed) && sum(!closed) >= 3
  if (!judged || !skips_weekends(sort(unique(stamps[!closed])))) {
    return(table)
  }
  notify("Took ", counted(sum(closed), "empty day"), " for weekends or holidays.")
  without_empty_runs(take_rows(table, !closed))
}

#' Outside regressors on the rows of a table: by time where both have one, else row by row
#' @param xreg A container.
#' @param table The result of `read_data()`.
#' @param name `character(1)`. The argument.
#' @noRd
align_xreg <- function(xreg, table, name = "xreg") {
  timed <- !is.null(table$clock)
  plan <- list(time_columns = table$time_columns, timed = timed, n_rows = table$n_rows)
  if (length(table$unit) > 0 && all(table$unit %in% colnames(xreg))) plan$unit <- table$unit
  other <- read_data(xreg, name, plan)
  both_timed <- timed && !is.null(other$clock)
  both <- stats::setNames(list(table, other), c("the data", in_code(name)))
  keys <- if (both_timed) period_keys(both)
  if (is.null(keys) && both_timed && identical(table$run, other$run)) {
    return(other$values)
  }
  # One dated table serves every run, and one undated table lies beside a panel's own.
  serves_all <- max(other$run) == 1 && !is.null(keys %||% table$unit)
  run <- if (serves_all) rep(1L, length(table$run)) else matching_runs(table, other)[table$run]
  if (is.null(keys) && !identical(as.numeric(other$n_rows), as.numeric(table$n_rows))) {
    rows <- counted(sum(other$n_rows), "row")
    fail("`", name, "` has ", rows, " but the data have ", sum(table$n_rows), ".")
  }
  stamps <- unlist(keys %||% list(table$rows, other$rows), use.names = FALSE)
  pairs <- group_numbers(list(c(run, other$run), stamps))
  at <- match(pairs[seq_along(run)], pairs[-seq_along(run)])
  if (all(is.na(at))) fail("`", name, "` and the data have no period in common.")
  other$values[at, , drop = FALSE]
}

#' Which run of `other` goes with each of `table`: by name where they have the same, else in turn
#' @param table,other Results of `read_data()`.
#' @noRd
matching_runs <- function(table, other) {
  if (!is.null(table$runs) && !anyDuplicated(table$runs) && all(table$runs %in% other$runs)) {
    return(match(table$runs, other$runs))
  }
  if (max(other$run) != max(table$run)) {
    fail("`xreg` has ", counted(max(other$run), "run"), " but the data have ", max(table$run), ".")
  }
  if (!is.null(table$unit) && !is.null(other$unit)) {
    fail("`xreg` lacks the units ", quoted(setdiff(table$runs, other$runs)), ".")
  }
  seq_len(max(table$run))
}
