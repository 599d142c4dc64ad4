#' How far to trust a result
#'
#' Lists what the data contradict and the model does not handle, worst first. Every printout ends
#' with the same list; `print(x, doubts = FALSE)` leaves it out. The checks run only then, so
#' results cost no more in a loop.
#'
#' @section Doubts about the model:
#' * `hangs on adaptation`: without one step of [varcause-adaptation] the verdict would differ.
#' * `exponential growth` and `heavy skew` in positive series, which logarithms would remove.
#' * `lags of the regressors`, `seasons`, `trend`, `shift in the mean`, `outliers`,
#'   `changing volatility` and `serial correlation`: the steps of [varcause-adaptation] that the
#'   data call for and the model has not taken. A test with a robust `vcov` handles the volatility.
#' * `unit root`: one that the model does not have is not rejected, even after those steps. A test
#'   with `extra_lags` handles it.
#' * `measurement noise` that the model does not have, or that the data cannot tell from longer
#'   lags.
#' * `rank`: a series to which the `rank` gives a unit root is stationary by its own test.
#' * `nonlinear relation`: a curve in one value or the product of two, lagged or within the period,
#'   explains over 3% of what the model leaves unexplained in an effect.
#' * `saturated order`: there are under two rows per coefficient. Noise then looks like structure.
#' * `unlike runs`, whose means differ though they share one intercept, `common shocks` in a panel,
#'   and `no constant` for series that do not centre on zero.
#' * `no convergence` of a panel's correction for the bias of short runs, or of the likelihood
#'   of latent values.
#' * `restrictions`: the data show an edge that `allowed` or `forbid` rules out.
#'
#' Each check acts on about 1% of samples that do not have the fault, and that of the volatility on
#' about 3%. No doubt does not mean no fault: a short sample hides much, and no check can see a
#' driver that is missing from the data.
#'
#' @section Doubts about the method:
#' * `delta method`: a share near 0 or 1, or a root near 1, for which `scheme = "delta"` fails.
#' * `undetermined shares`: two groups of series show no sign of being influenced from outside. The
#'   [causality_distribution()] then splits its total between them by a ratio of noise.
#' * [varcause()] and all that reads its posterior: chains that disagree, a `short sample` of under
#'   100 rows, `weak feedback` that noise in the cause could have produced, `measurement noise` that
#'   is not identified and could have reversed an edge, and a `faint curve` that alone directs a
#'   link within the period. A curve or a lag that it has tried is no doubt.
#' * [causal_structure()] of a stated model: the same, and shocks that are strongly correlated
#'   across classes.
#' * [identify_shocks()] and all that is derived from it: `identification` by a weak instrument,
#'   variances that change alike, zeros that the data reject, or signs that few rotations meet.
#' * [var_lingam()] and all that is derived from it: shocks that look Gaussian or are dependent.
#' * [hidden_var()]: the failures of [check_hidden_var()], and a search that did not converge.
#' * [instantaneous_test()] and [sims_test()]: a p-value that its assumptions do not support.
#' * [sparse_network()]: links that under half of its resamples find.
#' * [compare_causality()] passes on those of the recommended graph.
#'
#' @param x Any result or test of this package, a `varest`, or data.
#' @param ... Options of [fit_var()], when `x` is data.
#' @return A `data.frame` with one row per `doubt`, its `evidence`, and a `remedy` to type. An
#'   option of the model goes into the call that is given the data.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "cpi", "m1")]))
#' doubts(granger_test(growth, "m1", "cpi", p = 1))
#' doubts(granger_test(growth, "m1", "cpi"))
#' @export
doubts <- function(x, ...) {
  if (missing(x)) fail("`x` is missing. Give a result or a test.")
  if (is.null(dim(x)) && is.numeric(x) && !is.null(names(x))) {
    fail("A plain vector of results keeps no model. Pass the result that it came from.")
  }
  if (!inherits(x, c("varcause_result", "varcause_test"))) {
    return(ranked_doubts(as_model(x, ..., fewest = 1, wide = TRUE, shrunk = TRUE, latent = "any")))
  }
  check_dots(list(...))
  ranked_doubts(x)
}

# The level of the checks that raise a doubt. Higher, and sound models print doubts too often for
# anyone to heed them.
doubt_level <- 0.01

#' @export
find_doubts.varcause_result <- function(x) { # nolint: object_name_linter.
  model_doubts(if (inherits(x, "varcause_model")) x else model_of(x), handled_by(x))
}

#' @export
find_doubts.varcause_test <- function(x) { # nolint: object_name_linter.
  if (is.null(x[["model"]])) {
    return(new_doubt("unchecked", "this test was saved without its data", "run it again"))
  }
  rbind(test_hinge(x), saved_doubts(x[["own_doubts"]]), model_doubts(x$model, handled_by(x)))
}

#' The faults that a result's own options allow for
#' @param x A result or a test.
#' @noRd
handled_by <- function(x) {
  c(
    if (!is.null(x[["covariance"]])) "changing_volatility",
    if (isTRUE(x[["extra_lags"]] > min(unit_roots(x[["model"]]), 1))) "unit_root",
    saved_doubts(x[["own_doubts"]])$kind, saved_kinds(x[["handled"]])
  )
}

#' @param fit A `varcause_model`, or `NULL`.
#' @param handled `character`. Doubts to leave out.
#' @noRd
model_doubts <- function(fit, handled = NULL) {
  if (!has_data(fit)) {
    return(NULL)
  }
  found <- rbind(
    saturation_doubt(specification(fit), length(fit$lags)),
    intercept_doubt(fit) %||% data_doubts(fit),
    if (selects(fit)) short_run_doubt(fit, 1) else restriction_doubt(fit),
    common_shock_doubt(fit), scale_doubts(fit), saved_doubts(fit$identified$doubts),
    if (isFALSE(fit[["converged"]]) && is_latent(fit)) {
      evidence <- "the likelihood is so flat that the search for its maximum did not end"
      new_doubt("no_convergence", evidence, "fewer lags, or fewer series with many gaps")
    } else if (isFALSE(fit[["converged"]])) {
      evidence <- "the correction for short runs finds no stable solution, so some bias remains"
      new_doubt("no_convergence", evidence, "a smaller `p`, longer runs, or differences")
    }
  )
  # Once a model has adapted, a root that is left in growing series is only a sign of their growth.
  if (is_adapted(fit) && "exponential_growth" %in% found$kind) handled <- c(handled, "unit_root")
  found[!found$kind %in% handled, ]
}

#' A model without the constant that its data need fails every other check for that reason alone
#' @param fit A `varcause_fit`.
#' @noRd
intercept_doubt <- function(fit) {
  spec <- specification(fit)
  if (spec$deterministic %in% c("const", "both")) {
    return(NULL)
  }
  terms <- c(none = "const", trend = "both")[[spec$deterministic]]
  with_constant <- respecify(spec,
    deterministic = terms, exogenous = cbind(const = 1, spec$exogenous), n_stated = NULL,
    estimator = if (selects(spec)) spec$estimator, unrestricted = !selects(spec)
  )
  table <- attempt(as.data.frame(estimate(with_constant)))
  p_value <- if (!is_refusal(table)) table$p_value[table$lag == 0 & table$cause == "const"]
  if (isTRUE(min(1, p_value * length(p_value)) < doubt_level)) {
    evidence <- paste0("the series do not centre on zero (", p_words(log(min(p_value))), ")")
    new_doubt("no_constant", evidence, paste0("`deterministic = \"", terms, "\"`"))
  }
}

#' Run the steps of adaptation that a fit has not taken, and report what they would do
#' @param fit A `varcause_fit`.
#' @noRd
data_doubts <- function(fit) {
  fitted <- specification(fit)
  open <- setdiff(names(steps_with("doubt")), fitted$adaptation$steps)
  request <- list(steps = open)
  # What was adapted now counts as stated. The weights are not passed on, and so are found again.
  spec <- run_stage("before", request = request, respecify(
    fitted, lags = NULL, added = NULL, n_stated = NULL, observed = NULL, recursion = NULL,
    adaptation = NULL, shrinkage = NULL
  ))
  found <- attempt(run_checks(spec, c(open, "volatility"), NULL, NULL, beyond = fit$p))
  if (is.null(found) || is_refusal(found)) {
    return(rbind(
      root_doubt(fit, fitted, fit$roots[1]),
      new_doubt("unchecked", "the checks cannot run on data of this shape", "use fewer series")
    ))
  }
  remedied <- apply_remedies(spec, found, request)
  called_for <- Filter(length, remedied$adaptation$findings[open])
  step_doubts <- Map(function(step, findings) {
    where <- paste("in", listing(intersect(fit$series, each(findings, "series")), most = 4))
    step$doubt(findings, where)
  }, adaptation_steps()[names(called_for)], called_for)
  all_terms <- respecify(remedied, added = c(fitted$added, remedied$added))
  root <- root_doubt(fit, all_terms, found$root, found$order)
  wanders <- sum(each(fitted$adaptation$findings$shrink, "open_roots")) > 0
  rbind(
    do.call(rbind, unname(step_doubts)), root, rank_doubt(fit),
    noise_doubt(fit, remedied, found$order),
    if (selects(fit)) untried_lag_doubt(fit) else serial_doubt(fit, found),
    # A series that wanders makes any curve of its level look relevant.
    if (is.null(root) && !wanders) shape_doubt(fit, remedied, found$order)
  )
}

#' The doubt of a step that the data call for
#' @param kind,evidence,remedy As in `new_doubt()`. The usual remedy is to adapt.
#' @param findings `list`. The step's.
#' @param strength `character(1)`. By default the evidence of the first finding.
#' @noRd
step_doubt <- function(kind, evidence, findings, remedy = NULL,
                       strength = format(findings[[1]])[["evidence"]]) {
  new_doubt(kind, paste0(evidence, " (", strength, ")"), remedy %||% "`adapt = TRUE`")
}

#' @param fit A `varcause_fit`.
#' @param remedied Its specification, once the other faults are modelled.
#' @param root,order `numeric(1)`. That specification's largest root and order.
#' @noRd
root_doubt <- function(fit, remedied, root, order = fit$p) {
  evidence <- unmodelled_root(fit)
  if (unit_roots(fit) > 0) {
    evidence <- evidence %||% second_root(fit)
  } else if (!is.null(evidence)) {
    remedied <- attempt(respecify(remedied, lags = seq_len(order), unrestricted = TRUE))
    if (!is_refusal(remedied) && is.null(root_evidence(remedied, root))) evidence <- NULL
  }
  if (!is.null(evidence)) new_doubt("unit_root", evidence, root_remedy(fit))
}

#' @param fit A `varcause_fit`.
#' @noRd
root_remedy <- function(fit) {
  if (unit_roots(fit) > 0) {
    "logarithms or differences, as `integration_order(y)` advises; or a lower `rank`"
  } else if (!could_model_roots(specification(fit))) {
    "differences, `as_series(y, transform = \"diff\")`; or `extra_lags = 1` in `granger_test()`"
  } else {
    "`adapt = TRUE` or a `rank`, which model it; differences; or `extra_lags = 1` in a test"
  }
}

#' The evidence that the differences have a unit root too
#' @param fit A `varcause_fit` with a rank.
#' @noRd
second_root <- function(fit) {
  changes <- attempt(estimate(differenced(specification(fit))))
  evidence <- if (!is_refusal(changes)) root_evidence(specification(changes), changes$roots[1])
  if (!is.null(evidence)) paste("in the differences,", evidence)
}

#' A stated rank gives every series a unit root, and so a stationary one meaningless shares
#' @param fit A `varcause_fit`.
#' @noRd
rank_doubt <- function(fit) {
  if (unit_roots(fit) == 0 || was_adapted(fit, "roots")) {
    return(NULL)
  }
  p_value <- root_tests(specification(fit), 1)$by_series
  returning <- names(which(p_value < rank_levels[["own_root"]]))
  misfits <- setdiff(returning, long_run_of(fit)$stationary)
  if (length(misfits) > 0) {
    new_doubt(
      "rank",
      paste("the model gives", listing(misfits, most = 4), "a unit root, which the data reject"),
      "name such series in `stationary =`, and count each in the `rank`"
    )
  }
}

#' @param fit A `varcause_fit`.
#' @param found The result of `run_checks()`.
#' @noRd
serial_doubt <- function(fit, found) {
  p_value <- serial_p_value(found$lag_log_p, fit$lags)
  if (isTRUE(p_value < doubt_level)) {
    lag <- which.min(replace(found$lag_log_p, fit$lags, 0)[seq_along(found$lag_log_p)])
    # A posterior has tried more lags than its fit holds.
    if (lag %in% posterior_of(fit)$sample$lags) {
      return(NULL)
    }
    order <- max(found$order, lag)
    # Where even the last lag tried is needed, the next would probably be too.
    endless <- order == length(found$lag_log_p) && order > fit$p && order <= fit$p + 2
    if (endless) order <- max(order, largest_order(specification(fit), sound_rows, 2 * order))
    option <- if (length(fit$lags) < fit$p && is.null(lag_bound(fit))) {
      paste0("lags = c(", toString(sort(union(fit$lags, seq_len(order)))), ")")
    } else {
      paste(if (is.null(lag_bound(fit))) "p =" else "max_p =", order)
    }
    doubt <- missing_lag_doubt(lag, p_value, option)
    if (endless) doubt$remedy <- paste0(doubt$remedy, ", or coarser periods if that is not enough")
    doubt
  }
}

#' @param lag,p_value `numeric(1)`.
#' @param option `character(1)`. The one that adds the lag.
#' @noRd
missing_lag_doubt <- function(lag, p_value, option) {
  evidence <- paste0("lag ", lag, " is missing (", p_words(log(p_value)), ")")
  new_doubt("serial_correlation", evidence, in_code(option))
}

#' Edges that the user has ruled out and the data show
#' @param fit A `varcause_fit`.
#' @noRd
restriction_doubt <- function(fit) {
  spec <- specification(fit)
  banned <- impossible_edges(respecify(spec, graph = NULL))
  if (!any(banned) || largest_order(spec, sound_rows, fit$p) < fit$p) {
    return(NULL)
  }
  tests <- attempt(pair_tests(refit(quietly(without_shrinkage(fit)), unrestricted = TRUE)))
  p_value <- if (is_refusal(tests)) 1 else tests$p_value * sum(banned)
  shown <- banned & p_value < doubt_level
  if (any(shown, na.rm = TRUE)) {
    new_doubt(
      "restrictions",
      paste0(
        "the data show ", listing(edge_labels(shown), most = 4), ", which the model rules out (",
        p_words(log(min(p_value[shown]))), ")"
      ),
      "drop it from `forbid =` or `allowed =`"
    )
  }
}
