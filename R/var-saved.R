# Reads what format version 1 saved. Nothing else in the package knows that layout.

#' Version 1 named each doubt by its label, from which the kinds that it could save are formed
#' @param names `character` or `NULL`. Such labels, or kinds.
#' @noRd
saved_kinds <- function(names) {
  chartr(" ", "_", tolower(names))
}

#' @param doubts A table of doubts of any version, or `NULL`.
#' @noRd
saved_doubts <- function(doubts) {
  if (!is.null(doubts)) {
    new_doubt(doubts[["kind"]] %||% saved_kinds(doubts$doubt), doubts$evidence, doubts$remedy)
  }
}
