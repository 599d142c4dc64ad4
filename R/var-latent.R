# Models whose series are partly latent. A specification's `values` are then the readings (the
# observed values), with their gaps. Its `completion` is one draw of the true series in the user's
# units, on which the checks run. Its `aggregation` describes the slower series, and `noise` has
# variances by series.

# How many completions a covariance or a band uses, and how many a bootstrap. The sampler makes
# `usual_turns` sweeps for each, or `slow_turns` where noise or a lower frequency hides most of a
# series. More of either reduce the Monte Carlo error, and take longer.
completion_counts <- c(covariance = 300, bootstrap = 100, usual_turns = 1, slow_turns = 4)

#' @param x A model or a specification.
#' @noRd
is_latent <- function(x) {
  spec <- specification(x)
  !is.null(spec$completion) && (anyNA(spec$values) || length(noisy_series(spec)) > 0)
}

#' @inheritParams is_latent
#' @noRd
noisy_series <- function(x) {
  spec <- specification(x)
  intersect(colnames(spec$values), names(spec$noise))
}

#' The variance of each series' measurement noise; 0 where it has none
#' @param spec A specification.
#' @noRd
noise_variances <- function(spec) {
  noise <- (spec$noise %||% numeric())[colnames(spec$values)]
  replace(noise, is.na(noise), 0)
}

#' The entries of a specification's `aggregation` for the series that it has
#' @inheritParams is_latent
#' @noRd
slower_of <- function(x) {
  spec <- specification(x)
  spec$aggregation[names(spec$aggregation) %in% colnames(spec$values)]
}

#' Whether some series is never observed exactly, so that its own lags are hard to tell apart
#' @inheritParams is_latent
#' @noRd
hides_a_series <- function(x) {
  length(noisy_series(x)) + length(slower_of(x)) > 0
}

#' The values, with the completion in place of those that are latent
#' @param spec A specification.
#' @noRd
modelled_values <- function(spec) {
  if (!is_latent(spec)) {
    return(spec$values)
  }
  latent <- is.na(spec$values)
  latent[, c(noisy_series(spec), names(slower_of(spec)))] <- TRUE
  replace(spec$values, latent, (spec$completion - offset_of(spec))[latent])
}

#' `modelled_values()` in the user's units, as a completion has them
#' @param spec A specification.
#' @noRd
user_values <- function(spec) {
  modelled_values(spec) + offset_of(spec)
}

#' The sum of each aggregate's weights
#' @param slow One entry of a specification's `aggregation`.
#' @noRd
aggregate_totals <- function(slow) {
  switch(slow$rule, growth = (slow$span + slow$before) / 2, sum = slow$span, 1)
}

#' The values, with each aggregate as the mean of the periods that it covers
#' @param spec A specification.
#' @noRd
mean_readings <- function(spec) {
  values <- spec$values
  for (name in names(slower_of(spec))) {
    slow <- spec$aggregation[[name]]
    offset <- spec$offset[slow$rows, match(name, colnames(values))] %||% 0
    values[slow$rows, name] <- (values[slow$rows, name] + offset) / aggregate_totals(slow) - offset
  }
  values
}

#' The specification that takes some values for the data
#' @param spec A specification.
#' @param values `numeric` matrix.
#' @noRd
as_complete <- function(spec, values = modelled_values(spec)) {
  respecify(spec, values = values, completion = NULL, aggregation = NULL, noise = NULL)
}

#' A fit's specification, with its latent values replaced by their expectations
#' @param fit A `varcause_fit`.
#' @noRd
with_expected_values <- function(fit) {
  spec <- specification(fit)
  if (is_latent(spec)) as_complete(spec, fit$expected - offset_of(spec)) else spec
}

#' Straight lines between the readings. They only start the first search.
#' @param spec A specification without a panel's means.
#' @noRd
interpolated_values <- function(spec) {
  values <- mean_readings(spec)
  rows <- seq_len(nrow(values))
  for (j in which(colSums(is.na(values)) > 0)) {
    values[, j] <- stats::approx(rows, values[, j], rows, rule = 2)$y
  }
  values
}

#' The core's `Readings`
#' @param spec A specification.
#' @param centre,scale `numeric`. Those of the core's series.
#' @noRd
engine_readings <- function(spec, centre, scale) {
  series <- colnames(spec$values)
  slow <- slower_of(spec)
  field <- function(name) as.numeric(unlist(lapply(slow, `[[`, name)))
  owner <- rep(match(names(slow), series), lengths(lapply(slow, `[[`, "rows")))
  aggregated <- field("span") + field("before") > 1
  list(
    values = (t(mean_readings(spec)) - centre) / scale,
    aggregated = (owner + length(series) * (field("rows") - 1))[aggregated],
    span = field("span")[aggregated], before = field("before")[aggregated],
    noise = noise_variances(spec) / scale^2, may_be_noisy = integer()
  )
}

#' The core's data for draws that depend on neither the arrangement of the series nor their units
#' @param spec A specification with lags.
#' @noRd
completion_data <- function(spec) {
  roughness <- apply(mean_readings(spec), 2, function(values) {
    values <- values[!is.na(values)]
    mean(abs(diff(values))) / stats::sd(values)
  })
  series <- colnames(spec$values)
  series <- series[order(signif(roughness, 8), enc2utf8(series), method = "radix")]
  oriented_data(with_some_selection(respecify(spec, series = series)), series)
}

#' The core's series as the user has them
#' @param series `numeric` matrix, series x time.
#' @param data The result of `engine_data()`.
#' @param spec Its specification, in any order of the series.
#' @noRd
user_series <- function(series, data, spec) {
  values <- t(series * data$scale + data$centre)
  colnames(values) <- rownames(data$series)
  values[, colnames(spec$values), drop = FALSE] + offset_of(spec)
}

#' Draw the completion again, under the model as it now stands
#' @param spec A specification with lags.
#' @param index `integer(1)`. Which of the fixed draws.
#' @noRd
with_completion <- function(spec, index = 0) {
  if (!is_latent(spec)) {
    return(spec)
  }
  check_variation(spec$values)
  data <- completion_data(spec)
  check_latent_size(data, 1)
  respecify(spec, completion = user_series(in_core(cpp_draw_completion(data, index)), data, spec))
}

#' @param data The result of `engine_data()`.
#' @param count `numeric(1)`. The draws that are kept.
#' @noRd
check_latent_size <- function(data, count) {
  latent <- sum(is.na(data$readings$values) | data$readings$noise > 0) +
    length(data$readings$aggregated)
  band <- min(latent, nrow(data$series) * max(data$lags + 1, data$readings$span))
  remedy <- "Use fewer lags, or `na_action = \"drop\"`."
  check_memory(3 * as.numeric(latent) * (band + count), "The latent values", remedy)
}

#' Draws of the latent values that include the uncertainty about the parameters
#' @param spec A specification with lags.
#' @param count `numeric(1)`.
#' @return The latent `cells` of the values; their `values` in the user's units, cells by draws; the
#'   shocks' mean `variances`; and the core's `coefficients` for each draw, with their `data`.
#' @noRd
completions <- function(spec, count = completion_counts[["covariance"]]) {
  data <- completion_data(spec)
  check_latent_size(data, count)
  turns <- completion_counts[[if (hides_a_series(spec)) "slow_turns" else "usual_turns"]]
  turns <- if (selects(spec)) 1 else ceiling(turns * completion_counts[["covariance"]] / count)
  drawn <- in_core(cpp_draw_completions(data, count, turns))
  at <- arrayInd(drawn$cells, dim(data$series))
  column <- match(rownames(data$series), colnames(spec$values))[at[, 1]]
  cells <- at[, 2] + nrow(spec$values) * (column - 1)
  values <- drawn$values * data$scale[at[, 1]] + data$centre[at[, 1]] + (spec$offset[cells] %||% 0)
  variances <- stats::setNames(drawn$variances * data$scale^2, rownames(data$series))
  list(
    cells = cells, values = unname(values), variances = variances[colnames(spec$values)],
    coefficients = drawn$coefficients, data = data
  )
}

#' A bootstrap's replicates, spread over completions to include the uncertainty of latent values
#' @param spec A specification with lags.
#' @param plan The result of `complete_plan()`.
#' @param routine,... As in `run_job()`.
#' @noRd
run_over_completions <- function(spec, plan, routine, ...) {
  count <- min(plan$count, completion_counts[["bootstrap"]])
  drawn <- completions(spec, count)
  plan$seed <- plan$seed %||% draw_seed()
  sizes <- tabulate(ceiling(seq_len(plan$count) * count / plan$count))
  data <- engine_data(spec)
  data$readings <- NULL
  join_jobs(lapply(seq_len(count), function(i) {
    values <- replace(spec$completion, drawn$cells, drawn$values[, i]) - offset_of(spec)
    values <- replace(spec$values, drawn$cells, values[drawn$cells])
    data$series <- (t(values) - data$centre) / data$scale
    part <- replace(plan, c("first", "count"), list(sum(sizes[seq_len(i - 1)]) + 1, sizes[i]))
    run_job(part, "Bootstrap", routine, data, ...)
  }))
}

#' Each completion's estimates of the free coefficients, in the order of `coef()`
#' @param fit A `varcause_fit`.
#' @param maps The result of `coefficient_maps()`.
#' @param drawn The result of `completions()`.
#' @return A matrix with one row per completion. The constants are right only up to a shift.
#' @noRd
completion_estimates <- function(fit, maps, drawn) {
  n <- length(fit$series)
  back <- match(fit$series, rownames(drawn$data$series))
  terms <- ncol(term_values(fit))
  regressors <- c(seq_len(terms), terms + outer(back, n * (seq_along(fit$lags) - 1), "+"))
  places <- outer(back, n * (regressors - 1), "+")
  coefficient_deviations(drawn$coefficients, drawn$data, maps, places)
}

#' By series, how many of the explained rows have no reading
#' @param spec A specification with rows.
#' @noRd
unread_rows <- function(spec) {
  if (is_latent(spec)) colSums(is.na(spec$values[spec$rows, , drop = FALSE])) else 0
}

# The likelihood has no proper maximum if some combination of the shocks keeps under this share of
# their variance. A larger share refuses series that are only highly correlated.
least_shock_share <- 1e-6

#' The core's estimate: by maximum likelihood, with a weak prior if the package chose the model
#' @inheritParams user_series
#' @noRd
latent_estimate <- function(data, spec) {
  check_latent_size(data, 0)
  found <- in_core(cpp_fit_latent(data, TRUE, is_adapted(spec)))
  shock_shares <- eigen(stats::cov2cor(found$sigma), TRUE, only.values = TRUE)$values
  if (min(shock_shares) < least_shock_share) {
    check_identities(spec)
    fail(
      "The likelihood has no maximum: the values are so few that a model up to lag ",
      max(spec$lags), " can fit some combination of the series exactly.",
      hint = "Use fewer lags or series, or `shrink = TRUE`.", class = "varcause_too_few_rows"
    )
  }
  found
}

#' The core's log-likelihood, as a density in the units of the readings
#' @param value `numeric(1)`.
#' @inheritParams user_series
#' @noRd
user_log_likelihood <- function(value, data, spec) {
  counted <- length(spec$rows) - unread_rows(spec)
  for (name in names(slower_of(spec))) {
    slow <- spec$aggregation[[name]]
    # An aggregate is never one of the values that the likelihood takes as given.
    if (slow$rule != "last") counted[name] <- length(slow$rows)
    value <- value - sum(log(aggregate_totals(slow)))
  }
  value - sum(counted * log(data$scale))
}

#' Whether some values are latent because they are missing or aggregated, and not only noisy
#' @inheritParams is_latent
#' @noRd
models_gaps <- function(x) {
  is_latent(x) && anyNA(specification(x)$values)
}
