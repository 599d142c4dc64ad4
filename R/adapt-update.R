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
  refit_from_options(object, changes, y)
}

#' @inheritParams update.varcause_fit
#' @param changes Named `list`.
#' @param latent As in `fit_to()`.
#' @noRd
refit_from_options <- function(object, changes, y = NULL, latent = TRUE) {
  spec <- specification(object)
  options <- changed_options(object, changes)
  constraints <- if (!"allowed" %in% names(changes)) spec$constraints
  if (isTRUE(options$adapt) && length(constraints) > 0 && is.null(spec$identities)) {
    options$adapt <- open_steps(c(names(options), "allowed"))
  }
  # Without adaptation, omitted rows are those for which a converted fit has no outside regressors.
  lacks_xreg <- !is_adapted(spec) && !is.null(spec$omitted) && !"xreg" %in% names(changes)
  if (lacks_xreg && (!is.null(y) || length(check_adapt(options$adapt %||% FALSE, NULL)) > 0)) {
    fail("vars has not kept the first rows of the outside regressors. Give `xreg` again.")
  }
  inherit <- function(new) {
    if (!setequal(setdiff(colnames(new$values), names(spec$identities)), object$series)) {
      fail("`y` must have the series ", quoted(object$series), ". For others, use `fit_var()`.")
    }
    respecify(new,
      series = object$series, constrain = constraints, graph = spec$graph,
      identities = spec$identities, omitted = if (lacks_xreg) spec$omitted
    )
  }
  if (!is.null(spec$time_effects) && length(spec$xreg) > 0 && !"xreg" %in% names(changes)) {
    fail("This fit keeps its outside regressors only net of the time effects. Give `xreg` again.")
  }
  with_recursion <- function(new) respecify(inherit(new), recursion = spec$recursion)
  y <- y %||% sample_of(spec, observed_values(spec))
  identified_as(fit_to(y, options, inherit = with_recursion, latent = latent), object)
}

#' A fit's options, with the user's changes in place of those that they contradict
#' @param fit A `varcause_fit`.
#' @param changes Named `list`.
#' @noRd
changed_options <- function(fit, changes) {
  options <- options_of(fit)
  if (any(c("p", "lags") %in% names(changes))) options[c("max_p", "criterion")] <- NULL
  if (any(c("p", "max_p", "criterion") %in% names(changes))) options$lags <- NULL
  # A fit without `stated` options has only its steps, and the new options may close some.
  if (is.null(specification(fit)$stated)) {
    options$adapt <- intersect(options$adapt, open_steps(names(compact(changes))))
  }
  options[names(changes)] <- changes
  compact(options)
}

#' The options of `fit_var()` that give a fit, as far as the package did not choose them
#' @param fit A `varcause_fit`.
#' @noRd
options_of <- function(fit) {
  spec <- specification(fit)
  steps <- spec$adaptation$steps
  options <- spec$stated %||% implied_options(spec)
  # A method may have lifted the rank, and with it the restriction of a term.
  terms <- deterministic_option(fit)
  if (terms != "const" || !is.null(options$deterministic)) options$deterministic <- terms
  c(options, spec$lag_search %||% list(lags = spec$lags), list(
    season = spec$season,
    xreg = if (length(spec$xreg) > 0) sample_of(spec, spec$exogenous[, spec$xreg, drop = FALSE]),
    rank = if (!"roots" %in% steps) fit[["rank"]],
    relations = long_run_of(spec)$relations,
    stationary = if (!was_adapted(spec, "roots")) long_run_of(spec)$stationary
  ))
}

#' The options of a saved or converted fit, which has no record of those that were stated
#' @param spec A specification.
#' @noRd
implied_options <- function(spec) {
  panel <- is_panel(spec) && !was_adapted(spec, "time_effects")
  list(
    adapt = as.character(spec$adaptation$steps), na_action = "drop",
    intercepts = if (panel && !was_adapted(spec, "intercepts")) "run",
    time_effects = if (panel && !is.null(spec$time_effects)) TRUE,
    sparse = if (selects(spec) && !was_adapted(spec, "sparse")) TRUE
  )
}

#' Other data on the rows of a fit: by time where both have one, and otherwise row by row
#' @param fit A `varcause_fit`.
#' @param data Data in any accepted form, which may have missing values.
#' @param name `character(1)`. The argument.
#' @noRd
values_on_rows <- function(fit, data, name) {
  spec <- specification(fit)
  is_plain <- is.numeric(data) && !is.object(data)
  # Values for the residuals alone, as other packages want them.
  if (is_plain && NROW(data) == nobs(fit)) {
    return(as.matrix(data)[match(seq_along(spec$run), spec$rows), , drop = FALSE])
  }
  suppressMessages(align_xreg(data, read_data(sample_of(spec, spec$values), "y"), name))
}

#' Columns on the rows of a specification, as data that can be read again
#' @param spec A specification.
#' @param values `numeric` matrix.
#' @noRd
sample_of <- function(spec, values) {
  rows <- if (spec$timed) sequence(tabulate(spec$run)) else spec$time
  as_table_series(list(
    values = values, run = spec$run, runs = spec$runs, rows = rows, columns = list(),
    aggregation = lapply(spec$aggregation, `[`, c("period", "rule")),
    n_rows = as.vector(tapply(rows, spec$run, max)),
    clock = if (spec$timed) new_clock(spec$time, spec$frequency)
  ))
}
