# The step of adaptation that gives outside regressors their lags. Without them the series' own lags
# stand in for those of a regressor, and every series seems to drive every other.

# The test has this many series, at most. More of them would leave a wide system no rows.
most_xreg_series <- 10
# The next lag needs the first level and a later one the second, as for the order.
xreg_levels <- c(next_lag = 0.05, distant = 0.002)

xreg_step <- list(
  stated_by = "xreg_lags",
  before = function(spec, request) {
    if (length(spec$xreg) == 0 || !is.null(spec$xreg_lags)) {
      return(spec)
    }
    log_p <- attempt(xreg_lag_evidence(spec, request$max_p))
    if (is_refusal(log_p)) {
      return(spec)
    }
    lags <- apply(log_p, 1, last_needed_lag)
    findings <- lapply(which(lags > 0), function(i) {
      new_finding(spec, "xreg_lags",
        regressor = spec$xreg[i], lag = lags[i], log_p = min(log_p[i, seq_len(lags[i])])
      )
    })
    with_findings(with_xreg_lags(spec, lags), "xreg_lags", findings)
  },
  describe = function(finding) {
    action <- paste(counted(finding$lag, "lag"), "of", finding$regressor)
    c(action = action, evidence = p_words(finding$log_p))
  },
  summarise = function(findings) paste("lags of", listing(each(findings, "regressor"), most = 3)),
  doubt = function(findings, where) {
    clear <- Filter(function(one) one$log_p < log(xreg_levels[["distant"]]), findings)
    if (length(clear) > 0) {
      evidence <- paste("the model lacks lags of", listing(each(clear, "regressor"), most = 3))
      remedy <- paste0("`xreg_lags = ", max(each(clear, "lag")), "`")
      step_doubt("xreg_lags", evidence, clear, remedy)
    }
  }
)

#' @param log_p `numeric`. By lag.
#' @noRd
last_needed_lag <- function(log_p) {
  Reduce(function(last, lag) {
    level <- xreg_levels[[if (lag == last + 1) "next_lag" else "distant"]]
    if (log_p[lag] < log(level)) lag else last
  }, seq_along(log_p), 0)
}

#' The log p-values, regressors by lags, for what each lag adds to a long VAR and the lags before it
#' @param spec A specification with `xreg`, and without lags.
#' @param max_p As in [fit_var()].
#' @noRd
xreg_lag_evidence <- function(spec, max_p) {
  regressors <- spec$exogenous[, spec$xreg, drop = FALSE]
  related <- suppressWarnings(stats::cor(regressors, spec$values, use = "pairwise"))
  closest <- utils::head(order(-colSums(related^2, na.rm = TRUE)), most_xreg_series)
  spec <- respecify(spec,
    series = colnames(spec$values)[closest], estimator = NULL, unrestricted = TRUE
  )
  n <- ncol(spec$values)
  rows_per_coefficient <- 2 * sound_rows * (1 + length(spec$xreg) / n)
  order <- max(1, largest_order(spec, rows_per_coefficient, max_p %||% usual_longest_lag))
  spec <- respecify(with_xreg_lags(spec, order), lags = seq_len(order))
  variables <- in_core(cpp_variables(engine_data(spec)))
  terms <- xreg_terms(spec)
  terms <- terms[terms$lag > 0, ]
  tested <- match(terms$name, colnames(spec$exogenous))[order(terms$lag)]
  k <- length(regressor_lags(spec))
  columns <- c(setdiff(seq_len(k), tested), tested)
  # A lag that the other terms repeat, as a dummy's may, is pivoted out and keeps a p-value of 1.
  factors <- qr(variables[, columns], tol = 1e-6)
  effects <- qr.qty(factors, variables[, -seq_len(k), drop = FALSE])
  log_p <- numeric(k)
  for (place in which(columns[factors$pivot[seq_len(factors$rank)]] %in% tested)) {
    left <- crossprod(effects[-seq_len(place), , drop = FALSE])
    gain <- sum(effects[place, ] * unless_singular(solve(left, effects[place, ]), "The regression"))
    df <- free_rows(spec) - place - n + 1
    log_p[columns[factors$pivot[place]]] <-
      stats::pf(gain * df / n, n, df, lower.tail = FALSE, log.p = TRUE)
  }
  matrix(log_p[tested], length(spec$xreg))
}
