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
#' @param y Data, as in [fit_var()], or a fitted model whose data, terms and absent edges are used.
#' @param criterion `character(1)`. The criterion that sets `p`: `"bic"`, `"aic"`, `"hq"` or
#'   `"fpe"`.
#' @return A `varcause_lags`: a list with `criteria`, a data frame with one row per order;
#'   `selected`, each criterion's choice; and `p`, the choice of `criterion`.
#' @examples
#' orders <- select_lags(diff(log(us_macro[, c("realgdp", "cpi", "m1")])), max_p = 8)
#' orders
#' plot(orders)
#' @export
select_lags <- function(y, max_p = NULL, ..., criterion = "bic", deterministic = "const",
                        season = NULL, xreg = NULL, allowed = NULL, na_action = "fail",
                        adapt = FALSE, intercepts = "common", time_effects = FALSE) {
  check_dots(list(...))
  if (missing(y)) fail("`y` is missing. Give the data, with one column per series.")
  steps <- check_adapt(adapt, names(match.call()))
  by_evidence <- "order" %in% steps && missing(criterion)
  criterion <- if (by_evidence) "serial" else check_criterion(criterion)
  if (is_model(y)) {
    given <- setdiff(names(match.call())[-1], c("y", "max_p", "criterion", "allowed"))
    refuse_options(given, "a fitted model")
    design <- as_fit(y, fewest = 1)$design
    if (!is.null(design$free)) allowed <- allowed %||% !impossible_edges(design)
  } else {
    design <- new_design(y, deterministic, season, xreg, na_action)
    design <- with_intercepts(design, if (!missing(intercepts)) list(intercepts), time_effects)
    if ("identities" %in% steps) design <- adapt_identities(design)
    design <- adapt_design(design, steps, NULL, max_p, criterion, allowed)
  }
  selection <- choose_order(design, max_p, criterion, allowed)
  selection$criteria$serial_p <- serial_p_values(design, selection$criteria$p)
  selection$design <- with_selected_lags(design, selection$p, allowed)
  selection
}

#' @export
find_doubts.varcause_lags <- function(x) { # nolint: object_name_linter.
  if (!is.null(x[["design"]])) model_doubts(suppressWarnings(fit_design(x$design)))
}

#' The p-value for serial correlation that a model leaves; `NA` if no further lag was tried
#' @param log_p `numeric`. The core's evidence for each lag.
#' @param lags `integer`. Those in the model.
#' @noRd
serial_p_value <- function(log_p, lags) {
  left <- exp(log_p[setdiff(seq_along(log_p), lags)])
  if (length(left) < 2) left[1] else min(1, 2 * left[1], 2 * (length(left) - 1) * left[-1])
}

#' @param design A design.
#' @param orders `integer`.
#' @return One `serial_p_value()` per order.
#' @noRd
serial_p_values <- function(design, orders) {
  longest <- largest_order(design, 1.5, most = max(orders) + 1)
  log_p <- tryCatch(
    in_core(cpp_lag_evidence(engine_data(with_lags(design, seq_len(max(longest, 1)))))),
    varcause_error = function(error) numeric()
  )
  vapply(orders, function(order) serial_p_value(log_p, seq_len(order)), 0)
}

#' The table of orders, with the choice of `criterion`
#' @param design A design, adapted or not.
#' @param max_p,allowed As in [fit_var()].
#' @param criterion `character(1)`. As there, or `"serial"` for the order that adaptation found.
#' @noRd
choose_order <- function(design, max_p, criterion, allowed) {
  if (is.null(design$tried_orders)) {
    return(compare_orders(design, max_p, sub("serial", "bic", criterion), allowed))
  }
  orders <- seq_len(min(design$tried_orders, max_p))
  if (length(dim(allowed)) == 3) allowed <- allowed[, , orders, drop = FALSE]
  if (criterion != "serial") {
    return(compare_orders(design, max(orders), criterion, allowed))
  }
  selection <- compare_orders(design, max(orders), "bic", allowed)
  selection$p <- selection$selected[["serial"]] <- design$serial_order
  replace(selection, "criterion", "serial")
}

#' The subset of lags that exclusion tests keep once the other faults are modelled
#' @param design A design without lags.
#' @param steps `character`. Those of adaptation.
#' @param max_p As in [fit_var()].
#' @noRd
subset_by_exclusion <- function(design, steps, max_p) {
  max_p <- check_count(max_p %||% max(1, largest_order(design, 2, most = 10)), "max_p")
  with_lags(design, max_p)
  adapted <- suppressMessages(adapt_design(design, steps, NULL, NULL, "bic", NULL))
  significant_lags(adapted, seq_len(max_p))
}
