# An estimator is a list of the members of `least_squares` below, and states only those in which it
# differs. A specification's `estimator` holds its `kind` and its settings; `NULL` is least squares.

#' @noRd
estimators <- function() {
  list(reduced_rank = reduced_rank_estimator, sparse = sparse_estimator)
}

#' @param spec A specification, or `NULL`.
#' @param kind `character(1)`, or `NULL` for the plain estimator of this sample.
#' @noRd
estimator_of <- function(spec, kind = spec$estimator$kind) {
  c(if (!is.null(kind)) estimators()[[kind]], if (is_panel(spec)) panel_estimator, least_squares)
}

#' @param x A model or a specification.
#' @param feature `character(1)`. See `least_squares$supports`.
#' @noRd
supports <- function(x, feature) {
  feature %in% estimator_of(specification(x))$supports
}

#' Whether a model keeps a selection of its coefficients, so that it need not have room for all
#' @inheritParams supports
#' @noRd
selects <- function(x) {
  supports(x, "selection")
}

#' @param spec A specification with lags.
#' @return A `varcause_fit`.
#' @noRd
estimate <- function(spec) {
  check_variation(spec$values)
  estimator_of(spec)$estimate(spec)
}

#' Estimate a fit again after a change. Its constraints, selection and identification come along.
#' @param fit A `varcause_fit`.
#' @param ...,series As in `respecify()`. A choice of series ends the selection and identification.
#' @param from The fit's specification, perhaps changed already.
#' @noRd
refit <- function(fit, ..., series = NULL, from = specification(fit)) {
  spec <- respecify(from, ..., series = series)
  if (is.null(series) && identical(spec, specification(fit))) {
    return(fit)
  }
  refitted <- estimate(spec)
  if (is.null(series)) {
    refitted["selection"] <- list(fit[["selection"]])
    if (unit_roots(fit) == 0) refitted$rank <- refitted[["rank"]] %||% fit[["rank"]]
    refitted <- identified_as(refitted, fit)
  }
  refitted
}

#' Draws of a statistic: the one entrance to the resampling of a model
#' @param x A fit, or a specification with lags.
#' @param plan The result of `resampling_plan()` or `interval_plan()`.
#' @param width `numeric(1)`. The number of values per replicate.
#' @param routine `function`. A binding that takes the data first and the job last.
#' @param ... Its other arguments.
#' @param widen `function` of a specification. Lifts the restrictions that `routine` draws itself.
#' @return The result of `collect_draws()`.
#' @noRd
draws <- function(x, plan, width, routine, ..., widen = identity) {
  spec <- specification(x)
  estimator <- estimator_of(spec)
  workspace <- min(plan$threads, plan$count) * estimator$workspace(spec)
  check_memory(
    3 * as.numeric(width) * plan$count + workspace, "The bootstrap",
    "Use a smaller `n_boot`, or ask for fewer quantities."
  )
  estimator$draws(spec, plan, function(spec, plan) {
    plan <- complete_plan(plan, spec)
    if (is_latent(spec)) {
      return(successful_draws(plan, run_over_completions(widen(spec), plan, routine, ...)))
    }
    collect_draws(plan, routine, engine_data(widen(spec)), ...)
  })
}

least_squares <- list(
  # `"root_tests"` of the whole system, or a `"selection"` with a probability for each coefficient.
  supports = "root_tests",
  estimate = function(spec) fit_in_core(spec),
  # `bootstrap(spec, plan)` draws the statistic.
  draws = function(spec, plan, bootstrap) bootstrap(spec, plan),
  # The mask of the coefficients that are estimated, and further fields for the core's `VarData`.
  free = function(spec) allowed_coefficients(spec),
  engine = function(spec, data) NULL,
  # The settings that remain once the named parts of the specification have `changed`.
  carry_over = function(settings, changed) settings,
  # The numbers that one thread holds, and how many replicates to draw unless the user says.
  workspace = function(spec) length(spec$values) + 6 * n_variables(spec)^2,
  most_draws = function(n_series) Inf,
  # The model's name, a caveat on its intervals, and its own lines of the printout.
  title = "VAR", caveat = NULL,
  show = function(fit) {
    held <- sum(!(specification(fit)$free %||% TRUE))
    if (held > 0) say(counted(held, "coefficient is", "coefficients are"), " held at zero.")
  }
)

#' The series now and at every lag
#' @param spec A specification with lags.
#' @noRd
n_variables <- function(spec) {
  ncol(spec$values) * (max(spec$lags) + 1)
}
