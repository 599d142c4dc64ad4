#' VARLiNGAM: instantaneous and lagged effects
#'
#' Estimates the structural VAR
#' \deqn{y_t = B_0 y_t + B_1 y_{t-1} + \dots + B_p y_{t-p} + e_t,}
#' where \eqn{B_0} has no cycles and the shocks \eqn{e_t} are independent and not Gaussian. Those
#' assumptions let the data decide who moves first within a period. The VAR \eqn{M_l} is fitted, its
#' residuals are put in causal order, and each series is regressed on the series before it and on
#' all lags. Without pruning, \eqn{B_l = (I - B_0) M_l}.
#'
#' @section Order:
#' `"direct"` (DirectLiNGAM) takes the series that looks least like an effect of any other by
#' pairwise entropies, regresses it out, and repeats. `"ica"` reads the order from the independent
#' components. Neither uses random numbers.
#'
#' @section Pruning:
#' The weakest coefficient of an equation is dropped, and the rest refitted, until each one left
#' raises twice the log-likelihood by at least
#' \deqn{s\,(\log T + \log K).} This is the extended BIC, with \eqn{K} the mean number of
#' candidates per equation and \eqn{s} the `prune_strength`.
#'
#' @inheritParams causal_structure
#' @inheritParams varcause-resampling
#' @param method `character(1)`. `"direct"` or `"ica"`.
#' @param prune `logical(1)`. `FALSE` keeps every coefficient that the order allows.
#' @param prune_strength `numeric(1)`. Larger values keep fewer edges.
#' @param forbid,require Known edges, in any form that [causal_structure()] takes. A forbidden edge
#'   is absent at every lag. A required one is present at lag 0, so its cause comes first. In a
#'   `data.frame`, a column `lag` confines each edge to that lag.
#' @param n_boot `integer(1)`. Replicates, each of which refits the VAR, the order and the pruning.
#' @return A `varcause_lingam`: a list with
#' * `order`, the names from first to last;
#' * `B`, the array `[effect, cause, lag]` for lags 0 to `p`, which `coef()` also gives;
#' * `residuals` of the VAR, and the structural `shocks`;
#' * `normality`, a Jarque-Bera test of each shock, and `independence`, a rank test for each pair of
#'   whether they are large at the same times, with Holm's adjustment;
#' * with a bootstrap, `precedence` `[later, earlier]`, how often one series came before another,
#'   and `order_frequency`, how often the whole order recurred.
#'
#' `as.data.frame()` lists the coefficients and [causal_edges()] those between different series. The
#' `probability` is the share of replicates that keep a coefficient. The `p_value` ignores the
#' search, so it is optimistic. `plot()` unrolls the graph over time; `type = "summary"` does not.
#'
#' [influence_matrix()], [causality_distribution()] and [impulse_response()] accept the result, and
#' use its VAR with this order of the shocks. That VAR is not pruned, but it is estimated without
#' the forbidden edges, in each bootstrap too. Tests and searches that are given the result leave
#' the forbidden lags out.
#' @references Hyvärinen, A., Zhang, K., Shimizu, S. and Hoyer, P. O. (2010). Estimation of a
#'   structural vector autoregression model using non-Gaussianity. *Journal of Machine Learning
#'   Research*, 11, 1709-1731.
#'
#' Hyvärinen, A. and Smith, S. M. (2013). Pairwise likelihood ratios for estimation of non-Gaussian
#' structural equation models. *Journal of Machine Learning Research*, 14, 111-152.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv")]))
#' set.seed(1)
#' found <- var_lingam(growth, p = 1, n_boot = 99)
#' found
#' plot(found)
#' @export
var_lingam <- function(x, ..., method = c("direct", "ica"), prune = TRUE, prune_strength = 1,
                       forbid = NULL, require = NULL, n_boot = 0, level = 0.95, scheme = NULL,
                       block_length = NULL, correct_bias = FALSE,
                       threads = getOption("varcause.threads", 2)) {
  method <- check_option(method, "method", c("direct", "ica"))
  prune <- check_flag(prune, "prune")
  if (!is_number(prune_strength) || !is.finite(prune_strength) || prune_strength <= 0) {
    reject(prune_strength, "prune_strength", "a positive number")
  }
  if (!prune) refuse_unused(stated_arguments("prune_strength"), "prune = FALSE")
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level, kilian = FALSE)
  plan$over_models <- FALSE
  fit <- as_test_fit(x, ...)
  n <- length(fit$series)
  known <- lingam_knowledge(fit, forbid, require)
  candidates <- n * length(fit$lags) + (n - 1) / 2
  penalty <- if (prune) prune_strength * log(nobs(fit) * candidates) else 0
  settings <- c(list(ica = method == "ica", penalty = penalty), lapply(known, matrix, n))
  data <- engine_data(fit)
  estimate <- in_core(cpp_lingam(data, settings, plan$threads))
  units <- as.vector(outer(data$scale, data$scale, "/"))
  labels <- list(effect = fit$series, cause = fit$series, lag = 0:fit$p)
  structural <- array(0, lengths(labels, use.names = FALSE), labels)
  structural[, , 1 + c(0, fit$lags)] <- estimate$coefficients * units
  volatility <- volatility_of(specification(fit))
  shocks <- structural_shocks(data, estimate$coefficients, volatility)
  result <- list(
    order = fit$series[estimate$order], B = structural, p = fit$p, residuals = fit$residuals,
    shocks = shocks * volatility,
    coefficients = coefficient_table(fit, structural, estimate$statistics), method = method,
    penalty = penalty, converged = estimate$converged, level = level, series = fit$series
  )
  result <- c(result, check_shocks(shocks))
  result$model <- identified_model(fit, result, known)
  if (plan$count > 0) {
    width <- length(estimate$coefficients) + n
    found <- draws(fit, plan, width, cpp_bootstrap_lingam, settings)
    result <- with_lingam_bootstrap(result, found, units, plan)
  }
  table <- result$coefficients
  result$edges <- `rownames<-`(table[table$cause != table$effect, ], NULL)
  new_result(result, c("varcause_lingam", "varcause_graph", "varcause_identified"))
}

#' Known edges as logical arrays `[effect, cause, c(0, lags)]`
#' @param fit A `varcause_fit`.
#' @param forbid,require As in [var_lingam()].
#' @noRd
lingam_knowledge <- function(fit, forbid, require) {
  lags <- c(0, fit$lags)
  by_lag <- function(edges, name, default) {
    if (is.list(edges) && !is.data.frame(edges) && "lag" %in% names(edges)) {
      edges <- expand.grid(edges)
    }
    stated <- if (is.data.frame(edges)) edges[["lag"]]
    if (!all(stated %in% c(NA, lags))) {
      reject(stated, paste0(name, "$lag"), paste("among the lags", listing(lags)))
    }
    vapply(lags, function(lag) {
      if (is.null(stated)) {
        return(edge_matrix(edges, name, nameable(fit)) & lag %in% default)
      }
      applies <- ifelse(is.na(stated), lag %in% default, stated == lag)
      edge_matrix(edges[applies, names(edges) != "lag"], name, nameable(fit))
    }, by_pair(NA, fit$series))
  }
  spec <- specification(fit)
  forbidden <- by_lag(forbid, "forbid", lags) | constrained_edges(spec, "forbidden", lags)
  required <- by_lag(require, "require", 0) | constrained_edges(spec, "required", lags)
  refuse_contradiction(apply(forbidden & required, 1:2, any))
  required_now <- required[, , 1]
  cyclic <- required_now & t(paths_of(required_now))
  if (any(cyclic)) {
    fail("The required edges form a cycle within one period: ", listing(edge_labels(cyclic)), ".",
      hint = paste(
        "Give some of them a later `lag`, in a data frame with the columns `cause`, `effect` and",
        "`lag`."
      )
    )
  }
  list(forbidden = forbidden, required = required)
}

#' What the structural equations leave unexplained, divided by the volatility
#' @param data The result of `engine_data()`.
#' @param coefficients `numeric` matrix. The core's, for lag 0 and the model's lags.
#' @param volatility `numeric`. By explained row.
#' @noRd
structural_shocks <- function(data, coefficients, volatility) {
  lagged <- lapply(c(0, data$lags), function(lag) data$series[, data$rows - lag])
  shocks <- t(lagged[[1]] - cpp_times(coefficients, do.call(rbind, lagged))) / volatility
  if (nrow(data$exogenous) > 0) {
    basis <- qr.Q(qr(t(data$exogenous[, data$rows, drop = FALSE]) / volatility))
    shocks <- shocks - cpp_times(basis, cpp_times(t(basis), shocks))
  }
  shocks * rep(data$scale, each = nrow(shocks))
}

#' @param fit A `varcause_fit`.
#' @param structural `numeric` array `[effect, cause, lag 0..p]`.
#' @param statistics `numeric` matrix of squared t statistics, 0 where there was no candidate.
#' @noRd
coefficient_table <- function(fit, structural, statistics) {
  table <- pair_table(structural[, , 1 + c(0, fit$lags)], "estimate")
  df <- nobs(fit) - ncol(fit$D) - rowSums(structural != 0)
  data.frame(table[c("cause", "effect")],
    lag = rep(c(0L, fit$lags), each = length(fit$sigma)), estimate = table$estimate,
    p_value = replace(wald_p_value(as.vector(statistics), 1, df), statistics == 0, NA),
    found = table$estimate != 0
  )
}

#' Whether the shocks are non-Gaussian and independent
#' @param shocks `numeric` matrix.
#' @noRd
check_shocks <- function(shocks) {
  white <- t(standardise(shocks, TRUE)$values)
  statistic <- jarque_bera_terms(white)
  scores <- as.vector(scale(seq_len(nrow(white)))) / sqrt(nrow(white) - 1)
  ranks <- vapply(seq_len(ncol(white)), function(j) {
    replace(scores, order(abs(white[, j]), method = "radix"), scores)
  }, scores)
  sizes <- by_pair(cpp_times(t(ranks), ranks), colnames(shocks))
  pairs <- pair_table(sizes, "correlation")[lower.tri(sizes), ]
  p_value <- 2 * stats::pnorm(-abs(pairs$correlation) * sqrt(nrow(shocks) - 1))
  list(
    normality = data.frame(
      series = colnames(shocks), statistic = statistic, p_value = wald_p_value(statistic, 2, Inf)
    ),
    independence = data.frame(
      first = pairs$cause, second = pairs$effect, correlation = pairs$correlation,
      p_value = stats::p.adjust(p_value, "holm")
    )
  )
}

#' @param result `list`. The fields of a `varcause_lingam`.
#' @param found The result of `draws()`.
#' @param units `numeric`. Restates one lag's coefficients in the user's units.
#' @param plan The result of `interval_plan()`.
#' @noRd
with_lingam_bootstrap <- function(result, found, units, plan) {
  table <- result$coefficients
  places <- found$parts$place + 1
  coefficients <- t(t(found$parts$coefficients) * units)
  shown <- which(table$cause != table$effect | table$lag > 0)
  bootstrap <- keep_debiased(found, coefficients, table$estimate, plan, shown)
  # Total effects need acyclic coefficients, and the correction for bias can create cycles.
  if (plan$correct_bias) bootstrap$uncorrected <- coefficients
  limits <- draw_limits(bootstrap, plan$level)
  result$coefficients <- cbind(table[names(table) != "found"],
    probability = colMeans(coefficients != 0), lower = limits[, 1], upper = limits[, 2],
    table["found"]
  )
  result$precedence <- apply(places, 2, function(earlier) colMeans(places > earlier))
  dimnames(result$precedence) <- list(later = result$series, earlier = result$series)
  result$order_frequency <- mean(colSums(t(places) != match(result$series, result$order)) == 0)
  c(result, list(bootstrap = bootstrap))
}
