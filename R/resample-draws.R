# Draws come from a bootstrap or a posterior. A result keeps them in its field `bootstrap`, and
# every interval comes from there, through `draw_limits()`.

#' Run replicates, keep those that succeed, and report the others
#' @param plan The result of `resampling_plan()`.
#' @inheritParams run_job
#' @return The `parts` of the replicates, and how they were drawn.
#' @noRd
collect_draws <- function(plan, routine, ..., label = "Bootstrap") {
  successful_draws(plan, run_job(plan, label, routine, ...))
}

#' @inheritParams collect_draws
#' @param job The result of `run_job()`.
#' @noRd
successful_draws <- function(plan, job) {
  failed <- sum(job$failed)
  if (failed > 0) {
    problem <- paste0(failed, " of ", plan$count, " ", draw_noun(plan), "s failed.")
    reason <- paste("The first:", job$failure)
    if (failed > plan$count / 2) fail(problem, hint = reason)
    caution(problem, " They are left out.", hint = reason)
    job$parts <- lapply(job$parts, function(part) part[!job$failed, , drop = FALSE])
  }
  list(
    parts = job$parts, n_boot = plan$count, failed = failed, scheme = plan$scheme,
    bias_corrected = !is.null(plan[["bias"]]), explosive = sum(job$parts$explosive),
    unconverged = sum(job$parts$unconverged)
  )
}

#' @param plan A plan, or a record of draws.
#' @noRd
draw_noun <- function(plan) {
  if (identical(plan$scheme, "posterior")) "posterior draw" else "bootstrap replicate"
}

#' The `bootstrap` field of a result
#' @param bootstrap The result of `collect_draws()`.
#' @param draws `numeric` matrix, replicates x quantities, in the user's units.
#' @param estimate `numeric` or `NULL`. Given where a narrow interval may miss its estimate, as
#'   after a correction for bias or beside a posterior mean; the interval is then widened to reach
#'   it.
#' @param rows `integer` or `NULL`. The quantities in the result's table, if that lacks some.
#' @noRd
keep_draws <- function(bootstrap, draws, estimate = NULL, rows = NULL) {
  record <- bootstrap[names(bootstrap) != "parts"]
  c(list(draws = draws), record, list(estimate = as.vector(estimate), rows = rows))
}

#' The same, with the bias of the statistic itself removed if the plan says so
#'
#' The replicates carry that bias twice, so they are moved back by twice its size.
#' @inheritParams keep_draws
#' @param plan The result of `interval_plan()`.
#' @param lowest,highest `numeric`. What each quantity can be.
#' @param complement `logical`. Which are 1 less a share. Noise takes a fraction of such a share and
#'   no fixed amount, so their replicates understate the spread as well.
#' @noRd
keep_debiased <- function(bootstrap, draws, estimate, plan, rows = NULL, lowest = -Inf,
                          highest = Inf, complement = FALSE) {
  bootstrap$bias_corrected <- plan$correct_bias
  if (!plan$correct_bias) {
    return(keep_draws(bootstrap, draws, rows = rows))
  }
  estimate <- as.vector(estimate)
  centre <- draw_means(bootstrap, draws)
  rescaled <- complement & estimate < centre & centre < 1
  slope <- ifelse(rescaled, ((1 - estimate) / (1 - centre))^2, 1)
  offset <- ifelse(rescaled, 1 - slope, 2 * (estimate - centre))
  moved <- pmin(pmax(t(draws) * slope + offset, lowest), highest)
  keep_draws(bootstrap, t(moved), estimate, rows)
}

#' The mean of the replicates that were drawn from the estimate, as those without its rank were not
#' @inheritParams keep_draws
#' @noRd
draw_means <- function(bootstrap, draws) {
  own <- seq_len(max(1, nrow(draws) - sum(bootstrap$without_rank)))
  colMeans(draws[own, , drop = FALSE], na.rm = TRUE)
}

#' Percentile intervals, as in `quantile(type = 6)`
#' @param bootstrap The result of `keep_draws()`, or `NULL`.
#' @param level `numeric(1)`.
#' @return A matrix with one row per quantity and the two limits; one row of `NA` without draws.
#' @noRd
draw_limits <- function(bootstrap, level) {
  if (identical(bootstrap$scheme, "delta")) {
    margins <- outer(logit_errors(bootstrap), stats::qnorm((1 + c(-1, 1) * level) / 2))
    return(stats::plogis(stats::qlogis(pmin(pmax(bootstrap$estimate, 0), 1)) + margins))
  }
  if (is.null(bootstrap[["draws"]])) {
    return(cbind(NA_real_, NA_real_))
  }
  limits <- cpp_percentiles(bootstrap$draws, (1 + c(-1, 1) * level) / 2)
  estimate <- bootstrap[["estimate"]]
  if (!is.null(estimate)) limits <- cbind(pmin(limits[, 1], estimate), pmax(limits[, 2], estimate))
  replace(limits, is.na(limits), NA)
}

#' The `lower` and `upper` limits in the shape of their estimate; `NULL` without draws
#' @param estimate `numeric` array.
#' @inheritParams draw_limits
#' @noRd
limit_arrays <- function(estimate, bootstrap, level) {
  if (!is.null(bootstrap)) {
    limits <- draw_limits(bootstrap, level)
    list(lower = replace(estimate, TRUE, limits[, 1]), upper = replace(estimate, TRUE, limits[, 2]))
  }
}

#' The standard errors of shares on the logit scale, which keeps their intervals within 0 and 1
#' @param errors `list` of each share's `estimate` and `std_error`.
#' @noRd
logit_errors <- function(errors) {
  slope <- errors$estimate * (1 - errors$estimate)
  # A share that the model holds at 0 or 1 has no error.
  ifelse(slope > 1e-12, errors$std_error / slope, 0)
}

#' "999 block bootstrap replicates, corrected for bias", and any trouble with them
#' @param bootstrap The result of `keep_draws()`.
#' @noRd
draws_words <- function(bootstrap) {
  if (bootstrap$scheme == "delta") {
    return("by the delta method, on the logit scale")
  }
  fates <- c(explosive = "kept", unconverged = "kept", failed = "left out")
  counts <- Filter(function(count) isTRUE(count > 0), bootstrap[names(fates)])
  troubles <- sprintf("%s %s (%s)", counts, names(counts), fates[names(counts)])
  toString(c(
    counted(
      bootstrap$n_boot,
      paste(c(setdiff(bootstrap$scheme, "posterior"), draw_noun(bootstrap)), collapse = " ")
    ),
    if (isTRUE(bootstrap$bias_corrected)) "corrected for bias",
    if (length(counts) > 0) listing(troubles)
  ))
}

#' One sentence on where a result's intervals come from
#' @inheritParams draws_words
#' @noRd
bootstrap_line <- function(bootstrap) {
  paste0(
    "Intervals: ", draws_words(bootstrap), ".",
    if (!is.null(bootstrap$without_rank)) {
      " Half have no unit root, since the data cannot tell one from slow reversion; see `rank`."
    },
    if (bootstrap$scheme == "wild") {
      " This scheme fixes the shocks' covariance, so intervals that depend on it are too narrow."
    }
  )
}

#' The share of replicates at least as large as the statistic, counting the data as one of them
#' @param statistic `numeric(1)`.
#' @param replicates `numeric`.
#' @noRd
bootstrap_p_value <- function(statistic, replicates) {
  (1 + sum(replicates >= statistic * (1 - 1e-10))) / (1 + length(replicates))
}
