#' Long-run relations: their errors, and tests of stated ones
#'
#' `long_run_relations()` gives the weights \eqn{\beta} and the speeds of adjustment \eqn{\alpha} of
#' a model with a `rank`, with the standard errors of maximum likelihood (Johansen 1991). The
#' shocks' variances are corrected for degrees of freedom. Each relation is solved for one series
#' and leaves out those of the others, so those weights have no error.
#'
#' `relation_test()` tests \eqn{\beta = H\varphi} by the likelihood ratio: that every relation is a
#' combination of the columns of \eqn{H}. With as many columns as the rank, they are the relations.
#' `fit_var(relations = )` imposes the same.
#'
#' @param x Data (see [varcause-input]) or a model with a `rank`: a [fit_var()], or one from vars or
#'   urca.
#' @param ... Options of [fit_var()], such as `p = 2` and `rank = 1`, when `x` is data.
#' @inheritParams fit_var
#' @return `long_run_relations()`: a `data.frame` with the `relation`, the `part` (`"beta"` or
#'   `"alpha"`), the `series`, and each `estimate`, `std_error`, `statistic` and `p_value`.
#'
#'   `relation_test()`: an `htest`, with the fit under the null hypothesis as `restricted`.
#' @references Johansen, S. (1991). Estimation and hypothesis testing of cointegration vectors in
#'   Gaussian vector autoregressive models. *Econometrica*, 59, 1551-1580.
#' @examples
#' fit <- fit_var(log(us_macro[, c("realcons", "realdpi")]), p = 4, rank = 1)
#' long_run_relations(fit)
#' relation_test(fit, c(realcons = 1, realdpi = -1))
#' @export
long_run_relations <- function(x, ...) {
  relation_table(cointegrated_fit(x, ...))
}

#' @inheritParams long_run_relations
#' @noRd
cointegrated_fit <- function(x, ...) {
  fit <- as_test_fit(x, ...)
  if (unit_roots(fit) == 0 || fit$rank == 0) {
    fail("This model has no long-run relations among series with unit roots.",
      hint = "Give a `rank` from 1 to one less than the series; `cointegration_rank()` tests it."
    )
  }
  fit
}

#' @rdname long_run_relations
#' @export
relation_test <- function(x, relations, ...) {
  if (missing(relations)) {
    fail("`relations` is missing. Give the weights, as in `c(a = 1, b = -1)`.")
  }
  fit <- with_relations(cointegrated_fit(x, ...), NULL)
  restricted <- with_relations(fit, relations)
  df <- held_in_relations(restricted)
  if (df == 0) fail("`relations` has so many columns that it restricts nothing.")
  statistic <- max(2 * as.numeric(stats::logLik(fit) - stats::logLik(restricted)), 0)
  span <- long_run_of(restricted)$relations
  has_series <- colSums(span[fit$series, , drop = FALSE] != 0) > 0
  stated <- apply(span[, has_series, drop = FALSE], 2, combination_words)
  claim <- if (fit$rank == 1) "the long-run relation is" else "the long-run relations are"
  what <- paste0(if (length(stated) > fit$rank) "a combination of ", listing(stated))
  fit_test(fit,
    "Likelihood ratio test of long-run relations",
    c(paste(claim, what), paste(claim, "not", what)), c(LR = statistic), c(df = df),
    stats::pchisq(statistic, df, lower.tail = FALSE), restricted = restricted
  )
}

#' The same fit with other stated relations, or none
#' @param fit A `varcause_fit` with a rank.
#' @inheritParams fit_var
#' @noRd
with_relations <- function(fit, relations) {
  settings <- long_run_of(fit)
  spec <- with_rank(specification(fit), fit$rank, NULL, settings$restricted, relations = relations)
  refit(fit, from = spec)
}
