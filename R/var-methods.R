#' Model generics for a fitted vector autoregression
#'
#' @param object A [fit_var()]; for `coef()`, also a [var_model()].
#' @param what `character(1)`. `"predictions"` for each period's prediction from the periods before,
#'   or `"series"` for the series without their gaps and noise.
#' @param level `numeric(1)`. The coverage of those series' intervals.
#' @param type `character(1)`. `"structural"` gives the shocks of [identify_shocks()] in place of
#'   the `"reduced"` form's residuals.
#' @param ... Must be empty.
#' @return
#' * `coef()`: a matrix with one row per equation. Its columns are the lags (`name.l1`, ...), then
#'   the constant, trend, seasons and outside regressors.
#' * `vcov()`: the covariance of the free coefficients, equation after equation, named
#'   `effect:term`. The block of equations \eqn{i} and \eqn{j} is
#'   \eqn{\sigma_{ij} (Z_i'Z_i)^{-1} Z_i'Z_j (Z_j'Z_j)^{-1}}, with \eqn{Z_i} the regressors of
#'   equation \eqn{i}. If the fit has adapted to changing volatility, it is HC3; in a
#'   panel of 10 or more runs with their own intercepts, it is a jackknife over the runs. With a
#'   `rank` it is that of reduced-rank regression, and is singular.
#' * `residuals()`, `fitted()`: matrices with one row per explained period; see `object$time`.
#'   They sum to the data, or to its replacement where an outlier was set aside. Latent values
#'   enter by their expectation.
#' * `fitted(what = "series")`: a `varcause_completed`, a list of the matrices `mean`, `se`,
#'   `lower`, `upper` and `observed`, with every period's `time`. It has `as.matrix()`,
#'   `as.data.frame()` and `plot()`. Its last rows are a nowcast; see [varcause-latent].
#' * `logLik()`: the Gaussian log-likelihood given the first rows. Its degrees of freedom count
#'   the coefficients, as in vars.
#' * `confint()`: t intervals for the free coefficients, named as in `vcov()`.
#' * `nobs()`: the number of explained periods.
#' @name varcause-fit-methods
#' @examples
#' fit <- fit_var(us_macro[, c("infl", "unemp")], p = 2)
#' coef(fit)
#' sqrt(diag(vcov(fit)))
#' BIC(fit)
NULL

#' @rdname varcause-fit-methods
#' @export
coef.varcause_model <- function(object, ...) {
  no_options(...)
  n <- length(object$series)
  lagged <- matrix(object$A[, , object$lags], n)
  colnames(lagged) <- paste0(object$series, ".l", rep(object$lags, each = n))
  coefficients <- cbind(lagged, object$D)
  rownames(coefficients) <- object$series
  coefficients
}

#' Residual degrees of freedom of each equation
#' @param spec A specification with lags.
#' @noRd
equation_df <- function(spec) {
  used <- if (is.null(spec$free)) length(regressor_lags(spec)) else rowSums(spec$free)
  if (is_shrunk(spec)) used <- pmin(used, ncol(spec$exogenous) + sum(spec$shrinkage$effective))
  rep_len(free_rows(spec) - used, ncol(spec$values))
}

#' `equation_df()`, less the rows in which an equation's series is not observed
#' @inheritParams equation_df
#' @noRd
read_df <- function(spec) {
  unname(pmax(equation_df(spec) - unread_rows(spec), 1))
}

#' The degrees of freedom of each equation's t tests
#' @param spec A specification with lags.
#' @noRd
inference_df <- function(spec) {
  if (unit_groups(spec) > 0) rep(unit_groups(spec) - 1, ncol(spec$values)) else read_df(spec)
}

#' @rdname varcause-fit-methods
#' @export
vcov.varcause_fit <- function(object, ...) {
  no_options(...)
  check_memory(
    3 * sum(free_mask(specification(object)))^2, "The covariance of all coefficients",
    "`tidy()` gives the standard errors alone."
  )
  maps <- coefficient_maps(specification(object))
  free <- free_coefficients(maps)
  covariance <- coefficient_covariance(object, maps, seq_along(maps))
  terms <- regressor_names(specification(object))[free$regressor]
  names <- sprintf("%s:%s", object$series[free$equation], terms)
  dimnames(covariance) <- list(names, names)
  covariance
}

#' @rdname varcause-fit-methods
#' @export
residuals.varcause_fit <- function(object, type = c("reduced", "structural"), ...) {
  no_options(...)
  type <- check_option(type, "type", c("reduced", "structural"))
  if (type == "structural") structural_residuals(object) else object$residuals
}

#' @rdname varcause-fit-methods
#' @export
fitted.varcause_fit <- function(object, what = c("predictions", "series"), ..., level = 0.95) {
  no_options(...)
  if (check_option(what, "what", c("predictions", "series")) == "series") {
    return(completed_series(object, level))
  }
  refuse_unused(stated_arguments("level"), "what = \"predictions\"")
  spec <- with_expected_values(object)
  (spec$values + offset_of(spec))[spec$rows, , drop = FALSE] - object$residuals
}

#' @rdname varcause-fit-methods
#' @export
logLik.varcause_fit <- function(object, ...) {
  no_options(...)
  rows <- nobs(object)
  n <- length(object$series)
  if (rows - ncol(object$D) < n) {
    fail("With ", n, " series and only ", counted(rows, "row"), ", the likelihood has no maximum.")
  }
  log_det <- 2 * sum(log(diag(shock_root(crossprod(even_residuals(object)) / rows)))) +
    2 * n * mean(log(volatility_of(specification(object))))
  # A rank ties each unit root to every level and term that has no relation of its own.
  tied <- unit_roots(object) * (NROW(object$beta) - NCOL(object$beta)) + held_in_relations(object)
  count <- sum(rows - equation_df(specification(object))) - tied + length(noisy_series(object))
  structure(object[["log_likelihood"]] %||% (-rows / 2 * (n * log(2 * pi) + log_det + n)),
    df = count, nobs = rows, class = "logLik"
  )
}

#' @rdname varcause-fit-methods
#' @export
nobs.varcause_fit <- function(object, ...) just(nrow(object$residuals), ...)

#' @export
as.data.frame.varcause_model <- function(x, ...) {
  no_options(...)
  table <- pair_table(x$A[, , x$lags, drop = FALSE], "estimate")
  cbind(table[1:2], lag = rep(x$lags, each = length(x$series)^2), table[3])
}

#' @export
as.data.frame.varcause_fit <- function(x, ..., vcov = NULL) {
  no_options(...)
  spec <- specification(x)
  maps <- coefficient_maps(spec)
  free <- free_coefficients(maps)
  estimate <- free_estimates(x, free)
  variance <- if (is.null(vcov)) coefficient_variances(x, maps) else own_variances(x, maps, vcov)
  # A rank can hold a coefficient at 0 or 1, which leaves nothing to test.
  held <- if (unit_roots(x) > 0) which(variance < 1e-16 * unconstrained_variances(x, maps))
  estimate[held] <- round(estimate[held])
  std_error <- sqrt(replace(unname(variance), held, 0))
  statistic <- replace(estimate / std_error, held, NA)
  data.frame(
    cause = regressor_owners(spec)[free$regressor], effect = x$series[free$equation],
    lag = regressor_lags(spec)[free$regressor], estimate = estimate, std_error = std_error,
    statistic = statistic,
    p_value = 2 * stats::pt(-abs(statistic), inference_df(spec)[free$equation])
  )
}

#' @export
confint.varcause_fit <- function(object, parm, level = 0.95, ...) {
  check_dots(list(...))
  table <- as.data.frame(object)
  limits <- table_limits(object, table, check_fraction(level, "level"))
  chosen_limits(limits, row_terms(object, table), level, if (!missing(parm)) parm)
}

#' @export
table_limits.varcause_fit <- function(x, table, level) { # nolint: object_name_linter.
  df <- inference_df(specification(x))[match(table$effect, x$series)]
  table$estimate + outer(stats::qt((1 + level) / 2, df) * table$std_error, c(-1, 1))
}
