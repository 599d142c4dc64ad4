# The checks of a panel: whether runs differ in their means, and whether they share their shocks.

#' By series, the log p-value of Breusch and Pagan's test that groups of residuals have one mean
#' @param fit A `varcause_fit`.
#' @param residuals `numeric` matrix. By explained row.
#' @param group `integer`. By row of the data.
#' @noRd
group_mean_evidence <- function(fit, residuals, group) {
  group <- group[fit$design$rows]
  sizes <- drop(rowsum(rep(1, length(group)), group))
  sums <- rowsum(scale(residuals, scale = FALSE), group)
  statistic <- colSums(sums^2 / sizes) / diag(fit$sigma)
  log_p <- stats::pchisq(statistic, max(length(sizes) - 1, 1), lower.tail = FALSE, log.p = TRUE)
  pmin(log_p + log(length(log_p)), 0)
}

#' By series, the evidence that the runs need their own intercepts; `NULL` if there is too little
#'
#' A pooled fit would hide the need, by taking each run's level for persistence. So the intercepts
#' are compared in the fit that has them.
#' @param design A design.
#' @param level `numeric(1)`.
#' @noRd
unlike_runs <- function(design, level) {
  if (max(design$run) == 1 || is_panel(design) || !has_constant(design)) {
    return(NULL)
  }
  panel <- with_run_intercepts(design)
  order <- if (stats::median(tabulate(design$run)) < 50) 1 else largest_order(panel, 3, most = 2)
  fit <- attempt(fit_design(with_lags(panel, seq_len(max(order, 1)))))
  if (is_refusal(fit)) {
    return(NULL)
  }
  intercepts <- fit$intercepts[design$run[fit$design$rows], , drop = FALSE]
  log_p <- group_mean_evidence(fit, intercepts, design$run)
  if (min(log_p) < log(level)) log_p
}

#' Give each run its intercept if their means differ
#' @param design A design without adaptations.
#' @noRd
adapt_intercepts <- function(design) {
  log_p <- unlike_runs(design, 0.02)
  if (is.null(log_p)) {
    design
  } else {
    replace(with_run_intercepts(design), "intercept_log_p", list(log_p))
  }
}

#' The record of means that a panel's runs were given
#' @param design A design.
#' @param log_p `numeric`, the evidence by series; `NULL` if the step was not taken.
#' @param finding,action `character(1)`.
#' @noRd
record_panel_means <- function(design, log_p, finding, action = finding) {
  if (!is.null(log_p)) {
    row <- c(series_showing(design, log_p), "all runs", action, p_words(min(log_p)))
    list(finding = finding, rows = list(row))
  }
}

#' One intercept for unlike runs makes noise look causal, too badly to wait for a printout
#' @param fit A `varcause_fit`.
#' @noRd
warn_of_unlike_runs <- function(fit) {
  if (!is.null(unlike_runs(fit$design, 1e-4))) {
    caution("The runs differ in their means but share one intercept, so noise can look causal.",
      hint = "Use `intercepts = \"run\"`, or `intercepts = \"common\"` to keep this model."
    )
  }
}

#' By series, the evidence that the runs' shocks move together; `NULL` if there is too little
#' @param fit A `varcause_fit`.
#' @noRd
common_shocks <- function(fit) {
  design <- fit$design
  if (n_units(design) < 3 || !design$timed || !is.null(design$time_effects)) {
    return(NULL)
  }
  period <- common_periods(design)
  log_p <- if (share_periods(period)) group_mean_evidence(fit, even_residuals(fit), period)
  if (min(0, log_p) < log(0.002)) log_p
}

#' Among few runs, a mean per period would take too much of each one's own movement
#' @param design A design.
#' @param order `integer(1)`.
#' @noRd
needs_time_effects <- function(design, order) {
  if (max(design$run) < fewest_units || !has_constant(design) || length(design$xreg) > 0) {
    return(NULL)
  }
  fit <- attempt(fit_design(with_lags(design, seq_len(order))))
  if (!is_refusal(fit)) common_shocks(fit)
}

#' @param fit A `varcause_fit`.
#' @param remedy `character(1)`.
#' @noRd
common_shock_doubt <- function(fit, remedy = "`time_effects = TRUE`") {
  log_p <- common_shocks(fit)
  if (!is.null(log_p)) {
    where <- series_showing(fit$design, log_p)
    evidence <- paste0("the runs move together in ", where, " (", p_words(min(log_p)), ")")
    new_doubt("common_shocks", evidence, remedy)
  }
}

#' For methods that only centre each run, whose bias then outweighs their sampling error
#' @param fit A `varcause_fit`.
#' @param units_per_row `numeric(1)`. How many runs the method bears for each row of one.
#' @noRd
short_run_doubt <- function(fit, units_per_row = 0.25) {
  design <- fit$design
  rows <- nobs(fit) / n_units(design)
  if (is_panel(design) && n_units(design) > rows * units_per_row) {
    new_doubt(
      "short_runs",
      paste(
        "this method is not corrected for the bias of centring", n_units(design), "runs of",
        round(rows), "rows"
      ),
      "`granger_test()` and `granger_network()` are corrected"
    )
  }
}
