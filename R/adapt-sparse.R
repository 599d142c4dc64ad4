# The step of adaptation that selects coefficients where rows are scarce, and the doubts about such
# a model.

# Rows are scarce if two lags would leave under two of them per coefficient, or if there is under
# one for this many pairs of series, each of which is a chance of a false edge.
pairs_per_row <- 10
# With fewer rows a selection is mostly chance, and the refusal of the full model says more.
fewest_sparse_rows <- 20

sparse_step <- list(
  stated_by = c("sparse", "criterion", "rank"),
  before = function(spec, request) {
    n <- ncol(spec$values)
    if (n < fewest_sparse_series || selects(spec)) {
      return(spec)
    }
    rows <- length(usable_rows(spec, 1))
    n_lags <- if (is.null(request$lags)) min(2, request$max_p) else length(request$lags)
    enough <- max(sound_rows * (ncol(spec$exogenous) + n * n_lags) + n, n^2 / pairs_per_row)
    if (rows >= enough || rows < fewest_sparse_rows) {
      return(spec)
    }
    finding <- new_finding(spec, "sparse", n_rows = rows)
    with_findings(respecify(spec, estimator = unselected), "sparse", list(finding))
  },
  describe = function(finding) {
    evidence <- paste(counted(finding$n_rows, "row"), "for", length(finding$series), "series")
    c(series = "all", action = "coefficients selected", evidence = evidence)
  },
  summarise = function(findings) "too few rows for all coefficients"
)

#' Undo that step for a method that needs every coefficient, if the rows can carry them
#' @param fit A `varcause_fit`.
#' @noRd
with_all_coefficients <- function(fit) {
  spec <- respecify(with_findings(specification(fit), "sparse"), estimator = NULL)
  chosen <- !is.null(fit$selection)
  lags <- if (chosen) seq_len(sound_order(spec, fit$p)) else fit$lags
  if (largest_order(spec, most = length(lags)) < length(lags)) {
    return(fit)
  }
  notify("Refitting with all coefficients, which this method needs.")
  if (chosen) fit$selection$p <- length(lags)
  refit(fit, lags = lags, from = spec)
}

#' Serial correlation that a sparse model leaves in some series' own shocks, at lags it did not try
#' @param fit A sparse `varcause_fit`.
#' @noRd
untried_lag_doubt <- function(fit) {
  spec <- specification(fit)
  tried <- union(fit$lags, seq_len(spec$estimator$bound %||% 0))
  lags <- setdiff(
    seq_len(min(max(tried) + usual_longest_lag - 1, most_lags_per_row * nobs(fit))), tried
  )
  shocks <- even_residuals(fit)
  score <- vapply(lags, function(lag) {
    products <- shocks * shocks[earlier_row(spec, lag, spec$rows), , drop = FALSE]
    max(0, colSums(products, na.rm = TRUE)^2 / colSums(products^2, na.rm = TRUE), na.rm = TRUE)
  }, 0)
  p_value <- wald_p_value(max(score, 0), 1, Inf) * length(lags) * ncol(shocks)
  if (length(lags) > 0 && p_value < doubt_level) {
    lag <- lags[which.max(score)]
    argument <- if (is.null(spec$estimator$bound)) "p" else "max_p"
    missing_lag_doubt(lag, p_value, paste(argument, "=", max(lag, tried)))
  }
}
