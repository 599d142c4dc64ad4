# What broom asks of the model behind a result.

#' @rdname varcause-broom
#' @export
glance.varcause_result <- function(x, ...) {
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
  list2DF(Filter(Negate(is.null), numbers), nrow = 1)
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
  list2DF(Filter(Negate(is.null), columns))
}

#' @rdname varcause-broom
#' @export
augment.varcause_test <- augment.varcause_result
