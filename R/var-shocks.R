# The choice of shocks and horizon, which responses and variance shares have in common.

#' @param band Any object.
#' @noRd
check_band <- function(band) {
  if (is.null(band)) {
    return(NULL)
  }
  valid <- is.numeric(band) && length(band) == 2 && !anyNA(band)
  # No frequency exceeds pi, so a band that does must be in periods.
  if (valid) report_radians(band)
  if (valid && min(band) >= 2 && max(band) > pi + 1e-9) band <- 2 * pi / band
  if (!valid || band[1] == band[2] || any(band < 0 | band > pi + 1e-9)) {
    reject(band, "band", "two different frequencies between 0 and pi, or two periods of at least 2",
      hint = "For cycles of 6 to 32 periods, use `band = c(6, 32)`."
    )
  }
  pmin(sort(band), pi)
}

#' Values from 2 to pi could be periods as well as frequencies
#' @param band `numeric`.
#' @noRd
report_radians <- function(band) {
  if (min(band) >= 2 && max(band) <= pi + 1e-9) {
    notify(
      "Read ", listing(signif(band, 3)),
      " as radians per period. For cycles of that length, use `2 * pi / ",
      deparse(signif(as.numeric(band), 3)), "`."
    )
  }
}

#' The horizon to use: the user's, or infinite where the model allows it
#' @param model A `varcause_model`.
#' @param horizon As in [influence_matrix()].
#' @noRd
choose_horizon <- function(model, horizon) {
  horizon <- horizon %||% model$identified$horizon
  if (!is.null(horizon)) horizon <- check_count(horizon, "horizon", infinite = TRUE)
  if (isTRUE(is.finite(horizon)) || has_limit(model)) {
    return(horizon %||% Inf)
  }
  problem <- paste0(
    "The model is not stable (largest root ", format_root(largest_free_root(model)),
    "), so its variance has no limit at an infinite horizon."
  )
  remedy <- "Give a finite `horizon`, or difference the series."
  if (!is.null(horizon) || !has_data(model)) fail(problem, hint = remedy)
  caution(problem, " Using the sample length, ", n_periods(model), ".",
    hint = remedy, class = "varcause_root_warning"
  )
  n_periods(model)
}

#' @param model A `varcause_model`.
#' @param horizon `numeric(1)`.
#' @param band `numeric(2)` or `NULL`.
#' @return The core's `Horizon`.
#' @noRd
engine_horizon <- function(model, horizon, band = NULL) {
  if (!is.null(band) && is.finite(horizon)) {
    check_memory(length(model$sigma) * as.numeric(horizon), "The band", "Use a shorter `horizon`.")
  }
  list(
    steps = if (is.finite(horizon)) horizon else 0, band = band %||% c(0, pi),
    fallback = n_periods(model)
  )
}

#' @param n_series `integer(1)`.
#' @noRd
check_ordering_memory <- function(n_series) {
  remedy <- "Use fewer series, or `shocks = \"generalized\"`."
  check_memory(3 * n_series^3, "Comparing orderings of the shocks", remedy)
}

# The default order is revised until it recurs, for at most this many rounds. Any order is a valid
# one, and each round costs a sparse model a whole new decomposition.
ordering_rounds <- c(dense = 50, sparse = 2)

#' The shocks to use, with an order that does not depend on the arrangement of the columns
#' @param model A `varcause_model`.
#' @param kind `character(1)`.
#' @param order As in [influence_matrix()].
#' @param horizon The result of `engine_horizon()`.
#' @return `list(kind, order, rotation)`, with the order as names.
#' @noRd
choose_shocks <- function(model, kind, order, horizon) {
  series <- model$series
  identification <- identification_of(model)
  warn_of_lost_order(model, kind, order)
  if (kind == "cholesky") order <- order %||% model$identified[["order"]]
  if (!is.null(order)) order <- check_order(order, kind, model)
  identification$check(model, kind, order)
  if (is.null(order) && kind %in% c("cholesky", "average")) {
    if (kind == "average" || !selects(model)) check_ordering_memory(length(series))
    rounds <- ordering_rounds[[if (selects(model)) "sparse" else "dense"]]
    places <- in_core(cpp_default_order(engine_model(model), horizon, name_order(series), rounds))
    order <- identification$arrange(model, series[places])
  }
  shocks <- list(kind = kind, order = order)
  c(shocks, list(rotation = identification$impact(model, shocks)$rotation))
}

#' `choose_shocks()` for results that span many horizons: the order is that of the longest possible
#' horizon
#' @inheritParams choose_shocks
#' @param steps `numeric(1)`. The horizon of a model that has neither a limit nor data.
#' @noRd
own_shocks <- function(model, order, steps, kind = "cholesky") {
  longest <- if (has_data(model)) n_periods(model) else steps
  choose_shocks(model, kind, order, engine_horizon(model, if (has_limit(model)) Inf else longest))
}

#' @inheritParams choose_shocks
#' @return The order, without any series that the model has set aside.
#' @noRd
check_order <- function(order, kind, model) {
  if (kind != "cholesky") fail("`order` applies only to Cholesky shocks, not to \"", kind, "\".")
  check_series(order, "order", c(model$series, names(specification(model)$identities)))
  lacking <- setdiff(model$series, order)
  if (length(lacking) > 0) fail("`order` must list every series; it lacks ", quoted(lacking), ".")
  intersect(as.character(order), model$series)
}

#' @inheritParams choose_shocks
#' @noRd
warn_of_lost_order <- function(model, kind, order) {
  identified <- model$identified
  reordered <- is.character(order) && !identical(unname(order), identified[["order"]])
  if (isTRUE(identified$order_is_known) && (reordered || kind %in% c("average", "generalized"))) {
    warn_of_lost_shocks(model)
  }
}

#' @inheritParams choose_shocks
#' @noRd
warn_of_lost_shocks <- function(model) {
  words <- identification_of(model)
  caution("These shocks ignore ", words$knowledge, ".",
    hint = paste0("Leave out `order` and `shocks` to keep ", words$shocks, ".")
  )
}

#' A stated order asks for Cholesky shocks, so it removes any rotation, even one of that same order
#' @inheritParams choose_shocks
#' @noRd
for_stated_order <- function(model, order) {
  if (is.null(order) || is.null(model$identified[["rotation"]])) {
    return(model)
  }
  warn_of_lost_shocks(model)
  without_identification(model)
}

#' @param model A `varcause_model`.
#' @param kind `character(1)`.
#' @param order `character` or `NULL`.
#' @return The core's `Shocks`.
#' @noRd
engine_shocks <- function(model, kind, order) {
  identification <- identification_of(model)
  impact <- identification$impact(model, list(kind = kind, order = order))
  scheme <- if (!is.null(impact$rotation)) identification$engine(model)
  c(list(kind = kind, order = match(order, model$series)), impact, compact(list(scheme = scheme)))
}

#' @inheritParams engine_shocks
#' @noRd
shocks_line <- function(kind, order, model = NULL) {
  is_own <- !is.null(model) && keeps_own_shocks(model, list(kind = kind, order = order))
  words <- if (is_own) identification_of(model)$words(model)
  if (!is.null(words)) {
    return(paste0("Shocks: ", words, "."))
  }
  switch(kind,
    cholesky = paste0("Shocks: Cholesky, in the order ", listing(order, "then"), "."),
    average = paste0(
      "Shocks: Cholesky, averaged over ",
      if (length(order) <= 12) "all orderings." else "512 sampled orderings."
    ),
    generalized = "Shocks: generalised, which need no ordering.",
    structural = "Shocks: one unit of each series' structural shock.",
    xreg = "Shocks: one unit of each outside regressor, for one period.",
    unit = "Shocks: one unit of each series' own residual."
  )
}

#' Factors that restate a flattened response of scaled series in the user's units
#' @param scale `numeric`.
#' @param kind `character(1)`. The kind of shocks.
#' @noRd
response_units <- function(scale, kind) {
  as.vector(outer(scale, if (kind == "unit") scale else scale^0, "/"))
}

#' @param model A `varcause_model`.
#' @param shocks The result of `choose_shocks()`.
#' @param steps `integer(1)`.
#' @return An array `[effect, cause, step]`. Several rotations lie side by side among the causes.
#' @noRd
model_responses <- function(model, shocks, steps) {
  rotations <- max(1, NCOL(shocks$rotation) / length(model$series))
  check_response_memory(length(model$series), steps * rotations)
  dynamics <- engine_model(model)
  scaled <- in_core(cpp_responses(dynamics, engine_shocks(model, shocks$kind, shocks$order), steps))
  if (!isTRUE(all(abs(scaled) < 1e100))) {
    fail("The responses of this explosive model overflow. Use a shorter `horizon`.")
  }
  causes <- rep_len(model$series, nrow(scaled) / length(model$series))
  response_array(scaled * response_units(dynamics$scale, shocks$kind), model$series, causes, steps)
}

#' @param values `numeric`. Flattened from `[effect, cause, step]`.
#' @param effects,causes `character`.
#' @param steps `integer(1)`.
#' @noRd
response_array <- function(values, effects, causes, steps) {
  labelled_array(values, effect = effects, cause = causes, step = seq_len(steps) - 1)
}

#' @param n_series,steps `numeric(1)`.
#' @noRd
check_response_memory <- function(n_series, steps) {
  check_memory(6 * n_series^2 * steps, "The responses", "Shorten `horizon`.")
}

#' The series whose values are added up over time
#' @param cumulative As in [impulse_response()].
#' @param model A `varcause_model`.
#' @noRd
cumulated_series <- function(cumulative, model) {
  if (is.character(cumulative) || is.factor(cumulative)) {
    return(check_series(cumulative, "cumulative", nameable(model)))
  }
  if (!isTRUE(cumulative) && !isFALSE(cumulative)) {
    reject(cumulative, "cumulative", "TRUE, FALSE or names of series")
  }
  model$series[cumulative]
}
