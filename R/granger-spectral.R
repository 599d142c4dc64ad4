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
#' @return A `varcause_spectral`: a list with the data frames `geweke` (by frequency),
#'   `time_domain` and `cross_spectrum` (complex), and the vector `priestley`. `frequency` is in
#'   radians per row, `period` in rows, and `cycles` per `time_unit`: hertz, if that is a second.
#'   The bands are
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
  new_result(
    list(
      geweke = data.frame(
        curves[c(keys, "frequency", "period", values, "cycles")], row.names = NULL
      ),
      time_domain = data.frame(table[is.na(table$frequency), c(keys, values)], row.names = NULL),
      cross_spectrum = data.frame(
        frequency = frequency, period = 2 * pi / frequency, spectra$cross,
        cycles = rate[[1]] * frequency / (2 * pi)
      ),
      time_unit = names(rate),
      priestley = priestley_bound(model, sides), cause = sides$cause,
      effect = sides$effect, level = level, bootstrap = bootstrap, model = model
    ),
    "varcause_spectral"
  )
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

#' @export
as.data.frame.varcause_spectral <- function(x, ...) just(x$geweke, ...)

# The printout remarks on a larger gap between a curve's mean and its overall value.
# A smaller one would report the error that every grid has.
notable_gap <- c(absolute = 0.01, relative = 0.05)

#' @export
print.varcause_spectral <- function(x, ...) {
  say("Causality by frequency: ", x$cause, " -> ", x$effect)
  cat("\n")
  overall <- x$time_domain
  curves <- split(x$geweke, factor(x$geweke$measure, overall$measure))
  columns <- list(measure = overall$measure, overall = sprintf("%.3f", overall$estimate))
  if (!is.null(x$bootstrap)) {
    columns[[paste(percent(x$level), "interval")]] <- sprintf(
      "%.3f to %.3f", overall$lower, overall$upper
    )
  }
  columns$peak <- vapply(curves, function(curve) sprintf("%.3f", max(curve$estimate)), "")
  columns$`at period` <- vapply(curves, function(curve) {
    top <- which.max(curve$estimate)
    if (top == 1) "long run" else format(curve$period[top], digits = 3)
  }, "")
  if (!identical(x[["time_unit"]] %||% "period", "period")) {
    columns[[paste("cycles per", x$time_unit)]] <- vapply(curves, function(curve) {
      three_figures(curve$cycles[which.max(curve$estimate)])
    }, "")
  }
  show_table(columns)
  cat("\n")
  say(
    "Geweke's measure is the log of the factor by which ", x$cause, " raises the variance of ",
    x$effect, " in cycles of each length; 0 is no influence.",
    if (length(curves) > 1) " The conditional measure allows for the other series."
  )
  means <- vapply(curves, function(curve) mean(curve$estimate), 0)
  tolerance <- notable_gap[["absolute"]] + notable_gap[["relative"]] * overall$estimate
  if (any(abs(means - overall$estimate) > tolerance)) {
    say(
      "The curve does not average to the overall value: the shocks are too correlated or the grid ",
      "too coarse."
    )
  }
  excess <- x$priestley[["one_sided"]] / x$priestley[["bound"]] - 1
  say(
    "Priestley's check: explaining ", x$effect, " by past and present ", x$cause, " leaves ",
    percent(max(excess, 0), 1), " more variance than the coherence bound. Feedback causes an ",
    "excess", if (has_data(x$model)) ", and so does sampling error; `granger_test()` decides", "."
  )
  show_model(x$model)
  if (!is.null(x$bootstrap)) say(bootstrap_line(x$bootstrap))
  show_doubts(x, ...)
}

#' @export
summary.varcause_spectral <- function(object, ...) {
  cycles <- cut(
    object$geweke$period, c(2, 4, 8, 32, Inf), c("2 to 4", "4 to 8", "8 to 32", "over 32")
  )
  means <- tapply(
    object$geweke$estimate, list(periods = cycles, measure = object$geweke$measure), mean
  )
  new_summary(object, ..., tables = list(
    `Mean measure by length of cycle` = means, `Residual variances` = object$priestley
  ))
}

#' @export
plot.varcause_spectral <- function(x, type = c("geweke", "cross"), ...) {
  no_options(...)
  arrow <- paste(x$cause, "->", x$effect)
  period <- "Length of the cycle, in periods"
  rate <- x$geweke$cycles[1] * x$geweke$period[1]
  axis <- ggplot2::scale_x_log10(breaks = 2^(1:12), sec.axis = if (isTRUE(abs(rate - 1) > 1e-6)) {
    ggplot2::dup_axis(
      name = paste("Cycles per", x$time_unit),
      labels = function(period) three_figures(signif(rate / period, 2)), breaks = 4^(1:6)
    )
  } else {
    ggplot2::waiver()
  })
  if (check_option(type, "type", c("geweke", "cross")) == "cross") {
    labels <- c(arrow, paste(x$effect, "->", x$cause), "instantaneous")
    parts <- Mod(as.matrix(x$cross_spectrum[c("forward", "backward", "instantaneous")]))
    table <- data.frame(
      period = x$cross_spectrum$period, size = c(parts), part = factor(labels, labels)[col(parts)]
    )
    return(
      ggplot2::ggplot(
        table, ggplot2::aes(.data$period, .data$size, colour = .data$part, linetype = .data$part)
      ) +
        ggplot2::geom_line() +
        ggplot2::scale_colour_manual(values = c(ink$main, ink$accent, ink$text)) +
        ggplot2::labs(colour = NULL, linetype = NULL) +
        axis +
        plot_style(
          "The cross-spectrum's three parts", "They sum to it as complex numbers", period, "Modulus"
        )
    )
  }
  ggplot2::ggplot(x$geweke, ggplot2::aes(.data$period, .data$estimate)) +
    (if (!is.null(x$bootstrap)) interval_ribbon()) +
    zero_line() +
    ggplot2::geom_line(colour = ink$main) +
    ggplot2::facet_wrap("measure") +
    axis +
    plot_style(
      paste("Causality by frequency:", arrow),
      if (is.null(x$bootstrap)) {
        "0 is no influence"
      } else {
        paste("With", percent(x$level), "pointwise bands")
      },
      period, "Geweke's measure"
    )
}
