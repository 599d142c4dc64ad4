# The columns that say which unit a row belongs to, or which series it holds.

unit_names <- c(
  "unit", "run", "trial", "subject", "participant", "person", "session", "id", "firm", "company",
  "country", "countryname", "geo", "entity", "replicate", "epoch"
)
series_names <- c(
  "name", "series", "seriesname", "seriesid", "seriescode", "variable", "indicator",
  "indicatorname", "indicatorcode", "key", "measure", "item", "channel"
)
value_names <- c("value", "values", "obsvalue", "wert")

# A key's distinct values are at most this share of the rows. A larger one takes more labels and
# series for keys; a smaller one misses units that have few rows.
max_key_share <- 0.5
# The keys in a set, and the columns tried for it. More cost time; fewer miss a table's keys.
key_search <- c(size = 3, columns = 8)
# A count within runs is their time if it has this many steps, and this share of them are 1. Less
# takes rising series for the time; more misses short runs, or those that skip rows.
min_run_counter <- c(steps = 6, share = 0.6)

#' Number the distinct combinations of some columns, in their order of appearance
#' @param columns `list` of vectors.
#' @noRd
group_numbers <- function(columns) {
  Reduce(function(groups, column) {
    column <- unclass(column)
    pairs <- (groups - 1) * as.numeric(length(column)) + match(column, column)
    match(pairs, unique(pairs))
  }, columns, 1)
}

#' The columns that could be keys, with the surer ones first
#' @param sheet A sheet with its clock.
#' @noRd
key_candidates <- function(sheet) {
  columns <- sheet$columns
  plain <- plain_names(names(columns))
  counts <- vapply(columns, n_distinct, 0)
  named <- plain %in% c(unit_names, series_names) | grepl("id$|code$", plain)
  whole <- vapply(columns, function(column) is_text(column) || are_counts(column, 0), NA)
  # A counter can be the unit of a finer one, as a day is of its prompts.
  outer <- names(columns) %in% sheet$unused_times & sheet$time_is_sure &
    !plain %in% c("hour", "minute", "second", "seconds")
  sure <- (named & whole) | outer | vapply(columns, is_label, NA)
  repeated <- counts > 1 & counts <= max_key_share * length(sheet$run)
  setdiff(names(columns)[sure & repeated], sheet$stacked)
}

#' The fewest columns that tell the rows of one time apart; `NULL` if there is no one such set
#' @param sheet A sheet with its clock.
#' @param known `character`. Columns that are keys already.
#' @noRd
find_keys <- function(sheet, known) {
  candidates <- setdiff(key_candidates(sheet), known)
  groups <- lapply(sheet$columns[candidates], function(column) group_numbers(list(column)))
  # A name and its code are one key.
  candidates <- utils::head(candidates[!duplicated(groups)], key_search[["columns"]])
  base <- row_groups(sheet, known)
  separates <- function(set) !anyDuplicated(group_numbers(c(list(base), groups[set])))
  for (size in seq_len(min(key_search[["size"]], length(candidates)))) {
    sets <- Filter(separates, utils::combn(candidates, size, simplify = FALSE))
    if (length(sets) > 0) {
      return(if (length(sets) == 1) sets[[1]])
    }
  }
}

#' Which columns name the `unit`, and in a long table the series' `name` and its `value`
#' @param sheet A sheet with its clock.
#' @param plan As in `read_data()`.
#' @noRd
choose_keys <- function(sheet, plan) {
  values <- plan[["value"]] %||% sheet$stacked
  keys <- list(unit = plan[["unit"]], name = plan[["name"]], value = values)
  known <- c(keys$unit, keys$name)
  if (is.null(sheet$clock)) {
    if (!is.null(keys$name)) fail("A long table needs a time. Name it with `time`.")
    return(list(unit = keys$unit %||% named_unit(sheet), only = values))
  }
  open <- if (anyDuplicated(row_groups(sheet, known))) {
    find_keys(sheet, known) %||% fail_repeated_stamp(sheet, known)
  } else if (length(known) == 0) {
    named_unit(sheet)
  }
  rest <- setdiff(names(sheet$columns), c(known, open, sheet$unused_times, key_candidates(sheet)))
  numeric <- rest[!vapply(sheet$columns[rest], is_label, NA)]
  # One column of numbers, or one called "value" beside one called "name", makes a long table.
  named <- !is.null(keys$name) || any(plain_names(open) %in% series_names)
  valued <- numeric[length(numeric) == 1 | (named & plain_names(numeric) %in% value_names)]
  keys$value <- keys$value %||% if (length(valued) == 1) valued
  if (!is.null(keys$name) && is.null(keys$value)) {
    fail("Name the column of values, as in `value = ", quoted(numeric[1]), "`.")
  }
  if (is.null(keys$value) || length(c(keys$name, open)) == 0) {
    return(list(unit = c(keys$unit, open), only = values))
  }
  keys$name <- keys$name %||% name_key(open) %||% fail_repeated_stamp(sheet, known)
  replace(keys, "unit", list(c(keys$unit, setdiff(open, keys$name))))
}

#' Which of a long table's keys name the series; `NULL` if their names do not tell
#' @param keys `character`.
#' @noRd
name_key <- function(keys) {
  named <- length(keys) == 1 | plain_names(keys) %in% series_names
  others <- keys[!plain_names(keys) %in% unit_names]
  if (any(named)) keys[named] else if (length(others) == 1) others
}

#' Number the rows that have the same run, time and keys alike
#' @inheritParams find_keys
#' @noRd
row_groups <- function(sheet, known) {
  group_numbers(c(list(sheet$run, sheet$clock$stamps), sheet$columns[known]))
}

#' Where no time repeats, only a column that is named like a unit marks runs. Its values must come
#' in blocks, unless a time orders the rows and they could be no series.
#' @param sheet A sheet.
#' @noRd
named_unit <- function(sheet) {
  if (!any(plain_names(names(sheet$columns)) %in% unit_names)) {
    return(NULL)
  }
  Find(function(name) {
    plain <- plain_names(name)
    labels <- !is.null(sheet$clock) && (plain == "id" || is_label(sheet$columns[[name]]))
    plain %in% unit_names && (labels || !is.unsorted(group_numbers(sheet$columns[name])))
  }, key_candidates(sheet))
}

#' In runs without a time, a count that starts again in each is the time
#' @param sheet A sheet.
#' @noRd
with_run_counter <- function(sheet) {
  if (!is.null(sheet$clock) || max(sheet$run) == 1 || length(sheet$columns) < 2) {
    return(sheet)
  }
  counter <- Find(function(name) {
    column <- sheet$columns[[name]]
    steps <- if (are_counts(column, 0)) steps_within(column, sheet$run)
    length(steps) >= min_run_counter[["steps"]] && all(steps > 0) &&
      mean(steps == 1) >= min_run_counter[["share"]] && is.unsorted(column)
  }, names(sheet$columns))
  if (!is.null(counter)) {
    notify("Took ", quoted(counter), ", which counts the rows of each run, for the time.")
    sheet$clock <- new_clock(sheet$columns[[counter]])
    sheet$time_cells <- sheet$columns[counter]
    sheet$columns[counter] <- NULL
  }
  sheet
}

#' @inheritParams find_keys
#' @noRd
fail_repeated_stamp <- function(sheet, known) {
  groups <- row_groups(sheet, known)
  row <- anyDuplicated(groups)
  others <- setdiff(names(sheet$columns), known)
  separates <- function(name) !anyDuplicated(group_numbers(c(list(groups), sheet$columns[name])))
  counts <- vapply(sheet$columns[others], n_distinct, 0)
  repeated <- others[order(counts)][sort(counts) <= max_key_share * length(groups)]
  keys <- setdiff(key_candidates(sheet), known)
  unit <- quoted(c(Filter(separates, repeated), keys, "unit")[1])
  name <- quoted(c(rev(keys), "name")[1])
  value <- quoted(c(rev(setdiff(others, keys)), "value")[1])
  time <- names(sheet$time_cells)
  time <- if (length(time) == 1) paste0("time = ", quoted(time), ", ")
  panel <- paste0("`as_series(data, ", time, "unit = ", unit, ")`")
  long <- paste0("`as_series(data, ", time, "name = ", name, ", value = ", value, ")`")
  fail(
    "The time stamp ", format_time(sheet$clock$stamps[row], sheet$clock$frequency),
    " is repeated: it has ", sum(groups == groups[row]), " rows.",
    hint = c(
      paste0("If this is a panel, use ", panel, ", or a list with one table per unit."),
      paste0("If this is a long table, use ", long, "."),
      if (isTRUE(sheet$clock$floating)) "If summer time ended then, use `as.POSIXct(x, tz = )`."
    )
  )
}

#' Split a sheet's runs by its units
#' @param sheet A sheet.
#' @param unit `character`. Their columns.
#' @noRd
with_units <- function(sheet, unit) {
  missing <- Reduce(`|`, lapply(sheet$columns[unit], is.na))
  if (any(missing)) fail("Row ", sheet$rows[which(missing)[1]], " has no ", quoted(unit, "or"), ".")
  run <- group_numbers(c(list(sheet$run), sheet$columns[unit]))
  first <- !duplicated(run)
  labels <- lapply(sheet$columns[unit], function(column) clean_text(column[first]))
  outer <- if (max(sheet$run) > 1) list(sheet$runs[sheet$run[first]] %||% sheet$run[first])
  sheet$runs <- do.call(paste, c(outer, unname(labels)))
  sheet$run <- run
  sheet$unit <- unit
  sheet$columns[unit] <- NULL
  sheet
}

#' A table with a row per time and a column per series, from one with a row per value
#' @param table A sheet with its one column of `values`.
#' @param names `character`. Each row's series.
#' @noRd
widen <- function(table, names) {
  row <- group_numbers(list(table$run, table$clock$stamps))
  series <- unique(names)
  cells <- as.numeric(max(row)) * length(series)
  check_memory(2 * cells, "The wide table", "Choose fewer `series`.")
  values <- matrix(NA_real_, max(row), length(series), dimnames = list(NULL, series))
  values[cbind(row, match(names, series))] <- table$values
  empty <- colSums(!is.na(values)) == 0
  if (any(empty)) notify("Trimmed empty series: ", quoted(series[empty]), ".")
  table <- take_rows(table, !duplicated(row))
  table[c("values", "columns")] <- list(values[, !empty, drop = FALSE], list())
  table
}
