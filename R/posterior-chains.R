# Draws of the posterior from Markov chains.

# Half of the chains start from the full graph and half from the empty one. More of them are
# likelier to show that they disagree, and each needs its own burn-in. A model too large to run
# longer gets the second number, since each of its chains tends to stay near one graph.
n_chains <- c(usual = 4, large = 12)
# The sweeps for each draw. Small models can afford more: as many as the `work` allows, in
# coefficients times sweeps. Chains that disagree go on for `longer` times that, and their first run
# becomes burn-in. More sweeps steady the probabilities, and take longer.
chain_effort <- c(fewest = 1, most = 2, work = 1000, longer = 3)
# Each sweep draws the true value of every noisy reading, and that takes most of its time. This is
# the work for those, in values times sweeps. Such chains do not go on when they disagree, which
# gains little and would make the call many times slower in the samples that show noise.
noisy_work <- 8000
# The chains disagree if an edge's probability lies this far on both sides of the threshold. A
# smaller margin prolongs runs that differ only by chance.
disagreement_margin <- 0.2

#' @param fit A `varcause_fit` without the forbidden edges.
#' @param required `logical` matrix `[effect, cause]`.
#' @param settings `list`. See `posterior_model()`.
#' @return The result of `read_posterior()`.
#' @noRd
draws_from_chains <- function(fit, required, settings) {
  wandering <- wandering_series(fit)
  fit <- with_search_lags(fit)
  series <- canonical_series(fit)
  terms <- posterior_terms(fit, series, wandering %||% integrated_series(fit), settings$threads)
  if (length(terms) > 0) fit <- with_term_findings(fit, terms, series)
  # Half of the chains do without the seasons, trends and shifts that the data leave in doubt.
  models <- compact(list(specification(fit), without_unsettled_terms(specification(fit))))
  memory <- stats::setNames(diag(as.matrix(fit$A[, , 1])), fit$series)
  models <- lapply(models, data_with_open_noise, series, memory)
  data <- models[[1]]
  count <- settings$count
  cells <- length(required) * (length(fit$lags) + 2)
  check_memory(as.numeric(count) * cells, "The draws", "Use a smaller `n_draws`.")
  chains <- n_chains[[if (cells <= chain_effort[["work"]]) "usual" else "large"]]
  noisy_values <- length(data$readings$may_be_noisy) * ncol(data$series)
  affordable <- min(chain_effort[["work"]] / cells, noisy_work / noisy_values)
  plan <- list(
    required = required[series, series], allowed_now = !banned_now(fit)[series, series],
    wandering = which(series %in% wandering), positive_share = positive_share(data), terms = terms,
    chains = chains, count = ceiling(count / chains),
    thinnings = floor(clamp(affordable, chain_effort)),
    may_prolong = settings$open_count && affordable >= 1 && noisy_values == 0
  )
  drawn <- run_chains(models, plan, series, settings)
  sampling <- list(chains = chains, disputed = edge_labels(drawn$disputed))
  read_posterior(drawn, fit, data, terms, sampling)
}

#' The core's pooled draws, with the edges that remain `disputed`
#' @param models `list` of the core's data.
#' @param plan `list`. The core's `JointPlan`, the number of `chains`, their `thinnings`, and
#'   whether they `may_prolong` their run.
#' @param series `character`. In the models' order.
#' @inheritParams draws_from_chains
#' @noRd
run_chains <- function(models, plan, series, settings) {
  # A fixed seed makes the answer a function of the data alone.
  local <- is_small_job(settings$count, length(series)) || future_workers() == 0
  job <- list(count = plan$chains, threads = settings$threads, seed = 1, local = local)
  # Chains on the workers of a future plan cannot be kept, and repeat their first run to go on.
  held <- if (local && plan$may_prolong) cpp_hold_chains()
  on.exit(if (!is.null(held)) cpp_release_chains(held))
  run <- function(thinnings) {
    plan$thinnings <- thinnings
    chains <- run_job(job, "Sampling graphs", cpp_run_chains, models, plan, held)$parts$chains
    drawn <- in_core(cpp_pool_chains(chains, plan$terms, settings$count))
    c(drawn, list(disputed = disputed_edges(drawn$sample, series, settings$threshold)))
  }
  drawn <- run(plan$thinnings)
  if (any(drawn$disputed) && plan$may_prolong) {
    drawn <- run(plan$thinnings * c(1, chain_effort[["longer"]]))
  }
  drawn
}

# A series is rare if it rests at its floor in this share of the rows. A link can then hardly lower
# it, so among such series this share of the links is expected to be positive.
rare_series <- c(at_floor = 2 / 3, positive = 0.9)

#' @param data The result of `oriented_data()`.
#' @noRd
positive_share <- function(data) {
  values <- data$readings$values %||% data$series
  at_floor <- rowMeans(values == apply(values, 1, min, na.rm = TRUE), na.rm = TRUE)
  if (all(at_floor >= rare_series[["at_floor"]])) rare_series[["positive"]] else 0.5
}

#' The edges that some chains clearly keep and others clearly drop
#' @param sample The core's `StructuralDraws`, which take turns among the chains.
#' @param series `character`. In the sample's order.
#' @param threshold `numeric(1)`.
#' @noRd
disputed_edges <- function(sample, series, threshold) {
  group <- seq_along(sample$edges) %% n_chains[["usual"]]
  by_chain <- lapply(split(sample$edges, group), function(edges) {
    tabulate(unlist(edges), length(series)^2) / length(edges)
  })
  margin <- pmin(do.call(pmax, by_chain) - threshold, threshold - do.call(pmin, by_chain))
  by_pair(margin > disagreement_margin, series)
}
