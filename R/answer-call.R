#' What drives what, and how much
#'
#' Finds which series drive which, and what share of the system's movement traces back to each. It
#' samples one posterior over the links and their coefficients, and every number that it reports is
#' a summary of the same draws. The model adapts to the data as [varcause-adaptation] describes.
#'
#' @section Model:
#' \deqn{y_t = B y_t + A_1 y_{t-1} + \dots + A_p y_{t-p} + D d_t + u_t.}
#' Each series' own lags are always in, and are shrunk towards those of the others. Any other
#' coefficient may be zero. How often each lag is used, and how large its coefficients are, is
#' learnt from all equations together. Within the period a pair is unrelated, is linked one way or
#' the other in \eqn{B}, or shares a shock, so that its \eqn{u_t} are correlated. The links in
#' \eqn{B} form no cycle.
#'
#' A series that may have a unit root enters by its level and its differences. In each draw it is a
#' random walk, or reverts to its mean slowly or fast, so no cointegration rank is taken as known.
#' Half of the chains do without any season, trend or shift whose p-value is above 0.0001. Where all
#' series are mostly at their minimum, as rare counts are, the prior expects nine links in ten to be
#' positive.
#'
#' A link may also be a curve or a product, if the data clearly say so; see [varcause-curves].
#' `plot(x, type = "curves")` draws those, for all series or for some `effect`.
#'
#' Missing values, the unseen periods of a slower series and the true values behind noisy readings
#' are drawn along with the rest; see [varcause-latent]. `fitted(x, what = "series")` gives them.
#'
#' From four series on, a shock that many share may be a latent factor. The factor's lags are then
#' regressors too, so that its effect is not mistaken for links among the series.
#'
#' Three things can direct a link within the period.
#' * **Lags.** If x acts on y at once, x's own past reaches y in proportion. With a shared shock it
#'   does not.
#' * **Shocks that are not normal,** and
#' * **volatility that changes by shock.** Both count only as far as the shocks look independent,
#'   and never for more than odds of about 150 to 1.
#'
#' The first rests on sparsity, since a shared shock and some lagged links can mimic any link within
#' the period. So in a dense system, and among series with no memory, the answer is often that a
#' pair *moves together*. Such a pair is no edge. An arrow within the period needs three quarters of
#' the probability that its pair is related, since chance alone often gives one direction over half.
#'
#' In a long sample, measurement noise and curves produce small spurious links beside every strong
#' one. A link is taken for such a *trace*, and no edge, if its `strength` is under 0.03 and under a
#' fifth of that of every link in some other chain between its two series. `summary()` lists the
#' traces, since real but weak feedback looks the same. `require` keeps one.
#'
#' @section Roles and shares:
#' In each draw a series is *exogenous* if it reaches every series that reaches it. The shares are
#' the mean of each draw's [causality_distribution()], so none exceeds the probability that its
#' series is exogenous. A draw gives a shared shock to the series that is higher in its hierarchy,
#' and to either at random if neither is. The intervals carry that doubt, and the doubt about the
#' graph.
#'
#' Groups that nothing joins split the total by their sizes. A series that no edge touches thus has
#' a share, but causes nothing; the printout marks it.
#'
#' The horizon is infinite. An unstable draw stops at 500 steps. So does one with over 60 series
#' times lags, and one in which a series with a unit root has only causes whose effects fade, which
#' would get no share in the limit.
#'
#' @section Sampling:
#' Four Markov chains run from a fixed seed, so the same data give the same answer. If they disagree
#' about an edge, those of a small model without measurement noise discard their draws and go on for
#' three times as long. Any disagreement that remains is a doubt. A large model has twelve chains.
#' Under a `future::plan()`, chains and draws are spread over the workers with the same result; see
#' [varcause-resampling].
#'
#' Above 20 series, or 256 series times lags, a search stands in for the chains, unless there are
#' unit roots. Lagged links then come from the sparse model of [fit_var()], and links within the
#' period from [sparse_network()]. Each is drawn by itself, with its probability given the others.
#' Such probabilities are too confident, and common factors stay out of the shares. Above 30 series
#' there are also fewer draws, down to 20.
#'
#' @param y Data (see [varcause-input]), a [fit_var()] or a `varest`.
#' @param ... Options of [fit_var()]. Here `p` only bounds the lags. A `rank` says which series have
#'   unit roots, and each draw then has the relations that its links imply.
#' @param forbid,require Edges known to be absent or present, at any lag or within the period, in
#'   the forms that [causal_structure()] takes.
#' @param n_draws `integer(1)`. The number of draws; by default 1,000.
#' @param horizon `numeric(1)`. The forecast steps that the shares refer to; by default infinite.
#' @param level `numeric(1)`. The intervals' coverage. `confint()` gives them at any other.
#' @param threads `integer(1)`. The number of threads.
#' @return A `varcause_answer`, which any method takes in place of data or a fit.
#' * `as.data.frame()` gives each `series` with its `class`, `level` and `role`, that role's
#'   `probability`, its `share` with limits, and whether it is `isolated`. `coef()` and `confint()`
#'   give the shares.
#' * [causal_edges()] gives the edges that are likelier than not. `lag` is each one's likeliest, 0
#'   within the period, and `estimate` that coefficient. `strength` is how far the log variance of
#'   the effect's shock would rise without the link. `shape` is `"line"`, `"curve"` or `"product"`.
#' * `$shared` lists the pairs that move together, with the `probability` that they are related
#'   within the period, and the `correlation` of their residuals.
#' * `$omega` is the mean [influence_matrix()], and `$classes`, `$chains` and `$reach_probability`
#'   are as in [causal_structure()].
#'
#' Tests of the result use the adapted fit with every link present. Forecasts, and responses
#' unless there are curves, use `$model`, its least-squares fit in which each series depends only on
#' those that reach it.
#' @references Hu, X. (2021). Decoding causality by fictitious VAR modeling. arXiv:2111.07465.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
#' answer <- varcause(growth)
#' answer
#' plot(answer)
#' causal_edges(answer)
#' @export
varcause <- function(y, ..., forbid = NULL, require = NULL, n_draws = NULL, horizon = NULL,
                     level = 0.95, threads = getOption("varcause.threads", 2)) {
  if (missing(y)) fail("`y` is missing. Give the data, with one column per series.")
  plan <- interval_plan(NULL, NULL, NULL, threads, NULL, level)
  if (!is.null(n_draws)) n_draws <- check_count(n_draws, "n_draws", lowest = 10)
  if (!is.null(horizon)) horizon <- check_count(horizon, "horizon", infinite = TRUE)
  options <- if (is_model(y)) list(...) else bounding_options(list(...))
  model <- rlang::exec(posterior_model, y, !!!options,
    forbid = forbid, require = require, n_draws = n_draws, horizon = horizon, threads = plan$threads
  )
  distribution <- new_distribution(posterior_influence(model, NULL, NULL, plan$threads), NULL, plan)
  found <- read_posterior_structure(posterior_of(model))
  fields <- list(
    shares = distribution$shares, bootstrap = distribution$bootstrap, level = plan$level,
    omega = distribution$influence$omega, horizon = distribution$influence$horizon,
    series = model$series, model = model
  )
  new_result(c(found, fields), c("varcause_answer", "varcause_graph", "varcause_identified"))
}

#' Options of `fit_var()` under which the model still adapts, and `p` only bounds the lags
#' @param options `list`.
#' @noRd
bounding_options <- function(options) {
  check_dots(options, fit_options())
  options <- compact(options)
  stated_lags(options[["p"]], options$lags, options$max_p)
  names(options)[names(options) == "p"] <- "max_p"
  options$adapt <- options$adapt %||% TRUE
  options
}

#' @export
coef.varcause_answer <- function(object, ...) just(object$shares, ...)

#' @export
confint.varcause_answer <- function(object, parm, level = object$level, ...) {
  confint.varcause_distribution(object, parm, level, ...)
}

#' @export
predict.varcause_answer <- function(object, ...) stats::predict(object$model, ...)

#' @export
fitted.varcause_answer <- function(object, ...) stats::fitted(object$model, ...)

#' @export
as.data.frame.varcause_answer <- function(x, ...) {
  no_options(...)
  limits <- draw_limits(x$bootstrap, x$level)
  data.frame(
    x$nodes[c("series", "class", "level", "role", "probability")], share = unname(x$shares),
    lower = limits[, 1], upper = limits[, 2], isolated = x$nodes$isolated
  )
}
