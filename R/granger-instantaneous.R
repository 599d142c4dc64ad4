#' Test for instantaneous causality
#'
#' Tests whether two groups' residuals are uncorrelated, so that neither helps to predict the other
#' within the same period. The Wald statistic is \eqn{T \sum_k \rho_k^2 / (1 + \rho_k^2)}, over the
#' canonical correlations \eqn{\rho_k} of the two groups' residuals. It equals that of vars and
#' statsmodels, and assumes normal shocks.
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
  bases <- lapply(
    sides, function(side) qr.Q(qr(even_residuals(fit)[, side, drop = FALSE], LAPACK = TRUE))
  )
  correlations <- svd(crossprod(bases$cause, bases$effect), 0, 0)$d
  wald <- nobs(fit) * sum(correlations^2 / (1 + correlations^2))
  df <- prod(lengths(sides))
  fit_test(fit, "Test of instantaneous causality", no_instantaneous(sides$cause, sides$effect),
    c(Wald = wald), c(df = df), wald_p_value(wald, df, Inf),
    estimate = if (df == 1) c(correlation = stats::cov2cor(fit$sigma)[sides$cause, sides$effect]),
    cause = sides$cause, effect = sides$effect
  )
}
