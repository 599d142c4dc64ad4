# A doubt is one row of a table. Each kind of result lists its own in a `find_doubts()` method.

#' @param x A result or a test.
#' @return A table from `new_doubt()`, or `NULL`.
#' @noRd
find_doubts <- function(x) {
  UseMethod("find_doubts")
}

#' @param doubt,evidence,remedy `character(1)`.
#' @param harm `numeric(1)`. From 1, which costs precision, to 9, which voids the answer.
#' @noRd
new_doubt <- function(doubt, evidence, remedy, harm) {
  list2DF(list(doubt = doubt, evidence = evidence, remedy = remedy, harm = harm))
}

#' A result's doubts, worst first
#' @inheritParams find_doubts
#' @noRd
ranked_doubts <- function(x) {
  found <- find_doubts(x) %||% new_doubt(character(), character(), character(), numeric())
  `rownames<-`(found[order(-found$harm), names(found) != "harm"], NULL)
}

#' The last lines of every printout
#' @inheritParams find_doubts
#' @param doubts `logical(1)`. Whether to print them.
#' @param ... Ignored.
#' @noRd
show_doubts <- function(x, doubts = TRUE, ...) {
  if (!check_flag(doubts, "doubts")) {
    return(invisible(x))
  }
  found <- ranked_doubts(x)
  lines <- sprintf("* %s: %s. Remedy: %s.", found$doubt, found$evidence, found$remedy)
  if (length(lines) > 5) {
    lines <- c(lines[1:4], paste0("* ", listing(found$doubt[-(1:4)]), ": see `doubts()`."))
  }
  show_lines(if (length(lines) > 1) "Doubts, worst first:" else "Doubts:", lines)
  if (length(lines) == 0 && !is.null(model_of(x)[["design"]] %||% x[["design"]])) {
    cat("\nDoubts: the checks find none.\n")
  }
  invisible(x)
}
