#' Impulse responses
#'
#' Traces each shock through the system. The response after \eqn{s} periods is \eqn{\Phi_s B},
#' where \eqn{\Phi_0 = I}, \eqn{\Phi_s = \sum_l A_l \Phi_{s-l}}, and column \eqn{j} of \eqn{B} is
#' the immediate effect of shock \eqn{j}. [identify_shocks()] gives \eqn{B} under other assumptions
#' than an order.
#'
#' If `x` is a [varcause()] with curves or products, the responses are generalised ones, simulated
#' from its draws; see [varcause-curves]. If `x` is data, such terms are searched for when you give
#' `size` or `sign`.
#'
#' @section Local projections:
#' `method = "projection"` estimates each \eqn{\Phi_s} by its own regression of the series \eqn{s}
#' periods ahead on their present values, with the VAR's regressors as controls (Jordà 2005). That
#' is less precise than the VAR, and relies less on its lags being right. The bands combine HC3
#' standard errors (Montiel Olea and Plagborg-Møller 2021) with the bootstrap's error in \eqn{B}.
#' With an external instrument, the target is the only present value, and each regression
#' instruments it. Projections do not work with a sparse model, latent values or an intercept for
#' each run.
#'
#' @inheritParams varcause-resampling
#' @inheritParams influence_matrix
#' @param size `numeric(1)`. The size of the shock, as a multiple of the one that `shocks` or `unit`
#'   defines; by default 1.
#' @param sign `character(1)`. `"positive"` or `"negative"`: its direction.
#' @param horizon `integer(1)`. The last step; step 0 is the impact.
#' @param shocks `character(1)`. `"cholesky"` for the model's own shocks or those of an `order`, or
#'   `"generalized"`; both are of one standard deviation. `"unit"` is a unit change in one residual.
#'   `"xreg"` gives the responses to one unit of each outside regressor in one period; with
#'   `cumulative`, to a lasting change.
#' @param cumulative `logical(1)` or `character`. Whether to add the responses up over steps, or the
#'   series for which to do so.
#' @param level `numeric`. The bands' coverage; two values give an inner and an outer band.
#' @param unit `character` or `TRUE`. Scales shocks, in every replicate, so that they move a series
#'   by one unit on impact. `c(policy = "rate")` names the shock and the series. A series' name
#'   alone scales that series' shock, or the only identified shock. `TRUE` scales each shock to its
#'   own series.
#' @param method `character(1)`. `"var"`, or `"projection"` for local projections.
#' @return A `varcause_response`: a list with the array `response`, `[effect, cause, step]`, and
#'   the pointwise bands `lower` and `upper` where there are data and `n_boot > 0`. `inner` has the
#'   `level`, `lower` and `upper` of a second band, and `var_response` the VAR's responses beside
#'   projections. `coef()` gives `response`. `plot()` takes `cause` and `effect` to show a part.
#' @references Jordà, Ò. (2005). Estimation and inference of impulse responses by local projections.
#'   *American Economic Review*, 95, 161-182.
#'
#' Montiel Olea, J. L. and Plagborg-Møller, M. (2021). Local projection inference is simpler and
#' more robust than you think. *Econometrica*, 89, 1789-1823.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv")]))
#' set.seed(1)
#' responses <- impulse_response(growth, p = 2, horizon = 8, n_boot = 199)
#' responses
#' plot(responses, cause = "realcons")
#' plot(impulse_response(growth, p = 2, horizon = 8, cumulative = TRUE, method = "projection"))
#' @export
impulse_response <- function(x, ..., horizon = 20, shocks = "cholesky", order = NULL,
                             cumulative = FALSE, n_boot = NULL, level = 0.95, scheme = NULL,
                             block_length = NULL, correct_bias = TRUE,
                             threads = getOption("varcause.threads", 2), size = NULL,
                             sign = NULL, unit = NULL, method = c("var", "projection")) {
  steps <- check_count(horizon, "horizon", lowest = 0) + 1
  kind <- check_option(shocks, "shocks", c("cholesky", "generalized", "unit", "xreg"))
  method <- check_option(method, "method", c("var", "projection"))
  by_var <- method == "var"
  levels <- check_levels(level)
  plan <- interval_plan(
    n_boot, scheme, block_length, threads, correct_bias, max(levels), kilian = by_var
  )
  check_size <- function(n_series, n_rows) check_response_memory(n_series, steps)
  shock <- shock_size(size, sign)
  plain_shocks <- kind == "cholesky" && by_var && is.null(c(order, scheme, block_length, unit))
  sized <- !is.null(c(size, sign))
  curved <- if (plain_shocks) curved_model(x, ..., asked = sized, threads = plan$threads)
  model <- curved %||% as_model(x, ...,
    fewest = 1, wide = by_var, shrunk = by_var, latent = if (by_var) "any" else "none",
    check_size = check_size
  )
  model <- for_stated_order(model, order)
  cumulated <- cumulated_series(cumulative, model)
  plan <- affordable_plan(plan, model)
  fields <- if (!is.null(curved)) {
    generalised_responses(model, shock, steps, cumulated, plan)
  } else if (kind == "xreg") {
    refuse_unused(stated_arguments(c("order", "unit", "method")), "shocks = \"xreg\"")
    scaled_responses(xreg_responses(model, steps, cumulated, plan), shock)
  } else {
    report_lost_curves(model)
    query <- response_query(model, own_shocks(model, order, steps, kind), steps, cumulated, unit)
    scaled_responses(if (by_var) shock_responses(query, plan) else projections(query, plan), shock)
  }
  new_response(c(fields, list(
    shocks = kind, size = shock, cumulative = length(cumulated) > 0, cumulated = cumulated,
    level = max(levels), inner = if (length(levels) > 1) list(level = min(levels)),
    method = method, model = model
  )))
}

#' @param level Any object.
#' @noRd
check_levels <- function(level) {
  if (!is.numeric(level) || !length(level) %in% 1:2) {
    reject(level, "level", "a number between 0 and 1, or two")
  }
  unique(vapply(level, check_fraction, 0, "level", USE.NAMES = FALSE))
}

#' The shock as a multiple of the usual one
#' @param size,sign As in [impulse_response()].
#' @noRd
shock_size <- function(size, sign) {
  size <- size %||% 1
  if (!is_number(size) || !is.finite(size) || size == 0) {
    reject(size, "size", "a number other than 0")
  }
  if (is.null(sign)) {
    return(size)
  }
  if (size < 0) fail("Give the direction by `sign` or by a negative `size`, not by both.")
  if (check_option(sign, "sign", c("positive", "negative")) == "negative") -size else size
}

#' A linear model's responses are in proportion to the shock
#' @param fields `list`. The `response`, and perhaps its `bootstrap`.
#' @param size `numeric(1)`.
#' @noRd
scaled_responses <- function(fields, size) {
  for (part in intersect(c("response", "var_response"), names(fields))) {
    fields[[part]] <- size * fields[[part]]
  }
  for (part in names(compact(fields$bootstrap[c("draws", "estimate")]))) {
    fields$bootstrap[[part]] <- size * fields$bootstrap[[part]]
  }
  fields
}

#' @param fields `list`. Those of the result, but for the limits that its `bootstrap` gives.
#' @param class `character` or `NULL`. A subclass.
#' @noRd
new_response <- function(fields, class = NULL) {
  band <- function(level) limit_arrays(fields$response, fields$bootstrap, level)
  fields <- c(fields, band(fields$level))
  has_inner <- !is.null(fields$bootstrap) && !is.null(fields$inner)
  fields$inner <- if (has_inner) c(fields$inner, band(fields$inner$level))
  new_result(fields, c(class, "varcause_response"))
}
