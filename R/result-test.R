# Tests are `htest` objects with fields that state the null hypothesis and the verdict in words.

# The customary level, for verdicts in words. P-values are always given, for readers who differ.
verdict_level <- 0.05

#' @param method `character(1)`. The title.
#' @param hypotheses `character(2)`. The null hypothesis, and what its rejection would show.
#' @param statistic,parameter Named `numeric`.
#' @param p_value `numeric(1)`.
#' @param data `character(1)`. What was tested on.
#' @param notes `character`. Further sentences to print.
#' @param ... Further fields.
#' @param level `numeric(1)`. The level at which the verdict is given.
#' @param class `character` or `NULL`. A subclass.
#' @noRd
new_test <- function(method, hypotheses, statistic, parameter, p_value, data, notes = NULL, ...,
                     level = verdict_level, class = NULL) {
  structure(
    list(
      statistic = statistic, parameter = parameter, p.value = unname(p_value), method = method,
      data.name = data, null = hypotheses[[1]], claim = hypotheses[[2]],
      verdict = verdict_sentence(p_value, hypotheses[[2]], level), notes = notes, ...,
      format_version = 2L
    ),
    class = c(class, "varcause_test", "htest")
  )
}

#' The verdict in words. A test that does not reject is no evidence for its null hypothesis.
#' @param p_value `numeric(1)`.
#' @param claim `character(1)`.
#' @param level `numeric(1)`.
#' @param where `character(1)`. Qualifies the level.
#' @noRd
verdict_sentence <- function(p_value, claim, level = verdict_level, where = "") {
  found <- if (isTRUE(p_value <= level)) "There is evidence" else "There is no evidence"
  paste0(found, " at the ", percent(level), " level", where, " that ", claim, ".")
}

#' @export
print.varcause_test <- function(x, ...) {
  cat("\n\t", x$method, "\n\n", sep = "")
  say("data:  ", x$data.name)
  say("null hypothesis: ", x$null)
  numbers <- c(x$statistic, x$parameter)
  p_value <- format.pval(x$p.value, digits = 4)
  cat(
    paste(names(numbers), "=", vapply(numbers, format, "", digits = 5)),
    paste("p-value", if (startsWith(p_value, "<")) p_value else paste("=", p_value)), sep = ", "
  )
  cat("\n")
  if (!is.null(x$estimate)) print(x$estimate, digits = 4)
  if (!is.null(x[["orders"]])) show_orders(x$orders)
  for (note in x$notes) say(note)
  cat("\n")
  say(x[["verdict"]] %||% verdict_sentence(x$p.value, "the null hypothesis is false"))
  show_doubts(x, ...)
}

#' @param orders `data.frame`. The same test at several orders.
#' @noRd
show_orders <- function(orders) {
  cat("\n")
  show_table(list(
    p = orders$p, statistic = three_figures(orders$statistic), `p-value` = format_p(orders$p_value),
    `serial correlation p` = format_p(orders$serial_p, absent = "-")
  ))
}

#' @export
summary.varcause_test <- function(object, ...) {
  table <- as.data.frame(object)
  new_summary(object, ..., tables = list(
    Statistics = table[!names(table) %in% c("method", "null")], Units = object[["units"]]
  ))
}

#' @export
as.data.frame.varcause_test <- function(x, ...) {
  no_options(...)
  if (!is.null(x[["orders"]])) {
    return(x$orders)
  }
  numbers <- c(statistic = unname(x$statistic), x$parameter, p_value = x$p.value)
  data.frame(
    cause = toString(x$cause), effect = toString(x$effect), as.list(numbers), method = x$method,
    null = x$null
  )
}
