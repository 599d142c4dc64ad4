# Tests of whole lags, and the subset of lags that they leave.

#' Tests that sets of lags are zero in every equation, by Wilks' lambda with Rao's F
#' @param design A design with lags and no restrictions.
#' @param sets `list` of lags.
#' @return A `data.frame` with one row per set, and `equations`, a matrix of each one's own p-value.
#' @noRd
exclusion_tests <- function(design, sets = as.list(design$lags)) {
  n <- ncol(design$values)
  lags <- regressor_lags(design)
  data <- engine_data(replace(design, "long_run", NULL))
  root <- t(in_core(cpp_moment_root(data)))
  check_rank(design, min(diag(root)^2 / colSums(root^2)))
  past <- seq_along(lags)
  inverse <- backsolve(root[past, past, drop = FALSE], diag(length(past)))
  errors <- root[-past, -past, drop = FALSE]
  df <- equation_df(design)[1]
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
    c(
      statistic, n * count, df2,
      stats::pf(statistic, n * count, df2, lower.tail = FALSE, log.p = TRUE),
      stats::pf(own, count, df, lower.tail = FALSE)
    )
  })
  tests <- do.call(rbind, tests)
  table <- data.frame(
    statistic = tests[, 1], df1 = tests[, 2], df2 = tests[, 3], log_p = tests[, 4]
  )
  table$equations <- `colnames<-`(tests[, -(1:4), drop = FALSE], colnames(design$values))
  table
}

#' The lags that exclusion tests keep, all compared on the same rows
#'
#' Where the rows cannot carry all candidates at once, the most significant are added first.
#' @param design A design.
#' @param candidates `integer`, ascending.
#' @param alpha `numeric(1)`. The chance of keeping any needless lag.
#' @noRd
significant_lags <- function(design, candidates, alpha = 0.05) {
  n <- ncol(design$values)
  longest <- with_lags(design, max(candidates))
  rows <- usable_rows(design, candidates)
  means <- length(longest$rows) - free_rows(longest)
  room <- (length(rows) - means - ncol(longest$exogenous) - n) %/% n
  if (room < 1) fail_too_few_rows(design, ncol(longest$exogenous) + 2 * n, length(rows), candidates)
  most <- max(1, (2 * room) %/% 3)
  log_p <- function(lags, sets = lags) {
    exclusion_tests(replace(with_lags(design, lags), "rows", list(rows)), as.list(sets))$log_p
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
