# The check for unit roots, which serves the warning, the doubts and `adapt`. It must be quick, so
# its p-values come from the limiting laws, where `cointegration_rank()` has a bootstrap.

# The level of the unit-root tests. In a short sample, a 5% test often fails to reject for a root of
# 0.8. That is far commoner than a random walk that is rejected at this level.
root_level <- 0.1
# With T rows and a true unit root, the estimated root falls more than (rows + per_term * slow
# terms) / T below 1 in well under one sample in a thousand. Below that the tests are skipped, which
# saves their time in most fits.
root_reach <- c(rows = 25, per_term = 10)
# A root this close to 1, and within rows / T of it, is reported without a test. The tests say
# nothing of explosive or seasonal roots, and a sparse model has none. Wider margins warn more.
root_margin <- c(dense = 0.02, sparse = 0.05, rows = 10)

#' The p-value of a trace statistic, by a gamma law with about its limit's mean and variance
#' @param trace `numeric`.
#' @param roots `numeric`. The unit roots under the null.
#' @param slow `numeric(1)`. The number of slow terms (constant, trends and shifts), which a random
#'   walk can resemble.
#' @noRd
trace_p_value <- function(trace, roots, slow) {
  mean <- 2 * roots^2 + (2 * slow - 1) * roots + 0.15
  variance <- 3 * roots^2 + (4.3 * slow - 0.5) * roots
  stats::pgamma(trace, mean^2 / variance, mean / variance, lower.tail = FALSE)
}

# The upper quantiles of the smaller of the two statistics lie about 2 below the usual ones. The
# forward statistic is reduced by 4, which costs it power and keeps the joint level of the two.
own_root_shifts <- c(weaker = 2, forwards = 4)

#' The p-value of a unit root in each series alone
#'
#' The smaller of the Dickey-Fuller statistics forwards and backwards in time has more power than
#' either (Leybourne 1995). It fails for a series that starts far from its mean, so a large forward
#' statistic counts too.
#' @param gains `numeric` matrix. The core's, series x direction.
#' @inheritParams trace_p_value
#' @noRd
own_root_p_value <- function(gains, slow) {
  weaker <- pmin(gains[, "forwards"], gains[, "backwards"])
  shifted <- weaker + (slow > 0) * pmin(weaker, own_root_shifts[["weaker"]])
  trace_p_value(pmax(shifted, gains[, "forwards"] - own_root_shifts[["forwards"]]), 1, slow)
}

#' Tests of unit roots in the system and in each series alone
#' @param spec A specification with lags.
#' @param root `numeric(1)`. Its largest.
#' @return `list(by_rank, by_series)` of p-values, ranks from 0; `NULL` if a unit root is out of the
#'   question or cannot be tested.
#' @noRd
root_tests <- function(spec, root) {
  rows <- length(spec$rows)
  stated <- c(none = 0, const = 1, trend = 1, both = 2)[[spec$deterministic]]
  slow <- stated + length(slow_added_terms(spec))
  df <- rows - length(regressor_lags(spec))
  far_from_one <- rows * (1 - root) > root_reach[["rows"]] + root_reach[["per_term"]] * slow
  if (far_from_one || df <= ncol(spec$values) || !supports(spec, "root_tests")) {
    return(NULL)
  }
  data <- engine_data(respecify(spec, estimator = NULL, shrinkage = NULL, unrestricted = TRUE))
  tests <- attempt(
    in_core(list(system = cpp_rank_eigenvalues(data, integer()), own = cpp_own_root_gains(data)))
  )
  if (is_refusal(tests)) {
    return(NULL)
  }
  # Counting degrees of freedom, not rows, corrects for a small sample (Reinsel and Ahn 1992).
  trace <- cumsum(rev(-df * log1p(-tests$system)))
  list(
    by_rank = rev(trace_p_value(trace, seq_along(trace), slow)),
    by_series = stats::setNames(own_root_p_value(tests$own, slow), colnames(spec$values))
  )
}

#' The p-value of a unit root. Either test can reject it: the system's is weak among many series,
#' and that of a single series ignores the information in the others.
#' @param tests The result of `root_tests()`.
#' @noRd
unit_root_p_value <- function(tests) {
  if (is.null(tests)) 0 else min(max(tests$by_rank), max(tests$by_series))
}

#' Why a model may have a root on or outside the unit circle, in words; `NULL` if it has none
#' @param spec A specification with lags and without a rank.
#' @param root `numeric(1)`. Its largest.
#' @noRd
root_evidence <- function(spec, root) {
  tests <- root_tests(spec, root)
  largest <- paste("the largest root is", format_root(root))
  if (unit_root_p_value(tests) > root_level) {
    integrated <- listing(names(which(tests$by_series > root_level)), most = 4)
    paste0(
      largest, ", and a unit root in ", integrated, " is not rejected (p ",
      format_p(unit_root_p_value(tests), "= "), ")"
    )
  } else if (is_near_one(root, spec)) {
    largest
  }
}

#' @inheritParams root_evidence
#' @noRd
is_near_one <- function(root, spec) {
  margin <- root_margin[[if (selects(spec)) "sparse" else "dense"]]
  root > 1 - min(margin, root_margin[["rows"]] / length(spec$rows))
}

#' `root_evidence()` for the roots that a fit does not model
#' @param fit A `varcause_fit`.
#' @noRd
unmodelled_root <- function(fit) {
  root <- largest_free_root(fit)
  if (is_shrunk(fit)) {
    # Shrinkage towards each series' own persistence is how such a fit allows for unit roots.
    if (root > 1 + root_margin[["dense"]]) paste("the largest root is", format_root(root))
  } else if (unit_roots(fit) == 0) {
    root_evidence(specification(fit), root)
  } else if (is_near_one(root, specification(fit))) {
    paste("beside the unit roots, the largest root is", format_root(root))
  }
}

#' Whether adaptation has yet to try a rank, and could impose one
#' @param spec A specification.
#' @noRd
could_model_roots <- function(spec) {
  supports(spec, "root_tests") && !"roots" %in% spec$adaptation$steps
}

#' @param fit A `varcause_fit`.
#' @noRd
warn_of_unit_root <- function(fit) {
  evidence <- unmodelled_root(fit)
  if (!is.null(evidence)) {
    caution(
      "The series may have a unit root or be explosive: ", evidence, ". Long horizons, intervals ",
      "and tests are then unreliable.",
      hint = c(
        if (unit_roots(fit) == 0 && could_model_roots(specification(fit))) {
          "`adapt = TRUE` or a `rank` models unit roots, and keeps the long-run relations."
        },
        "Difference the series, as in `diff(log(y))`; that loses any long-run relations.",
        "Or use a finite `horizon`, and `extra_lags = 1` in `granger_test()`."
      ),
      class = "varcause_root_warning"
    )
  }
}
