# Cells that are not plain values: codes for missing values, a dash for zero, bounds such as "<1",
# and magnitudes such as "1.2M".

magnitudes <- c(
  k = 1e3, K = 1e3, M = 1e6, mn = 1e6, Mn = 1e6, Mio = 1e6, B = 1e9, bn = 1e9, Bn = 1e9, Mrd = 1e9,
  T = 1e12, tn = 1e12, Tn = 1e12
)
magnitude_suffix <- paste0("(?<=[0-9]) ?(", paste(names(magnitudes), collapse = "|"), ")[.]?$")
bound_prefix <- "^([<>]=?|\u2264|\u2265) ?(?=[-+.,0-9])"
dashes <- c("-", "\u2013", "\u2014")

# A number is a code if it lies this many standard `deviations` beyond all other values. A letter is
# a flag, not a magnitude, if it would make its values `ratio` times the others. Lower limits
# mistake real extremes and magnitudes; higher ones miss codes and flags.
far_limits <- c(deviations = 3, ratio = 1e4)

#' Which numbers are written like the usual codes: -99, 999, -99.99, 9999.9 and so on
#' @param values `numeric`.
#' @noRd
are_nines <- function(values) {
  grepl("^-?9[.]?9[9.]*$", sprintf("%.10g", values), perl = TRUE)
}

#' Whether a number lies apart from some values
#' @param code `numeric(1)`.
#' @param others `numeric`, without missing values.
#' @noRd
lies_apart <- function(code, others) {
  if (length(others) == 0) {
    return(TRUE)
  }
  beyond <- max(min(others) - code, code - max(others))
  (code < 0 && min(others) >= 0) || isTRUE(beyond > far_limits[["deviations"]] * stats::sd(others))
}

#' The user's codes as a legend: the `numbers` and `words` for missing values
#' @param na As in [as_series()].
#' @noRd
stated_legend <- function(na) {
  if (is.null(na)) {
    return(NULL)
  }
  if (is.object(na) || !(is.numeric(na) || is.character(na))) {
    reject(na, "na", "the numbers or words that stand for missing values")
  }
  na <- as.vector(na[!is.na(na)])
  numbers <- if (is.numeric(na)) na else read_decimals(chartr(",", ".", na), ".")
  list(numbers = numbers[!is.na(numbers)], words = as.character(na), stated = TRUE)
}

#' Apply a legend to text: its words become missing, and dashes zero if that is the convention
#' @param columns Named `list` of text columns.
#' @param plan As in `read_data()`.
#' @noRd
without_coded_words <- function(columns, plan) {
  legend <- plan[["legend"]]
  columns <- lapply(columns, clean_text)
  blank <- lapply(columns, function(text) unique(text[is_blank(text) | text %in% legend$words]))
  dashed <- vapply(blank, function(marks) any(marks %in% setdiff(dashes, legend$words)), NA)
  marks <- setdiff(unlist(blank), c(NA, "", "NA"))
  if (!is.null(plan[["file"]]) && any(dashed)) {
    dotted <- any(grepl("^([.]+|\u2026)$", marks))
    zero <- dashed & (isTRUE(legend$dash_is_zero) | vapply(columns, omits_zeros, NA, dotted))
    columns[zero] <- lapply(columns[zero], function(text) replace(text, text %in% dashes, "0"))
    if (any(zero)) {
      notify(
        "Read the dashes in ", quoted(names(columns)[zero], most = 4),
        " as zero, by the file's convention; `na = \"-\"` makes them missing."
      )
    }
    if (all(zero == dashed)) marks <- setdiff(marks, setdiff(dashes, legend$words))
  }
  telling <- isTRUE(plan$asked) | grepl("^#", marks)
  if (any(telling)) notify("Read ", quoted(marks[telling]), " as missing.")
  lapply(columns, function(text) replace(text, text %in% legend$words, NA))
}

#' Whether a column's dashes are zeros: it comes close to zero but has none, and it has plus signs
#' or the table marks missing values otherwise
#' @param text `character`.
#' @param dotted `logical(1)`. Whether the table has dots for missing values.
#' @noRd
omits_zeros <- function(text, dotted) {
  text <- with_plain_minus(text[!is_blank(text)])
  values <- stats::na.omit(c(read_decimals(text, "."), read_decimals(text, ",")))
  signed <- any(startsWith(text, "+"))
  (dotted || signed) && length(values) > 0 && all(values != 0) && !lies_apart(0, values)
}

#' Make a legend's numbers missing, and warn of others that look like such codes
#' @param columns Named `list` of `numeric` columns.
#' @param legend The result of `stated_legend()` or `file_legend()`, or `NULL`.
#' @noRd
without_coded_numbers <- function(columns, legend) {
  found <- lapply(if (length(legend$numbers) > 0) columns, sort_codes, legend)
  coded <- Filter(length, lapply(found, `[[`, "sure"))
  if (length(coded) > 0) {
    cells <- Map(`%in%`, columns[names(coded)], coded)
    columns[names(coded)] <- Map(replace, columns[names(coded)], cells, NA)
    notify(
      "Read ", listing(unique(unlist(coded))), " as missing",
      if (!isTRUE(legend$stated)) ", as the file declares", ": ",
      counted(sum(unlist(cells)), "value"), " of ", quoted(names(coded), most = 4), "."
    )
  }
  if (isTRUE(legend$stated) && length(legend$words) == 0) {
    return(columns)
  }
  doubtful <- Filter(length, lapply(found, `[[`, "doubtful"))
  warn_of_codes(doubtful, "The file declares that code, but it lies among the other values.")
  undeclared <- Filter(length, lapply(columns, undeclared_codes))
  warn_of_codes(undeclared, "It is repeated and far from the other values, like a missing code.")
  columns
}

#' Which of a legend's numbers are `sure` to be codes in a column, and which are `doubtful`
#' @param values `numeric`.
#' @inheritParams without_coded_numbers
#' @noRd
sort_codes <- function(values, legend) {
  codes <- intersect(legend$numbers, values)
  others <- values[is.finite(values) & !values %in% codes]
  # A note names one column's code, such as -1 for a count, and another may have that as a value.
  unmistakable <- are_nines(codes) & (codes < 0 | codes > 100)
  sure <- isTRUE(legend$stated) | unmistakable | vapply(codes, lies_apart, NA, others)
  list(sure = codes[sure], doubtful = codes[!sure])
}

#' @inheritParams sort_codes
#' @noRd
undeclared_codes <- function(values) {
  ends <- c(min(values, Inf, na.rm = TRUE), max(values, -Inf, na.rm = TRUE))
  ends <- ends[abs(ends) > 9]
  if (length(ends) == 0 || !any(are_nines(ends))) {
    return(NULL)
  }
  repeated <- unique(values[duplicated(values)])
  codes <- repeated[are_nines(repeated)]
  others <- values[is.finite(values) & !values %in% codes]
  if (length(others) > 0) codes[vapply(codes, lies_apart, NA, others)]
}

#' @param codes Named `list`. The suspect numbers of each column that has any.
#' @param reason `character(1)`.
#' @noRd
warn_of_codes <- function(codes, reason) {
  if (length(codes) > 0) {
    numbers <- unique(unlist(codes, use.names = FALSE))
    caution(
      "Kept ", listing(numbers), " as a value of ", quoted(names(codes), most = 4), ". ", reason,
      hint = paste0(
        "If it is missing, use `as_series(data, na = ", deparse1(numbers),
        ")`. If not, `na = character()` says so."
      )
    )
  }
}

#' Text without the signs of bounds and magnitudes
#' @param text `character`.
#' @noRd
without_qualifiers <- function(text) {
  sub(magnitude_suffix, "", sub(bound_prefix, "", text, perl = TRUE), perl = TRUE)
}

#' Apply the magnitudes and bounds with which numbers were written
#' @param values `numeric`. The numbers without them.
#' @param text `character`. Their cells.
#' @param name `character(1)`. The column.
#' @return The values; `NA` where the letter is more likely a flag or a unit.
#' @noRd
with_qualifiers <- function(values, text, name) {
  suffixes <- regexpr(magnitude_suffix, text, perl = TRUE)
  scaled <- which(suffixes > 0)
  if (length(scaled) > 0) {
    written <- regmatches(text, suffixes)
    suffix <- gsub("[ .]", "", written)
    plain <- max(0, abs(values[-scaled]), na.rm = TRUE)
    values[scaled] <- signif(values[scaled] * magnitudes[suffix], 15)
    remote <- plain > 0 && isTRUE(all(abs(values[scaled]) > far_limits[["ratio"]] * plain))
    kelvins <- length(scaled) == length(text) && all(written == " K")
    if ((remote && n_distinct(suffix) == 1) || kelvins) {
      return(replace(values, scaled, NA))
    }
    factors <- format(magnitudes[unique(suffix)], big.mark = ",", scientific = FALSE, trim = TRUE)
    notify("In ", quoted(name), ", read ", listing(paste(names(factors), "as", factors)), ".")
  }
  bounded <- which(grepl(bound_prefix, text, perl = TRUE) & !is.na(values))
  if (length(bounded) > 0) {
    halved <- bounded[grepl("^(<|\u2264)", text[bounded]) & !any(values < 0, na.rm = TRUE)]
    values[halved] <- values[halved] / 2
    first <- bounded[!duplicated(text[bounded])]
    notify(
      quoted(name), " has ", counted(length(bounded), "bound"), " in place of values. Read ",
      listing(paste0("\"", text[first], "\" as ", values[first]), most = 4), "."
    )
  }
  values
}
