# Runs with their own intercepts. Such a design's `values` are centred in each run, and net of any
# `time_effects`, whose number it keeps; `offset` holds what was taken out.

# With fewer runs, inference counts rows as usual.
fewest_units <- 10

#' @param design A design.
#' @noRd
is_panel <- function(design) {
  !is.null(design[["offset"]])
}

#' Each row's period on the calendar that the runs share
#' @param design A design.
#' @noRd
common_periods <- function(design) {
  group_numbers(list(design$position + design$holidays + run_phase(design)))
}

#' @param period The result of `common_periods()`.
#' @noRd
share_periods <- function(period) {
  max(period) <= 0.75 * length(period)
}

#' Each row's group mean, ignoring missing values
#' @param values `numeric` matrix.
#' @param group `integer`, from 1 with none unused.
#' @noRd
group_means <- function(values, group) {
  means <- rowsum(values, group, na.rm = TRUE) / pmax(rowsum(1 - is.na(values), group), 1)
  unname(means)[group, , drop = FALSE]
}

#' Apply the user's options for panels
#' @param design A design without adaptations.
#' @param intercepts `list` with that option of [fit_var()], or `NULL` if it was not given.
#' @param time_effects As in [fit_var()].
#' @noRd
with_intercepts <- function(design, intercepts, time_effects) {
  kind <- if (!is.null(intercepts)) check_option(intercepts[[1]], "intercepts", c("common", "run"))
  time_effects <- check_flag(time_effects, "time_effects")
  if (time_effects && identical(kind, "common")) {
    fail("`time_effects` needs `intercepts = \"run\"`.")
  }
  if (time_effects || identical(kind, "run")) with_run_intercepts(design, time_effects) else design
}

#' @param design A design without adaptations.
#' @param time_effects `logical(1)`.
#' @noRd
with_run_intercepts <- function(design, time_effects = FALSE) {
  if (max(design$run) == 1) {
    if (time_effects) fail("`time_effects` needs several runs, and the data have one.")
    return(design)
  }
  if (!design$deterministic %in% c("const", "both")) {
    fail("An intercept for each run needs `deterministic = \"const\"` or `\"both\"`.")
  }
  design$offset <- group_means(design$values, design$run)
  if (time_effects) {
    period <- common_periods(design)
    if (!share_periods(period)) {
      fail("`time_effects` needs runs that share their periods, and these hardly overlap.")
    }
    design$offset <- in_core(cpp_two_way_means(design$values, design$run, period))
    outside <- design$exogenous[, design$xreg, drop = FALSE]
    left <- outside - in_core(cpp_two_way_means(outside, design$run, period))
    absorbed <- colMeans(left^2, na.rm = TRUE) <= 1e-14 * apply(
      outside, 2, stats::var, na.rm = TRUE
    )
    if (any(absorbed)) {
      fail("The time effects and intercepts absorb ", quoted(design$xreg[absorbed]), ".")
    }
    design$exogenous[, design$xreg] <- left
    design$time_effects <- max(period) - 1
  }
  design$values <- design$values - design$offset
  design
}

#' How many runs have explained rows
#' @param design A design with lags.
#' @noRd
n_units <- function(design) {
  length(unique(design$run[design$rows]))
}

#' The explained rows, less the means that a panel estimates beside its regressors
#' @param design A design with lags.
#' @noRd
free_rows <- function(design) {
  length(design$rows) - if (is_panel(design)) n_units(design) - 1 + sum(design$time_effects) else 0
}

#' The jackknife's groups of runs; 0 if inference should not resample them
#' @param design A design with lags.
#' @noRd
unit_groups <- function(design) {
  if (is_panel(design) && n_units(design) >= fewest_units) min(n_units(design), 200) else 0
}

#' The longest order that a search may try: short runs must keep most of their rows
#' @param design A design.
#' @noRd
panel_order_bound <- function(design) {
  if (is_panel(design)) max(1, stats::median(tabulate(design$run)) %/% 4) else Inf
}

#' For the free coefficients in the order of `coef()`, a matrix whose cross-product is the
#' jackknife's covariance
#' @param fit A `varcause_fit`.
#' @param maps The result of `coefficient_maps()`.
#' @noRd
unit_scores <- function(fit, maps) {
  data <- engine_data(fit$design)
  n <- length(fit$series)
  data$centre[] <- 0
  used <- lapply(maps, attr, "used")
  at <- rep(seq_len(n), lengths(used)) + n * (unlist(used) - 1)
  deviations <- in_core(cpp_jackknife(data))
  t(matrix(apply(deviations, 2, function(x) user_coefficients(matrix(x, n), data)[at]), length(at)))
}

#' Each run's own constant for the centred series, less the common one; runs x series
#' @param fit A `varcause_fit` of a panel.
#' @noRd
run_deviations <- function(fit) {
  design <- fit$design
  slopes <- cbind(fit$D, matrix(fit$A[, , fit$lags], length(fit$series)))
  first <- !duplicated(design$run[design$rows])
  one_each <- replace(design, "rows", list(design$rows[first]))
  deviations <- matrix(NA_real_, max(design$run), length(fit$series))
  deviations[design$run[one_each$rows], ] <- design$values[one_each$rows, , drop = FALSE] -
    regressor_matrix(one_each) %*% t(slopes) - fit$residuals[first, , drop = FALSE]
  deviations
}

#' Each run's intercepts, in the user's units
#' @inheritParams run_deviations
#' @noRd
run_intercepts <- function(fit) {
  design <- fit$design
  means <- group_means(design$offset, design$run)[!duplicated(design$run), , drop = FALSE]
  intercepts <- run_deviations(fit) + rep(fit$D[, 1], each = nrow(means)) +
    means - means %*% t(rowSums(fit$A, dims = 2))
  `dimnames<-`(intercepts, list(design$runs, fit$series))
}

#' Continue the run of one row of a fit, as `run_forwards()` does. Its time effect stays as it is.
#' @param fit A `varcause_model`.
#' @param row `integer(1)`.
#' @inheritParams run_forwards
#' @noRd
continue_run <- function(fit, row, start, inputs) {
  design <- fit$design
  if (!is_panel(design)) {
    return(run_forwards(fit, start, inputs))
  }
  if (!is.null(design$time_effects) && length(design$xreg) > 0) {
    fail("With `time_effects`, later values of `xreg` have unknown means, so a run cannot go on.")
  }
  own <- run_deviations(fit)[design$run[row], ]
  path <- run_forwards(fit, start, sweep(inputs, 2, replace(own, is.na(own), 0), "+"))
  sweep(path, 2, design$offset[row, ], "+")
}
