# The step of adaptation that weighs the rows by their volatility.

volatility_step <- list(
  findings = function(spec, found, ...) {
    if (spec$robust) list(volatility_finding(spec, found$volatility))
  },
  describe = function(finding) {
    if (is.null(finding$ratio)) {
      return(c(action = "robust covariances", evidence = p_words(finding$log_p)))
    }
    c(
      dates = paste("highest", finding$dates), action = "weights and robust covariances",
      evidence = paste0(p_words(finding$log_p), "; shocks vary ", signif(finding$ratio, 2), "-fold")
    )
  },
  summarise = function(findings) "changing volatility",
  without = "allowing for changing volatility",
  undo = function(spec) respecify(spec, volatility = NULL, slow_volatility = NULL, robust = FALSE),
  doubt = function(findings, where) {
    when <- if (!is.null(findings[[1]]$ratio)) paste(", highest", findings[[1]]$dates)
    step_doubt("changing_volatility", paste0(where, when), findings)
  }
)

#' Its rows are those around the peak that stay above the geometric middle of the range
#' @param spec A specification with its remedies applied.
#' @param volatility The core's findings.
#' @noRd
volatility_finding <- function(spec, volatility) {
  path <- spec$volatility
  rows <- c(1, length(spec$run))
  if (!is.null(path)) {
    high <- path >= sqrt(max(path) * min(path))
    spell <- cumsum(!high | !duplicated(spec$run))
    rows <- range(which(high & spell == spell[which.max(path)]))
  }
  new_finding(spec, "volatility",
    log_p = min(volatility$log_p, volatility$series_log_p), rows = rows,
    ratio = if (!is.null(path)) max(path) / min(path),
    series = series_showing(spec, volatility$series_log_p)
  )
}

#' Weigh the rows by the slow part of the volatility alone
#' @param spec A specification.
#' @noRd
with_slow_volatility <- function(spec) {
  slow <- spec$slow_volatility
  if (is.null(slow)) spec <- with_findings(spec, "volatility")
  respecify(spec, volatility = slow, robust = !is.null(slow))
}
