# How a method gets its model from whatever the user passes as `x`.

#' Refuse options that an earlier step has already settled
#' @param given `character`. Their names.
#' @param what `character(1)`. What `x` is.
#' @noRd
refuse_options <- function(given, what) {
  if (length(given) > 0) {
    fail(listing(paste0("`", given, "`")), " cannot be applied to ", what, ".",
      hint = "Leave it out, or start again from the data."
    )
  }
}

#' The model behind any `x`: fitted now from data, converted, or taken as it is
#' @param x Data, a `varcause_model` or a `varest`.
#' @param ... Options of [fit_var()].
#' @param fewest `integer(1)`. How many series the method needs.
#' @noRd
as_model <- function(x, ..., fewest = 2) {
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  check_dots(list(...), setdiff(names(formals(fit_var)), c("y", "...")))
  if (is_model(x)) refuse_options(names(list(...)), "a model that is already fitted")
  # A method that has identified the shocks hands on its model, which says how.
  if (inherits(x, "varcause_identified")) x <- x$model
  model <- if (inherits(x, "varest")) from_varest(x) else if (is_model(x)) x else fit_data(x, ...)
  if (!inherits(model, "varcause_model")) reject(x, "x", "data or a fitted VAR")
  if (length(model$series) < fewest) {
    fail("At least two series are needed, and the data have only ", quoted(model$series), ".")
  }
  model
}

#' The fit that a method makes from data: adapted, unless the call fixes the model
#' @inheritParams as_model
#' @noRd
fit_data <- function(x, ...) {
  given <- names(Filter(Negate(is.null), list(...)))
  if (any(c("p", "lags", "criterion", "adapt") %in% given)) {
    return(fit_var(x, ...))
  }
  fit_var(x, ..., adapt = TRUE)
}

#' As `as_model()`, for methods that need the data
#' @inheritParams as_model
#' @noRd
as_fit <- function(x, ..., fewest = 2) {
  model <- as_model(x, ..., fewest = fewest)
  if (!has_data(model)) {
    fail(
      "This needs data, and a `var_model()` has none.",
      hint = "Use `simulate_var()` to draw some."
    )
  }
  model
}

#' The fit for a test, which must not have been shaped by a search on the same data
#' @inheritParams as_model
#' @noRd
as_test_fit <- function(x, ...) {
  fit <- as_fit(x, ...)
  if (!is.null(fit$identified$ancestors)) {
    fail("A causal structure has already removed the edges that are in question. Pass the data.")
  }
  fit
}

#' The VAR of some series alone, in the order named
#' @inheritParams as_model
#' @param wanted Named `list`. Each argument's series.
#' @noRd
fit_chosen <- function(x, wanted, ...) {
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  if (!is_model(x)) {
    return(as_fit(choose_series(x, wanted), ...))
  }
  fit <- as_test_fit(x, ...)
  fit_design(with_series(fit$design, wanted_series(wanted, fit$series)))
}
