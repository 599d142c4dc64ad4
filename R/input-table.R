# Turns any container into a sheet: its `columns` as given, any `clock` of its own, its row
# `labels`, the roles that it has `declared`, and by row the `run` and the place in the user's
# `rows`. `runs` names the runs.

#' @param y Any object.
#' @param name `character(1)`. The argument's name.
#' @noRd
own_clock <- function(y, name) {
  if (stats::is.ts(y)) {
    return(new_clock(as.vector(stats::time(y)), stats::frequency(y)))
  }
  if (inherits(y, "zoo")) {
    need_package(if (inherits(y, "xts")) "xts" else "zoo", paste0("`", name, "`"))
    index <- zoo::index(y)
    counts <- is.numeric(index) || inherits(index, "hms")
    # A `zooreg` keeps its frequency as a `ts` does.
    frequency <- if (is.numeric(index) && !is.object(index)) attr(y, "frequency")
    if (isTRUE(frequency > 1)) {
      return(new_clock(as.numeric(index), frequency))
    }
    class_clock(index) %||%
      if (counts) number_clock(as.numeric(decoded(index))) else label_clock(index)
  }
}

#' @param package `character(1)`.
#' @param what `character(1)`. What cannot be read without it.
#' @noRd
need_package <- function(package, what) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail("Reading ", what, " needs the package ", package, ", which is not installed.")
  }
}

#' A clock from row names that are dates or years
#' @param labels `character`, `integer` or `NULL`.
#' @noRd
label_clock <- function(labels) {
  if (length(labels) == 0) {
    return(NULL)
  }
  if (is.numeric(labels) || all(grepl("^[0-9]+$", labels, useBytes = TRUE))) {
    # Subsetting leaves row numbers behind, so only an unbroken run of plausible years counts.
    years <- as.numeric(labels)
    unbroken <- all(is_between(years, plausible$years)) && all(abs(diff(years)) == 1)
    return(if (unbroken) new_clock(years) else if (is_monotone(years)) spelled_clock(years))
  }
  # plm names its rows like "1-2001" and "1-2002", for a unit and its years.
  parts <- if (grepl("-", labels[1], useBytes = TRUE)) {
    captured(clean_text(labels), "^([0-9]{1,2})-([0-9]{4})$", 1:2)
  }
  same_unit <- diff(parts[[1]]) == 0
  if (isTRUE(mean(same_unit) > min_time_share && !all(same_unit))) {
    fail("Row names such as ", quoted(labels[1]), " may be months, or units with their years.",
      hint = "Give the time, and any unit, a column of its own."
    )
  }
  read_dates(labels, "row names")
}

#' @inheritParams own_clock
#' @return A named `list` of columns.
#' @noRd
as_columns <- function(y, name) {
  is_single_series <- is.atomic(y) && !is.null(y) && !is.character(y) && length(dim(y)) < 2
  if (is.data.frame(y)) {
    columns <- .subset(y, seq_along(y))
  } else if (is.matrix(y) || is_single_series) {
    cells <- if (is.factor(y)) as.character(y) else as.vector(unclass(decoded(y)))
    cells <- matrix(cells, NROW(y), NCOL(y))
    columns <- lapply(seq_len(ncol(cells)), function(j) cells[, j])
    names(columns) <- if (is.matrix(y)) colnames(y)
  } else {
    reject(y, name, "a matrix, data frame or time series, or a list of those",
      hint = if (is.character(y)) "To use a file, read it with `read_series()` or `read.csv()`."
    )
  }
  if (length(columns) == 0 || NROW(y) == 0) fail("`", name, "` is empty: it is ", describe(y), ".")
  prefix <- if (name == "xreg") "x" else "y"
  names(columns) <- complete_names(names(columns), length(columns), prefix)
  columns <- with_panel_index(Map(plain_column, columns, names(columns)), y)
  stats::setNames(columns, complete_names(names(columns), length(columns)))
}

#' @param column A column of a data frame.
#' @param name `character(1)`.
#' @noRd
plain_column <- function(column, name) {
  if (inherits(column, "POSIXlt")) column <- as.POSIXct(column)
  if (is.list(column) || NCOL(column) != 1) {
    fail("Column ", quoted(name), " is a list or a table. Give each series a plain column.")
  }
  column <- decoded(column)
  if (is.matrix(column) || stats::is.ts(column)) as.vector(column) else column
}

#' @inheritParams own_clock
#' @noRd
as_sheet <- function(y, name) {
  columns <- as_columns(y, name)
  list(
    columns = columns, declared = declared_roles(y, columns), clock = own_clock(y, name),
    labels = if (is.data.frame(y)) attr(y, "row.names") else rownames(y) %||% names(y),
    run = rep(1L, NROW(y)), rows = seq_len(NROW(y)), n_rows = NROW(y), has_labels = is.data.frame(y)
  )
}

#' Keep or reorder the rows of a sheet, or of the table that it becomes
#' @param sheet A sheet.
#' @param rows `integer` or `logical`.
#' @noRd
take_rows <- function(sheet, rows) {
  for (field in intersect(c("columns", "time_cells"), names(sheet))) {
    sheet[[field]] <- lapply(sheet[[field]], take_cells, rows)
  }
  for (field in c("run", "rows", "labels")) sheet[[field]] <- sheet[[field]][rows]
  for (field in c("values", "xreg")) sheet[[field]] <- sheet[[field]][rows, , drop = FALSE]
  for (field in c("clock", "named_clock")) sheet[[field]] <- take_stamps(sheet[[field]], rows)
  sheet
}

#' The first and last row of each run where `present`; `NA` for a run with none
#' @param present `logical`.
#' @param run `integer`.
#' @noRd
spans_by_run <- function(present, run) {
  at <- which(present)
  span <- matrix(NA_integer_, max(run), 2)
  span[rev(run[at]), 1] <- rev(at)
  span[run[at], 2] <- at
  span
}

#' Trim empty columns, and empty rows at the ends of each run
#' @inheritParams read_sheet
#' @noRd
without_empty_parts <- function(sheet, name) {
  empty <- vapply(sheet$columns, is_empty, NA)
  if (all(empty)) fail("`", name, "` holds only missing values.")
  if (any(empty)) notify("Trimmed empty columns: ", quoted(names(empty)[empty]), ".")
  sheet$columns <- sheet$columns[!empty]
  is_complete <- function(column) !is_text(column) && !anyNA(unclass(column))
  if (!is.null(Find(is_complete, sheet$columns))) {
    return(sheet)
  }
  filled <- !Reduce(`&`, lapply(sheet$columns, is_blank))
  span <- spans_by_run(filled, sheet$run)[sheet$run, , drop = FALSE]
  kept <- which(seq_along(filled) >= span[, 1] & seq_along(filled) <= span[, 2])
  trimmed <- length(filled) - length(kept)
  if (trimmed > 0) notify("Trimmed ", counted(trimmed, "empty row"), " at the edges.")
  take_rows(sheet, kept)
}

#' A three-way array of trials as a sheet
#' @param y `array`.
#' @param plan As in `read_data()`; its `time` and `unit` are numbers or names of dimensions.
#' @noRd
array_sheet <- function(y, plan) {
  sizes <- dim(y)
  axes <- plain_names(names(dimnames(y)) %||% character(3))
  axis <- function(role, names) {
    given <- plan[[role]]
    at <- if (is.numeric(given)) given else match(TRUE, axes %in% plain_names(given %||% names))
    if (!is.null(given) && !isTRUE(at %in% 1:3)) reject(given, role, "a dimension of the array")
    at
  }
  time <- axis("time", clock_names)
  unit <- axis("unit", unit_names)
  if (is.na(time) && sum(sizes == max(sizes)) == 1) time <- setdiff(which.max(sizes), unit)[1]
  if (is.na(unit) && isTRUE(time < 3)) unit <- 3
  if (anyNA(c(time, unit)) || time == unit || any(sizes == 0)) {
    fail("It is not clear which dimensions of ", describe(y), " are the time and the trials.",
      hint = "Name them, as in `as_series(data, time = 3, unit = 1)`."
    )
  }
  y <- aperm(y, c(time, unit, setdiff(1:3, c(time, unit))))
  notify(
    "Read the array as ", counted(dim(y)[2], "run"), " of ", counted(dim(y)[1], "row"), " and ",
    counted(dim(y)[3], "series", "series"), "; `as_series(data, time = , unit = )` changes that."
  )
  sheet <- as_sheet(matrix(y, ncol = dim(y)[3], dimnames = list(NULL, dimnames(y)[[3]])), "y")
  sheet$run <- rep(seq_len(dim(y)[2]), each = dim(y)[1])
  sheet$rows <- rep(seq_len(dim(y)[1]), dim(y)[2])
  sheet$runs <- dimnames(y)[[2]]
  sheet$clock <- take_stamps(label_clock(dimnames(y)[[1]]), sheet$rows)
  sheet
}
