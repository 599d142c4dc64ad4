# The choice of shocks and horizon, which responses and variance shares have in common.

#' @param band Any object.
#' @noRd
check_band <- function(band) {
  if (is.null(band)) {
    return(NULL)
  }
  valid <- is.numeric(band) && length(band) == 2 && !anyNA(band)
  # No frequency exceeds pi, so a band that does must be in periods.
  if (valid && min(band) >= 2 && max(band) > pi + 1e-9) band <- 2 * pi / band
  if (!valid || band[1] == band[2] || any(band < 0 | band > pi + 1e-9)) {
    reject(band, "band", "two different frequencies between 0 and pi, or two periods of at least 2",
      hint = "For cycles of 6 to 32 periods, use `band = c(6, 32)`."
    )
  }
  pmin(sort(band), pi)
}

#' The horizon to use: the user's, or infinite where the model allows it
#' @param model A `varcause_model`.
#' @param horizon As in [influence_matrix()].
#' @noRd
settle_horizon <- function(model, horizon) {
  horizon <- horizon %||% model$identified$horizon
  if (!is.null(horizon)) horizon <- check_count(horizon, "horizon", infinite = TRUE)
  if (isTRUE(is.finite(horizon)) || has_limit(model)) {
    return(horizon %||% Inf)
  }
  problem <- paste0(
    "The model is not stable (largest root ", format_root(largest_free_root(model)),
    "), so its variance ",
    "has no limit at an infinite horizon."
  )
  remedy <- "Give a finite `horizon`, or difference the series."
  if (!is.null(horizon) || !has_data(model)) fail(problem, hint = remedy)
  caution(problem, " Using the sample length, ", nrow(model$design$values), ".",
    hint = remedy, class = "varcause_root_warning"
  )
  nrow(model$design$values)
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
    fallback = NROW(model$design$values)
  )
}

#' @param model A `varcause_model`.
#' @noRd
check_ordering_memory <- function(model) {
  check_memory(
    3 * length(model$series)^3, "Comparing orderings of the shocks",
    "Use fewer series, or `shocks = \"generalized\"`."
  )
}

#' The shocks to use, with an order that does not depend on the arrangement of the columns
#' @param model A `varcause_model`.
#' @param kind `character(1)`.
#' @param order As in [influence_matrix()].
#' @param horizon The result of `engine_horizon()`.
#' @return `list(kind, order, rotation)`, with the order as names.
#' @noRd
settle_shocks <- function(model, kind, order, horizon) {
  series <- model$series
  if (!is.null(model$identified$ancestors) && kind %in% c("average", "generalized")) {
    fail("A causal structure orders its shocks by level, so `shocks` must be \"cholesky\".")
  }
  warn_of_lost_order(model$identified, kind, order)
  if (kind == "cholesky") order <- order %||% model$identified$order
  if (!is.null(order)) {
    if (kind != "cholesky") {
      fail("`order` applies only to Cholesky shocks, not to ", quoted(kind), ".")
    }
    order <- check_series(order, "order", c(series, names(model$design$identities)))
    order <- intersect(order, series)
    if (length(order) < length(series)) {
      fail("`order` must list every series; it lacks ", quoted(setdiff(series, order)), ".")
    }
    if (is.unsorted(model$identified$level[match(order, series)])) {
      fail("`order` must follow the structure's levels, with drivers before their followers.")
    }
  } else if (kind %in% c("cholesky", "average")) {
    if (kind == "average" || !is_sparse(model$design)) check_ordering_memory(model)
    # Each round costs a sparse model a whole new decomposition.
    rounds <- if (is_sparse(model$design)) 2 else 50
    dynamics <- engine_model(model)
    order <- series[in_core(cpp_default_order(dynamics, horizon, name_order(series), rounds))]
  }
  level <- model$identified$level
  if (!is.null(level) && !is.null(order)) order <- order[base::order(level[match(order, series)])]
  structural <- kind == "cholesky" && identical(unname(order), model$identified$order)
  list(kind = kind, order = order, rotation = if (structural) model$identified$rotation)
}

#' @param identified `list` or `NULL`. How a method has identified the model's shocks.
#' @inheritParams settle_shocks
#' @noRd
warn_of_lost_order <- function(identified, kind, order) {
  reordered <- is.character(order) && !identical(unname(order), identified$order)
  if (isTRUE(identified$order_is_known) && (reordered || kind %in% c("average", "generalized"))) {
    known <- if (is.null(identified$rotation)) {
      c("what `forbid` and `require` say about the same period", "VARLiNGAM's order")
    } else {
      c("how the structural model identifies them", "its shocks")
    }
    caution("These shocks ignore ", known[1], ".",
      hint = paste0("Leave out `order` and `shocks` to keep ", known[2], ".")
    )
  }
}

#' @param model A `varcause_model`.
#' @param shocks The result of `settle_shocks()`.
#' @return The core's `Shocks`.
#' @noRd
engine_shocks <- function(model, shocks) {
  hierarchy <- if (!is.null(model$identified$ancestors)) model$identified[c("ancestors", "level")]
  engine <- c(list(kind = shocks$kind, order = match(shocks$order, model$series)), hierarchy)
  engine$rotation <- shocks$rotation
  engine
}

#' @param kind `character(1)`.
#' @param order `character` or `NULL`.
#' @param rotation `numeric` matrix or `NULL`.
#' @noRd
shocks_line <- function(kind, order, rotation = NULL) {
  if (!is.null(rotation)) {
    return("Shocks: those of the structural model. Intervals take its identification as exact.")
  }
  switch(kind,
    cholesky = paste0("Shocks: Cholesky, in the order ", listing(order, "then"), "."),
    average = paste0(
      "Shocks: Cholesky, averaged over ",
      if (length(order) <= 12) "all orderings." else "512 sampled orderings."
    ),
    generalized = "Shocks: generalised, which need no ordering.",
    structural = "Shocks: one unit of each series' structural shock.",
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
#' @param shocks The result of `settle_shocks()`.
#' @param steps `integer(1)`.
#' @return An array `[effect, cause, step]`.
#' @noRd
model_responses <- function(model, shocks, steps) {
  check_memory(6 * length(model$sigma) * as.numeric(steps), "The responses", "Shorten `horizon`.")
  dynamics <- engine_model(model)
  scaled <- in_core(cpp_responses(dynamics, engine_shocks(model, shocks), steps))
  if (!isTRUE(all(abs(scaled) < 1e100))) {
    fail("The responses of this explosive model overflow. Use a shorter `horizon`.")
  }
  array(scaled * response_units(dynamics$scale, shocks$kind), c(dim(model$sigma), steps),
    dimnames = list(effect = model$series, cause = model$series, step = seq_len(steps) - 1)
  )
}
