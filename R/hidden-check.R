#' Check the assumptions of a hidden-component VAR
#'
#' If the model holds, some \eqn{U_1} and \eqn{U_2} make the generalised residual
#' \eqn{R_t = x_t - U_1 x_{t-1} - U_2 x_{t-2}} independent of \eqn{x_{t-2}} and all before it
#' (Geiger et al., section 7.3). That residual is a moving average of order 1, which every test
#' here allows for.
#'
#' * **Independence** has two parts, combined by Bonferroni's rule. Hansen's J test asks whether
#'   \eqn{R_t} is uncorrelated with lags 2 to 4. A second test asks whether its absolute value is
#'   uncorrelated with the ranked absolute values of earlier VAR residuals.
#' * **One lag** asks whether one lag and `n_hidden` hidden series explain the autocovariances. It
#'   is the J test with lags 2 to 5, and \eqn{U_2} confined to `n_hidden` directions.
#' * **Gaussianity** is the Jarque-Bera test of the residuals of a longer VAR. Here rejection is
#'   good: Gaussian data do not identify B.
#'
#' @inheritParams hidden_var
#' @param x A [hidden_var()], or data or a fit as for that function.
#' @param n_hidden `integer(1)`. By default that of `x`, or 1.
#' @param alpha `numeric(1)`. The level at which the printout reports a problem.
#' @return A `varcause_hidden_check`: a list with the data frames `tests`, one row per check, and
#'   `parts`, the statistics behind them.
#' @inherit hidden_var references
#' @examples
#' check_hidden_var(diff(log(us_macro[, c("realgdp", "cpi")])))
#' @export
check_hidden_var <- function(x, n_hidden = NULL, ..., observed = NULL, alpha = 0.05) {
  alpha <- check_fraction(alpha, "alpha")
  if (missing(x)) fail("`x` is missing. Give a `hidden_var()` or the data.")
  if (inherits(x, "varcause_hidden")) {
    n_hidden <- n_hidden %||% x$n_hidden
    x <- x$model
  }
  fit <- one_lag_fit(x, observed, ..., check_size = check_moment_count)
  n <- length(fit$series)
  n_hidden <- check_hidden_count(check_count(n_hidden %||% 1, "n_hidden", lowest = 0), n)
  spec <- specification(fit)
  values <- detrended_series(fit)
  rows <- usable_rows(respecify(spec, values = values), seq_len(max(instrument_lags$one_lag)))
  check_moment_count(n, length(rows))
  past <- function(lags, from = values, size = volatility_of(spec, rows)) {
    do.call(cbind, lapply(lags, function(lag) from[rows - lag, , drop = FALSE])) / size
  }
  neighbour <- earlier_row(spec, 1, rows)
  j_test <- function(lags) hansen_test(past(0), past(1:2), past(lags), n_hidden, neighbour)
  uncorrelated <- j_test(instrument_lags$independence)
  sizes <- NA * values
  sizes[explained_rows(fit), ] <- apply(abs(even_residuals(fit)), 2, rank)
  spread <- abs(sweep(uncorrelated$residuals, 2, apply(uncorrelated$residuals, 2, stats::median)))
  earlier_sizes <- past(instrument_lags$independence, sizes, size = 1)
  earlier_sizes[is.na(earlier_sizes)] <- nobs(fit) / 2
  products <- row_products(scale(spread), scale(earlier_sizes))
  parts <- rbind(
    correlation = uncorrelated$test,
    size = moment_test(colMeans(products), long_run_covariance(products, neighbour), length(rows)),
    one_lag = j_test(instrument_lags$one_lag)$test, gaussian = residual_normality(fit)
  )
  p <- as.list(parts[, "p_value"])
  independence <- min(1, 2 * p$correlation, 2 * p$size)
  tests <- data.frame(
    test = c("independence", "one lag", "Gaussianity"),
    p_value = c(independence, p$one_lag, p$gaussian),
    problem = c(independence < alpha, p$one_lag < alpha, p$gaussian >= alpha)
  )
  part <- c("correlation with the past", "size against past sizes", "one lag", "Gaussianity")
  parts <- data.frame(part, parts, row.names = NULL)
  fields <- list(tests = tests, parts = parts, n_hidden = n_hidden, model = fit)
  new_result(fields, "varcause_hidden_check")
}

# More instruments detect longer memory, but each lag adds n^2 moments. The error in
# `check_moment_count()` names the longest lag.
instrument_lags <- list(independence = 2:4, one_lag = 2:5)
# The moments' covariance needs this many rows for each. Fewer make the test reject too often. The
# bound on rows times squared moments keeps the checks to a few minutes.
rows_per_moment <- 3
most_moment_products <- 3e10
# The VAR whose residuals are tested for normality. A higher order absorbs more of the hidden
# dynamics, but overfits more.
normality_var <- c(order = 3, rows_per_coefficient = 10)
# Weights on the moments' first autocovariance, tried in turn until the long-run covariance is
# positive definite. Coarser steps would shrink it more than is needed.
neighbour_weights <- c(1, 0.9, 0.75, 0.5)
# The GMM estimate is reweighted twice. More rounds depend less on the first weights, and cost time.
gmm_rounds <- 3

#' @param n_series,n_rows `numeric(1)`.
#' @noRd
check_moment_count <- function(n_series, n_rows) {
  moments <- max(lengths(instrument_lags)) * n_series^2
  if (n_rows < rows_per_moment * moments) {
    fail(
      "Too few rows: checking ", n_series, " series needs ", rows_per_moment * moments,
      " that have five lags, and the data have ", n_rows, "."
    )
  }
  check_memory(3 * moments * n_rows + 8 * moments^2, "The checks", "Use fewer series.")
  if (n_rows * moments^2 > most_moment_products) {
    fail("Checking ", n_series, " series in ", counted(n_rows, "row"), " would take too long.",
      hint = "Choose fewer series with `observed`, or use fewer rows."
    )
  }
}

#' The Jarque-Bera test of the residuals of a VAR long enough to absorb hidden dynamics
#' @param fit A `varcause_fit`.
#' @noRd
residual_normality <- function(fit) {
  rows_each <- normality_var[["rows_per_coefficient"]]
  order <- largest_order(specification(fit), rows_each, most = normality_var[["order"]])
  if (order > 1) fit <- suppressWarnings(refit(fit, lags = seq_len(order)))
  test <- stats::setNames(jarque_bera(decorrelate(even_residuals(fit))), c("statistic", "df"))
  c(test, p_value = wald_p_value(test[["statistic"]], test[["df"]], Inf))
}

#' Every column of `left` times every column of `right`; the latter vary fastest
#' @param left,right `numeric` matrices.
#' @noRd
row_products <- function(left, right) {
  left[, rep(seq_len(ncol(left)), each = ncol(right)), drop = FALSE] * as.vector(right)
}

#' The long-run covariance of moments that are correlated only with their neighbours
#' @param moments `numeric` matrix.
#' @param neighbour `integer`. Each row's predecessor, or `NA`.
#' @noRd
long_run_covariance <- function(moments, neighbour) {
  now <- which(!is.na(neighbour))
  within <- crossprod(moments)
  across <- crossprod(moments[now, , drop = FALSE], moments[neighbour[now], , drop = FALSE])
  for (weight in neighbour_weights) {
    covariance <- (within + weight * (across + t(across))) / nrow(moments)
    variances <- eigen(covariance, symmetric = TRUE, only.values = TRUE)$values
    if (min(variances) > 1e-12 * max(variances)) {
      return(covariance)
    }
  }
  fail("The checks cannot be computed: their moments are collinear. Use more rows or fewer series.")
}

#' @param means `numeric`. Sample moments.
#' @param covariance `numeric` matrix. Their long-run covariance.
#' @param rows,estimated `numeric(1)`.
#' @noRd
moment_test <- function(means, covariance, rows, estimated = 0) {
  statistic <- rows * sum(whitened(means, covariance, "The moments' covariance")^2)
  df <- length(means) - estimated
  c(statistic = statistic, df = df, p_value = wald_p_value(statistic, df, Inf))
}

#' GMM for the generalised residual, and its J test
#' @param now,lagged,instruments `numeric` matrices. The series at lag 0, at 1 and 2, and earlier.
#' @param n_hidden `integer(1)`.
#' @param neighbour `integer`.
#' @noRd
hansen_test <- function(now, lagged, instruments, n_hidden, neighbour) {
  rows <- nrow(now)
  basis <- qr.Q(qr(instruments)) * sqrt(rows)
  # The past predicts only n + n_hidden combinations of the two lags; the rest would be noise.
  both <- qr.Q(qr(lagged)) * sqrt(rows)
  predicted <- svd(crossprod(basis, both))$v[, seq_len(ncol(now) + n_hidden), drop = FALSE]
  regressors <- both %*% predicted
  slopes <- diag(ncol(now)) %x% (crossprod(basis, regressors) / rows)
  targets <- as.vector(crossprod(basis, now)) / rows
  covariance <- diag(length(targets))
  for (round in seq_len(gmm_rounds)) {
    if (round > 1) covariance <- long_run_covariance(row_products(residuals, basis), neighbour)
    weighted <- whitened(cbind(targets, slopes), covariance, "The moments' covariance")
    estimate <- unless_singular(
      qr.coef(qr(weighted[, -1, drop = FALSE], LAPACK = TRUE), weighted[, 1]),
      "The checks' regression"
    )
    residuals <- now - regressors %*% matrix(estimate, ncol(regressors))
  }
  moments <- targets - drop(slopes %*% estimate)
  list(residuals = residuals, test = moment_test(moments, covariance, rows, length(estimate)))
}

#' @export
as.data.frame.varcause_hidden_check <- function(x, ...) just(x$tests, ...)

#' @export
print.varcause_hidden_check <- function(x, ...) {
  n_observed <- length(x$model$series)
  say("Checks of a VAR(1) of ", n_observed, " observed and ", x$n_hidden, " hidden series")
  for (note in adaptation_note(x$model)) say(note)
  cat("\n")
  show_table(list(
    check = x$tests$test, `p-value` = format_p(x$tests$p_value),
    verdict = ifelse(x$tests$problem, "problem", "fine")
  ))
  cat("\n")
  if (!any(x$tests$problem)) say("No check speaks against the model.")
  say("For Gaussianity, a small p-value is the good outcome.")
  show_doubts(x, ...)
}

#' @export
find_doubts.varcause_hidden_check <- function(x) { # nolint: object_name_linter.
  hidden_check_doubts(x, needs_tails = TRUE)
}

#' Hidden series leave serial correlation in the observed ones, so that is no fault here
#' @param fit A `varcause_fit`.
#' @noRd
hidden_model_doubts <- function(fit) {
  rbind(model_doubts(fit, "serial_correlation"), short_run_doubt(fit))
}

#' @param check A `varcause_hidden_check`.
#' @param needs_tails `logical(1)`. Whether the method relies on shocks that are not Gaussian.
#' @noRd
hidden_check_doubts <- function(check, needs_tails) {
  findings <- c(
    "the generalised residual depends on the past", "one lag is not enough",
    "the data look Gaussian, which does not identify B"
  )
  more <- paste0("`n_hidden = ", check$n_hidden + 1, "`, or coarser time steps")
  found <- new_doubt(
    c("other_dynamics", "longer_memory", "gaussian_shocks"),
    paste0(findings, " (p ", format_p(check$tests$p_value, "= "), ")"),
    c(more, more, "`method = \"covariance\"`")
  )
  relevant <- needs_tails | found$kind != "gaussian_shocks"
  rbind(hidden_model_doubts(check$model), found[check$tests$problem & relevant, ])
}

#' @export
summary.varcause_hidden_check <- function(object, ...) {
  new_summary(object, list(Statistics = object$parts), ...)
}

#' @export
plot.varcause_hidden_check <- function(x, ...) {
  no_options(...)
  checks <- factor(x$tests$test, rev(x$tests$test))
  verdict <- ifelse(x$tests$problem, "problem", "fine")
  colours <- c(fine = ink$pale, problem = ink$warm)
  verdict_tiles("p-value", checks, verdict, format_p(x$tests$p_value), colours) +
    plot_style("Checks of the hidden-component model", "For Gaussianity, a small p-value is good",
      x = "Result", y = "Check"
    )
}
