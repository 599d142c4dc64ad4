# What the titles and notes of a file declare about its cells.

missing_words <- paste0(
  "(missing|no[ _]?data|not? (available|applicable|recorded|reported|measure|observ|value|read)|",
  "unavailable|unknown|invalid|absent|\\bgaps?\\b|fill[ _]?value|suppressed|confidential|",
  "fehl(wert|end|kenn)|keine? (wert|daten|angabe)|unbekannt|geheim|manquant|faltante|mancant)"
)
zero_words <- "(zero|nil\\b|nothing|nichts|genau null|n\u00e9ant|cero|0(?![.,]?[0-9]))"
# The lines that are searched. More cost time; fewer miss a declaration in a long preamble.
max_legend_lines <- 2000

#' The first group of every match
#' @param lines `character`.
#' @param pattern `character(1)`. Case is ignored.
#' @noRd
all_captures <- function(lines, pattern) {
  pattern <- paste0("(?i)", pattern)
  unlist(Map(function(line, found) {
    start <- attr(found, "capture.start")[, 1]
    substring(line, start, start + attr(found, "capture.length")[, 1] - 1)[found > 0]
  }, lines, gregexpr(pattern, lines, perl = TRUE)), use.names = FALSE)
}

#' The symbols that lines explain by some words, as in "x = unknown" or "missing days are marked M"
#' @inheritParams all_captures
#' @param meaning `character(1)`. A pattern.
#' @noRd
explained_symbols <- function(lines, meaning) {
  symbol <- "[\"'(]?([^\\s\"'(),;=:]{1,9}?)[\"')]?"
  verbs <- "(?:means?|denotes?|indicates?|marks?|represents?|stands for|signifies|for)"
  explains <- paste0("(?:\\s*[=:\t]\\s*|\\s+", verbs, "\\s+)(?:[a-z]+ ){0,2}?")
  links <- "(?:[=:\t]|\\b(?:as|by|with|is|are|coded?|marked|als|mit|par)\\b)"
  c(
    all_captures(lines, paste0("(?<![^\\s,;(])", symbol, explains, meaning)),
    all_captures(lines, paste0("(?:^|[;,]\\s)[#\\s]*", symbol, "\\s+", meaning)),
    all_captures(lines, paste0(
      sub("^[(]", "(?:", gsub("(?<=.)[(](?![?])", "(?:", meaning, perl = TRUE)),
      "[^;=0-9]{0,40}", links, "\\s*", symbol, "(?=[.,;]?(?:\\s|$))(?!\\s*=)"
    ))
  )
}

#' The `numbers` and `words` that a file declares for missing values, and whether `dash_is_zero`
#' @param text A text.
#' @param roles The result of `record_roles()`.
#' @noRd
file_legend <- function(text, roles) {
  records <- roles$record[roles$role %in% setdiff(line_roles, "blank")]
  if (length(records) == 0) {
    return(NULL)
  }
  records <- records[pmin(seq_along(records), rev(seq_along(records))) <= max_legend_lines / 2]
  lines <- clean_text(substr(cpp_record_text(text, records), 1, 1000))
  # A separator with no space after it ends a cell, and any other is punctuation.
  if (text$sep != " ") lines <- gsub(paste0("\\Q", text$sep, "\\E(?! )"), "\t", lines, perl = TRUE)
  lone <- grep("^-[0-9.]+$|^9[9.]+$", trimws(lines), value = TRUE)
  declares <- grepl(paste0("(?i)", missing_words), lines, perl = TRUE)
  # A sentence may run on into the next line.
  unfinished <- declares & !grepl("[0-9]|[.]\\s*$", lines) & c(diff(records) == 1, FALSE)
  sentences <- ifelse(unfinished, paste(lines, sub(comment_mark, "", c(lines[-1], ""))), lines)
  sentences <- sentences[declares]
  number <- function(words) read_decimals(chartr(",", ".", with_plain_minus(trimws(words))), ".")
  mentioned <- number(all_captures(
    sentences, "(?<![\\w.,-])([-+\u2212]?[0-9]+(?:[.,][0-9]+)?(?:e[-+]?[0-9]+)?)(?![\\w%-])"
  ))
  symbols <- explained_symbols(sentences, missing_words)
  # After a colon, a positive number is more likely a count of the missing values.
  counts <- number(all_captures(sentences, "[:\t]\\s*([0-9]+)\\b"))
  numbers <- c(
    number(lone), mentioned[mentioned < 0 | are_nines(mentioned)], setdiff(number(symbols), counts)
  )
  legend <- list(
    numbers = unique(numbers[!is.na(numbers)]), words = symbols[!grepl("[0-9]", symbols)],
    dash_is_zero = any(explained_symbols(lines, zero_words) %in% dashes)
  )
  if (legend$dash_is_zero) legend$words <- setdiff(legend$words, dashes)
  legend
}
