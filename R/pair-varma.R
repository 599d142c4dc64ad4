# The longest order that BIC tries, and the rows that each coefficient needs. Longer orders and
# fewer rows admit richer models, which are slower to fit and more often unidentified.
varma_bounds <- c(order = 3, rows_per_coefficient = 3)

#' Test for causality in a vector ARMA model
#'
#' Fits
#' \deqn{y_t = \sum_{l \le p} A_l y_{t-l} + D d_t + u_t + \sum_{l \le q} M_l u_{t-l}}
#' to the causes and effects, with and without the causes' entries in the effects' rows of every
#' \eqn{A_l} and \eqn{M_l}, and compares the likelihoods (Pierce and Haugh's section 9.3). Where
#' shocks have strong moving averages a VAR needs many lags, and this test has more power. Other
#' series in `x` are ignored.
#'
#' The likelihood is Gaussian. It takes the first `p` rows of each run as given, and is exact for
#' the moving average, so its roots may lie on the unit circle. As a small-sample correction, the
#' statistic is multiplied by the residual degrees of freedom over the number of rows. A model with
#' unit roots gets one more, untested, autoregressive lag.
#'
#' If both orders are too high the model is not identified, and the test rejects too often.
#' [doubts()] says so if BIC prefers lower ones.
#'
#' @inheritParams granger_test
#' @param x Data (see [varcause-input]), a [fit_var()] or a `varest`.
#' @param p,q `integer(1)`. The autoregressive and the moving-average order. If one is not given,
#'   BIC selects it: up to 3, or for `p` up to the order of a VAR if that is higher. As elsewhere,
#'   giving `p` turns adaptation off.
#' @param ... Options of [fit_var()] other than the lags and `allowed`.
#' @return An `htest` with the `order`; the arrays `A` and `M`, `[effect, cause, lag]`, and `sigma`
#'   of the model with the causes; both models' `log_likelihood`; and the `candidates` for the
#'   orders with their BIC.
#' @references Caines, P. E. and Chan, C. W. (1975). Feedback between stationary stochastic
#'   processes. *IEEE Transactions on Automatic Control*, 20, 498-508.
#'
#' Pierce, D. A. and Haugh, L. D. (1977). Causality in temporal systems: characterizations and a
#' survey. *Journal of Econometrics*, 5, 265-293.
#' @examples
#' rates <- diff(us_macro[, c("infl", "tbilrate")])
#' varma_test(rates, cause = "tbilrate", effect = "infl")
#' varma_test(rates, "tbilrate", "infl", p = 0, q = 1)$M
#' @export
varma_test <- function(x, cause, effect = NULL, p = NULL, q = NULL, ..., extra_lags = NULL) {
  if (missing(cause)) fail("Name one or more series as `cause`.")
  if (!is.null(p)) p <- check_count(p, "p", lowest = 0)
  if (!is.null(q)) q <- check_count(q, "q", lowest = 0)
  if (identical(c(p, q), c(0L, 0L))) fail("With `p = 0` and `q = 0` there is nothing to test.")
  if (!is.null(extra_lags)) extra_lags <- check_count(extra_lags, "extra_lags", lowest = 0)
  fit <- fit_for_extra_lags(extra_lags, x, cause, effect, !is.null(p), ..., fitter = varma_base)
  extra_lags <- test_options(fit, extra_lags)$extra_lags
  sides <- test_sides(fit, cause, effect)
  problem <- varma_problem(fit, p, q, extra_lags)
  candidates <- compare_varma_orders(problem, p, q)
  chosen <- which.min(replace(candidates$bic, !candidates$eligible, NA))
  order <- unlist(candidates[chosen, c("p", "q")])
  problem <- varma_problem(fit, order[["p"]], order[["q"]], extra_lags)
  free <- varma_mask(problem, order[["p"]], order[["q"]])
  tested_lag <- regressor_lags(problem$spec) %in% seq_len(order[["p"]])
  tested_regressor <- tested_lag & regressor_owners(problem$spec) %in% sides$cause
  tested_shock <- rep(fit$series %in% sides$cause, order[["q"]])
  tested <- outer(fit$series %in% sides$effect, c(tested_regressor, tested_shock), "&")
  full <- fit_varma(problem, free)
  restricted <- fit_varma(problem, free & !tested, full)
  # Starting again from there ensures that the larger model fits at least as well.
  full <- fit_varma(problem, free, full, restricted)
  rows <- length(problem$data$rows)
  residual_df <- free_rows(problem$spec) - sum(free[1, ])
  statistic <- max(0, 2 * (full$log_likelihood - restricted$log_likelihood)) * residual_df / rows
  estimates <- varma_estimates(problem, full, order)
  rlang::exec(fit_test, fit, "Likelihood-ratio test of causality in a vector ARMA model",
    no_causality(sides$cause, sides$effect), c(LR = statistic), c(df = sum(tested)),
    wald_p_value(statistic, sum(tested), Inf),
    data = paste0(
      "VARMA(", toString(order), ") of ", listing(fit$series), ", ", counted(rows, "row"),
      if (is.null(p) || is.null(q)) "; selected by BIC",
      if (extra_lags > 0) paste0("; ", counted(extra_lags, "untested extra lag"))
    ),
    order = order, !!!estimates, candidates = candidates[c("p", "q", "bic")], nobs = rows,
    extra_lags = extra_lags,
    log_likelihood = c(full = full$log_likelihood, restricted = restricted$log_likelihood),
    own_doubts = rbind(
      varma_order_doubt(candidates, chosen), short_run_doubt(fit), extra_lag_doubt(fit, extra_lags),
      if (!full$converged || !restricted$converged) {
        new_doubt("no_convergence", "the likelihood has no clear maximum", "shorter `p` or `q`")
      }
    ),
    cause = sides$cause, effect = sides$effect
  )
}

#' The long VAR, whose terms and adaptations the model takes and whose residuals start it
#' @inheritParams varma_test
#' @param fixed `logical(1)`. Whether the user has given the order.
#' @noRd
varma_base <- function(x, cause, effect, fixed, ...) {
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  options <- compact(list(...))
  lagged <- intersect(names(options), c("lags", "max_p", "criterion"))
  if (length(lagged) > 0) fail("`", lagged[1], "` cannot be set. The orders are `p` and `q`.")
  if (!is_model(x)) options$adapt <- options[["adapt"]] %||% !fixed
  if (isFALSE(options[["adapt"]])) options$criterion <- "aic"
  fit <- if (is.null(effect)) {
    rlang::exec(as_test_fit, x, !!!options)
  } else {
    rlang::exec(fit_chosen, x, list(cause = cause, effect = effect), !!!options)
  }
  check_unrestricted(fit)
}

#' The rows and regressors that serve all orders up to a bound
#' @param fit The result of `varma_base()`.
#' @inheritParams varma_test
#' @noRd
varma_problem <- function(fit, p, q, extra_lags = 0) {
  n <- length(fit$series)
  check_extra_lags(specification(fit), extra_lags)
  most <- c(p = max(varma_bounds[["order"]], fit$p), q = varma_bounds[["order"]])
  largest <- largest_order(specification(fit), varma_bounds[["rows_per_coefficient"]], sum(most))
  affordable <- max(1, largest - extra_lags)
  bound <- c(p = p %||% min(most[["p"]], affordable), q = q %||% min(most[["q"]], affordable))
  spec <- respecify(specification(fit), lags = seq_len(max(1, bound[["p"]] + extra_lags)))
  width <- length(regressor_lags(spec)) + n * as.numeric(bound[["q"]])
  rows <- free_rows(spec)
  needed <- width + n
  if (!is.null(q) && needed > rows) {
    fail("Too few rows: these orders need ", needed, " after the lags, and there are ", rows, ".")
  }
  numbers <- 4 * (n * width)^2 + 2 * n^2 * (bound[["q"]] + 1) * rows
  check_memory(numbers, "This ARMA model", "Use fewer series or shorter orders.")
  data <- engine_data(spec)
  guess <- 0 * data$series
  guess[, explained_rows(fit)] <- t(fit$residuals) / data$scale
  list(
    spec = spec, data = data, guess = guess, bound = bound, affordable = affordable,
    extra_lags = extra_lags
  )
}

#' Which coefficients a model of some orders has: series x (regressors, then lagged shocks)
#' @param problem The result of `varma_problem()`.
#' @param p,q `integer(1)`.
#' @noRd
varma_mask <- function(problem, p, q) {
  n <- nrow(problem$data$series)
  used <- c(regressor_lags(problem$spec) <= p + problem$extra_lags, rep(TRUE, n * q))
  matrix(used, n, length(used), byrow = TRUE)
}

#' @inheritParams varma_mask
#' @param free The result of `varma_mask()`, perhaps with more zeros.
#' @param ... Earlier fits to start from.
#' @noRd
fit_varma <- function(problem, free, ...) {
  starts <- lapply(list(...), `[[`, "parameters")
  found <- in_core(cpp_fit_varma(problem$data, free + 0, problem$guess, starts))
  units <- length(problem$data$rows) * sum(log(problem$data$scale))
  found$log_likelihood <- found$log_likelihood - units
  found
}

#' BIC of the orders up to the bound, and whether the call allows each
#' @inheritParams varma_mask
#' @param p,q As in [varma_test()].
#' @noRd
compare_varma_orders <- function(problem, p, q) {
  orders <- expand.grid(lapply(problem$bound, seq, from = 0), KEEP.OUT.ATTRS = FALSE)[-1, ]
  orders$eligible <- orders$p == (p %||% orders$p) & orders$q == (q %||% orders$q)
  total <- orders$p + orders$q
  # Long autoregressions stand in for a moving average, and are not tried beside one.
  sensible <- total <= problem$affordable & (orders$p <= varma_bounds[["order"]] | orders$q == 0)
  shortest <- orders$eligible & total == min(total[orders$eligible])
  stated <- orders$eligible & !is.null(p)
  orders <- orders[sensible | shortest | stated, ]
  orders$bic <- mapply(function(p, q) {
    free <- varma_mask(problem, p, q)
    log(length(problem$data$rows)) * sum(free) - 2 * fit_varma(problem, free)$log_likelihood
  }, orders$p, orders$q)
  `rownames<-`(orders, NULL)
}

#' `A`, `M` and `sigma` in the user's units
#' @inheritParams varma_mask
#' @param order `integer(2)`, named `p` and `q`.
#' @param found The result of `fit_varma()`.
#' @noRd
varma_estimates <- function(problem, found, order) {
  series <- rownames(problem$data$series)
  scale <- problem$data$scale
  n <- length(series)
  as_array <- function(coefficients) {
    labels <- list(effect = series, cause = series, lag = seq_len(length(coefficients) / n^2))
    array(coefficients * c(outer(scale, scale, "/")), unname(lengths(labels)), labels)
  }
  lagged <- regressor_lags(problem$spec) %in% seq_len(order[["p"]] + problem$extra_lags)
  list(
    A = as_array(found$regression[, lagged]), M = as_array(found$moving_average),
    sigma = by_pair(tcrossprod(found$shock_root * scale), series)
  )
}

#' @param candidates The result of `compare_varma_orders()`.
#' @param chosen `integer(1)`. A row of it.
#' @noRd
varma_order_doubt <- function(candidates, chosen) {
  used <- candidates[chosen, ]
  shorter <- candidates[candidates$p <= used$p & candidates$q <= used$q, ]
  best <- shorter[which.min(shorter$bic), ]
  if (used$p * used$q > 0 && best$bic < used$bic) {
    evidence <- "BIC prefers shorter ones, so the model may not be identified"
    new_doubt("needless_orders", evidence, paste0("`p = ", best$p, ", q = ", best$q, "`"))
  }
}
