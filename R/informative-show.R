# Printing and plotting of informative variables.

#' @export
as.data.frame.varcause_informative <- function(x, ...) just(x$variables, ...)

#' @export
print.varcause_informative <- function(x, ...) {
  settings <- x$settings
  say("Informative variables, up to ", counted(settings$horizon, "step"), " ahead")
  cat("\n")
  table <- x$variables
  show_table(list(
    series = table$series, side = table$side, kept = ifelse(table$kept, "yes", "no"),
    `kept in bootstrap` = if (!is.null(x$bootstrap)) percent(table$frequency, 0)
  ))
  cat("\n")
  if (length(x$effects) > 0) {
    say("The relation runs from ", listing(x$causes), " to ", listing(x$effects), ".")
  } else if (has_data(x$full_model)) {
    say(
      "No ", if (length(x$causes) == 0) "cause" else "single effect", " is informative. Try a ",
      "larger `alpha`, another `search`, more lags or a longer `horizon`. `granger_test()` shows ",
      "whether the groups are related at all."
    )
  } else {
    say(
      "No cause enters any effect's forecast. A longer `horizon` would also find indirect causes."
    )
  }
  if (!is.null(x$errors)) {
    baseline <- x$errors$msep[x$errors$model == "no causes"]
    ratios <- vapply(split(x$errors$msep, x$errors$model), function(msep) mean(msep / baseline), 0)
    shown <- intersect(c("trimmed", "full"), names(ratios))
    shares <- listing(paste0(percent(ratios[shown], 0), " (", shown, " model)"))
    say("Out of sample, the squared forecast error is ", shares, " of that without the causes.")
  }
  show_model(x$full_model)
  if (!is.null(x$covariance)) say("The tests use the ", x$covariance, ".")
  if (has_data(x$full_model)) {
    say(
      "Method: ", settings$search, " search at ",
      listing(percent(unique(c(settings$alpha_enter, settings$alpha_remove)))),
      if (settings$familywise) ", family-wise", ".",
      if (settings$horizon > 1 && settings$randomize) {
        " Its tests are randomised: another seed can disagree."
      }
    )
  }
  show_doubts(x, ...)
}

#' @export
summary.varcause_informative <- function(object, ...) {
  new_summary(object, ..., tables = list(
    Links = causal_edges(object), Steps = object$steps, `Forecast errors` = object$errors
  ))
}

#' @export
plot.varcause_informative <- function(x, ...) {
  no_options(...)
  table <- x$variables
  is_effect <- table$side == "effect"
  centred <- function(rows) (length(rows) + 1) / 2 - seq_along(rows)
  resampled <- !is.null(x$bootstrap)
  frequency <- if (resampled) paste0(" (", percent(table$frequency, 0), ")")
  nodes <- data.frame(
    id = table$series, x = 3 * is_effect,
    y = stats::ave(seq_along(is_effect), is_effect, FUN = centred),
    label = paste0(table$series, frequency),
    group = factor(ifelse(table$kept, "kept", "dropped"), c("kept", "dropped"))
  )
  subtitle <- "Arrows are the links that carry the relation"
  if (resampled) subtitle <- paste0(subtitle, "; in brackets, how often the bootstrap keeps each")
  sides <- c("Causes", "Effects")
  graph_plot(nodes, causal_edges(x), fills = c(ink$sky, "grey92")) +
    ggplot2::scale_x_continuous(breaks = c(0, 3), labels = sides, position = "top") +
    graph_style("Informative variables", subtitle, x = "")
}
