# The checks of a panel: whether runs differ in their means, and whether they share their shocks.

# Needless intercepts cost little and missing ones invent causality, so their test is the most
# lenient. Time effects remove real movement too, and a warning interrupts, so those need more.
panel_levels <- c(intercepts = 0.02, time_effects = 0.002, warning = 1e-4)
# Runs shorter than this are compared at one lag, since a second would cost too many of their rows.
short_run_rows <- 50

#' By series, the log p-value of Breusch and Pagan's test that groups of residuals have one mean
#' @param fit A `varcause_fit`.
#' @param residuals `numeric` matrix. By explained row.
#' @param group `integer`. By row of the data.
#' @noRd
group_mean_evidence <- function(fit, residuals, group) {
  group <- group[specification(fit)$rows]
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
#' @param spec A specification.
#' @param level `numeric(1)`.
#' @noRd
unlike_runs <- function(spec, level) {
  if (max(spec$run) == 1 || is_panel(spec) || !has_constant(spec)) {
    return(NULL)
  }
  panel <- with_run_intercepts(respecify(spec, lags = NULL, unrestricted = TRUE))
  short <- stats::median(tabulate(spec$run)) < short_run_rows
  order <- if (short) 1 else max(1, largest_order(panel, sound_rows + 1, most = 2))
  fit <- attempt(estimate(respecify(panel, lags = seq_len(order))))
  if (is_refusal(fit)) {
    return(NULL)
  }
  intercepts <- fit$intercepts[spec$run[specification(fit)$rows], , drop = FALSE]
  log_p <- group_mean_evidence(fit, intercepts, spec$run)
  if (min(log_p) < log(level)) log_p
}

intercepts_step <- list(
  stated_by = c("intercepts", "rank"),
  before = function(spec, request) {
    log_p <- unlike_runs(spec, panel_levels[["intercepts"]])
    if (is.null(log_p)) spec else with_panel_means(spec, "intercepts", log_p)
  },
  describe = function(finding) {
    c(action = "an intercept for each run", evidence = p_words(finding$log_p))
  },
  summarise = function(findings) "an intercept for each run",
  doubt = function(findings, where) {
    evidence <- paste("the runs' means differ", where)
    step_doubt("unlike_runs", evidence, findings, "`intercepts = \"run\"`")
  }
)

# Seasons, trends and shifts are common to the runs too, so this check comes after theirs.
time_effects_step <- list(
  stated_by = c("intercepts", "time_effects", "rank"),
  restart = function(spec, adapted, found) {
    log_p <- needs_time_effects(adapted, found$order)
    if (!is.null(log_p)) {
      spec <- with_panel_means(with_findings(spec, "intercepts"), "time_effects", log_p)
      # Any latent values were drawn without those effects.
      gaps_step$before(spec, list())
    }
  },
  describe = function(finding) {
    c(action = "a mean for each period and run", evidence = p_words(finding$log_p))
  },
  summarise = function(findings) "shocks that the runs share"
)

#' @param spec A specification.
#' @param step `character(1)`. One of those two.
#' @param log_p `numeric`. The evidence, by series.
#' @noRd
with_panel_means <- function(spec, step, log_p) {
  finding <- new_finding(spec, step, log_p = min(log_p), series = series_showing(spec, log_p))
  with_findings(with_run_intercepts(spec, step == "time_effects"), step, list(finding))
}

#' One intercept for unlike runs makes noise look causal, too badly to wait for a printout
#' @param fit A `varcause_fit`.
#' @noRd
warn_of_unlike_runs <- function(fit) {
  if (!is.null(unlike_runs(specification(fit), panel_levels[["warning"]]))) {
    caution("The runs differ in their means but share one intercept, so noise can look causal.",
      hint = "Use `intercepts = \"run\"`, or `intercepts = \"common\"` to keep this model."
    )
  }
}

#' By series, the evidence that the runs' shocks move together; `NULL` if there is too little
#' @param fit A `varcause_fit`.
#' @noRd
common_shocks <- function(fit) {
  spec <- specification(fit)
  if (n_units(spec) < 3 || !spec$timed || !is.null(spec$time_effects)) {
    return(NULL)
  }
  period <- common_periods(spec)
  log_p <- if (share_periods(period)) group_mean_evidence(fit, even_residuals(fit), period)
  if (min(0, log_p) < log(panel_levels[["time_effects"]])) log_p
}

#' Among few runs, a mean per period would take too much of each one's own movement
#' @param spec A specification.
#' @param order `integer(1)`.
#' @noRd
needs_time_effects <- function(spec, order) {
  has_others <- length(spec$xreg) + length(slower_of(spec)) > 0
  if (max(spec$run) < fewest_units || !has_constant(spec) || has_others) {
    return(NULL)
  }
  fit <- attempt(estimate(respecify(spec, lags = seq_len(order), unrestricted = TRUE)))
  if (!is_refusal(fit)) common_shocks(fit)
}

#' @param fit A `varcause_fit`.
#' @param remedy `character(1)`.
#' @noRd
common_shock_doubt <- function(fit, remedy = "`time_effects = TRUE`") {
  log_p <- common_shocks(fit)
  if (!is.null(log_p)) {
    where <- toString(series_showing(specification(fit), log_p))
    evidence <- paste0("the runs move together in ", where, " (", p_words(min(log_p)), ")")
    new_doubt("common_shocks", evidence, remedy)
  }
}

#' For methods that only centre each run, whose bias then outweighs their sampling error
#' @param fit A `varcause_fit`.
#' @param units_per_row `numeric(1)`. How many runs the method bears for each row of one.
#' @noRd
short_run_doubt <- function(fit, units_per_row = 0.25) {
  spec <- specification(fit)
  rows <- nobs(fit) / n_units(spec)
  if (is_panel(spec) && n_units(spec) > rows * units_per_row) {
    new_doubt(
      "short_runs",
      paste(
        "this method is not corrected for the bias of centring", n_units(spec), "runs of",
        round(rows), "rows"
      ),
      "`granger_test()` and `granger_network()` are corrected"
    )
  }
}
