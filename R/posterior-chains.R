# Draws of the posterior from Markov chains.

# Half of the chains start from the full graph and half from the empty one. More of them are
# likelier to show that they disagree, and each needs its own burn-in. A model too large to run
# longer gets the second number, since its chains tend to keep to one account each.
n_chains <- c(usual = 4, large = 12)
# The sweeps for each draw. Small models can afford more: as many as the `work` allows, in
# coefficients times sweeps, and `longer` times that if the chains disagree. More of them steady the
# probabilities, and take longer.
chain_effort <- c(fewest = 1, most = 2, work = 1000, longer = 4)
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
  affordable <- chain_effort[["work"]] / cells
  plan <- list(
    required = required[series, series], allowed_now = !banned_now(fit)[series, series],
    wandering = which(series %in% wandering), positive_share = positive_share(data),
    terms = terms, count = count, thinning = floor(clamp(affordable, chain_effort))
  )
  # A fixed seed makes the answer a function of the data alone.
  chains <- n_chains[[if (affordable >= 1) "usual" else "large"]]
  job <- list(count = chains, threads = settings$threads, seed = 1, local = TRUE)
  may_prolong <- settings$open_count && affordable >= 1
  repeat {
    drawn <- run_job(job, "Sampling graphs", cpp_sample_posterior, models, plan)
    disputed <- disputed_edges(drawn$sample, series, settings$threshold)
    if (!any(disputed) || !may_prolong) break
    plan$thinning <- plan$thinning * chain_effort[["longer"]]
    may_prolong <- FALSE
  }
  read_posterior(drawn, fit, data, terms, list(chains = chains, disputed = edge_labels(disputed)))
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
