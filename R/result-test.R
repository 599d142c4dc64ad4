# Tests are `htest` objects with a field that states the null hypothesis in words.

#' @param method `character(1)`. The title.
#' @param null `character(1)`. The null hypothesis.
#' @param statistic,parameter Named `numeric`.
#' @param p_value `numeric(1)`.
#' @param data `character(1)`. What was tested on.
#' @param notes `character`. Further sentences to print.
#' @param ... Further fields.
#' @param class `character` or `NULL`. A subclass.
#' @noRd
new_test <- function(method, null, statistic, parameter, p_value, data, notes = NULL, ...,
                     class = NULL) {
  structure(
    list(
      statistic = statistic, parameter = parameter, p.value = unname(p_value), method = method,
      data.name = data, null = null, notes = notes, ..., format_version = 1L
    ),
    class = c(class, "varcause_test", "htest")
  )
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
    paste("p-value", if (startsWith(p_value, "<")) p_value else paste("=", p_value)),
    sep = ", "
  )
  cat("\n")
  if (!is.null(x$estimate)) print(x$estimate, digits = 4)
  for (note in x$notes) say(note)
  cat("\n")
  invisible(x)
}

#' @export
as.data.frame.varcause_test <- function(x, ...) {
  numbers <- c(statistic = unname(x$statistic), x$parameter, p_value = x$p.value)
  data.frame(
    cause = toString(x$cause), effect = toString(x$effect), as.list(numbers), method = x$method,
    null = x$null
  )
}

#' @export
tidy.varcause_test <- function(x, ...) {
  as.data.frame(x)
}
