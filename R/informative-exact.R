# What known coefficients say about forecasts several steps ahead.

#' Each pair's largest coefficient in the forecasts up to `horizon` steps ahead
#' @param model A `varcause_model`.
#' @param horizon `integer(1)`.
#' @return Matrices `lag` and `estimate`, `[effect, cause]`; `NA` where all coefficients are zero.
#' @noRd
strongest_forecast_links <- function(model, horizon) {
  n <- length(model$series)
  scale <- sqrt(diag(model$sigma))
  units <- outer(scale, scale, "/")
  current <- first <- matrix(model$A / as.vector(units), n)
  bound <- abs(first)
  advance <- function(ahead, base) {
    ahead[, seq_len(n)] %*% base + cbind(ahead[, -seq_len(n)], matrix(0, n, n))
  }
  lag <- by_pair(NA_real_, model$series)
  largest <- by_pair(0, model$series)
  # By Cayley and Hamilton, no new link appears after as many steps as the model has states.
  for (step in seq_len(min(horizon, ncol(first)))) {
    # Paths that cancel leave rounding error, which is judged against their absolute sum.
    sizes <- array(current * (abs(current) > 1e-10 * bound), dim(model$A))
    at <- apply(abs(sizes), 1:2, which.max)
    best <- at_pair_lags(sizes, at)
    better <- abs(best) > abs(largest)
    lag[better] <- at[better] + step - 1
    largest[better] <- best[better]
    current <- advance(current, first)
    bound <- advance(bound, abs(first))
  }
  list(lag = lag, estimate = replace(largest * units, is.na(lag), NA))
}

#' Theorems 1 and 2 for known coefficients
#' @param model A `varcause_model`.
#' @param causes,effects,given As in [informative_variables()].
#' @param settings `list` of checked options.
#' @noRd
exact_informative <- function(model, causes, effects, given, settings) {
  groups <- check_sides(causes, effects, model$series, names = c("causes", "effects"))
  names(groups) <- c("causes", "effects")
  if (!is.null(given)) check_series(given, "given", model$series)
  others <- setdiff(model$series, c(unlist(groups), given))
  if (length(others) > 0) {
    notify("A known model keeps all its series, so these sets are given ", quoted(others), ".")
  }
  links <- strongest_forecast_links(model, settings$horizon)
  found <- !is.na(links$lag)
  between <- found[groups$effects, groups$causes, drop = FALSE]
  kept <- c(groups$causes[colSums(between) > 0], groups$effects[rowSums(between) > 0])
  fields <- selection_fields(groups, kept, c(links, list(probability = found + 0, found = found)))
  new_informative(c(fields, list(full_model = model)), settings)
}
