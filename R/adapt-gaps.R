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
    lags <- seq_len(sound_order(spec, min(gap_search[["lags"]], request$lags, request$max_p)))
    drawn <- with_completion(respecify(spec, lags = lags))
    spec <- respecify(spec, completion = drawn$completion)
    slight <- max(colMeans(is.na(spec$values))) < gap_search[["slight"]]
    spec <- with_findings(spec, "gaps", gap_findings(spec))
    with_rounds_left(spec, if (slight) 1 else gap_search[["rounds"]])
  },
  restart = function(spec, adapted, found) {
    left <- spec$adaptation$completion_rounds
    # Values drawn without the seasons make long lags look needed, and would then be drawn to fit.
    order <- if (isTRUE(left > 1)) min(found$order, gap_search[["lags"]]) else found$order
    drawn <- if (isTRUE(left > 0)) attempt(with_completion(respecify(adapted, lags = seq_len(order))))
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
