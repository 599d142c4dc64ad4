# From any container to a table: the numeric `values`, sorted by `run` and by its `clock`, with
# their gaps. It keeps the sheet's `rows` and text `columns` for messages.

#' @param y Data in any accepted form.
#' @param name `character(1)`. The argument's name.
#' @param plan `list`. What is known: the columns `time`, `unit`, `name`, `value` and `series` of
#'   [as_series()], its `date_format`, and whether it was `asked`; the `legend` of codes; the
#'   `wanted` series of `choose_series()`; the `time_columns` of the data that this table goes with;
#'   a `file`'s name and `decimal` mark.
#' @noRd
read_data <- function(y, name, plan = list()) {
  if (inherits(y, "varcause_series")) {
    with_chosen_series(unclass(y), plan)
  } else if (is.list(y) && !is.data.frame(y) && !is.matrix(y)) {
    read_list(y, name, plan)
  } else if (length(dim(y)) == 3) {
    read_sheet(array_sheet(y, plan), name, plan[!names(plan) %in% c("time", "unit")])
  } else {
    read_sheet(as_sheet(y, name), name, plan)
  }
}

#' The series that a plan asks for, or `NULL` for all
#' @inheritParams read_data
#' @param series `character`. The names that exist.
#' @noRd
chosen_series <- function(plan, series) {
  if (!is.null(plan[["wanted"]])) {
    return(wanted_series(plan$wanted, series))
  }
  if (!is.null(plan[["series"]])) check_series(plan$series, "series", series)
}

#' @param table The result of `read_data()`.
#' @inheritParams read_data
#' @noRd
with_chosen_series <- function(table, plan) {
  series <- colnames(table$values)
  chosen <- chosen_series(plan, series) %||% TRUE
  table$values <- table$values[, chosen, drop = FALSE]
  table
}

#' @param sheet A sheet.
#' @inheritParams read_data
#' @noRd
read_sheet <- function(sheet, name, plan) {
  if (name == "y" && is.null(sheet$clock) && is.null(plan[["time"]])) {
    sheet <- with_periods_down(sheet, plan)
  }
  for (role in intersect(c("time", "unit", "name", "value"), names(plan))) {
    check_columns(plan[[role]], role, names(sheet$columns))
  }
  rows <- sheet$rows
  sheet <- with_formatted_dates(without_empty_parts(sheet, name), plan)
  sheet <- with_clock(without_run_labels(sheet, plan), name, plan)
  if (!is.null(sheet$clock)) sheet <- without_undated_rows(sheet)
  if (!is.null(plan[["file"]]) && length(sheet$rows) < length(rows)) {
    sheet$unused_rows <- setdiff(rows, sheet$rows)
  }
  sheet <- without_constant_ids(sheet, plan)
  if (length(sheet$columns) == 0) fail("`", name, "` has a time column but no series.")
  keys <- choose_keys(sheet, plan, name)
  if (length(keys$unit) > 0) {
    sheet <- without_run_labels(with_units(sheet, keys$unit), plan)
    if (is.null(plan[["unit"]])) {
      notify("Read a panel of ", counted(max(sheet$run), "unit"), ", by ", quoted(keys$unit), ".")
    }
  }
  table <- if (is.null(keys$name)) {
    read_wide(with_run_counter(sheet), keys$only, name, plan)
  } else {
    read_long(sheet, keys, plan)
  }
  in_time_order(table, quietly = !is.null(c(keys$name, sheet$stacked)))
}

#' Convert the first column that is in the user's `date_format`, or the stated one
#' @inheritParams read_sheet
#' @noRd
with_formatted_dates <- function(sheet, plan) {
  format <- plan[["date_format"]]
  if (is.null(format) || !is.null(sheet$stacked)) {
    return(sheet)
  }
  numeric <- vapply(sheet$columns, is.numeric, NA)
  timely <- plain_names(names(numeric)) %in% clock_names
  for (name in plan[["time"]] %||% names(numeric)[order(!timely, numeric)]) {
    dates <- formatted_dates(sheet$columns[[name]], format)
    if (is.null(dates)) next
    sheet$columns[[name]] <- dates
    sheet$declared$index <- name
    return(sheet)
  }
  dates <- if (is.character(sheet$labels)) formatted_dates(sheet$labels, format)
  if (is.null(dates) && !any(vapply(sheet$columns, is_declared_time, NA))) {
    first <- clean_text(unlist(lapply(sheet$columns, function(column) as.character(column[1]))))
    fail("No column has dates in the `date_format` ", quoted(format), ".",
      hint = paste0("The first row holds ", quoted(first, most = 5), ". See `?strptime`.")
    )
  }
  replace(sheet, "named_clock", list(class_clock(dates)))
}

#' @param value Any object.
#' @param role `character(1)`. The argument's name.
#' @param columns `character`.
#' @noRd
check_columns <- function(value, role, columns) {
  single <- role == "value"
  named <- is.character(value) && length(value) > 0 && all(value %in% columns)
  if (!named || (single && length(value) > 1)) {
    reject(value, role, if (single) "the name of a column" else "names of columns",
      hint = paste0("The columns are ", quoted(columns), ".")
    )
  }
}

#' A sheet with a column per series
#' @param only `character(1)` or `NULL`. The one column that holds values.
#' @inheritParams read_sheet
#' @noRd
read_wide <- function(sheet, only, name, plan) {
  unused <- intersect(sheet$unused_times, names(sheet$columns))
  took <- paste("Took the time from", quoted(names(sheet$time_cells)))
  if (length(unused) > 0) notify(took, " and set aside ", quoted(unused), ".")
  columns <- sheet$columns[!names(sheet$columns) %in% unused]
  chosen <- chosen_series(plan, only %||% names(columns))
  if (is.null(chosen)) {
    labels <- if (is.null(only)) label_columns(columns, sheet, name)
    chosen <- intersect(names(columns), only %||% setdiff(names(columns), labels))
    aside <- setdiff(names(columns), chosen)
    reason <- if (is.null(only)) ", with labels and no numbers"
    if (length(aside) > 0) notify("Set aside ", quoted(aside), reason, ".")
  }
  if (length(chosen) == 0) fail("`", name, "` has a time column but no series.")
  sheet$values <- as_number_matrix(columns[chosen], sheet$rows, plan)
  sheet$columns <- Filter(is_text, columns[chosen])
  # A column that held only missing-value codes is found to be empty only now.
  if (length(plan$legend$numbers) > 0 && anyNA(sheet$values) && is.null(plan[["series"]])) {
    sheet$values <- without_empty_series(sheet$values)
  }
  sheet
}

#' A sheet with a row per value
#' @param keys The result of `choose_keys()`.
#' @inheritParams read_sheet
#' @noRd
read_long <- function(sheet, keys, plan) {
  names <- do.call(paste, unname(lapply(sheet$columns[keys$name], clean_text)))
  warn_of_spellings(unique(names), "series")
  aside <- setdiff(names(sheet$columns), unlist(keys))
  notify(
    "Took the series' names from ", quoted(keys$name),
    if (is.null(sheet$stacked)) paste(" and their values from", quoted(keys$value)),
    if (length(aside) > 0) paste(", and set aside", quoted(aside)), "."
  )
  kept <- names %in% (chosen_series(plan, unique(names)) %||% names)
  sheet <- take_rows(sheet, kept)
  sheet$values <- as_number_matrix(sheet$columns[keys$value], sheet$rows, plan)
  with_chosen_series(widen(sheet, names[kept]), plan)
}

#' Sort a table by run, and each run oldest first
#' @param table A sheet with its `values`.
#' @param quietly `logical(1)`. Whether the rows' order was never the user's.
#' @noRd
in_time_order <- function(table, quietly) {
  if (is.unsorted(table$run)) table <- take_rows(table, order(table$run))
  unsorted <- !is.null(table$clock) && is.unsorted(as.numeric(table$clock$stamps))
  steps <- if (unsorted) steps_within(table$clock$stamps, table$run)
  if (any(steps < 0)) {
    disorder <- if (all(steps < 0)) "newest first" else "out of time order"
    if (!quietly) notify("The rows were ", disorder, ". Sorted them, oldest first.")
    table <- take_rows(table, order(table$run, table$clock$stamps))
  }
  table$time_columns <- names(table$time_cells)
  fields <- c(
    "values", "clock", "run", "runs", "unit", "rows", "n_rows", "columns", "time_columns", "codes",
    "unused_rows"
  )
  without_empty_runs(table[intersect(fields, names(table))])
}

#' Number the runs that still have rows from 1
#' @param table The result of `read_data()`.
#' @noRd
without_empty_runs <- function(table) {
  present <- unique(table$run)
  if (length(present) < max(table$run, length(table$runs))) {
    table$runs <- table$runs[present] %||% as.character(present)
    table$n_rows <- if (length(table$n_rows) > 1) table$n_rows[present] else table$n_rows
    table$run <- match(table$run, present)
  }
  table
}

#' Mark a table as read, so that it is not read again
#' @param table The result of `read_data()`.
#' @noRd
as_table_series <- function(table) {
  structure(table, class = "varcause_series")
}
