# Pierce and Haugh's regressions of one whitened series on the other (section 8). The series are
# already divided by the volatility. Each returns a test's numbers, and may add `fields` and a
# `note`.

# The level at which a lag is selected. A higher one finds weaker lags, and more false ones.
stepwise_entry_level <- 0.05
# The most lags in the transfer function's denominator. More fit richer shapes, at a row each.
most_denominator_lags <- 2

#' Granger's regression on all lags at once
#' @param spec A specification without volatility.
#' @param white The result of `whitened_pair()`.
#' @param lags `integer`. Those under test.
#' @param given `numeric` matrix or `NULL`. Further regressors.
#' @noRd
residual_regression <- function(spec, white, lags, given = NULL) {
  regressors <- cbind(rep(1, length(white$effect)), given)
  fit <- regress(spec, white$effect, regressors, lag_columns(spec, white$cause, lags))
  list(
    statistic = c(F = fit$statistic), parameter = c(df1 = length(lags), df2 = fit$df),
    p_value = fit$p_value, fit = fit
  )
}

#' Granger's stepwise regression
#'
#' The lags of a white series are nearly independent, so the best of k has a p-value of
#' 1 - (1 - p)^k. The first step is the test.
#' @inheritParams residual_regression
#' @noRd
stepwise_regression <- function(spec, white, lags) {
  white$effect[is.na(rowSums(lag_columns(spec, white$cause, lags)))] <- NA
  selected <- integer()
  while (length(selected) < length(lags)) {
    left <- setdiff(lags, selected)
    given <- lag_columns(spec, white$cause, selected)
    trials <- lapply(left, residual_regression, spec = spec, white = white, given = given)
    place <- which.max(vapply(trials, `[[`, 0, "statistic"))
    best <- trials[[place]]
    best$p_value <- -expm1(length(left) * log1p(-best$p_value))
    if (length(selected) == 0) first <- best
    if (best$p_value > stepwise_entry_level) break
    selected <- c(selected, left[place])
  }
  list(
    statistic = c(`largest F` = unname(first$statistic)), p_value = first$p_value,
    parameter = c(first$parameter, candidates = length(lags)), fields = list(selected = selected),
    note = paste0("Lags selected: ", if (length(selected) > 0) listing(selected) else "none", ".")
  )
}

#' Priestley's rational transfer function, with the order of its denominator chosen by BIC
#' @inheritParams residual_regression
#' @noRd
transfer_regression <- function(spec, white, lags) {
  own <- lag_columns(spec, white$effect, seq_len(most_denominator_lags))
  common <- white
  common$effect[!stats::complete.cases(own)] <- NA
  fits <- lapply(0:most_denominator_lags, function(order) {
    residual_regression(spec, common, lags, cbind(own[, seq_len(order)], white$cause))
  })
  bic <- vapply(fits, function(found) {
    errors <- stats::na.omit(found$fit$residuals)
    length(errors) * log(sum(errors^2)) - found$fit$df * log(length(errors))
  }, 0)
  order <- which.min(bic) - 1
  outcome <- fits[[order + 1]]
  denominator <- outcome$fit$coefficients[1 + seq_len(order)]
  numerator <- outcome$fit$coefficients[-seq_len(order + 1)]
  weights <- c(numerator, numeric(length(lags)))
  if (order > 0) weights <- as.vector(stats::filter(weights, denominator, "recursive"))
  # For white series, the bound (8.4) is what a two-sided regression leaves.
  span <- length(weights) - 1
  reach <- min(span, affordable_lags(sum(!is.na(white$effect + white$cause)), columns_each = 2))
  bound <- residual_regression(spec, white, -reach:reach)$fit
  passed <- drop(lag_columns(spec, white$cause, 0:reach) %*% weights[1 + 0:reach])
  left <- (white$effect - passed)[!is.na(bound$residuals)]
  variance <- c(
    one_sided = sum((left - mean(left))^2) / (length(left) - length(outcome$fit$coefficients)),
    bound = sum(bound$residuals^2, na.rm = TRUE) / bound$df
  ) / stats::var(white$effect[!is.na(bound$residuals)])
  outcome$fields <- list(
    transfer = list(numerator = white$units * numerator, denominator = denominator),
    weights = stats::setNames(white$units * weights, 0:span), unexplained = variance
  )
  shares <- percent(variance, 0)
  c(outcome, note = paste0(
    "The transfer function leaves ", shares[["one_sided"]], " of the whitened effect's variance, ",
    "and a two-sided one ", shares[["bound"]], ". A gap points to feedback."
  ))
}
