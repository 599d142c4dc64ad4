# One test at several orders.

#' One fit, or one for each order if `p` gives several
#' @inheritParams fit_for_extra_lags
#' @noRd
fits_at_orders <- function(extra_lags, x, ...) {
  options <- list(...)
  orders <- options[["p"]]
  if (length(orders) < 2) {
    return(list(fit_for_extra_lags(extra_lags, x, ...)))
  }
  if (!are_counts(orders) || anyDuplicated(orders)) {
    reject(orders, "p", "one order, or several different ones")
  }
  fit_at <- function(order) {
    rlang::exec(fit_for_extra_lags, extra_lags, x, !!!replace(options, "p", order))
  }
  # The longest order gives any message about the data, once.
  longest <- fit_at(max(orders))
  c(quietly(lapply(utils::head(sort(orders), -1), fit_at)), list(longest))
}

#' The least significant of the tests, with the table of them all
#' @param tests `list` of tests, by rising order.
#' @noRd
across_orders <- function(tests) {
  longest <- tests[[length(tests)]]$model
  orders <- vapply(tests, function(test) test$model$p, 0L)
  table <- do.call(rbind, lapply(tests, as.data.frame))
  numbers <- setdiff(names(table), c("cause", "effect", "method", "null"))
  weakest <- which.max(table$p_value)
  found <- table$p_value <= verdict_level
  test <- tests[[weakest]]
  test$orders <- data.frame(
    table[1:2], p = orders, table[numbers],
    serial_p = if (selects(longest)) NA_real_ else serial_p_values(specification(longest), orders),
    table[c("method", "null")]
  )
  test$model <- longest
  test$data.name <- paste0(test$data.name, "; the least significant of ", length(tests), " orders")
  test$verdict <- if (all(found) || !any(found)) {
    where <- paste(", at", if (any(found)) "each" else "any", "of these orders,")
    verdict_sentence(test$p.value, test$claim, where = where)
  } else {
    paste0(
      "The verdict depends on the order. With p = ", listing(orders[found]), ", but not with p = ",
      listing(orders[!found], "or"), ", there is evidence at the 5% level that ", test$claim, "."
    )
  }
  test
}
