# Missing values and missing periods, which are judged when a model is fitted.

#' @param table The result of `read_data()`.
#' @param i `integer(1)`. One of its rows.
#' @noRd
row_label <- function(table, i) {
  row <- paste("row", table$rows[i])
  if (is.null(table$clock)) {
    return(row)
  }
  paste0(format_time(table$clock$stamps[i], table$clock$frequency), " (", row, ")")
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
  ends <- lapply(1:2, function(side) do.call(cbind, lapply(spans, function(span) span[, side])))
  first <- apply(ends[[1]], 1, max)
  last <- apply(ends[[2]], 1, min)
  kept <- which(seq_along(table$run) >= first[table$run] & seq_along(table$run) <= last[table$run])
  if (length(kept) == 0) {
    absent <- is.na(ends[[1]][1, ])
    if (any(absent)) {
      fail(run_prefix(table, 1), quoted(colnames(present)[absent]), " has no values.")
    }
    names <- colnames(present)[c(which.min(ends[[2]][1, ]), which.max(ends[[1]][1, ]))]
    fail("The series never overlap: ", quoted(names[1]), " ends before ", quoted(names[2]),
      " starts.",
      hint = "Choose some with `as_series(data, series = )`."
    )
  }
  if (length(kept) < length(table$run)) {
    lost <- setdiff(table$run, table$run[kept])
    absent <- colSums(!present[-kept, , drop = FALSE])
    short <- utils::head(order(-absent), sum(absent > 0))
    notify(
      "Trimmed ", counted(length(table$run) - length(kept), "row"), " at the edges, where ",
      quoted(colnames(present)[short], most = 6), " had no values.",
      if (max(table$run) == 1) {
        paste0(
          " The data run from ", row_label(table, kept[1]), " to ", row_label(table, max(kept)), "."
        )
      },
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
    if (length(steps) >= 3 && min(steps) > 1) stats::median(steps) else 1
  })
  if (all(gaps == 1) || all(gaps > 1)) {
    return(invisible())
  }
  sparse <- which.max(gaps)
  grid <- if (!is.null(table$clock)) lay_grid(table$clock, table$run)
  own <- if (!is.null(grid)) lay_grid(
    take_stamps(table$clock, present[, sparse]), table$run[present[, sparse]]
  )
  fail(
    "The frequencies of the series must match, but ", quoted(colnames(present)[sparse]),
    if (is.null(grid)) {
      paste(" has a value only every", gaps[sparse], "rows.")
    } else {
      paste0(" is ", frequency_words(own), " and the table is ", frequency_words(grid), ".")
    },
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
    fail(
      run_prefix(table, i), "There is ", what, " value in ", quoted(names), " at ",
      row_label(table, i),
      if (isTRUE(!mark %in% c(NA, "", "Inf", "-Inf"))) {
        paste0(", where the cell holds ", quoted(mark))
      },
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
  check_run_frequencies(grid, run)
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

#' @param grid The result of `lay_grid()`.
#' @param run `integer`.
#' @noRd
check_run_frequencies <- function(grid, run) {
  if (max(run) == 1) {
    return(invisible())
  }
  steps <- split(steps_within(grid$count, run), run[-1][diff(run) == 0])
  least <- vapply(steps[lengths(steps) >= 10], min, 0)
  if (max(0, least) > 1.5 * min(Inf, least)) {
    fail("The runs have different frequencies: their rows are not equally far apart in time.")
  }
}
