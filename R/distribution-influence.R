#' The influence matrix: who accounts for whose variance
#'
#' Entry \eqn{\omega_{ij}} of Hu's matrix \eqn{\Omega} is the share of series \eqn{i}'s forecast
#' error variance that is due to the shocks of series \eqn{j}:
#' \deqn{\omega_{ij} = \frac{\sum_{s<h} (\Phi_s B)_{ij}^2}{\sum_k \sum_{s<h} (\Phi_s B)_{ik}^2},}
#' with responses \eqn{\Phi_s} and impact matrix \eqn{B}. Each row sums to 1. At an infinite
#' horizon this equals the paper's equations 7 and 8.
#'
#' Unless you state a model (see [varcause-adaptation]), `shocks` or `order`, it is the mean over
#' the draws of [varcause()], each of which orders the shocks by its own graph.
#'
#' @section Series in levels:
#' The variance of a series with a unit root grows without bound, but its shares have a limit: the
#' squares of its lasting responses \eqn{\Xi B}, scaled to sum to 1. With the relations and speeds
#' of [fit_var()], \eqn{\Xi = \beta_\perp (\alpha_\perp' \Gamma \beta_\perp)^{-1}
#' \alpha_\perp'}, where \eqn{\Gamma = \sum_l l A_l}. A stationary series keeps its ordinary limit.
#'
#' @section Shocks:
#' When residuals are correlated, the data cannot say whose shock the common part is.
#' * `"cholesky"` gives it to the series that comes first in `order`. The default order ignores
#'   the arrangement of the columns. It starts from the causality distribution under generalised
#'   shocks, and puts the largest share first until an order recurs. A sparse model stops after
#'   two rounds.
#' * `"average"` averages \eqn{\Omega} over all orderings, exactly for up to 12 series and over a
#'   fixed sample of 512 orderings above that.
#' * `"generalized"` lets each series come first for its own shock, and rescales each row to sum
#'   to 1 (Lanne and Nyberg 2016).
#'
#' @param x Data (see [varcause-input]), or a model: a [fit_var()], a [var_model()], or one from
#'   vars or urca. One from [identify_shocks()], [var_lingam()] or [causal_structure()] brings its
#'   own shocks.
#' @param ... Options of [fit_var()], such as `p = 2`, when `x` is data. Unless they fix the model,
#'   it adapts to the data; see [varcause-adaptation].
#' @param horizon `numeric(1)`. Forecast steps \eqn{h}, or `Inf`. By default infinite if the
#'   model is stable apart from exact unit roots, and otherwise the sample length, with a warning.
#' @param shocks `character(1)`. `"cholesky"`, `"average"` or `"generalized"`; see
#'   [influence_matrix()]. `NULL` leaves them to the posterior, and is `"cholesky"` without one.
#' @param order `character`. All series' names, from the first to move to the last, for Cholesky
#'   shocks. By default the largest share of the causality distribution comes first.
#' @param band `numeric(2)`. Counts only the variance of cycles between two lengths in periods, as
#'   in `c(6, 32)` or `c(32, Inf)`. Values that are both at most `pi` are radians per period.
#' @param sign `character(1)`. `"positive"` or `"negative"` gives the shares of shocks of plus or of
#'   minus one standard deviation. They differ only where links are curved; see [varcause-curves].
#' @param scheme `character(1)`. `"delta"` adds standard errors and intervals; see
#'   [varcause-resampling].
#' @param level `numeric(1)`. Their coverage.
#' @return A `varcause_influence`: a list with the matrix `omega`, `[effect, cause]`, and the
#'   `horizon`, `shocks`, `order`, `band` and `model` used, and any `draws`. `as.matrix()` gives
#'   `omega`.
#' @references Hu, X. (2021). Decoding causality by fictitious VAR modeling. arXiv:2111.07465.
#'
#' Lanne, M. and Nyberg, H. (2016). Generalized forecast error variance decomposition for linear
#' and nonlinear multivariate models. *Oxford Bulletin of Economics and Statistics*, 78, 595-603.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
#' omega <- influence_matrix(growth, p = 2)
#' omega
#' plot(omega)
#' influence_matrix(growth, p = 2, shocks = "average", band = c(6, 32))
#'
#' as_influence(rbind(c(1, 0), c(0.25, 0.75)))
#' @export
influence_matrix <- function(x, ..., horizon = NULL, shocks = NULL, order = NULL, band = NULL,
                             sign = c("both", "positive", "negative"), scheme = NULL,
                             level = 0.95) {
  sign <- check_sign(sign)
  if (!is.null(scheme)) {
    check_option(scheme, "scheme", "delta")
    influence <- influence_matrix(
      delta_model(x, ...), horizon = horizon, shocks = shocks, order = order, band = band,
      sign = sign
    )
    errors <- delta_errors(influence, influence$omega)
    influence[c("bootstrap", "level")] <- list(errors, check_fraction(level, "level"))
    return(influence)
  }
  refuse_unused(stated_arguments("level"), "scheme = NULL")
  kind <- check_option(shocks %||% "cholesky", "shocks", c("cholesky", "average", "generalized"))
  band <- check_band(band)
  if (is.null(c(shocks, order)) && asks_for_posterior(x, ...)) {
    model <- posterior_model(x, ...)
    return(posterior_influence(model, horizon, band, sign = sign))
  }
  check_size <- function(n_series, n_rows) if (kind == "average") check_ordering_memory(n_series)
  model <- as_model(x, ..., wide = TRUE, shrunk = TRUE, latent = "any", check_size = check_size)
  report_lost_curves(model)
  model <- for_stated_order(model, order)
  horizon <- choose_horizon(model, horizon)
  span <- engine_horizon(model, horizon, band)
  shocks <- choose_shocks(model, kind, order, span)
  check_shock_per_series(model, shocks)
  rule <- engine_shocks(model, kind, shocks$order)
  omega <- in_core(cpp_variance_shares(engine_model(model), rule, span))
  influence <- new_influence(by_pair(omega, model$series),
    horizon = horizon, shocks = kind, order = shocks$order, band = band, model = model,
    rotation = shocks$rotation
  )
  if (sign != "both") influence$sign <- sign
  influence
}

#' @rdname influence_matrix
#' @param matrix `numeric` square matrix `[effect, cause]`, not negative, whose rows sum to 1.
#' @export
as_influence <- function(matrix) {
  if (missing(matrix)) fail("`matrix` is missing. Give a square matrix whose rows sum to 1.")
  if (inherits(matrix, "varcause_influence")) {
    return(matrix)
  }
  if (is.data.frame(matrix)) matrix <- as.matrix(matrix)
  check_square(matrix, "matrix")
  series <- complete_names(rownames(matrix) %||% colnames(matrix), nrow(matrix))
  omega <- by_pair(align_square(matrix, "matrix", series), series)
  if (any(omega < 0)) {
    fail(
      "Shares cannot be negative, as they are in row ", quoted(series[rowSums(omega < 0) > 0]), "."
    )
  }
  totals <- rowSums(omega)
  off <- which(abs(totals - 1) > 1e-6)[1]
  if (!is.na(off)) {
    fail("Each row must sum to 1, but row ", quoted(series[off]), " sums to ", totals[off], ".",
      hint = if (all(abs(colSums(omega) - 1) < 1e-6)) {
        "The columns do. Rows are effects and columns are causes, so transpose the matrix."
      } else {
        "For percentages or rounded shares, pass `matrix / rowSums(matrix)`."
      }
    )
  }
  new_influence(omega / totals)
}

#' @param omega `numeric` matrix from `by_pair()`.
#' @param ... Further fields.
#' @noRd
new_influence <- function(omega, ...) {
  new_result(list(omega = omega, classes = closed_classes(omega), ...), "varcause_influence")
}

#' @inheritParams new_influence
#' @noRd
closed_classes <- function(omega) {
  lapply(cpp_closed_classes(omega), function(members) rownames(omega)[members])
}

#' The influence matrix behind any `x`
#' @param x Anything that [influence_matrix()] takes, or its result.
#' @param ... Its other arguments; `NULL` ones count as not given.
#' @noRd
influence_of <- function(x, ...) {
  if (missing(x)) fail("`x` is missing. Give the data, a fitted model or an influence matrix.")
  options <- compact(list(...))
  if (!inherits(x, "varcause_influence")) {
    return(rlang::exec(influence_matrix, x, !!!options))
  }
  check_dots(options, c(names(formals(fit_var)), names(formals(influence_matrix))))
  refuse_options(names(options), "an influence matrix that is already computed")
  x
}

#' @export
as.matrix.varcause_influence <- function(x, ...) just(x$omega, ...)

#' @export
coef.varcause_influence <- function(object, ...) just(object$omega, ...)

#' @export
as.data.frame.varcause_influence <- function(x, ...) {
  table <- just(pair_table(x$omega, "estimate"), ...)
  if (is.null(x[["bootstrap"]])) {
    return(table)
  }
  limits <- draw_limits(x$bootstrap, x$level)
  cbind(table, std_error = x$bootstrap$std_error, lower = limits[, 1], upper = limits[, 2])
}
