# A step of adaptation is a list. It acts in one of the stages
# * `before(spec, request)` the core's joint checks, and returns the specification;
# * `findings(spec, found, request)`, which reads what those checks have found;
# * `restart(spec, adapted, found)`, which may return a specification to start again from;
# * `after(fit, request)` the fit, and returns the fit.
# It names the arguments that it is `stated_by`, can `describe(finding)` as an action and its
# evidence, and `summarise(findings)` in a few words. With a `doubt(findings, where)`, it also runs
# for `doubts()` on fits that have not taken it. See adapt-hinge.R for `undo`, `without` and
# `settled`.

#' In the order in which they act, and are reported
#' @noRd
adaptation_steps <- function() {
  list(
    identities = identities_step, sparse = sparse_step, gaps = gaps_step, order = order_step,
    intercepts = intercepts_step, time_effects = time_effects_step, xreg_lags = xreg_step,
    season = season_step, trend = trend_step, shift = shift_step, outliers = outliers_step,
    volatility = volatility_step, delays = delays_step, roots = roots_step, noise = noise_step,
    shrink = shrink_step, shape = shape_step
  )
}

#' The steps that have a member
#' @param member `character(1)`.
#' @param steps `character`. Those to choose from.
#' @noRd
steps_with <- function(member, steps = names(adaptation_steps())) {
  all <- adaptation_steps()
  Filter(function(step) !is.null(step[[member]]), all[names(all) %in% steps])
}

#' The steps that the user's arguments leave to the package
#' @param given `character`. The names of those arguments.
#' @noRd
open_steps <- function(given) {
  names(Filter(function(step) !any(step$stated_by %in% given), adaptation_steps()))
}

#' @param adapt Any object.
#' @inheritParams open_steps
#' @return The steps to take.
#' @noRd
check_adapt <- function(adapt, given) {
  if (isTRUE(adapt) || isFALSE(adapt)) {
    return(if (adapt) open_steps(given) else character())
  }
  known <- names(adaptation_steps())
  if (!is.character(adapt) || !all(adapt %in% known)) {
    reject(adapt, "adapt", paste("TRUE, FALSE or some of", quoted(known, most = Inf)))
  }
  adapt
}

#' @param stage `character(1)`. `"before"` or `"after"`.
#' @param x The specification or the fit, which is returned.
#' @param request The result of `check_request()`.
#' @noRd
run_stage <- function(stage, x, request) {
  for (step in steps_with(stage, request$steps)) x <- step[[stage]](x, request)
  x
}

#' Run the joint checks, and apply their remedies
#' @param spec A specification without lags, after the stage `"before"`.
#' @inheritParams run_stage
#' @noRd
adapt_specification <- function(spec, request) {
  if (length(request$steps) == 0) {
    return(spec)
  }
  # Orders that the data cannot carry are refused as they are without adaptation.
  longest <- request$lags %||% if (!is.null(request$max_p)) seq_len(request$max_p)
  respecify(spec, lags = longest)
  found <- run_checks(spec, request$steps, request$lags, request$max_p)
  record <- c(spec$adaptation[c("findings", "table", "words", "completion_rounds")], list(
    steps = request$steps, caveat = unfinished_checks(found, request$steps)
  ))
  if (is.null(found)) {
    return(respecify(spec, adaptation = record))
  }
  adapted <- apply_remedies(respecify(spec, adaptation = record), found, request)
  for (step in steps_with("restart", request$steps)) {
    again <- step$restart(spec, adapted, found)
    if (!is.null(again)) {
      return(adapt_specification(again, request))
    }
  }
  with_order_bounds(adapted, found, request)
}

#' What the printout must add if the checks did not end in agreement
#' @param found The result of `run_checks()`.
#' @param steps `character`.
#' @noRd
unfinished_checks <- function(found, steps) {
  if (is.null(found)) {
    "The other checks need a model without restrictions, which these data cannot carry. "
  } else if (found$too_short && any(c("outliers", "volatility") %in% steps)) {
    "The rows are too few to check for outliers and changing volatility. "
  } else if (found$singular) {
    "A further remedy was left out, since it made the regression singular. "
  } else if (!found$converged) {
    "The checks did not converge, and the results of their last pass are used. "
  }
}
