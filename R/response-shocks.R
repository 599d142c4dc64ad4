# A linear model's responses to its shocks. Until they are shown, responses are rows of a matrix:
# one for each rotation of the estimate, or each replicate, flattened from [effect, cause, step].

#' What is asked of the responses
#' @param model A `varcause_model`.
#' @param shocks The result of `choose_shocks()`.
#' @param steps `integer(1)`.
#' @param cumulated `character`. The series whose responses are added up.
#' @param unit As in [impulse_response()].
#' @return Those, with the shocks' `names` and the `unit` named by shock.
#' @noRd
response_query <- function(model, shocks, steps, cumulated, unit) {
  named <- shock_names(model, shocks)
  list(
    model = model, shocks = shocks, steps = steps, cumulated = cumulated, names = named,
    unit = if (!is.null(unit) && !isFALSE(unit)) check_unit(unit, named, model)
  )
}

#' @inheritParams response_query
#' @param named The result of `shock_names()`.
#' @noRd
check_unit <- function(unit, named, model) {
  # A sign-identified shock belongs to a series only if it is named after it.
  owned <- named[!identical(scheme_of(model)$method, "signs") | named == names(named)]
  if (isTRUE(unit) && length(owned) == length(named)) unit <- names(named)
  shocks <- rlang::names2(unit)
  if (length(unit) == 0 || isTRUE(unit) || !rlang::is_vector(unit)) {
    reject(unit, "unit", "names of series")
  }
  for (series in unit) check_series(series, "unit", nameable(model))
  own <- if (length(named) == 1) named else owned[as.character(unit)]
  shocks <- ifelse(shocks == "", own, shocks)
  if (!all(shocks %in% named) || anyDuplicated(shocks)) {
    fail("`unit` must give one series for each shock to scale, as in `c(shock = \"series\")`.",
      hint = paste0("The shocks are ", quoted(named), ".")
    )
  }
  stats::setNames(as.character(unit), shocks)
}

#' @param query The result of `response_query()`.
#' @param plan The result of `interval_plan()`.
#' @return The fields of a `varcause_response`.
#' @noRd
shock_responses <- function(query, plan) {
  estimates <- estimated_responses(query)
  check_unit_moves(query, estimates)
  response <- central_response(query, shown_responses(query, estimates))
  fields <- response_fields(query, response)
  if (plan$count > 0) {
    found <- replicated_responses(query, plan)
    replicates <- shown_responses(query, found$parts$responses)
    fields$bootstrap <- keep_draws(found, replicates, if (plan$correct_bias) response)
  }
  fields
}

#' @inheritParams shock_responses
#' @param response `numeric` array `[effect, cause, step]`.
#' @noRd
response_fields <- function(query, response) {
  list(
    response = response, order = query$shocks$order, rotation = query$shocks$rotation,
    unit = query$unit
  )
}

#' @inheritParams shock_responses
#' @noRd
estimated_responses <- function(query) {
  responses <- model_responses(query$model, query$shocks, query$steps)
  cells <- length(query$model$sigma)
  rotations <- ncol(responses) / nrow(responses)
  by_rotation <- array(cumulated(responses, query$cumulated), c(cells, rotations, query$steps))
  t(matrix(aperm(by_rotation, c(1, 3, 2)), cells * query$steps))
}

#' @inheritParams shock_responses
#' @return The result of `draws()`, in the user's units.
#' @noRd
replicated_responses <- function(query, plan) {
  model <- query$model
  found <- draws(
    model, plan, length(model$sigma) * query$steps, cpp_bootstrap_responses,
    engine_shocks(model, query$shocks$kind, query$shocks$order), query$steps,
    match(query$cumulated, model$series)
  )
  in_units(found, response_units(engine_data(model)$scale, query$shocks$kind))
}

#' @param found The result of `draws()`.
#' @param units `numeric`. Those of each step's responses.
#' @noRd
in_units <- function(found, units) {
  found$parts$responses <- found$parts$responses * rep(units, each = nrow(found$parts$responses))
  found
}

#' @inheritParams response_fields
#' @param series `character`. Those whose responses are added up.
#' @noRd
cumulated <- function(response, series) {
  for (step in seq_len(if (length(series) > 0) dim(response)[3] - 1 else 0)) {
    response[series, , step + 1] <- response[series, , step + 1] + response[series, , step]
  }
  response
}

#' The columns of the responses to some series' shocks
#' @inheritParams shock_responses
#' @param owners `character`.
#' @noRd
response_columns <- function(query, owners) {
  n <- length(query$model$series)
  cells <- array(seq_len(n^2 * query$steps), c(n, n, query$steps))
  c(cells[, match(owners, query$model$series), ])
}

#' The column of the impact by which a shock is scaled
#' @inheritParams shock_responses
#' @param shock `character(1)`. Its name.
#' @noRd
unit_column <- function(query, shock) {
  columns <- response_columns(query, names(query$names)[query$names == shock])
  columns[match(query$unit[[shock]], query$model$series)]
}

#' @inheritParams shown_responses
#' @noRd
check_unit_moves <- function(query, responses) {
  for (shock in names(query$unit)) {
    series <- query$unit[[shock]]
    impact <- max(abs(responses[, unit_column(query, shock)]))
    if (impact < 1e-9 * sqrt(query$model$sigma[series, series])) {
      fail("The shock ", quoted(shock), " has no impact on ", quoted(series),
        ", so it cannot be scaled to a `unit` of that series."
      )
    }
  }
}

#' The responses to the shocks that have names, each in its unit
#' @inheritParams shock_responses
#' @param responses `numeric` matrix.
#' @noRd
shown_responses <- function(query, responses) {
  for (shock in names(query$unit)) {
    columns <- response_columns(query, names(query$names)[query$names == shock])
    responses[, columns] <- responses[, columns] / responses[, unit_column(query, shock)]
  }
  responses[, response_columns(query, shown_owners(query)), drop = FALSE]
}

#' The series whose shocks are shown. Where shocks bear their names, both sides are in one order.
#' @inheritParams shock_responses
#' @noRd
shown_owners <- function(query) {
  owners <- names(query$names)
  if (all(owners == query$names)) intersect(query$model$series, owners) else owners
}

#' The estimate as an array; for set-identified shocks, the pointwise median
#' @inheritParams shown_responses
#' @noRd
central_response <- function(query, responses) {
  centre <- if (nrow(responses) > 1) cpp_percentiles(responses, 0.5) else responses
  response_array(centre, query$model$series, unname(query$names[shown_owners(query)]), query$steps)
}
