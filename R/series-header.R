# Finds the table among a file's cells: its header, its rows, and what only surrounds it.

# Titles and footers are looked for in this many rows at either end, and a header of periods in the
# first few. More rows cost time; fewer miss a table behind a long preamble.
margin_rows <- 300
period_header_rows <- 30
# The cells below the first `title_share` of the rows vote on a column's kind, with these weights.
# Smaller values let titles and notes outvote a short table; larger ones favour stray numbers.
title_share <- 0.25
kind_weights <- c(number = 3, date = 3, text = 1)
# The filled cells that make a row data, in a plain table and under a header of periods. Fewer take
# notes for data; more set aside sparse rows at the edges.
min_row_cells <- c(plain = 2, periods = 3)
# A header names at least this share of the numeric columns. Less takes titles for it; more misses
# one with blank or numeric names.
min_header_share <- 0.5
# One decimal mark must have this many times the other's proofs. Less decides a real mix of marks;
# more lets a few odd cells leave it open.
decimal_lead <- 10

#' What each cell holds: "blank", "number", "date" or "text"
#' @param cells `list` of `character` columns.
#' @param rows `integer`.
#' @noRd
cell_kinds <- function(cells, rows) {
  text <- clean_text(unlist(lapply(cells, `[`, rows)))
  kinds <- rep("text", length(text))
  dates <- date_parts(text)
  patterns <- paste0("^", vapply(date_spellings(), `[[`, "", 1), "$")
  kinds[Reduce(`|`, lapply(patterns, grepl, dates$date, perl = TRUE))[dates$at]] <- "date"
  kinds[looks_numeric(text)] <- "number"
  matrix(replace(kinds, is_blank(text), "blank"), length(rows))
}

#' Which rows are surely `data`, and which `could` be; and each column's `usual` kind
#' @inheritParams cell_kinds
#' @noRd
data_rows <- function(cells, rows) {
  count <- length(cells[[1]])
  sample <- cell_kinds(cells, spread_sample(seq(ceiling(title_share * count), count), "kinds"))
  usual <- apply(sample, 2, function(kinds) {
    counts <- table(factor(kinds, names(kind_weights)))
    if (sum(counts) == 0) "blank" else names(which.max(counts * kind_weights))
  })
  kinds <- cell_kinds(cells, rows)
  # A year may have a mark, such as "p" for provisional.
  is_year <- function(text) grepl("^(1[5-9]|20)[0-9]{2} ?[(a-z*)]{0,3}$", text, perl = TRUE)
  if (mean(is_year(spread_sample(cells[[1]], "kinds"))) > min_time_share) {
    usual[1] <- "date"
    kinds[is_year(cells[[1]][rows]), 1] <- "date"
  }
  valued <- kinds[, usual %in% c("number", "date"), drop = FALSE]
  filled <- rowSums(valued == "number" | valued == "date")
  wordy <- rowSums(valued == "text") > 0
  dated <- rowSums(kinds[, usual == "date", drop = FALSE] == "date") > 0
  fewest <- min_row_cells[["plain"]]
  numbers <- !wordy & filled > 0
  data <- (dated & filled >= fewest) | (numbers & filled >= min(fewest, ncol(valued)))
  could <- (dated & rowSums(kinds != "blank") >= fewest) | numbers
  list(data = data, could = could, usual = usual, kinds = kinds)
}

#' The row above the data that names the columns; several if none does so alone
#' @param text `character` matrix. The rows above the data.
#' @param kinds Its `cell_kinds()`.
#' @param usual `character`. Each column's kind.
#' @noRd
header_rows <- function(text, kinds, usual) {
  numeric <- usual == "number"
  enough <- max(1, min_header_share * sum(numeric))
  names_columns <- rowSums(kinds[, numeric, drop = FALSE] == "text") >= enough
  timely <- rowSums(matrix(plain_names(text) %in% c(time_names, counter_names), nrow(text))) > 0
  full <- rowSums(text[, numeric, drop = FALSE] != "") >= enough
  labelled <- endsWith(text[, 1], ":")
  fits <- (names_columns | (timely & full)) & !labelled
  # Series may be named by numbers, such as maturities.
  if (!any(fits)) fits <- full & !labelled & seq_along(full) == length(full)
  if (!any(fits)) {
    return(integer())
  }
  # Rows of units or codes follow the header directly.
  last <- max(which(fits))
  block <- seq(max(0, which(!fits[seq_len(last)])) + 1, last)
  if (sum(numeric) > 1) numeric[1] <- FALSE
  names <- text[block, numeric, drop = FALSE]
  best <- order(-apply(names, 1, function(row) length(setdiff(row, ""))), !timely[block])[1]
  if (anyDuplicated(names[best, ], "")) block else block[best]
}

#' The names in one header row, or in several with headings that span columns
#' @param text `character` matrix. Those rows.
#' @noRd
header_names <- function(text) {
  for (i in seq_len(max(nrow(text) - 1, 0))) {
    latest <- cummax(seq_len(ncol(text)) * (text[i, ] != ""))
    text[i, ] <- c("", text[i, ])[latest + 1]
  }
  names <- trimws(apply(text, 2, paste, collapse = " "))
  timely <- intersect(which(plain_names(text[, 1]) %in% time_names), nrow(text))
  replace(names, if (length(timely) > 0) 1, text[timely, 1])
}

#' The `header`, and the `first` and `last` row of the data
#' @inheritParams cell_kinds
#' @noRd
table_bounds <- function(cells) {
  count <- length(cells[[1]])
  top <- seq_len(min(count, margin_rows))
  text <- matrix(clean_text(unlist(lapply(cells, `[`, top))), length(top))
  bottom <- rev(seq(max(1, count - margin_rows), count))
  heads_periods <- function(row) {
    # Ambiguous dates are still periods. Data could pass for years, but hardly evenly spaced ones.
    clock <- attempt(header_clock(text[row, ]))
    !is.null(clock) && (is_refusal(clock) || is_calendar(clock) || counts_evenly(clock$stamps))
  }
  across <- Position(heads_periods, utils::head(top, period_header_rows))
  if (!is.na(across)) {
    filled <- Reduce(`+`, lapply(cells, function(column) clean_text(column[bottom]) != ""))
    last <- bottom[which.max(filled >= min_row_cells[["periods"]])]
    return(list(header = across, first = across + 1, last = last))
  }
  head <- data_rows(cells, top)
  hint <- "Give its `sep` if it has an unusual one."
  if (!any(head$data)) fail("No rows of numbers were found in the file.", hint = hint)
  # From the first sure row, the table extends outwards over rows that lack most of their values.
  edge <- function(found) max(0, which(!found$could[seq_len(which.max(found$data) - 1)])) + 1
  first <- edge(head)
  above <- seq_len(first - 1)
  header <- if (first > 1) {
    header_rows(text[above, , drop = FALSE], head$kinds[above, , drop = FALSE], head$usual)
  }
  # pandas numbers the columns that have no names.
  if (identical(text[first, ], c("", seq_len(ncol(text) - 1) - 1)) && ncol(text) > 1) {
    header <- first
    first <- first + 1
  }
  list(header = header, first = first, last = bottom[edge(data_rows(cells, bottom))])
}

#' Names for the columns that the header leaves blank, where their cells show what they are
#' @param names `character`.
#' @param columns `list`.
#' @param short `logical(1)`. Whether the header's line ends with its last name.
#' @noRd
complete_header <- function(names, columns, short) {
  # `write.table()` gives its row names no heading.
  last <- length(names)
  shifted <- short && names[last] == "" && all(names[-last] != "")
  if (shifted && !anyDuplicated(columns[[1]]) && !plain_names(names[1]) %in% time_names) {
    notify("The header is one name short, so the first column is taken for row names.")
    names <- c("", names[-last])
  }
  for (j in intersect(which(names == ""), 1:2)) {
    text <- clean_text(columns[[j]])
    text <- text[text != ""]
    numbers <- suppressWarnings(as.numeric(text))
    years <- are_counts(numbers, plausible$years[1]) && max(numbers) < plausible$years[2]
    fits <- c(
      year = j == 1 && years && all(abs(diff(numbers)) <= 1), month = !anyNA(month_number(text)),
      X = j == 1 && is_row_number(numbers, "X")
    )
    names[j] <- c(names(which(fits)), "")[1]
  }
  first <- columns[[1]][1]
  if (names[1] == "" && (cell_kinds(list(first), 1) == "date" || grepl("^[12][0-9]{7}$", first))) {
    names[1] <- "time"
  }
  complete_names(names, length(names))
}

#' The decimal mark that the cells prove, or else `usual` if any of them has it
#' @param columns `list` of `character`.
#' @param usual `character(1)` or `NULL`.
#' @noRd
find_decimal <- function(columns, usual) {
  text <- clean_text(unlist(lapply(columns, spread_sample, "numbers")))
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

#' @inheritParams cell_kinds
#' @inheritParams find_decimal
#' @param decimal `character(1)` or `NULL`. The mark, if it is known.
#' @param ends_filled `logical`. Which lines end with a filled cell.
#' @return `list(sheet, decimal)`. The sheet's rows are counted as in the file.
#' @noRd
find_table <- function(cells, decimal, usual = NULL, ends_filled = logical()) {
  cells <- Filter(function(column) any(nzchar(column)), cells)
  if (length(cells) == 0) fail("The file holds no cells.")
  bounds <- table_bounds(cells)
  if (bounds$last < bounds$first) fail("The file has a header but no rows of numbers.")
  rows <- seq(bounds$first, bounds$last)
  row_text <- function(row) clean_text(vapply(cells, `[`, "", row))
  header <- bounds$header
  names <- character(length(cells))
  if (length(header) > 0) names <- header_names(do.call(rbind, lapply(header, row_text)))
  if (length(header) == 0) notify("The file has no header, so the series are numbered.")
  above <- setdiff(seq_len(bounds$first - 1), bounds$header)
  codes <- above[grepl("^transform", tolower(cells[[1]][above]))]
  report_rows(cells, above, "title or unit row")
  report_rows(cells, setdiff(seq_along(cells[[1]]), seq_len(bounds$last)), "footer row")
  columns <- lapply(cells, `[`, rows)
  used <- names != "" | vapply(columns, function(column) any(nzchar(column)), NA)
  names <- complete_header(names[used], columns[used], isTRUE(ends_filled[header]))
  columns <- stats::setNames(columns[used], names)
  decimal <- decimal %||% find_decimal(columns, usual)
  sheet <- as_sheet(list2DF(lapply(columns, plain_numbers, decimal)), "y")
  sheet[c("rows", "labels")] <- list(rows, NULL)
  if (length(codes) == 1) sheet$codes <- stats::setNames(row_text(codes)[used], names(columns))
  list(sheet = sheet, decimal = decimal)
}

#' A column as numbers if all its cells plainly are; any other is left to the input rules
#' @param column `character`.
#' @param decimal `character(1)` or `NULL`.
#' @noRd
plain_numbers <- function(column, decimal) {
  numbers <- suppressWarnings(as.numeric(column))
  unusual <- if (identical(decimal, ",")) "[.xX]" else "[xX]"
  plain <- all(!is.na(numbers) | column == "") && !any(grepl(unusual, column, perl = TRUE))
  # Thousands, and months such as 01.2018, only look like decimals.
  sample <- spread_sample(column[column != ""], "numbers")
  looks <- paste0("^", c(if (is.null(decimal)) "[0-9]{1,3}([.][0-9]{3})?", dotted_month), "$")
  unsure <- vapply(looks, function(look) all(grepl(look, sample, perl = TRUE)), NA)
  if (plain && !(any(unsure) && any(grepl(".", sample, fixed = TRUE)))) numbers else column
}

#' @inheritParams cell_kinds
#' @param noun `character(1)`.
#' @noRd
report_rows <- function(cells, rows, noun) {
  first_filled <- function(found, column) ifelse(found == "", clean_text(column[rows]), found)
  starts <- Reduce(first_filled, cells, character(length(rows)))
  starts <- sub("^(.{30}).{4,}", "\\1...", starts[starts != ""])
  if (length(starts) > 0) {
    notify("Set aside ", counted(length(starts), noun), ": ", quoted(starts, most = 4), ".")
  }
}
