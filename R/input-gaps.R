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
  if (is.null(time)) row else if (is.na(table$rows[i])) time else paste0(time, " (", row, ")")
}

#' "In run 2: ", if there are several
#' @inheritParams row_label
#' @noRd
run_prefix <- function(table, i) {
  if (max(table$run) > 1) paste0("In run ", table$runs[table$run[i]] %||% table$run[i], ": ")
}

#' Keep each run's rows from the first complete one to the last
#' @param table The result of `read_data()`, with `xreg`.
#' @param covered `logical` matrix. Where the series have values.
#' @param reach `numeric(1)`. How far to extend each series' span on either side, as a multiple of
#'   its length.
#' @noRd
trim_to_common_span <- function(table, covered = !is.na(table$values), reach = 0) {
  if (!anyNA(table$values) && !anyNA(table$xreg)) {
    return(table)
  }
  present <- cbind(covered, !is.na(table$xreg))
  spans <- lapply(seq_len(ncol(present)), function(j) {
    span <- spans_by_run(present[, j], table$run)
    beyond <- (j <= ncol(covered)) * reach * sum(span[, 2] - span[, 1] + 1, na.rm = TRUE)
    cbind(span[, 1] - beyond, span[, 2] + beyond)
  })
  if (reach > 0) spans <- c(spans, list(spans_by_run(rowSums(covered) > 0, table$run)))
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

#' What to do about missing values that are an error
#' @param na_action As in `prepare_series()`.
#' @param otherwise `character(1)`. The remedy that does without a model of them.
#' @noRd
gap_hint <- function(na_action, otherwise) {
  if (na_action == "refuse") {
    c(
      paste("This method, or an option given to it, cannot use latent values.", otherwise),
      "Give that argument together with the data, or to `update()` of a fit.",
      "`?\"varcause-latent\"` lists the methods that model them, such as `varcause()`."
    )
  } else {
    c("`na_action = \"model\"` estimates the model from the observed values.", otherwise)
  }
}

#' Refuse a series that is never observed twice in a row, beside others that are
#' @inheritParams check_cells
#' @noRd
check_common_frequency <- function(table, na_action) {
  present <- !is.na(cbind(table$values, table$xreg))
  gaps <- if (!all(present)) rows_between_values(present, table$run)
  if (all(gaps == 1) || all(gaps > 1)) {
    return(invisible())
  }
  sparse <- which.max(gaps)
  words <- function(rows) frequency_words(table_grid(table, rows))
  finding <- if (is.null(table$clock)) {
    paste("has a value only every", gaps[sparse], "rows")
  } else {
    paste("is", words(present[, sparse]), "and the table is", words(TRUE))
  }
  name <- quoted(colnames(present)[sparse])
  remedy <- "Aggregate the others to that frequency, or leave it out."
  fail("The frequencies of the series must match, but ", name, " ", finding, ".",
    hint = if (sparse <= ncol(table$values)) gap_hint(na_action, remedy) else remedy
  )
}

#' Refuse infinite cells, and missing ones unless they may be dropped or modelled
#' @inheritParams trim_to_common_span
#' @inheritParams gap_hint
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
  if (anyNA(cells) && na_action %in% c("fail", "refuse")) {
    hint <- "`na_action = \"drop\"` leaves out the rows that need it."
    refuse(is.na(cells), "a missing", if (anyNA(table$values)) gap_hint(na_action, hint) else hint)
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
  if (length(gaps) > 0 && na_action %in% c("fail", "refuse")) {
    remedy <- "`na_action = \"drop\"` leaves out the rows whose lags are missing."
    fail(
      run_prefix(table, gaps[1]), "All series have a gap ", between(gaps[1]), ": ",
      counted(skipped[gaps[1]], "period is", "periods are"), " missing",
      if (length(gaps) > 1) paste0(" (", counted(length(gaps), "gap"), " in all)"), ".",
      hint = gap_hint(na_action, remedy)
    )
  }
  grid
}
