#' How many long-run relations tie series in levels together
#'
#' Johansen's tests of the rank \eqn{r} of \eqn{\Pi} in the error-correction form of a VAR,
#' \deqn{\Delta y_t = \Pi y_{t-1} + \sum_{l<p} \Gamma_l \Delta y_{t-l} + D d_t + u_t.}
#' With \eqn{\lambda_i} the squared canonical correlations of the differences and the levels, the
#' trace statistic is \eqn{-T \sum_{i>r} \log(1 - \lambda_i)} and the maximum-eigenvalue statistic
#' is its first term. The rank is the first that is not rejected. A stationary series counts as one
#' relation.
#'
#' The p-values come from a wild bootstrap of the model of each rank, so they need no tables and
#' allow changing volatility. With an unrestricted constant, the samples drift only if the data
#' clearly do. Unless the call fixes the model, its order, seasons, outliers and volatility adapt,
#' but not trends or shifts; see [varcause-adaptation].
#'
#' @inheritParams varcause-resampling
#' @param y Data in levels (see [varcause-input]), or a [fit_var()] or `varest` of them.
#' @param ... Options of [fit_var()], such as `p` (the order in levels) or `season`.
#' @param deterministic `character(1)`. As in [fit_var()]. Also `"restricted const"`, a constant in
#'   the relations only, for series that do not drift; or `"restricted trend"`, a trend in them
#'   beside a free constant. These are urca's `ecdet = "const"` and `"trend"`. `NULL` is
#'   `"const"`, or the terms of a fit.
#' @param test `character(1)`. `"trace"` or `"eigen"`; the one that decides.
#' @param alpha `numeric(1)`. The level of each test.
#' @param n_boot `integer(1)`. Replicates for each rank; 0 gives the statistics alone.
#' @return A `varcause_rank`: a list with the `rank`; the `eigenvalues`; and, from rank 0 on, the
#'   statistics `trace` and `max_eigen` and the deciding test's `p_value`. `as.data.frame()` has
#'   both tests.
#' @references Johansen, S. (1991). Estimation and hypothesis testing of cointegration vectors in
#'   Gaussian vector autoregressive models. *Econometrica*, 59, 1551-1580.
#'
#' Cavaliere, G., Rahbek, A. and Taylor, A. M. R. (2012). Bootstrap determination of the
#' co-integration rank in vector autoregressive models. *Econometrica*, 80, 1721-1740.
#' @seealso [integration_order()] for each series alone.
#' @examples
#' set.seed(1)
#' cointegration_rank(log(us_macro[, c("realgdp", "realcons", "realinv")]), n_boot = 199)
#' @export
cointegration_rank <- function(y, ..., deterministic = NULL, test = c("trace", "eigen"),
                               alpha = 0.05, n_boot = 999,
                               threads = getOption("varcause.threads", 2)) {
  test <- check_option(test, "test", c("trace", "eigen"))
  alpha <- check_fraction(alpha, "alpha")
  plan <- resampling_plan(n_boot, "wild", threads = threads)
  terms <- check_option(deterministic %||% "const", "deterministic", names(rank_terms))
  if (missing(y)) fail("`y` is missing. Give the series in levels.")
  fit <- fit_levels(y, rank_terms[[terms]], list(...))
  if (is.null(deterministic)) terms <- deterministic_option(fit)
  if (stated_terms(fit) != rank_terms[[terms]]) refuse_options("deterministic", "this fitted model")
  table <- rank_tests(specification(fit), terms, plan)
  p_value <- table[[paste0("p_", test)]]
  needed <- fewest_replicates(alpha)
  rank <- if (plan$count >= needed) which.max(c(p_value > alpha, TRUE)) - 1L else NA_integer_
  if (plan$count > 0 && plan$count < needed) {
    test_name <- paste("a test at", percent(alpha))
    caution("No rank is chosen: ", test_name, " needs `n_boot` of at least ", needed, ".")
  }
  new_result(class = "varcause_rank", list(
    rank = rank, trace = table$trace, max_eigen = table$max_eigen, eigenvalues = table$eigenvalue,
    p_value = p_value, table = table, test = test, alpha = alpha, deterministic = terms,
    n_boot = plan$count, model = fit, handled = c("unit_root", "changing_volatility", "trend")
  ))
}

#' The unrestricted VAR in levels. Trends and shifts are not adapted: they would stand in for the
#' roots.
#' @param y As in [cointegration_rank()].
#' @param deterministic `character(1)`. As in [fit_var()].
#' @param options `list`. Its other options.
#' @noRd
fit_levels <- function(y, deterministic, options) {
  if (!is_model(y)) {
    adapt <- options[["adapt"]] %||% !fixes_model(options)
    options$adapt <- if (isTRUE(adapt)) c("order", "season", "outliers", "volatility") else adapt
    options$deterministic <- deterministic
  }
  fit <- rlang::exec(as_fit, y, !!!options, fewest = 1, root_warning = FALSE)
  fit <- with_consecutive_lags(fit)
  if (length(fit$lags) < fit$p || has_restrictions(fit) || is_panel(specification(fit))) {
    fail("Tests of unit roots need every lag up to `p`, no zero restrictions and one intercept.")
  }
  fit
}

#' Both tests of every rank
#' @param spec A specification with lags.
#' @param terms `character(1)`. A name of `rank_terms`.
#' @param plan The result of `resampling_plan()`.
#' @noRd
rank_tests <- function(spec, terms, plan) {
  eigenvalues <- rank_eigenvalues(spec, terms)
  gains <- -length(explained_rows(spec)) * log1p(-eigenvalues)
  table <- data.frame(
    rank = seq_along(gains) - 1L, eigenvalue = eigenvalues, trace = rev(cumsum(rev(gains))),
    p_trace = NA_real_, max_eigen = gains, p_eigen = NA_real_
  )
  for (i in seq_along(gains)[plan$count > 0]) {
    null <- rank_draws(spec, terms, i - 1, plan)
    table$p_trace[i] <- bootstrap_p_value(table$trace[i], null$trace)
    table$p_eigen[i] <- bootstrap_p_value(gains[i], null$max_eigen)
  }
  table
}

#' The places of the terms that are confined to the relations
#' @inheritParams rank_tests
#' @noRd
confined_terms <- function(spec, terms) {
  which(colnames(term_values(spec)) %in% restricted_terms[[terms]])
}

#' @inheritParams rank_tests
#' @noRd
rank_eigenvalues <- function(spec, terms) {
  data <- engine_data(respecify(spec, estimator = list(restricted = restricted_terms[[terms]])))
  in_core(cpp_rank_eigenvalues(data, confined_terms(spec, terms)))
}

#' Replicates of the two statistics under one rank
#' @inheritParams rank_tests
#' @param rank `integer(1)`.
#' @noRd
rank_draws <- function(spec, terms, rank, plan) {
  # The samples may have the constant in the relations only.
  restricted <- if (rank_terms[[terms]] == "const") "const"
  spec <- respecify(spec, estimator = list(restricted = restricted))
  confined <- confined_terms(spec, terms)
  draws(spec, plan, 2, cpp_bootstrap_rank, confined, rank, terms == "const")$parts
}

#' @export
as.data.frame.varcause_rank <- function(x, ...) just(x$table, ...)

#' @export
print.varcause_rank <- function(x, ...) {
  table <- x$table
  size <- counted(nrow(table), "series", "series")
  say("Cointegration of ", size, if (!is.na(x$rank)) paste0(": rank ", x$rank))
  cat("\n")
  tested <- x$n_boot > 0
  show_table(list(
    `rank at most` = table$rank, trace = sprintf("%.2f", table$trace),
    p = if (tested) format_p(table$p_trace),
    `maximum eigenvalue` = sprintf("%.2f", table$max_eigen), p = if (tested) format_p(table$p_eigen)
  ))
  cat("\n")
  if (!is.na(x$rank)) show_rank_verdict(x)
  if (tested) say("P-values: ", counted(x$n_boot, "wild bootstrap replicate"), " for each rank.")
  show_model(x$model)
  say("Terms: ", x$deterministic, ".")
  show_doubts(x, ...)
}

#' @param x A `varcause_rank` that has chosen one.
#' @noRd
show_rank_verdict <- function(x) {
  full <- x$rank == length(x$trace)
  found <- if (x$rank == 0) {
    "no evidence of a long-run relation"
  } else if (!full) {
    paste("evidence of", counted(x$rank, "long-run relation"), "that differencing would lose")
  } else if (is_stable(x$model)) {
    "evidence against any unit root, so the levels can be used as they are"
  } else {
    "evidence against any root of exactly 1, but the levels are explosive"
  }
  say("At ", percent(x$alpha), ", the ", x$test, " test finds ", found, ".")
  terms <- if (x$deterministic != "const") paste0(", deterministic = \"", x$deterministic, "\"")
  if (!full) say("`rank = ", x$rank, terms, "` gives that model to `fit_var()` and every method.")
}

#' @export
find_doubts.varcause_rank <- function(x) { # nolint: object_name_linter.
  root <- if (isTRUE(x$rank > 0)) {
    spec <- with_rank(specification(x$model), x$rank, NULL, restricted_terms[[x$deterministic]])
    largest_free_root(estimate(spec))
  }
  rbind(NextMethod(), if (isTRUE(root > 1)) {
    evidence <- paste0(
      "this rank leaves a root of ", format_root(root), ", which the test mistakes for a relation"
    )
    new_doubt("explosive_root", evidence, logarithm_remedy)
  })
}

#' @export
summary.varcause_rank <- function(object, ...) {
  new_summary(object, list(Tests = object$table), ...)
}

#' @export
plot.varcause_rank <- function(x, ...) {
  no_options(...)
  p_value <- c(x$table$p_trace, x$table$p_eigen)
  tests <- c("trace", "maximum eigenvalue")
  verdict_tiles(
    factor(rep(tests, each = length(x$trace)), tests), factor(x$table$rank, rev(x$table$rank)),
    ifelse(p_value <= x$alpha, "rejected", "not rejected"), format_p(p_value),
    c(rejected = ink$light, `not rejected` = "grey92")
  ) +
    plot_style("Cointegration rank", "P-values; the rank is the first that is not rejected",
      x = "Test", y = "Rank at most"
    )
}
