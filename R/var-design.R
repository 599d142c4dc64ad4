# A design is prepared data plus what a regression needs: `exogenous` terms, `lags`, the `rows`
# that are explained, and `free`, a logical series x regressors matrix or NULL. Regressors are in
# the core's order: exogenous terms, then every series at each lag. With a `recursion`, `free`
# restricts the equations of a recursive system; see the core's `Recursion`. R/adapt-design.R
# lists the fields that adaptation adds; a design without them is the textbook model.

#' @param y,xreg Data in any accepted form.
#' @param deterministic,season,na_action As in [fit_var()].
#' @return A design without lags.
#' @noRd
new_design <- function(y, deterministic, season, xreg, na_action) {
  deterministic <- check_option(deterministic, "deterministic", c("const", "trend", "both", "none"))
  na_action <- check_option(na_action, "na_action", c("fail", "drop"))
  if (!is.null(season)) season <- check_count(season, "season", lowest = 2)
  design <- prepare_series(y, xreg, na_action)
  if (isTRUE(season >= nrow(design$values))) {
    reject(season, "season", "less than the number of rows")
  }
  check_memory(as.numeric(season %||% 0) * nrow(design$values), "The seasons", "Use fewer.")
  design$phase <- if (is.null(season)) 0 else run_phase(design) + design$holidays
  terms <- deterministic_terms(design$position, deterministic, season, design$phase)
  clash <- intersect(colnames(design$xreg), c(colnames(terms), colnames(design$values)))
  if (length(clash) > 0) {
    fail("The name ", quoted(clash), " in `xreg` is already that of a series or a term. Rename it.")
  }
  design$exogenous <- cbind(terms, design$xreg)
  design$xreg <- colnames(design$xreg) %||% character()
  c(design, list(deterministic = deterministic, season = season))
}

#' The series or term behind each regressor
#' @param design A design with lags.
#' @noRd
regressor_owners <- function(design) {
  c(colnames(design$exogenous), rep(colnames(design$values), length(design$lags)))
}

#' The lag of each regressor; 0 for exogenous terms
#' @param design A design with lags.
#' @noRd
regressor_lags <- function(design) {
  c(integer(ncol(design$exogenous)), rep(design$lags, each = ncol(design$values)))
}

#' @param design A design with lags.
#' @noRd
regressor_names <- function(design) {
  lags <- regressor_lags(design)
  paste0(regressor_owners(design), ifelse(lags > 0, paste0(".l", lags), ""))
}

#' Turn `allowed` into the design's `free`
#' @param allowed As in [fit_var()].
#' @param design A design with lags.
#' @noRd
free_coefficients <- function(allowed, design) {
  if (is.null(allowed)) {
    return(NULL)
  }
  if (!(is.logical(allowed) || is.numeric(allowed)) || !all(allowed %in% 0:1)) {
    reject(allowed, "allowed", "a matrix or array of TRUE and FALSE")
  }
  allowed <- align_square(allowed, "allowed", colnames(design$values))
  n <- nrow(allowed)
  if (!is.matrix(allowed)) {
    slices <- dim(allowed)[3]
    if (!slices %in% c(max(design$lags), length(design$lags))) {
      fail("`allowed` has ", counted(slices, "lag"), " but the model has ", max(design$lags), ".")
    }
    if (slices > length(design$lags)) allowed <- allowed[, , design$lags]
  }
  cbind(matrix(TRUE, n, ncol(design$exogenous)), matrix(allowed == 1, n, n * length(design$lags)))
}

#' @param design A design.
#' @param needed,available `numeric(1)`. Usable rows.
#' @param lags `integer`, or the largest of them.
#' @noRd
fail_too_few_rows <- function(design, needed, available, lags) {
  total <- nrow(design$values)
  n <- ncol(design$values)
  lost <- max(total - available, if (available == 0) max(lags))
  fits <- largest_order(design)
  sound <- largest_order(design, rows_per_coefficient = 2)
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
      if (!is_sparse(design) && n >= fewest_sparse_series) {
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

#' Give a design its lags and restrictions
#' @param design A design.
#' @param lags `integer`, ascending.
#' @param allowed As in [fit_var()].
#' @noRd
with_lags <- function(design, lags, allowed = NULL) {
  n <- equation_width(design)
  order <- lags[length(lags)]
  needed <- ncol(design$exogenous) + as.numeric(n) * (length(lags) + 1)
  if (order >= nrow(design$values)) fail_too_few_rows(design, needed, 0, order)
  if (is.null(allowed) && needed > nrow(design$values)) {
    fail_too_few_rows(design, needed, max(0, nrow(design$values) - order * max(design$run)), order)
  }
  check_model_size(ncol(design$values), order, nrow(design$values), is_sparse(design))
  design$lags <- as.integer(lags)
  design$recursion <- NULL
  design$rows <- usable_rows(design, lags)
  design <- without_repeated_terms(design)
  design["free"] <- list(free_coefficients(allowed, design))
  if (is_sparse(design)) {
    design <- before_selection(design)
  } else if (!is.null(design$free)) {
    needed <- max(rowSums(design$free)) + n
  }
  needed <- needed + max(0, length(design$rows) - free_rows(design))
  if (length(design$rows) < needed) fail_too_few_rows(design, needed, length(design$rows), order)
  design
}

#' The regressors of the explained rows, in the user's units
#' @param design A design with lags.
#' @noRd
regressor_matrix <- function(design) {
  lagged <- lapply(design$lags, function(lag) design$values[design$rows - lag, , drop = FALSE])
  regressors <- do.call(cbind, c(list(design$exogenous[design$rows, , drop = FALSE]), lagged))
  colnames(regressors) <- regressor_names(design)
  regressors
}

#' Groups of equations that share their regressors
#' @param design A design with lags.
#' @return A `list` of `list(equations, regressors)`, both indices.
#' @noRd
equation_groups <- function(design) {
  free <- free_mask(design)
  keys <- apply(free, 1, function(row) paste(which(!row), collapse = " "))
  lapply(unname(split(seq_along(keys), match(keys, keys))), function(equations) {
    list(equations = equations, regressors = which(free[equations[1], ]))
  })
}
