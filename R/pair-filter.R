# Filters and small regressions for two series. A series is a vector over all rows of a
# specification, with NA where it is not available, so that runs and gaps need no further care.

# The fewest residual degrees of freedom, or pairs behind a correlation. Fewer would admit shorter
# samples, whose estimates are noise.
fewest_pair_df <- 3
# The longest autoregression that AIC tries, by the rows of a run. A longer one whitens better, but
# each lag costs a row of every run.
whitening_bound <- c(lags_per_log10 = 6, rows_per_lag = 8)
# The missing values that separate runs in an ARIMA fit. More cost time; fewer let one run predict
# the next.
longest_arima_gap <- 100

#' @param spec A specification.
#' @param series `numeric`.
#' @param lags `integer`. Negative for leads.
#' @return A matrix with one column per lag.
#' @noRd
lag_columns <- function(spec, series, lags) {
  in_core(cpp_lag_columns(series, lag_segments(spec), row_places(spec), lags))
}

#' Apply 1 - a_1 B - a_2 B^2 - ... to each column
#' @param spec A specification.
#' @param columns `numeric` vector or matrix.
#' @param ar `numeric`.
#' @noRd
apply_filter <- function(spec, columns, ar) {
  filtered <- columns <- as.matrix(columns)
  for (lag in seq_along(ar)) {
    filtered <- filtered - ar[lag] * columns[earlier_row(spec, lag), , drop = FALSE]
  }
  filtered
}

#' Weighted least squares on the complete rows; the residuals are divided by the volatility
#' @param spec A specification.
#' @param response `numeric`.
#' @param regressors `numeric` matrix.
#' @param tested `numeric` matrix or `NULL`. Further regressors, whose F test is wanted.
#' @noRd
regress <- function(spec, response, regressors, tested = NULL) {
  size <- row_sizes(spec)
  data <- regression_data(response, cbind(regressors, tested), size)
  width <- nrow(data$exogenous)
  data$rows <- which(!is.na(response + size + colSums(data$exogenous)))
  if (length(data$rows) < width + fewest_pair_df) {
    fail("Too few rows: after lags and filters, ", length(data$rows), " remain for ", width,
      " coefficients.",
      hint = "Use fewer lags or leads, or a longer sample."
    )
  }
  # The Cholesky root has the cross-products of the data, and so gives the same regression.
  root <- t(in_core(cpp_moment_root(data)))
  fit <- stats::.lm.fit(root[, seq_len(width), drop = FALSE], root[, width + 1], tol = 1e-10)
  # Collinear columns are pivoted to the end, and get no coefficient.
  used <- fit$pivot[seq_len(fit$rank)]
  coefficients <- replace(numeric(width), used, fit$coefficients[seq_along(used)])
  fitted <- if (width > 0) drop(cpp_times(t(coefficients), data$exogenous)) else 0
  result <- list(
    coefficients = coefficients, df = length(data$rows) - fit$rank,
    residuals = replace((response - fitted) / size, -data$rows, NA)
  )
  if (!is.null(tested)) {
    explained <- sum(fit$effects[which(used > width - ncol(tested))]^2)
    result$statistic <- explained / sum(fit$residuals^2) * result$df / ncol(tested)
    result$p_value <- stats::pf(result$statistic, ncol(tested), result$df, lower.tail = FALSE)
  }
  result
}

#' The core's `VarData` for one series without lags; the caller adds the `rows`
#' @inheritParams regress
#' @param size The result of `row_sizes()`.
#' @noRd
regression_data <- function(response, regressors, size) {
  list(
    series = t(response), exogenous = t(regressors), lags = integer(), free = matrix(0, 0, 0),
    volatility = if (any(size != 1, na.rm = TRUE)) size else numeric()
  )
}

#' An autoregression whose order is chosen by AIC
#' @inheritParams lag_columns
#' @param terms `numeric` matrix. Exogenous terms.
#' @param order `integer(1)`, or `NULL` to choose.
#' @return `list(ar, residuals, label)`.
#' @noRd
autoregression <- function(spec, series, terms, order = NULL) {
  data_at <- autoregression_data(spec, series, terms)
  if (is.null(order)) {
    per_run <- sum(!is.na(series)) / max(row_runs(spec))
    usual <- floor(whitening_bound[["lags_per_log10"]] * log10(per_run))
    affordable <- per_run %/% whitening_bound[["rows_per_lag"]]
    order <- least_aic_order(data_at(max(1, min(usual, affordable))))
  }
  data <- data_at(order)
  has_rows <- length(data$rows) >= ncol(terms) + order + fewest_pair_df
  fit <- if (order > 0 && has_rows) in_core(cpp_fit_var(data))
  # The core needs no matrix of lags, but only `regress()` handles collinearity and too few rows.
  if (isTRUE(fit$weakest_pivot > suspect_pivot)) {
    fit$residuals <- replace(rep(NA_real_, length(series)), data$rows, fit$residuals)
  } else {
    fit <- regress(spec, series, cbind(terms, lag_columns(spec, series, seq_len(order))))
  }
  list(
    ar = fit$coefficients[ncol(terms) + seq_len(order)], residuals = fit$residuals,
    label = paste0("AR(", order, ")")
  )
}

#' A function of the order that gives the core's `VarData` for one series
#' @inheritParams autoregression
#' @noRd
autoregression_data <- function(spec, series, terms) {
  size <- row_sizes(spec)
  row <- seq_along(series)
  # How many consecutive lags each row has; `NA` if the row itself cannot be used.
  depth <- row - cummax(row * is.na(lag_columns(spec, series, 1)))
  depth[is.na(series + size + rowSums(terms))] <- NA
  data <- regression_data(series, terms, size)
  function(order) replace(data, c("rows", "lags"), list(which(depth >= order), seq_len(order)))
}

#' The order with the least AIC, on the rows that all orders can use
#' @param data The core's `VarData` of one series, at the longest order.
#' @noRd
least_aic_order <- function(data) {
  n_rows <- length(data$rows)
  n_terms <- nrow(data$exogenous)
  orders <- c(0, data$lags[n_terms + data$lags < n_rows])
  if (length(orders) == 1) {
    return(0)
  }
  # The last row of the Cholesky root holds what each regressor in turn adds to the fit.
  root <- in_core(cpp_moment_root(data))
  residual_squares <- rev(cumsum(rev(root[nrow(root), ]^2)))[n_terms + 1 + orders]
  orders[which.min(n_rows * log(residual_squares) + 2 * orders)]
}

#' Residuals of an ARIMA model, fitted with missing values across gaps and between runs
#' @inheritParams autoregression
#' @param order `integer(3)`.
#' @param name `character(1)`.
#' @noRd
arima_residuals <- function(spec, series, terms, order, name) {
  gaps <- ifelse(diff(row_runs(spec)) == 0, diff(row_places(spec)), Inf)
  at <- cumsum(c(1, pmin(gaps, longest_arima_gap)))
  with_gaps <- function(values) replace(rep(NA_real_, max(at)), at, values)
  d <- order[2]
  # Differencing removes a constant, and twice a trend, which leaves them nothing to explain.
  survives <- function(term) {
    changes <- if (d > 0) diff(with_gaps(term), 1, d) else diff(range(term, na.rm = TRUE))
    any(abs(changes) > 1e-9, na.rm = TRUE)
  }
  varying <- terms[, vapply(as.data.frame(terms), survives, NA), drop = FALSE]
  xreg <- matrix(0, max(at), ncol(varying))
  xreg[at, ] <- replace(varying, is.na(varying), 0)
  label <- paste0("ARIMA(", toString(order), ")")
  fit <- tryCatch(
    stats::arima(with_gaps(series), order,
      xreg = if (ncol(xreg) > 0) xreg, include.mean = ncol(varying) < ncol(terms), method = "ML"
    ),
    error = function(e) {
      fail("The ", label, " model of ", quoted(name), " could not be fitted: ", conditionMessage(e))
    }
  )
  residuals <- as.vector(fit$residuals)[at] / row_sizes(spec)
  list(residuals = replace(residuals, row_places(spec) <= d, NA), label = label)
}

#' The two series and the terms of a pair's fit, standardised
#' @param fit The result of `fit_pair()`.
#' @return `list(cause, effect, terms, units)`; `units` is the effect's scale over the cause's.
#' @noRd
pair_columns <- function(fit) {
  data <- engine_data(fit)
  restore <- function(standard, original) {
    if (anyNA(original)) replace(t(standard), is.na(original), NA) else t(standard)
  }
  values <- restore(data$series, series_values(fit))
  list(
    cause = values[, 1], effect = values[, 2], terms = restore(data$exogenous, term_values(fit)),
    units = data$scale[[2]] / data$scale[[1]]
  )
}

#' Whiten one series by its own model
#' @param fit The result of `fit_pair()`.
#' @param side `character(1)`. `"cause"` or `"effect"`.
#' @param whiten As in [haugh_test()].
#' @param columns The result of `pair_columns()`.
#' @noRd
prewhiten <- function(fit, side, whiten = NULL, columns = pair_columns(fit)) {
  name <- fit$series[match(side, c("cause", "effect"))]
  if (is.list(whiten)) {
    check_series(names(whiten), "whiten", fit$series)
    whiten <- whiten[[name]]
  }
  valid <- are_counts(whiten, 0) && length(whiten) %in% c(1, 3) && sum(whiten) < nobs(fit)
  if (!is.null(whiten) && !valid) {
    reject(whiten, "whiten", "an AR order or an ARIMA order c(p, d, q)")
  }
  if (length(whiten) == 3) {
    # arima() filters the regressors along with the series; in the VAR they drive it.
    has_xreg <- length(outside_regressors(fit)) > 0
    if (has_xreg) fail("With `xreg`, `whiten` must be an AR order, not ARIMA.")
    return(arima_residuals(specification(fit), columns[[side]], columns$terms, whiten, name))
  }
  autoregression(specification(fit), columns[[side]], columns$terms, whiten)
}

#' Correlations of `later` with `earlier` at each lag, on the rows where both exist
#' @inheritParams lag_columns
#' @param earlier,later `numeric`.
#' @return A `data.frame` with `lag`, `correlation`, the `pairs` behind it and all `rows`.
#' @noRd
cross_correlations <- function(spec, earlier, later, lags) {
  segments <- lag_segments(spec)
  found <- in_core(cpp_cross_correlations(earlier, later, segments, row_places(spec), lags))
  if (any(found[, "pairs"] < fewest_pair_df)) {
    fail("Too few rows for correlations up to lag ", max(abs(lags)), ". Use fewer lags.")
  }
  list2DF(list(
    lag = lags, correlation = unname(found[, "correlation"]), pairs = unname(found[, "pairs"]),
    rows = as.integer(found[, "rows"])
  ))
}

#' @inheritParams check_count
#' @param fit The result of `fit_pair()`.
#' @noRd
check_lag_count <- function(value, name, fit, lowest = 1) {
  value <- check_count(value, name, lowest)
  if (value >= nobs(fit)) reject(value, name, paste("less than the", nobs(fit), "rows"))
  check_memory(6 * value * nobs(fit), "These lags", paste0("Use a smaller `", name, "`."))
  value
}

#' The most lags that a regression can carry, where each column costs a row and a coefficient
#' @param n_rows `integer(1)`.
#' @param columns_each `integer(1)`. The leads and lags that each one brings.
#' @noRd
affordable_lags <- function(n_rows, columns_each) n_rows %/% (columns_each * (1 + lag_test_rows))
