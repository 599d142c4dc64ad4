# Intervals, p-values and sentences from a bootstrap's replicates.

#' Keep the replicates that succeeded, and report the others
#' @param result The result of `run_job()`.
#' @param plan The result of `resampling_plan()`.
#' @noRd
collect_draws <- function(result, plan) {
  succeeded <- !is.na(result$values[1, ])
  failed <- sum(!succeeded)
  if (failed > 0) {
    problem <- paste0(failed, " of ", plan$count, " bootstrap replicates failed.")
    reason <- paste("The first:", result$failure)
    if (failed > plan$count / 2) fail(problem, hint = reason)
    caution(problem, " They are left out.", hint = reason)
  }
  list(
    draws = t(result$values[, succeeded, drop = FALSE]), n_boot = plan$count, failed = failed,
    scheme = plan$scheme, bias_corrected = !is.null(plan[["bias"]])
  )
}

#' Move the last column of the draws, which flags unstable replicates, into a count
#' @param bootstrap The result of `run_bootstrap()`.
#' @noRd
count_explosive <- function(bootstrap) {
  last <- ncol(bootstrap$draws)
  bootstrap$explosive <- sum(bootstrap$draws[, last])
  bootstrap$draws <- bootstrap$draws[, -last, drop = FALSE]
  bootstrap
}

#' @param draws `numeric` matrix, one row per replicate.
#' @param level `numeric(1)`.
#' @return A matrix with one row per column of `draws`, and the two limits.
#' @noRd
percentile_limits <- function(draws, level) {
  tails <- (1 + c(-1, 1) * level) / 2
  # The (B + 1) * tail-th replicate, as in `quantile(type = 6)`, for all columns at once.
  place <- pmin(pmax((nrow(draws) + 1) * tails, 1), nrow(draws))
  sorted <- matrix(draws[order(col(draws), draws)], nrow(draws))
  below <- sorted[floor(place), , drop = FALSE]
  limits <- t(below + place %% 1 * (sorted[ceiling(place), , drop = FALSE] - below))
  `dimnames<-`(limits, list(colnames(draws), limit_names(level)))
}

#' One sentence on where a result's intervals come from
#' @param bootstrap The result of `run_bootstrap()`.
#' @noRd
bootstrap_line <- function(bootstrap) {
  troubles <- c(
    if (isTRUE(bootstrap$explosive > 0)) paste(bootstrap$explosive, "explosive (kept)"),
    if (bootstrap$failed > 0) paste(bootstrap$failed, "failed (left out)")
  )
  paste0(
    "Intervals: ", counted(bootstrap$n_boot, paste(bootstrap$scheme, "bootstrap replicate")),
    if (isTRUE(bootstrap$bias_corrected)) ", corrected for bias",
    if (length(troubles) > 0) paste0(", ", listing(troubles)), ".",
    if (!is.null(bootstrap$without_rank)) {
      " Half have no unit root, since these data cannot tell one from a slow return; see `rank`."
    },
    if (bootstrap$scheme == "wild") {
      " This scheme fixes the shocks' covariance, so intervals that depend on it are too narrow."
    }
  )
}

#' Percentile limits from a result's stored replicates
#' @param result A result with a `bootstrap` field.
#' @param level `numeric(1)`.
#' @noRd
stored_limits <- function(result, level) {
  if (is.null(result$bootstrap)) {
    fail("This result has no intervals.", hint = "They need data and `n_boot` above 0.")
  }
  percentile_limits(result$bootstrap$draws, check_fraction(level, "level"))
}

#' Stored limits for the cells of a matrix, named "cause -> effect"
#' @inheritParams stored_limits
#' @param estimates `numeric` matrix `[effect, cause]`.
#' @param effects `character`, or `NULL` for all.
#' @noRd
pair_limits <- function(result, estimates, effects, level) {
  limits <- stored_limits(result, level)
  pairs <- pair_table(estimates, "estimate")
  rownames(limits) <- paste(pairs$cause, "->", pairs$effect)
  limits[
    pairs$effect %in% check_series(effects %||% rownames(estimates), "parm", rownames(estimates)), ,
    drop = FALSE
  ]
}

#' The share of replicates at least as large as the statistic, counting the data as one of them
#' @param statistic `numeric(1)`.
#' @param replicates `numeric`.
#' @noRd
bootstrap_p_value <- function(statistic, replicates) {
  (1 + sum(replicates >= statistic * (1 - 1e-10))) / (1 + length(replicates))
}

#' Limits for estimates that noise inflates, as it does every sum of squares
#'
#' The replicates carry that bias twice, so their percentiles are moved back by twice its size. They
#' still reach the estimate.
#' @param estimate,lower,upper,centre `numeric`. The last three are the replicates' percentiles and
#'   mean.
#' @param lowest,highest `numeric`. What the quantity can be.
#' @return `list(lower, upper)`.
#' @noRd
debiased_limits <- function(estimate, lower, upper, centre, lowest, highest) {
  shift <- 2 * (estimate - centre)
  list(
    lower = pmin(pmax(lower + shift, lowest), estimate),
    upper = pmax(pmin(upper + shift, highest), estimate)
  )
}
