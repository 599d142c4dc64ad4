# More normals per shock fit more shapes, but each adds three parameters to every shock.
most_components <- 10
# The share of a series' error variance above which a hidden series is said to drive it. A smaller
# one names weaker drivers, and more noise.
least_hidden_share <- 0.05

#' Causal effects despite hidden confounders
#'
#' An unmeasured driver makes Granger analysis report effects that do not exist. This fits the
#' VAR(1) of the observed series \eqn{x} together with hidden ones \eqn{z},
#' \deqn{x_t = B x_{t-1} + C z_{t-1} + n^x_t, \quad z_t = D x_{t-1} + E z_{t-1} + n^z_t,}
#' and so recovers the direct effects \eqn{B}. It needs shocks that are independent of each other,
#' and one lag to be enough; see [check_hidden_var()].
#'
#' @section Methods:
#' * `"variational"` is Geiger et al.'s Algorithm 1: variational EM, with each shock a mixture of
#'   normals. It needs non-Gaussian shocks, and is somewhat biased.
#' * `"likelihood"` follows that by maximising the likelihood of a Gaussian-sum filter, which is
#'   much more accurate. Its cost per row is `n_components` to the power of the number of series,
#'   observed and hidden. Past 1,024 such combinations or four hidden series, it falls back to
#'   `"variational"` and says so.
#' * `"covariance"` is Algorithm 2. It allows Gaussian shocks but assumes \eqn{D = 0}, and gives
#'   every \eqn{B} that fits the autocovariances, for up to 7 series. They are sorted by how close
#'   the noise covariance that they imply is to a valid one, with unstable ones last. Real parts of
#'   complex solutions are included and flagged.
#'
#' @section Simpler models:
#' The nearer the shocks are to normal, the less they say about \eqn{B}. So `"likelihood"` tries two
#' restrictions in turn: that all shocks have the same symmetric distribution up to their scale, and
#' that \eqn{D = 0}. Each is kept unless a likelihood-ratio test rejects it at 1%, or it moves
#' \eqn{B} by four standard errors. The printout says which were kept, and the standard errors take
#' them as given. That test can miss weak feedback from the observed series to a hidden one. If you
#' suspect any, compare with `simplify = FALSE`.
#'
#' @inheritParams causal_structure
#' @param x Data (see [varcause-input]), a [fit_var()] or a `varest`. For `"covariance"`, also a
#'   [var_model()], whose exact covariances are used.
#' @param n_hidden `integer`. The number of hidden series, from 0 to the number observed. Given
#'   several, the simplest model is chosen whose likelihood on the last fifth of the rows is within
#'   one standard error of the best.
#' @param method `character(1)`. See Methods.
#' @param ... Options of [fit_var()] other than the lags and `allowed`.
#' @param observed `character`. The series to use; by default all.
#' @param n_components `integer`. Normals per shock. Several are compared as for `n_hidden`.
#' @param simplify `logical(1)`. Whether `"likelihood"` tries the simpler models.
#' @param n_starts `integer(1)`. Random starting points. `set.seed()` decides them.
#' @param alpha `numeric(1)`. The level at which an entry of `B` or of the Granger matrix is an
#'   edge.
#' @param n_boot `integer(1)`. Samples simulated from the fitted model, each refitted from the
#'   estimate. The intervals therefore ignore other local optima.
#' @return A `varcause_hidden`: a list with
#' * `B` and `granger`, the matrices `[effect, cause]` with and without the hidden series;
#' * `C`, known only up to the scale and order of its columns; each hidden shock is scaled to unit
#'   variance. `shared` names the series that get over 5% of their variance from each;
#' * `hidden` and `hidden_sd`, the smoothed hidden series and its standard deviation, which the
#'   variational approximation understates;
#' * `shared_shape` and `no_feedback`, whether each of the simpler models was kept;
#' * `converged`, `restarts_agree` and the table `restarts`; `selection` if models were compared;
#' * for `"covariance"`, `candidates`, a list of matrices whose first is `B`, and `candidate_table`.
#'
#' `as.data.frame()` has both matrices with p-values. The standard errors of `B` come from the
#' bootstrap if there is one, and otherwise from the Hessian of the likelihood or a jackknife of the
#' first candidate. Failing those, the Granger matrix's serve as a rough guide. `confint()` gives
#' the bootstrap's intervals. `plot()` draws both graphs; `type = "hidden"` the hidden series.
#' @references Geiger, P., Zhang, K., Gong, M., Janzing, D. and Schölkopf, B. (2015). Causal
#'   inference by identification of vector autoregressive processes with hidden components.
#'   *Proceedings of the 32nd International Conference on Machine Learning*.
#' @examples
#' truth <- var_model(rbind(c(0.9, 0, 0.5), c(0.1, 0.1, 0.8), c(0, 0, 0.9)))
#' spiky <- function(n) rnorm(n, sd = ifelse(runif(n) < 0.2, 2.2, 0.22))
#' set.seed(1)
#' found <- hidden_var(simulate_var(truth, 500, spiky)[, 1:2])
#' found
#' plot(found)
#' hidden_var(truth, method = "covariance", observed = c("y1", "y2"))$candidates[[1]]
#' @export
hidden_var <- function(x, n_hidden = 1, method = c("likelihood", "variational", "covariance"), ...,
                       observed = NULL, n_components = 2, n_starts = 10, alpha = 0.01, n_boot = 0,
                       level = 0.95, simplify = TRUE, correct_bias = FALSE,
                       threads = getOption("varcause.threads", 2)) {
  method <- check_option(method, "method", c("likelihood", "variational", "covariance"))
  settings <- list(
    alpha = check_fraction(alpha, "alpha"), level = check_fraction(level, "level"),
    n_starts = check_count(n_starts, "n_starts"), simplify = check_flag(simplify, "simplify"),
    plan = interval_plan(n_boot, NULL, NULL, threads, correct_bias, level, 0, kilian = FALSE)
  )
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  exact <- method == "covariance" && inherits(x, "varcause_model") && !has_data(x)
  check_size <- function(n_series, n_rows) {
    if (method == "covariance" && are_counts(n_hidden) && n_series > most_covariance_series) {
      fail(n_series, " series give ", counted(choose(2 * n_series, n_series), "candidate"),
        ": too many to list. The limit is ", most_covariance_series, " series.",
        hint = "Use fewer series, or `method = \"likelihood\"`."
      )
    }
  }
  model <- if (exact) {
    as_model(x, ..., fewest = 1, check_size = observed_size(check_size, observed))
  } else {
    one_lag_fit(x, observed, ..., check_size = check_size)
  }
  series <- check_series(observed %||% model$series, "observed", model$series)
  n_hidden <- check_hidden_count(n_hidden, length(series))
  found <- if (method == "covariance") {
    ignored <- c("n_components", "n_starts", "n_boot", "simplify", "correct_bias")
    refuse_unused(stated_arguments(ignored), "method = \"covariance\"")
    if (length(n_hidden) > 1) {
      fail("`method = \"covariance\"` has no likelihood to choose `n_hidden` by. Give one number.")
    }
    covariance_estimate(model, series, n_hidden)
  } else {
    if (!are_counts(n_components) || max(n_components) > most_components) {
      reject(n_components, "n_components", paste("from 1 to", most_components))
    }
    mixture_estimate(model, n_hidden, sort(unique(n_components)), method, settings)
  }
  table <- hidden_table(found, model, settings)
  edges <- `rownames<-`(table[table$cause != table$effect, ], NULL)
  found <- c(found, list(coefficients = table, edges = edges, series = series, model = model))
  new_result(c(found, settings[c("alpha", "level")]), c("varcause_hidden", "varcause_graph"))
}

#' @param n_hidden Any object.
#' @param n_observed `integer(1)`.
#' @noRd
check_hidden_count <- function(n_hidden, n_observed) {
  if (!are_counts(n_hidden, 0)) {
    reject(n_hidden, "n_hidden", "one or more whole numbers of at least 0")
  }
  if (max(n_hidden) > n_observed) {
    fail(
      "`n_hidden` is ", max(n_hidden), ", but B is not identified with more hidden series than ",
      "the ", n_observed, " observed."
    )
  }
  sort(unique(as.integer(n_hidden)))
}

#' @param x,observed,... As in [hidden_var()].
#' @inheritParams as_model
#' @noRd
one_lag_fit <- function(x, observed, ..., check_size) {
  options <- compact(list(...))
  check_size <- observed_size(check_size, observed)
  orders <- c(if (!isTRUE(options[["p"]] == 1)) "p", "lags", "max_p", "criterion", "allowed")
  fixed <- intersect(rlang::names2(options), orders)[1]
  if (!is.na(fixed)) {
    fail("`", fixed, "` cannot be set: the hidden-component model has one lag and no restrictions.")
  }
  if (is_model(x)) {
    fit <- as_fit(x, ..., fewest = 1, check_size = check_size)
    if (has_restrictions(fit)) {
      fail("The hidden-component model cannot keep the fit's zero restrictions. Pass the data.")
    }
    if (fit$p > 1) notify("Refitted with one lag, which the hidden-component model assumes.")
  } else {
    data <- if (is.null(observed)) x else choose_series(x, list(observed = observed))
    if (isFALSE(options[["adapt"]])) options$p <- 1
    # Hidden series lengthen the memory, so adaptation may use a higher order than one.
    fit <- rlang::exec(as_fit, data, !!!options, fewest = 1, check_size = check_size)
  }
  full_rank <- refit_without_rank(fit, "The hidden-component model")
  spec <- with_findings(specification(full_rank), "order")
  series <- fit$series
  if (is_model(x)) series <- check_series(observed %||% series, "observed", nameable(fit))
  # A hidden shock shows in several rows, and must not be taken for a spell of high volatility.
  refit(fit, series = series, from = respecify(with_slow_volatility(spec), lags = 1))
}

#' A check of the size that counts only the observed series
#' @inheritParams one_lag_fit
#' @noRd
observed_size <- function(check_size, observed) {
  force(check_size)
  if (is.null(observed)) check_size else function(n, n_rows) check_size(length(observed), n_rows)
}

#' B beside the Granger matrix, with the tests that make each an edge
#' @param found The result of an estimator.
#' @param model A `varcause_model`.
#' @param settings `list` of checked options.
#' @noRd
hidden_table <- function(found, model, settings) {
  if (has_data(model)) {
    ordinary <- as.data.frame(model)
    granger_error <- as.vector(t(by_pair(ordinary$std_error[ordinary$lag == 1], model$series)))
  } else {
    granger_error <- 1e-6 * outer(found$scale, found$scale, "/") # Only rounding.
  }
  p_value <- function(estimate, error) 2 * stats::pnorm(-abs(as.vector(estimate / error)))
  error <- as.vector(found$std_error %||% granger_error)
  limits <- draw_limits(found$bootstrap, settings$level)
  table <- data.frame(pair_table(found$B, "estimate")[c("cause", "effect")],
    lag = 1L, estimate = c(found$B), std_error = error, lower = limits[, 1], upper = limits[, 2],
    p_value = p_value(found$B, error), granger = as.vector(found$granger),
    granger_p_value = p_value(found$granger, granger_error)
  )
  table$found <- table$p_value <= settings$alpha
  cbind(table, vanished = table$granger_p_value <= settings$alpha & !table$found)
}

#' Name the loadings, largest first and mostly positive, and say which series share each
#' @param loadings `numeric` matrix, in the user's units per hidden shock.
#' @param variance Named `numeric`. Each series' one-step error variance.
#' @return `list(C, shared, arrangement)`; the last holds each column's source, with its sign.
#' @noRd
describe_loadings <- function(loadings, variance) {
  relative <- loadings / sqrt(variance)
  columns <- order(-colSums(relative^2))
  arrangement <- columns * ifelse(colSums(relative^3)[columns] < 0, -1, 1)
  names <- sprintf("hidden%d", seq_along(columns))
  loadings <- t(t(loadings[, columns, drop = FALSE]) * sign(arrangement))
  dimnames(loadings) <- list(effect = names(variance), cause = names)
  driven <- relative^2 > least_hidden_share
  shared <- lapply(stats::setNames(columns, names), function(j) names(variance)[driven[, j]])
  list(C = loadings, shared = shared, arrangement = arrangement)
}
