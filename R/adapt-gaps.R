#' Gaps, noisy readings and mixed frequencies
#'
#' The true series follow the VAR, and the data are readings of them. A reading may be missing, have
#' an error, or be an aggregate of several periods. The model treats the three alike: the values
#' that are not known exactly are *latent*. No filled value is taken for data, and yours are never
#' changed. `fitted(fit, what = "series")` gives the completed series with bands.
#'
#' @section Gaps:
#' They are modelled whenever the package chooses the model. With a stated order, ask for it by
#' `na_action = "model"`. That covers single cells, whole periods, series that start late or end
#' early, and panels. The printout says how many values are missing, and where.
#'
#' * Whether a value is missing must not depend on that value itself, as it does when a gauge fails
#'   in floods.
#' * A series with gaps needs 10 values, and more than its equation has coefficients. Any two series
#'   need a period in common.
#' * A series is modelled before and after its values for at most twice their span. Rows beyond are
#'   trimmed, and so is a run that lacks a series altogether.
#' * No lag crosses an interruption of all series that is longer than 50 periods.
#' * `xreg` is not modelled. A row that lacks it is not explained.
#'
#' @section Mixed frequencies:
#' A slower series is the mean, sum, last value or growth of a latent one with the frequency of the
#' others; see `aggregation` in [as_series()]. Its links, lags and completed values are those of
#' that latent series. Its seasons within the slower period cannot be seen, and are taken to be
#' smooth.
#'
#' @section Noise:
#' A clean effect is a better record of a noisy cause's past than the cause's own readings, so noise
#' reverses links. White noise is identified in a persistent series, because it lowers all its
#' autocorrelations in the same proportion. The step `"noise"` of `adapt` looks for that in up to 20
#' series, at orders of up to 3, and models it in up to 8. It acts if a short model with noise fits
#' as well as the long one without, and better than the same number of later coefficients. Noise
#' under 1% of the variance of smooth series is left to the longer lags, which then serve as well.
#'
#' Shrunk long lags may fit about as well, or the model may have unit roots. The fit then keeps the
#' readings and has a doubt. In either case [varcause()] weighs the noise of every persistent series
#' in each draw. Links, shares and responses are those of the series without their noise.
#'
#' @section Estimates, tests and intervals:
#' A stated model is estimated by maximum likelihood, with the EM algorithm. Each step is the fit
#' that complete data would get, so under zero restrictions, shrinkage or an intercept per run it is
#' that estimator's counterpart. An adapted model adds weak priors on the coefficients and on how
#' much a slower series varies within its periods. The likelihood is conditional on the first `p`
#' rows, and a value that is missing there has a prior centred on its series' next reading.
#'
#' Standard errors and Granger tests add the variance of the estimates among 300 completions to that
#' of complete data (Rubin 1987). A bootstrap spreads its replicates over 100 completions. The
#' completions come from a fixed seed. Forecasts start from the nowcast, and count its error and any
#' noise. The checks of `adapt` and [doubts()] run on one completion, and so have less power.
#'
#' @section Which methods:
#' [varcause()], [causal_structure()], the shares, [connectedness()], [impulse_response()],
#' [identify_shocks()] and its decompositions, [price_discovery()],
#' [spectral_causality()], [select_lags()] and forecasts use latent values. So do [granger_test()]
#' and [granger_network()], with the default or HC3 covariance, one step ahead, and without a
#' bootstrap, a likelihood ratio or a sparse fit. A sparse fit's own estimates are those of one
#' completion.
#'
#' With gaps or a slower series, links stay linear; see [varcause-curves].
#'
#' The other methods need every value. They trim ragged ends, take noisy readings as they are, and
#' refuse a gap unless `na_action = "drop"`.
#'
#' @references Mariano, R. S. and Murasawa, Y. (2003). A new coincident index of business cycles
#'   based on monthly and quarterly series. *Journal of Applied Econometrics*, 18, 427-443.
#'
#' Rubin, D. B. (1987). *Multiple Imputation for Nonresponse in Surveys*. Wiley.
#' @seealso `vignette("gaps")`.
#' @name varcause-latent
#' @examples
#' air <- data.frame(ozone = log(airquality$Ozone), temp = airquality$Temp)
#' granger_test(air, "temp", "ozone")
#' plot(fitted(fit_var(air, p = 1, na_action = "model"), what = "series"))
NULL

# The step of adaptation that models gaps and lower frequencies. The other checks need complete
# rows, so they run on a completion, which is then drawn again under the model that they find.

# The first completion has up to these lags. The checks then run this many more times, or once if
# every series lacks under this share. A value drawn without a season or lag hides part of it, so
# fewer lags or rounds miss more; more of either take longer.
gap_search <- c(lags = 2, rounds = 2, slight = 0.02)

gaps_step <- list(
  before = function(spec, request) {
    if (!is_latent(spec)) {
      return(spec)
    }
    lags <- seq_len(sound_order(spec, min(first_order(spec), request$lags, request$max_p)))
    drawn <- with_completion(respecify(spec, lags = lags))
    spec <- respecify(spec, completion = drawn$completion)
    slight <- max(colMeans(is.na(spec$values))) < gap_search[["slight"]]
    spec <- with_findings(spec, "gaps", gap_findings(spec))
    with_rounds_left(spec, if (slight) 1 else gap_search[["rounds"]])
  },
  restart = function(spec, adapted, found) {
    left <- spec$adaptation$completion_rounds
    # Values drawn without the seasons make long lags look needed, and would then be drawn to fit.
    order <- if (isTRUE(left > 1)) min(found$order, first_order(spec)) else found$order
    lags <- seq_len(order)
    drawn <- if (isTRUE(left > 0)) attempt(with_completion(respecify(adapted, lags = lags)))
    if (!is.null(drawn) && !is_refusal(drawn)) {
      with_rounds_left(respecify(spec, completion = drawn$completion), left - 1)
    }
  },
  describe = function(finding) {
    if (is.null(finding$rule)) {
      return(c(action = "modelled as latent", evidence = counted(finding$count, "missing value")))
    }
    action <- paste("modelled as the", aggregation_words[[finding$rule]], "of latent values")
    c(action = action, evidence = finding$frequency)
  },
  summarise = function(findings) {
    slow <- lengths(lapply(findings, `[[`, "rule")) > 0
    toString(c(if (!all(slow)) "gaps", if (any(slow)) "mixed frequencies"))
  }
)

#' The lags of the first completions. Most of a slower series would be drawn to fit a second one.
#' @param spec A specification.
#' @noRd
first_order <- function(spec) {
  if (length(slower_of(spec)) > 0) 1 else gap_search[["lags"]]
}

#' @param spec A specification.
#' @param count `numeric(1)`.
#' @noRd
with_rounds_left <- function(spec, count) {
  respecify(spec, adaptation = replace(spec$adaptation, "completion_rounds", count))
}

#' One finding for each series with gaps, and one for each slower series
#' @param spec A specification.
#' @noRd
gap_findings <- function(spec) {
  gaps <- gap_cells(spec)
  slow <- slower_of(spec)
  c(
    lapply(names(which(colSums(gaps) > 0)), function(name) {
      rows <- which(gaps[, name])
      new_finding(spec, "gaps", series = name, rows = range(rows), count = length(rows))
    }),
    lapply(names(slow), function(name) {
      new_finding(spec, "gaps",
        series = name, rule = slow[[name]]$rule, frequency = slow[[name]]$period$words
      )
    })
  )
}

# The steps that make values latent.
latent_steps <- c("gaps", "noise")

#' For a method that needs every value, the fit that the readings alone give
#' @param model A `varcause_model`.
#' @noRd
without_latent_values <- function(model) {
  if (!is_latent(model)) {
    return(model)
  }
  if (was_adapted(model, "noise")) {
    notify("This method cannot allow for measurement noise, and takes the readings as they are.")
  }
  refit_from_options(model, list(), latent = FALSE)
}
