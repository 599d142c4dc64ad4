# The step of adaptation that finds single lags far beyond the order.

# This count of delays for each series is sought, up to this lag and this share of a run. Each needs
# this level after allowing for the search, must explain this share of its effect's shocks, and must
# leave these rows for each coefficient. Laxer values cost rows and time for links that are slight
# or due to chance.
delay_limits <- c(
  count = 2, lag = 64, run = 0.2, level = 0.01, explained = 0.01, rows_per_coefficient = 3
)
# Beyond this root a delay may act through its cause's change, which needs the next lag too.
persistent_root <- 0.95

delays_step <- list(
  stated_by = c("p", "lags", "criterion"),
  after = function(fit, request) {
    if (!is.null(request$lags) || selects(fit)) {
      return(fit)
    }
    findings <- list()
    repeat {
      found <- if (length(findings) < delay_limits[["count"]] * length(fit$series)) {
        clearest_delay(fit, request$max_p)
      }
      lags <- sort(union(fit$lags, found$lag + c(0, if (fit$roots[1] > persistent_root) 1)))
      longer <- if (!is.null(found) && can_carry(fit, lags)) attempt(refit(fit, lags = lags))
      if (is.null(longer) || is_refusal(longer)) break
      fit <- longer
      findings <- c(findings, list(found))
    }
    refit(fit, from = with_findings(specification(fit), "delays", findings))
  },
  describe = function(finding) {
    evidence <- paste0(finding$cause, " on ", finding$effect, ": ", p_words(finding$log_p))
    c(action = paste("lag", finding$lag, "added"), evidence = evidence)
  },
  summarise = function(findings) {
    paste(
      if (length(findings) == 1) "a delay of" else "delays of", listing(sort(each(findings, "lag")))
    )
  }
)

#' The finding of the clearest delay that a fit lacks, or `NULL`
#' @param fit A `varcause_fit`.
#' @param max_p As in [fit_var()].
#' @noRd
clearest_delay <- function(fit, max_p = NULL) {
  spec <- specification(fit)
  run_length <- stats::median(tabulate(spec$run))
  farthest <- floor(min(delay_limits[["lag"]], delay_limits[["run"]] * run_length, max_p - 1))
  if (farthest < 2) {
    return(NULL)
  }
  data <- engine_data(respecify(spec, unrestricted = TRUE))
  found <- attempt(in_core(cpp_residual_cross_lags(data, farthest)))
  allowed <- if (!is_refusal(found)) !impossible_edges(fit)[cbind(found$effect, found$cause)]
  open <- setdiff(which(allowed %||% FALSE), fit$lags)
  if (length(open) == 0) {
    return(NULL)
  }
  lag <- open[which.max(found$statistic[open])]
  log_p <- found$log_p[lag] + log(length(open))
  explained <- found$statistic[lag] / nobs(fit)
  if (log_p < log(delay_limits[["level"]]) && explained > delay_limits[["explained"]]) {
    pair <- fit$series[c(found$cause[lag], found$effect[lag])]
    new_finding(spec, "delays",
      lag = lag, log_p = log_p, cause = pair[1], effect = pair[2], series = unique(pair)
    )
  }
}

#' @inheritParams clearest_delay
#' @param lags `integer`.
#' @noRd
can_carry <- function(fit, lags) {
  spec <- specification(fit)
  n <- length(fit$series)
  count <- ncol(spec$exogenous) + n * length(lags)
  n * max(lags) <= max_states / 2 && n * length(lags) <= extension_limits[["states"]] &&
    length(usable_rows(spec, lags)) >= delay_limits[["rows_per_coefficient"]] * count
}

#' The lags that were added for delays
#' @inheritParams short_order
#' @noRd
delayed_lags <- function(x) {
  if (was_adapted(x, "delays")) setdiff(lags_of(x), seq_len(short_order(x)))
}

#' The lags within the order that are clearly needed, though the one before is not
#' @param spec A specification.
#' @noRd
isolated_lags <- function(spec) {
  log_p <- each(spec$adaptation$findings$order, "log_p") %||% numeric()
  follows_gap <- c(FALSE, utils::head(log_p, -1) > log(doubt_level))[seq_along(log_p)]
  intersect(which(log_p < log(settled_level) & follows_gap), spec$lags)
}

#' For a method that needs every lag up to the order, the fit with those before its delays
#' @inheritParams clearest_delay
#' @noRd
with_consecutive_lags <- function(fit) {
  if (is.null(delayed_lags(fit))) fit else refit(fit, lags = seq_len(fit$p))
}
