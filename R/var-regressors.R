# The regressors of a specification, and whether its rows can carry them.

#' The series or term behind each regressor
#' @param spec A specification with lags.
#' @noRd
regressor_owners <- function(spec) {
  c(colnames(spec$exogenous), rep(colnames(spec$values), length(spec$lags)))
}

#' The lag of each regressor; 0 for exogenous terms
#' @param spec A specification with lags.
#' @noRd
regressor_lags <- function(spec) {
  c(integer(ncol(spec$exogenous)), rep(spec$lags, each = ncol(spec$values)))
}

#' @param spec A specification with lags.
#' @noRd
regressor_names <- function(spec) {
  lags <- regressor_lags(spec)
  paste0(regressor_owners(spec), ifelse(lags > 0, paste0(".l", lags), ""))
}

#' The number of each regressor's series, and 0 for a term, whose name a series may share
#' @param spec A specification with lags.
#' @noRd
regressor_series <- function(spec) {
  c(integer(ncol(spec$exogenous)), rep(seq_len(ncol(spec$values)), length(spec$lags)))
}

#' A fit's coefficients, series x regressors, in the order of `regressor_matrix()`
#' @param fit A `varcause_fit`.
#' @noRd
regressor_coefficients <- function(fit) {
  cbind(fit$D, matrix(fit$A[, , fit$lags], length(fit$series)))
}

#' @param spec A specification.
#' @param needed,available `numeric(1)`. Usable rows.
#' @param lags `integer`, or the largest of them.
#' @noRd
fail_too_few_rows <- function(spec, needed, available, lags) {
  total <- nrow(spec$values)
  n <- ncol(spec$values)
  lost <- max(total - available, if (available == 0) max(lags))
  fits <- largest_order(spec)
  sound <- largest_order(spec, sound_rows)
  fail(
    "Too few rows: ", counted(n, "series", "series"), " up to lag ", max(lags), " need at least ",
    counted(needed + lost, "row"), ", and the data have ", total, ".",
    hint = c(
      if (sound > 0) paste0("Orders up to p = ", sound, " leave two rows per coefficient."),
      if (fits > 0) {
        paste0(
          "The largest order that fits is p = ", fits,
          if (fits > sound) ", but it nearly saturates the sample", "."
        )
      },
      if (fits == 0) "No order fits, not even p = 1: use fewer series or more rows.",
      if (!selects(spec) && n >= fewest_sparse_series) {
        paste(
          "Every equation holds the lags of all series. `sparse = TRUE` selects a few of them;",
          "`granger_network(pairwise = TRUE)` takes two series at a time."
        )
      },
      if (n > total) "If each row is a series, transpose the data.",
      if (n == total) "If this is an influence matrix, pass it through `as_influence()`."
    ),
    class = "varcause_too_few_rows"
  )
}

#' Refuse lags that are too many or too long, before any work on them
#' @param spec A specification with lags.
#' @noRd
check_room_for_lags <- function(spec) {
  total <- nrow(spec$values)
  order <- spec$lags[length(spec$lags)]
  needed <- rows_needed(spec)
  if (order >= total) fail_too_few_rows(spec, needed, 0, order)
  if (is.null(spec$constraints %||% spec$graph) && needed > total) {
    fail_too_few_rows(spec, needed, max(0, total - order * max(spec$run)), order)
  }
  check_model_size(ncol(spec$values), order, total, selects(spec))
}

#' The fewest rows that leave the shocks a covariance, if nothing is restricted
#' @inheritParams check_room_for_lags
#' @noRd
rows_needed <- function(spec) {
  # A prior carries the lags after the first.
  n_lags <- if (is_shrunk(spec)) 1 else length(spec$lags)
  ncol(spec$exogenous) + as.numeric(equation_width(spec)) * (n_lags + 1)
}

#' @param spec A specification with lags and rows.
#' @noRd
check_rows <- function(spec) {
  restricted <- !is.null(spec$free) && !selects(spec) && !is_shrunk(spec)
  needed <- if (restricted) max(rowSums(spec$free)) + ncol(spec$values) else rows_needed(spec)
  available <- length(spec$rows)
  needed <- needed + max(0, available - free_rows(spec))
  if (available < needed) fail_too_few_rows(spec, needed, available, spec$lags)
  read <- available - unread_rows(spec)
  if (any(read < needed)) {
    scarce <- paste0("\"", names(read), "\" has ", read)[read < needed]
    fail(
      "Too few values: up to lag ", max(spec$lags), " each series needs ", needed, ", and ",
      listing(scarce), ".",
      hint = "Use fewer lags, or leave such a series out.", class = "varcause_too_few_rows"
    )
  }
}

#' The regressors of the explained rows, in the user's units
#' @param spec A specification with lags.
#' @noRd
regressor_matrix <- function(spec) {
  values <- modelled_values(spec)
  lagged <- lapply(spec$lags, function(lag) values[spec$rows - lag, , drop = FALSE])
  regressors <- do.call(cbind, c(list(spec$exogenous[spec$rows, , drop = FALSE]), lagged))
  colnames(regressors) <- regressor_names(spec)
  regressors
}

#' Groups of equations that share their regressors
#' @param spec A specification with lags.
#' @return A `list` of `list(equations, regressors)`, both indices.
#' @noRd
equation_groups <- function(spec) {
  free <- free_mask(spec)
  keys <- apply(free, 1, function(row) paste(which(!row), collapse = " "))
  lapply(unname(split(seq_along(keys), match(keys, keys))), function(equations) {
    list(equations = equations, regressors = which(free[equations[1], ]))
  })
}
