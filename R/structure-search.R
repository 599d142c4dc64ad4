# The ways of finding a graph. Each returns `found`, `lag` and `estimate` as matrices
# [effect, cause], with a `probability` or a `p_value`; and `graphs`, an array of other graphs that
# the data allow, each as often as it is plausible. The posterior adds the `order` that each edge
# needs, and whether it acts `in_levels`.

# The chains disagree if their probabilities of an edge near the threshold differ by this `gap`; a
# smaller one prolongs more runs. Their length doubles each time the shocks' largest variance
# inflation factor doubles beyond `mixing`.
chain_limits <- c(gap = 0.15, mixing = 1.5)

#' @param fit A `varcause_fit` without the forbidden edges.
#' @param required `logical` matrix `[effect, cause]`.
#' @param settings `list` of the checked options of [causal_structure()].
#' @noRd
search_posterior <- function(fit, required, settings) {
  series <- canonical_series(fit)
  n <- length(series)
  data <- oriented_data(fit, series)
  chains <- sample_until_agreed(fit, data, required[series, series], settings)
  back <- match(fit$series, series)
  by_edge <- function(cells) array(cells, c(n, n, length(cells) / n^2))[back, back, , drop = FALSE]
  means <- lapply(chains$parts[names(chains$parts) != "graphs"], colMeans)
  probability <- by_pair(by_edge(means$edge), fit$series)
  terms <- strongest_terms(
    fit, probability, by_edge(means$inclusion), by_edge(means$coefficient), data$scale[back],
    fit$series %in% integrated_series(fit)
  )
  c(terms, list(
    found = probability > settings$threshold, probability = probability,
    reach_probability = by_pair(by_edge(means$reach), fit$series),
    exogenous_probability = cpp_calibrate_roles(probability, means$exogenous[back]),
    sampling = chains$sampling, graphs = by_edge(t(chains$parts$graphs) > 0)
  ))
}

#' The posterior of a sparse fit, in which each coefficient was weighed given the selected others
#' @inheritParams search_posterior
#' @noRd
search_selection <- function(fit, required, settings) {
  series <- fit$series
  n <- length(series)
  by_lag <- matrix(selection_of(fit)$probability, n^2)
  estimates <- matrix(selection_of(fit)$estimate, n^2)
  best <- max.col(by_lag + 1e-9 * abs(estimates), "first")
  probability <- by_pair(-expm1(rowSums(log1p(-by_lag))), series)
  probability[required] <- 1
  diag(probability) <- 0
  unseen <- probability == 0
  scale <- engine_data(fit)$scale
  canonical <- canonical_series(fit)
  back <- match(series, canonical)
  count <- settings$n_draws %||% floor(affordable_graphs("independent", n^2))
  kept <- min(count, floor(affordable_graphs("kept", n^2)))
  draws <- in_core(cpp_draw_graphs(probability[canonical, canonical], count, kept))
  list(
    found = probability > settings$threshold, probability = probability,
    lag = replace(by_pair(fit$lags[best], series), unseen, NA),
    estimate = replace(estimates[cbind(seq_len(n^2), best)] * outer(scale, scale, "/"), unseen, NA),
    reach_probability = by_pair(draws$reach[back, back], series),
    exogenous_probability = draws$exogenous[back],
    graphs = array(draws$graphs > 0, c(n, n, kept))[back, back, ]
  )
}

#' Run two chains, for longer if they disagree about which edges to keep
#' @param data The result of `engine_data()`.
#' @inheritParams search_posterior
#' @noRd
sample_until_agreed <- function(fit, data, required, settings) {
  # Equations are updated one at a time, which is slower to mix the better one shock predicts
  # another.
  slowness <- max(diag(chol2inv(shock_root(stats::cov2cor(fit$sigma)))))
  affordable <- affordable_graphs("gibbs", length(required) * length(fit$lags))
  doublings <- max(0, floor(log2(slowness / chain_limits[["mixing"]])))
  count <- settings$n_draws %||% min(graph_counts$gibbs[["fewest"]] * 2^doublings, affordable)
  kept <- floor(affordable_graphs("kept", length(required)))
  repeat {
    # A fixed seed makes the graph a function of the data alone.
    plan <- list(count = 2, threads = settings$threads, seed = 1, local = TRUE)
    sweeps <- ceiling(count / 2)
    chains <- run_job(plan, "Sampling graphs", cpp_sample_graphs, data, required, sweeps, kept)
    if (any(chains$failed)) {
      remedy <- "Difference the series, use fewer lags, or try `method = \"granger\"`."
      fail(chains$failure, hint = remedy)
    }
    gap <- abs(diff(chains$parts$edge))
    straddled <- abs(colMeans(chains$parts$edge) - settings$threshold) < gap
    agreed <- !any(gap > chain_limits[["gap"]] & straddled)
    if (agreed || !is.null(settings$n_draws) || 2 * count > affordable) break
    count <- min(4 * count, affordable)
  }
  c(chains, list(sampling = list(draws = ceiling(count), settled = agreed)))
}

#' @inheritParams search_posterior
#' @noRd
search_granger <- function(fit, required, settings) {
  made <- test_options(fit, NULL, settings$vcov)
  tests <- pair_tests(fit, made$extra_lags, made$vcov, settings$hac_lags, FALSE, settings$threads)
  p_value <- adjust_pairs(replace(tests$p_value, required, NA), settings$adjust)
  tested_graph(fit, p_value, tests, settings$alpha)
}

#' The result of a search by tests; its `graphs` are those at levels from `alpha / 5` to `2 * alpha`
#' @inheritParams search_posterior
#' @param p_value `numeric` matrix `[effect, cause]`.
#' @param tests The result of `pair_tests()`, which gives each edge its lag.
#' @param alpha `numeric(1)`.
#' @noRd
tested_graph <- function(fit, p_value, tests, alpha) {
  # Tests may include a lag that the fit lacks, whose coefficient then comes from their model.
  coefficients <- tests$A
  coefficients[, , seq_len(fit$p)] <- fit$A
  comparable <- replace(p_value, is.na(p_value), Inf)
  list(
    found = comparable <= alpha, p_value = p_value, lag = tests$lag,
    estimate = at_pair_lags(coefficients, tests$lag),
    graphs = outer(comparable, alpha * 2 / 10^seq(0, 1, 0.1), "<=")
  )
}

#' @inheritParams search_posterior
#' @noRd
search_hu <- function(fit, required, settings) {
  series <- canonical_series(fit)
  z <- run_job(
    list(count = settings$n_draws %||% 200, threads = settings$threads, local = TRUE),
    "Classifying", cpp_classify_by_shares,
    engine_data(respecify(specification(fit), series = series)), required[series, series],
    stats::qnorm(1 - settings$alpha), engine_horizon(fit, settings$horizon %||% Inf)$steps
  )
  tests <- pair_tests(fit)
  p_value <- by_pair(stats::pnorm(-z), series)[fit$series, fit$series]
  p_value[is.na(p_value) | is.na(tests$lag)] <- NA
  tested_graph(fit, p_value, tests, settings$alpha)
}

#' Whether each edge acts through its cause's level or only through its differences
#' @param fit A `varcause_fit` with unit roots.
#' @param graph The result of a search.
#' @param alpha `numeric(1)`. The level at which a search without its own verdict tests the level.
#' @noRd
edge_channels <- function(fit, graph, alpha) {
  in_levels <- graph$in_levels
  if (is.null(in_levels)) {
    in_levels <- by_pair(NA, fit$series)
    maps <- coefficient_maps(specification(fit))
    sources <- error_sources(fit, maps)
    for (effect in which(rowSums(graph$found) > 0)) {
      covariance <- coefficient_covariance(fit, maps, effect, sources)
      for (cause in fit$series[graph$found[effect, ]]) {
        wald <- part_wald(fit, maps, effect, cause, "long", covariance)[["statistic"]]
        in_levels[effect, cause] <- !cause %in% integrated_series(fit) ||
          wald_p_value(wald, 1, Inf) <= alpha
      }
    }
  }
  ifelse(in_levels, "levels", "differences")
}
