# The steps of adaptation that come first, since they settle which series and which kind of model
# the others work on; and the doubts about a sparse model.

#' Set aside the series that identities determine
#' @param design A design without lags.
#' @noRd
adapt_identities <- function(design) {
  check_variation(design$values)
  identities <- find_identities(design, nearly = TRUE)
  kept <- setdiff(colnames(design$values), names(identities))
  if (length(identities) == 0 || length(kept) < 2) {
    return(design)
  }
  notify(
    "Set aside ", counted(length(identities), "series that follows", "series that follow"),
    " exactly from others: ", identity_listing(identities), ".",
    " To keep one, remove a series that it follows from."
  )
  replace(with_series(design, kept), "identities", list(identities))
}

#' "total" (from "a" and "b")
#' @param identities The result of `find_identities()`.
#' @noRd
identity_listing <- function(identities) {
  sources <- vapply(identities, quoted, "", most = 4)
  explained <- ifelse(seq_along(sources) <= 3, paste0(" (from ", sources, ")"), "")
  listing(paste0("\"", names(identities), "\"", explained), most = 12)
}

#' @param design A design with `identities`.
#' @noRd
record_identities <- function(design) {
  rows <- Map(function(name, sources) {
    c(name, span_label(design), "set aside", paste("follows exactly from", listing(sources)))
  }, names(design$identities), design$identities)
  count <- counted(length(rows), "series that others determine", "series that others determine")
  list(finding = with_dates(paste(count, "set aside"), names(rows)), rows = unname(rows))
}

#' Choose a sparse model if rows are scarce
#'
#' They are if two lags would leave under two rows per coefficient, or if there is under one row for
#' every ten pairs of series, each of which is a chance of a false edge.
#' @param design A design without lags.
#' @param lags `integer` or `NULL`. The user's.
#' @param max_p As in [fit_var()].
#' @noRd
adapt_sparse <- function(design, lags, max_p) {
  n <- ncol(design$values)
  if (n < fewest_sparse_series) {
    return(design)
  }
  rows <- length(usable_rows(design, 1))
  n_lags <- if (is.null(lags)) min(2, if (is_number(max_p)) max_p) else length(lags)
  scarce <- rows < max(2 * (ncol(design$exogenous) + n * n_lags) + n, n^2 / 10)
  if (scarce && rows >= 20) design[c("sparse", "scarce_rows")] <- list(list(), rows)
  design
}

#' @param design A design with `scarce_rows`.
#' @noRd
record_sparse <- function(design) {
  evidence <- paste(counted(design$scarce_rows, "row"), "for", ncol(design$values), "series")
  list(
    finding = "too few rows for all coefficients",
    rows = list(c("all", span_label(design), "coefficients selected", evidence))
  )
}

#' Undo that choice for a method that needs every coefficient, if the rows can carry them
#' @param fit A `varcause_fit` with `scarce_rows`.
#' @noRd
with_all_coefficients <- function(fit) {
  design <- without_record(with_candidates(fit$design), "sparse")
  design[c("sparse", "scarce_rows")] <- NULL
  chosen <- !is.null(fit$selection)
  lags <- if (chosen) seq_len(max(1, largest_order(design, 2, fit$p))) else fit$lags
  if (largest_order(design, most = length(lags)) < length(lags)) {
    return(fit)
  }
  notify("Refitting with all coefficients, which this method needs.")
  if (chosen) design <- without_edges(with_lags(design, lags), impossible_edges(design))
  selection <- if (chosen) replace(fit$selection, "p", length(lags))
  replace(fit_design(design), "selection", list(selection))
}

#' Serial correlation that a sparse model leaves in some series' own shocks, at lags it did not try
#' @param fit A sparse `varcause_fit`.
#' @noRd
untried_lag_doubt <- function(fit) {
  design <- fit$design
  tried <- union(fit$lags, seq_len(design$sparse$bound %||% 0))
  lags <- setdiff(seq_len(min(max(tried) + 9, nobs(fit) %/% 4)), tried)
  shocks <- even_residuals(fit)
  score <- vapply(lags, function(lag) {
    products <- shocks * shocks[earlier_row(design, lag, design$rows), , drop = FALSE]
    max(0, colSums(products, na.rm = TRUE)^2 / colSums(products^2, na.rm = TRUE), na.rm = TRUE)
  }, 0)
  p_value <- wald_p_value(max(score, 0), 1, Inf) * length(lags) * ncol(shocks)
  if (length(lags) > 0 && p_value < 0.01) {
    lag <- lags[which.max(score)]
    new_doubt(
      "serial_correlation", paste0("lag ", lag, " is missing (", p_words(log(p_value)), ")"),
      paste0(if (is.null(design$sparse$bound)) "`p = " else "`max_p = ", max(lag, tried), "`")
    )
  }
}
