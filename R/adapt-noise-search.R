# The search for measurement noise: score tests first, then likelihood ratios against longer lags.

# The search starts if some series' score is `clear`, and its `own` later lags show part of it; or
# at a lower score if a link seems to `echo`. It then tries every series whose own lags make noise
# `possible`. Lower values model noise in more samples that have none, at many times the cost.
noise_scores <- c(clear = 3.1, own = 2.5, with_echo = 2.2, echo = 2.5, possible = 1)
# The log-likelihood that a series' noise must add, a test at 1%; and by how much the model may
# trail one with later lags instead, which is what chance allows. Noise adds about half its squared
# score, and is not tried where even `per_score` times that square would be too little. Noise
# is `clear` if it beats shrunk lags by this much AIC, odds of 20 to 1; otherwise it is left open.
noise_gains <- c(series = 2.7, later_lags = 2, per_score = 1.5, clear = 6)

# A smooth series, which needs several lags, shows even noise under this share of its variance.
# Longer lags then serve as well, and the chains could hardly move among its latent values.
slight_noise <- 0.01

#' Score tests for noise in a VAR of some order; `NULL` if the sample cannot carry them
#' @param spec A specification.
#' @param order `integer(1)`.
#' @return The core's `NoiseSigns`, named by series.
#' @noRd
noise_signs <- function(spec, order) {
  drops_rows <- anyNA(spec$values) && !is_latent(spec)
  room <- largest_order(spec, noise_limits[["rows_per_coefficient"]], 2 * order) == 2 * order
  if (drops_rows || !room || selects(spec) || ncol(spec$values) > noise_limits[["series"]]) {
    return(NULL)
  }
  data <- engine_data(respecify(spec,
    lags = seq_len(2 * order), unrestricted = TRUE, shrinkage = NULL, estimator = NULL
  ))
  signs <- attempt(in_core(cpp_noise_signs(data)))
  if (!is_refusal(signs) && !anyNA(signs, recursive = TRUE)) {
    signs$variance <- signs$variance * data$scale^2
    lapply(signs, stats::setNames, colnames(spec$values))
  }
}

#' A model's log-likelihood on given rows, its `count` of parameters and the estimated `noise`
#' @param spec A specification with lags.
#' @param rows `integer`.
#' @param noise Named `numeric`. Where the variances start.
#' @noRd
noise_trial <- function(spec, rows, noise = NULL) {
  spec <- respecify(spec, rows = rows, noise = noise, completion = user_values(spec))
  data <- engine_data(spec)
  data$readings <- engine_readings(spec, data$centre, data$scale)
  found <- attempt(in_core(cpp_fit_latent(data, FALSE, FALSE)))
  if (is_refusal(found)) {
    return(list(count = 0, log_likelihood = -Inf))
  }
  estimates <- stats::setNames(found$noise * data$scale^2, colnames(spec$values))[names(noise)]
  list(
    count = sum(free_mask(spec)) + length(noise), log_likelihood = found$log_likelihood,
    noise = estimates
  )
}

#' The series that the search tries; none unless one of them clearly shows noise
#' @param spec A specification.
#' @param signs `list` of results of `noise_signs()`.
#' @noRd
suspected_series <- function(spec, signs) {
  is_clear <- function(one) {
    by_lags <- one$z > noise_scores[["clear"]] & one$z_own > noise_scores[["own"]]
    by_lags | (one$z > noise_scores[["with_echo"]] & one$echo > noise_scores[["echo"]])
  }
  clear <- unlist(lapply(signs, function(one) names(which(is_clear(one)))))
  if (length(clear) == 0) {
    return(NULL)
  }
  open <- could_be_noisy(spec, signs[[1]]$memory)
  z <- sort(do.call(pmax, lapply(signs, `[[`, "z_own"))[open], decreasing = TRUE)
  tried <- utils::head(names(z)[z > noise_scores[["possible"]]], noise_limits[["noisiest"]])
  if (any(clear %in% tried)) tried
}

#' The noise that the data show, or `NULL`
#' @param spec A specification with the lags that its readings need.
#' @param fixed `logical(1)`. Whether those must stay.
#' @return The `order` that is left, the variances of the `noise`, the log-likelihood that each
#'   `gains`, and whether it is `clear`.
#' @noRd
find_noise <- function(spec, fixed = FALSE) {
  orders <- seq_len(min(short_order(spec), noise_limits[["lags"]]))
  if (fixed) orders <- orders[orders == max(spec$lags)]
  signs <- lapply(seq_len(max(0, orders)), noise_signs, spec = spec)
  orders <- orders[lengths(signs[orders]) > 0]
  tried <- if (is.null(spec$recursion)) suspected_series(spec, signs[orders])
  if (length(tried) == 0) {
    return(NULL)
  }
  spec <- respecify(spec, estimator = NULL, shrinkage = NULL)
  rows <- usable_rows(spec, union(spec$lags, seq_len(max(orders) + 1)))
  start <- apply(diff(spec$values[, tried, drop = FALSE]), 2, stats::var, na.rm = TRUE) / 8
  long <- noise_trial(spec, rows)
  for (order in orders) {
    shorter <- respecify(spec, lags = seq_len(order))
    # What this order's own lags do not hint at is no noise, however well it would fit.
    hinted <- tried[signs[[order]]$z_own[tried] > noise_scores[["possible"]]]
    found <- noise_at_order(shorter, rows, start[hinted], signs[[order]]$z[hinted], long)
    if (length(found$noise) > 0 && beats_later_lags(found, shorter, max(spec$lags), rows)) {
      if (order > 1 && all(noise_shares(spec, found$noise) < slight_noise)) break
      return(c(found, list(order = order, clear = fixed || beats_shrinkage(found, shorter, spec))))
    }
  }
}

#' The noise that a short model needs, if it then does as well as the long one
#' @inheritParams noise_trial
#' @param z `numeric`. The scores of the series that have a start.
#' @param long The result of `noise_trial()` for the long model.
#' @noRd
noise_at_order <- function(spec, rows, noise, z, long) {
  at_best <- noise_trial(spec, rows)
  at_best$log_likelihood <- at_best$log_likelihood + noise_gains[["per_score"]] * sum(z^2)
  if (length(noise) == 0 || leaves_lags(at_best, long)) {
    return(NULL)
  }
  trial <- noise_trial(spec, rows, noise)
  if (!leaves_lags(trial, long)) without_idle_noise(spec, rows, trial)
}

#' Whether noise lowers AIC by more than longer lags do under shrinkage
#'
#' Weak effects at many lags escape a test of all their coefficients, and noise would hide them.
#' @inheritParams beats_later_lags
#' @param long The specification with the lags that the readings need.
#' @noRd
beats_shrinkage <- function(found, spec, long) {
  longer <- with_open_shrinkage(as_complete(long), list(longer = TRUE))
  rows <- longer$rows
  shorter <- respecify(with_shrinkage(as_complete(spec), spec$lags), rows = rows)
  by_lags <- stats::AIC(estimate(shorter)) - stats::AIC(estimate(longer))
  gain <- noise_trial(spec, rows, found$noise)$log_likelihood -
    noise_trial(spec, rows)$log_likelihood
  2 * (gain - length(found$noise)) > by_lags + noise_gains[["clear"]]
}

#' Whether the longer model without noise fits clearly better, by a likelihood ratio test
#' @param trial,long Results of `noise_trial()`.
#' @noRd
leaves_lags <- function(trial, long) {
  ratio <- 2 * (long$log_likelihood - trial$log_likelihood)
  !isTRUE(ratio < stats::qchisq(1 - doubt_level, max(long$count - trial$count, 0)))
}

#' Whether noise fits about as well as the same number of later coefficients: the series' own next
#' lags, or the clearest of all
#' @param found The result of `noise_trial()`.
#' @inheritParams noise_trial
#' @param reach `integer(1)`. The last lag that the readings need.
#' @noRd
beats_later_lags <- function(found, spec, reach, rows) {
  order <- max(spec$lags)
  longer <- respecify(spec, lags = seq_len(max(order + 1, min(reach, 2 * order + 1))))
  table <- as.data.frame(estimate(as_complete(longer)))
  table <- table[table$lag > order, ]
  own <- table$lag == order + 1 & table$cause == table$effect & table$cause %in% names(found$noise)
  clearest <- rank(-abs(table$statistic), ties.method = "first") <= length(found$noise)
  rivals <- vapply(list(own, clearest), function(kept) {
    rules <- lapply(setdiff(longer$lags, spec$lags), function(lag) {
      pairs <- as.matrix(table[kept & table$lag == lag, c("effect", "cause")])
      edge_rule(replace(by_pair(TRUE, colnames(spec$values)), pairs, FALSE), lag)
    })
    noise_trial(respecify(longer, constrain = rules), rows)$log_likelihood
  }, 0)
  found$log_likelihood > max(rivals) - noise_gains[["later_lags"]]
}

#' Drop the noise that adds least, until each that is left is needed
#' @inheritParams noise_trial
#' @param trial The result of `noise_trial()`.
#' @noRd
without_idle_noise <- function(spec, rows, trial) {
  while (length(trial$noise) > 0) {
    fewer <- lapply(seq_along(trial$noise), function(i) noise_trial(spec, rows, trial$noise[-i]))
    gains <- stats::setNames(
      trial$log_likelihood - each(fewer, "log_likelihood"), names(trial$noise)
    )
    if (min(gains) > noise_gains[["series"]]) {
      return(c(trial, list(gains = gains)))
    }
    trial <- fewer[[which.min(gains)]]
  }
  trial
}
