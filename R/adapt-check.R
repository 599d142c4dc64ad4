#' Check a fitted vector autoregression
#'
#' Tests the assumptions behind the other methods, for the system and for each series.
#'
#' * **Roots.** All but those that a `rank` holds at 1 must be inside the unit circle, and a unit
#'   root must be rejected; see Series in levels in [fit_var()].
#' * **Serial correlation.** The adjusted portmanteau statistic
#'   \eqn{T^2 \sum_{h} \mathrm{tr}(C_h' C_0^{-1} C_h C_0^{-1}) / (T - h)} of the residual
#'   autocovariances \eqn{C_h}, less one degree of freedom per lag coefficient.
#' * **Normality.** The sum of Jarque-Bera statistics of the residuals, after they are
#'   decorrelated by the symmetric root of their correlation, which needs no ordering.
#' * **ARCH.** The Lagrange multiplier test that regresses the residuals' squares and products
#'   on their own past. Where that leaves under five rows per regressor, it is the sum of the
#'   univariate tests of the decorrelated residuals.
#'
#' @inheritParams influence_matrix
#' @param serial_lags `integer(1)`. Autocorrelations tested; more than the model's order. By
#'   default 16, or a quarter of the rows if that is less, and at least the order plus four.
#' @param arch_lags `integer(1)`. Lags in the ARCH test.
#' @param alpha `numeric(1)`. The level at which the printout reports a problem.
#' @return A `varcause_check`: a list with `roots`, `stable`, and the data frames `tests` (the
#'   system) and `by_series`, each with `statistic`, `df` and `p_value`. A test for which there are
#'   too few rows is `NA`.
#' @references Lütkepohl, H. (2005). *New Introduction to Multiple Time Series Analysis*,
#'   sections 4.4, 4.5 and 16.5. Springer.
#' @examples
#' check_var(diff(log(us_macro[, c("realgdp", "cpi", "m1")])), p = 4)
#' @export
check_var <- function(x, ..., serial_lags = NULL, arch_lags = 5, alpha = 0.05) {
  arch_lags <- check_count(arch_lags, "arch_lags")
  alpha <- check_fraction(alpha, "alpha")
  fit <- as_fit(x, ..., fewest = 1)
  serial_lags <- serial_lags %||% max(min(16, nobs(fit) %/% 4), fit$p + 4)
  serial_lags <- check_count(serial_lags, "serial_lags", lowest = fit$p + 1)
  spec <- specification(fit)
  earlier <- function(lag) earlier_row(spec, lag, spec$rows)
  n <- length(fit$series)
  free <- free_mask(spec)
  lag_coefficients <- sum(free[, regressor_lags(spec) > 0])
  run_tests <- function(residuals, fitted) {
    white <- decorrelate(residuals)
    tests <- rbind(
      portmanteau(white, earlier, serial_lags, fitted), jarque_bera(white),
      arch_test(white, earlier, arch_lags)
    )
    data.frame(
      test = c("serial correlation", "normality", "ARCH"), statistic = tests[, 1], df = tests[, 2],
      p_value = stats::pchisq(tests[, 1], tests[, 2], lower.tail = FALSE)
    )
  }
  by_series <- lapply(seq_len(n), function(i) {
    own <- sum(free[i, regressor_series(spec) == i])
    cbind(series = fit$series[i], run_tests(even_residuals(fit)[, i, drop = FALSE], own))
  })
  new_result(
    list(
      roots = fit$roots, stable = has_limit(fit),
      tests = run_tests(even_residuals(fit), lag_coefficients),
      by_series = do.call(rbind, by_series), alpha = alpha, model = fit
    ),
    "varcause_check"
  )
}

#' Centred residuals with identity covariance, the same in any column order
#' @param residuals `numeric` matrix.
#' @noRd
decorrelate <- function(residuals) {
  parts <- svd(scale(residuals))
  sqrt(nrow(residuals)) * tcrossprod(parts$u, parts$v)
}

#' @param white `numeric` matrix from `decorrelate()`.
#' @param earlier `function` of a lag; see `earlier_row()`.
#' @param lags,fitted `integer(1)`. Lags tested, and lag coefficients estimated.
#' @return The statistic and its degrees of freedom.
#' @noRd
portmanteau <- function(white, earlier, lags, fitted) {
  if (lags >= nrow(white)) {
    return(c(NA, NA))
  }
  terms <- vapply(seq_len(lags), function(lag) {
    past <- earlier(lag)
    now <- which(!is.na(past))
    sum(crossprod(white[now, , drop = FALSE], white[past[now], , drop = FALSE])^2) / length(now)
  }, 0)
  df <- ncol(white)^2 * sum(!is.nan(terms)) - fitted
  if (df > 0) c(sum(terms, na.rm = TRUE), df) else c(NA, NA)
}

#' @inheritParams portmanteau
#' @noRd
jarque_bera <- function(white) {
  c(sum(jarque_bera_terms(white)), 2 * ncol(white))
}

#' The Jarque-Bera statistic of each column
#' @param white `numeric` matrix whose columns have mean 0 and variance 1.
#' @noRd
jarque_bera_terms <- function(white) {
  squares <- white^2
  nrow(white) * unname(colMeans(squares * white)^2 / 6 + (colMeans(squares^2) - 3)^2 / 24)
}

# Rows per regressor that the ARCH test needs, of the system and of one series. With fewer it
# rejects too often. The system's test counts at most so many rows, which bounds its regressors.
arch_rows <- c(system = 5, series = 3, most = 2500)

#' @inheritParams portmanteau
#' @noRd
arch_test <- function(white, earlier, lags) {
  if (arch_rows[["system"]] * lags > nrow(white)) {
    return(c(NA, NA))
  }
  past <- vapply(seq_len(lags), earlier, integer(nrow(white)))
  now <- which(stats::complete.cases(past))
  lagrange <- function(products) {
    regressors <- lapply(seq_len(lags), function(lag) products[past[now, lag], , drop = FALSE])
    basis <- qr(scale(products[now, , drop = FALSE], scale = FALSE))
    explained <- qr.fitted(qr(cbind(1, do.call(cbind, regressors))), qr.Q(basis))
    c(length(now) * sum(explained[, seq_len(basis$rank)]^2), lags * ncol(products)^2)
  }
  pairs <- which(lower.tri(diag(ncol(white)), diag = TRUE), arr.ind = TRUE)
  if (arch_rows[["system"]] * lags * nrow(pairs) <= min(length(now), arch_rows[["most"]])) {
    return(lagrange(white[, pairs[, 1], drop = FALSE] * white[, pairs[, 2], drop = FALSE]))
  }
  if (length(now) < arch_rows[["series"]] * lags) {
    return(c(NA, NA))
  }
  rowSums(apply(white^2, 2, function(x) lagrange(cbind(x))))
}

#' @export
print.varcause_check <- function(x, ...) {
  show_model(x$model, "Checks of a ")
  cat("\n")
  failed <- c(!is.null(unmodelled_root(x$model)), x$tests$p_value < x$alpha)
  show_table(list(
    check = c("roots", x$tests$test),
    result = c(
      paste("largest", format_root(largest_free_root(x$model))),
      paste("p", format_p(x$tests$p_value, "= "))
    ),
    verdict = ifelse(is.na(failed), "too few rows", ifelse(failed, "problem", "fine"))
  ))
  findings <- c(
    "a root is at or near 1", "the residuals are serially correlated",
    "the residuals are not normal, which matters for forecast intervals",
    "volatility clusters (ARCH)"
  )[which(failed)]
  if (length(findings) > 0) {
    cat("\n")
    say(
      "The textbook tests find, at ", percent(x$alpha), ": ", paste(findings, collapse = "; "),
      ". The doubts are the causes that are clear enough to act on."
    )
  }
  show_doubts(x, ...)
}

#' @export
as.data.frame.varcause_check <- function(x, ...) just(x$tests, ...)

#' @export
summary.varcause_check <- function(object, ...) {
  new_summary(object, list(`The system` = object$tests, `Each series` = object$by_series), ...)
}

#' @export
plot.varcause_check <- function(x, ...) {
  no_options(...)
  table <- rbind(cbind(series = "(all series)", x$tests), x$by_series)
  verdict_tiles(
    factor(table$test, x$tests$test), factor(table$series, rev(unique(table$series))),
    ifelse(table$p_value < x$alpha, "problem", "fine"), format_p(table$p_value),
    c(fine = ink$pale, problem = ink$warm)
  ) +
    plot_style("Residual checks",
      paste0("P-values; the largest root is ", format_root(largest_free_root(x$model))),
      x = "Test", y = "Series"
    )
}
