#' Classify series as drivers and followers
#'
#' Finds which series' past helps to predict which, and reads the system's hierarchy from that
#' graph. A *class* is a set of series that all reach each other. It is *exogenous* if nothing
#' enters it and *endogenous* otherwise, and *isolated* if nothing enters or leaves. Exogenous
#' classes are at level 1; every other class is one level below its lowest cause.
#'
#' @section Methods:
#' **`"posterior"`** samples graphs by Gibbs sampling. Own lags are always in, and are shrunk
#' towards their mean over the series. Any other coefficient, in units of the two series' shocks, is
#' \deqn{b \sim (1 - z)\,\delta_0 + z\,[(1 - w)\,N(\pm\mu, \tau^2) + w\,N(0, s^2)].}
#' The rates of one-way edges and of feedback, the rate at which an edge uses each lag, and
#' \eqn{\mu, \tau, s, w} are learnt from all equations together. Later lags start out rarer, and
#' typical sizes under 1.5 standard errors are ruled out, so an absent edge means "none that this
#' sample could show". The shocks are normal with a full covariance. The sampler has a fixed seed,
#' so the same data always give the same graph. If the order was adapted, the search gets further
#' lags, and the shares use those at which it finds an edge.
#'
#' The graph holds the edges that are likelier than not, and each series gets its likelier role.
#' Roles depend on whole chains of edges, so their odds are discounted where many edges are in
#' doubt. Rarely, or with another `threshold`, several unlikely edges add up to a likely role; the
#' printout then says that the graph does not show it. `class`, `level` and the shares always follow
#' the graph.
#'
#' **`"granger"`** keeps the edges whose F test, given all other series, is significant after
#' adjustment for the number of pairs.
#'
#' **`"shares"`** classifies as Hu intends, from what makes up the variance shares and from its
#' bootstrap. A pair's statistic is the sum of its squared unit responses at the first two steps and
#' at the model's lags. Its null draws are the same sums for each replicate's *deviations* from the
#' estimate, under the `scheme` of the intervals. Each step counts net of the earlier ones, and in
#' units of its mean squared deviation. Pairs are tested by falling statistic against the largest
#' draw among those that no path joins yet, so the chance of any false relation is about `alpha`. It
#' is less accurate than the two methods above.
#'
#' **`"hu"`** is the paper's Algorithms 1 and 2 with sections 5.3 and 5.5, using the centred
#' deviation. It is here for replication only: it nearly always puts every series in one class,
#' and in simulations recovers about a fifth of the paper's five graphs exactly, where the default
#' recovers nearly nine in ten.
#'
#' The edges of the last two stand for relations that may be indirect, so they report no periods or
#' chains. See `vignette("classification")`.
#'
#' @section Series in levels:
#' If the model has unit roots (see [fit_var()]), a cause that has one enters through its level, its
#' differences or both. The posterior learns the sizes of the two kinds apart. [causal_edges()] then
#' has a column `through`: `"levels"` if the effect is drawn towards the cause's level, whatever
#' else it does, and `"differences"` if it follows only the cause's changes. `lag` and `estimate`
#' refer to that term. A stationary cause always acts through its level. The other methods decide by
#' the long-run test of [granger_test()].
#'
#' @section Large systems:
#' For a sparse fit (see [fit_var()]), an edge's probability is that of its selection, given the
#' other coefficients that were selected. Graphs are drawn from those probabilities independently.
#' The shares then rest on the edges that are kept, and not on every series that reaches an effect.
#' Above 15 series the printout is an outline, and the plot shows the strongest edges.
#'
#' @section Shares:
#' The VAR is then refitted so that each series depends only on those that reach it, with shocks
#' ordered by level (the paper's Figures 8 and 9). Each exogenous class gets its own
#' [causality_distribution()], and each follower a [local_causality()]. Pass the result to those
#' functions, or to [influence_matrix()], for other horizons or quotas.
#'
#' The intervals carry the doubt about the graph. Each replicate takes a graph from the sampler, or
#' for the other methods from a test level near `alpha`. Half of the replicates also let in every
#' series of a higher level, since an effect too faint to find can still hold a share. Only with a
#' `quota` is the graph taken as given.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param x Data (see [varcause-input]), a [fit_var()] or a `varest`.
#' @param method `character(1)`. `"posterior"`, `"granger"`, `"shares"` or `"hu"`.
#' @param forbid,require Edges known to be absent or present: `character`, as in
#'   `c("heat -> sun", "* -> volcano")`, where `*` is every other series; a `data.frame` with the
#'   columns `cause` and `effect`; a `list` of `c(cause, effect)`; or a `logical` matrix
#'   `[effect, cause]`. They concern direct edges, not paths.
#' @param threshold `numeric(1)`. The probability above which `"posterior"` keeps an edge.
#' @param alpha `numeric(1)`. The level of the other methods' tests.
#' @param adjust `character(1)`. A method of [stats::p.adjust()], for `"granger"`.
#' @param vcov,hac_lags As in [granger_test()], for `"granger"`.
#' @param n_draws `integer(1)`. Graphs sampled by `"posterior"`, or replicates of `"shares"` (999,
#'   or more for a small `alpha`) and per test of `"hu"` (200). By default 1,000 graphs, and up to
#'   16,000 when the shocks are strongly correlated or the sampler's two chains disagree.
#' @return A `varcause_structure`. `as.data.frame()` gives each `series` with its `class`, `level`,
#'   `role`, the `probability` of that role (`"posterior"` only), whether it is `isolated`, and an
#'   exogenous series' `share` of its class with limits. See also [causal_edges()] and
#'   [reachability()]. The list holds:
#' * `classes`, one row per class. Its `period` is the greatest common divisor of the lengths of
#'   its cycles, counted in edges. `members` lists their series.
#' * `class_reach`, a logical matrix of which class reaches which.
#' * `chains`, the shortest circular chain through each edge.
#' * `reach_probability`, the probability of a path between each pair.
#' * `model`, the restricted fit, and `local`, its [local_causality()]; `coef()` and `confint()`
#'   give those shares.
#' * `correlated`, the pairs in different classes whose shocks are strongly correlated.
#'
#' `plot()` draws the graph, or with `type = "shares"` the local shares.
#' @inherit influence_matrix references
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
#' set.seed(1)
#' found <- causal_structure(growth, p = 2, n_boot = 199)
#' found
#' plot(found)
#' causal_edges(found)
#' @export
causal_structure <- function(x, ..., method = c("posterior", "granger", "hu", "shares"),
                             forbid = NULL, require = NULL, threshold = 0.5, alpha = 0.05,
                             adjust = "BH", vcov = NULL, hac_lags = NULL, n_draws = NULL,
                             horizon = NULL, n_boot = NULL, level = 0.95, scheme = NULL,
                             block_length = NULL, correct_bias = TRUE,
                             threads = getOption("varcause.threads", 2)) {
  method <- check_option(method, "method", c("posterior", "granger", "hu", "shares"))
  unused <- list(
    posterior = c("alpha", "adjust", "vcov", "hac_lags"), granger = c("threshold", "n_draws"),
    hu = c("threshold", "adjust", "vcov", "hac_lags")
  )
  unused$shares <- unused$hu
  refuse_unused(stated_arguments(unused[[method]]), paste0("method = \"", method, "\""))
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  settings <- list(
    threshold = check_fraction(threshold, "threshold"), alpha = check_fraction(alpha, "alpha"),
    adjust = check_option(adjust, "adjust", stats::p.adjust.methods),
    n_draws = if (!is.null(n_draws)) check_count(n_draws, "n_draws", lowest = 10),
    vcov = vcov, hac_lags = hac_lags,
    horizon = if (!is.null(horizon)) check_count(horizon, "horizon", infinite = TRUE),
    threads = plan$threads, plan = plan
  )
  wide <- !method %in% path_methods && !is.function(vcov) && !is.matrix(vcov)
  fit <- as_test_fit(x, ..., wide = wide)
  plan <- affordable_plan(plan, fit)
  known <- fit_knowledge(fit, forbid, require)
  fit <- apply_forbidden(fit, known$forbidden, reselect = !is_model(x))
  search <- switch(method,
    posterior = if (selects(fit)) search_selection else search_posterior,
    granger = search_granger,
    hu = search_hu,
    shares = search_shares
  )
  searched <- if (method == "posterior") with_search_lags(fit) else fit
  graph <- search(searched, known$required, settings)
  graph$found <- graph$found | known$required
  spec <- with_found_lags(fit, graph)
  if (unit_roots(fit) > 0) {
    graph$through <- edge_channels(refit(fit, from = spec), graph, settings$alpha)
  }
  result <- read_structure(graph, method)
  # Each series depends only on those that reach it.
  model <- refit(fit, graph = if (!all(result$reach)) result$reach, from = spec)
  model$identified <- list(
    kind = "hierarchy", ancestors = result$reach, level = result$nodes$level,
    horizon = settings$horizon,
    graphs = matrix(as.raw(graph$graphs | c(known$required)), length(graph$found))
  )
  result$local <- new_local(influence_matrix(model), NULL, Inf, plan)
  result$correlated <- correlated_pairs(model, result$nodes$class)
  shown <- settings[c("threshold", "alpha", "adjust", "n_draws")]
  details <- list(series = fit$series, model = model, method = method, settings = shown)
  new_result(c(result, details), c("varcause_structure", "varcause_graph", "varcause_identified"))
}

# The methods whose edges stand for paths, direct or not.
path_methods <- c("hu", "shares")

#' Refit without forbidden edges, selecting the order again if it was selected with them
#' @param fit A `varcause_fit`.
#' @param forbidden `logical` matrix `[effect, cause]`.
#' @param reselect `logical(1)`. Whether the order is still open to change.
#' @noRd
apply_forbidden <- function(fit, forbidden, reselect) {
  if (!any(forbidden & !impossible_edges(fit))) {
    return(fit)
  }
  spec <- respecify(specification(fit), constrain = edge_rules(forbidden))
  if (reselect && by_criterion(fit$selection)) {
    chosen <- choose_lags(spec, fit$selection$criterion, nrow(fit$selection$criteria))
    spec <- chosen$spec
    fit$selection <- chosen$selection
  }
  refit(fit, from = spec)
}

#' The specification with the lags that a graph's edges need; a sparse one has no other edges
#' @param fit A `varcause_fit`.
#' @param graph The result of a search.
#' @noRd
with_found_lags <- function(fit, graph) {
  if (!selects(fit)) {
    order <- max(fit$p, (graph$order %||% graph$lag)[graph$found], na.rm = TRUE)
    return(respecify(specification(fit), lags = if (order > fit$p) seq_len(order) else fit$lags))
  }
  strongest <- outer(replace(graph$lag, is.na(graph$lag), 0), fit$lags, "==")
  kept <- graph$found | diag(length(fit$series)) == 1
  selection <- selection_of(fit)
  selection$selected <- (selection$selected | c(strongest)) & c(kept)
  respecify(specification(fit), estimator = selection)
}

#' Everything that follows from a found graph
#' @param graph The result of a search.
#' @param method `character(1)`.
#' @noRd
read_structure <- function(graph, method) {
  reach <- paths_of(graph$found)
  nodes <- classify_series(reach)
  classes <- describe_classes(nodes, graph$found, reach)
  exogenous <- graph$exogenous_probability %||% NA_real_
  nodes$role[which(exogenous > 0.5)] <- "exogenous"
  nodes$role[which(exogenous < 0.5)] <- "endogenous"
  nodes$isolated <- nodes$isolated & nodes$role == "exogenous"
  nodes$probability <- pmax(exogenous, 1 - exogenous)
  if (method %in% path_methods) {
    classes$classes$period <- NA_integer_
    classes$chains <- list()
  }
  evidence <- graph[
    intersect(c("lag", "estimate", "probability", "p_value", "through", "found"), names(graph))
  ]
  c(
    list(nodes = nodes, edges = edge_table(evidence), reach = reach), classes,
    list(reach_probability = graph$reach_probability, sampling = graph$sampling)
  )
}

# Long samples make faint correlations significant, and those are too small to change a class.
strong_correlation <- 0.3

#' Pairs in different classes whose residuals are strongly and significantly correlated
#' @param model A `varcause_fit`.
#' @param class `integer`. Each series' class.
#' @noRd
correlated_pairs <- function(model, class) {
  correlation <- by_pair(stats::cov2cor(model$sigma), model$series)
  apart <- outer(class, class, ">")
  critical <- stats::qnorm(1 - doubt_level / 2 / max(1, sum(apart)))
  significant <- tanh(critical / sqrt(min(equation_df(specification(model)))))
  strong <- abs(correlation) > max(strong_correlation, significant)
  table <- pair_table(correlation, "correlation")[apart & strong, ]
  names(table)[1:2] <- c("first", "second")
  `rownames<-`(table[order(-abs(table$correlation)), ], NULL)
}
