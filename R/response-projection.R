# Local projections: the responses to a unit of each present value, times the shocks' impact.

#' @inheritParams shock_responses
#' @noRd
projections <- function(query, plan) {
  model <- check_has_data(query$model)
  if (is_panel(specification(model))) {
    fail("Local projections are biased where each run has its own intercept.",
      hint = "The VAR's responses correct for that. Or project one run at a time."
    )
  }
  by_var <- estimated_responses(query)
  check_unit_moves(query, by_var)
  impacts <- by_var[, seq_along(model$sigma), drop = FALSE]
  found <- project(query, matrix(impacts[1, ], length(model$series)), plan$threads)
  response <- central_response(query, shown_responses(query, projected(found$slopes, impacts)))
  fields <- response_fields(query, response)
  fields$var_response <- central_response(query, shown_responses(query, by_var))
  if (plan$count > 0) {
    check_memory(4 * plan$count * ncol(by_var), "The bands", "Use a smaller `n_boot`.")
    drawn <- replicated_responses(replace(query, "steps", 1), plan)
    replicates <- projected(found$slopes, drawn$parts$responses)
    noise <- stats::rnorm(length(replicates)) * rep(found$errors, each = nrow(replicates))
    fields$bootstrap <- keep_draws(drawn, shown_responses(query, replicates + noise))
  }
  fields
}

#' @inheritParams shock_responses
#' @param impact `numeric` matrix `[effect, cause]`.
#' @param threads `integer(1)`.
#' @return The `slopes` on each present value, and the `errors` of the responses, both
#'   `[effect, cause, step]`.
#' @noRd
project <- function(query, impact, threads) {
  model <- query$model
  n <- length(model$series)
  data <- engine_data(model)
  scheme <- engine_shocks(model, query$shocks$kind, query$shocks$order)$scheme
  moved <- scheme$targets %||% seq_len(n)
  instruments <- scheme$instruments %||% matrix(0, 0, 0)
  reach <- periods_ahead(model)
  usable <- if (length(instruments) > 0) !is.na(colSums(instruments)) else TRUE
  check_projection_rows(reach[usable], length(data$regressor_scale) + n, query$steps)
  found <- in_core(cpp_local_projections(data, list(
    steps = query$steps, cumulated = match(query$cumulated, model$series), reach = reach,
    moved = moved, impact = (impact / data$scale)[moved, , drop = FALSE], instruments = instruments
  ), threads))
  slopes <- array(0, c(n, n, query$steps))
  slopes[, moved, ] <- found$slopes * c(outer(data$scale, data$scale[moved], "/"))
  list(slopes = slopes, errors = found$errors * data$scale)
}

#' @param reach `numeric`. By usable row, the periods that follow it.
#' @param regressors,steps `numeric(1)`.
#' @noRd
check_projection_rows <- function(reach, regressors, steps) {
  needed <- ceiling(lag_test_rows * regressors)
  longest <- sort(reach, decreasing = TRUE)[needed]
  if (!isTRUE(longest >= steps - 1)) {
    remedy <- if (is.na(longest)) "fewer lags" else paste("a `horizon` of at most", longest)
    fail("A projection with ", regressors, " regressors needs ", needed, " rows.",
      hint = paste0("Use ", remedy, ".")
    )
  }
}

#' @param slopes `numeric` array `[effect, cause, step]`.
#' @param impacts `numeric` matrix, with a flattened impact in each row.
#' @noRd
projected <- function(slopes, impacts) {
  n <- nrow(slopes)
  # Rows of impact and shock, so that one product serves all of them.
  stacked <- matrix(aperm(array(impacts, c(nrow(impacts), n, n)), c(1, 3, 2)), ncol = n)
  responses <- stacked %*% matrix(aperm(slopes, c(2, 1, 3)), n)
  matrix(aperm(array(responses, c(nrow(impacts), dim(slopes))), c(1, 3, 2, 4)), nrow(impacts))
}
