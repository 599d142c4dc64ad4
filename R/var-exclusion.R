# Tests of whole lags, and the subset of lags that they leave.

#' Tests that sets of lags are zero in every equation, by Wilks' lambda with Rao's F
#' @param spec A specification with lags and no restrictions.
#' @param sets `list` of lags.
#' @return A `data.frame` with one row per set, and `equations`, a matrix of each one's own p-value.
#' @noRd
exclusion_tests <- function(spec, sets = as.list(spec$lags)) {
  n <- ncol(spec$values)
  lags <- regressor_lags(spec)
  data <- engine_data(respecify(spec, estimator = NULL))
  root <- t(in_core(cpp_moment_root(data)))
  check_rank(spec, min(diag(root)^2 / colSums(root^2)))
  past <- seq_along(lags)
  inverse <- backsolve(root[past, past, drop = FALSE], diag(length(past)))
  errors <- root[-past, -past, drop = FALSE]
  df <- equation_df(spec)[1]
  tests <- lapply(sets, function(set) {
    # What the set adds to the fit, in an orthonormal basis of its own part of the regressors.
    basis <- qr.Q(qr(t(inverse[lags %in% set, , drop = FALSE]), tol = 0))
    gain <- crossprod(basis, root[past, -past, drop = FALSE])
    count <- nrow(gain)
    log_lambda <- -sum(log1p(svd(backsolve(errors, t(gain), transpose = TRUE), 0, 0)$d^2))
    power <- if (n * count > 2) sqrt((n^2 * count^2 - 4) / (n^2 + count^2 - 5)) else 1
    df2 <- (df - (n - count + 1) / 2) * power - n * count / 2 + 1
    statistic <- expm1(-log_lambda / power) * df2 / (n * count)
    own <- colSums(gain^2) / colSums(errors^2) * df / count
    log_p <- stats::pf(statistic, n * count, df2, lower.tail = FALSE, log.p = TRUE)
    row <- list2DF(list(statistic = statistic, df1 = n * count, df2 = df2, log_p = log_p))
    row$equations <- t(stats::pf(own, count, df, lower.tail = FALSE))
    row
  })
  table <- do.call(rbind, tests)
  colnames(table$equations) <- colnames(spec$values)
  table
}

#' The lags that exclusion tests keep, all compared on the same rows
#'
#' Where the rows cannot carry all candidates at once, the most significant are added first.
#' @param spec A specification.
#' @param candidates `integer`, ascending.
#' @param alpha `numeric(1)`. The chance of keeping any needless lag.
#' @noRd
significant_lags <- function(spec, candidates, alpha = 0.05) {
  n <- ncol(spec$values)
  spec <- respecify(spec, unrestricted = TRUE)
  longest <- respecify(spec, lags = max(candidates))
  rows <- usable_rows(spec, candidates)
  means <- length(longest$rows) - free_rows(longest)
  room <- (length(rows) - means - ncol(longest$exogenous) - n) %/% n
  if (room < 1) fail_too_few_rows(spec, ncol(longest$exogenous) + 2 * n, length(rows), candidates)
  most <- max(1, floor(room / lag_test_rows))
  log_p <- function(lags, sets = lags) {
    exclusion_tests(respecify(respecify(spec, lags = lags), rows = rows), as.list(sets))$log_p
  }
  cutoff <- log(alpha / length(candidates))
  kept <- if (length(candidates) <= most) candidates
  while (length(kept) < min(most, length(candidates))) {
    others <- setdiff(candidates, kept)
    evidence <- vapply(others, function(lag) log_p(sort(c(kept, lag)), lag), 0)
    if (min(evidence) > cutoff && length(kept) > 0) break
    kept <- sort(c(kept, others[which.min(evidence)]))
  }
  while (length(kept) > 1) {
    evidence <- log_p(kept)
    if (max(evidence) <= cutoff) break
    kept <- kept[-which.max(evidence)]
  }
  kept
}
