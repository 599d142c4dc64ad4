# Algorithm 2: the candidates for B that the autocovariances allow.

# The candidates grow fourfold with each series. Beyond this, the list is too long to be of use.
most_covariance_series <- 7
# More blocks give steadier standard errors, but each costs a search and keeps less of the
# dependence between rows.
jackknife_blocks <- 10
# An autocovariance needs more rows than this per series. Fewer would admit noisier estimates.
autocovariance_rows <- 2

#' Cov(x[t], x[t - h]) for h = 0 to 3, net of the exogenous terms
#' @param fit A `varcause_fit`.
#' @param omit `integer`. Rows to leave out.
#' @noRd
sample_autocovariances <- function(fit, omit = integer()) {
  values <- detrended_series(fit)
  values[omit, ] <- NA
  scale <- engine_data(fit)$scale
  vapply(0:3, function(lag) {
    earlier <- values[earlier_row(specification(fit), lag), , drop = FALSE]
    both <- stats::complete.cases(values, earlier)
    enough <- sum(both) > autocovariance_rows * ncol(values)
    if (!enough) fail("Too few rows for autocovariances up to lag 3.")
    products <- crossprod(values[both, , drop = FALSE], earlier[both, , drop = FALSE])
    products / sum(!is.na(values[, 1])) * outer(scale, scale)
  }, fit$sigma)
}

#' Block-jackknife standard errors of one candidate, matched to the nearest in each subsample
#' @param fit A `varcause_fit`.
#' @param candidate `numeric` matrix, for series divided by `scale`.
#' @param scale `numeric`.
#' @param n_hidden `integer(1)`.
#' @noRd
jackknife_errors <- function(fit, candidate, scale, n_hidden) {
  rows <- seq_len(n_periods(fit))
  refits <- lapply(split(rows, ceiling(jackknife_blocks * rows / length(rows))), function(omit) {
    gamma <- sample_autocovariances(fit, omit) / as.vector(outer(scale, scale))
    found <- in_core(cpp_covariance_candidates(array(gamma, c(dim(fit$sigma), 4)), n_hidden))
    nearest <- which.min(vapply(found, function(other) sum((other$B - candidate)^2), 0))
    if (length(nearest) > 0) as.vector(found[[nearest]]$B)
  })
  refits <- do.call(rbind, refits)
  apply(refits, 2, stats::sd) * (nrow(refits) - 1) / sqrt(nrow(refits)) * outer(scale, scale, "/")
}

#' Whether lags beyond the first help at all; if not, the candidates are noise
#' @param fit A `varcause_fit`.
#' @noRd
shows_hidden_dynamics <- function(fit) {
  longer <- in_core(cpp_fit_nested_orders(engine_data(respecify(specification(fit), lags = 1:2))))
  gain <- -diff(longer$log_det) * min(equation_df(specification(fit)))
  isTRUE(wald_p_value(gain, length(fit$sigma), Inf) < doubt_level)
}

#' A fit's series, standardised and net of its exogenous terms; `NA` in incomplete rows
#' @param fit A `varcause_fit`.
#' @noRd
detrended_series <- function(fit) {
  data <- engine_data(fit)
  rows <- usable_rows(specification(fit), integer())
  values <- NA * t(data$series)
  terms <- cbind(1, t(data$exogenous))[rows, , drop = FALSE]
  values[rows, ] <- qr.resid(qr(terms), t(data$series)[rows, , drop = FALSE])
  values
}

#' The exact autocovariances of some series of a known model
#' @param model A `varcause_model`.
#' @param series `character`. The observed series.
#' @noRd
model_autocovariances <- function(model, series) {
  if (!is_stable(model)) fail("The model is not stable, so it has no autocovariances.")
  n <- length(model$series)
  size <- n * model$p
  power <- companion <- rbind(matrix(model$A, n), diag(1, size - n, size))
  covariance <- matrix(0, size, size)
  covariance[seq_len(n), seq_len(n)] <- model$sigma
  # Each doubling adds as many periods as all those before it, until the rest is below rounding.
  periods <- max(size, -40 / log(model$roots[1]))
  for (doubling in seq_len(ceiling(log2(periods)) + 2)) {
    covariance <- covariance + power %*% covariance %*% t(power)
    power <- power %*% power
  }
  at <- match(series, model$series)
  lagged <- Reduce(function(earlier, lag) companion %*% earlier, 1:3, covariance, accumulate = TRUE)
  unlist(lapply(lagged, function(whole) as.matrix(whole)[at, at]))
}

#' @inheritParams model_autocovariances
#' @param n_hidden `integer(1)`.
#' @noRd
covariance_estimate <- function(model, series, n_hidden) {
  n <- length(series)
  exact <- !has_data(model)
  gamma <- if (exact) model_autocovariances(model, series) else sample_autocovariances(model)
  gamma <- array(gamma, c(n, n, 4))
  scale <- stats::setNames(sqrt(diag(matrix(gamma[, , 1], n))), series)
  gamma <- gamma / as.vector(outer(scale, scale))
  units <- outer(scale, scale, "/")
  at_lag <- function(lag) matrix(gamma[, , lag + 1], n)
  ordinary <- if (exact) {
    at_lag(1) %*% unless_singular(solve(at_lag(0), tol = 0), "The series' covariance")
  } else {
    model$A[, , 1] / units
  }
  candidates <- if (n_hidden == 0) {
    list(list(B = ordinary, C = matrix(0, n, 0), approximate = FALSE, violation = 0))
  } else {
    in_core(cpp_covariance_candidates(gamma, n_hidden))
  }
  if (length(candidates) == 0) {
    fail("No matrix fits these autocovariances with ", n_hidden, " hidden series. Try fewer.")
  }
  table <- data.frame(
    violation = vapply(candidates, `[[`, 0, "violation"),
    approximate = vapply(candidates, `[[`, NA, "approximate"),
    distance = vapply(candidates, function(candidate) sqrt(mean((candidate$B - ordinary)^2)), 0)
  )
  # Equally valid candidates are listed from the one nearest the Granger matrix.
  sorted <- order(round(table$violation, 5), table$distance)
  matrices <- lapply(candidates[sorted], function(candidate) by_pair(candidate$B * units, series))
  variance <- scale^2 * diag(at_lag(0) - ordinary %*% t(at_lag(1)))
  best <- candidates[[sorted[1]]]
  loadings <- describe_loadings(best$C * scale, abs(variance))
  result <- list(
    B = matrices[[1]], granger = by_pair(ordinary * units, series), method = "covariance",
    n_hidden = n_hidden, candidates = matrices, scale = scale,
    candidate_table = `rownames<-`(table[sorted, ], NULL), C = loadings$C, shared = loadings$shared
  )
  if (!exact && n_hidden > 0) {
    result$std_error <- jackknife_errors(model, best$B, scale, n_hidden)
    if (!shows_hidden_dynamics(model)) {
      caution(
        "One lag explains the autocovariances, so they show no hidden series and the candidates ",
        "are mostly noise.",
        hint = "Use `n_hidden = 0`, or a longer sample."
      )
      result$shared[] <- list(character())
    }
  }
  result
}
