#' Resampling in varcause
#'
#' A bootstrap sample is rebuilt recursively from the fitted model. It keeps the observed first
#' rows of each run, the rows after each gap, and the trend, seasons and outside regressors. If
#' the model has adapted, it also keeps the shifts and the omitted rows, and the shocks are drawn
#' net of the fitted volatility and multiplied by it again. The model is refitted with the same
#' lags, restrictions and weights; nothing is selected again, but structural shocks are identified
#' again. Intervals are percentiles of the replicates. Shares that come from [varcause()] use its
#' posterior's draws instead.
#'
#' @section Bias:
#' Least squares makes series look less persistent than they are, and a bootstrap doubles that
#' error. So for responses and shares a first bootstrap of up to 400 replicates measures the bias of
#' the lag coefficients. It is then removed from the model that the samples come from, and from
#' each replicate, as far as they stay stable (Kilian 1998). The estimates themselves remain those
#' of least squares, and so need not lie in the middle of their intervals.
#'
#' [connectedness()], [rolling_causality()], [var_lingam()] and [hidden_var()] correct the statistic
#' itself: its replicates are moved back by twice their mean's distance from the estimate. That
#' matters where the truth is at a bound, such as a share of 0, and can cost coverage elsewhere.
#'
#' @section Schemes:
#' Unless you name one it is `"residual"`, except that intervals that are corrected for bias use
#' `"block"` if the residuals' volatility changes in a way that the model has not weighted away.
#' * `"residual"` draws whole rows of residuals with replacement. It assumes that the shocks are
#'   independent over time and have a constant variance. In a panel of 10 or more runs with their
#'   own intercepts it draws whole runs instead, and is reported as `"unit"`.
#' * `"wild"` flips the sign of each row at random. It allows a changing variance, but it keeps
#'   the residuals' cross-product fixed. Intervals that depend on the shocks' covariance, such as
#'   those of variance shares, are then too narrow.
#' * `"block"` draws overlapping blocks of rows. It allows volatility clustering and does carry
#'   the uncertainty of the covariance.
#'
#' @section Without resampling:
#' `scheme = "delta"` gives standard errors and intervals for [influence_matrix()],
#' [causality_distribution()] and [local_causality()] from the derivatives of the shares in the
#' coefficients and the covariance. The intervals are normal on the logit scale, and so lie within 0
#' and 1. The order of the shocks is held fixed. A share of 0 has no derivative, so there is a doubt
#' wherever the data cannot tell a share from 0 or 1, and near a unit root.
#'
#' It needs least squares with Cholesky or generalised shocks and no `band`; restrictions and
#' weights are fine. It does not cover a rank, a panel, a sparse model, latent values or identified
#' shocks.
#'
#' @section Reproducibility:
#' `set.seed()` alone decides the result. Each replicate has its own random stream, so the number
#' of threads changes nothing. Long runs show a progress bar, and Ctrl-C stops them. A
#' multi-threaded BLAS starts threads of its own in large systems; limit it to one if `threads`
#' already fills the machine.
#'
#' @section Clusters:
#' Under a non-sequential `future::plan()`, with future.apply installed, bootstraps, the chains and
#' draws of [varcause()], restarts and rolling windows are spread over its workers in chunks. The
#' result is identical to the local one for the same seed; different kinds of processor agree up to
#' rounding. Every worker needs varcause. A forked child, as in `parallel::mclapply()`, works
#' locally. If a worker dies, the call fails with an error and returns nothing. `docs/clusters.md`
#' in the package's source has a Slurm recipe.
#'
#' @section Failed and explosive replicates:
#' Both are counted in the result's `bootstrap` field and reported. Failed replicates are left
#' out. Explosive ones are kept; where the horizon is infinite, theirs is the sample length.
#'
#' @param n_boot `integer(1)`. The number of bootstrap replicates; 0 for none. `NULL` is 999, or
#'   fewer for a large sparse model.
#' @param level `numeric(1)`. The intervals' coverage. `confint()` gives them at any other.
#' @param scheme `character(1)`. `"residual"`, `"wild"` or `"block"`; `NULL` lets the package
#'   choose. Shares also take `"delta"`. See [varcause-resampling].
#' @param correct_bias `logical(1)`. Whether the intervals allow for the bias of the estimates.
#'   Where it is `NULL`, a bootstrap does. `FALSE` gives the textbook one, whose scheme is
#'   `"residual"` unless you name another.
#' @param block_length `integer(1)`. Rows per block for `scheme = "block"`; by default twice the
#'   cube root of the number of rows, or once that where regimes or instruments identify the shocks.
#' @param threads `integer(1)`. The number of threads.
#' @references Brüggemann, R., Jentsch, C. and Trenkler, C. (2016). Inference in VARs with
#'   conditional heteroskedasticity of unknown form. *Journal of Econometrics*, 191, 69-85.
#'
#' Kilian, L. (1998). Small-sample confidence intervals for impulse response functions. *Review of
#' Economics and Statistics*, 80, 218-230.
#' @name varcause-resampling
NULL

#' Check the options of a bootstrap
#' @param n_boot,scheme,block_length,threads As in [varcause-resampling].
#' @noRd
resampling_plan <- function(n_boot, scheme = NULL, block_length = NULL, threads = 1) {
  scheme <- check_option(scheme %||% "residual", "scheme", c("residual", "wild", "block"))
  if (!is.null(block_length)) {
    if (scheme != "block") fail("`block_length` needs `scheme = \"block\"`.")
    block_length <- check_count(block_length, "block_length")
  }
  list(
    count = check_count(n_boot, "n_boot", lowest = 0), scheme = scheme,
    block_length = block_length, threads = check_threads(threads), correct_bias = FALSE,
    kilian = FALSE, open_scheme = FALSE, open_count = FALSE, over_models = FALSE
  )
}

#' The options of a bootstrap for intervals; those that are `NULL` stay open until there is a fit
#' @param n_boot,scheme,block_length,threads,correct_bias,level As in [varcause-resampling].
#' @param usual `numeric(1)`. The number of replicates if `n_boot` is open.
#' @param kilian `logical(1)`. Whether bias leaves the coefficients, and not only the statistic.
#' @noRd
interval_plan <- function(n_boot, scheme, block_length, threads, correct_bias, level, usual = 999,
                          kilian = TRUE) {
  resampled <- !is.null(c(scheme, block_length, correct_bias))
  correct_bias <- check_flag(correct_bias %||% TRUE, "correct_bias")
  utils::modifyList(resampling_plan(n_boot %||% usual, scheme, block_length, threads), list(
    level = check_fraction(level, "level"), correct_bias = correct_bias,
    kilian = correct_bias && kilian, open_scheme = is.null(scheme) && correct_bias,
    open_count = is.null(n_boot), over_models = TRUE, resampled = resampled,
    stated_scheme = !is.null(scheme)
  ))
}

#' @param threads Any object.
#' @noRd
check_threads <- function(threads = getOption("varcause.threads", 2)) {
  min(check_count(threads, if (missing(threads)) "options(varcause.threads)" else "threads"), 256L)
}

#' How many replicates it takes for a p-value to reach a level
#' @param alpha `numeric(1)`.
#' @noRd
fewest_replicates <- function(alpha) {
  ceiling(1 / alpha - 1 - 1e-9)
}
