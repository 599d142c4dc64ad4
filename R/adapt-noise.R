# The step of adaptation that finds series which are read with noise. Noise makes a short VAR look
# like a long one, so it is modelled where a short VAR with noise beats the long one.

# Noise is sought in systems of up to these `series`, at up to these `lags`, with these rows per
# coefficient, and in at most the `noisiest` series. The cost of a draw grows with the cube of
# those, and longer models cannot tell noise from their lags.
noise_limits <- c(series = 20, lags = 3, rows_per_coefficient = 3, noisiest = 8)
# The search starts if some series' score is `clear`, and its `own` later lags show part of it. It
# then tries every series whose own lags make noise `possible`. Lower values model noise in more
# samples that have none, which takes many times as long.
noise_scores <- c(clear = 3.1, own = 2.5, possible = 1)
# Only a series with an own first lag of this size identifies its noise. In one with less, most
# could be called noise and the rest be made to stand for any missing lag.
least_memory <- 0.2
# The log-likelihood that a series' noise must add, a test at 1%; and by how much the model may
# trail one with later lags instead, which is what chance allows.
noise_gains <- c(series = 2.7, later_lags = 2)

noise_step <- list(
  stated_by = "criterion",
  after = function(fit, request) {
    spec <- specification(fit)
    found <- find_noise(spec, fixed = !is.null(request$lags))
    if (is.null(found)) {
      return(fit)
    }
    spec <- respecify(spec, noise = found$noise, completion = spec$completion %||% observed_values(spec))
    spec <- with_completion(respecify(spec, lags = seq_len(found$order)))
    if (found$order < fit$p) {
      record <- list(new_finding(spec, "order", order = found$order, limit = "the lag order"))
      record[[1]]$limit <- "noise explains the longer lags"
      spec <- with_findings(spec, "order", if (was_adapted(spec, "order")) record)
      bound <- min(lag_bound(fit) %||% Inf, search_order(found$order))
      spec <- respecify(spec, adaptation = replace(spec$adaptation, "lag_bound", bound))
      fit["selection"] <- list(NULL)
    }
    refit(fit, from = with_findings(spec, "noise", noise_findings(spec, found)))
  },
  describe = function(finding) {
    c(
      action = "noise modelled",
      evidence = paste0(share_words(finding$share), " of the variance; ", p_words(finding$log_p))
    )
  },
  summarise = function(findings) "measurement noise"
)

#' @param spec A specification.
#' @param found The result of `find_noise()`.
#' @noRd
noise_findings <- function(spec, found) {
  lapply(names(found$noise), function(name) {
    share <- found$noise[[name]] / stats::var(spec$values[, name], na.rm = TRUE)
    log_p <- stats::pnorm(-sqrt(2 * found$gains[[name]]), log.p = TRUE)
    new_finding(spec, "noise", series = name, share = share, log_p = log_p)
  })
}

#' The series whose noise could be identified, the most persistent first
#' @param spec A specification.
#' @param memory Named `numeric`. Each series' own first lag.
#' @noRd
could_be_noisy <- function(spec, memory) {
  persistent <- names(which(sort(abs(memory), decreasing = TRUE) > least_memory))
  setdiff(persistent, c(discrete_series(spec), names(slower_of(spec))))
}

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

#' Akaike's criterion of a model on given rows, with its log-likelihood and the estimated noise
#' @param spec A specification with lags.
#' @param rows `integer`.
#' @param noise Named `numeric`. Where the variances start.
#' @noRd
noise_trial <- function(spec, rows, noise = NULL) {
  spec <- respecify(spec, rows = rows, noise = noise, completion = modelled_values(spec) + (spec$offset %||% 0))
  data <- engine_data(spec)
  data$readings <- engine_readings(spec, data$centre, data$scale)
  found <- attempt(in_core(cpp_fit_latent(data, FALSE, FALSE)))
  if (is_refusal(found)) {
    return(list(aic = Inf, log_likelihood = -Inf))
  }
  estimates <- stats::setNames(found$noise * data$scale^2, colnames(spec$values))[names(noise)]
  list(
    aic = 2 * (sum(free_mask(spec)) + length(noise) - found$log_likelihood),
    log_likelihood = found$log_likelihood, noise = estimates
  )
}

#' The series that the search tries; none unless one of them clearly shows noise
#' @param spec A specification.
#' @param signs `list` of results of `noise_signs()`.
#' @noRd
suspected_series <- function(spec, signs) {
  is_clear <- function(one) one$z > noise_scores[["clear"]] & one$z_own > noise_scores[["own"]]
  clear <- names(which(unlist(lapply(signs, is_clear))))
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
#' @return The `order` that is left, the variances of the `noise`, and the log-likelihood that each
#'   `gains`.
#' @noRd
find_noise <- function(spec, fixed = FALSE) {
  orders <- seq_len(min(short_order(spec), noise_limits[["lags"]]))
  if (fixed) orders <- orders[orders == max(spec$lags)]
  signs <- compact(lapply(orders, noise_signs, spec = spec))
  tried <- if (is.null(spec$recursion)) suspected_series(spec, signs)
  if (length(tried) == 0) {
    return(NULL)
  }
  spec <- respecify(spec, estimator = NULL, shrinkage = NULL)
  rows <- usable_rows(spec, union(spec$lags, seq_len(max(orders) + 1)))
  start <- apply(diff(spec$values[, tried, drop = FALSE]), 2, stats::var, na.rm = TRUE) / 8
  shorter <- lapply(orders, function(order) respecify(spec, lags = seq_len(order)))
  trials <- lapply(shorter, noise_trial, rows, start)
  aic <- each(trials, "aic")
  for (i in intersect(order(aic), which(aic < noise_trial(spec, rows)$aic))) {
    found <- without_idle_noise(shorter[[i]], rows, trials[[i]])
    if (length(found$noise) > 0 && beats_later_lags(found, shorter[[i]], max(spec$lags), rows)) {
      return(c(found, list(order = orders[i])))
    }
  }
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
    gains <- stats::setNames(trial$log_likelihood - each(fewer, "log_likelihood"), names(trial$noise))
    if (min(gains) > noise_gains[["series"]]) {
      return(c(trial, list(gains = gains)))
    }
    trial <- fewer[[which.min(gains)]]
  }
  trial
}

#' The doubt for noise that a fit does not model
#' @param spec Its specification, once the other faults are modelled.
#' @param order `integer(1)`. The order that its readings need.
#' @noRd
noise_doubt <- function(spec, order) {
  found <- attempt(find_noise(respecify(spec, lags = seq_len(order), unrestricted = TRUE)))
  if (!is.null(found) && !is_refusal(found)) {
    findings <- noise_findings(spec, found)
    noisy <- paste0(each(findings, "series"), " (", share_words(each(findings, "share")), " of its variance)")
    new_doubt(
      "noise", paste("the readings of", listing(noisy, most = 3), "have noise, which can reverse links"),
      "`varcause()` models it, and so do Granger tests without a stated order"
    )
  }
}

#' The series whose noise a posterior weighs. Where some have it, others are likely to.
#' @param fit A `varcause_fit`.
#' @noRd
doubtful_noise <- function(fit) {
  noisy <- noisy_series(fit)
  if (length(noisy) == 0) {
    return(NULL)
  }
  others <- could_be_noisy(specification(fit), stats::setNames(diag(fit$A[, , 1]), fit$series))
  utils::head(union(noisy, others), noise_limits[["noisiest"]])
}
