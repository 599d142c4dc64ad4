# The resamples drawn by default. More measure stability more finely, and each repeats the search.
usual_network_resamples <- 100

#' The few direct links, lagged or within the period
#'
#' In a long sample even faint indirect relations are significant, and much of a fast effect arrives
#' within the period. So this method judges links by their size as well as their significance, and
#' allows them at lag 0. It is meant for networks such as river gauges, brain regions, genes and
#' markets, with any number of series. Where all effects take at least a period, [varcause()] finds
#' more of them.
#'
#' @section Links:
#' Each series is explained by its own lags, and then by one other series after another, each as a
#' block of consecutive lags from 0 or 1. A block must raise twice the log-likelihood by the penalty
#' of the extended BIC, \eqn{k \log T + 2 \log n} for \eqn{k} coefficients among \eqn{n} series. A
#' link's `size` is the share of the effect's unexplained variance that it removes, given the other
#' links. The link is kept if \eqn{-\log(1 - size)} is at least `min_size` times that of the
#' effect's largest.
#'
#' The shocks' common factors are candidates in the same search. So are any trends and shifts that
#' adaptation has found. They are not removed first, because an event that travels through the
#' network is evidence of its links. A link must still be significant given all of them. A link
#' within the period is dropped if it is small beside the factors, or if it shows only given other
#' links, as it does between two causes of one effect.
#'
#' @section Direction:
#' A link within the period is directed, in this order:
#' 1. by `"lags"`, if one series' past predicts the other at the 1% level, and over twice as well as
#'    the other way round;
#' 2. by `"shocks"`, if they are far enough from normal that Hyvärinen and Smith's (2013)
#'    likelihood ratio is over two standard errors from zero.
#'
#' Otherwise it is listed both ways, with `directed = FALSE`. A direction whose lags would be a link
#' by themselves is kept in any case, so feedback shows as two directed edges.
#'
#' @section Limits:
#' A missing driver of a few series looks like a link between them. Delays and noise in the
#' measurements can exaggerate how far a series follows its cause, or make it seem to lead. The
#' `p_value` takes the search as given, and so is too small: use `stability`.
#'
#' @inheritParams causal_structure
#' @param min_size `numeric(1)`. How small a link may be beside the same effect's largest, from 0,
#'   which keeps all that are significant, to 1, which keeps only the largest.
#' @param n_boot `integer(1)`. The number of resamples behind `stability`; 0 for none. `NULL` is
#'   100, or none for a sparse fit of over 250 series.
#' @param block_length `integer(1)`. Consecutive rows that are resampled together; by default twice
#'   the cube root of the number of rows.
#' @return A `varcause_sparse_network`. [causal_edges()] gives the edges found and
#'   `as.data.frame()` every ordered pair, with
#' * `lag`, the link's most significant one, and `estimate`, its coefficient;
#' * `size` and `p_value`;
#' * `strength`, which ranks all pairs whether found or not. It is the pair's mean
#'   \eqn{-\log(1 - size)}, split between the two directions by the odds of lags and shocks, and
#'   averaged over the search with all lags and that with one. `coef()` gives it as a matrix;
#' * `stability`, the share of resamples in which the whole search finds the edge;
#' * `directed`, and `directed_by`: `"lags"`, `"shocks"`, or `"known"` if the model rules out the
#'   other direction.
#' @references Chen, J. and Chen, Z. (2008). Extended Bayesian information criteria for model
#'   selection with large model spaces. *Biometrika*, 95, 759-771.
#'
#' Hyvärinen, A. and Smith, S. M. (2013). Pairwise likelihood ratios for estimation of non-Gaussian
#' structural equation models. *Journal of Machine Learning Research*, 14, 111-152.
#' @seealso `vignette("large-systems")`.
#' @examples
#' set.seed(1)
#' links <- sparse_network(diff(log(us_macro[, 1:7])), n_boot = 50)
#' links
#' plot(links)
#' @export
sparse_network <- function(x, ..., min_size = 0.15, n_boot = NULL, block_length = NULL,
                           threads = getOption("varcause.threads", 2)) {
  if (!is_number(min_size) || min_size < 0 || min_size > 1) {
    reject(min_size, "min_size", "a number from 0 to 1")
  }
  plan <- interval_plan(n_boot, "block", block_length, threads,
    correct_bias = FALSE, level = 0.95, usual = usual_network_resamples
  )
  fit <- as_test_fit(x, ..., wide = TRUE)
  if (affordable_plan(plan, fit)$count == 0) plan$count <- 0
  problem <- network_problem(fit, min_size)
  search <- function(problem) in_core(cpp_find_network(problem$data, problem$plan, plan$threads))
  found <- search(problem)
  if (length(fit$lags) > 1) {
    # One lag ranks faint links with less noise, and all of them catch the slow ones.
    found$strength <- (found$strength + search(network_problem(fit, min_size, 1))$strength) / 2
  }
  stability <- if (plan$count > 0) edge_stability(problem, plan) else NA_real_
  fields <- list(
    edges = network_edges(found, problem, stability), series = fit$series, min_size = min_size,
    n_factors = found$n_factors, n_boot = plan$count, model = fit
  )
  new_result(fields, c("varcause_sparse_network", "varcause_graph"))
}

#' What the core searches
#' @param fit A `varcause_fit`.
#' @param min_size As in [sparse_network()].
#' @param n_lags `integer(1)`. How many of the fit's lags to use.
#' @return `list(spec, data, plan)`.
#' @noRd
network_problem <- function(fit, min_size, n_lags = length(fit$lags)) {
  spec <- with_candidates(specification(fit))
  lags <- fit$lags[seq_len(n_lags)]
  rivals <- with_slow_terms_last(respecify(spec, lags = lags, rows = explained_rows(fit)))
  list(
    spec = rivals$spec, data = engine_data(rivals$spec),
    plan = list(
      term_sizes = rivals$sizes, allowed_now = 1 - banned_now(fit), least_share = min_size
    )
  )
}

#' The share of resamples in which each edge is found, `[effect, cause]`
#' @param problem The result of `network_problem()`.
#' @param plan The result of `resampling_plan()`.
#' @noRd
edge_stability <- function(problem, plan) {
  data <- problem$data
  plan <- with_block_length(plan, length(data$rows))
  n <- nrow(data$series)
  variables <- length(regressor_lags(problem$spec)) + n
  numbers <- 24 * n * plan$count + (plan$threads + 1) * variables * (variables + length(data$rows))
  check_memory(numbers, "The resamples", "Use fewer `threads`, or `n_boot = 0`.")
  found <- collect_draws(plan, cpp_resample_network, data, problem$plan, label = "Resampling")
  tabulate(found$parts$edges, n^2) / nrow(found$parts$edges)
}

#' One row per ordered pair
#' @param found The core's `Network`.
#' @param problem The result of `network_problem()`.
#' @param stability `numeric`. By pair, or `NA`.
#' @noRd
network_edges <- function(found, problem, stability) {
  series <- rownames(problem$data$series)
  scale <- problem$data$scale
  absent <- is.na(found$basis)
  where_found <- function(values) by_pair(replace(values, absent, NA), series)
  basis <- as.character(found$basis)
  either <- function(values) ifelse(!absent & found$n_coefficients == 0, t(values), values)
  gain <- either(found$size)
  count <- pmax(either(found$n_coefficients), 1)
  edge_table(list(
    lag = where_found(found$lag), estimate = where_found(found$estimate * outer(scale, scale, "/")),
    p_value = where_found(wald_p_value(expm1(gain) * found$df, count, found$df)),
    size = -expm1(-gain), strength = found$strength, stability = by_pair(stability, series),
    directed = basis != "none", directed_by = replace(basis, basis == "none", NA), found = !absent
  ))
}
