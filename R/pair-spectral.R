# Hannan's two estimators of a two-sided lag distribution. Each returns what `regress()` does.

#' The efficient one: least squares on Fourier transforms, each divided by the errors' spectrum
#' @param spec A specification.
#' @param response `numeric`.
#' @param regressors,tested `numeric` matrices.
#' @noRd
spectral_regression <- function(spec, response, regressors, tested) {
  first <- regress(spec, response, regressors, tested)
  rows <- which(!is.na(first$residuals))
  count <- length(rows)
  periodogram <- Mod(stats::fft(first$residuals[rows]))^2
  # The spectrum is a smoothed periodogram. Each frequency is left out of its own weight.
  half <- min(ceiling(1.5 * sqrt(count)), (count - 1) %/% 2)
  window <- c(seq_len(half), 0, rev(seq_len(half)))
  spectrum <- as.vector(stats::filter(periodogram, window / sum(window), circular = TRUE))
  flatten <- function(columns) {
    columns <- as.matrix(columns) / row_sizes(spec)
    transforms <- stats::mvfft(columns[rows, , drop = FALSE]) / sqrt(spectrum)
    columns[-rows, ] <- NA
    columns[rows, ] <- Re(stats::mvfft(transforms, inverse = TRUE)) / sqrt(count)
    columns * row_sizes(spec)
  }
  regress(spec, drop(flatten(response)), flatten(regressors), flatten(tested))
}

#' The inefficient one: the inverse transform of the cross-spectrum over the input's spectrum
#' @param spec A specification.
#' @param response,input `numeric`. Net of their terms and volatility, and the input nearly white.
#' @param leads,past As in [sims_test()].
#' @noRd
spectral_ratio <- function(spec, response, input, leads, past) {
  spec <- respecify(spec, volatility = NULL)
  # The lag window is flat over the lags that are wanted, so that it does not shrink them.
  reach <- max(leads, past)
  lags <- (-2 * reach):(2 * reach)
  waves <- exp(-1i * outer(2 * pi * seq_len(16 * reach) / (16 * reach), lags))
  spectrum <- function(earlier, later) {
    found <- cross_correlations(spec, earlier, later, lags)
    drop(waves %*% (pmin(1, 2 - abs(lags) / (reach + 0.5)) * found$correlation))
  }
  ratio <- spectrum(input, response) / pmax(Re(spectrum(input, input)), 0.1)
  both <- !is.na(input + response)
  size <- stats::sd(response[both]) / stats::sd(input[both])
  weights <- size * Re(colMeans(ratio * Conj(waves)))[match(past:-leads, lags)]
  residuals <- drop(response - lag_columns(spec, input, past:-leads) %*% weights)
  df <- sum(!is.na(residuals)) - length(weights)
  if (df < 3) {
    fail("Too few rows for these leads and lags.", hint = "Use fewer, or a longer sample.")
  }
  # The errors keep their autocorrelation, and pass it on to neighbouring weights.
  own <- cross_correlations(spec, residuals, residuals, seq_len(leads) - 1)$correlation
  covariance <- stats::toeplitz(own) * sum(residuals^2, na.rm = TRUE) / df / sum(input[both]^2)
  future <- utils::tail(weights, leads)
  statistic <- sum(whitened(future, covariance, "The weights' covariance")^2) / leads
  list(
    coefficients = weights, df = df, residuals = residuals, statistic = statistic,
    p_value = stats::pf(statistic, leads, df, lower.tail = FALSE)
  )
}
