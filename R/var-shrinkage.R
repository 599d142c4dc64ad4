# Shrinkage of the lag coefficients towards each series' own first-order autoregression. A
# specification's `shrinkage` holds the prior's `sd` by lag, the `centre` and `shock_sd` of each
# series, each lag's `probability` and `effective` number of coefficients, and the `plain` fields
# that it replaced.

# A lag's prior standard deviation is the tightness over a power of the lag. These are the values
# that are averaged over; finer grids cost a factorisation each.
shrinkage_grid <- expand.grid(tightness = 2^seq(-5, 1, by = 0.5), decay = c(0.5, 1, 1.5, 2))
# Lags are kept up to the last order with this probability. A smaller one keeps needless lags.
least_order_weight <- 0.05

#' @param x A model or a specification.
#' @noRd
is_shrunk <- function(x) {
  !is.null(specification(x)$shrinkage)
}

#' Learn the prior, as the average of those on the grid by their marginal likelihood
#' @param spec A specification without shrinkage.
#' @param lags `integer`. All that may be used.
#' @param orders `integer`. The lags at which the model may end. Any `delays` are in at each.
#' @param delays `integer`. Lags that are known to matter, and so are shrunk as the first is.
#' @return The specification with the prior and the lags that it leaves.
#' @noRd
with_shrinkage <- function(spec, lags, orders = max(lags), delays = NULL) {
  open <- respecify(spec, lags = lags, fittable = FALSE)
  check_rows(respecify(open, shrinkage = list()))
  distance <- replace(lags, lags %in% delays, 1)
  by_lag <- t(shrinkage_grid$tightness / t(outer(distance, shrinkage_grid$decay, "^")))
  sds <- do.call(cbind, lapply(orders, function(order) by_lag * (distance <= order)))
  data <- engine_data(open)
  found <- in_core(cpp_weigh_priors(data, sds))
  weights <- proportions(exp(found$log_likelihood - max(found$log_likelihood)))
  probability <- drop((sds > 0) %*% weights)
  kept <- probability >= least_order_weight
  named <- function(values) stats::setNames(values, colnames(spec$values))
  prior <- list(
    sd = stats::setNames(sqrt(drop(sds^2 %*% weights)), lags)[kept], centre = named(found$centre),
    shock_sd = named(found$shock_sd * data$scale), probability = probability[kept],
    plain = list(lags = spec$lags %||% lags, exogenous = spec$exogenous)
  )
  shrunk <- respecify(spec, lags = lags[kept], shrinkage = prior)
  prior$effective <- effective_coefficients(shrunk)
  respecify(shrunk, shrinkage = prior)
}

#' The core's `Shrinkage`
#' @param spec A specification with shrinkage.
#' @param scale `numeric`. What the core's series are divided by.
#' @noRd
engine_shrinkage <- function(spec, scale) {
  prior <- spec$shrinkage
  series <- colnames(spec$values)
  precision <- outer(prior$shock_sd[series] / scale, prior$sd[as.character(spec$lags)], "/")^2
  list(precision = as.vector(precision), centre = unname(prior$centre[series]))
}

#' By lag, how many of an equation's coefficients the data decide rather than the prior
#' @param spec A specification with shrinkage.
#' @noRd
effective_coefficients <- function(spec) {
  data <- engine_data(spec)
  lagged <- which(regressor_lags(spec) > 0)
  root <- in_core(cpp_moment_root(data))[lagged, lagged, drop = FALSE]
  variances <- diag(unless_singular(chol2inv(t(root)), "The regression"))
  colSums(matrix(1 - data$shrinkage$precision * variances, ncol(spec$values)))
}

#' @inheritParams engine_shrinkage
#' @noRd
plain_specification <- function(spec) {
  plain <- do.call(respecify, c(list(spec, shrinkage = NULL), spec$shrinkage$plain))
  check_rows(plain)
  plain
}

#' The least-squares fit that a shrunk one stands on, for methods whose size depends on that
#' @param model A `varcause_model`.
#' @noRd
without_shrinkage <- function(model) {
  if (!is_shrunk(model)) {
    return(model)
  }
  spec <- specification(model)
  if (isTRUE(spec$stated$shrink)) notify("This method uses least squares, without `shrink`.")
  fit <- refit(model, from = plain_specification(spec))
  if (!is.null(model[["rank"]])) fit$rank <- length(fit$series) - unit_roots(fit)
  fit
}

#' "7.3 effective coefficients of 75 per equation"
#' @param effective `numeric`. By lag.
#' @param n_series `integer(1)`.
#' @noRd
effective_words <- function(effective, n_series) {
  paste(
    format(round(sum(effective), 1)), "effective lag coefficients of", n_series * length(effective),
    "per equation"
  )
}
