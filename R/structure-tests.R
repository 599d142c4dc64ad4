#' Test whether a group of series is exogenous
#'
#' If nothing outside a group drives it, the other series have no share in the
#' [causality_distribution()]. The statistic is their total share,
#' \eqn{\sum_{j \notin G} \hat\pi_j}, with the group's shocks ordered first. Its null distribution
#' comes from a bootstrap of the model in which their lags are removed from the group's equations.
#'
#' Each replicate supplies the group's rows of the influence matrix, and the other rows stay as
#' estimated. That keeps the level whether or not the group drives the others.
#'
#' `statistic = "wald"` uses the Wald statistic of the removed coefficients, with the same
#' bootstrap. It has more power in large systems and with unit roots, but does not say how much the
#' others matter.
#'
#' @inheritParams causal_structure
#' @param exogenous `character`. The series claimed to be exogenous.
#' @param statistic,test `character(1)`. `"share"` or `"wald"`. Either name will do.
#' @param n_boot `integer(1)`. The number of bootstrap replicates.
#' @return An `htest`.
#' @inherit influence_matrix references
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "cpi", "m1")]))
#' set.seed(1)
#' exogeneity_test(growth, exogenous = c("cpi", "m1"), p = 2)
#' @export
exogeneity_test <- function(x, exogenous, ..., statistic = c("share", "wald"), horizon = NULL,
                            n_boot = 999, scheme = NULL, block_length = NULL,
                            threads = getOption("varcause.threads", 2), test = NULL) {
  if (!is.null(test)) {
    statistic <- either_name(test = test, statistic = if (!missing(statistic)) statistic)
  }
  statistic <- check_option(statistic, "statistic", c("share", "wald"))
  if (statistic == "wald" && !is.null(horizon)) refuse_unused("horizon", "statistic = \"wald\"")
  plan <- resampling_plan(check_count(n_boot, "n_boot"), scheme, block_length, threads)
  fit <- as_test_fit(x, ...)
  exogenous <- check_series(exogenous, "exogenous", nameable(fit))
  others <- setdiff(fit$series, exogenous)
  if (length(others) == 0) {
    fail("`exogenous` names every series, which leaves nothing to test against.")
  }
  check_testable(fit, others, exogenous)
  outcome <- if (statistic == "share") {
    outside_share(fit, exogenous, others, horizon, plan)
  } else {
    outside_wald(fit, exogenous, others, plan)
  }
  group <- paste(listing(exogenous), if (length(exogenous) == 1) "is" else "are")
  hypotheses <- c(
    paste(group, "exogenous, not driven by", listing(others, "or")),
    paste(listing(others, "or"), "drives", listing(exogenous, "or"))
  )
  fit_test(fit, "Bootstrap test of exogeneity", hypotheses, outcome$value,
    c(replicates = nrow(outcome$draws)), bootstrap_p_value(outcome$value, outcome$draws),
    cause = others, effect = exogenous
  )
}

#' @inheritParams outside_share
#' @noRd
outside_wald <- function(fit, exogenous, others, plan) {
  spec <- specification(fit)
  hypothesis <- engine_hypothesis(fit, others, exogenous)
  count <- length(others) * length(exogenous) * length(fit$lags)
  form <- covariance_form(NULL, NULL, spec, "wald", hypothesis$effects, count)
  list(
    value = c(Wald = in_core(cpp_granger_statistic(engine_data(spec), hypothesis, form))),
    draws = draws(spec, plan, 1, cpp_bootstrap_granger, hypothesis, form)$parts$statistic
  )
}

#' The statistic's `value`, and its `draws` under the null
#' @param fit A `varcause_fit`.
#' @param exogenous,others `character`.
#' @param horizon As in [exogeneity_test()].
#' @param plan The result of `resampling_plan()`.
#' @noRd
outside_share <- function(fit, exogenous, others, horizon, plan) {
  horizon <- choose_horizon(fit, horizon)
  if (horizon == 1) fail("At `horizon = 1` no lag has acted yet, so there is nothing to test.")
  span <- engine_horizon(fit, horizon)
  order <- choose_shocks(fit, "cholesky", NULL, span)$order
  order <- c(intersect(order, exogenous), intersect(order, others))
  influence <- influence_matrix(fit, horizon = horizon, order = order)
  shares <- trace_shares(influence, engine_tracing(rbind(starting_weights(influence, NULL))))
  places <- match(order, fit$series)
  null <- draws(fit, plan, 1, cpp_bootstrap_outside_share, places, length(exogenous), span)
  share <- sum(shares[fit$series %in% others])
  list(value = c(`share of the others` = share), draws = null$parts$statistic)
}

#' Test whether an instantaneous link changes the causality distribution
#'
#' Writes the residuals as a recursive system, \eqn{u_t = A_0 u_t + e_t}, and compares the
#' [causality_distribution()] \eqn{\tilde\pi} with the distribution \eqn{\pi} that remains when the
#' entry of \eqn{A_0} from `cause` to `effect` is set to zero. The statistic is the total share
#' that moves, \eqn{\sum_j |\tilde\pi_j - \pi_j| / 2}. Its null distribution comes from a bootstrap
#' without the link, in which each replicate supplies that one entry.
#'
#' The direction of the link is your assumption: covariances cannot reveal it. A link can exist
#' and yet move no share, for example between two followers; this test will then rarely reject.
#' [instantaneous_test()] asks only whether the link exists.
#'
#' @inheritParams exogeneity_test
#' @param cause,effect `character(1)`. The two ends of the link.
#' @param order `character`. The recursive order of all series, with `cause` before `effect`. By
#'   default the pair comes last, so that the link is net of every other series.
#' @param scheme `character(1)`. `"residual"` or `"block"`; see [varcause-resampling].
#' @return An `htest`, whose `estimate` is the cause's share with and without the link.
#' @inherit influence_matrix references
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "cpi")]))
#' set.seed(1)
#' instantaneous_effect_test(growth, cause = "realcons", effect = "realgdp", p = 2)
#' @export
instantaneous_effect_test <- function(x, cause, effect, ..., order = NULL, horizon = NULL,
                                      n_boot = 999, scheme = NULL, block_length = NULL,
                                      threads = getOption("varcause.threads", 2)) {
  scheme <- check_option(scheme %||% "residual", "scheme", c("residual", "block"))
  plan <- resampling_plan(check_count(n_boot, "n_boot"), scheme, block_length, threads)
  fit <- as_test_fit(x, ...)
  pair <- unlist(check_sides(cause, effect, nameable(fit), single = TRUE))
  span <- engine_horizon(fit, choose_horizon(fit, horizon))
  recursion <- choose_shocks(fit, "cholesky", order, span)$order
  if (is.null(order)) recursion <- c(setdiff(recursion, pair), pair)
  if (diff(match(pair, recursion)) < 0) fail("`order` must put `cause` before `effect`.")
  link <- lapply(list(cause = pair[1], effect = pair[2], order = recursion), match, fit$series)
  shares <- in_core(cpp_link_shares(engine_model(fit), link, span))
  null <- draws(fit, plan, nrow(shares), cpp_bootstrap_link_shares, link, span)$parts$shares
  moved <- function(with_link) sum(abs(with_link - shares[, "without"])) / 2
  fit_test(fit, "Bootstrap test of an instantaneous effect",
    c(
      paste(pair[1], "has no instantaneous effect on", pair[2]),
      paste("an instantaneous effect of", pair[1], "on", pair[2], "moves the shares")
    ),
    c(`share moved` = moved(shares[, "with"])), c(replicates = nrow(null)),
    bootstrap_p_value(moved(shares[, "with"]), apply(null, 1, moved)),
    notes = "The direction of the link is assumed, not tested.",
    estimate = stats::setNames(
      shares[link$cause, ], paste("share of", pair[1], c("with it", "without it"))
    ),
    cause = pair[[1]], effect = pair[[2]]
  )
}
