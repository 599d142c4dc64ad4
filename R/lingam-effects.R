#' Total effects in a VARLiNGAM
#'
#' The change in each series, `lag` periods after a unit change in another, along all paths through
#' all intermediate series and lags:
#' \deqn{\Psi_0 = (I - B_0)^{-1}, \quad \Psi_s = \Psi_0 \sum_{l \ge 1} B_l \Psi_{s-l}.}
#' Unlike [impulse_response()], it uses the pruned coefficients.
#'
#' @param x A [var_lingam()]. If it has a bootstrap, the effects get intervals from it.
#' @param horizon `integer(1)`. The last lag; by default the model's order.
#' @param ... Must be empty.
#' @param level `numeric(1)`. The intervals' coverage.
#' @return A `varcause_effects`, laid out like an [impulse_response()]. `coef()` gives the array
#'   `[effect, cause, lag]`.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv")]))
#' coef(total_effects(var_lingam(growth, p = 1), horizon = 2))
#' @export
total_effects <- function(x, horizon = x$p, ..., level = x$level) {
  check_dots(list(...))
  if (missing(x) || !inherits(x, "varcause_lingam")) {
    fail("`x` must be the result of `var_lingam()`.")
  }
  steps <- check_count(horizon, "horizon", lowest = 0) + 1
  n <- length(x$series)
  replicates <- x$bootstrap[["uncorrected"]] %||% x$bootstrap$draws
  sets <- t(rbind(x$coefficients$estimate, replicates, deparse.level = 0))
  check_memory(4 * n^2 * steps * ncol(sets), "The total effects", "Use a shorter `horizon`.")
  effects <- in_core(cpp_total_effects(sets, x$model$lags, n, steps))
  if (!all(is.finite(effects))) {
    fail("The effects of this explosive model overflow. Use a shorter `horizon`.")
  }
  labels <- list(effect = x$series, cause = x$series, lag = seq_len(steps) - 1)
  result <- list(
    response = array(effects[, 1], c(n, n, steps), labels), shocks = "structural", order = x$order,
    cumulative = FALSE, level = check_fraction(level, "level"), model = x$model
  )
  if (!is.null(x$bootstrap)) {
    record <- x$bootstrap[!names(x$bootstrap) %in% c("draws", "uncorrected", "estimate", "rows")]
    plan <- list(correct_bias = isTRUE(x$bootstrap$bias_corrected))
    result$bootstrap <- keep_debiased(record, t(effects[, -1, drop = FALSE]), effects[, 1], plan)
  }
  new_response(result, "varcause_effects")
}

#' @export
as.data.frame.varcause_effects <- function(x, ...) {
  no_options(...)
  table <- response_table(x)
  names(table)[names(table) == "horizon"] <- "lag"
  table
}
