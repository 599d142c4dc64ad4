# The step of adaptation that finds unit roots and chooses the cointegration rank.

# The trace test chooses the rank. Among many series it stops early for lack of power, so each root
# also needs a series that could hold it. A series is held stationary unless the system rejects
# that. Stricter levels leave more unit roots, which keep tests valid and blur long-run shares.
rank_levels <- c(trace = 0.05, own_root = 0.001, stationary = 0.01, may_wander = 0.01)
# A chosen rank is in doubt if the largest root was below this. A higher one widens more intervals.
clear_unit_root <- 0.98

roots_step <- list(
  stated_by = "rank",
  after = function(fit, request) {
    if (is.null(fit[["rank"]]) && !selects(fit)) {
      fit <- adapt_roots(fit, request$restricted)
      fit$rank <- length(fit$series) - unit_roots(fit)
    }
    fit
  },
  without = "the unit roots",
  undo = function(spec) respecify(spec, estimator = NULL, extra_lags = NULL),
  describe = function(finding) {
    ranks <- max(finding$rank - 1, 0):finding$rank
    tests <- paste0("rank ", ranks, ": ", p_words(log(finding$p_value[ranks + 1])), collapse = "; ")
    roots <- counted(finding$unit_roots, "unit root")
    c(action = paste0("rank ", finding$rank, ": ", roots), evidence = tests)
  },
  summarise = function(findings) {
    found <- findings[[1]]
    count <- length(found$series) - found$unit_roots
    relations <- if (count == 0) "no long-run relations" else counted(count, "long-run relation")
    among <- listing(found$series, most = 4)
    paste0(counted(found$unit_roots, "unit root"), " (", relations, " among ", among, ")")
  }
)

#' Refit with the unit roots that the data do not reject
#' @param fit A `varcause_fit` without a rank.
#' @param restricted `character`. The stated term that is confined to the relations, if any.
#' @noRd
adapt_roots <- function(fit, restricted) {
  spec <- specification(fit)
  tests <- root_tests(spec, fit$roots[1])
  # Tests in a model with a rank need one more lag, which short runs may not have.
  too_short <- max(spec$run) > 1 && largest_order(spec, most = fit$p + 1) <= fit$p
  cannot_hold <- !is.null(spec$recursion) || length(without_own_lags(spec)) > 0
  if (unit_root_p_value(tests) <= root_level || too_short || cannot_hold) {
    return(fit)
  }
  n <- length(fit$series)
  by_trace <- n + 1 - which.max(tests$by_rank > rank_levels[["trace"]])
  roots <- min(by_trace, sum(tests$by_series > rank_levels[["own_root"]]))
  small_sample <- nobs(fit) / (nobs(fit) - length(regressor_lags(spec)))
  critical <- stats::qchisq(1 - rank_levels[["stationary"]], roots) * small_sample
  data <- engine_data(respecify(spec, unrestricted = TRUE))
  candidates <- which(tests$by_series <= root_level)
  stationary <- fit$series[in_core(cpp_stationary_series(data, candidates, roots, critical))]
  # A free trend would give the series with a unit root a curved one.
  added_trends <- intersect(c("trend", "curve"), colnames(spec$exogenous)[is_added(spec)])
  spec <- with_rank(
    spec, n - roots, if (length(stationary) > 0) stationary, restricted %||% added_trends,
    in_doubt = fit$roots[1] < clear_unit_root
  )
  finding <- new_finding(spec, "roots",
    rank = n - roots, unit_roots = roots, p_value = tests$by_rank,
    weakest_root = fit$roots[roots], series = setdiff(fit$series, stationary)
  )
  refit(fit, from = with_findings(spec, "roots", list(finding)))
}

#' The series that may have a unit root, if the rank was left to the package
#'
#' A posterior averages over their roots, so this errs on the side of too many.
#' @param fit A `varcause_fit`.
#' @noRd
wandering_series <- function(fit) {
  spec <- specification(fit)
  if (!"roots" %in% spec$adaptation$steps || (unit_roots(fit) > 0 && !was_adapted(spec, "roots"))) {
    return(NULL)
  }
  tests <- root_tests(spec, fit$roots[1])
  level <- rank_levels[["may_wander"]]
  open <- unit_root_p_value(tests) > level && length(without_own_lags(spec)) == 0
  union(integrated_series(fit), if (open) names(which(tests$by_series > level)))
}

#' For a method that cannot keep a rank. The user's own is not dropped in silence.
#' @param model A `varcause_model`.
#' @param method `character(1)`. The subject of the message.
#' @noRd
refit_without_rank <- function(model, method) {
  if (is.null(long_run_of(model))) {
    return(model)
  }
  if (!was_adapted(model, "roots")) notify(method, " cannot keep a rank, and leaves it free.")
  spec <- with_findings(specification(model), "roots")
  fit <- refit(model, estimator = NULL, extra_lags = NULL, from = spec)
  warn_of_unit_root(fit)
  fit
}
