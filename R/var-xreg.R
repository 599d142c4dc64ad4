# Outside regressors and their lags. A specification's `xreg_lags` gives each regressor's last lag.
# The lags are terms that follow the regressors themselves.

#' @param spec A specification whose terms are all stated, and have no such lags.
#' @param lags `numeric`. The last lag of every regressor, or of each.
#' @noRd
with_xreg_lags <- function(spec, lags) {
  lags <- stats::setNames(rep_len(lags, length(spec$xreg)), spec$xreg)
  if (sum(lags) == 0) {
    return(spec)
  }
  terms <- xreg_terms(respecify(spec, xreg_lags = lags))
  terms <- terms[terms$lag > 0, ]
  clash <- intersect(terms$name, colnames(spec$exogenous))
  if (length(clash) > 0) fail("The name ", quoted(clash), " in `xreg` is that of a lag. Rename it.")
  columns <- mapply(function(regressor, lag) {
    spec$exogenous[earlier_row(spec, lag), regressor]
  }, terms$regressor, terms$lag)
  colnames(columns) <- terms$name
  respecify(spec, exogenous = cbind(spec$exogenous, columns), xreg_lags = lags)
}

#' @param lags Any object.
#' @param spec A specification.
#' @noRd
check_xreg_lags <- function(lags, spec) {
  if (length(spec$xreg) == 0) fail("`xreg_lags` needs `xreg`.")
  lags <- check_count(lags, "xreg_lags", lowest = 0)
  if (lags >= max(spec$position) / 2) reject(lags, "xreg_lags", "less than half of the rows")
  lags
}

#' Each `regressor` at each `lag` from 0, with the `name` of that term
#' @param x A fit or a specification.
#' @noRd
xreg_terms <- function(x) {
  spec <- specification(x)
  counts <- 1 + (spec$xreg_lags %||% numeric(length(spec$xreg)))
  terms <- data.frame(regressor = rep(spec$xreg, counts), lag = sequence(counts) - 1L)
  terms$name <- paste0(terms$regressor, ifelse(terms$lag > 0, paste0(".l", terms$lag), ""))
  terms
}

#' Those terms for the periods that follow a row
#' @inheritParams terms_after
#' @noRd
future_xreg_terms <- function(spec, row, count, xreg) {
  future <- future_xreg(spec, count, xreg)
  if (is.null(spec$xreg_lags)) {
    return(future)
  }
  before <- max(spec$xreg_lags)
  known <- vapply(before:1 - 1, function(lag) earlier_row(spec, lag)[row], 0)
  path <- rbind(spec$exogenous[known, spec$xreg, drop = FALSE], future)
  terms <- xreg_terms(spec)
  columns <- mapply(function(regressor, lag) {
    path[before + seq_len(count) - lag, regressor]
  }, terms$regressor, terms$lag)
  if (anyNA(columns)) fail("The lags of `xreg` need its last ", counted(before, "period"), ".")
  matrix(columns, count, dimnames = list(NULL, terms$name))
}

#' @inheritParams terms_after
#' @noRd
future_xreg <- function(spec, count, xreg) {
  if (length(spec$xreg) == 0) {
    if (!is.null(xreg)) fail("`xreg` was given, but the model has no outside regressors.")
    return(NULL)
  }
  needed <- paste0("`xreg` must give ", quoted(spec$xreg), " for ", counted(count, "period"))
  if (is.null(xreg)) fail(needed, ".")
  values <- read_data(xreg, "xreg")$values
  if (is.null(colnames(xreg)) && ncol(values) == length(spec$xreg)) colnames(values) <- spec$xreg
  if (nrow(values) != count || !setequal(colnames(values), spec$xreg) || !all(is.finite(values))) {
    fail(needed, ", with no missing value; it is ", describe(xreg), ".")
  }
  values[, spec$xreg, drop = FALSE]
}
