# Information criteria for the lag order.

#' @param criterion Any object.
#' @noRd
check_criterion <- function(criterion) {
  if (rlang::is_string(criterion) && tolower(criterion) == "sc") criterion <- "bic"
  check_option(criterion, "criterion", c("bic", "aic", "hq", "fpe"))
}

#' @param design A design.
#' @param max_p,criterion,allowed As in [fit_var()].
#' @noRd
compare_orders <- function(design, max_p, criterion, allowed) {
  n <- ncol(design$values)
  if (length(dim(allowed)) == 3) max_p <- max_p %||% dim(allowed)[3]
  max_p <- max_p %||% max(1, largest_order(design, 2, most = min(10, max_states %/% (2 * n))))
  orders <- seq_len(check_count(max_p, "max_p"))
  design <- with_lags(design, orders, allowed)
  check_variation(design$values)
  data <- engine_data(design)
  fits <- in_core(cpp_fit_nested_orders(data))
  # The fit that follows repeats any warning.
  suppressWarnings(check_rank(design, fits$weakest_pivot))
  rows <- length(design$rows)
  per_regressor <- if (is.null(design$free)) n else colSums(design$free)
  count <- vapply(orders, function(p) sum(per_regressor * (regressor_lags(design) <= p)), 0)
  log_det <- fits$log_det + 2 * sum(log(data$scale))
  scores <- list(
    aic = log_det + 2 * count / rows, hq = log_det + 2 * log(log(rows)) * count / rows,
    bic = log_det + log(rows) * count / rows,
    fpe = log_det + n * log((rows + count / n) / (rows - count / n))
  )
  # The determinant itself can underflow, so FPE chooses on the log scale.
  selected <- vapply(scores, which.min, 0L)
  criteria <- list2DF(c(list(p = orders), scores[1:3], list(fpe = exp(scores$fpe))))
  new_result(
    list(
      criteria = criteria, selected = selected, p = selected[[criterion]], criterion = criterion,
      log_fpe = scores$fpe, nobs = rows
    ),
    "varcause_lags"
  )
}

#' @export
print.varcause_lags <- function(x, ...) {
  say("Lag orders 1 to ", nrow(x$criteria), ", compared on the same ", counted(x$nobs, "row"))
  cat("\n")
  shown <- Map(function(values, best) {
    paste0(format(values, digits = 5), ifelse(seq_along(values) == best, "*", " "))
  }, x$criteria[-1], x$selected[1:4])
  show_table(c(list(p = x$criteria$p), stats::setNames(shown, toupper(names(shown)))))
  cat("\n")
  rule <- if (x$criterion == "serial") "Serial correlation" else toupper(x$criterion)
  say("* marks each criterion's choice. ", rule, " selects p = ", x$p, ".")
  invisible(x)
}

#' @export
as.data.frame.varcause_lags <- function(x, ...) {
  x$criteria
}

#' @export
summary.varcause_lags <- function(object, ...) {
  new_summary(object, Choices = data.frame(
    criterion = toupper(names(object$selected)), p = unname(object$selected)
  ))
}

#' @export
plot.varcause_lags <- function(x, ...) {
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
