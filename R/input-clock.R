# Chooses the clock of a sheet among its columns, once for all its runs.

# Cells hold the time if more than this share of them read as times. A smaller one takes other text
# for the time; a larger one lets a few notes hide it.
min_time_share <- 0.5
# A second date column is compared with the first only if it has this share of its distinct dates. A
# smaller share refuses tables that also have coarser dates; a larger one misses misaligned series.
min_rival_share <- 0.5
# Undated rows at the edges are notes, up to the larger of this count and share. More would set
# aside data whose dates are in another spelling; fewer would refuse long footers.
max_undated <- c(rows = 10, share = 0.05)

#' The finest clock among a table's columns
#' @param columns Named `list`.
#' @param stated `logical(1)`. Whether the user has named them as the time.
#' @param declared The sheet's `declared_roles()`.
#' @return `list(clock, used, rank, unused, rivals)`: the columns it came from, the other time
#'   columns, and the clocks of those that are dates.
#' @noRd
find_clock <- function(columns, stated, declared = NULL) {
  # Fractional numbers can be the time only under a time-like name. This skips most columns of a
  # wide table.
  fractional <- vapply(columns, function(x) {
    is.double(x) && !is.object(x) && isTRUE(x[1] != round(x[1]))
  }, NA)
  indexed <- names(columns) %in% c(declared$index, declared$counter)
  alone <- indexed | (stated && length(columns) == 1)
  tried <- stated | alone | !fractional | plain_names(names(columns)) %in% clock_names
  clocks <- stats::setNames(vector("list", length(columns)), names(columns))
  clocks[tried] <- Map(column_clock, columns[tried], names(columns)[tried], alone[tried])
  candidates <- lapply(which(lengths(clocks) > 0), function(i) list(clock = clocks[[i]], used = i))
  parts <- stats::setNames(columns, calendar_names(columns))
  candidates <- lapply(compact(c(list(split_clock(parts)), candidates)), join_time_of_day, parts)
  joined <- lapply(candidates, `[[`, "clock")
  detail <- vapply(joined, function(clock) {
    stamps <- as.numeric(clock$stamps)
    if (isFALSE(is.unsorted(stamps, strictly = TRUE))) length(stamps) else n_distinct(stamps)
  }, 0)
  name <- plain_names(names(columns)[vapply(candidates, function(found) found$used[1], 0)])
  # Real dates outrank a counter, since they may show that the rows run backwards. But the prompts
  # of a diary study order the rows within a day, which dates cannot.
  rank <- 2 * (name %in% c(time_names, "t", "time")) + (name %in% counter_names) / 2
  rank[vapply(joined, is_calendar, NA)] <- 3
  prompts <- name %in% prompt_names
  if (any(prompts) && !any(vapply(joined, has_even_times, NA))) rank[prompts] <- 4
  # An `id` that repeats names units.
  rank[name == "id" & detail < lengths(columns)[1]] <- NA
  indexes <- function(found) identical(names(columns)[found$used[1]], declared$index)
  # A declared index wins. Of the candidates that start with it, the last is that column alone.
  rank[utils::tail(which(vapply(candidates, indexes, NA)), 1)] <- 5
  if (all(is.na(rank))) {
    return(list())
  }
  first <- order(-floor(rank), name == "id", -detail, -rank)[1]
  best <- c(candidates[[first]], rank = rank[first])
  best$unused <- setdiff(unlist(lapply(candidates, `[[`, "used")), best$used)
  best$rivals <- if (best$rank < 4) Filter(is_calendar, clocks[best$unused])
  best
}

#' Whether a clock has times of day that lie on a grid
#' @param clock A clock.
#' @noRd
has_even_times <- function(clock) {
  inherits(clock$stamps, "POSIXct") &&
    !anyNA(lay_grid(new_clock(sort(unique(clock$stamps))))$position)
}

#' @param clock A clock, or `NULL`.
#' @noRd
is_calendar <- function(clock) {
  is.object(clock$stamps) || !is.null(clock$frequency)
}

#' Refuse a sheet whose series each have their own dates, if these differ
#' @param sheet A sheet.
#' @param found The result of `find_clock()`.
#' @param source `character(1)`. The chosen column.
#' @noRd
check_rival_dates <- function(sheet, found, source) {
  names <- names(sheet$columns)
  is_series <- !names %in% c(source, names(found$rivals)) & !vapply(sheet$columns, is_label, NA)
  for (rival in names(found$rivals)) {
    places <- sort(match(c(source, rival), names))
    part <- findInterval(which(is_series), places)
    stamps <- list(found$clock$stamps, found$rivals[[rival]]$stamps)
    # Adjacent date columns are the two ends of a period, and a last one, such as a release date,
    # has no series of its own.
    heads_series <- 1 %in% part && any(part != 1)
    if (!heads_series || n_distinct(stamps[[2]]) < min_rival_share * n_distinct(stamps[[1]])) next
    text <- Map(format_time, stamps, list(found$clock$frequency, found$rivals[[rival]]$frequency))
    row <- which(text[[1]] != text[[2]] | xor(is.na(stamps[[1]]), is.na(stamps[[2]])))[1]
    if (is.na(row)) next
    cut <- if (2 %in% part) places[2] else places[1] + 1
    tables <- paste0("list(data[1:", cut - 1, "], data[", cut, ":", length(names), "])")
    fail(
      "The date columns ", quoted(c(source, rival)), " disagree, first in row ", sheet$rows[row],
      ": ", text[[1]][row], " and ", text[[2]][row], ".",
      hint = c(
        paste0("To join the series by date, use `as_series(", tables, ")`."),
        paste0("If one column dates them all, use `as_series(data, time = ", quoted(source), ")`.")
      )
    )
  }
}

#' Which columns date the table, a release or a unit, and so not its rows
#' @param columns Named `list`.
#' @noRd
are_side_dates <- function(columns) {
  is_dated <- vapply(columns, function(column) is.object(column) || is_text(column), NA)
  if (!any(is_dated)) {
    return(is_dated)
  }
  plain <- plain_names(names(columns))
  judged <- !vapply(columns, is.numeric, NA) & !plain %in% time_names
  repeated <- judged & grepl("start|birth|enrol|vintage", plain)
  repeated[repeated] <- vapply(columns[repeated], repeats_like_key, NA)
  constant <- replace(judged, judged, vapply(columns[judged], is_constant, NA))
  is_dated & (constant | repeated | grepl("updat|revis|download|releas|retriev", plain))
}

#' Which numeric columns may be the time
#' @inheritParams with_clock
#' @noRd
may_count_time <- function(sheet, name, plan) {
  plain <- plain_names(names(sheet$columns))
  if (name != "xreg") {
    return(rep(is.null(sheet$clock), length(plain)))
  }
  # An outside regressor may well be a year. It is the time if it is unsorted, has its quarters
  # beside it, or has a different number of rows than the data.
  dated <- plain %in% time_names & isTRUE(plan$timed)
  backwards <- vapply(sheet$columns, function(x) is.numeric(x) && isTRUE(is.unsorted(x)), NA)
  no_trend <- any(dated & backwards) || !identical(sheet$n_rows, plan$n_rows)
  plain %in% plain_names(plan$time_columns) | (dated & no_trend & !all(dated))
}

#' Give a sheet its clock, and take the columns that made it up out of its series
#' @param sheet A sheet.
#' @inheritParams read_data
#' @return The sheet, with the `time_cells` that were used and the names of the `unused_times`.
#' @noRd
with_clock <- function(sheet, name, plan) {
  columns <- sheet$columns
  stated <- !is.null(plan[["time"]])
  index <- sheet$declared$index
  numbering <- setdiff(names(columns)[unlist(Map(is_row_number, columns, names(columns)))], index)
  plain <- vapply(columns, function(column) is.numeric(column) && !is_declared_time(column), NA)
  searched <- names(columns)[may_count_time(sheet, name, plan) | !plain | names(columns) %in% index]
  assigned <- unlist(plan[c("unit", "name", "value", "series")])
  keys <- if (!is.null(index)) sheet$declared$keys
  searched <- plan[["time"]] %||% setdiff(searched, c(numbering, assigned, keys))
  main <- searched[stated | searched %in% index | !are_side_dates(columns[searched])]
  found <- find_clock(columns[main], stated, sheet$declared)
  if (!is.null(found$clock)) {
    searched <- main
  } else if (length(main) < length(searched)) {
    found <- find_clock(columns[searched], stated)
  }
  if (stated && (is.null(found$clock) || length(found$used) < length(searched))) {
    fail("The time cannot be read from ", quoted(searched), ".",
      hint = c(
        "Several columns must be a year with its parts, or a date with a time of day.",
        "For counts within days or trials, give the inner one as `time` and the outer as `unit`."
      )
    )
  }
  sources <- searched[found$used]
  if (length(found$rivals) > 0) check_rival_dates(sheet, found, sources[1])
  numbering <- setdiff(numbering, c(sources, assigned))
  if (length(numbering) > 0) {
    notify("Set aside the row numbers in ", quoted(numbering), "; they do not order the rows.")
  }
  sheet$clock <- found$clock %||% sheet$clock %||% sheet$named_clock %||% label_clock(sheet$labels)
  for (note in sheet$clock$note) notify(note)
  sheet$columns <- columns[!names(columns) %in% c(sources, numbering)]
  restated <- if (name == "y") restated_times(sheet$columns, sheet$clock)
  c(sheet, list(
    time_cells = columns[sources],
    before_time = names(columns)[cumsum(names(columns) %in% sources) == 0 & length(sources) > 0],
    unused_times = union(searched[found$unused], setdiff(c(index, restated), c(sources, assigned))),
    time_is_sure = stated || !isTRUE(found$rank < 2)
  ))
}

#' Set aside the rows at either end that have no time, and refuse any in between
#' @param sheet A sheet with its clock.
#' @noRd
without_undated_rows <- function(sheet) {
  undated <- !is.finite(sheet$clock$stamps)
  if (!any(undated)) {
    return(sheet)
  }
  cells <- lapply(c(sheet$time_cells, sheet$columns), `[`, undated)
  # An empty row between dated rows says nothing; a real gap shows in the dates.
  rows <- which(undated)[!Reduce(`&`, lapply(cells, is_blank))]
  span <- spans_by_run(!undated, sheet$run)
  inside <- rows > span[sheet$run[rows], 1] & rows < span[sheet$run[rows], 2]
  inside[is.na(inside)] <- TRUE
  written <- clean_text((sheet$time_cells[1][[1]] %||% character())[rows])
  shown <- ifelse(written %in% c(NA, ""), "", paste0(" (\"", written, "\")"))
  text <- paste0(sheet$rows[rows], shown)
  most <- max(max_undated[["rows"]], max_undated[["share"]] * length(undated))
  valued <- !Reduce(`&`, lapply(sheet$columns, function(column) is_blank(column[rows])), TRUE)
  if (any(inside) || sum(valued) > most) {
    fail("The time of row ", text[which.max(2 * inside + valued)], " cannot be read.",
      hint = "Remove subtotals and notes between the rows, and write every date the same way."
    )
  }
  aside <- paste("Set aside", counted(length(rows), "row"))
  if (length(rows) > 0) notify(aside, " with no time at the edges: ", listing(text, most = 4), ".")
  coded <- rows[grepl("(^|\")transform", tolower(written))]
  if (length(coded) == 1) sheet$codes <- vapply(sheet$columns, function(x) clean_text(x[coded]), "")
  take_rows(sheet, !undated)
}
