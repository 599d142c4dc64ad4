#' Causality by frequency
#'
#' Splits the influence of one series on another by the length of the cycle.
#'
#' **Geweke's measure** at frequency \eqn{\omega} is \eqn{\log(S(\omega) / S_0(\omega))}: the
#' effect's spectrum over the part of it that the effect's own shocks produce. The unconditional
#' measure sees the two series alone; the conditional one allows for all the others. Both are
#' derived from the one VAR by a Kalman filter, with no refitting. Their means over frequencies
#' equal the time-domain measures, the log ratios of forecast error variances. Strong instantaneous
#' correlation can break that identity, and the printout then says so.
#'
#' **The cross-spectrum** has three parts. With \eqn{H} the pair's transfer function and \eqn{V} its
#' innovations' covariance, where 1 is the cause and 2 the effect, they are
#' \eqn{H_{21} \bar H_{11} V_{11}} (forward), \eqn{H_{22} \bar H_{12} V_{22}} (backward) and
#' \eqn{(H_{21} \bar H_{12} + H_{22} \bar H_{11}) V_{12}} (instantaneous), each over \eqn{2\pi}.
#' Each vanishes exactly when that kind of causality is absent. Pierce and Haugh's section 5.3 gives
#' the same parts without instantaneous causality; with it, theirs depend on an ordering and these
#' do not.
#'
#' **Priestley's bound** \eqn{\int S(\omega)(1 - |C(\omega)|^2)\,d\omega}, with coherency \eqn{C},
#' is the variance left when the effect is regressed on the cause's past, present and future. If the
#' past and present alone leave more, the effect feeds back on the cause.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param cause,effect `character(1)`. The two series.
#' @param n_frequencies `integer(1)`. The number of evenly spaced frequencies between 0 and `pi`.
#' @return A `varcause_spectral`: a list with the data frames `geweke` (by frequency), `time_domain`
#'   and `cross_spectrum` (complex), and the vector `priestley`. `frequency` is in radians per row,
#'   `period` in rows, and `cycles` per `time_unit`: hertz, if that is a second. The bands are
#'   pointwise. The measures cannot be negative, so a band above zero is not a test; use
#'   [granger_test()]. `plot(type = "cross")` draws the moduli of the three parts.
#' @references Geweke, J. (1982). Measurement of linear dependence and feedback between multiple
#'   time series. *Journal of the American Statistical Association*, 77, 304-313.
#'
#' Barnett, L. and Seth, A. K. (2015). Granger causality for state-space models. *Physical
#' Review E*, 91, 040101.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "cpi")]))
#' set.seed(1)
#' spectrum <- spectral_causality(growth, "realcons", "realgdp", p = 4, n_boot = 99)
#' spectrum
#' plot(spectrum)
#' @export
spectral_causality <- function(x, cause, effect, ..., n_frequencies = 128, n_boot = NULL,
                               level = 0.95, scheme = NULL, block_length = NULL,
                               correct_bias = FALSE, threads = getOption("varcause.threads", 2)) {
  count <- check_count(n_frequencies, "n_frequencies", lowest = 2)
  check_memory(40 * count, "The frequencies", "Use a smaller `n_frequencies`.")
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  model <- refit_without_rank(as_model(x, ..., latent = "any"), "The spectrum")
  sides <- check_sides(cause, effect, nameable(model), single = TRUE)
  if (!is_stable(model)) {
    fail(
      "The model is not stable (largest root ", format_root(model$roots[1]),
      "), so it has no spectrum.", hint = "Difference the series."
    )
  }
  spectra <- model_spectra(model, sides, count)
  frequency <- spectra$query$frequencies
  measures <- colnames(spectra$geweke)
  table <- data.frame(
    sides, measure = c(rep(measures, each = count), measures),
    frequency = c(frequency, frequency, NA, NA), estimate = c(spectra$geweke, spectra$time_domain)
  )
  shown <- length(model$series) > 2 | table$measure == "unconditional"
  plan <- affordable_plan(plan, model)
  bootstrap <- if (plan$count > 0) {
    found <- draws(model, plan, nrow(table), cpp_bootstrap_spectra, spectra$query)
    keep_draws(found, cbind(found$parts$geweke, found$parts$time_domain),
      if (plan$correct_bias) table$estimate, rows = which(shown & !is.na(table$frequency))
    )
  }
  limits <- draw_limits(bootstrap, level)
  table <- cbind(table, lower = limits[, 1], upper = limits[, 2])[shown, ]
  rate <- rows_per_unit(specification(model))
  curves <- cbind(table, period = 2 * pi / table$frequency)[!is.na(table$frequency), ]
  curves$cycles <- rate[[1]] / curves$period
  keys <- c("cause", "effect", "measure")
  values <- c("estimate", "lower", "upper")
  new_result(class = "varcause_spectral", list(
    geweke = data.frame(curves[c(keys, "frequency", "period", values, "cycles")], row.names = NULL),
    time_domain = data.frame(table[is.na(table$frequency), c(keys, values)], row.names = NULL),
    cross_spectrum = data.frame(
      frequency = frequency, period = 2 * pi / frequency, spectra$cross,
      cycles = rate[[1]] * frequency / (2 * pi)
    ),
    time_unit = names(rate), priestley = priestley_bound(model, sides), cause = sides$cause,
    effect = sides$effect, level = level, bootstrap = bootstrap, model = model
  ))
}

#' A pair's spectra in the user's units, at the midpoints of equal cells of (0, pi)
#' @param model A `varcause_model`.
#' @param sides The result of `check_sides()`.
#' @param count `integer(1)`.
#' @noRd
model_spectra <- function(model, sides, count) {
  query <- c(
    lapply(sides, match, model$series), list(frequencies = pi * (seq_len(count) - 0.5) / count)
  )
  dynamics <- engine_model(model)
  spectra <- in_core(cpp_causal_spectra(dynamics, query))
  scale <- dynamics$scale[unlist(sides)]
  spectra$cross <- (spectra$real + 1i * spectra$imaginary) * prod(scale) / (2 * pi)
  spectra$power <- sweep(spectra$power, 2, scale^2 / (2 * pi), "*")
  c(spectra, list(query = query))
}

# The grid spans this many decay times, so that the slowest weights die out before they wrap around.
# Its size lies between these powers of two, which bound the error and the time.
priestley_grid <- c(decays = 30, fewest = 8, most = 14)

#' The effect's residual variance given the cause's whole path, and given its past and present
#'
#' The two differ by the squared weights on the cause's future innovations (Wiener and Hopf).
#' @inheritParams model_spectra
#' @noRd
priestley_bound <- function(model, sides) {
  count <- 2^clamp(ceiling(log2(priestley_grid[["decays"]] / (1 - model$roots[1]))), priestley_grid)
  spectra <- model_spectra(model, sides, count)
  circle <- function(half) 2 * pi * c(half, Conj(rev(half)))
  by_lag <- function(spectrum) stats::fft(spectrum, inverse = TRUE) / (2 * count)
  past <- rep(c(0.5, 1, 0), c(1, count - 1, count))
  causal_factor <- exp(stats::fft(past * by_lag(log(circle(spectra$power[, "cause"])))))
  weights <- Mod(by_lag(circle(spectra$cross[, "total"]) / Conj(causal_factor)))^2
  variance <- 2 * pi * mean(spectra$power[, "effect"])
  c(bound = variance - sum(weights), one_sided = variance - sum(weights[past > 0]))
}
