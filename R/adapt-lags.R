# The step of adaptation that chooses the order, and the bounds of later searches among the lags.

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
