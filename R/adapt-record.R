# A finding is what a check found, as series, rows and numbers. A specification's `adaptation` keeps
# the `findings` by step, with their `table` and `words` for readers.

#' @param spec A specification.
#' @param step `character(1)`.
#' @param ... The numbers, and whatever else the step describes it by.
#' @param series `character`.
#' @param rows `integer(2)`. The first and the last.
#' @param dates `character(1)`. Those rows, for readers.
#' @noRd
new_finding <- function(spec, step, ..., series = colnames(spec$values),
                        rows = c(1, length(spec$run)), dates = span_label(spec, rows[1], rows[2])) {
  finding <- list(step = step, series = series, rows = rows, dates = dates, ...)
  structure(finding, class = "varcause_finding")
}

#' @export
format.varcause_finding <- function(x, ...) {
  no_options(...)
  usual <- c(step = x$step, series = toString(x$series), dates = x$dates)
  c(adaptation_steps()[[x$step]]$describe(x), usual)[names(no_adaptations)]
}

#' Record a step's findings in place of any earlier ones. With none, the step leaves the record.
#' @inheritParams new_finding
#' @param findings `list` of findings.
#' @noRd
with_findings <- function(spec, step, findings = NULL) {
  record <- spec$adaptation
  if (length(findings) == 0 && !was_adapted(spec, step)) {
    return(spec)
  }
  in_order <- function(steps) order(match(steps, names(adaptation_steps())))
  rows <- lapply(findings, format)
  before <- record$table %||% no_adaptations
  columns <- lapply(stats::setNames(nm = names(before)), function(name) {
    c(before[[name]][before$step != step], vapply(rows, `[[`, "", name, USE.NAMES = FALSE))
  })
  record$table <- list2DF(lapply(columns, `[`, in_order(columns$step)))
  words <- record$words[names(record$words) != step]
  if (length(findings) > 0) words[step] <- adaptation_steps()[[step]]$summarise(findings)
  record$words <- words[in_order(names(words))]
  record$findings[step] <- list(findings)
  respecify(spec, adaptation = record)
}

#' @param x A model or a specification.
#' @param step `character(1)`.
#' @noRd
was_adapted <- function(x, step) {
  step %in% names(specification(x)$adaptation$words)
}

#' One field of each finding
#' @param findings `list` of findings.
#' @param name `character(1)`.
#' @noRd
each <- function(findings, name) {
  unlist(lapply(findings, `[[`, name), use.names = FALSE)
}

#' The series that show a fault at 5%; all of them if only their sum does
#' @param spec A specification.
#' @param log_p `numeric`. By series.
#' @noRd
series_showing <- function(spec, log_p) {
  showing <- log_p < log(verdict_level)
  colnames(spec$values)[showing | !any(showing)]
}

#' @param log_p `numeric(1)`.
#' @noRd
p_words <- function(log_p) {
  paste("p", format_p(exp(log_p), "= "))
}

#' "2 shifts (1974Q1, 1984Q2)"; a long list of dates is left to the table
#' @param count `character(1)`.
#' @param dates `character`.
#' @noRd
with_dates <- function(count, dates) {
  paste0(count, if (length(dates) <= 3) paste0(" (", toString(dates), ")"))
}
