#' Compare lag orders
#'
#' Fits every order up to `max_p` to the same rows and reports four criteria. With \eqn{T} rows,
#' \eqn{n} series, \eqn{m} coefficients in all and residual covariance \eqn{S} (divisor \eqn{T}),
#' AIC, HQ and BIC are \eqn{\log\det S + c\,m/T} with \eqn{c = 2}, \eqn{2\log\log T} and
#' \eqn{\log T}. FPE is \eqn{((T + m/n)/(T - m/n))^n \det S}.
#'
#' `serial_p` tests each order for serial correlation that is left: half of its level goes to the
#' next lag and half to the later ones, up to `max_p + 1`. It ignores `allowed`.
#'
#' With `adapt`, the orders are compared after adaptation, and unless `criterion` is given `p` is
#' the shortest that leaves no serial correlation.
#'
#' @inheritParams fit_var
#' @param y Data, as in [fit_var()], or a fitted model whose data, terms and constraints are used.
#' @param criterion `character(1)`. The criterion that sets `p`: `"bic"`, `"aic"`, `"hq"` or
#'   `"fpe"`. `NULL` is `"bic"`, unless the order adapts.
#' @return A `varcause_lags`: a list with `criteria`, a data frame with one row per order;
#'   `selected`, each criterion's choice; and `p`, the choice of `criterion`.
#' @examples
#' orders <- select_lags(diff(log(us_macro[, c("realgdp", "cpi", "m1")])), max_p = 8)
#' orders
#' plot(orders)
#' @export
select_lags <- function(y, max_p = NULL, ..., criterion = NULL, deterministic = NULL, season = NULL,
                        xreg = NULL, allowed = NULL, na_action = NULL, adapt = FALSE,
                        intercepts = NULL, time_effects = NULL) {
  check_dots(list(...))
  if (missing(y)) fail("`y` is missing. Give the data, with one column per series.")
  options <- mget(stated_arguments(setdiff(names(formals(select_lags)), c("y", "..."))))
  if (!is.null(criterion)) check_criterion(criterion)
  request <- check_request(c(options, sparse = FALSE))
  if (is_model(y)) {
    refuse_options(setdiff(names(options), c("max_p", "criterion", "allowed")), "a fitted model")
    spec <- with_allowed(specification(as_fit(y, fewest = 1, latent = "any")), allowed, request)
  } else {
    spec <- adapt_specification(specify(y, options, request), request)
  }
  chosen <- choose_lags(spec, request$rule, request$max_p)
  selection <- chosen$selection
  selection$criteria$serial_p <- serial_p_values(spec, selection$criteria$p)
  selection$design <- chosen$spec
  selection
}

#' @export
find_doubts.varcause_lags <- function(x) { # nolint: object_name_linter.
  if (!is.null(specification(x))) model_doubts(suppressWarnings(estimate(specification(x))))
}

#' Choose the lags by a named rule
#' @param spec A specification, adapted or not.
#' @param rule `character(1)`. An information criterion; `"serial"`, the shortest order that
#'   adaptation found to leave no serial correlation; `"exclusion"`, the subset that exclusion tests
#'   keep; or `"sparse"`, the last lag that a selection clearly uses.
#' @param max_p As in [fit_var()].
#' @return `list(spec, selection)`.
#' @noRd
choose_lags <- function(spec, rule, max_p = NULL) {
  if (rule == "sparse") {
    spec <- with_selected_order(spec, max_p)
    return(list(spec = spec, selection = list(p = max(spec$lags), criterion = rule)))
  }
  if (rule == "exclusion") {
    if (is_latent(spec)) fail("Exclusion tests cannot use latent values. State the `lags`.")
    return(list(spec = respecify(spec, lags = significant_lags(spec, seq_len(max_p)))))
  }
  if (!is.null(spec$adaptation$tried_orders)) max_p <- min(spec$adaptation$tried_orders, max_p)
  # Where the criteria decide nothing, those of the completion save a search at every order.
  compared <- if (rule == "serial") as_complete(spec) else spec
  selection <- compare_orders(compared, max_p, if (rule == "serial") "bic" else rule)
  if (rule == "serial" && was_adapted(spec, "order")) {
    selection$p <- selection$selected[["serial"]] <- each(spec$adaptation$findings$order, "order")
    selection$criterion <- rule
  }
  list(spec = respecify(spec, lags = seq_len(selection$p)), selection = selection)
}

#' @param spec A specification.
#' @param orders `integer`.
#' @return One `serial_p_value()` per order.
#' @noRd
serial_p_values <- function(spec, orders) {
  longest <- largest_order(spec, lag_test_rows, most = max(orders) + 1)
  open <- respecify(spec, lags = NULL, unrestricted = TRUE)
  lags <- seq_len(max(longest, 1))
  log_p <- attempt(in_core(cpp_lag_evidence(engine_data(respecify(open, lags = lags)))))
  if (is_refusal(log_p)) log_p <- numeric()
  vapply(orders, function(order) serial_p_value(log_p, seq_len(order)), 0)
}
