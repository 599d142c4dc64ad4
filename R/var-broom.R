# What broom asks of the model behind a result.

#' @rdname varcause-broom
#' @export
glance.varcause_result <- function(x, ...) {
  warn_of_options(...)
  model <- behind(x)
  fitted <- inherits(model, "varcause_fit")
  # A sparse fit can have more series than rows, and then no likelihood.
  likelihood <- if (fitted && !selects(model)) logLik(model)
  numbers <- list(
    n_edges = if (inherits(x, "varcause_graph")) sum(x$edges$found),
    total = if (is.numeric(x[["total"]])) x$total,
    n_series = if (!is.null(model)) length(model$series), p = model[["p"]] %||% x[["p"]],
    rank = x[["rank"]] %||% model[["rank"]], nobs = if (fitted) nobs(model),
    largest_root = model[["roots"]][1], logLik = c(likelihood),
    AIC = if (!is.null(likelihood)) stats::AIC(likelihood),
    BIC = if (!is.null(likelihood)) stats::BIC(likelihood)
  )
  list2DF(compact(numbers), nrow = 1)
}

#' @param x A result or a test.
#' @return Its model, or `NULL`.
#' @noRd
behind <- function(x) {
  if (inherits(x, "varcause_model")) x else model_of(x)
}

#' @rdname varcause-broom
#' @export
augment.varcause_result <- function(x, ...) {
  no_options(...)
  fit <- behind(x)
  if (!inherits(fit, "varcause_fit")) {
    fail("This result rests on no fitted model, so it has no residuals.")
  }
  spec <- specification(fit)
  n <- length(fit$series)
  run <- spec$run[spec$rows]
  columns <- list(
    run = if (max(spec$run) > 1) rep(run_labels(spec, run), n), time = rep(fit$time, n),
    series = rep(fit$series, each = nobs(fit)), .observed = c(fitted(fit) + residuals(fit)),
    .fitted = c(fitted(fit)), .resid = c(residuals(fit))
  )
  list2DF(compact(columns))
}

#' @rdname varcause-broom
#' @export
augment.varcause_test <- augment.varcause_result

#' @exportS3Method lmtest::coeftest
coeftest.varcause_fit <- function(x, vcov. = NULL, df = NULL, ...) { # nolint: object_name_linter.
  no_options(...)
  table <- as.data.frame(x, vcov = vcov.)
  df <- df %||% inference_df(specification(x))[match(table$effect, x$series)]
  # To lmtest, no degrees of freedom mean the normal law.
  normal <- !all(is.finite(df) & df > 0)
  p_value <- 2 * stats::pt(-abs(table$statistic), if (normal) Inf else df)
  law <- if (normal) "z" else "t"
  columns <- c("Estimate", "Std. Error", paste(law, "value"), sprintf("Pr(>|%s|)", law))
  structure(cbind(table$estimate, table$std_error, table$statistic, p_value),
    dimnames = list(row_terms(x, table), columns), class = "coeftest",
    method = paste(law, "test of coefficients"), df = min(df), nobs = nobs(x)
  )
}
