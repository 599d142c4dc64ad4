#' Granger tests of all ordered pairs
#'
#' Tests each series against each other, given all the rest, from one fit. An edge's size is
#' Geweke's measure \eqn{\log(RSS_0 / RSS_1)}, which compares the effect's residual sums of squares
#' without and with the cause. A small value is close to the share by which the cause cuts the
#' variance of the forecast errors.
#'
#' In a sparse fit each pair is tested after double selection, as in [granger_test()].
#'
#' @inheritParams causal_structure
#' @inheritParams granger_test
#' @param adjust `character(1)`. A method of [stats::p.adjust()].
#' @param alpha `numeric(1)`. Edges whose adjusted p-value is at most this are found.
#' @param extra_lags `integer(1)`. Untested lags for integrated series; see [granger_test()].
#' @param pairwise `logical(1)`. Whether to test each pair in its own VAR of two series, as lmtest
#'   does, with the fit's lags and terms. This works with any number of series, but finds indirect
#'   paths and common causes as well as direct edges.
#' @return A `varcause_network`. [causal_edges()] gives the edges found and `as.data.frame()` all
#'   pairs: the strongest `lag`, Geweke's measure as `estimate`, the F `statistic`, the adjusted
#'   `p_value` and `p_unadjusted`. `coef()` gives the measures as a matrix `[effect, cause]`.
#' @references Geweke, J. (1984). Measures of conditional linear dependence and feedback between
#'   time series. *Journal of the American Statistical Association*, 79, 907-915.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
#' network <- granger_network(growth, p = 2)
#' network
#' plot(network)
#' @export
granger_network <- function(x, ..., adjust = "BH", alpha = 0.05, extra_lags = NULL, vcov = NULL,
                            hac_lags = NULL, pairwise = FALSE,
                            threads = getOption("varcause.threads", 2),
                            alternative = c("linear", "curved")) {
  adjust <- check_option(adjust, "adjust", stats::p.adjust.methods)
  alpha <- check_fraction(alpha, "alpha")
  pairwise <- check_flag(pairwise, "pairwise")
  threads <- check_threads(threads)
  if (!is.null(extra_lags)) extra_lags <- check_count(extra_lags, "extra_lags", lowest = 0)
  curved <- check_alternative(alternative, c(pairwise = pairwise))
  fit <- if (pairwise) {
    fit_for_pairs(extra_lags, x, ...)
  } else {
    fit_for_extra_lags(extra_lags, x, ...,
      wide = !is.function(vcov) && !is.matrix(vcov) && !curved,
      latent = if (pools_over_completions(vcov) && !curved) "dense" else "none"
    )
  }
  made <- test_options(fit, extra_lags, vcov)
  extra_lags <- made$extra_lags
  tests <- pair_tests(fit, extra_lags, made$vcov, hac_lags, pairwise, threads)
  if (curved) tests <- pairs_against_curves(tests, fit, threads)
  adjusted <- adjust_pairs(tests$p_value, adjust)
  diag(tests$geweke) <- 0
  edges <- edge_table(compact(list(
    lag = tests$lag, estimate = tests$geweke, statistic = tests$statistic, df1 = tests$df1,
    df2 = tests$df2, p_value = adjusted, p_unadjusted = tests$p_value, shape = tests$shape,
    found = !is.na(adjusted) & adjusted <= alpha
  )))
  new_result(
    list(
      edges = edges, geweke = tests$geweke, series = fit$series, adjust = adjust, alpha = alpha,
      extra_lags = extra_lags, covariance = tests$label, pairwise = pairwise, model = fit,
      handled = if (curved) "nonlinearity"
    ),
    c("varcause_network", "varcause_graph")
  )
}

#' Pairwise tests need only a fit's lags and terms, so with too few rows a sparse fit will do
#' @inheritParams fit_for_extra_lags
#' @noRd
fit_for_pairs <- function(extra_lags, x, ...) {
  fit <- function(...) fit_for_extra_lags(extra_lags, x, ..., wide = TRUE)
  if (missing(x) || "sparse" %in% ...names()) {
    return(fit(...))
  }
  tryCatch(fit(...), varcause_too_few_rows = function(error) {
    notify("There are too few rows for all series at once, so the lags come from a sparse model.")
    fit(..., sparse = TRUE)
  })
}

#' @export
find_doubts.varcause_network <- function(x) { # nolint: object_name_linter.
  rbind(NextMethod(), extra_lag_doubt(x$model, x$extra_lags))
}

#' @export
coef.varcause_network <- function(object, ...) just(object$geweke, ...)

#' @export
as.data.frame.varcause_network <- function(x, ...) just(x$edges, ...)

#' @export
print.varcause_network <- function(x, ...) {
  edges <- causal_edges(x)
  say(
    "Granger network: ", nrow(edges), " of ", counted(sum(!is.na(x$edges$p_value)), "possible edge")
  )
  cat("\n")
  if (nrow(edges) > 0) {
    edges <- edges[order(-edges$estimate), ]
    show_table(compact(list(
      edge = paste(edges$cause, "->", edges$effect), `strongest lag` = edges$lag,
      `Geweke measure` = sprintf("%.3f", edges$estimate), `adjusted p` = format_p(edges$p_value),
      shape = edges$shape
    )), rest = "`causal_edges()`")
    cat("\n")
  }
  say(
    "An edge means that the cause's past helps to forecast the effect, ",
    if (isTRUE(x$pairwise)) {
      "given only the effect's own. Indirect paths and common causes then show as edges too."
    } else {
      "given all other series."
    }
  )
  show_model(x$model)
  say(
    "Method: F tests", if (!is.null(x$edges$shape)) " and tests for curves and products,",
    if (selects(x$model) && !x$pairwise) " after double selection,",
    " at ", percent(x$alpha), ", adjusted by ", x$adjust,
    if (!is.null(x$covariance)) paste(", with", x$covariance),
    if (x$extra_lags > 0) paste(", with", counted(x$extra_lags, "untested extra lag")), "."
  )
  show_doubts(x, ...)
}

#' @export
summary.varcause_network <- function(object, ...) {
  new_summary(object, list(`All pairs` = object$edges[order(object$edges$p_unadjusted), ]), ...)
}

#' @export
plot.varcause_network <- function(x, ...) {
  no_options(...)
  edges <- causal_edges(x)
  edges$weight <- edges$estimate
  graph <- legible_graph(x$series, edges)
  graph_plot(graph$nodes, graph$edges, weight = "Geweke measure") +
    graph_style("Granger network", paste0(
      "Arrows run from cause to effect; significant at ", percent(x$alpha), " after adjustment by ",
      x$adjust, graph$note
    ))
}
