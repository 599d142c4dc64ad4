# A list holds runs of one system, or dated series to be joined.

#' @param y `list`.
#' @inheritParams read_data
#' @noRd
read_list <- function(y, name, plan) {
  dated <- vapply(y, inherits, NA, c("ts", "zoo", "varcause_series"))
  if (length(y) == 0 || !all(dated | lengths(lapply(y, dim)) == 2)) {
    reject(y, name, "a matrix, data frame or time series, or a list of those",
      hint = "A list holds runs, or dated series. If its elements are plain, use `as.data.frame()`."
    )
  }
  empty <- !dated & vapply(y, NROW, 0) == 0
  if (any(empty) && !all(empty)) {
    notify("Dropped the empty runs: ", listing(names(y)[empty] %||% which(empty)), ".")
    return(read_list(y[!empty], name, plan))
  }
  if (length(y) > 1 && (holds_series(y, plan) || (name == "y" && are_named_series(y, plan)))) {
    tables <- read_each(y, name, plan[!names(plan) %in% c("series", "wanted")])
    if (all(vapply(tables, function(table) !is.null(table$clock), NA))) {
      return(with_chosen_series(join_tables(tables), plan))
    }
  }
  sheet <- if (!any(vapply(y, inherits, NA, "varcause_series"))) bind_sheets(y, name)
  table <- if (is.null(sheet)) {
    stack_tables(read_each(y, name, plan))
  } else {
    read_sheet(sheet, name, plan)
  }
  if (name == "y" && is.null(c(plan$series, plan$wanted))) report_stacked_series(table)
  table
}

#' Runs of a single series on the same dates may have been meant as several series
#' @param table The result of `read_data()`.
#' @noRd
report_stacked_series <- function(table) {
  if (ncol(table$values) == 1 && is.null(table$unit) && anyDuplicated(table$clock$stamps)) {
    notify(
      "Took the list for ", max(table$run), " runs of one series, though they share dates. ",
      "To join them as different series, name them and use `as_series(data)`."
    )
  }
}

#' Whether a list names single series, in classes for series, that have times in common
#' @inheritParams read_list
#' @noRd
are_named_series <- function(y, plan) {
  stamps <- lapply(y, function(x) {
    read <- inherits(x, "varcause_series")
    single <- if (read) ncol(x$values) == 1 && max(x$run) == 1 else NCOL(x) == 1
    if (single) as.numeric((if (read) x$clock else own_clock(x, "y"))$stamps)
  })
  rlang::is_named(y) && is.null(plan[["unit"]]) && all(lengths(stamps) > 0) &&
    anyDuplicated(unlist(stamps)) > 0
}

#' Whether a list's elements have no series in common, or are single series under names
#' @inheritParams read_list
#' @noRd
holds_series <- function(y, plan) {
  columns <- lapply(y, function(table) {
    if (inherits(table, "varcause_series")) {
      colnames(table$values)
    } else if (is.data.frame(table)) {
      numeric <- vapply(table, function(column) !is.object(column) && !is_text(column), NA)
      timely <- plain_names(names(table)) %in% clock_names |
        vapply(table, is_declared_time, NA) | names(table) %in% attr(table, "index")
      names(table)[numeric & !timely]
    } else {
      colnames(table) %||% if (NCOL(table) > 1) seq_len(ncol(table))
    }
  })
  named <- rlang::is_named(y) && all(lengths(columns) <= 1)
  vectors <- all(lengths(lapply(y, dim)) == 0)
  # A single series beside a table of several cannot be another run of that table.
  identified <- lengths(columns) > 0 | any(lengths(columns) > 1)
  distinct <- !anyDuplicated(unlist(columns)) && sum(identified) > 1
  distinct || (named && (vectors || isTRUE(plan$asked)) && is.null(plan[["unit"]]))
}

#' @inheritParams read_list
#' @noRd
read_each <- function(y, name, plan) {
  tables <- lapply(seq_along(y), function(i) {
    withCallingHandlers(read_data(y[[i]], name, plan), varcause_error = function(error) {
      own_class <- setdiff(class(error), c("varcause_error", "rlang_error", "error", "condition"))
      fail("In element ", i, " of the list: ", error$headline, hint = error$hint, class = own_class)
    })
  })
  stats::setNames(tables, names(y))
}

#' One sheet of all runs, so that each column is judged once; `NULL` if they are not alike
#' @inheritParams read_list
#' @noRd
bind_sheets <- function(y, name) {
  sheets <- unname(lapply(y, as_sheet, name))
  names <- names(sheets[[1]]$columns)
  kind <- function(sheet) {
    classes <- lapply(sheet$columns[names], function(x) if (is_text(x)) "text" else oldClass(x))
    list(length(sheet$columns), classes, clock_kind(sheet$clock))
  }
  if (n_distinct(lapply(sheets, kind)) > 1) {
    return(NULL)
  }
  field <- function(...) bind_vectors(lapply(sheets, `[[`, c(...)))
  clocks <- lapply(sheets, function(sheet) sheet$clock %||% label_clock(sheet$labels))
  alike <- n_distinct(lapply(clocks, function(x) list(class(x$stamps), x$frequency))) == 1
  # Row numbers that `split()` leaves behind can look like years in some runs only.
  if (!alike && any(vapply(clocks, is_calendar, NA))) {
    return(NULL)
  }
  sheet <- list(
    columns = stats::setNames(lapply(names, function(name) field("columns", name)), names),
    run = rep(seq_along(y), field("n_rows")), runs = names(y), rows = field("rows"),
    n_rows = field("n_rows"), has_labels = all(field("has_labels")),
    declared = if (n_distinct(lapply(sheets, `[[`, "declared")) == 1) sheets[[1]]$declared
  )
  if (alike && !is.null(clocks[[1]])) {
    clock <- replace(clocks[[1]], "stamps", list(bind_clocks(clocks)$stamps))
    sheet[[if (is.null(sheets[[1]]$clock)) "named_clock" else "clock"]] <- clock
  }
  sheet
}

#' What clocks must share to be stacked
#' @param clock A clock, or `NULL`.
#' @noRd
clock_kind <- function(clock) {
  list(is.null(clock), oldClass(clock$stamps), clock$frequency)
}

#' Join vectors of one class, keeping the first one's attributes
#' @param vectors `list`.
#' @noRd
bind_vectors <- function(vectors) {
  if (is_text(vectors[[1]])) {
    return(unlist(lapply(vectors, as.character), use.names = FALSE))
  }
  kept <- attributes(vectors[[1]])
  `attributes<-`(unlist(lapply(vectors, unclass), use.names = FALSE), kept[names(kept) != "names"])
}

#' @param clocks `list` of clocks of one kind.
#' @noRd
bind_clocks <- function(clocks) {
  new_clock(bind_vectors(lapply(clocks, `[[`, "stamps")), clocks[[1]]$frequency)
}

#' Runs that had to be read one by one
#' @param tables `list` of results of `read_data()`.
#' @noRd
stack_tables <- function(tables) {
  series <- colnames(tables[[1]]$values)
  values <- lapply(seq_along(tables), function(i) {
    own <- colnames(tables[[i]]$values)
    if (!setequal(own, series)) {
      odd <- c(setdiff(own, series), setdiff(series, own))
      fail("Runs 1 and ", i, " must have the same series, but only one has ", quoted(odd), ".")
    }
    tables[[i]]$values[, match(series, own), drop = FALSE]
  })
  field <- function(name) lapply(tables, `[[`, name)
  clocks <- field("clock")
  frequencies <- unique(unlist(lapply(clocks, `[[`, "frequency")))
  if (length(frequencies) > 1) {
    fail("The runs have different frequencies: ", listing(frequencies), " observations a year.")
  }
  if (n_distinct(lapply(clocks, clock_kind)) > 1) {
    # Clocks of different kinds are reduced to positions, which keep the gaps.
    clocks <- lapply(tables, function(table) new_clock(row_positions(table, "drop")$position))
  }
  counts <- vapply(field("run"), max, 0L)
  list(
    values = do.call(rbind, values), rows = unlist(field("rows"), use.names = FALSE),
    run = unlist(Map(`+`, field("run"), cumsum(counts) - counts), use.names = FALSE),
    runs = if (all(counts == 1)) names(tables), n_rows = unlist(field("n_rows"), use.names = FALSE),
    time_columns = unique(unlist(field("time_columns"))),
    clock = if (!is.null(clocks[[1]])) bind_clocks(clocks), aggregation = tables[[1]]$aggregation
  )
}

#' Join dated tables on their periods, keeping all of them
#' @param tables `list` of results of `read_data()`.
#' @param labels `character` or `NULL`. They tell apart the series of unnamed tables.
#' @noRd
join_tables <- function(tables, labels = NULL) {
  series <- Map(function(table, name) {
    if (ncol(table$values) == 1 && nzchar(name)) name else colnames(table$values)
  }, tables, rlang::names2(tables))
  if (any(vapply(tables, function(table) max(table$run), 0) > 1)) {
    fail("Panels cannot be joined by date alone. Use `merge()` on their units and times.")
  }
  owner <- rep(seq_along(tables), lengths(series))
  names <- unlist(series, use.names = FALSE)
  prefix <- ifelse(nzchar(rlang::names2(tables)), rlang::names2(tables), labels %||% "")[owner]
  shared <- names %in% names[duplicated(names)] & nzchar(prefix)
  names <- complete_names(ifelse(shared, paste(prefix, names), names), length(names))
  tables <- lapply(seq_along(tables), function(i) {
    own <- tables[[i]]$aggregation[colnames(tables[[i]]$values)]
    tables[[i]]$aggregation <- if (!is.null(own)) compact(stats::setNames(own, names[owner == i]))
    colnames(tables[[i]]$values) <- names[owner == i]
    tables[[i]]
  })
  slower <- is_slower(tables)
  table <- Reduce(with_slower_table, tables[slower], join_periods(tables[!slower]))
  table$values <- table$values[, names, drop = FALSE]
  count <- length(table$run)
  n_complete <- sum(stats::complete.cases(table$values))
  complete <- if (!any(slower)) paste0(", of which ", n_complete, " are complete")
  notify("Joined ", quoted(names), " by time: ", counted(count, "period"), complete, ".")
  c(table, list(rows = seq_len(count), n_rows = count))
}

#' Join dated tables of one frequency
#' @inheritParams join_tables
#' @noRd
join_periods <- function(tables) {
  labels <- vapply(tables, function(table) quoted(colnames(table$values), most = 2), "")
  keys <- period_keys(stats::setNames(tables, labels))
  if (is.null(keys)) {
    fail("Some of the series have dates and others only a count, so they cannot be joined.")
  }
  periods <- sort(unique(unlist(keys)))
  aligned <- function(table, key) table$values[match(periods, key), , drop = FALSE]
  field <- function(name) do.call(c, lapply(tables, `[[`, name))
  list(
    values = do.call(cbind, Map(aligned, tables, keys)), run = rep(1L, length(periods)),
    clock = joined_clock(tables, match(periods, unlist(keys))), codes = field("codes"),
    aggregation = field("aggregation")
  )
}

#' @inheritParams join_tables
#' @param at `integer`. For each period, a row of the stacked tables that has it.
#' @noRd
joined_clock <- function(tables, at) {
  clocks <- lapply(tables, `[[`, "clock")
  kinds <- lapply(clocks, function(clock) list(class(clock$stamps), isTRUE(clock$floating)))
  if (n_distinct(kinds) == 1) {
    return(take_stamps(bind_clocks(clocks), at))
  }
  grids <- lapply(clocks, lay_grid)
  count <- unlist(lapply(grids, `[[`, "count"), use.names = FALSE)[at]
  step <- grids[[1]]$step
  switch(grids[[1]]$unit,
    month = new_clock(count %/% step * step / 12, 12 / step),
    day = new_clock(.Date(count)),
    new_clock(.POSIXct(unlist(lapply(clocks, function(x) wall_seconds(x$stamps)))[at], "UTC"))
  )
}
