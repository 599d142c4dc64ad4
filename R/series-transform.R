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
    for (step in steps[[j]]) {
      if (step == "log") check_positive(table, j)
      x <- switch(step,
        log = log(x),
        diff = x - x[earlier],
        rate = x / x[earlier] - 1,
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
