#' Impulse responses
#'
#' Traces each shock through the system. The response after \eqn{s} periods is \eqn{\Phi_s B},
#' where \eqn{\Phi_0 = I}, \eqn{\Phi_s = \sum_l A_l \Phi_{s-l}}, and column \eqn{j} of \eqn{B} is
#' the immediate effect of series \eqn{j}'s shock.
#'
#' If `x` is a [varcause()] with curves or products, the responses are generalised ones, simulated
#' from its draws; see [varcause-curves]. Data are searched for those if you give `size` or `sign`.
#'
#' @inheritParams varcause-resampling
#' @inheritParams influence_matrix
#' @param size `numeric(1)`. The shock, as a multiple of the one that `shocks` names; by default 1.
#' @param sign `character(1)`. `"positive"` or `"negative"`: its direction.
#' @param horizon `integer(1)`. The last step; step 0 is the impact.
#' @param shocks `character(1)`. `"cholesky"` or `"generalized"` for shocks of one standard
#'   deviation, or `"unit"` for a unit change in one residual. `"xreg"` gives the responses to one
#'   unit of each outside regressor in one period; with `cumulative`, to a lasting change.
#' @param cumulative `logical(1)`. Whether to add the responses up over steps.
#' @return A `varcause_response`: a list with the array `response`, `[effect, cause, step]`, and
#'   the pointwise bands `lower` and `upper` where there are data and `n_boot > 0`. `coef()` gives
#'   `response`. `plot()` takes `cause` and `effect` to show a part.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv")]))
#' set.seed(1)
#' responses <- impulse_response(growth, p = 2, horizon = 8, n_boot = 199)
#' responses
#' plot(responses, cause = "realcons")
#' @export
impulse_response <- function(x, ..., horizon = 20, shocks = "cholesky", order = NULL,
                             cumulative = FALSE, n_boot = NULL, level = 0.95, scheme = NULL,
                             block_length = NULL, correct_bias = TRUE,
                             threads = getOption("varcause.threads", 2), size = NULL,
                             sign = NULL) {
  steps <- check_count(horizon, "horizon", lowest = 0) + 1
  kind <- check_option(shocks, "shocks", c("cholesky", "generalized", "unit", "xreg"))
  cumulative <- check_flag(cumulative, "cumulative")
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  check_size <- function(n_series, n_rows) check_response_memory(n_series, steps)
  shock <- shock_size(size, sign)
  plain_shocks <- kind == "cholesky" && is.null(c(order, scheme, block_length))
  curved <- if (plain_shocks) curved_model(
    x, ..., asked = !is.null(c(size, sign)), threads = plan$threads
  )
  model <- curved %||% as_model(
    x, ..., fewest = 1, wide = TRUE, shrunk = TRUE, latent = "any", check_size = check_size
  )
  plan <- affordable_plan(plan, model)
  fields <- if (!is.null(curved)) {
    generalised_responses(model, shock, steps, cumulative, plan)
  } else if (kind == "xreg") {
    refuse_unused(stated_arguments("order"), "shocks = \"xreg\"")
    scaled_responses(xreg_responses(model, steps, cumulative, plan), shock)
  } else {
    if (is_curved(model)) notify(
      "These options need one linear model, which has no curves or products."
    )
    scaled_responses(shock_responses(model, kind, order, steps, cumulative, plan), shock)
  }
  new_response(
    c(
      fields, list(
        shocks = kind, size = shock, cumulative = cumulative, level = level, model = model
      )
    )
  )
}

#' The shock as a multiple of the usual one
#' @param size,sign As in [impulse_response()].
#' @noRd
shock_size <- function(size, sign) {
  size <- size %||% 1
  if (!is_number(size) || !is.finite(size) || size == 0) reject(
    size, "size", "a number other than 0"
  )
  if (is.null(sign)) {
    return(size)
  }
  if (size < 0) fail("Give the direction by `sign` or by a negative `size`, not by both.")
  if (check_option(sign, "sign", c("positive", "negative")) == "negative") -size else size
}

#' A linear model's responses are in proportion to the shock
#' @param fields `list`. The `response`, and perhaps its `bootstrap`.
#' @param size `numeric(1)`.
#' @noRd
scaled_responses <- function(fields, size) {
  fields$response <- size * fields$response
  for (part in names(compact(fields$bootstrap[c("draws", "estimate")]))) {
    fields$bootstrap[[part]] <- size * fields$bootstrap[[part]]
  }
  fields
}

#' @inheritParams xreg_responses
#' @param kind,order As `shocks` and `order` in [impulse_response()].
#' @noRd
shock_responses <- function(model, kind, order, steps, cumulative, plan) {
  longest <- if (has_data(model)) n_periods(model) else steps
  ordering_horizon <- engine_horizon(model, if (has_limit(model)) Inf else longest)
  shocks <- choose_shocks(model, kind, order, ordering_horizon)
  response <- model_responses(model, shocks, steps)
  if (cumulative) response <- cumulated(response)
  fields <- list(response = response, order = shocks$order, rotation = shocks$rotation)
  if (plan$count > 0) {
    rule <- engine_shocks(model, kind, shocks$order)
    found <- draws(model, plan, length(response), cpp_bootstrap_responses, rule, steps, cumulative)
    units <- response_units(engine_data(model)$scale, kind)
    fields$bootstrap <- response_draws(found, units, response, plan)
  }
  fields
}

#' @param response `numeric` array `[effect, cause, step]`.
#' @noRd
cumulated <- function(response) {
  for (step in seq_len(dim(response)[3] - 1)) {
    response[, , step + 1] <- response[, , step + 1] + response[, , step]
  }
  response
}

#' The replicates in the user's units
#' @param found The result of `draws()`.
#' @param units `numeric`. Those of each step's responses.
#' @inheritParams cumulated
#' @inheritParams xreg_responses
#' @noRd
response_draws <- function(found, units, response, plan) {
  responses <- found$parts$responses * rep(units, each = nrow(found$parts$responses))
  keep_draws(found, responses, if (plan$correct_bias) response)
}

#' @param fields `list`. Those of the result, but for the limits that its `bootstrap` gives.
#' @param class `character` or `NULL`. A subclass.
#' @noRd
new_response <- function(fields, class = NULL) {
  if (!is.null(fields$bootstrap)) {
    limits <- draw_limits(fields$bootstrap, fields$level)
    fields$lower <- replace(fields$response, TRUE, limits[, 1])
    fields$upper <- replace(fields$response, TRUE, limits[, 2])
  }
  new_result(fields, c(class, "varcause_response"))
}

#' @export
coef.varcause_response <- function(object, ...) just(object$response, ...)

#' @export
as.data.frame.varcause_response <- function(x, ...) just(response_table(x), ...)

#' @param x A `varcause_response`.
#' @noRd
response_title <- function(x) {
  if (x$shocks == "structural") {
    "Total effects"
  } else {
    if (x$cumulative) "Cumulative impulse responses" else "Impulse responses"
  }
}

#' "-2 standard deviations"; `NULL` for the usual shock of a linear model
#' @inheritParams response_title
#' @noRd
size_words <- function(x) {
  size <- x[["size"]] %||% 1
  if (size != 1 || isTRUE(x[["simulated"]])) {
    unit <- if (x$shocks %in% c("unit", "xreg")) "unit" else "standard deviation"
    paste0(sprintf("%+g ", size), unit, if (abs(size) != 1) "s")
  }
}

#' @inheritParams response_title
#' @noRd
response_table <- function(x) {
  table <- pair_table(x$response, "estimate")
  cbind(table[1:2],
    horizon = as.vector(slice.index(x$response, 3)) - 1L, table[3],
    lower = as.vector(x$lower %||% NA_real_), upper = as.vector(x$upper %||% NA_real_)
  )
}

#' @export
print.varcause_response <- function(x, ...) {
  steps <- dim(x$response)[3]
  say(response_title(x), ", steps 0 to ", steps - 1)
  show_model(x$model, lead = "")
  cat("\nEach response where it is furthest from zero:\n")
  peaks <- apply(x$response, 1:2, function(path) path[which.max(abs(path))])
  show_matrix(signif(peaks, 3))
  cat("\n")
  if (isTRUE(x[["simulated"]])) {
    say("Shocks: in each draw's own order. Responses are simulated over the observed histories.")
  } else {
    say(shocks_line(x$shocks, x$order, x$rotation))
  }
  if (!is.null(size_words(x))) say("Each shock is ", size_words(x), ".")
  regressors <- outside_regressors(x$model)
  if (x$shocks != "xreg" && length(regressors) > 0) {
    say("`shocks = \"xreg\"` gives the responses to ", listing(regressors), ".")
  }
  if (!is.null(x$bootstrap)) say(bootstrap_line(x$bootstrap), " `plot()` shows them.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_response <- function(object, ...) {
  table <- response_table(object)
  peak_step <- apply(abs(object$response), 1:2, which.max) - 1
  new_summary(object, list(Peaks = table[table$horizon == as.vector(peak_step), ]), ...)
}

#' @export
plot.varcause_response <- function(x, cause = NULL, effect = NULL, ...) {
  no_options(...)
  series <- x$model$series
  # A grid of more than six panels a side is unreadable.
  by_rank <- utils::head(x$order %||% series, 6)
  shown <- series[series %in% by_rank]
  cut <- length(shown) < length(series) && (is.null(cause) || is.null(effect))
  cause <- if (x$shocks == "xreg") {
    check_series(cause %||% utils::head(colnames(x$response), 6), "cause", colnames(x$response))
  } else {
    check_series(cause %||% shown, "cause", nameable(x$model))
  }
  effect <- check_series(effect %||% shown, "effect", nameable(x$model))
  table <- response_table(x)
  table <- table[table$cause %in% cause & table$effect %in% effect, ]
  table$cause <- factor(table$cause, cause, folded(paste("Shock to", cause), 60 %/% length(cause)))
  table$effect <- factor(table$effect, effect, folded(effect, 12))
  notes <- c(
    "Rows are the series that respond",
    if (!is.null(size_words(x))) paste("each shock is", size_words(x)),
    if (!is.null(x$lower)) paste("bands are", percent(x$level), "pointwise intervals"),
    if (cut) "choose other series with `cause` and `effect`"
  )
  ggplot2::ggplot(table, ggplot2::aes(.data$horizon, .data$estimate)) +
    (if (!is.null(x$lower)) interval_ribbon()) +
    zero_line() +
    path_layer(max(table$horizon) + 1) +
    ggplot2::facet_grid(effect ~ cause, scales = "free_y") +
    ggplot2::scale_x_continuous(breaks = function(limits) {
      whole_breaks(limits, 12 %/% length(cause))
    }) +
    ggplot2::scale_y_continuous(n.breaks = if (length(effect) > 3) 3 else 5) +
    sparse_axes() +
    plot_style(
      response_title(x), paste(notes, collapse = "; "),
      x = "Periods after the shock", y = "Response"
    ) +
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0, hjust = 0),
      panel.spacing.x = ggplot2::unit(0.6, "lines")
    )
}
