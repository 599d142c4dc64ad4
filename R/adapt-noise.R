# The step of adaptation that finds series which are read with noise. Noise makes a short VAR look
# like a long one, so it is modelled where a short VAR with noise beats the long one.

# Noise is sought in systems of up to these `series`, at up to these `lags`, with these rows per
# coefficient, and in at most the `noisiest` series. The cost of a draw grows with the cube of
# those, and longer models cannot tell noise from their lags. For the same reason a posterior weighs
# noise that is not clear only while those series times the lags stay within the `band`.
noise_limits <- c(series = 20, lags = 3, rows_per_coefficient = 3, noisiest = 8, band = 30)
# Only a series with an own first lag of this size identifies its noise. In one with less, most
# could be called noise and the rest be made to stand for any missing lag.
least_memory <- 0.2

noise_step <- list(
  stated_by = "criterion",
  after = function(fit, request) {
    spec <- specification(fit)
    found <- find_noise(spec, fixed = !is.null(request$lags))
    if (is.null(found)) {
      return(fit)
    }
    # The rank was judged on the readings and their lags, and holds only for those.
    if (!found$clear || was_adapted(spec, "roots")) {
      return(refit(fit, adaptation = c(spec$adaptation, list(possible_noise = found$noise))))
    }
    if (found$order < fit$p) {
      bound <- min(lag_bound(fit), search_order(found$order))
      fit <- with_shorter_order(fit, found$order, "the lag order, net of noise", bound)
    }
    spec <- with_noise(specification(fit), found$noise)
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

#' @param spec A specification with lags.
#' @param noise Named `numeric`. Where the variances start.
#' @noRd
with_noise <- function(spec, noise) {
  with_completion(respecify(spec, noise = noise, completion = user_values(spec)))
}

#' @param spec A specification.
#' @param found The result of `find_noise()`.
#' @noRd
noise_findings <- function(spec, found) {
  lapply(names(found$noise), function(name) {
    share <- noise_shares(spec, found$noise)[[name]]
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

#' The doubt for noise that a fit does not model
#' @param fit A `varcause_fit`.
#' @param remedied Its specification, once the other faults are modelled.
#' @param order `integer(1)`. The order that its readings need.
#' @noRd
noise_doubt <- function(fit, remedied, order) {
  spec <- specification(fit)
  found <- if ("noise" %in% spec$adaptation$steps) {
    weighed <- !is.null(posterior_of(fit)$latent)
    list(noise = if (!weighed) spec$adaptation$possible_noise, clear = FALSE)
  } else {
    attempt(find_noise(respecify(remedied, lags = seq_len(order), unrestricted = TRUE)))
  }
  noisy <- intersect(fit$series, names(found[["noise"]]))
  if (length(noisy) > 0) {
    verdict <- if (found$clear) "have noise" else "may have noise, or only a longer memory; noise"
    new_doubt(
      "noise",
      paste0(
        "the readings of ", listing(noisy, most = 3), " ", verdict, if (found$clear) ", which",
        " can reverse links"
      ),
      if (is.null(posterior_of(fit))) {
        "`varcause()` weighs it"
      } else {
        "`p = 3` lets `varcause()` weigh it"
      }
    )
  }
}

#' Whether a posterior can afford the noise that the fit has left open
#' @param spec A specification.
#' @param lags `integer`. Those of the posterior.
#' @noRd
weighs_possible_noise <- function(spec, lags) {
  count <- sum(names(spec$adaptation$possible_noise) %in% colnames(spec$values))
  count > 0 && count * (max(lags) + 1) <= noise_limits[["band"]]
}

#' The core's data for a posterior, which weighs the noise of every series if some may have it
#' @param spec A specification with lags.
#' @param series `character`. As in `oriented_data()`.
#' @param memory Named `numeric`. Each series' own first lag.
#' @noRd
data_with_open_noise <- function(spec, series, memory) {
  possible <- spec$adaptation$possible_noise
  possible <- possible[names(possible) %in% series]
  if (weighs_possible_noise(spec, spec$lags)) spec <- with_noise(spec, possible)
  data <- oriented_data(spec, series)
  if (length(noisy_series(spec)) > 0) {
    open <- union(noisy_series(spec), could_be_noisy(spec, memory))
    count <- max(length(noisy_series(spec)), noise_limits[["band"]] %/% (max(spec$lags) + 1))
    data$readings$may_be_noisy <- which(series %in% utils::head(open, count))
  }
  data
}
