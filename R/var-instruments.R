# Shocks that external instruments identify. The scheme has the `instruments`, with one row for each
# row of the data and NA where they have no value.

# The customary first-stage F below which an instrument is weak (Staiger and Stock 1997).
weak_instrument_f <- 10

#' @inheritParams engine_restrictions
#' @noRd
engine_instruments <- function(model, scheme, scale) {
  values <- scheme$instruments[explained_rows(model), , drop = FALSE]
  covered <- which(stats::complete.cases(values))
  list(
    method = "instrument", instruments = t(values),
    targets = match(names(scheme$names), model$series),
    regime = 1 + findInterval(seq_len(nrow(values)), c(covered[1], max(covered) + 1))
  )
}

#' @inheritParams engine_restrictions
#' @return As in `scheme_methods()`.
#' @noRd
solve_instrument <- function(model, scheme) {
  values <- scheme$instruments[explained_rows(model), , drop = FALSE]
  covered <- stats::complete.cases(values)
  fewest <- ncol(values) + length(model$series) + 2
  if (sum(covered) < fewest) {
    fail("`instrument` covers ", counted(sum(covered), "explained row"), "; it needs ", fewest, ".")
  }
  regressors <- qr(scale(values[covered, , drop = FALSE], scale = FALSE))
  if (regressors$rank < ncol(values)) {
    fail("On the explained rows, `instrument` has a column that is constant or repeats others.")
  }
  residuals <- even_residuals(model)[covered, names(scheme$names), drop = FALSE]
  footing <- first_stage(qr.Q(regressors), scale(residuals))
  weakest <- min(footing$statistic)
  list(
    rotation = rotation_from_residuals(model, engine_instruments(model, scheme)), footing = footing,
    doubts = if (weakest < weak_instrument_f) {
      new_doubt(
        "identification",
        paste0(
          "the instrument is weak (first-stage F of ", three_figures(weakest), ", under ",
          weak_instrument_f, "), which biases the responses and makes their bands too narrow"
        ),
        "a stronger instrument, or another `target`"
      )
    }
  )
}

#' The F statistics of the targets' residuals on the instruments. With several targets the first is
#' Cragg and Donald's, for their weakest combination, and the robust one is the least of any.
#' @param basis `numeric` matrix. Orthonormal columns that span the centred instruments.
#' @param residuals `numeric` matrix, centred.
#' @noRd
first_stage <- function(basis, residuals) {
  count <- ncol(basis)
  df <- nrow(basis) - count - 1
  slopes <- crossprod(basis, residuals)
  left <- residuals - basis %*% slopes
  # An instrument may be the residual itself.
  floor <- function(covariance) covariance + diag(1e-12, ncol(covariance))
  plain <- min(svd(whitened(t(slopes), floor(crossprod(left) / df), "The first stage"))$d)^2
  robust <- vapply(seq_len(ncol(left)), function(target) {
    scatter <- crossprod(basis * left[, target]) * nrow(basis) / df
    sum(whitened(slopes[, target], floor(scatter), "The first stage")^2)
  }, 0)
  statistic <- c(plain, min(robust)) / count
  p_value <- if (ncol(left) == 1) stats::pf(statistic, count, df, lower.tail = FALSE) else NA_real_
  checks <- c(
    paste("First-stage F on", counted(nrow(basis), "row")), "The same, robust to heteroskedasticity"
  )
  new_footing(checks, statistic, count, p_value)
}
