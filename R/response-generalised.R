# Responses of a system with curves or products, simulated from the draws of its posterior.

#' The fit that carries a curved posterior, if the call has or asks for one; otherwise `NULL`
#' @inheritParams as_model
#' @param asked `logical(1)`. Whether data should be searched for curves.
#' @param threads `integer(1)`.
#' @noRd
curved_model <- function(x, ..., asked, threads) {
  if (asks_for_posterior(x, ...) && (asked || is_model(x))) {
    model <- quietly(posterior_model(x, ..., threads = threads))
    if (is_curved(model)) model
  }
}

#' @param model The result of `curved_model()`.
#' @param size `numeric(1)`. In standard deviations, with its sign.
#' @inheritParams xreg_responses
#' @noRd
generalised_responses <- function(model, size, steps, summed, plan) {
  posterior <- posterior_of(model)
  n <- length(model$series)
  check_memory(3 * n^2 * steps * posterior$sampling$draws, "The responses", "Shorten `horizon`.")
  scale <- posterior$data$scale
  back <- match(model$series, posterior$series)
  # The core has reversed the sign of some series, so their shocks are reversed too.
  drawn <- collect_draws(
    posterior_plan(posterior, plan$threads), cpp_posterior_responses, posterior$sample,
    posterior$data, size * sign(scale), steps, label = "Responses"
  )
  cells <- outer(outer(back, n * (back - 1), "+"), n^2 * (seq_len(steps) - 1), "+")
  draws <- t(t(drawn$parts$responses[, cells, drop = FALSE]) * scale[back])
  for (step in seq_len(steps - 1)) {
    now <- n^2 * step + which(rep(model$series %in% summed, n))
    draws[, now] <- draws[, now] + draws[, now - n^2]
  }
  response <- response_array(colMeans(draws), model$series, model$series, steps)
  list(
    response = response, order = hierarchy_order(model), simulated = TRUE,
    bootstrap = if (plan$count > 0) keep_draws(drawn, unname(draws), response)
  )
}
