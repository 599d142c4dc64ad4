# Columns that hold numbers as text.

missing_marks <- paste0(
  "^([.]*|[*]+|-+|[?]|:( [a-z]+)?|\u2013|\u2014|\u2026|",
  "n[ad]|n/a|n[.][ad][.]|nan|null|none|",
  # The errors of spreadsheets, in any language.
  "#n/?[av]( .*)?|#n/d|#[^ !?]+[!?]|#{3,}|err:5[0-9]{2})$"
)

# The letters and signs that mark provisional, estimated and similar values. "bn" is a magnitude.
value_flag <- "( (?!bn$)[bcdefnprsuz]{1,3}| ?[*#]{1,3}| ?[(][A-Za-z][)]| ?\\[[a-z]{1,3}\\])$"

# How many cells or lines are sampled to tell what a column or file holds. More cost time; fewer
# miss what is rare in it.
sample_sizes <- c(times = 20, dates = 60, numbers = 200, lines = 200, shapes = 1000, cells = 5000)
# If more than this share of cells hold several commas, the lines were probably not split. A smaller
# share mistakes thousands marks for that; a larger one gives a vaguer hint.
min_unsplit_share <- 0.5

date_format_hint <- "If it is the time, give its spelling in `as_series(data, date_format = )`."

#' @param values Any vector or `list`.
#' @noRd
n_distinct <- function(values) {
  length(unique(values))
}

#' @param column Any vector.
#' @noRd
is_constant <- function(column) {
  n_distinct(column[c(1, length(column))]) == 1 && n_distinct(column) == 1
}

#' @param column Any vector.
#' @noRd
is_text <- function(column) {
  is.character(column) || is.factor(column)
}

#' Text in valid UTF-8, without surrounding space
#' @param column An atomic vector or a `factor`.
#' @noRd
clean_text <- function(column) {
  text <- as.character(column)
  odd <- which(grepl("[^!-~]", text, perl = TRUE, useBytes = TRUE))
  if (length(odd) == 0) {
    return(text)
  }
  part <- enc2utf8(text[odd])
  broken <- !validUTF8(part)
  part[broken] <- iconv(part[broken], "latin1", "UTF-8")
  replace(text, odd, trimws(gsub("[\u00a0\u2007\u2009\u202f\ufeff]", " ", part)))
}

#' Which cells hold nothing, or a mark for a missing value
#' @param column An atomic vector or a `factor`.
#' @noRd
is_blank <- function(column) {
  blank <- is.na(column)
  if (is_text(column)) {
    wordy <- which(!blank & !grepl("^[^#E]*[0-9]", column, perl = TRUE, useBytes = TRUE))
    blank[wordy] <- grepl(missing_marks, tolower(clean_text(column[wordy])), perl = TRUE)
  }
  blank
}

#' @inheritParams is_blank
#' @noRd
is_empty <- function(column) {
  is_blank(column[1]) && all(is_blank(column))
}

#' Which cells could be a number under some convention
#' @param text `character`, from `clean_text()`.
#' @noRd
looks_numeric <- function(text) {
  bare <- gsub("[%$\u20ac\u00a3\u00a5]", "", with_plain_minus(text))
  bare <- sub(value_flag, "", bare, perl = TRUE)
  # Whole numbers before an M are as likely to be terms in months.
  bare <- ifelse(grepl("^[0-9]{1,2}M$", bare), NA, without_qualifiers(trimws(bare)))
  !is.na(read_decimals(trimws(bare), ".")) | !is.na(read_decimals(trimws(bare), ","))
}

#' Whether a column holds dates, or text in which nothing is a number
#' @param column Any vector.
#' @noRd
is_label <- function(column) {
  if (!is_text(column)) {
    return(is_declared_time(column))
  }
  text <- clean_text(spread_sample(unique(column), "numbers"))
  text <- text[!is_blank(text)]
  numeric <- looks_numeric(text)
  # A bound or a magnitude may be one label among others, as "<25" is among ages.
  qualified <- text != without_qualifiers(text)
  !any(numeric & !qualified) && !(any(numeric) && all(qualified))
}

#' A sample of elements, evenly spread
#' @param values Any vector.
#' @param purpose `character(1)`. A name of `sample_sizes`.
#' @noRd
spread_sample <- function(values, purpose) {
  count <- min(sample_sizes[[purpose]], length(values))
  values[unique(round(seq(1, length(values), length.out = count)))]
}

#' Read text under one convention; `NA` where it does not fit
#' @param text `character`.
#' @param decimal `character(1)`. The decimal mark; the other one may mark thousands.
#' @noRd
read_decimals <- function(text, decimal) {
  thousands <- if (decimal == ".") ", '" else ". '"
  # India groups by hundreds above the thousands.
  grouped <- sprintf("[1-9][0-9]{0,2}([%s][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}", thousands)
  whole <- paste0("([0-9]*|", if (decimal == ".") grouped else sub("[|].*", "", grouped), ")")
  pattern <- sprintf("^[-+]?%s([%s][0-9]*)?([eE][-+]?[0-9]+)?$|^[-+]?Inf$", whole, decimal)
  text[!grepl(pattern, text, perl = TRUE)] <- NA
  text <- gsub(sprintf("[%s]", thousands), "", text, perl = TRUE)
  suppressWarnings(as.numeric(chartr(decimal, ".", text)))
}

#' Accountants put a negative number in brackets, or its sign last. "(1)" may be a footnote.
#' @param text `character`.
#' @noRd
with_plain_minus <- function(text) {
  text <- gsub("\u2019", "'", gsub("\u2212", "-", text, fixed = TRUE), fixed = TRUE)
  sub("^(?|[(]([0-9][0-9.,]+)[)]|([0-9][0-9.,]*)-)$", "-\\1", text, perl = TRUE)
}

#' Remove a percent or currency sign that every value carries
#' @param text `character`.
#' @noRd
strip_common_unit <- function(text) {
  for (unit in c("%", "$", "\u20ac", "\u00a3", "\u00a5")) {
    common <- all(grepl(unit, text, fixed = TRUE) | text == "0")
    if (common) text <- trimws(sub(unit, "", text, fixed = TRUE))
  }
  text
}

#' A column as numbers, never as factor codes
#' @param column A column of a data frame.
#' @param name `character(1)`.
#' @param rows `integer`. The cells' rows in the user's table.
#' @param comma_table `logical(1)`. Whether other columns use a decimal comma.
#' @param decimal `character(1)` or `NULL`. The mark to assume where both would fit.
#' @noRd
as_numbers <- function(column, name, rows, comma_table = FALSE, decimal = NULL) {
  if (is.numeric(column) || is.logical(column) || inherits(column, "difftime")) {
    return(as.double(column))
  }
  if (!is_text(column)) {
    fail("Column ", quoted(name), " holds ", class(column)[1], " values, not numbers.")
  }
  filled <- which(!is_blank(column))
  text <- clean_text(column)[filled]
  written <- strip_common_unit(with_plain_minus(text))
  bare <- without_qualifiers(written)
  point <- read_decimals(bare, ".")
  comma <- read_decimals(bare, ",")
  cell <- function(i) {
    paste0("Column ", quoted(name), ", row ", rows[filled[i]], ", holds ", quoted(text[i]))
  }
  unread <- sum(is.na(comma)) - sum(is.na(point))
  best <- if (unread < 0 || (unread == 0 && identical(decimal, ","))) comma else point
  best <- with_qualifiers(best, written, name)
  if (anyNA(best)) {
    hint <- likely_cause(text, !is.na(best))
    fail(cell(which(is.na(best))[1]), ", which is not a number.", hint = hint)
  }
  differ <- if (is.null(decimal) && !anyNA(point + comma)) which(point != comma)
  if (length(differ) > 0 && (comma_table || any(grepl(",|^[0-9]{3}$", bare)))) {
    i <- differ[1]
    fail(cell(i), ", which is ambiguous: it may be ", point[i], " or ", comma[i], ".",
      hint = "State the decimal mark when reading: `read_series(file, dec = )`."
    )
  }
  if (any(abs(best) > 2^53 & grepl("^-?[0-9]+$", bare, perl = TRUE))) {
    notify("Rounded the whole numbers of ", quoted(name), " to the 16 digits that R can hold.")
  }
  replace(rep(NA_real_, length(column)), filled, best)
}

#' @param columns Named `list` of columns.
#' @param rows `integer`. Their rows in the user's table.
#' @param plan As in `read_data()`.
#' @return A numeric `matrix`.
#' @noRd
as_number_matrix <- function(columns, rows, plan) {
  texts <- names(Filter(is_text, columns))
  columns[texts] <- without_coded_words(columns[texts], plan)
  if (isTRUE(plan$asked)) columns[texts] <- Map(without_flags, columns[texts], texts)
  has_comma <- function(text) any(grepl("[0-9],([0-9]{1,2}|[0-9]{4,})$", text, perl = TRUE))
  comma_table <- any(vapply(columns[texts], has_comma, NA))
  numbers <- Map(as_numbers, columns, names(columns), list(rows), comma_table, list(plan$decimal))
  converted <- length(texts) > 0 && is.null(plan$file)
  if (converted) notify("Read the text in ", quoted(texts), " as numbers.")
  values <- unlist(without_coded_numbers(numbers, plan[["legend"]]), use.names = FALSE)
  dim(values) <- c(length(rows), length(columns))
  dimnames(values) <- list(NULL, names(columns))
  values
}

#' @param text `character`.
#' @param name `character(1)`.
#' @noRd
without_flags <- function(text, name) {
  flagged <- which(grepl(paste0("[0-9]", value_flag), text, perl = TRUE))
  if (length(flagged) > 0) {
    flags <- quoted(unique(sub(".*[0-9] ?", "", text[flagged])))
    count <- counted(length(flagged), "value")
    notify("Dropped the flags ", flags, " from ", count, " of ", quoted(name), ".")
  }
  replace(text, flagged, sub(value_flag, "", text[flagged], perl = TRUE))
}

#' Why a column holds text that is not a number
#' @param text `character`. The column's filled cells.
#' @param readable `logical`. Which of them are numbers.
#' @noRd
likely_cause <- function(text, readable) {
  coded <- paste0("`as_series(data, na = ", quoted(text[!readable][1]), ")` reads it as missing.")
  skip <- "Title or unit rows may precede the header: `read_series(file)` sets them aside."
  unsplit <- mean(grepl(",.*,.*[.,]", text)) > min_unsplit_share
  unread <- text[!readable]
  flags <- sub("^[-+]?[0-9][0-9.,]* ?([[:alpha:]*]{1,3}|[(][[:alpha:]]+[)])$", "\\1", unread)
  if (all(flags != unread)) {
    known <- all(grepl(value_flag, unread, perl = TRUE))
    remedy <- if (known) "`as_series(data)` drops such flags" else "Remove it, or convert the units"
    paste0("The value carries the flag ", quoted(unique(flags)), ". ", remedy, ".")
  } else if (any(grepl("[;\t]", text))) {
    c("The file seems to use semicolons or tabs: try `read.csv2()` or `read.delim()`.", skip)
  } else if (unsplit) {
    skip
  } else if (!readable[1] && any(readable)) {
    c(skip, coded)
  } else if (!any(readable)) {
    c(paste("If it is a label, remove it.", date_format_hint), skip)
  } else if (!readable[length(readable)]) {
    c("Notes or totals may follow the data: remove those rows.", coded)
  } else {
    c("It may be a typing error, a mix of decimal marks, or a code.", coded)
  }
}
