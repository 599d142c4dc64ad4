# The columns that say which unit a row belongs to, or which series it holds.

unit_names <- c(
  "unit", "run", "trial", "subject", "participant", "person", "session", "id", "firm", "company",
  "country", "countryname", "geo", "entity", "replicate", "epoch"
)
place_names <- c(
  "location", "region", "state", "area", "refarea", "city", "site", "station", "iso3", "country",
  "countryname", "geo"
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
  numbered <- function(values) match(values, unique(values))
  Reduce(function(groups, column) {
    own <- numbered(as.vector(unclass(column)))
    if (max(0, groups) < 2) own else numbered((groups - 1) * as.numeric(max(own)) + own)
  }, columns, 1)
}

#' Whether no two rows of some columns are the same. Sorting is far quicker here than hashing.
#' @inheritParams group_numbers
#' @noRd
are_distinct <- function(columns) {
  columns <- lapply(unname(columns), function(column) {
    if (is.character(column)) group_numbers(list(column)) else as.vector(unclass(column))
  })
  sorted <- do.call(order, c(columns, method = "radix"))
  earlier <- sorted[-length(sorted)]
  later <- sorted[-1]
  for (column in rev(columns)) {
    pair <- list(column[earlier], column[later])
    same <- which(pair[[1]] == pair[[2]] | (is.na(pair[[1]]) & is.na(pair[[2]])))
    earlier <- earlier[same]
    later <- later[same]
  }
  length(later) == 0
}

#' @param column Any vector.
#' @noRd
repeats_like_key <- function(column) {
  n_distinct(column) <= max_key_share * length(column)
}

#' The columns that could be keys, with the surer ones first
#' @param sheet A sheet with its clock.
#' @noRd
key_candidates <- function(sheet) {
  columns <- sheet$columns
  plain <- plain_names(names(columns))
  named <- plain %in% c(unit_names, series_names) | grepl("id$|code$", plain)
  named[named] <- vapply(columns[named], function(x) is_text(x) || are_counts(x, 0), NA)
  # A counter can be the unit of a finer one, as a day is of its prompts.
  outer <- names(columns) %in% sheet$unused_times & sheet$time_is_sure &
    !plain %in% c("hour", "minute", "second", "seconds")
  sure <- named | outer | vapply(columns, is_label, NA)
  keys <- Filter(function(column) repeats_like_key(column) && !is_constant(column), columns[sure])
  setdiff(names(keys), sheet$stacked)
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
  base <- c(list(sheet$run, sheet$clock$stamps), sheet$columns[known])
  separates <- function(set) are_distinct(c(groups[set], base))
  for (size in seq_len(min(key_search[["size"]], length(candidates)))) {
    sets <- Filter(separates, utils::combn(candidates, size, simplify = FALSE))
    if (length(sets) > 0) {
      return(if (length(sets) == 1) sets[[1]])
    }
  }
}

#' Which columns name the `unit`, and in a long table the series' `name` and its `value`
#' @param sheet A sheet with its clock.
#' @inheritParams read_data
#' @noRd
choose_keys <- function(sheet, plan, name) {
  values <- plan[["value"]] %||% sheet$stacked
  keys <- list(unit = plan[["unit"]], name = plan[["name"]], value = values)
  known <- c(keys$unit, keys$name)
  if (is.null(sheet$clock)) {
    if (!is.null(keys$name)) fail("A long table needs a time. Name it with `time`.")
    unit <- keys$unit %||% named_unit(sheet) %||% if (name == "y") counted_unit(sheet, plan)
    return(list(unit = unit, only = values))
  }
  open <- open_keys(sheet, known)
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
  declared <- if (all(open %in% sheet$declared$keys)) open
  keys$name <- keys$name %||% name_key(sheet$columns[open]) %||% declared %||%
    fail_repeated_stamp(sheet, known)
  replace(keys, "unit", list(c(keys$unit, setdiff(open, keys$name))))
}

#' The keys that the user has not named
#' @inheritParams find_keys
#' @noRd
open_keys <- function(sheet, known) {
  repeated <- repeats_time(sheet, known)
  declared <- sheet$columns[setdiff(intersect(sheet$declared$keys, names(sheet$columns)), known)]
  declared <- names(Filter(Negate(is_constant), declared))
  believed <- length(declared) > 0 && (repeated || (sheet$declared$firm && length(known) == 0))
  if (believed && !repeats_time(sheet, c(known, declared))) {
    declared
  } else if (repeated) {
    find_keys(sheet, known) %||% person_key(sheet, known) %||% fail_repeated_stamp(sheet, known)
  } else if (length(known) == 0) {
    named_unit(sheet)
  }
}

#' Which of a long table's keys name the series; `NULL` if that is not clear
#' @param keys Named `list` of columns.
#' @noRd
name_key <- function(keys) {
  plain <- plain_names(names(keys))
  named <- length(keys) == 1 | plain %in% series_names
  holds_country_codes <- function(key) all(grepl("^[A-Z]{3}$", clean_text(unique(key))))
  units <- plain %in% unit_names
  places <- plain %in% place_names
  if (all(units | places) || !any(units)) units <- units | places
  # A subject is a person, but in the statistics of places it is a topic.
  topic <- plain == "subject" & vapply(keys, is_label, NA) &
    !vapply(keys, function(key) any(grepl("[0-9]$", clean_text(unique(key)))), NA)
  places <- places | (!topic & vapply(keys, holds_country_codes, NA))
  if (any(topic) && any(places)) units <- (units | places) & !topic
  if (any(named)) names(keys)[named] else if (sum(!units) == 1) names(keys)[!units]
}

#' Whether two rows have the same run, time and keys
#' @inheritParams find_keys
#' @noRd
repeats_time <- function(sheet, known) {
  stamps <- as.numeric(sheet$clock$stamps)
  is.unsorted(stamps, strictly = TRUE) &&
    !are_distinct(c(list(sheet$run, stamps), sheet$columns[known]))
}

#' The numeric column that identifies persons, where the time restarts for each. It must be named
#' like an id, or the time like sessions.
#' @inheritParams find_keys
#' @noRd
person_key <- function(sheet, known) {
  key <- restart_key(sheet, as.numeric(sheet$clock$stamps), known)
  sessions <- any(plain_names(names(sheet$time_cells)) %in% c(session_names, prompt_names))
  if (!is.null(key) && (sessions || any(is_id_name(key)))) key
}

#' The columns of whole numbers that are constant between restarts of the time, and differ from one
#' such block to the next
#' @param time `numeric`.
#' @inheritParams find_keys
#' @noRd
restart_key <- function(sheet, time, known = NULL) {
  block <- cumsum(c(TRUE, diff(time) <= 0))
  is_steady <- function(column) {
    are_counts(column, 0) && !is_constant(column) && all(steps_within(column, block) == 0)
  }
  free <- if (repeats_like_key(block)) setdiff(names(sheet$columns), known)
  steady <- names(Filter(is_steady, sheet$columns[free]))
  Find(function(key) {
    identical(group_numbers(c(list(sheet$run), sheet$columns[c(known, key)])), block)
  }, c(as.list(steady), if (length(steady) > 1) list(steady)))
}

#' Without a time, the column that changes whenever a counter restarts, as a person's number does
#' @inheritParams choose_keys
#' @noRd
counted_unit <- function(sheet, plan) {
  free <- setdiff(names(sheet$columns), unlist(plan[c("series", "wanted")]))
  is_whole <- function(column) are_counts(column[1], 0) && are_counts(column, 0)
  sheet$columns <- Filter(is_whole, sheet$columns[free])
  for (counter in sheet$columns) {
    block <- cumsum(c(TRUE, diff(counter) <= 0))
    unit <- if (counts_runs(counter, block)) restart_key(sheet, counter)
    if (!is.null(unit)) {
      return(unit)
    }
  }
}

#' Whether a column counts the rows of each run, and starts again in the next
#' @param column Any vector.
#' @param run `integer`.
#' @noRd
counts_runs <- function(column, run) {
  steps <- if (are_counts(column, 0)) steps_within(column, run)
  length(steps) >= min_run_counter[["steps"]] && all(steps > 0) &&
    mean(steps == 1) >= min_run_counter[["share"]] && is.unsorted(column)
}

#' Where no time repeats, only a column that is named like a unit marks runs. Its values must come
#' in blocks, unless the rows have a time and the column holds labels or is called `id`.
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
  counts <- function(name) counts_runs(sheet$columns[[name]], sheet$run)
  counter <- Find(counts, names(sheet$columns))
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
  groups <- group_numbers(c(list(sheet$run, sheet$clock$stamps), sheet$columns[known]))
  row <- anyDuplicated(groups)
  others <- setdiff(names(sheet$columns), known)
  separates <- function(name) are_distinct(c(list(groups), sheet$columns[name]))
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
  for (label in labels) warn_of_spellings(unique(label), "units")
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
  table <- take_rows(table, !duplicated(row))
  table[c("values", "columns")] <- list(without_empty_series(values), list())
  table
}

#' @param values `numeric` matrix.
#' @noRd
without_empty_series <- function(values) {
  empty <- colSums(!is.na(values)) == 0
  if (all(empty)) fail("The series hold only missing values.")
  if (any(empty)) notify("Trimmed empty series: ", quoted(colnames(values)[empty]), ".")
  values[, !empty, drop = FALSE]
}
