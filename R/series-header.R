# Finds the table among a file's cells: its header, its rows, and what only surrounds it.

# Titles and footers are looked for in this many rows at either end.
margin_rows <- 300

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

#' Whether cells hold a year, perhaps with a mark such as "p" for provisional
#' @param text `character`.
#' @noRd
is_year <- function(text) {
  grepl("^(1[5-9]|20)[0-9]{2} ?[(a-z*)]{0,3}$", text, perl = TRUE)
}

#' Which rows are surely `data`, and which `could` be; and each column's `usual` kind
#' @inheritParams cell_kinds
#' @noRd
data_rows <- function(cells, rows) {
  count <- length(cells[[1]])
  sample <- cell_kinds(cells, spread_sample(seq(ceiling(count / 4), count), 100))
  usual <- apply(sample, 2, function(kinds) {
    counts <- table(factor(kinds, c("number", "date", "text")))
    # Notes below the table must not outvote its few rows.
    if (sum(counts) == 0) "blank" else names(which.max(counts * c(3, 3, 1)))
  })
  kinds <- cell_kinds(cells, rows)
  if (mean(is_year(spread_sample(cells[[1]], 100))) > 0.5) {
    usual[1] <- "date"
    kinds[is_year(cells[[1]][rows]), 1] <- "date"
  }
  valued <- kinds[, usual %in% c("number", "date"), drop = FALSE]
  filled <- rowSums(valued == "number" | valued == "date")
  wordy <- rowSums(valued == "text") > 0
  dated <- rowSums(kinds[, usual == "date", drop = FALSE] == "date") > 0
  list(
    data = (dated & filled >= 2) | (!wordy & filled >= min(2, ncol(valued)) & filled > 0),
    could = (dated & rowSums(kinds != "blank") >= 2) | (!wordy & filled > 0), usual = usual,
    kinds = kinds
  )
}

#' The row above the data that names the columns; several if none does so alone
#' @param text `character` matrix. The rows above the data.
#' @param kinds Its `cell_kinds()`.
#' @param usual `character`. Each column's kind.
#' @noRd
header_rows <- function(text, kinds, usual) {
  numeric <- usual == "number"
  half <- max(1, sum(numeric) / 2)
  names_columns <- rowSums(kinds[, numeric, drop = FALSE] == "text") >= half
  timely <- rowSums(matrix(plain_names(text) %in% c(time_names, counter_names), nrow(text))) > 0
  full <- rowSums(text[, numeric, drop = FALSE] != "") >= half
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
  across <- Position(function(row) is_period_header(text[row, ]), utils::head(top, 30))
  if (!is.na(across)) {
    filled <- Reduce(`+`, lapply(cells, function(column) clean_text(column[bottom]) != ""))
    return(list(header = across, first = across + 1, last = bottom[which.max(filled > 2)]))
  }
  head <- data_rows(cells, top)
  if (!any(head$data)) {
    fail(
      "No rows of numbers were found in the file.",
      hint = "Give its `sep` if it has an unusual one."
    )
  }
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

#' @param text `character`. One row.
#' @noRd
is_period_header <- function(text) {
  clock <- tryCatch(header_clock(text), varcause_error = function(error) list())
  # Data could pass for years, but hardly for evenly spaced ones.
  !is.null(clock) && (is_calendar(clock) || length(clock) == 0 || counts_evenly(clock$stamps))
}

#' Names for the columns that the header leaves blank, where their cells show what they are
#' @param names `character`.
#' @param columns `list`.
#' @param short `logical(1)`. Whether the header's line ends with its last name.
#' @noRd
complete_header <- function(names, columns, short) {
  # `write.table()` gives its row names no heading.
  if (short && names[length(names)] == "" && all(names[-length(names)] != "")) {
    if (!anyDuplicated(columns[[1]]) && !plain_names(names[1]) %in% time_names) {
      notify("The header is one name short, so the first column is taken for row names.")
      names <- c("", names[-length(names)])
    }
  }
  for (j in intersect(which(names == ""), 1:2)) {
    text <- clean_text(columns[[j]])
    text <- text[text != ""]
    numbers <- suppressWarnings(as.numeric(text))
    years <- are_counts(numbers, 1500) && max(numbers) < 2200 && all(abs(diff(numbers)) <= 1)
    names[j] <- c("year", "month", "X", "")[which.max(c(
      j == 1 && years, !anyNA(month_number(text)), j == 1 && is_row_number(numbers, "X"), TRUE
    ))]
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
  text <- clean_text(unlist(lapply(columns, spread_sample, 200)))
  point <- !is.na(read_decimals(text, ".", ", '"))
  comma <- !is.na(read_decimals(text, ",", ". '"))
  proofs <- c(. = sum(point & !comma), `,` = sum(comma & !point))
  if (max(proofs) > 10 * min(proofs)) {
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
  sample <- spread_sample(column[column != ""], 200)
  looks <- paste0("^", c(if (is.null(decimal)) "[0-9]{1,3}([.][0-9]{3})?", dotted_month), "$")
  unsure <- vapply(looks, function(look) all(grepl(look, sample, perl = TRUE)), NA)
  if (plain && !(any(unsure) && any(grepl(".", sample, fixed = TRUE)))) numbers else column
}

#' @inheritParams cell_kinds
#' @param noun `character(1)`.
#' @noRd
report_rows <- function(cells, rows, noun) {
  starts <- Reduce(
    function(found, column) ifelse(found == "", clean_text(column[rows]), found), cells,
    character(length(rows))
  )
  starts <- starts[starts != ""]
  if (length(starts) > 0) {
    notify(
      "Set aside ", counted(length(starts), noun), ": ",
      quoted(sub("^(.{30}).{4,}", "\\1...", starts), most = 4), "."
    )
  }
}
