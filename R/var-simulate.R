#' Simulate from a vector autoregression
#'
#' The shocks are \eqn{u_t = L e_t}, where \eqn{L} is the lower Cholesky factor of `sigma` and
#' \eqn{e_t} comes from `noise`. A [var_model()] starts at zero and discards a burn-in. A fitted
#' model continues from its first observed rows, with its trend and seasons, and any shifts and
#' volatility to which it has adapted. Outliers are not repeated.
#'
#' @param model A [var_model()], a [fit_var()] or a `varest`.
#' @param n `integer(1)`. The number of rows.
#' @param noise `character(1)`, `function` or `matrix`. `"gaussian"`, `"t"` (5 degrees of freedom),
#'   `"uniform"` or `"laplace"`, each with unit variance; a function that returns as many draws as
#'   its argument asks for; or the draws themselves, `n` by series. A function's draws and a
#'   matrix are used as they are, without centring or scaling.
#' @param burn_in `integer(1)`. Rows to discard first. By default enough for a stable
#'   [var_model()] to forget its start, and otherwise none.
#' @param xreg `numeric` matrix or `data.frame`. Outside regressors for every simulated row, if the
#'   model has any.
#' @param ... Must be empty.
#' @return A numeric matrix with `n` rows and one named column per series.
#' @examples
#' model <- var_model(matrix(c(0.5, 0.4, 0, 0.3), 2))
#' set.seed(1)
#' fit_var(simulate_var(model, 500, noise = "t"))$A
#' @export
simulate_var <- function(model, n, noise = "gaussian", burn_in = NULL, xreg = NULL, ...) {
  check_dots(list(...))
  if (missing(model) || !inherits(model, c("varcause_model", "varest"))) {
    fail("`model` must come from `var_model()`, `fit_var()` or `vars::VAR()`.")
  }
  if (inherits(model, "varest")) model <- from_varest(model)
  n <- check_count(n, "n")
  k <- length(model$series)
  if (is.null(burn_in)) {
    forgets <- !has_data(model) && is_stable(model) && !is.matrix(noise)
    periods <- ceiling(-burn_in_rule[["log_decay"]] / log(model$roots[1]))
    burn_in <- if (forgets) clamp(periods, burn_in_rule) else 0
  }
  total <- n + check_count(burn_in, "burn_in", lowest = 0)
  check_memory(6 * as.numeric(total) * k, "The simulation", "Use a smaller `n`.")
  start <- matrix(0, model$p, k)
  size <- 1
  before <- NULL
  if (has_data(model)) {
    first <- usable_rows(specification(model), seq_len(model$p))[1]
    values <- with_expected_values(model)$values
    if (!is.na(first)) start <- values[first - model$p:1, , drop = FALSE]
    before <- max(first - 1, 1, na.rm = TRUE)
    terms <- terms_after(specification(model), before, total, xreg)
    size <- volatility_after(specification(model), before, total)
  } else {
    if (!is.null(xreg)) fail("`xreg` was given, but the model has no outside regressors.")
    terms <- matrix(1, total)
  }
  shocks <- size * draw_noise(noise, total, k) %*% shock_root(model$sigma)
  path <- continue_run(model, before, start, shocks + terms %*% t(model$D))
  path[total - n + seq_len(n), , drop = FALSE]
}

# By default the start decays by this logarithm, within bounds that keep the cost in check.
burn_in_rule <- c(log_decay = 10, fewest = 200, most = 1e5)

noise_laws <- list(
  gaussian = function(count) stats::rnorm(count),
  t = function(count) stats::rt(count, 5) * sqrt(3 / 5),
  uniform = function(count) stats::runif(count, -sqrt(3), sqrt(3)),
  laplace = function(count) (stats::rexp(count) - stats::rexp(count)) / sqrt(2)
)

#' @param noise As in [simulate_var()].
#' @param rows,k `integer(1)`. The size of the matrix to return.
#' @noRd
draw_noise <- function(noise, rows, k) {
  if (is.character(noise)) noise <- noise_laws[[check_option(noise, "noise", names(noise_laws))]]
  draws <- if (is.function(noise)) noise(rows) else noise
  if (is.function(noise) && is.null(dim(draws))) {
    draws <- do.call(cbind, c(list(draws), lapply(seq_len(k - 1), function(i) noise(rows))))
  }
  has_size <- identical(dim(draws), as.integer(c(rows, k)))
  if (!is.numeric(draws) || !has_size || !all(is.finite(draws))) {
    fail("`noise` must give ", rows, " x ", k, " finite numbers, not ", describe(draws), ".")
  }
  draws
}
