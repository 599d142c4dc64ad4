# A file as a *text*: its `bytes` in UTF-8 and its `sep`; by record the `start`, the first `line`
# and the `shape`; and by shape the `width`, the `role` and the cells' `patterns` and `kinds`. A
# record is a line, or several if a quoted cell has line breaks.

# The first `bytes` of a file are inspected. This share of `zeros` means UTF-16, and runs of
# non-ASCII bytes of this mean length mean Cyrillic. More bytes cost time; lower limits mistake
# other text, and higher ones miss these encodings.
encoding_signs <- c(bytes = 4000, zeros = 1 / 8, cyrillic_word = 2.5)
# In order of preference, since the later ones also occur within cells. An earlier one is chosen if
# it has this share of the best score. A lower share picks marks that occur only in notes; a higher
# one lets a few odd lines decide.
separators <- c(tabs = "\t", semicolons = ";", bars = "|", commas = ",", spaces = " ")
min_separator_score <- 0.8

comment_mark <- "^\\s*\"?(#+|//|%+)"
value_kinds <- c("number", "year", "date")

#' A text file's bytes in UTF-8
#' @param path `character(1)`.
#' @param encoding As in [read_series()].
#' @noRd
read_bytes <- function(path, encoding) {
  file <- paste("The file", quoted(basename(path)))
  if (file.size(path) > .Machine$integer.max / 3) fail(file, " is too large. Save a part of it.")
  bytes <- tryCatch(readBin(path, "raw", file.size(path)), condition = function(condition) {
    fail_to_read(path, condition)
  })
  if (length(bytes) == 0) fail(file, " is empty.")
  guessed <- is.null(encoding)
  if (guessed) encoding <- find_encoding(bytes)
  if (!identical(encoding, "UTF-8")) {
    decoded <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA)
    bytes <- if (!is.na(decoded)) charToRaw(decoded)
  }
  if (is.null(bytes) || !(guessed || cpp_is_utf8(bytes)) || cpp_is_binary(bytes)) {
    fail(file, " is not text in the encoding ", describe(encoding), ".",
      hint = "Unpack it if it is compressed, or give its `encoding`."
    )
  }
  if (encoding != "UTF-8") notify("Read the file in the encoding ", encoding, ".")
  bytes
}

#' @param bytes `raw`.
#' @noRd
find_encoding <- function(bytes) {
  start <- as.integer(utils::head(bytes, encoding_signs[["bytes"]]))
  zeros <- c(sum(start[c(TRUE, FALSE)] == 0), sum(start[c(FALSE, TRUE)] == 0, na.rm = TRUE))
  # Western accents stand alone, whereas Cyrillic words are made of such bytes throughout.
  words <- rle(start >= 192)
  cyrillic <- isTRUE(mean(words$lengths[words$values]) > encoding_signs[["cyrillic_word"]])
  if (max(zeros) > encoding_signs[["zeros"]] * length(start)) {
    c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
  } else if (cpp_is_utf8(bytes)) {
    "UTF-8"
  } else if (cyrillic) {
    "CP1251"
  } else {
    "CP1252"
  }
}

#' @param lines `character`.
#' @noRd
line_bytes <- function(lines) {
  charToRaw(enc2utf8(paste0(lines, "\n", collapse = "")))
}

#' The separator that splits most lines into values, and leaves no values joined
#' @inheritParams find_encoding
#' @noRd
find_separator <- function(bytes) {
  lines <- cpp_sample_lines(bytes, sample_sizes[["lines"]])
  if (grepl("^sep=[\t -~]$", lines[1])) {
    return(substring(lines[1], 5))
  }
  plain <- lines[!grepl(comment_mark, lines, perl = TRUE) & nzchar(lines)]
  # One heading over decimal commas is one column.
  if (!grepl("[,;\t|]", plain[1]) && all(grepl("^ *-?[0-9]+(,[0-9]+)? *$", plain[-1]))) {
    return(if (length(plain) > 1) ";" else ",")
  }
  # What is quoted separates nothing.
  lines <- gsub("\"[^\"0-9]*\"", "q", gsub("\"[^\"]*[0-9][^\"]*\"", "0", plain, perl = TRUE))
  lines <- lines[grepl("[0-9]", lines)]
  scores <- vapply(separators, function(sep) {
    if (!any(grepl(sep, lines, fixed = TRUE))) {
      return(0)
    }
    text <- survey_text(line_bytes(lines), sep)
    joined <- text$kinds == "word" & grepl("[0-9][,;\t| ]+[-+.0-9]", text$examples)[text$patterns]
    split <- text$width > 1 & text$reach > 0
    sum((split * (2 - (rowSums(joined) > 0)))[text$shape])
  }, 0)
  # Lines that are values as they stand have one column.
  whole <- 2 * sum(cell_kinds(lines) %in% value_kinds & !grepl("[, ]", trimws(lines)))
  if (whole >= max(scores)) {
    return(",")
  }
  best <- names(which(scores >= min_separator_score * max(scores)))[1]
  if (best != "commas") notify("The columns are separated by ", best, ".")
  separators[[best]]
}

#' What each cell holds: "", a "mark" for a missing value, a "number", "year", "date" or "word"
#' @param cells `character`.
#' @param plan As in `read_data()`.
#' @noRd
cell_kinds <- function(cells, plan = list()) {
  cells <- clean_text(cells)
  kinds <- rep("word", length(cells))
  short <- which(grepl("^(?=.*[0-9]).{1,48}$", cells, perl = TRUE))
  text <- cells[short]
  dated <- !is.na(written_frequency(text)) |
    grepl(paste0("^", time_of_day, "$"), tolower(text), perl = TRUE)
  if (!is.null(plan[["date_format"]])) dated <- dated | !is.na(read_format(text, plan$date_format))
  kinds[short[dated]] <- "date"
  kinds[short[looks_numeric(text)]] <- "number"
  kinds[short[grepl(marked_year, text, perl = TRUE)]] <- "year"
  kinds[cells %in% c("Inf", "-Inf")] <- "number"
  kinds[is_blank(cells) | (kinds == "word" & cells %in% plan$legend$words)] <- "mark"
  replace(kinds, cells == "", "")
}

#' How many periods of the kind that each cell names make a year; `NA` if it names none
#' @param cells `character`.
#' @noRd
written_frequency <- function(cells) {
  parts <- date_parts(cells)
  frequency <- rep(NA_real_, length(parts$date))
  for (spelling in rev(date_spellings())) {
    frequency[grepl(spelling[[1]], parts$date, perl = TRUE)] <- c(spelling, 365)[[3]]
  }
  frequency[parts$at]
}

#' Split bytes into records, and give each shape its role: "blank", "comment", "words" or "values"
#' @inheritParams find_encoding
#' @param sep `character(1)`.
#' @inheritParams cell_kinds
#' @return A text, which also has by shape the last cell that is `filled`, and its values' `reach`.
#' @noRd
survey_text <- function(bytes, sep, plan = list()) {
  text <- c(cpp_survey_text(bytes, sep), list(bytes = bytes, sep = sep))
  size <- c(length(text$width), max(text$width, 1))
  check_memory(8 * prod(size), "The file's table", "Check its separator, `sep`.")
  patterns <- matrix(1L, size[1], size[2])
  patterns[cbind(rep(seq_len(size[1]), text$width), sequence(text$width))] <- text$patterns
  kinds <- array(cell_kinds(text$examples, plan)[patterns], size)
  last_of <- function(cells) max.col(cbind(rep(TRUE, size[1]), cells), "last") - 1
  text[c("patterns", "kinds")] <- list(patterns, kinds)
  text$filled <- last_of(kinds != "")
  text$reach <- last_of(array(kinds %in% value_kinds, size))
  first <- text$examples[patterns[, 1]]
  lines <- tabulate(text$shape, size[1]) * (text$reach > 0)
  # Most rows may start with a label such as "#1" or "North:", which then means nothing.
  unless_usual <- function(odd) odd & sum(lines[odd]) <= sum(lines[!odd])
  worded <- kinds[, 1] == "word"
  comment <- (worded & grepl(comment_mark, first, perl = TRUE)) | grepl("^#+$", first)
  numbered <- grepl("^#[0-9]", first)
  text$role <- ifelse(text$reach > 0, "values", "words")
  text$role[unless_usual(worded & endsWith(first, ":") & text$width <= 2)] <- "words"
  text$role[(comment & !numbered) | unless_usual(numbered)] <- "comment"
  text$role[text$filled == 0] <- "blank"
  text
}

#' Put a space before negative numbers that fill their fixed width, and so touch the one before
#' @param text A text.
#' @inheritParams cell_kinds
#' @noRd
with_numbers_apart <- function(text, plan) {
  if (text$sep != " " || !any(grepl("^-?[0-9.]+(-[0-9]+[.][0-9]+)+$", text$examples))) {
    return(text)
  }
  lines <- cpp_record_text(text, seq_along(text$shape))
  lines <- gsub("(?<=[0-9])-(?=[0-9]+[.][0-9])", " -", lines, perl = TRUE)
  survey_text(line_bytes(lines), " ", plan)
}

#' @param text A text.
#' @param records `integer`.
#' @noRd
roles_of <- function(text, records) {
  text$role[text$shape[records]]
}

#' Some records as a `character` matrix
#' @inheritParams roles_of
#' @param width `integer(1)`. How many columns.
#' @noRd
read_cells <- function(text, records, width = max(text$width[text$shape[records]])) {
  cells <- cpp_read_columns(text, records, rep("text", width), ".")
  matrix(clean_text(unlist(cells)), length(records), width)
}

#' The `line`, `start` and `end` of each word in some lines
#' @inheritParams line_bytes
#' @noRd
word_places <- function(lines) {
  found <- gregexpr("[^ ]+", lines, perl = TRUE)
  start <- unlist(found)
  size <- unlist(lapply(found, attr, "match.length"))
  list(line = rep(seq_along(lines), lengths(found)), start = start, end = start + size - 1)
}

#' Put words into the columns under which they stand, as in a table of fixed widths
#' @inheritParams roles_of
#' @param lines `character`.
#' @param full `integer`. Records that fill every column.
#' @param slack `numeric(1)`. How far a word may be from its column's edge.
#' @return A `character` matrix, with `NA` in the rows that do not line up.
#' @noRd
aligned_cells <- function(lines, text, full, slack = 0) {
  width <- text$width[text$shape[full[1]]]
  cells <- matrix(NA_character_, length(lines), width)
  model <- cpp_record_text(text, spread_sample(full, "lines"))
  columns <- word_places(model)
  if (any(tabulate(columns$line) != width)) {
    return(cells)
  }
  left <- apply(matrix(columns$start, width), 1, min)
  right <- apply(matrix(columns$end, width), 1, max)
  padded <- any(grepl("  ", c(model, lines), fixed = TRUE))
  if (!padded || any(right[-width] >= left[-1])) {
    return(cells)
  }
  words <- word_places(lines)
  j <- pmax(findInterval(words$end, left), 1)
  near <- abs(words$end - right[j]) <= slack | abs(words$start - left[j]) <= slack |
    (words$start >= left[j] & words$end <= right[j])
  astray <- !near | words$start <= c(0, right)[j] | duplicated(words$line * width + j)
  cells[] <- ""
  cells[cbind(words$line, j)] <- substring(lines[words$line], words$start, words$end)
  cells[unique(words$line[astray]), ] <- NA
  cells
}
