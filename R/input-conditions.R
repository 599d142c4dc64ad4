# Messages are pasted, never interpolated, so that a series' name is never evaluated.

#' Signal the package's error, warning or message
#' @param ... `character`. Pieces of the first line.
#' @param hint `character` or `NULL`. Further lines: likely causes and remedies.
#' @param class `character` or `NULL`. An extra condition class.
#' @noRd
fail <- function(..., hint = NULL, class = NULL) {
  headline <- paste0(...)
  class <- c(class, "varcause_error")
  rlang::abort(bulleted(headline, hint), class, headline = headline, hint = hint, call = NULL)
}

#' A `varcause_error` as a value, for a step that is ruled out before it is tried
#' @param reason `character(1)`.
#' @noRd
refusal <- function(reason) {
  errorCondition(reason, headline = reason, class = "varcause_error")
}

#' @inheritParams fail
#' @noRd
caution <- function(..., hint = NULL, class = NULL) {
  headline <- paste0(...)
  class <- c(class, "varcause_warning")
  rlang::warn(bulleted(headline, hint), class, headline = headline, hint = hint)
}

#' @inheritParams fail
#' @noRd
notify <- function(...) {
  rlang::inform(paste0(...), class = "varcause_message")
}

#' @param headline,hint `character`.
#' @noRd
bulleted <- function(headline, hint) {
  c(headline, stats::setNames(as.character(hint), rep("i", length(hint))))
}

#' Evaluate a call to the core, restating its exceptions as the package's errors
#' @param call An expression.
#' @noRd
in_core <- function(call) {
  tryCatch(call, `C++Error` = function(error) {
    if (any(grepl("NumericError", class(error)))) fail(conditionMessage(error))
    if (any(grepl("bad_alloc|system_error", class(error)))) {
      fail("The machine has too little free memory for this job.",
        hint = "Use fewer series, lags, replicates or threads."
      )
    }
    fail_internally("The core met an unexpected exception", exception = error)
  })
}

#' Signal a bug in the package. It is not a `varcause_error`, so nothing mistakes it for bad input.
#' @param problem `character(1)`.
#' @param ... Fields of the condition.
#' @noRd
fail_internally <- function(problem, ...) {
  lines <- bulleted(paste0("Internal error in varcause. ", problem, "."), "Please report it.")
  rlang::abort(lines, "varcause_internal_error", ..., call = NULL)
}

#' Evaluate a factorisation or a solve, with the package's words in place of LAPACK's
#' @param call An expression.
#' @param what `character(1)`. Names the matrix.
#' @noRd
unless_singular <- function(call, what) {
  tryCatch(call, simpleError = function(error) {
    fail(what, " is singular for these data.",
      hint = "Look for series that are mostly constant, or that nearly repeat each other."
    )
  })
}

#' Values in units in which they are uncorrelated and have unit variance
#' @param values `numeric` vector, or matrix of columns.
#' @param covariance `numeric` matrix.
#' @inheritParams unless_singular
#' @noRd
whitened <- function(values, covariance, what) {
  unless_singular(backsolve(chol(covariance), values, transpose = TRUE), what)
}

#' Evaluate a step that may not be possible for these data
#' @param step An expression.
#' @return Its value, or its `varcause_error`.
#' @noRd
attempt <- function(step) {
  tryCatch(quietly(step), varcause_error = identity)
}

#' @inheritParams attempt
#' @noRd
quietly <- function(step) {
  suppressWarnings(suppressMessages(step, "varcause_message"), "varcause_warning")
}

#' @param outcome The result of `attempt()`.
#' @noRd
is_refusal <- function(outcome) {
  inherits(outcome, "varcause_error")
}
