# Responses to outside regressors, also known as dynamic multipliers.

#' @param model A `varcause_model`.
#' @param steps `integer(1)`.
#' @param summed `character`. The series whose responses are added up.
#' @param plan The result of `interval_plan()`.
#' @return The fields of a `varcause_response`.
#' @noRd
xreg_responses <- function(model, steps, summed, plan) {
  regressors <- outside_regressors(model)
  if (length(regressors) == 0) fail("`shocks = \"xreg\"` needs a model with `xreg`.")
  terms <- xreg_terms(model)
  places <- matrix(ncol(model$D) + 1, length(regressors), max(terms$lag) + 1)
  places[cbind(match(terms$regressor, regressors), terms$lag + 1)] <-
    match(terms$name, colnames(model$D))
  dynamics <- engine_model(model)
  dynamics$coefficients <- cbind(model$D / dynamics$scale, dynamics$coefficients)
  scaled <- in_core(cpp_multipliers(dynamics, places, steps))
  response <- response_array(scaled * dynamics$scale, model$series, regressors, steps)
  fields <- list(response = cumulated(response, summed))
  if (plan$count > 0) {
    found <- draws(
      model, plan, length(response), cpp_bootstrap_multipliers, places, steps,
      match(summed, model$series)
    )
    data <- engine_data(model)
    units <- outer(data$scale, data$regressor_scale[places[, 1]], "/")
    replicates <- in_units(found, units)$parts$responses
    fields$bootstrap <- keep_draws(found, replicates, if (plan$correct_bias) fields$response)
  }
  fields
}
