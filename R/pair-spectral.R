# Hannan's two estimators of a two-sided lag distribution. Each returns what `regress()` does.

# The smoothing window's half-width per square root of the rows; the least that the input's spectrum
# may be, where white noise has 1; and the frequencies per lag. Raising the first two trades noise
# for bias, and raising the third costs time.
hannan_tuning <- c(half_width = 1.5, least_spectrum = 0.1, frequencies = 16)

#' The efficient one: least squares on Fourier transforms, each divided by the errors' spectrum
#' @inheritParams regress
#' @noRd
spectral_regression <- function(spec, response, regressors, tested) {
  first <- regress(spec, response, regressors, tested)
  rows <- which(!is.na(first$residuals))
  count <- length(rows)
  periodogram <- Mod(stats::fft(first$residuals[rows]))^2
  # The spectrum is a smoothed periodogram. Each frequency is left out of its own weight.
  half <- min(ceiling(hannan_tuning[["half_width"]] * sqrt(count)), (count - 1) %/% 2)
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
  window <- pmin(1, 2 - abs(lags) / (reach + 0.5))
  n_frequencies <- hannan_tuning[["frequencies"]] * reach
  waves <- exp(-1i * outer(2 * pi * seq_len(n_frequencies) / n_frequencies, lags))
  spectrum <- function(later) {
    drop(waves %*% (window * cross_correlations(spec, input, later, lags)$correlation))
  }
  ratio <- spectrum(response) / pmax(Re(spectrum(input)), hannan_tuning[["least_spectrum"]])
  both <- !is.na(input + response)
  size <- stats::sd(response[both]) / stats::sd(input[both])
  weights <- size * Re(colMeans(ratio * Conj(waves)))[match(past:-leads, lags)]
  residuals <- drop(response - lag_columns(spec, input, past:-leads) %*% weights)
  df <- sum(!is.na(residuals)) - length(weights)
  if (df < fewest_pair_df) {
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
