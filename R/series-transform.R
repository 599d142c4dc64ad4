# Logarithms, differences and growth rates.

# Each is a list of steps. The last seven are FRED-MD's codes.
transform_steps <- list(
  none = character(), log = "log", diff = "diff", growth = c("log", "diff"),
  percent = c("rate", "x100"),
  `1` = character(), `2` = "diff", `3` = c("diff", "diff"), `4` = "log", `5` = c("log", "diff"),
  `6` = c("log", "diff", "diff"), `7` = c("rate", "diff")
)

#' The name of each series' transformation
#' @inheritParams transform_series
#' @noRd
check_transform <- function(table, transform) {
  series <- colnames(table$values)
  if (identical(transform, "fred")) {
    codes <- as.character(suppressWarnings(as.numeric(table$codes[series])))
    if (length(table$codes) == 0 || !all(codes %in% 1:7)) {
      wanted <- "a row \"Transform:\" with a code from 1 to 7 for each series"
      fail("`transform = \"fred\"` needs ", wanted, ".")
    }
    return(stats::setNames(codes, series))
  }
  if (is.list(transform) && all(lengths(transform) == 1)) transform <- unlist(transform)
  one_or_named <- length(transform) == 1 || (length(transform) > 1 && rlang::is_named(transform))
  if (!is.character(transform) || !one_or_named) {
    reject(transform, "transform", "one transformation, or several that are named by series")
  }
  chosen <- check_series(names(transform) %||% series, "transform", series)
  options <- vapply(transform, check_option, "", "transform", names(transform_steps)[1:5])
  replace(stats::setNames(rep("none", length(series)), series), match(chosen, series), options)
}

#' @param table The result of `read_data()`.
#' @param transform As in [as_series()].
#' @noRd
transform_series <- function(table, transform) {
  if (is.null(transform)) {
    return(table)
  }
  kinds <- check_transform(table, transform)
  steps <- transform_steps[kinds]
  earlier <- NULL
  if (any(unlist(steps) != "log")) {
    table <- without_closed_days(table)
    follows <- c(FALSE, diff(row_positions(table, "drop")$position) == 1 & diff(table$run) == 0)
    earlier <- ifelse(follows, seq_along(follows) - 1, NA)
  }
  for (j in seq_along(steps)) {
    x <- table$values[, j]
    slow <- table$aggregation[[names(kinds)[j]]]
    before <- if (is.null(slow)) earlier else earlier_reading(table, slow$period, !is.na(x))
    if (!is.null(slow)) {
      table$aggregation[[names(kinds)[j]]]$rule <- transformed_rule(slow$rule, kinds[j])
    }
    for (step in steps[[j]]) {
      if (step == "log") check_positive(table, j)
      x <- switch(step,
        log = log(x),
        diff = x - x[before],
        rate = x / x[before] - 1,
        x100 = 100 * x
      )
    }
    table$values[, j] <- x
  }
  taken <- split(names(kinds), kinds)[sort(setdiff(kinds, "none"))]
  words <- paste0(if (identical(transform, "fred")) "code ", names(taken))
  words <- paste(words, "for", vapply(taken, quoted, "", most = 3), collapse = "; ")
  if (length(taken) > 0) notify("Transformed: ", words, ".")
  table[c("columns", "codes")] <- NULL
  started <- spans_by_run(rowSums(!is.na(table$values)) > 0, table$run)[table$run, 1]
  if (all(is.na(started))) {
    fail("No two rows are neighbours in time, so no difference can be taken.")
  }
  without_empty_runs(take_rows(table, which(seq_along(started) >= started)))
}

#' For each row, the one with a slower series' reading for the period before
#' @inheritParams transform_series
#' @param period The result of `slow_period()`.
#' @param present `logical`. The rows with a reading.
#' @noRd
earlier_reading <- function(table, period, present) {
  number <- period_numbers(period, table)
  key <- table$run * (diff(range(number)) + 2) + number
  which(present)[match(key - 1, key[present])]
}

#' The rule of a slower series once it is transformed
#' @param rule `character(1)`.
#' @param kind `character(1)`, named by the series. One of `transform_steps`.
#' @noRd
transformed_rule <- function(rule, kind) {
  # A growth rate has no growth rate of its own, so that rule can only describe the result.
  if (rule == "growth" && kind %in% c("growth", "percent")) {
    return(rule)
  }
  for (step in setdiff(transform_steps[[kind]], "x100")) {
    if (step == "log") {
      rule <- sub("sum", "mean", rule)
    } else if (rule == "growth" || sum(transform_steps[[kind]] %in% c("diff", "rate")) > 1) {
      fail(quoted(names(kind)), " has a lower frequency, and so can be differenced only once.")
    } else {
      rule <- if (rule == "last") "sum" else "growth"
    }
  }
  rule
}

#' @inheritParams transform_series
#' @param j `integer(1)`. A series.
#' @noRd
check_positive <- function(table, j) {
  i <- which(table$values[, j] <= 0)[1]
  if (!is.na(i)) {
    value <- paste(quoted(colnames(table$values)[j]), "is", signif(table$values[i, j], 6))
    fail(run_prefix(table, i), value, " at ", row_label(table, i), ", which has no logarithm.",
      hint = "Use \"diff\" or \"none\" for this series."
    )
  }
}
