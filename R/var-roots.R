# The check for unit roots, which serves the warning, the doubts and `adapt`. It must be quick, so
# its p-values come from the limiting laws, where `cointegration_rank()` has a bootstrap.

# A series with a root of 0.8 often fails a 5% test in a short sample, and is far commoner than a
# random walk that passes this one.
root_level <- 0.1

#' How many of a specification's terms a wandering series could imitate
#' @param spec A specification.
#' @noRd
slow_terms <- function(spec) {
  stated <- c(none = 0, const = 1, trend = 1, both = 2)[[spec$deterministic]]
  stated + length(slow_added_terms(spec))
}

#' The p-value of a trace statistic, by a gamma law with about its limit's mean and variance
#' @param trace `numeric`.
#' @param roots `numeric`. The unit roots under the null.
#' @param slow `numeric(1)`. The result of `slow_terms()`.
#' @noRd
trace_p_value <- function(trace, roots, slow) {
  mean <- 2 * roots^2 + (2 * slow - 1) * roots + 0.15
  variance <- 3 * roots^2 + (4.3 * slow - 0.5) * roots
  stats::pgamma(trace, mean^2 / variance, mean / variance, lower.tail = FALSE)
}

#' The p-value of a unit root in each series alone
#'
#' The weaker of the statistics forwards and backwards in time has more power than either (Leybourne
#' 1995), and its upper quantiles lie about 2 lower. It fails for a series that starts far from its
#' mean, so a very large forward statistic counts too.
#' @param gains `numeric` matrix. The core's, series x direction.
#' @inheritParams trace_p_value
#' @noRd
own_root_p_value <- function(gains, slow) {
  weaker <- pmin(gains[, "forwards"], gains[, "backwards"])
  trace_p_value(pmax(weaker + (slow > 0) * pmin(weaker, 2), gains[, "forwards"] - 4), 1, slow)
}

#' Tests of unit roots in the system and in each series alone
#' @param spec A specification with lags.
#' @param root `numeric(1)`. Its largest.
#' @return `list(by_rank, by_series)` of p-values, ranks from 0; `NULL` if a unit root is out of the
#'   question or cannot be tested.
#' @noRd
root_tests <- function(spec, root) {
  rows <- length(spec$rows)
  slow <- slow_terms(spec)
  # Least squares puts a unit root this low in well under one sample in a thousand.
  if (rows * (1 - root) > 25 + 10 * slow || !supports(spec, "root_tests")) {
    return(NULL)
  }
  spec <- respecify(spec, estimator = NULL, unrestricted = TRUE)
  spare <- rows - length(regressor_lags(spec))
  if (spare <= ncol(spec$values)) {
    return(NULL)
  }
  data <- engine_data(spec)
  tests <- attempt(in_core(list(cpp_rank_eigenvalues(data, integer()), cpp_own_root_gains(data))))
  if (is_refusal(tests)) {
    return(NULL)
  }
  # Counting only the spare rows corrects for a small sample (Reinsel and Ahn 1992).
  trace <- cumsum(rev(-spare * log1p(-tests[[1]])))
  list(
    by_rank = rev(trace_p_value(trace, seq_along(trace), slow)),
    by_series = stats::setNames(own_root_p_value(tests[[2]], slow), colnames(spec$values))
  )
}

#' The p-value of a unit root. Either test can reject it: the system's is weak among many series,
#' and that of a single series misses the others' help.
#' @param tests The result of `root_tests()`.
#' @noRd
unit_root_p_value <- function(tests) {
  if (is.null(tests)) 0 else min(max(tests$by_rank), max(tests$by_series))
}

#' Why a specification may have a root on or outside the unit circle, in words; `NULL` if it has none
#' @param spec A specification with lags and without a rank.
#' @param root `numeric(1)`. Its largest.
#' @noRd
root_evidence <- function(spec, root) {
  tests <- root_tests(spec, root)
  largest <- paste("the largest root is", format_root(root))
  if (unit_root_p_value(tests) > root_level) {
    wandering <- listing(names(which(tests$by_series > root_level)), most = 4)
    paste0(
      largest, ", and a unit root in ", wandering, " is not rejected (p ",
      format_p(unit_root_p_value(tests), "= "), ")"
    )
  } else if (root > 1 - min(if (selects(spec)) 0.05 else 0.02, 10 / length(spec$rows))) {
    # The tests say nothing of explosive or seasonal roots, and a sparse model has no tests.
    largest
  }
}

#' The same for the roots that a fit does not model
#' @param fit A `varcause_fit`.
#' @noRd
unmodelled_root <- function(fit) {
  root <- largest_free_root(fit)
  if (unit_roots(fit) == 0) {
    root_evidence(specification(fit), root)
  } else if (root > 1 - min(0.02, 10 / nobs(fit))) {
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
        "Difference the series, as in `diff(log(y))`, to do without those.",
        "Or use a finite `horizon`, and `extra_lags = 1` in `granger_test()`."
      ),
      class = "varcause_root_warning"
    )
  }
}
