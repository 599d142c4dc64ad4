#' Results as broom and ggplot2 expect them
#'
#' * `tidy()` gives the columns of `as.data.frame()`, followed by broom's: a unique `term`, and
#'   `std.error` and `p.value`, which are `NA` where a method has none. A fit's terms are named as
#'   in its `vcov()`.
#' * `glance()` gives one row: a test's numbers, or the size and fit of the model behind a result.
#' * `augment()` gives that model's `.observed`, `.fitted` and `.resid` values, one row per series
#'   and explained period. For [hidden_var()] and [varma_test()] they are those of the plain VAR
#'   that the method starts from.
#' * `ggplot2::autoplot()` is `plot()`.
#'
#' modelsummary can therefore tabulate a fit, as in `modelsummary(fit, vcov = )`, and
#' `lmtest::coeftest()` takes one too.
#'
#' @param x,object A result or a test.
#' @param conf.int `logical(1)`. Whether to add `conf.low` and `conf.high`. They are the result's
#'   own intervals, else those that its standard errors imply, else `NA`.
#' @param conf.level `numeric(1)`. By default the result's `level`, or 0.95.
#' @param vcov `matrix` or `function`. For a fit, another covariance of the coefficients, as in
#'   [granger_test()].
#' @param ... For `autoplot()`, passed to `plot()`. Otherwise unused, with a warning.
#' @return A `data.frame`, or a ggplot.
#' @name varcause-broom
#' @examples
#' fit <- fit_var(us_macro[, c("infl", "unemp")], p = 2)
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(augment(fit))
#' @export
tidy.varcause_result <- function(x, conf.int = FALSE, # nolint: object_name_linter.
                                 conf.level = NULL, # nolint: object_name_linter.
                                 vcov = NULL, ...) {
  warn_of_options(...)
  table <- if (is.null(vcov)) as.data.frame(x) else as.data.frame(x, vcov = vcov)
  column <- function(name) table[[name]] %||% rep(NA_real_, nrow(table))
  added <- list(
    term = row_terms(x, table), std.error = column("std_error"), p.value = column("p_value")
  )
  if (check_flag(conf.int, "conf.int")) {
    level <- check_fraction(conf.level %||% own_level(x), "conf.level")
    margin <- outer(added$std.error, stats::qnorm((1 + c(-1, 1) * level) / 2))
    own <- if (inherits(x, "varcause_result")) table_limits(x, table, level)
    limits <- own %||% (column("estimate") + margin)
    added[c("conf.low", "conf.high")] <- list(unname(limits[, 1]), unname(limits[, 2]))
  }
  replace(table, names(added), added)
}

#' @rdname varcause-broom
#' @export
tidy.varcause_test <- tidy.varcause_result

#' A name for each row of a result's table
#' @param x A result or a test.
#' @param table Its `as.data.frame()`.
#' @noRd
row_terms <- function(x, table) {
  if (inherits(x, "varcause_model")) {
    lag <- ifelse(table$lag > 0, paste0(".l", table$lag), "")
    return(paste0(table$effect, ":", table$cause, lag))
  }
  terms <- if (!is.null(table[["cause"]])) paste(table$cause, "->", table$effect)
  # Further columns join the name only for as long as they are needed to tell the rows apart.
  words <- c("series", "test", "decision", "measure", "band", "method", "time")
  numbers <- c("lag", "horizon", "frequency", "p", "rank")
  for (key in intersect(c(words, numbers), names(table))) {
    if (length(terms) > 0 && !anyDuplicated(terms)) break
    values <- table[[key]]
    if (length(terms) > 0 && n_distinct(values) == 1) next
    part <- paste0(if (key %in% numbers) paste0(key, " "), values)
    terms <- if (is.null(terms)) part else ifelse(is.na(values), terms, paste0(terms, ", ", part))
  }
  terms
}

#' A result's own limits for each row of its table, as two columns; `NULL` if it has none
#' @inheritParams row_terms
#' @param level `numeric(1)`.
#' @noRd
table_limits <- function(x, table, level) {
  UseMethod("table_limits")
}

#' @param x A result or a test.
#' @noRd
own_level <- function(x) {
  x[["level"]] %||% x[["local"]][["level"]] %||% 0.95
}

#' @rdname varcause-broom
#' @export
glance.varcause_test <- function(x, ...) {
  warn_of_options(...)
  numbers <- c(statistic = unname(x$statistic), x$parameter, p.value = x$p.value)
  data.frame(
    as.list(numbers),
    nobs = x[["nobs"]] %||% NROW(x[["model"]][["residuals"]]), method = x$method, null = x$null
  )
}

#' @rdname varcause-broom
#' @exportS3Method ggplot2::autoplot varcause_result
autoplot.varcause_result <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

#' @rdname varcause-broom
#' @exportS3Method ggplot2::autoplot varcause_test
autoplot.varcause_test <- autoplot.varcause_result # nolint: object_name_linter.

#' @export
plot.varcause_test <- function(x, ...) {
  no_options(...)
  fail("This test has nothing to plot.", hint = "`plot(x$model)` draws the data behind it.")
}
