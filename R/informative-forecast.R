# By default one row in five is forecast, and at most 100. More measure the errors better, but each
# costs a refit, and the first have less to learn from.
usual_forecasts <- c(one_in = 5, most = 100)

#' Rolling forecast errors of the trimmed, full and no-cause models
#' @inheritParams search_rules
#' @param kept `list(causes, effects)`.
#' @param n_test As in [informative_variables()].
#' @param horizon,threads `integer(1)`.
#' @return A `data.frame`, or `NULL` if no row can be held out.
#' @noRd
compare_forecasts <- function(spec, groups, kept, n_test, horizon, threads) {
  spec <- net_of_added_terms(spec)
  rows <- explained_rows(spec)
  needed <- length(regressor_lags(spec)) + ncol(series_values(spec))
  unbroken <- rows[seq_along(rows) + horizon - 1] == rows + horizon - 1
  possible <- which(seq_along(rows) > needed & unbroken)
  usual <- min(length(rows) %/% usual_forecasts[["one_in"]], usual_forecasts[["most"]])
  count <- check_count(n_test %||% min(usual, length(possible)), "n_test", lowest = 0)
  if (count > length(possible)) reject(count, "n_test", paste("at most", length(possible)))
  if (count == 0) {
    return(NULL)
  }
  origins <- utils::tail(possible, count)
  targets <- if (length(kept$effects) > 0) kept$effects else groups$effects
  models <- list(
    trimmed = if (length(kept$effects) > 0) c(kept$causes, kept$effects),
    full = c(groups$causes, groups$effects), `no causes` = groups$effects
  )
  models <- lapply(Filter(length, models), c, groups$given)
  errors <- lapply(models, function(series) {
    data <- engine_data(respecify(spec, series = series))
    plan <- list(count = count, threads = threads, seed = 0)
    job <- run_job(plan, "Forecasting", cpp_forecast_errors, data, origins, horizon)
    t(job$parts$errors) * data$scale
  })
  usable <- !is.na(colSums(do.call(rbind, errors)))
  if (!all(usable)) {
    caution(
      "Left out ", sum(!usable), " of ", counted(count, "forecast"), ": before them, a series or ",
      "term was still constant or collinear."
    )
  }
  if (!any(usable)) {
    return(NULL)
  }
  tables <- Map(function(name, series, error) {
    error <- error[, usable, drop = FALSE]
    data.frame(
      effect = series, horizon = rep(seq_len(horizon), each = length(series)), model = name,
      msep = rowMeans(error^2), maep = rowMeans(abs(error))
    )[series %in% targets, ]
  }, names(models), models, errors)
  table <- do.call(rbind, tables)
  `rownames<-`(table[order(match(table$effect, targets), table$horizon), ], NULL)
}
