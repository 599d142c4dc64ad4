# Names, counts and values as they appear in messages.

#' Join words as "a, b and c", cutting a long list short
#' @param words `character`.
#' @param last `character(1)`. The final conjunction.
#' @param most `numeric(1)`. How many to show.
#' @noRd
listing <- function(words, last = "and", most = 10) {
  if (length(words) > most) {
    words <- c(words[seq_len(most - 1)], paste(length(words) - most + 1, "more"))
  }
  if (length(words) < 2) {
    return(paste(words, collapse = ""))
  }
  paste(paste(words[-length(words)], collapse = ", "), last, words[length(words)])
}

#' @param words `character`.
#' @param ... Passed to `listing()`.
#' @noRd
quoted <- function(words, ...) {
  listing(paste0("\"", words, "\""), ...)
}

#' "`a` and `b`"
#' @param names `character`.
#' @noRd
in_code <- function(names) listing(paste0("`", names, "`"))

#' "1 row", "2,000 rows"
#' @param count `numeric(1)`.
#' @param noun,plural `character(1)`.
#' @noRd
counted <- function(count, noun, plural = paste0(noun, "s")) {
  number <- if (abs(count) < 1000) count else format(count, big.mark = ",", scientific = FALSE)
  paste(number, if (count == 1) noun else plural)
}

#' A short description of a value that an argument received
#' @param value Any object.
#' @noRd
describe <- function(value) {
  if (is.null(value)) {
    return("NULL")
  }
  if (!is.null(dim(value))) {
    return(paste("a", paste(dim(value), collapse = " x "), class(value)[1]))
  }
  if (!is.atomic(value) || is.object(value) || !length(value) %in% 1:6) {
    return(paste("an object of class", class(value)[1], "and length", length(value)))
  }
  if (is.character(value)) quoted(value) else listing(as.character(value))
}

#' The order of names, the same in every locale and encoding
#' @param names `character`.
#' @noRd
name_order <- function(names) {
  order(enc2utf8(names), method = "radix")
}

#' @inheritParams name_order
#' @noRd
sort_names <- function(names) {
  names[name_order(names)]
}
