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

order_step <- list(
  findings = function(spec, found, request) {
    if (is.null(request$lags) && identical(request$rule, "serial") && !selects(spec)) {
      list(new_finding(spec, "order", order = found$order, log_p = found$lag_log_p))
    }
  },
  without = "the last lag",
  settled = function(findings) {
    order <- findings[[1]]$order
    order == 1 || !isTRUE(findings[[1]]$log_p[order] > log(settled_level))
  },
  undo = function(spec) respecify(spec, lags = setdiff(spec$lags, max(2, short_order(spec)))),
  describe = function(finding) {
    order <- finding$order
    lags <- intersect(c(if (order > 1) order, order + 1), seq_along(finding$log_p))
    evidence <- c(
      sprintf("lag %d: %s", lags, vapply(finding$log_p[lags], p_words, "")),
      if (!(order + 1) %in% lags) finding$limit %||% "no longer order was tried"
    )
    c(action = counted(order, "lag"), evidence = paste(evidence, collapse = "; "))
  },
  summarise = function(findings) findings[[1]]$limit %||% "the lag order"
)

# The search for the order extends itself to at most these lags and series times lags, and as long
# as each coefficient has these rows. Wider limits serve finer data, and slow every method.
extension_limits <- c(lags = 64, states = 160, rows_per_coefficient = 10)

#' @param spec A specification.
#' @param beyond `integer(1)` or `NULL`. The order of a fit that is being checked. The search may
#'   then double it, so that its remedy is not just one more lag.
#' @noRd
farthest_order <- function(spec, beyond = NULL) {
  most <- min(extension_limits[["lags"]], extension_limits[["states"]] %/% ncol(spec$values))
  if (!is.null(beyond)) most <- max(most, min(2 * beyond, max_states %/% (4 * ncol(spec$values))))
  largest_order(spec, extension_limits[["rows_per_coefficient"]], most)
}

# A search that picks each edge's own lags loses little by needless ones, and all by a missing one.
# It gets this many beyond the order, at least the fewest, and as far as the rows allow.
# Among discrete series each idle lag is a chance coincidence more, so they get only the `discrete`.
search_lags <- c(beyond = 2, fewest = 4, discrete = 2, rows_per_coefficient = 3)

#' @param order `integer(1)`.
#' @noRd
search_order <- function(order) {
  max(search_lags[["fewest"]], order + search_lags[["beyond"]])
}

#' Note how many orders the checks tried, how far such a search may go, and that tests need guarding
#' @inheritParams apply_remedies
#' @noRd
with_order_bounds <- function(spec, found, request) {
  record <- spec$adaptation
  if (is.null(request$lags) && !selects(spec)) {
    record$tried_orders <- max(found$order, length(found$lag_log_p))
  }
  if (was_adapted(spec, "order")) {
    wanted <- if (2 * length(discrete_series(spec)) > ncol(spec$values)) {
      search_lags[["discrete"]]
    } else {
      search_order(found$order)
    }
    wanted <- min(wanted, request$max_p)
    carried <- largest_order(spec, search_lags[["rows_per_coefficient"]], wanted)
    record$lag_bound <- max(found$order, carried)
    record$guards_tests <- TRUE
  }
  respecify(spec, adaptation = record)
}

#' That bound; `NULL` unless adaptation chose the order
#' @param fit A `varcause_fit`.
#' @noRd
lag_bound <- function(fit) {
  if (was_adapted(fit, "order")) specification(fit)$adaptation$lag_bound
}

#' The fit for such a search
#' @inheritParams lag_bound
#' @param most `numeric(1)`. A tighter bound.
#' @noRd
with_search_lags <- function(fit, most = Inf) {
  order <- min(lag_bound(fit) %||% 0, most)
  refit(fit, lags = sort(union(fit$lags, seq_len(order))))
}

#' Shorten an adapted order, and say so in its record
#' @inheritParams lag_bound
#' @param order `integer(1)`.
#' @param limit `character(1)`. The reason.
#' @param bound `integer(1)` or `NULL`. The new `lag_bound()`.
#' @noRd
with_shorter_order <- function(fit, order, limit, bound = NULL) {
  spec <- specification(fit)
  spec <- with_findings(
    spec, "order", list(new_finding(spec, "order", order = order, limit = limit))
  )
  spec <- with_findings(spec, "delays")
  fit["selection"] <- list(NULL)
  refit(fit, lags = seq_len(order), adaptation = replace(spec$adaptation, "lag_bound", bound))
}

#' The p-value for serial correlation that a model leaves; `NA` if no further lag was tried
#' @param log_p `numeric`. The core's evidence for each lag.
#' @param lags `integer`. Those in the model.
#' @noRd
serial_p_value <- function(log_p, lags) {
  left <- exp(log_p[setdiff(seq_along(log_p), lags)])
  if (length(left) < 2) left[1] else min(1, 2 * left[1], 2 * (length(left) - 1) * left[-1])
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
