#' Classify series as drivers and followers
#'
#' Finds which series drive which, and reads the system's hierarchy from that graph. A *class* is a
#' set of series that all reach each other. It is *exogenous* if nothing enters it and *endogenous*
#' otherwise. Exogenous classes are at level 1; every other class is one level below its lowest
#' cause. A series with no link is *isolated*.
#'
#' By default the graph, the roles and the local shares are those of [varcause()], and `n_boot` is
#' the number of its draws behind the intervals. The rest of this page concerns the searches among
#' lags alone. They apply to a model that you state (see [varcause-adaptation]), to another
#' `method`, and if you ask for a bootstrap by `scheme`, `block_length` or `correct_bias`.
#'
#' @section Methods:
#' **`"posterior"`** samples graphs by Gibbs sampling. Own lags are always in, and are shrunk
#' towards their mean over the series. Any other coefficient, in units of the two series' shocks, is
#' \deqn{b \sim (1 - z)\,\delta_0 + z\,[(1 - w)\,N(\pm\mu, \tau^2) + w\,N(0, s^2)].}
#' The rates of one-way edges and of feedback, the rate at which an edge uses each lag, and
#' \eqn{\mu, \tau, s, w} are learnt from all equations together. The prior makes longer lags less
#' likely, and rules out typical sizes under 1.5 standard errors, so an absent edge means "none that
#' this sample could show". The shocks are normal with a full covariance. The sampler has a fixed
#' seed, so the same data always give the same graph. If the order was adapted, the search gets
#' further lags, and the shares use those at which it finds an edge.
#'
#' The graph holds the edges that are likelier than not, and each series gets its likelier role.
#' Roles depend on whole chains of edges, so their probabilities are shrunk where many edges are
#' uncertain. Rarely, or with another `threshold`, several unlikely edges add up to a likely role;
#' the printout then says that the graph does not show it. `class`, `level` and the shares always
#' follow the graph.
#'
#' **`"granger"`** keeps the edges whose F test, given all other series, is significant after
#' adjustment for the number of pairs.
#'
#' **`"shares"`** follows Hu's idea, but tests the impulse responses behind the variance shares
#' against their bootstrap. A pair's statistic is the sum of its squared unit responses at the first
#' two steps and at the model's lags. Its null draws are the same sums for each replicate's
#' *deviations* from the estimate, under the `scheme` of the intervals. Each step's response is
#' orthogonalised against the earlier ones and standardised. The test is a step-down one: pairs are
#' taken from the largest statistic down, and each is compared with the largest draw among the pairs
#' that no path joins yet. So the chance of any false relation is about `alpha`. It is less accurate
#' than the two methods above.
#'
#' **`"hu"`** is the paper's Algorithms 1 and 2 with sections 5.3 and 5.5, using the centred
#' deviation. It is here for replication only: it nearly always puts every series in one class,
#' and in simulations recovers about a fifth of the paper's five graphs exactly, where the posterior
#' recovers nearly nine in ten.
#'
#' The edges of the last two stand for relations that may be indirect, so they report no periods or
#' chains. See `vignette("which-method")`.
#'
#' @section Series in levels:
#' If the model has unit roots (see [fit_var()]), a cause that has one enters through its level, its
#' differences or both. The posterior learns a separate typical size for each kind. [causal_edges()]
#' then has a column `through`: `"levels"` if the effect is drawn towards the cause's level,
#' whatever else it does, and `"differences"` if it follows only the cause's changes. `lag` and
#' `estimate` refer to that term. A stationary cause always acts through its level. The other
#' methods decide by the long-run test of [granger_test()].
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
#' The intervals include the uncertainty about the graph. Each replicate takes a graph from the
#' sampler, or for the other methods from a test level near `alpha`. Half of the replicates also
#' allow every series of a higher level as a cause, since an effect too weak to detect can still
#' have a share. Only with a `quota` is the graph taken as given.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param x Data (see [varcause-input]), a [varcause()], a [fit_var()] or a `varest`.
#' @param method `character(1)`. `"posterior"`, `"granger"`, `"shares"` or `"hu"`.
#' @param forbid,require Edges known to be absent or present: `character`, as in
#'   `c("heat -> sun", "* -> volcano")`, where `*` is every other series; a `data.frame` with the
#'   columns `cause` and `effect`; a `list` of `c(cause, effect)`; or a `logical` matrix
#'   `[effect, cause]`. They concern direct edges, not paths.
#' @param threshold `numeric(1)`. The probability above which `"posterior"` keeps an edge.
#' @param alpha `numeric(1)`. The level of the other methods' tests.
#' @param adjust `character(1)`. A method of [stats::p.adjust()], for `"granger"`.
#' @param vcov,hac_lags As in [granger_test()], for `"granger"`.
#' @param n_draws `integer(1)`. For `"posterior"`, the graphs sampled: by default 1,000, and for a
#'   stated model up to 16,000 when the shocks are strongly correlated or the sampler's two chains
#'   disagree. For `"shares"`, the replicates: 999, or more for a small `alpha`. For `"hu"`, the
#'   replicates per test: 200.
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
#' * `correlated`, the pairs in different classes whose shocks are strongly correlated, and by
#'   default `shared`, as in [varcause()].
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
                             block_length = NULL, correct_bias = NULL,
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
  if (method == "posterior" && !plan$resampled && asks_for_posterior(x, ...)) {
    model <- posterior_model(x, ...,
      forbid = forbid, require = require, n_draws = settings$n_draws, threshold = threshold,
      horizon = settings$horizon, fewest_draws = stated_count(plan), threads = plan$threads
    )
    influence <- posterior_influence(model, NULL, NULL, plan$threads)
    found <- read_posterior_structure(posterior_of(model))
    return(new_structure(found, influence, method, settings))
  }
  wide <- !method %in% path_methods && !is.function(vcov) && !is.matrix(vcov)
  pools <- !method %in% path_methods && pools_over_completions(vcov)
  fit <- as_test_fit(x, ..., wide = wide, latent = if (pools) "dense" else "none")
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
  graph$graphs <- graph$graphs | c(known$required)
  if (unit_roots(fit) > 0) {
    at_found_lags <- refit(fit, from = with_found_lags(fit, graph))
    graph$through <- edge_channels(at_found_lags, graph, settings$alpha)
  }
  influence <- influence_matrix(hierarchy_fit(fit, graph, settings$horizon))
  new_structure(read_structure(graph, method), influence, method, settings)
}

#' @param found The result of `read_structure()`.
#' @param influence The `varcause_influence` of its hierarchy.
#' @param method `character(1)`.
#' @param settings `list` of the checked options of [causal_structure()].
#' @noRd
new_structure <- function(found, influence, method, settings) {
  model <- influence$model
  details <- list(
    local = new_local(influence, NULL, Inf, settings$plan),
    correlated = correlated_pairs(model, found$nodes$class), series = model$series, model = model,
    method = method, settings = settings[c("threshold", "alpha", "adjust", "n_draws")]
  )
  new_result(c(found, details), c("varcause_structure", "varcause_graph", "varcause_identified"))
}

#' Everything that follows from a posterior's graph, with the pairs that only move together
#' @param posterior The result of `posterior_of()`.
#' @noRd
read_posterior_structure <- function(posterior) {
  graph <- c(posterior$graph, list(sampling = posterior$sampling))
  graph$shape <- graph$shape %||% ifelse(graph$probability > 0, "line", NA_character_)
  found <- c(read_structure(graph, "posterior"), list(shared = shared_pairs(posterior)))
  together <- found$nodes$series %in% c(found$shared$first, found$shared$second)
  found$nodes$isolated <- found$nodes$isolated & !together
  found$classes$isolated[found$nodes$class[together]] <- FALSE
  found
}

# The methods whose edges stand for paths, direct or not.
path_methods <- c("hu", "shares")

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
  columns <- c("lag", "estimate", "probability", "p_value", "through", "strength", "shape", "found")
  evidence <- graph[intersect(columns, names(graph))]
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
