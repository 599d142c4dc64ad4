# Finds the tables of a text by its structure. A table has the records of its `rows` and its
# `header`, and a profile: its `width` in cells, each column's `usual` kind, and the column of
# `time`.

# A column's kind is that of most of its cells, with each value counted this many times against
# words. A lower weight lets titles and notes decide in a short table; a higher one, stray numbers
# among labels.
value_weight <- 3
# Lines that are searched for a `header` or for `periods` across, rows in the `window` that shows
# how a time steps, and `blocks` that are told apart. More cost time; fewer miss what lies beyond.
search_limits <- c(header = 300, periods = 30, window = 30, blocks = 1000)
# The main table is the first with this share of the largest one's size. Less lets a summary come
# first; more lets a few rows decide between a table and its sequels.
min_main_share <- 0.8
# Up to this share of the rows may be longer than the table is wide. More refuses tables whose rows
# mostly leave out their empty last cells; less lets broken rows add a column.
max_overlong_share <- 0.1

frequency_names <- c(
  `1` = "yearly", `2` = "half-yearly", `4` = "quarterly", `12` = "monthly", `53` = "weekly",
  `365` = "daily"
)
year_digits <- "(1[5-9]|2[01])[0-9]{2}"
# A year may have a mark, such as "p" for provisional.
marked_year <- paste0("^(", year_digits, ") ?[(a-z*)]{0,3}$")
year_and_month <- paste0("^", year_digits, "(0[1-9]|1[0-2])")
month_or_day_digits <- paste0(year_and_month, "([0-3][0-9])?$")

#' @param from,to `integer(1)`. Both are excluded.
#' @noRd
records_between <- function(from, to) {
  from + seq_len(max(to - from - 1, 0))
}

#' Some rows with their profile
#' @param text A text.
#' @param rows `integer`. Records.
#' @noRd
new_table <- function(text, rows) {
  shapes <- text$shape[spread_sample(rows, "shapes")]
  kinds <- text$kinds[shapes, seq_len(max(text$width[shapes])), drop = FALSE]
  votes <- function(...) colSums(array(kinds %in% c(...), dim(kinds)))
  usual <- ifelse(value_weight * votes(value_kinds) >= votes("word"), "number", "word")
  usual[votes("word", value_kinds) == 0] <- ""
  usual[usual == "number" & votes("date") > 0 & votes("date", "year") > votes("number")] <- "time"
  skipped <- max(length(rows) - search_limits[["window"]], 0) %/% 2
  window <- rows[skipped + seq_len(min(length(rows), search_limits[["window"]]))]
  cells <- read_cells(text, window, length(usual))
  numbers <- which(usual == "number")
  counted <- Find(function(j) spells_periods(cells[, j]), utils::head(numbers[-length(numbers)], 5))
  usual[counted] <- "time"
  times <- if (length(numbers) > 0) which(usual == "time")
  reach <- stats::quantile(text$reach[shapes], 1 - max_overlong_share, type = 1, names = FALSE)
  width <- max(which.max(tabulate(text$width[shapes])), reach)
  list(
    rows = rows, width = width, usual = usual,
    time = times[which.max(vapply(times, function(j) n_distinct(cells[, j]), 0))]
  )
}

#' Whether neighbouring cells are years that step slowly, or are written like 202001 or 20200131
#' @param cells `character`.
#' @noRd
spells_periods <- function(cells) {
  cells <- cells[grepl("^[0-9]", cells)]
  years <- captured(cells, marked_year, 1)[[1]]
  spelled <- grepl(month_or_day_digits, cells)
  steps <- abs(diff(years[!is.na(years)]))
  steady <- length(steps) == 0 || stats::median(steps) <= 1 || counts_evenly(years)
  length(cells) > 0 && mean(spelled | (steady & !is.na(years))) > min_time_share
}

#' @param table A table.
#' @noRd
is_timed <- function(table) {
  length(table$time) > 0
}

#' How each record compares with a table's profile
#' @inheritParams new_table
#' @param records `integer`.
#' @inheritParams is_timed
#' @return By record, whether it could be the `first` or the `last` row; whether it could `only` be
#'   one if its time were readable; and whether it is a row if it lies `inside`.
#' @noRd
judge_records <- function(text, records, table) {
  shape <- text$shape[records]
  present <- tabulate(shape) > 0
  shapes <- which(present)
  kinds <- text$kinds[shapes, seq_along(table$usual), drop = FALSE]
  count <- function(kind, columns) {
    rowSums(array(kinds[, columns] %in% kind, c(length(shapes), sum(columns))))
  }
  valued <- table$usual %in% c("number", "time")
  values <- count(value_kinds, valued)
  clashes <- count("word", valued)
  full <- text$width[shapes] >= table$width
  spaced <- text$sep == " "
  leads <- if (is_timed(table)) table$usual == "time" else valued & cumsum(valued) == 1
  led <- count(value_kinds, leads) > 0
  dated <- led & is_timed(table)
  # Two years on a short line give the span of the table.
  span <- values == 2 & count("year", valued) == 2
  fits <- ifelse(full,
    (clashes == 0 & values > 0) | (led & (values >= clashes | (dated & !spaced))),
    clashes == 0 & values > 1 & !span & (dated | !spaced)
  )
  role <- text$role[shapes]
  spoken <- role == "words" & clashes > 0 & table$width > 1
  list(
    first = fits & (dated | !is_timed(table)), last = fits,
    only = !fits & full & is_timed(table) & values > 0 & clashes == 1,
    inside = role != "comment" & !spoken &
      (fits | dated | full | (values >= clashes & text$reach[shapes] > 0 & !is_timed(table))),
    at = cumsum(present)[shape]
  )
}

#' A block of lines with values, without those at its ends that are no rows; `NULL` if none is
#' @inheritParams judge_records
#' @noRd
trimmed_block <- function(text, records) {
  block <- new_table(text, records)
  judged <- judge_records(text, records, block)
  if (all(judged$first)) {
    return(block)
  }
  # If there are many such rows, they are data with dates in another spelling, and not notes.
  misdated <- judged$only & sum(judged$only[judged$at]) > max_undated[["rows"]]
  first <- match(TRUE, (judged$first | misdated)[judged$at])
  if (is.na(first)) {
    return(NULL)
  }
  last <- max(which((judged$last | misdated)[judged$at]))
  new_table(text, records[first:last])
}

#' Cut the records with values wherever something else comes between them
#' @inheritParams judge_records
#' @return A `list` of `integer` vectors.
#' @noRd
value_blocks <- function(text, records) {
  spanned <- length(records) > 0 && max(records) - records[1] >= length(records)
  gaps <- if (spanned) which(diff(records) > 1)
  if (length(gaps) > 0) {
    before <- records[gaps]
    after <- records[gaps + 1]
    written <- cumsum((text$role != "blank")[text$shape])
    gaps <- gaps[written[after] - written[before] > 1 | text$shape[before] != text$shape[after]]
    gaps <- gaps[pmin(seq_along(gaps), rev(seq_along(gaps))) <= search_limits[["blocks"]] / 2]
  }
  if (length(gaps) == 0) {
    return(if (length(records) > 0) list(records))
  }
  Map(function(from, to) records[from:to], c(1, gaps + 1), c(gaps, length(records)))
}

#' The records near the top of a block that name periods, and so are a header
#' @inheritParams new_table
#' @param blocks The result of `value_blocks()`.
#' @param plan As in `read_data()`.
#' @noRd
period_headers <- function(text, blocks, plan) {
  periods <- rowSums(text$kinds == "year" | text$kinds == "date")
  suspects <- unlist(lapply(blocks, function(records) {
    top <- utils::head(records, search_limits[["periods"]])
    down <- mean(text$kinds[text$shape[top], 1] == "date") > min_time_share && length(top) > 2
    if (!down) top[periods[text$shape[top]] >= period_header[["periods"]]]
  }))
  Filter(function(record) {
    # Ambiguous dates are still periods. Data could pass for years, but hardly evenly spaced ones.
    clock <- attempt(header_clock(c(read_cells(text, record)), plan[["date_format"]]))
    !is.null(clock) && (is_refusal(clock) || is_calendar(clock) || counts_evenly(clock$stamps))
  }, utils::head(suspects, search_limits[["header"]]))
}

#' Whether a block has times, or a first row, that the block before it had
#' @inheritParams new_table
#' @param earlier,block Tables.
#' @noRd
starts_again <- function(text, earlier, block) {
  own <- seq_along(earlier$rows)
  later <- if (is_timed(block)) block$rows else block$rows[1]
  labels <- match("number", earlier$usual, nomatch = 1) - 1
  cells <- read_cells(text, c(earlier$rows, later), min(labels + 3, length(earlier$usual)))
  for (width in seq(min(max(labels, 1), ncol(cells)), ncol(cells))) {
    keys <- group_numbers(asplit(cells[, seq_len(width), drop = FALSE], 2))
    if (!anyDuplicated(keys[own])) {
      return(any(keys[-own] %in% keys[own]))
    }
  }
  FALSE
}

#' Whether a block goes on with a table, after blank lines, a note or the same header again
#' @inheritParams starts_again
#' @param table The table so far, whose last block was `earlier`.
#' @noRd
continues <- function(text, table, earlier, block) {
  gap <- records_between(max(earlier$rows), block$rows[1])
  written <- gap[roles_of(text, gap) != "blank"]
  alike <- block$width == table$width && any(judge_records(text, block$rows, table)$last)
  if (!alike || (length(block$rows) > 1 && is_timed(block) != is_timed(table))) {
    return(FALSE)
  }
  # In a single column, a word between values is more likely a slip than a heading.
  if (length(written) == 0 || (table$width == 1 && identical(written, gap))) {
    return(TRUE)
  }
  # A comment heads a further table only where one heads the first.
  commented <- function(part) any(roles_of(text, part$header) == "comment")
  if (length(block$header) > 0 && (!commented(block) || commented(table))) {
    heading <- function(part) trimws(cpp_record_text(text, as.integer(part$header)))
    frequency <- function(part) cell_frequency(read_cells(text, part$rows[1])[part$time])
    titled <- length(written) > length(block$header)
    same <- identical(heading(block), heading(table)) &&
      if (is_timed(table)) identical(frequency(block), frequency(earlier)) else !titled
    if (!same) {
      return(FALSE)
    }
  }
  !starts_again(text, earlier, block)
}

#' Join blocks into tables, which so far have the rows of their first block and their `last` record
#' @inheritParams new_table
#' @param blocks `list` of tables.
#' @param floor `integer(1)`. The last record that is skipped.
#' @noRd
joined_blocks <- function(text, blocks, floor) {
  tables <- list()
  table <- earlier <- NULL
  for (block in blocks) {
    above <- records_between(table$last %||% floor, block$rows[1])
    block$header <- find_header(text, above, block)
    if (!is.null(table) && continues(text, table, earlier, block)) {
      profile <- c("usual", "time")
      if (length(block$rows) > length(table$rows)) table[profile] <- block[profile]
    } else if (length(block$rows) > 1 || length(table$rows) < 2 || length(block$header) > 0) {
      table <- block
      tables <- c(tables, list(NULL))
    } else {
      next
    }
    earlier <- block
    table$last <- max(block$rows)
    tables[[length(tables)]] <- table
  }
  tables
}

#' A table with all its rows: the records of its span that are neither notes nor spacing
#' @inheritParams judge_records
#' @noRd
with_all_rows <- function(text, table) {
  if (table$last == max(table$rows) && table$last - table$rows[1] < length(table$rows)) {
    return(table)
  }
  records <- seq(table$rows[1], table$last)
  role <- roles_of(text, records)
  whole <- new_table(text, records[role == "values"])
  judged <- judge_records(text, records, whole)
  # Without a time, only an empty line can show a missing period, unless all lines are set apart.
  spacing <- is_timed(whole) || !any(role[-1] != "blank" & role[-length(role)] != "blank")
  whole$rows <- records[ifelse(role == "blank", !spacing, judged$inside[judged$at])]
  whole$rows <- setdiff(whole$rows, text$periods)
  c(whole, table["header"])
}

#' Which tables are only a few lines about the file, or about the table that follows
#' @inheritParams new_table
#' @param tables `list`.
#' @noRd
are_metadata <- function(text, tables) {
  sizes <- vapply(tables, table_size, 0)
  vapply(seq_along(tables), function(i) {
    table <- tables[[i]]
    rows <- length(table$rows)
    few <- rows <= max_undated[["rows"]] && !is_timed(table)
    if (few && i < length(tables) && leads_into(text, table, tables[[i + 1]])) {
      return(TRUE)
    }
    i != which.max(sizes) && (rows == 1 || (few && length(table$header) == 0))
  }, NA)
}

#' Whether some lines have the columns of a dated table below them, or no blank line in between
#' @inheritParams judge_records
#' @param following The table below.
#' @noRd
leads_into <- function(text, table, following) {
  gap <- records_between(max(table$rows), following$rows[1])
  is_timed(following) && (following$width == table$width || !"blank" %in% roles_of(text, gap))
}

#' @inheritParams is_timed
#' @noRd
table_size <- function(table) {
  as.numeric(length(table$rows)) * sum(table$usual == "number")
}

#' `written_frequency()`, which here also knows plain years and months
#' @param cells `character`.
#' @noRd
cell_frequency <- function(cells) {
  frequency <- written_frequency(cells)
  frequency[grepl(paste0("^", year_digits, "$"), cells)] <- 1
  replace(frequency, grepl(paste0(year_and_month, "$"), cells), 12)
}

#' The frequency of each row; `NULL` if a table plainly has only one
#' @inheritParams judge_records
#' @noRd
row_frequencies <- function(text, table) {
  shapes <- which(tabulate(text$shape[table$rows]) > 0)
  examples <- function(j) text$examples[unique(text$patterns[shapes, j])]
  column <- function(j) read_cells(text, table$rows, j)[, j]
  frequencies <- cell_frequency(examples(table$time))
  if (n_distinct(frequencies) > 1) {
    return(cell_frequency(column(table$time)))
  }
  # Beside a year, a month or quarter may be followed by a total under another name.
  part <- table$time + 1
  if (identical(frequencies, 1) && isTRUE(table$usual[part] == "word")) {
    cells <- column(part)
    monthly <- !is.na(month_number(cells)) | grepl("^M(0[1-9]|1[0-2])$", cells)
    frequency <- ifelse(monthly, 12, ifelse(grepl("^Q0?[1-4]$", cells), 4, 1))
    if (mean(frequency > 1) > min_time_share && n_distinct(cells[frequency == 1]) <= 1) frequency
  }
}

#' One table for each frequency that a table's rows have
#' @inheritParams judge_records
#' @noRd
by_frequency <- function(table, text) {
  frequency <- if (is_timed(table)) row_frequencies(text, table)
  kinds <- unique(frequency[!is.na(frequency) & duplicated(frequency)])
  if (length(kinds) < 2) {
    return(list(table))
  }
  # A time of none of these frequencies stays in the largest table, where it is refused or set
  # aside.
  frequency[!frequency %in% kinds] <- kinds[which.max(tabulate(match(frequency, kinds)))]
  lapply(kinds, function(kind) {
    table$frequency <- frequency_names[[as.character(kind)]]
    replace(table, "rows", list(table$rows[frequency == kind]))
  })
}

#' All tables of a text, in its order
#' @inheritParams period_headers
#' @param floor `integer(1)`. The last record that can be no row.
#' @noRd
find_tables <- function(text, floor, plan) {
  records <- which((text$role == "values")[text$shape])
  if (floor > 0) records <- records[records > floor]
  blocks <- value_blocks(text, records)
  text$periods <- period_headers(text, blocks, plan)
  if (length(text$periods) > 0) blocks <- value_blocks(text, setdiff(records, text$periods))
  blocks <- compact(lapply(blocks, trimmed_block, text = text))
  tables <- lapply(joined_blocks(text, blocks, floor), with_all_rows, text = text)
  tables <- Filter(function(table) table_size(table) > 0, tables)
  tables <- tables[!are_metadata(text, tables)]
  for (i in seq_along(tables)) {
    before <- if (i > 1) tables[[i - 1]]
    above <- records_between(max(before$rows, floor), tables[[i]]$rows[1])
    tables[[i]]$header <- find_header(text, above, tables[[i]]) %||%
      if (isTRUE(before$width == tables[[i]]$width)) before$header
    tables[[i]]$above <- above
  }
  unlist(lapply(tables, by_frequency, text), recursive = FALSE)
}

#' The number of the table to read, which is reported if there are others
#' @inheritParams are_metadata
#' @param wanted `integer(1)` or `NULL`. The user's `table`.
#' @noRd
choose_table <- function(text, tables, wanted) {
  if (length(tables) == 0) {
    fail("No rows of numbers were found in the file.", hint = "Check its separator, `sep`.")
  }
  sizes <- vapply(tables, table_size, 0)
  chosen <- wanted %||% which(sizes >= min_main_share * max(sizes))[1]
  labels <- vapply(seq_along(tables), function(i) {
    rows <- tables[[i]]$rows
    size <- counted(length(rows), paste(c(tables[[i]]$frequency, "row"), collapse = " "))
    paste0(i, " (", size, " from line ", text$line[rows[1]], ")")
  }, "")
  holds <- paste0("The file holds ", counted(length(tables), "table"))
  if (chosen > length(tables)) {
    fail("There is no `table` ", chosen, ". ", holds, ": ", listing(labels), ".")
  }
  if (length(tables) > 1) {
    others <- listing(labels[-chosen], "or", most = 6)
    notify(holds, ". Read number ", labels[chosen], "; `table` picks ", others, ".")
  }
  chosen
}
