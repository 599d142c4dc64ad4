# Printing and plotting of responses.

#' @export
coef.varcause_response <- function(object, ...) just(object$response, ...)

#' @export
as.data.frame.varcause_response <- function(x, ...) just(response_table(x), ...)

#' @param x A `varcause_response`.
#' @noRd
response_title <- function(x) {
  if (x$shocks == "structural") {
    return("Total effects")
  }
  paste0(
    if (x$cumulative && is.null(partly_cumulated(x))) "Cumulative impulse" else "Impulse",
    " responses", if (identical(x[["method"]], "projection")) " by local projections"
  )
}

#' The series that are added up, unless that is all or none of them
#' @inheritParams response_title
#' @noRd
partly_cumulated <- function(x) {
  if (length(x[["cumulated"]]) %in% seq_len(nrow(x$response) - 1)) x$cumulated
}

#' "each shock is -2 standard deviations"; `NULL` for the usual shocks of a linear model
#' @inheritParams response_title
#' @noRd
size_words <- function(x) {
  size <- x[["size"]] %||% 1
  unit <- x[["unit"]]
  noun <- if (x$shocks %in% c("unit", "xreg")) "unit" else "standard deviation"
  usual <- paste0(sprintf("%+g ", size), noun, if (abs(size) != 1) "s")
  if (length(unit) == 0) {
    return(if (size != 1 || isTRUE(x[["simulated"]])) paste("each shock is", usual))
  }
  scaled <- if (length(unit) > 1 && all(names(unit) == unit)) {
    paste("the shocks of", listing(unit, most = 4), "move their own series")
  } else {
    listing(paste("the", names(unit), "shock moves", unit), most = 4)
  }
  paste0(
    scaled, sprintf(" by %+g on impact", size),
    if (length(unit) < ncol(x$response)) paste(", and the others are", usual)
  )
}

#' @inheritParams response_title
#' @noRd
response_table <- function(x) {
  table <- pair_table(x$response, "estimate")
  table <- cbind(table[1:2],
    horizon = as.vector(slice.index(x$response, 3)) - 1L, table[3],
    lower = as.vector(x$lower %||% NA_real_), upper = as.vector(x$upper %||% NA_real_)
  )
  table$inner_lower <- as.vector(x[["inner"]]$lower)
  table$inner_upper <- as.vector(x[["inner"]]$upper)
  table$var_estimate <- as.vector(x[["var_response"]])
  table
}

#' What the shocks are
#' @inheritParams response_title
#' @noRd
response_shocks_line <- function(x) {
  if (isTRUE(x[["simulated"]])) {
    return("Shocks: in each draw's own order. Responses are simulated over the observed histories.")
  }
  is_set <- is_set_identified(x$model, list(kind = x$shocks, order = x$order))
  medians <- if (is_set) " Responses are medians of the identified set."
  paste0(shocks_line(x$shocks, x$order, x$model), medians)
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
  say(response_shocks_line(x))
  if (!is.null(size_words(x))) say(capitalised(size_words(x)), ".")
  if (!is.null(partly_cumulated(x))) say("Added up over the steps: ", listing(x$cumulated), ".")
  regressors <- outside_regressors(x$model)
  if (x$shocks != "xreg" && length(regressors) > 0) {
    say("`shocks = \"xreg\"` gives the responses to ", listing(regressors), ".")
  }
  if (!is.null(x$bootstrap)) {
    say(
      bootstrap_line(x$bootstrap),
      if (!is.null(x[["var_response"]])) " They cover the impact; the projections add HC3 errors.",
      " `plot()` shows them."
    )
  }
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
  # A grid of more than six panels a side is unreadable.
  leading <- function(names) names[names %in% utils::head(intersect(c(x$order, names), names), 6)]
  sides <- dimnames(x$response)
  cut <- any(c(is.null(effect), is.null(cause)) & lengths(sides[1:2]) > 6)
  cause <- check_series(cause %||% leading(sides$cause), "cause", nameable(x$model, sides$cause))
  effect <- check_series(effect %||% leading(sides$effect), "effect", nameable(x$model))
  table <- response_table(x)
  table <- table[table$cause %in% cause & table$effect %in% effect, ]
  is_series <- cause %in% sides$effect | x$shocks == "xreg"
  shocks <- ifelse(is_series, paste("Shock to", cause), paste(cause, "shock"))
  table$cause <- factor(table$cause, cause, folded(shocks, 60 %/% length(cause)))
  sums <- ifelse(effect %in% partly_cumulated(x), " (summed)", "")
  table$effect <- factor(table$effect, effect, folded(paste0(effect, sums), 12))
  ggplot2::ggplot(table, ggplot2::aes(.data$horizon, .data$estimate)) +
    (if (!is.null(x$lower)) interval_ribbon()) +
    (if (!is.null(x[["inner"]])) interval_ribbon("inner_lower", "inner_upper", alpha = 0.5)) +
    zero_line() +
    (if (!is.null(x[["var_response"]]) && max(table$horizon) > 0) {
      ggplot2::geom_line(ggplot2::aes(y = .data$var_estimate), colour = ink$accent, linetype = 2)
    }) +
    path_layer(max(table$horizon) + 1) +
    ggplot2::facet_grid(effect ~ cause, scales = "free_y") +
    ggplot2::scale_x_continuous(breaks = function(limits) {
      whole_breaks(limits, 12 %/% max(length(cause), 2))
    }) +
    ggplot2::scale_y_continuous(n.breaks = if (length(effect) > 3) 3 else 5) +
    sparse_axes() +
    plot_style(
      response_title(x), response_notes(x, cut), x = "Periods after the shock", y = "Response"
    ) +
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0, hjust = 0),
      panel.spacing.x = ggplot2::unit(0.6, "lines")
    )
}

#' A plot's subtitle
#' @inheritParams response_title
#' @param cut `logical(1)`. Whether it leaves series out.
#' @noRd
response_notes <- function(x, cut) {
  levels <- listing(percent(c(x[["inner"]]$level, x$level)))
  notes <- c(
    "Rows are the series that respond", size_words(x),
    if (!is.null(x$lower)) paste("bands are", levels, "pointwise intervals"),
    if (!is.null(x[["var_response"]])) "dashed lines are the VAR's",
    if (cut) "choose other series with `cause` and `effect`"
  )
  paste(response_shocks_line(x), paste(notes, collapse = "; "))
}
