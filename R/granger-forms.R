# The ways in which users of lmtest and plm ask for a test: a formula, or two vectors.

#' Restate such a call as one with data and names; `NULL` if it is not one
#' @param x,cause,effect As the user gave them; `cause` is `NULL` if it was missing.
#' @param dots `list`. The other arguments.
#' @param call The matched call, whose expressions name two vectors.
#' @return `list(x, cause, effect, dots)`.
#' @noRd
restate_call <- function(x, cause, effect, dots, call) {
  if (missing(x)) x <- dots[["formula"]]
  second <- cause %||% dots[["y"]]
  if (inherits(x, "formula")) {
    data <- dots[["data"]] %||% if (!is_number(cause)) cause
    index <- dots[["index"]]
    if (!is.null(index)) {
      plan <- list(unit = index[1], time = if (length(index) > 1) index[2])
      data <- as_table_series(read_data(data, "y", compact(plan)))
    }
    restated <- formula_series(x, data)
    order <- Find(is_number, list(cause, effect))
  } else if (is_one_series(x) && is_one_series(second)) {
    names <- c(argument_label(call$x, "x"), argument_label(call$cause %||% call$y, "y"))
    names <- make.unique(names)
    joined <- bind_series(stats::setNames(list(x, second), names))
    restated <- list(x = joined, cause = names[1], effect = names[2])
    order <- effect
  } else {
    return(NULL)
  }
  names(dots)[names(dots) == "order"] <- "p"
  dots <- dots[!names(dots) %in% c("data", "y", "formula", "index")]
  c(restated, list(dots = c(dots, if (!is.null(order)) list(p = order))))
}

#' @param x Any object.
#' @noRd
is_one_series <- function(x) {
  is.numeric(x) && NCOL(x) == 1 && length(x) > 1
}

#' A name for a vector: "x" for `d$x`
#' @param expression What the user typed.
#' @param otherwise `character(1)`.
#' @noRd
argument_label <- function(expression, otherwise) {
  if (rlang::is_call(expression, "$")) expression <- expression[[3]]
  if (is.language(expression)) deparse1(expression, backtick = FALSE) else otherwise
}

#' Join vectors by time if all have one, and otherwise row by row
#' @param vectors Named `list`.
#' @noRd
bind_series <- function(vectors) {
  if (all(vapply(vectors, inherits, NA, c("ts", "zoo")))) {
    return(as_table_series(suppressMessages(join_tables(read_each(vectors, "y", list())))))
  }
  if (length(unique(lengths(vectors))) > 1) {
    fail("The series differ in length: ", listing(lengths(vectors)), ".")
  }
  indexed <- Find(function(vector) inherits(vector, "pseries"), vectors)
  if (!is.null(indexed)) {
    return(list2DF(c(panel_index(indexed), lapply(vectors, function(x) as.vector(unclass(x))))))
  }
  # As a `ts`, no series can be taken for the time.
  stats::ts(do.call(cbind, lapply(vectors, as.vector)))
}

#' The data and names behind `effect ~ cause`
#' @param formula A `formula`.
#' @param data Data in any accepted form, or `NULL`.
#' @noRd
formula_series <- function(formula, data) {
  if (length(formula) != 3) fail("The formula needs two sides, as in `effect ~ cause`.")
  terms <- function(side) {
    if (rlang::is_call(side, "+", 2)) c(terms(side[[2]]), terms(side[[3]])) else list(side)
  }
  sides <- list(cause = terms(formula[[3]]), effect = terms(formula[[2]]))
  names <- lapply(sides, vapply, deparse1, "", backtick = FALSE)
  terms <- do.call(c, unname(sides))
  if (!is.null(data) && all(vapply(terms, is.name, NA))) {
    return(c(list(x = if (is_model(data)) data else choose_series(data, names)), names))
  }
  columns <- NULL
  if (!is.null(data)) {
    # The user's functions must see each series in time order, and must not cross runs.
    table <- read_data(data, "y")
    if (max(table$run) > 1) {
      fail("In a panel, transform the series with `as_series(data, transform = )`.")
    }
    columns <- lapply(as.data.frame(table$values), stats::ts)
    row_positions(table, "fail")
  }
  vectors <- lapply(terms, function(term) {
    refuse <- function(why) fail("The formula's `", deparse1(term), "` is not a series: ", why, ".")
    value <- tryCatch(
      eval(term, columns, environment(formula)),
      error = function(error) refuse(conditionMessage(error))
    )
    if (is_one_series(value)) value else refuse(describe(value))
  })
  joined <- bind_series(stats::setNames(vectors, unlist(names)))
  c(list(x = if (is.null(data)) joined else on_rows_of(table, joined)), names)
}

#' Give transformed series the times of the table that they came from
#' @param table The result of `read_data()`.
#' @param joined Those series, timed by that table's row numbers.
#' @noRd
on_rows_of <- function(table, joined) {
  joined <- read_data(joined, "y")
  rows <- joined$clock$stamps
  inside <- rows %in% seq_along(table$run)
  table <- take_rows(table, rows[inside])
  table[c("values", "columns")] <- list(joined$values[inside, , drop = FALSE], list())
  as_table_series(table)
}
