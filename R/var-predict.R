#' Forecast from a fitted vector autoregression
#'
#' Iterates the model from the end of the data, or of each run. The standard error at step \eqn{h}
#' is the root of the diagonal of \eqn{\sum_{s<h} \Phi_s \Sigma \Phi_s'}, with \eqn{\Phi_s} the
#' responses. The intervals are normal and take the coefficients as known.
#'
#' An adapted fit continues its seasons and trend, stays at its last level and its last volatility,
#' and starts from the replacements of any outliers. If an unrestricted fit is shrunk, or gives no
#' weight to an episode such as 2020, the intervals also include the estimation error of its
#' coefficients, to first order. That widens them a great deal while the episode is among the lags.
#'
#' With `given`, the forecast is conditional: it is the distribution of all other values, as if
#' those had been observed (Waggoner and Zha 1999). Any shock may contribute to the given path. So
#' the forecast says what would accompany that path, not what a policy that imposed it would cause.
#'
#' @param object A [fit_var()].
#' @param horizon `integer(1)`. The number of steps; by default 10, or those of `given`.
#' @param given Named `list`, `data.frame` or matrix. The paths of some series from the first step
#'   on, or by their dates, with `NA` where a value is free. Every run gets the same paths.
#' @param ... `n` and `n.ahead` are accepted for `horizon`; nothing else.
#' @param level `numeric(1)`. The intervals' coverage.
#' @param xreg `numeric` matrix or `data.frame`. Future values of the outside regressors, one row
#'   per step. Every run gets the same values.
#' @return A `varcause_forecast`: a list of the matrices `mean`, `se`, `lower` and `upper`, steps
#'   by series, and each step's `time`. `as.matrix()` gives `mean`. With several runs these are the
#'   last run's; `units` then has the same for each run by name, and `as.data.frame()` has them all,
#'   with a column `unit`.
#'   `plot()` draws the first 12 series, or those in `series`, of the last run or of a `unit`.
#' @references Waggoner, D. F. and Zha, T. (1999). Conditional forecasts in dynamic multivariate
#'   models. *Review of Economics and Statistics*, 81, 639-651.
#' @examples
#' fit <- fit_var(us_macro[, c("infl", "unemp")], p = 4)
#' predict(fit, horizon = 8)
#' plot(predict(fit, horizon = 8, given = list(unemp = c(10, 10, 10, 10))))
#' @export
predict.varcause_fit <- function(object, horizon = NULL, given = NULL, ..., level = 0.95,
                                 xreg = NULL) {
  check_dots(list(...), if (is.null(horizon) && ...length() == 1) c("n", "n.ahead"))
  horizon <- horizon %||% unlist(list(...), use.names = FALSE)
  if (!is.null(horizon)) horizon <- check_count(horizon, "horizon")
  if (!is.null(given)) given <- check_given(given, horizon, object)
  horizon <- horizon %||% nrow(given) %||% 10L
  level <- check_fraction(level, "level")
  spec <- specification(object)
  # Forecast errors need shocks that reproduce the whole covariance, which a hierarchy's do not.
  shocks <- list(kind = "cholesky", order = object$series)
  responses <- model_responses(replace(object, "identified", NULL), shocks, horizon)
  counts_error <- is.null(spec$free) && (is_shrunk(spec) || has_episode(spec))
  map <- if (counts_error) coefficient_maps(spec)[[1]]
  ends <- which(!duplicated(spec$run, fromLast = TRUE))
  names(ends) <- run_labels(spec, spec$run[ends])
  ready <- vapply(ends, has_last_lags, NA, with_expected_values(object))
  if (!ready[length(ready)]) {
    fail("A forecast needs the last ", counted(object$p, "period"), ", and some are missing.")
  }
  if (!all(ready)) {
    notify("No forecast for ", quoted(names(ends)[!ready]), ", whose last periods are missing.")
  }
  drawn <- if (is_latent(spec)) completions(spec)
  units <- Map(function(last, time) {
    c(forecast_after(last, object, responses, map, drawn, level, xreg, given), list(time = time))
  }, ends[ready], times_after(spec, ends[ready], horizon))
  fields <- c(units[[length(units)]], list(level = level, model = object))
  fields$given <- given
  if (length(ends) > 1) fields$units <- units
  new_result(fields, "varcause_forecast")
}

#' Whether a run ends with all the values that its forecast starts from
#' @param last `integer(1)`. Its last row.
#' @param spec A specification with lags.
#' @noRd
has_last_lags <- function(last, spec) {
  recent <- last - max(spec$lags) + seq_len(max(spec$lags))
  recent[1] >= 1 && spec$run[recent[1]] == spec$run[last] &&
    all(diff(spec$position[recent]) == 1) && !anyNA(spec$values[recent, ])
}

#' One run's forecast
#' @inheritParams has_last_lags
#' @param fit A `varcause_fit`.
#' @param responses `numeric` array `[effect, shock, step]`.
#' @param map One of `coefficient_maps()`, or `NULL` to take the coefficients as known.
#' @param drawn The result of `completions()`, if values are latent.
#' @param level,xreg As in [predict.varcause_fit()].
#' @param given The result of `check_given()`, or `NULL`.
#' @noRd
forecast_after <- function(last, fit, responses, map, drawn, level, xreg, given) {
  spec <- with_expected_values(fit)
  horizon <- dim(responses)[3]
  start <- spec$values[last - fit$p + seq_len(fit$p), , drop = FALSE]
  terms <- terms_after(spec, last, horizon, xreg)
  inputs <- terms %*% t(fit$D)
  mean <- continue_run(fit, last, start, inputs)
  by_step <- apply(responses^2, c(3, 1), sum)
  variance <- matrix(apply(by_step, 2, cumsum), horizon) * volatility_of(spec, last)^2
  if (!is.null(map)) {
    path <- rbind(start, run_forwards(fit, start, inputs))
    lagged <- lapply(fit$lags, function(lag) path[fit$p + seq_len(horizon) - lag, , drop = FALSE])
    regressors <- do.call(cbind, c(list(terms), lagged))[, attr(map, "used"), drop = FALSE]
    variance <- variance + coefficient_error(responses, regressors %*% map)
  }
  if (!is.null(drawn)) variance <- variance + latent_error(fit, drawn, last, horizon)
  if (!is.null(given)) {
    news <- given_news(responses * volatility_of(spec, last), given - mean)
    mean[] <- ifelse(is.na(given), mean + news$shift, given)
    variance <- ifelse(is.na(given), pmax(variance - news$resolved, 0), 0)
  }
  se <- `dimnames<-`(sqrt(variance), dimnames(mean))
  margin <- stats::qnorm((1 + level) / 2) * se
  shown <- utils::tail(which(spec$run == spec$run[last]), max(40, 3 * horizon))
  history <- (if (is.null(drawn)) spec$observed) %||% spec$values
  history <- history[shown, , drop = FALSE]
  list(
    mean = mean, se = se, lower = mean - margin, upper = mean + margin,
    history = history + (spec$offset[shown, ] %||% 0),
    origin = time_label(spec, last), before = spec$position[shown] - spec$position[last],
    history_time = spec$time[shown]
  )
}

#' The variance, steps by series, that latent starting values and the readings' noise add
#' @inheritParams forecast_after
#' @param horizon `integer(1)`.
#' @noRd
latent_error <- function(fit, drawn, last, horizon) {
  n <- length(fit$series)
  cells <- outer(last - fit$p + seq_len(fit$p), n_periods(fit) * (seq_len(n) - 1), "+")
  errors <- drawn$values[match(cells, drawn$cells), , drop = FALSE] - fit$expected[c(cells)]
  errors[is.na(errors)] <- 0
  no_inputs <- matrix(0, horizon, n)
  paths <- apply(errors, 2, function(error) run_forwards(fit, matrix(error, fit$p), no_inputs))
  matrix(rowMeans(matrix(paths^2, ncol = ncol(errors))), horizon) +
    rep(noise_variances(specification(fit)), each = horizon)
}

#' The variance, steps by series, that the coefficients' error adds to a forecast
#' @inheritParams forecast_after
#' @param exposure `numeric` matrix. Each step's regressors, in a basis of uncorrelated errors.
#' @noRd
coefficient_error <- function(responses, exposure) {
  n <- nrow(responses)
  by_step <- vapply(seq_len(nrow(exposure)), function(step) {
    passed_on <- matrix(responses[, , step:1], ncol = step) %*% exposure[1:step, , drop = FALSE]
    rowSums(matrix(passed_on^2, n))
  }, numeric(n))
  matrix(by_step, ncol = n, byrow = TRUE)
}
