# Runs with their own intercepts. Their `values` are centred in each run, and net of any
# `time_effects`, whose number is kept; `offset` holds what was taken out.

# With at least this many runs, inference resamples whole runs. That allows for any dependence
# within them, but is noisy if they are few. Beyond `most_unit_groups`, runs are grouped, which
# saves time and loses little precision.
fewest_units <- 10
most_unit_groups <- 200
# Periods may be this share of the rows. With more, their means absorb most of each run's movement.
most_periods_per_row <- 0.75
# A search for the order may take this share of a run's rows for lags. More leaves too few to fit.
most_lags_per_row <- 0.25

# The core's moments are corrected for the bias of centring, so no bootstrap corrects it again.
panel_estimator <- list(
  supports = character(),
  estimate = function(spec) {
    fit <- fit_in_core(spec)
    fit$intercepts <- run_intercepts(fit)
    fit
  },
  draws = function(spec, plan, bootstrap) {
    plan$kilian <- FALSE
    # Whole runs bring their own volatility.
    if (unit_groups(spec) > 0 && plan$scheme == "residual") {
      plan[c("scheme", "open_scheme")] <- list("unit", FALSE)
    }
    bootstrap(spec, plan)
  }
)

#' @param spec A specification.
#' @noRd
is_panel <- function(spec) {
  !is.null(spec$offset)
}

#' What was subtracted from the user's values: a panel's means, and otherwise 0
#' @param spec A specification.
#' @noRd
offset_of <- function(spec) spec$offset %||% 0

#' Each row's period on the calendar that the runs share
#' @param spec A specification.
#' @noRd
common_periods <- function(spec) {
  group_numbers(list(spec$position + spec$holidays + run_phase(spec)))
}

#' @param period The result of `common_periods()`.
#' @noRd
share_periods <- function(period) {
  max(period) <= most_periods_per_row * length(period)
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
#' @param spec A specification without adaptations.
#' @param intercepts,time_effects As in [fit_var()].
#' @noRd
with_intercepts <- function(spec, intercepts, time_effects) {
  kind <- if (!is.null(intercepts)) check_option(intercepts, "intercepts", c("common", "run"))
  time_effects <- check_flag(time_effects %||% FALSE, "time_effects")
  if (time_effects && identical(kind, "common")) {
    fail("`time_effects` needs `intercepts = \"run\"`.")
  }
  if (time_effects || identical(kind, "run")) with_run_intercepts(spec, time_effects) else spec
}

#' @param spec A specification without adaptations.
#' @param time_effects `logical(1)`.
#' @noRd
with_run_intercepts <- function(spec, time_effects = FALSE) {
  if (max(spec$run) == 1) {
    if (time_effects) fail("`time_effects` needs several runs, and the data have one.")
    return(spec)
  }
  if (!spec$deterministic %in% c("const", "both")) {
    fail("An intercept for each run needs `deterministic = \"const\"` or `\"both\"`.")
  }
  # Drawn values would lack the effect of their period, so only readings count.
  values <- mean_readings(spec)
  means <- group_means(values, spec$run)
  if (time_effects) {
    period <- common_periods(spec)
    if (length(slower_of(spec)) > 0) fail("`time_effects` needs series of one frequency.")
    if (!share_periods(period)) {
      fail("`time_effects` needs runs that share their periods, and these hardly overlap.")
    }
    means <- in_core(cpp_two_way_means(values, spec$run, period))
    spec <- respecify(spec, exogenous = within_terms(spec, period), time_effects = max(period) - 1)
  }
  respecify(spec, values = spec$values - means, offset = means + offset_of(spec))
}

#' The terms, with the outside regressors net of a mean for each run and period
#' @param spec A specification.
#' @param period The result of `common_periods()`.
#' @noRd
within_terms <- function(spec, period) {
  terms <- spec$exogenous
  outside <- terms[, spec$xreg, drop = FALSE]
  terms[, spec$xreg] <- left <- outside - in_core(cpp_two_way_means(outside, spec$run, period))
  variance <- apply(outside, 2, stats::var, na.rm = TRUE)
  absorbed <- spec$xreg[colMeans(left^2, na.rm = TRUE) <= 1e-14 * variance]
  if (length(absorbed) > 0) fail("The time effects and intercepts absorb ", quoted(absorbed), ".")
  terms
}

#' How many runs have explained rows
#' @param spec A specification with lags.
#' @noRd
n_units <- function(spec) {
  n_distinct(spec$run[spec$rows])
}

#' The explained rows, less the means that a panel estimates beside its regressors
#' @param spec A specification with lags.
#' @noRd
free_rows <- function(spec) {
  length(spec$rows) - if (is_panel(spec)) n_units(spec) - 1 + sum(spec$time_effects) else 0
}

#' The jackknife's groups of runs; 0 if inference should not resample them
#' @param spec A specification with lags.
#' @noRd
unit_groups <- function(spec) {
  if (is_panel(spec) && n_units(spec) >= fewest_units) min(n_units(spec), most_unit_groups) else 0
}

#' The longest order that a search may try: short runs must keep most of their rows
#' @param spec A specification.
#' @noRd
panel_order_bound <- function(spec) {
  if (is_panel(spec)) max(1, floor(most_lags_per_row * stats::median(tabulate(spec$run)))) else Inf
}

#' For the free coefficients in the order of `coef()`, a matrix whose cross-product is the
#' jackknife's covariance
#' @param fit A `varcause_fit`.
#' @param maps The result of `coefficient_maps()`.
#' @noRd
unit_scores <- function(fit, maps) {
  data <- engine_data(fit)
  coefficient_deviations(in_core(cpp_jackknife(data)), data, maps)
}

#' Each run's own constant for the centred series, less the common one; runs x series
#' @param fit A `varcause_fit` of a panel.
#' @noRd
run_deviations <- function(fit) {
  spec <- with_expected_values(fit)
  slopes <- regressor_coefficients(fit)
  first <- !duplicated(spec$run[spec$rows])
  one_each <- respecify(spec, rows = spec$rows[first])
  deviations <- matrix(NA_real_, max(spec$run), length(fit$series))
  deviations[spec$run[one_each$rows], ] <- spec$values[one_each$rows, , drop = FALSE] -
    regressor_matrix(one_each) %*% t(slopes) - fit$residuals[first, , drop = FALSE]
  deviations
}

#' Each run's intercepts, in the user's units
#' @inheritParams run_deviations
#' @noRd
run_intercepts <- function(fit) {
  spec <- specification(fit)
  means <- group_means(spec$offset, spec$run)[!duplicated(spec$run), , drop = FALSE]
  intercepts <- run_deviations(fit) + rep(fit$D[, 1], each = nrow(means)) +
    means - means %*% t(rowSums(fit$A, dims = 2))
  `dimnames<-`(intercepts, list(spec$runs, fit$series))
}

#' Continue the run of one row of a fit, as `run_forwards()` does. Its time effect stays as it is.
#' @param fit A `varcause_model`.
#' @param row `integer(1)`.
#' @inheritParams run_forwards
#' @noRd
continue_run <- function(fit, row, start, inputs) {
  spec <- specification(fit)
  if (!is_panel(spec)) {
    return(run_forwards(fit, start, inputs))
  }
  if (!is.null(spec$time_effects) && length(spec$xreg) > 0) {
    fail("With `time_effects`, the future means of `xreg` are unknown, so no run can be continued.")
  }
  own <- run_deviations(fit)[spec$run[row], ]
  path <- run_forwards(fit, start, sweep(inputs, 2, replace(own, is.na(own), 0), "+"))
  sweep(path, 2, spec$offset[row, ], "+")
}
