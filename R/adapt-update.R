#' Fit a vector autoregression again with other options
#'
#' The result is that of [fit_var()] on the same data, with the options of `object` except for those
#' given here. An order that was selected is selected again, and adaptation runs again. Zero
#' restrictions, and the identification of a [causal_structure()] or a [var_lingam()], are kept.
#'
#' @param object A [fit_var()], or the field `model` of another result.
#' @param ... Options of [fit_var()]. `NULL` restores an option's default.
#' @param y Other data with the same series; by default those of `object`.
#' @return A `varcause_fit`.
#' @examples
#' fit <- fit_var(diff(log(us_macro[, c("realgdp", "cpi")])), p = 1)
#' update(fit, p = 2, season = 4)
#' @export
update.varcause_fit <- function(object, ..., y = NULL) {
  changes <- list(...)
  check_dots(changes, fit_options())
  spec <- specification(object)
  options <- options_of(object)
  if (any(c("p", "lags") %in% names(changes))) options[c("max_p", "criterion")] <- NULL
  if (any(c("p", "max_p", "criterion") %in% names(changes))) options$lags <- NULL
  options$adapt <- intersect(options$adapt, open_steps(names(compact(changes))))
  options[names(changes)] <- changes
  inherit <- function(new) {
    if (!setequal(colnames(new$values), object$series)) {
      fail("`y` must have the series ", quoted(object$series), ". For others, use `fit_var()`.")
    }
    respecify(new,
      series = object$series, constrain = if (!"allowed" %in% names(changes)) spec$constraints,
      graph = spec$graph, identities = spec$identities
    )
  }
  options <- compact(options)
  if (!is.null(spec$time_effects) && length(spec$xreg) > 0 && !"xreg" %in% names(changes)) {
    fail("This fit keeps its outside regressors only net of the time effects. Give `xreg` again.")
  }
  with_recursion <- function(new) respecify(inherit(new), recursion = spec$recursion)
  fit <- fit_to(y %||% sample_of(spec, observed_values(spec)), options, inherit = with_recursion)
  fit$identified <- object[["identified"]]
  fit
}

#' The options of `fit_var()` that give a fit, as far as the package did not choose them
#' @param fit A `varcause_fit`.
#' @noRd
options_of <- function(fit) {
  spec <- specification(fit)
  steps <- spec$adaptation$steps
  stated <- function(step, value) if (!was_adapted(spec, step)) value
  terms <- deterministic_option(fit)
  panel <- is_panel(spec) && !was_adapted(spec, "time_effects")
  c(spec$lag_search %||% list(lags = spec$lags), list(
    adapt = as.character(steps), na_action = "drop", season = spec$season,
    deterministic = if (terms != "const") terms,
    xreg = if (length(spec$xreg) > 0) sample_of(spec, spec$exogenous[, spec$xreg, drop = FALSE]),
    intercepts = stated("intercepts", if (panel) "run"),
    time_effects = if (panel && !is.null(spec$time_effects)) TRUE,
    sparse = stated("sparse", if (selects(spec)) TRUE),
    rank = if (!"roots" %in% steps) fit[["rank"]],
    stationary = stated("roots", long_run_of(spec)$stationary)
  ))
}

#' Columns on the rows of a specification, as data that can be read again
#' @param spec A specification.
#' @param values `numeric` matrix.
#' @noRd
sample_of <- function(spec, values) {
  rows <- if (spec$timed) sequence(tabulate(spec$run)) else spec$time
  as_table_series(list(
    values = values, run = spec$run, runs = spec$runs, rows = rows, columns = list(),
    n_rows = as.vector(tapply(rows, spec$run, max)),
    clock = if (spec$timed) new_clock(spec$time, spec$frequency)
  ))
}
