# Shocks that changing volatility identifies. The scheme has the `regime` and the `spell` of each
# row of the data. The package forms regimes by merging spells that look alike, which would bias a
# test, so the tests use the spells.

#' @inheritParams engine_restrictions
#' @noRd
engine_regimes <- function(model, scheme, scale) {
  list(method = "volatility", regime = scheme$regime[explained_rows(model)])
}

#' The rotation that a scheme finds in a fit's residuals
#' @param fit A `varcause_fit`.
#' @param engine The core's `Identification`.
#' @noRd
rotation_from_residuals <- function(fit, engine) {
  residuals <- t(even_residuals(fit)) / sqrt(diag(fit$sigma))
  in_core(cpp_rotation_from_residuals(stats::cov2cor(fit$sigma), residuals, engine))
}

#' @inheritParams engine_restrictions
#' @return As in `scheme_methods()`.
#' @noRd
solve_volatility <- function(model, scheme) {
  engine <- engine_regimes(model, scheme)
  rows <- tabulate(engine$regime, max(scheme$regime))
  fewest <- 2 * length(model$series) + 1
  if (min(rows) < fewest) {
    fail(
      "Regime ", which.min(rows), " has ", counted(min(rows), "explained row"), ", and each needs ",
      fewest, ".",
      hint = "Move or drop one of the `breaks`."
    )
  }
  rotation <- rotation_from_residuals(model, engine)
  shocks <- crossprod(rotation, whitened(t(even_residuals(model)), model$sigma, "The covariance"))
  pairs <- utils::combn(length(model$series), 2)
  spell <- scheme$spell[explained_rows(model)]
  statistic <- apply(pairs, 2, function(pair) proportionality_wald(t(shocks[pair, ]), spell))
  labels <- apply(matrix(scheme$names[model$series[pairs]], 2), 2, listing)
  df <- 2 * (n_distinct(spell) - 1)
  footing <- new_footing(
    paste("Wald test that the variances of", labels, "change in proportion"), statistic, df,
    stats::pchisq(statistic, df, lower.tail = FALSE)
  )
  alike <- footing$p_value > verdict_level
  list(
    rotation = rotation, footing = `rownames<-`(footing[order(statistic), ], NULL),
    doubts = if (any(alike)) {
      new_doubt(
        "identification",
        paste0(
          "the variances of ", labels[which.min(statistic)], " may change in proportion (p ",
          format_p(max(footing$p_value), "= "), ")",
          if (sum(alike) > 1) paste(", as may those of", counted(sum(alike) - 1, "more pair")),
          ", so these shocks may not be identified"
        ),
        "other `breaks`, or another `method`"
      )
    }
  )
}

#' The Wald statistic for two shocks' covariance matrices being proportional in all regimes
#'
#' The estimated rotation maximises the difference in variances, so the test includes the pair's
#' correlation too.
#' @param shocks `numeric` matrix with two columns.
#' @param regime `integer`.
#' @noRd
proportionality_wald <- function(shocks, regime) {
  size <- rowSums(shocks^2)
  shape <- cbind(shocks[, 1]^2 - shocks[, 2]^2, 2 * shocks[, 1] * shocks[, 2])
  shape <- shape / stats::ave(size, regime)
  shape <- shape - outer(size / stats::ave(size, regime), colMeans(shape))
  sum(rowsum(shape, regime)^2 / rowsum(rowSums(shape^2) / 2, regime)[, 1])
}

#' The variance of each shock in each regime
#' @param fit A `varcause_fit` that is identified by its volatility.
#' @noRd
regime_variances <- function(fit) {
  rows <- explained_rows(fit)
  regime <- scheme_of(fit)$regime[rows]
  variances <- rowsum(structural_residuals(fit)^2, regime) / tabulate(regime)
  spans <- tapply(as.numeric(row_times(fit))[rows], regime, range, simplify = FALSE)
  labels <- vapply(spans, function(span) {
    ends <- match(span, as.numeric(row_times(fit)))
    listing(format_times(fit, row_times(fit)[ends]), "to")
  }, "", USE.NAMES = FALSE)
  `dimnames<-`(variances, list(regime = labels, shock = colnames(variances)))
}
