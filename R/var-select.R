# Information criteria for the lag order.

#' @param criterion Any object.
#' @param others `character`. Further choices.
#' @noRd
check_criterion <- function(criterion, others = NULL) {
  if (rlang::is_string(criterion) && tolower(criterion) == "sc") criterion <- "bic"
  check_option(criterion, "criterion", c("bic", "aic", "hq", "fpe", others))
}

#' Whether an information criterion chose the order, and neither the user nor adaptation
#' @param selection A fit's `selection`, or `NULL`.
#' @noRd
by_criterion <- function(selection) {
  !is.null(selection) && !selection$criterion %in% c("serial", "sparse")
}

#' @param spec A specification.
#' @param max_p,criterion As in [fit_var()].
#' @noRd
compare_orders <- function(spec, max_p, criterion) {
  n <- ncol(spec$values)
  max_p <- max_p %||% sound_order(spec, min(usual_longest_lag, max_states %/% (2 * n)))
  orders <- seq_len(check_count(max_p, "max_p"))
  spec <- respecify(spec, lags = orders, estimator = NULL)
  check_variation(spec$values)
  data <- engine_data(spec)
  fits <- in_core(cpp_fit_nested_orders(data))
  # The fit that follows repeats any warning.
  suppressWarnings(check_rank(spec, fits$weakest_pivot))
  rows <- length(spec$rows)
  per_regressor <- if (is.null(spec$free)) n else colSums(spec$free)
  count <- vapply(orders, function(p) sum(per_regressor * (regressor_lags(spec) <= p)), 0)
  log_det <- fits$log_det + 2 * sum(log(data$scale))
  if (is_latent(spec)) log_det <- vapply(orders, latent_log_det, 0, spec)
  scores <- list(
    aic = log_det + 2 * count / rows, hq = log_det + 2 * log(log(rows)) * count / rows,
    bic = log_det + log(rows) * count / rows,
    fpe = log_det + n * log((rows + count / n) / (rows - count / n))
  )
  # The determinant itself can underflow, so FPE chooses on the log scale.
  selected <- vapply(scores, which.min, 0L)
  warn_of_saturation(spec, selected[[criterion]])
  criteria <- list2DF(c(list(p = orders), scores[1:3], list(fpe = exp(scores$fpe))))
  new_result(
    list(
      criteria = criteria, selected = selected, p = selected[[criterion]], criterion = criterion,
      log_fpe = scores$fpe, nobs = rows
    ),
    "varcause_lags"
  )
}

#' With latent values, the function of the likelihood that equals the log determinant in complete
#' data
#' @param order `integer(1)`.
#' @param spec A specification whose rows are used.
#' @noRd
latent_log_det <- function(order, spec) {
  shorter <- respecify(spec, lags = seq_len(order), rows = spec$rows)
  data <- engine_data(shorter)
  found <- in_core(cpp_fit_latent(data, FALSE, FALSE))
  value <- user_log_likelihood(found$log_likelihood, data, shorter)
  -2 * value / length(spec$rows) - ncol(spec$values) * (log(2 * pi) + 1)
}

#' A criterion favours orders that nearly use up the rows, because their residuals nearly vanish
#' @param spec A specification with the largest order's lags.
#' @param order `integer(1)`. The choice.
#' @noRd
warn_of_saturation <- function(spec, order) {
  doubt <- if (order > 1) saturation_doubt(spec, order, argument = "max_p")
  if (!is.null(doubt)) {
    caution("The selected order nearly saturates the sample: ", doubt$evidence, ".",
      hint = paste0("Noise then looks like structure. Remedy: ", doubt$remedy, ".")
    )
  }
}

#' @param spec A specification with lags.
#' @param n_lags `integer(1)`. How many of them count, from the first.
#' @param rows `integer(1)`.
#' @param argument `character(1)`. The one that sets the order.
#' @noRd
saturation_doubt <- function(spec, n_lags, rows = length(spec$rows), argument = "p") {
  n <- ncol(spec$values)
  used <- regressor_lags(spec) <= spec$lags[n_lags]
  count <- max(rowSums(free_mask(spec)[, used, drop = FALSE]))
  if (rows >= sound_rows * count || is_shrunk(spec)) {
    return(NULL)
  }
  in_window <- if (rows < length(spec$rows)) (rows / sound_rows - 1) %/% n
  safe <- min(largest_order(spec, sound_rows), in_window)
  new_doubt(
    "saturated_order", paste(counted(rows, "row"), "for", count, "coefficients per equation"),
    if (safe > 0) paste0("`", argument, " = ", safe, "`") else "use fewer series or more rows"
  )
}

#' @export
print.varcause_lags <- function(x, ...) {
  say("Lag orders 1 to ", nrow(x$criteria), ", compared on the same ", counted(x$nobs, "row"))
  cat("\n")
  shown <- Map(function(values, best) {
    paste0(format(values, digits = 5), ifelse(seq_along(values) == best, "*", " "))
  }, x$criteria[2:5], x$selected[1:4])
  serial <- x$criteria$serial_p
  show_table(c(
    list(p = x$criteria$p), stats::setNames(shown, toupper(names(shown))),
    list(`serial correlation p` = if (!is.null(serial)) format_p(serial, absent = "-"))
  ))
  cat("\n")
  rule <- if (x$criterion == "serial") "Serial correlation" else toupper(x$criterion)
  say("* marks each criterion's choice. ", rule, " selects p = ", x$p, ".")
  clear <- which(serial >= verdict_level)[1]
  if (!is.na(clear)) say("The shortest order with no sign of serial correlation is ", clear, ".")
  show_doubts(x, ...)
}

#' @export
as.data.frame.varcause_lags <- function(x, ...) just(x$criteria, ...)

#' @export
summary.varcause_lags <- function(object, ...) {
  new_summary(object, ..., tables = list(
    Choices = data.frame(criterion = toupper(names(object$selected)), p = unname(object$selected))
  ))
}

#' @export
plot.varcause_lags <- function(x, ...) {
  no_options(...)
  scores <- cbind(as.matrix(x$criteria[c("aic", "hq", "bic")]), x$log_fpe)
  labels <- c("AIC", "HQ", "BIC", "log FPE")
  table <- data.frame(
    p = x$criteria$p, value = as.vector(scores), criterion = factor(labels, labels)[col(scores)]
  )
  chosen <- table[table$p == x$selected[col(scores)], ]
  ggplot2::ggplot(table, ggplot2::aes(.data$p, .data$value)) +
    (if (nrow(scores) > 1) ggplot2::geom_line(colour = ink$main)) +
    ggplot2::geom_point(data = chosen, colour = ink$accent, size = 3) +
    ggplot2::facet_wrap("criterion", scales = "free_y") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    plot_style("Lag order criteria", "Lower is better; the dot is each criterion's choice",
      x = "Order p", y = "Criterion"
    )
}
