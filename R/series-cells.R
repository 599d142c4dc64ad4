# From a text to the sheet of one of its tables.

# A decimal mark is chosen if it alone fits this many times as many cells as the other. A smaller
# factor overlooks a real mix of marks; a larger one lets a few odd cells leave the mark open.
decimal_lead <- 10

#' @param text A text.
#' @param layout `list`. The checked `skip`, `header`, `table` and `dec` of [read_series()].
#' @param plan As in `read_data()`.
#' @return The `sheet`, whose rows are counted as the file's lines; its `decimal` mark if that is
#'   clear; the file's `legend`; and the ranges of its `lines`.
#' @noRd
text_sheet <- function(text, layout, plan) {
  skipped <- if (layout$skip > 0) sum(text$line <= layout$skip) else 0
  stated <- stated_header(text, layout, skipped)
  tables <- find_tables(text, max(skipped, stated), plan)
  chosen <- choose_table(text, tables, layout$table %||% if (!is.null(stated)) 1)
  table <- tables[[chosen]] <- with_header(text, tables[[chosen]], layout$header, stated)
  roles <- record_roles(text, tables, chosen, skipped)
  report_lines(text, roles)
  names <- if (is.character(layout$header)) layout$header else header_names(text, table)
  found <- read_columns(text, table, length(names), layout$dec, plan)
  columns <- found$columns
  filled <- !vapply(columns, is_empty, NA)
  if (is.character(layout$header) && length(names) != max(which(filled))) {
    fail("`header` has ", counted(length(names), "name"), " for ", max(which(filled)), " columns.")
  }
  names <- c(names, character(length(columns) - length(names)))
  used <- names != "" | filled
  names <- complete_header(names[used], columns[used], plan)
  sheet <- as_sheet(list2DF(stats::setNames(columns[used], names)), "y")
  sheet[c("rows", "labels")] <- list(text$line[table$rows], NULL)
  first_cells <- text$examples[text$patterns[text$shape[table$above], 1]]
  codes <- table$above[grepl("^transform", tolower(first_cells))]
  if (length(codes) == 1) {
    sheet$codes <- stats::setNames(read_cells(text, codes, length(used))[used], names)
  }
  list(
    sheet = sheet, decimal = found$decimal, legend = file_legend(text, roles),
    lines = line_ranges(text, roles)
  )
}

#' The records that the user has named as the header, or `NULL`
#' @inheritParams text_sheet
#' @param skipped `integer(1)`. The last record that is skipped.
#' @noRd
stated_header <- function(text, layout, skipped) {
  count <- length(text$shape)
  lines <- counted(text$line[count + 1] - 1, "line")
  if (skipped > 0 && skipped >= count) fail("`skip` leaves nothing of the file's ", lines, ".")
  if (is.numeric(layout$header)) {
    records <- sort(unique(findInterval(layout$header, text$line)))
    if (min(records) <= skipped || max(records) > count) {
      wanted <- paste("numbers among the file's", lines, "that are not skipped")
      reject(layout$header, "header", wanted)
    }
    records
  } else if (isTRUE(layout$header) && skipped > 0) {
    Find(function(record) roles_of(text, record) != "blank", seq(skipped + 1, count))
  }
}

#' A table with the header that the user wants
#' @inheritParams heading_cells
#' @param header As in [read_series()].
#' @param stated The result of `stated_header()`.
#' @noRd
with_header <- function(text, table, header, stated) {
  if (isFALSE(header) || is.character(header)) {
    table$header <- NULL
  } else if (!is.null(stated)) {
    table$header <- stated
  } else if (is.null(table$header) && length(table$rows) > 1) {
    first <- c(read_cells(text, table$rows[1]))
    # pandas numbers the columns that have no names.
    numbered <- length(first) > 1 && identical(first, c("", seq_len(length(first) - 1) - 1))
    if (numbered || isTRUE(header)) {
      table[c("header", "rows")] <- list(table$rows[1], table$rows[-1])
    }
  }
  table
}

#' A table's `columns`, as numbers or dates where all cells plainly are, and its `decimal` mark
#' @inheritParams heading_cells
#' @param named `integer(1)`. How many columns the header names.
#' @param decimal `character(1)` or `NULL`. The mark, if it is known.
#' @inheritParams text_sheet
#' @noRd
read_columns <- function(text, table, named, decimal, plan) {
  rows <- table$rows
  width <- checked_width(text, table, named)
  sample <- asplit(read_cells(text, spread_sample(rows, "numbers"), width), 2)
  decimal <- decimal %||% find_decimal(sample, if (text$sep == ";") ",")
  usual <- c(table$usual, character(width))[seq_len(width)]
  types <- unlist(Map(column_type, sample, usual, list(plan[["date_format"]])))
  short <- short_rows(text, table, width)
  if (length(short) > 0 && text$sep == " ") {
    columns <- with_aligned_rows(text, rows, short, width)
    # Any other column is left to the input rules.
    whole <- vapply(columns, function(cells) all(grepl("^[-+]?[0-9]{0,15}$", cells)), NA)
    columns[whole] <- suppressWarnings(lapply(columns[whole], as.numeric))
    return(list(columns = columns, decimal = decimal))
  }
  if (length(short) > 0) {
    notify(lines_phrase(text, rows[short], "ends", "end"), " early, so some values are missing.")
  }
  columns <- cpp_read_columns(text, rows, types, decimal %||% ".")
  unsure <- if (is.null(decimal)) may_be_thousands(text, rows, columns, sample) else FALSE
  again <- lengths(columns) == 0 | unsure
  if (any(again)) {
    columns[again] <- cpp_read_columns(text, rows, ifelse(again, "text", "none"), ".")[again]
  }
  list(columns = columns, decimal = decimal)
}

#' @param sample `character`. Some of a column's cells.
#' @param usual `character(1)`. Its kind.
#' @param format `character(1)` or `NULL`. The user's `date_format`.
#' @noRd
column_type <- function(sample, usual, format) {
  sample <- sample[sample != ""]
  # Months such as 01.2018 only look like decimals.
  months <- length(sample) > 0 && all(grepl(paste0("^", dotted_month, "$"), sample, perl = TRUE))
  stated <- !is.null(format) && (usual == "time" || !is.null(formatted_dates(sample, format)))
  if (usual == "word" || months || stated) {
    "text"
  } else if (usual == "time" && !all(grepl("^[0-9]+$", sample))) {
    "stamp"
  } else {
    "number"
  }
}

#' Which columns have points that may mark thousands, beside decimal commas or whole hundreds
#' @inheritParams new_table
#' @param columns `list`. As read with a decimal point.
#' @param sample `list`. Some cells of each.
#' @noRd
may_be_thousands <- function(text, rows, columns, sample) {
  commas <- any(grepl("[0-9],[0-9]", unlist(sample)))
  vapply(seq_along(columns), function(j) {
    grouped <- is.numeric(columns[[j]]) && any(grepl(".", sample[[j]], fixed = TRUE)) &&
      all(grepl("^([0-9]{1,3}([.][0-9]{3})?|NA|)$", sample[[j]]))
    whole <- if (grouped) rows[columns[[j]] %in% 100:999]
    grouped && (commas || any(grepl("^[0-9]{3}$", read_cells(text, as.integer(whole), j)[, j])))
  }, NA)
}

#' The decimal mark that the cells show, or else `usual` if any of them has it
#' @param columns `list` of `character`.
#' @param usual `character(1)` or `NULL`.
#' @noRd
find_decimal <- function(columns, usual) {
  text <- unlist(columns)
  text <- without_qualifiers(spread_sample(text[grepl("[0-9]", text)], "cells"))
  point <- !is.na(read_decimals(text, "."))
  comma <- !is.na(read_decimals(text, ","))
  proofs <- c(. = sum(point & !comma), `,` = sum(comma & !point))
  if (max(proofs) > decimal_lead * min(proofs)) {
    return(names(which.max(proofs)))
  }
  # Beside whole numbers just under 1,000, three digits may well follow a thousands mark.
  open <- max(proofs) == 0 && !any(grepl("^[0-9]{3}$", text))
  if (open && !is.null(usual) && any(grepl(usual, text[comma], fixed = TRUE))) usual
}

#' A table's number of columns. A row with more values has a separator in a cell, and is refused.
#' @inheritParams read_columns
#' @noRd
checked_width <- function(text, table, named) {
  width <- max(table$width, named)
  shapes <- if (any(text$filled > width)) text$shape[table$rows]
  beyond <- which((text$filled > width)[shapes])
  # A last column of notes may be unnamed, and a note may have a separator in it.
  noted <- isTRUE(table$usual[width] == "word") && all(text$kinds[shapes[beyond], width] == "word")
  broken <- beyond[text$reach[shapes[beyond]] > width & !noted]
  if (length(broken) > 0) {
    record <- table$rows[broken[1]]
    fail(
      "Line ", text$line[record], " has ", text$filled[text$shape[record]], " cells, where the ",
      "table has ", width, ": ", quoted(shortened(cpp_record_text(text, record), 60)), ".",
      hint = "Put quotes around a cell that has the separator in it, or check `sep` and `header`."
    )
  }
  if (length(beyond) > 0) {
    lines <- lines_phrase(text, table$rows[beyond], "has", "have")
    notify(lines, " words after the last column, which were set aside.")
  }
  width
}

#' Which of a table's rows lack cells, though they are not empty
#' @inheritParams read_columns
#' @param width `integer(1)`. The number of columns.
#' @noRd
short_rows <- function(text, table, width) {
  needed <- max(which(utils::head(table$usual, width) == "number"), 0)
  short <- text$width < needed & text$filled > 0
  if (any(short)) which(short[text$shape[table$rows]])
}

#' Columns of text. Spaces do not show which value a short row lacks, so its words must line up.
#' @inheritParams new_table
#' @param short `integer`. The result of `short_rows()`.
#' @inheritParams short_rows
#' @noRd
with_aligned_rows <- function(text, rows, short, width) {
  cells <- read_cells(text, rows, width)
  widths <- text$width[text$shape[rows]]
  full <- rows[widths == min(widths[-short][text$filled[text$shape[rows[-short]]] > 0], Inf)]
  aligned <- if (length(full) > 0) aligned_cells(cpp_record_text(text, rows[short]), text, full)
  placed <- if (is.null(aligned)) logical(length(short)) else !is.na(aligned[, 1])
  # The last row may simply stop.
  unclear <- setdiff(short[!placed], length(rows))
  if (length(unclear) > 0) {
    fail(
      "Line ", text$line[rows[unclear[1]]], " has only ", counted(widths[unclear[1]], "cell"),
      ", and its spaces do not show which are missing.",
      hint = "Write NA for each missing value, or check `sep`."
    )
  }
  shared <- seq_len(min(width, ncol(aligned)))
  if (any(placed)) cells[short[placed], shared] <- aligned[placed, shared]
  lines <- lines_phrase(text, rows[short], "lacks", "lack")
  notify(lines, " some values. The others went to the columns in which they stand.")
  lapply(seq_len(width), function(j) cells[, j])
}
