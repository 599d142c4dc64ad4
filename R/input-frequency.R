# Series of a lower frequency than their table. A table's `aggregation` has an entry for each: its
# `period`, and the `rule` by which a reading follows from the unseen values of the table's rows.

aggregation_words <- c(mean = "mean", sum = "sum", last = "last value", growth = "growth")
# The seconds in each unit of a grid. They only rank frequencies.
unit_seconds <- c(second = 1, day = 86400, month = 2629800, count = 1)

#' The grid of a table; without a clock, each row is one step
#' @param table The result of `read_data()`.
#' @param rows `logical`. Those that count.
#' @noRd
table_grid <- function(table, rows = TRUE) {
  if (is.null(table$clock)) {
    return(list(unit = "count", count = sequence(tabulate(table$run))[rows], step = 1))
  }
  lay_grid(take_stamps(table$clock, rows), table$run[rows])
}

#' A slower series' periods: each lasts a `step` of some `unit`, and one of them ends at the count
#' `anchor`
#' @param grid The result of `lay_grid()` for its readings.
#' @param fast That of the faster series.
#' @param dated `character(1)` or `NULL`. Whether it is known to be dated by its periods' `"start"`
#'   or `"end"`, or to follow the `"calendar"`.
#' @noRd
slow_period <- function(grid, fast, dated) {
  anchor <- grid$count[1]
  if (grid$unit == "month" && 12 %% grid$step == 0) {
    if (anchor %% grid$step == 0 || identical(dated, "calendar")) anchor <- -1
  } else if (grid$unit == fast$unit && (dated %||% dating_of(grid, fast)) == "start") {
    anchor <- anchor - fast$step
  }
  list(unit = grid$unit, step = grid$step, anchor = anchor, words = frequency_words(grid))
}

#' Whether slower periods are dated by their start or their end
#'
#' If the two series share only their first date, or only their last, that decides. Otherwise hours
#' and Mondays start their periods.
#' @inheritParams slow_period
#' @noRd
dating_of <- function(grid, fast) {
  shared <- abs(range(grid$count) - range(fast$count)) < fast$step / 2
  usually_start <- grid$unit == "second" || (grid$unit == "day" && grid$count[1] %% 7 == 4)
  is_start <- if (xor(shared[1], shared[2])) shared[1] else usually_start
  if (is_start) "start" else "end"
}

#' The number of the slower period that holds each row
#' @param period The result of `slow_period()`.
#' @param table The result of `read_data()`.
#' @param grid Its `table_grid()`.
#' @noRd
period_numbers <- function(period, table, grid = table_grid(table)) {
  count <- grid$count
  if (grid$unit == "second" && period$unit != "second") {
    count <- wall_seconds(table$clock$stamps) %/% 86400
  }
  if (grid$unit != "month" && period$unit == "month") count <- month_count(.Date(count))
  ceiling((count - period$anchor) / period$step - 1e-6)
}

#' For each series, the median number of rows between its values; 1 if any two are neighbours
#' @param present `logical` matrix.
#' @param run `integer`.
#' @noRd
rows_between_values <- function(present, run) {
  apply(present, 2, function(column) {
    steps <- steps_within(which(column), run[column])
    judged <- length(steps) >= min_frequency_steps[["series"]]
    if (judged && min(steps) > 1) stats::median(steps) else 1
  })
}

#' The periods of the series whose values are evenly spaced, but further apart than the rows
#' @param table The result of `read_data()`.
#' @param sampled `character`. Series that are last values, and so belong to their own rows.
#' @noRd
slower_series <- function(table, sampled) {
  present <- if (anyNA(table$values)) !is.na(table$values)
  apart <- if (!is.null(present)) rows_between_values(present, table$run)
  if (all(apart == 1) || all(apart > 1)) {
    return(list())
  }
  fast <- table_grid(table)
  compact(lapply(which(apart > 1), function(j) {
    grid <- table_grid(table, present[, j])
    if (fast$unit == "count") {
      even <- even_steps(steps_within(fast$count[present[, j]], table$run[present[, j]]), 1e-3)
      grid <- c(list(unit = "count", count = fast$count[present[, j]]), even)
    }
    # Values at uneven times are an ordinary series with many gaps.
    dated <- if (colnames(present)[j] %in% sampled) "end"
    if (!anyNA(c(grid$position, grid$spans))) list(period = slow_period(grid, fast, dated))
  }))
}

#' Find a table's slower series, and give each its rule
#' @param table The result of `read_data()`.
#' @param aggregation As in [as_series()].
#' @noRd
with_aggregation <- function(table, aggregation = NULL) {
  slow <- table$aggregation[names(table$aggregation) %in% colnames(table$values)]
  if (!is.null(aggregation) && !rlang::is_vector(aggregation)) {
    reject(aggregation, "aggregation", "a rule for each slower series, such as \"mean\"")
  }
  is_last <- unlist(aggregation) %in% "last"
  sampled <- if (any(is_last)) names(aggregation)[is_last] %||% colnames(table$values)
  found <- slower_series(table, sampled)
  slow <- c(slow, found[!names(found) %in% names(slow)])
  rules <- check_aggregation(aggregation, names(slow), colnames(table$values))
  for (name in names(slow)) {
    if (is.null(slow[[name]]$rule)) report_slower(table, name, slow[[name]]$period, rules[[name]])
    slow[[name]]$rule <- rules[[name]] %||% slow[[name]]$rule %||% "mean"
  }
  table$aggregation <- if (length(slow) > 0) slow
  table
}

#' Say how a slower series was understood
#' @inheritParams period_numbers
#' @param name `character(1)`.
#' @param rule `character(1)`, or `NULL` if the user has given none.
#' @noRd
report_slower <- function(table, name, period, rule) {
  group <- group_numbers(list(table$run, period_numbers(period, table)))
  read <- group[!is.na(table$values[, name])]
  # The first period may be cut short.
  rows <- range(which(group == read[min(2, length(read))]))
  notify(
    quoted(name), " is ", period$words, ", and one of its periods runs from ",
    row_label(table, rows[1]), " to ", row_label(table, rows[2]), ".",
    if (is.null(rule)) {
      paste(
        " Took each value for the mean over its period; `as_series(data, aggregation = )` states",
        "\"sum\", \"last\" or \"growth\" instead."
      )
    }
  )
}

#' @inheritParams with_aggregation
#' @param slow,series `character`. The slower series, and all.
#' @return A `list` of rules by series.
#' @noRd
check_aggregation <- function(aggregation, slow, series) {
  if (is.null(aggregation)) {
    return(list())
  }
  if (is.list(aggregation) && all(lengths(aggregation) == 1)) aggregation <- unlist(aggregation)
  if (!is.character(aggregation) || !(length(aggregation) == 1 || rlang::is_named(aggregation))) {
    reject(aggregation, "aggregation", "one rule, or several that are named by series")
  }
  rules <- vapply(aggregation, check_option, "", "aggregation", names(aggregation_words))
  named <- names(aggregation)
  chosen <- if (is.null(named)) slow else check_series(named, "aggregation", series)
  not_slow <- setdiff(chosen, slow)
  if (length(chosen) == 0 || length(not_slow) > 0) {
    which <- if (length(chosen) == 0) "no series is" else paste(quoted(not_slow), "is not")
    fail("`aggregation` is for series of a lower frequency than the others, and ", which, ".")
  }
  as.list(stats::setNames(rep_len(rules, length(chosen)), chosen))
}

#' Which dated tables have a lower frequency than the finest
#' @param tables `list` of results of `read_data()`.
#' @noRd
is_slower <- function(tables) {
  grids <- lapply(tables, table_grid)
  units <- vapply(grids, `[[`, "", "unit")
  steps <- vapply(grids, `[[`, 0, "step") * unit_seconds[units]
  judged <- vapply(grids, function(grid) length(grid$count) > 2, NA)
  comparable <- n_distinct(units == "count") == 1
  comparable & judged & steps > max_step_ratio[["tables"]] * min(Inf, steps[judged])
}

#' Put a slower table's values into the last row of each of its periods
#' @param table,slow Results of `read_data()`, of one run each.
#' @noRd
with_slower_table <- function(table, slow) {
  grid <- table_grid(table)
  slow_grid <- table_grid(slow)
  stamps <- slow$clock$stamps
  # A `ts` dates each period by its start, and only a month's last days end a fiscal period.
  dated <- if (slow_grid$unit == "month" && is.object(stamps)) {
    if (as.POSIXlt(stamps[1])$mday < 25) "calendar"
  } else if (!is.null(slow$clock$frequency)) {
    "start"
  }
  period <- slow_period(slow_grid, grid, dated)
  rows_per_period <- period$step / grid$step
  if (grid$unit == period$unit && abs(rows_per_period - round(rows_per_period)) > 1e-3) {
    fail(
      "The periods of ", quoted(colnames(slow$values)), " (", period$words, ") hold no whole ",
      "number of those of the other series (", frequency_words(grid), ")."
    )
  }
  own <- period_numbers(period, slow)
  if (grid$unit == period$unit && grid$unit %in% c("month", "count")) {
    last <- floor((period$anchor + own * period$step - grid$count[1]) / grid$step + 1e-3)
    new <- setdiff(last, round((grid$count - grid$count[1]) / grid$step))
    table <- with_empty_rows(table, grid, rep(1L, length(new)), new)
  }
  numbers <- period_numbers(period, table)
  at <- replace(match(numbers, own), duplicated(numbers, fromLast = TRUE), NA)
  if (sum(!is.na(at)) < length(own)) {
    notify(
      "Left out ", counted(length(own) - sum(!is.na(at)), "period"), " of ",
      quoted(colnames(slow$values)), " in which the other series have no rows."
    )
  }
  table$values <- cbind(table$values, slow$values[at, , drop = FALSE])
  table$aggregation[colnames(slow$values)] <- list(list(period = period))
  table$codes <- c(table$codes, slow$codes)
  table
}

#' The number of the slower period one step before or after some rows, which the table may lack
#' @inheritParams period_numbers
#' @param rows `integer`.
#' @param step `numeric(1)`. 1 or -1.
#' @noRd
period_beside <- function(period, table, grid, rows, step) {
  beside <- list(unit = grid$unit, count = grid$count[rows] + step * grid$step)
  if (grid$unit %in% c("second", "day")) {
    stamps <- later_stamps(table$clock, grid, rows, rep(step, length(rows)))
    if (inherits(stamps, "Date")) beside$count <- floor(as.numeric(stamps))
    table <- list(clock = new_clock(stamps))
  }
  period_numbers(period, table, beside)
}

#' Move each reading of a slower series to the last row of its period, and note what it covers
#'
#' Each entry gains the `rows` of the readings, the `span` of each in rows and, for growth, the span
#' `before` it.
#' @param table The result of `with_aggregation()`, with a row for every period.
#' @noRd
with_spans <- function(table) {
  grid <- table_grid(table)
  for (name in names(table$aggregation)) {
    slow <- table$aggregation[[name]]
    number <- period_numbers(slow$period, table, grid)
    group <- group_numbers(list(table$run, number))
    size <- tabulate(group)
    last <- cumsum(size)
    ends <- period_beside(slow$period, table, grid, last, 1) != number[last]
    whole <- ends & period_beside(slow$period, table, grid, last - size + 1, -1) != number[last]
    follows <- c(FALSE, diff(number[last]) == 1 & diff(table$run[last]) == 0)
    usable <- switch(slow$rule,
      last = ends,
      growth = whole & follows & c(FALSE, utils::head(whole, -1)),
      whole
    )
    read <- which(!is.na(table$values[, name]))
    kept <- read[usable[group[read]]]
    if (length(kept) < length(read)) {
      notify(
        "Left out ", counted(length(read) - length(kept), "value"), " of ", quoted(name),
        ", for periods that the rows do not fully cover."
      )
    }
    at <- group[kept]
    table$values[, name] <- replace(rep(NA, length(group)), last[at], table$values[kept, name])
    span <- if (slow$rule == "last") rep(1, length(at)) else size[at]
    before <- if (slow$rule == "growth") size[at - 1] else numeric(length(at))
    table$aggregation[[name]][c("rows", "span", "before")] <- list(last[at], span, before)
  }
  table
}

#' "gdp is quarterly, and each value is the mean over its period."
#' @param slow `list`. A table's `aggregation`.
#' @noRd
aggregation_sentences <- function(slow) {
  vapply(names(slow), USE.NAMES = FALSE, function(name) {
    paste0(
      name, " is ", slow[[name]]$period$words, ", and each of its values is the ",
      aggregation_words[[slow[[name]]$rule]], " over that period."
    )
  }, "")
}
