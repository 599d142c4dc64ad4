#' Results in varcause
#'
#' Every result other than a test is a plain list that holds values only, so it can be stored
#' with `saveRDS()`. Its `format_version` field says how it is laid out.
#'
#' * `print()` gives the finding, says what it means, and ends with its [doubts()].
#' * `summary()` adds the tables behind it, which are in the summary's `tables` field.
#' * `plot()` returns a ggplot.
#' * `as.data.frame()` gives a table with one estimate per row, and [tidy()][varcause-broom] the
#'   same with broom's names.
#'
#' @name varcause-results
#' @examples
#' as.data.frame(influence_matrix(us_macro[, c("infl", "unemp")], p = 2))
NULL

#' @param fields Named `list`.
#' @param class `character`.
#' @noRd
new_result <- function(fields, class) {
  fields$adaptations <- fields[["adaptations"]] %||% model_of(fields)[["adaptations"]]
  structure(c(fields, list(format_version = 2L)), class = c(class, "varcause_result"))
}

#' The model that a result rests on, or `NULL`
#' @param result A result, or its fields.
#' @noRd
model_of <- function(result) {
  result[["full_model"]] %||% result[["model"]] %||% result[["influence"]][["model"]]
}

#' The value of a method that has no options
#' @param .value Any object.
#' @param ... The method's.
#' @noRd
just <- function(.value, ...) {
  no_options(...)
  .value
}

#' @param result A result.
#' @param tables Named `list`; `NULL` ones are left out.
#' @inheritParams just
#' @noRd
new_summary <- function(result, tables, ...) {
  tables <- just(compact(tables), ...)
  structure(list(result = result, tables = tables), class = "varcause_summary")
}

#' @export
print.varcause_summary <- function(x, ...) {
  print(x$result, doubts = FALSE)
  for (title in names(x$tables)) {
    cat("\n", title, "\n", sep = "")
    table <- x$tables[[title]]
    if (NROW(table) == 0) {
      cat("(none)\n")
    } else if (is.character(table) && is.null(dim(table))) {
      say(paste(table, collapse = " "))
    } else if (is.data.frame(table)) {
      print(utils::head(table, 200), digits = 3, row.names = FALSE)
      if (nrow(table) > 200) say("... and ", nrow(table) - 200, " more, in `$tables`.")
    } else if (NCOL(table) > 30) {
      say(nrow(table), " x ", ncol(table), "; see the summary's `$tables`.")
    } else {
      print(table, digits = 3)
    }
  }
  show_doubts(x$result, ...)
  invisible(x)
}

#' An array whose dimensions are those of its labels
#' @param values `numeric`.
#' @param ... Vectors. The labels of each dimension, under its name.
#' @noRd
labelled_array <- function(values, ...) {
  array(values, unname(lengths(list(...))), list(...))
}

#' The long form of an array whose first two dimensions are `[effect, cause]`
#' @param values `matrix` or `array` with names.
#' @param name `character(1)`. Names the value column.
#' @noRd
pair_table <- function(values, name) {
  table <- data.frame(
    cause = colnames(values)[slice.index(values, 2)],
    effect = rownames(values)[slice.index(values, 1)]
  )
  table[[name]] <- as.vector(values)
  table
}
