# Missing values and missing periods, which are judged when a model is fitted.

# The steps that it takes to judge the frequency of a series, and of a run. With fewer, chance gaps
# pass for a lower frequency; with more, short ones go unchecked.
min_frequency_steps <- c(series = 3, run = 10)

#' @param table The result of `read_data()`.
#' @param i `integer(1)`. One of its rows.
#' @noRd
row_label <- function(table, i) {
  row <- paste("row", table$rows[i])
  time <- if (!is.null(table$clock)) format_time(table$clock$stamps[i], table$clock$frequency)
  if (is.null(time)) row else paste0(time, " (", row, ")")
}

#' "In run 2: ", if there are several
#' @inheritParams row_label
#' @noRd
run_prefix <- function(table, i) {
  if (max(table$run) > 1) paste0("In run ", table$runs[table$run[i]] %||% table$run[i], ": ")
}

#' Keep each run's rows from the first complete one to the last
#' @param table The result of `read_data()`, with `xreg`.
#' @noRd
trim_to_common_span <- function(table) {
  if (!anyNA(table$values) && !anyNA(table$xreg)) {
    return(table)
  }
  present <- !is.na(cbind(table$values, table$xreg))
  check_common_frequency(table, present)
  spans <- lapply(seq_len(ncol(present)), function(j) spans_by_run(present[, j], table$run))
  starts <- do.call(cbind, lapply(spans, function(span) span[, 1]))
  ends <- do.call(cbind, lapply(spans, function(span) span[, 2]))
  rows <- seq_along(table$run)
  kept <- which(rows >= apply(starts, 1, max)[table$run] & rows <= apply(ends, 1, min)[table$run])
  if (length(kept) == 0) {
    absent <- colnames(present)[is.na(starts[1, ])]
    if (length(absent) > 0) fail(run_prefix(table, 1), quoted(absent), " has no values.")
    early <- quoted(colnames(present)[which.min(ends[1, ])])
    late <- quoted(colnames(present)[which.max(starts[1, ])])
    fail("The series never overlap: ", early, " ends before ", late, " starts.",
      hint = "Choose some with `as_series(data, series = )`."
    )
  }
  if (length(kept) < length(rows)) {
    lost <- setdiff(table$run, table$run[kept])
    absent <- colSums(!present[-kept, , drop = FALSE])
    short <- utils::head(order(-absent), sum(absent > 0))
    span <- paste(row_label(table, kept[1]), "to", row_label(table, max(kept)))
    notify(
      "Trimmed ", counted(length(rows) - length(kept), "row"), " at the edges, where ",
      quoted(colnames(present)[short], most = 6), " had no values.",
      if (max(table$run) == 1) paste0(" The data run from ", span, "."),
      if (length(lost) > 0) {
        paste0(" Nothing is left of run ", listing(table$runs[lost] %||% lost), ".")
      }
    )
  }
  without_empty_runs(take_rows(table, kept))
}

#' Refuse a series that is never observed twice in a row, beside others that are
#' @inheritParams trim_to_common_span
#' @param present `logical` matrix.
#' @noRd
check_common_frequency <- function(table, present) {
  gaps <- apply(present, 2, function(column) {
    steps <- steps_within(which(column), table$run[column])
    judged <- length(steps) >= min_frequency_steps[["series"]]
    if (judged && min(steps) > 1) stats::median(steps) else 1
  })
  if (all(gaps == 1) || all(gaps > 1)) {
    return(invisible())
  }
  sparse <- which.max(gaps)
  words <- function(rows) frequency_words(lay_grid(take_stamps(table$clock, rows), table$run[rows]))
  finding <- if (is.null(table$clock)) {
    paste("has a value only every", gaps[sparse], "rows")
  } else {
    paste("is", words(present[, sparse]), "and the table is", words(TRUE))
  }
  name <- quoted(colnames(present)[sparse])
  fail("The frequencies of the series must match, but ", name, " ", finding, ".",
    hint = "Aggregate the others to that frequency, or leave it out."
  )
}

#' Refuse infinite cells, and missing ones unless they may be dropped
#' @inheritParams trim_to_common_span
#' @param na_action `character(1)`.
#' @noRd
check_cells <- function(table, na_action) {
  cells <- cbind(table$values, table$xreg)
  refuse <- function(bad, what, hint) {
    i <- which(rowSums(bad) > 0)[1]
    names <- sort_names(colnames(cells)[bad[i, ]])
    mark <- clean_text(table$columns[[names[1]]][i])
    marked <- isTRUE(!mark %in% c(NA, "", "Inf", "-Inf"))
    fail(
      run_prefix(table, i), "There is ", what, " value in ", quoted(names), " at ",
      row_label(table, i), if (marked) paste0(", where the cell holds ", quoted(mark)),
      if (sum(bad) > length(names)) paste0("; there are ", sum(bad), " in all"), ".",
      hint = hint
    )
  }
  if (any(is.infinite(cells))) {
    hint <- "`Inf` often comes from the logarithm of zero or a division by zero."
    refuse(is.infinite(cells), "an infinite", hint)
  }
  if (anyNA(cells) && na_action == "fail") {
    hint <- "Fill it in, or use `na_action = \"drop\"` to leave out the rows that need it."
    refuse(is.na(cells), "a missing", hint)
  }
}

#' The result of `lay_grid()` for a table, refusing gaps unless they may be dropped
#' @inheritParams check_cells
#' @noRd
row_positions <- function(table, na_action) {
  run <- table$run
  if (is.null(table$clock)) {
    return(list(position = sequence(tabulate(run)), holidays = numeric(length(run))))
  }
  grid <- lay_grid(table$clock, run)
  steps <- if (max(run) > 1) split(steps_within(grid$count, run), run[-1][diff(run) == 0])
  least <- vapply(steps[lengths(steps) >= min_frequency_steps[["run"]]], min, 0)
  if (max(0, least) > max_step_ratio[["runs"]] * min(Inf, least)) {
    fail("The runs have different frequencies: their rows are not equally far apart in time.")
  }
  between <- function(i) {
    paste("between", listing(format_time(table$clock$stamps[i + 0:1], table$clock$frequency)))
  }
  if (anyNA(grid$position)) {
    i <- which(is.na(grid$position))[1] - 1
    fail(run_prefix(table, i), "The rows are unevenly spaced in time, first ", between(i), ".",
      hint = "Aggregate to one frequency, or remove the time column to count each row as a period."
    )
  }
  skipped <- diff(grid$position) - 1
  gaps <- which(skipped > 0)
  if (length(gaps) > 0 && na_action == "fail") {
    fail(
      run_prefix(table, gaps[1]), "All series have a gap ", between(gaps[1]), ": ",
      counted(skipped[gaps[1]], "period is", "periods are"), " missing",
      if (length(gaps) > 1) paste0(" (", counted(length(gaps), "gap"), " in all)"), ".",
      hint = "Fill them in, or use `na_action = \"drop\"` to leave out rows whose lags are missing."
    )
  }
  grid
}
