# Intervals for influences and shares by the delta method.

# An interval is in doubt if a share's standard error is this large on the logit scale, where it
# spans a factor of 50 in the odds; or if the largest root lies within this many over the rows of 1.
# Lower and higher limits doubt intervals that hold.
delta_limits <- c(logit_error = 1, root_distance = 10)

#' The plan of the shares' intervals, which may be that of the delta method
#' @inheritParams interval_plan
#' @noRd
share_plan <- function(n_boot, scheme, block_length, threads, correct_bias, level) {
  if (!identical(scheme, "delta")) {
    return(interval_plan(n_boot, scheme, block_length, threads, correct_bias, level))
  }
  resampling <- list(n_boot = n_boot, block_length = block_length, correct_bias = correct_bias)
  refuse_unused(names(compact(resampling)), "scheme = \"delta\"")
  replace(interval_plan(0, "residual", NULL, threads, NULL, level), "scheme", "delta")
}

#' The model for the delta method, which needs least squares in each equation
#' @inheritParams as_model
#' @noRd
delta_model <- function(x, ...) {
  fit <- as_fit(x, ...)
  obstacles <- c(
    "unit roots" = unit_roots(fit) > 0, "an intercept per run" = is_panel(specification(fit)),
    "identified shocks or a searched graph" = !is.null(fit[["identified"]])
  )
  if (any(obstacles)) {
    fail("`scheme = \"delta\"` does not apply to a model with ", names(which(obstacles))[1], ".",
      hint = "State a plain model, as with `p = 2`, or leave `scheme` out for a bootstrap."
    )
  }
  fit
}

#' The `bootstrap` field for the delta method, which has standard errors in place of draws
#' @param influence A `varcause_influence` of a `delta_model()`.
#' @param estimate `numeric`. The quantities.
#' @param tracing The result of `engine_tracing()`, or `NULL` for the influence matrix itself.
#' @noRd
delta_errors <- function(influence, estimate, tracing = NULL) {
  if (influence$shocks == "average" || !is.null(influence$band)) {
    fail("`scheme = \"delta\"` needs Cholesky or generalised shocks, and no `band`.")
  }
  model <- delta_model(influence$model %||% fail("`scheme = \"delta\"` needs a fitted model."))
  check_memory(
    as.numeric(length(estimate)) * length(model$sigma) * (length(model$lags) + 3),
    "The derivatives", "Ask for fewer shares, or leave `scheme` out for a bootstrap."
  )
  found <- in_core(cpp_delta_errors(
    engine_data(model), engine_shocks(model, influence$shocks, influence$order),
    engine_horizon(model, influence$horizon), tracing, is_robust(specification(model))
  ))
  list(scheme = "delta", estimate = as.vector(estimate), std_error = found$std_error)
}

#' Where those intervals cannot be trusted
#' @param errors A result's `bootstrap`.
#' @param labels `character`. One for each quantity.
#' @param influence Its `varcause_influence`.
#' @noRd
delta_doubt <- function(errors, labels, influence) {
  if (!identical(errors$scheme, "delta")) {
    return(NULL)
  }
  model <- influence$model
  near_bound <- logit_errors(errors) > delta_limits[["logit_error"]]
  persistent <- !is.finite(influence$horizon) &&
    model$roots[1] > 1 - delta_limits[["root_distance"]] / nobs(model)
  evidence <- c(
    if (any(near_bound)) {
      paste0(
        "the data cannot tell the share of ", listing(labels[near_bound], "or", most = 3),
        " from 0 or 1, where it has no standard error"
      )
    },
    if (persistent) {
      paste("the root of", format_root(model$roots[1]), "biases the shares and their errors")
    }
  )
  if (length(evidence) > 0) {
    new_doubt(
      "delta", paste(evidence, collapse = ", and "),
      "`varcause(y)`, whose draws allow for absent links; or a bootstrap, without `scheme`"
    )
  }
}

#' @export
find_doubts.varcause_influence <- function(x) { # nolint: object_name_linter.
  rbind(NextMethod(), delta_doubt(x[["bootstrap"]], pair_labels(x$omega), x))
}

#' "a in b" for each entry of a matrix `[effect, cause]`
#' @param shares `numeric` matrix with names.
#' @noRd
pair_labels <- function(shares) {
  paste(colnames(shares)[col(shares)], "in", rownames(shares)[row(shares)])
}
