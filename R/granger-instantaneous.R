#' Test for instantaneous causality
#'
#' Tests whether two groups' residuals are uncorrelated, so that neither helps to predict the other
#' within the same period. The Wald statistic is \eqn{T \sum_k \rho_k^2 / (1 + \rho_k^2)}, over the
#' canonical correlations \eqn{\rho_k} of the two groups' residuals. It equals that of vars and
#' statsmodels, and assumes normal shocks.
#'
#' That statistic rejects too often for large groups and for heavy tails. So a model that has
#' adapted (see [varcause-adaptation]) gets Bartlett's, on its \eqn{\nu} residual degrees of
#' freedom:
#' \deqn{-(\nu - (k_1 + k_2 + 1) / 2) \sum_k \log(1 - \rho_k^2) / \kappa.}
#' \eqn{\kappa} is the mean product of the two groups' squared Mahalanobis lengths, divided by their
#' sizes \eqn{k_1 k_2}. It exceeds 1 when the groups' shocks are large at the same times.
#'
#' The test is symmetric: the data cannot say which way an instantaneous link runs.
#'
#' @inheritParams granger_test
#' @return An `htest`.
#' @references Lütkepohl, H. (2005). *New Introduction to Multiple Time Series Analysis*,
#'   section 3.6.3. Springer.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "cpi", "m1")]))
#' instantaneous_test(growth, cause = "m1", effect = "cpi", p = 2)
#' @export
instantaneous_test <- function(x, cause, effect = NULL, ...) {
  fit <- as_test_fit(x, ...)
  sides <- test_sides(fit, cause, effect)
  statistics <- correlation_statistics(fit, sides)
  df <- prod(lengths(sides))
  p_values <- wald_p_value(statistics, df, Inf)
  used <- if (is_adapted(fit)) "Bartlett" else "Wald"
  disputed <- p_values[[used]] <= verdict_level && p_values[["Bartlett"]] > 2 * verdict_level
  doubt <- if (disputed) {
    evidence <- paste("a statistic that allows for them has", p_words(log(p_values[["Bartlett"]])))
    new_doubt("heavy_tails_or_large_groups", evidence, "`adapt = TRUE`")
  }
  test <- fit_test(fit, "Test of instantaneous causality",
    no_instantaneous(sides$cause, sides$effect), statistics[used], c(df = df), p_values[[used]],
    estimate = if (df == 1) c(correlation = stats::cov2cor(fit$sigma)[sides$cause, sides$effect]),
    own_doubts = doubt, cause = sides$cause, effect = sides$effect
  )
  with_replay(test, "instantaneous_test")
}

#' Both statistics for the correlation of two groups' residuals
#' @inheritParams granger_null
#' @noRd
correlation_statistics <- function(fit, sides) {
  residuals <- even_residuals(fit)
  bases <- lapply(sides, function(side) qr.Q(qr(residuals[, side, drop = FALSE], LAPACK = TRUE)))
  squares <- pmin(svd(crossprod(bases$cause, bases$effect), 0, 0)$d^2, 1 - 1e-15)
  rows <- nobs(fit)
  df <- min(equation_df(specification(fit)))
  lengths <- lapply(bases, function(basis) rowMeans(basis^2) * rows)
  kurtosis <- mean(lengths$cause * lengths$effect)
  weight <- max(df - (length(unlist(sides)) + 1) / 2, 0.5)
  c(
    Wald = rows * sum(squares / (1 + squares)),
    Bartlett = -weight * sum(log1p(-squares)) / max(kurtosis, 1e-8)
  )
}
