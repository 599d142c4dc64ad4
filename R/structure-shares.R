# A classification from the bootstrapped responses that make up the variance shares.

#' Test each pair's squared responses against their recentred bootstrap
#' @inheritParams search_posterior
#' @noRd
search_shares <- function(fit, required, settings) {
  # Short-run responses need no cointegrating rank, and a wrong one would bias them.
  if (unit_roots(fit) > 0) fit <- refit(fit, estimator = NULL)
  n <- length(fit$series)
  # At other steps the responses are only products of coefficients, whose bootstrap is unreliable.
  counted_steps <- sort(union(1:2, fit$lags))
  steps <- max(counted_steps)
  unit <- list(kind = "unit", order = seq_len(n))
  plan <- shares_plan(settings)
  width <- 3 * n^2 * (steps + 1)
  job <- draws(fit, plan, width, cpp_bootstrap_responses, unit, steps + 1, integer())
  drawn <- job$parts$responses
  model <- engine_model(fit)
  units <- model$scale / engine_data(fit)$scale
  responses <- in_core(cpp_responses(model, unit, steps + 1)) * c(outer(units, units, "/"))
  used <- c(outer(seq_len(n^2), n^2 * counted_steps, "+"))
  sums <- squared_responses(responses[used], drawn[, used, drop = FALSE], length(counted_steps))
  tests <- pair_tests(fit)
  observed <- replace(by_pair(sums$observed, fit$series), is.na(tests$lag), NA)
  tested_graph(fit, step_down(observed, sums$null, required), tests, settings$alpha)
}

#' The plan of the intervals, with enough replicates for the level and no correction for bias
#' @inheritParams search_posterior
#' @noRd
shares_plan <- function(settings) {
  fewest <- fewest_replicates(settings$alpha)
  count <- settings$n_draws %||% max(999, 5 * fewest + 4)
  if (count < fewest) {
    reject(count, "n_draws", paste("at least", fewest, "for a test at", percent(settings$alpha)))
  }
  replace(settings$plan, c("count", "kilian"), list(count, FALSE))
}

#' Each pair's sum of squared responses, and the same for the replicates' deviations from them
#'
#' Each step is orthogonalised against the earlier ones and standardised, so that the noisiest does
#' not dominate.
#' @param responses `numeric`. Pairs vary fastest, then steps.
#' @param draws `numeric` matrix, replicates x responses.
#' @param steps `integer(1)`.
#' @return `observed` by pair, and `null`, pairs x replicates.
#' @noRd
squared_responses <- function(responses, draws, steps) {
  values <- cbind(responses, t(draws) - responses)
  mean_product <- function(x, y) rowMeans((x * y)[, -1, drop = FALSE])
  parts <- list()
  for (rows in split(seq_along(responses), rep(seq_len(steps), each = length(responses) / steps))) {
    part <- values[rows, , drop = FALSE]
    for (earlier in parts) part <- part - mean_product(part, earlier) * earlier
    # A step that the model's zeros decide has no deviation, and counts for nothing.
    size <- sqrt(mean_product(part, part))
    parts <- c(parts, list(part / replace(size, size < 1e-10, Inf)))
  }
  sums <- Reduce(`+`, lapply(parts, `^`, 2))
  # Every step that counts has added one to the null draws' mean.
  sums <- sums / pmax(1, rowMeans(sums[, -1, drop = FALSE]))
  list(observed = sums[, 1], null = sums[, -1, drop = FALSE])
}

#' P-values from the largest null statistic among the pairs that are still open
#'
#' Pairs are taken by falling statistic. One that a path of earlier pairs joins is no longer open.
#' @param observed `numeric` matrix `[effect, cause]`; `NA` for pairs that are not tested.
#' @param null `numeric` matrix, pairs x replicates.
#' @param required `logical` matrix `[effect, cause]`.
#' @noRd
step_down <- function(observed, null, required) {
  queue <- order(-observed, na.last = NA)
  reach <- paths_of(required)
  closed_at <- ifelse(reach, 0, NA)
  for (step in seq_along(queue)) {
    pair <- arrayInd(queue[step], dim(reach))
    if (reach[pair]) next
    reach[reach[, pair[1]], reach[pair[2], ]] <- TRUE
    closed_at[reach & is.na(closed_at)] <- step
  }
  closing <- split(queue, factor(closed_at[queue], seq_along(queue)))
  largest <- rep(0, ncol(null))
  p_value <- numeric(length(queue))
  for (step in rev(seq_along(queue))) {
    for (pair in closing[[step]]) largest <- pmax(largest, null[pair, ])
    p_value[step] <- bootstrap_p_value(observed[queue[step]], pmax(largest, null[queue[step], ]))
  }
  replace(observed, queue, cummax(p_value))
}
