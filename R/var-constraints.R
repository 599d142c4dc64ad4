# The user's constraints are a list of rules that refer to series by name, so they hold whatever the
# lags, terms and series become. Regressors are in the core's order: the exogenous terms, then every
# series at each lag.

#' Rules that forbid or require edges
#' @param edges `logical` with names: a matrix `[effect, cause]` for every lag from 1, or an array
#'   with a slice for each of `lags`. What it forbids at all of those, it forbids at any other.
#' @param lags `integer`. 0 is the same period.
#' @param kind `character(1)`. `"forbidden"` or `"required"`.
#' @noRd
edge_rules <- function(edges, lags = NULL, kind = "forbidden") {
  rule <- function(edges, lag = NULL) edge_rule(by_pair(edges, series), lag, kind)
  series <- rownames(edges)
  if (is.matrix(edges)) {
    return(list(rule(edges)))
  }
  always <- rowSums(!edges[, , lags > 0, drop = FALSE], dims = 2) == 0
  by_lag <- lapply(seq_along(lags), function(i) rule(edges[, , i], lags[i]))
  c(by_lag, if (kind == "forbidden") list(rule(always)))
}

#' @inheritParams edge_rules
#' @param lag `integer(1)`, or `NULL` for every lag from 1.
#' @noRd
edge_rule <- function(edges, lag = NULL, kind = "forbidden") {
  list(kind = kind, edges = edges, lag = lag)
}

#' The rules for `allowed`
#' @param allowed As in [fit_var()].
#' @param spec A specification.
#' @param lags `integer`. Those that are stated, or that a search may try.
#' @noRd
allowed_rules <- function(allowed, spec, lags) {
  if (!(is.logical(allowed) || is.numeric(allowed)) || !all(allowed %in% 0:1)) {
    reject(allowed, "allowed", "a matrix or array of TRUE and FALSE")
  }
  series <- colnames(spec$values)
  banned <- align_square(allowed, "allowed", series) == 0
  rownames(banned) <- series
  slices <- dim(banned)[3]
  if (!slices %in% c(NA, max(lags, 1), length(lags))) {
    fail("`allowed` has ", counted(slices, "lag"), " but the model has ", max(lags), ".")
  }
  edge_rules(banned, if (slices %in% length(lags)) lags else if (!is.na(slices)) seq_len(slices))
}

#' The rules for a mask of free coefficients, series x regressors
#' @param free `logical` matrix, or `NULL`.
#' @param spec A specification with lags.
#' @noRd
mask_rules <- function(free, spec) {
  if (is.null(free)) {
    return(NULL)
  }
  series <- colnames(spec$values)
  lagged <- regressor_lags(spec) > 0
  n <- length(series)
  terms <- matrix(!free[, !lagged], n, dimnames = list(series, colnames(spec$exogenous)))
  edges <- array(!free[, lagged], c(n, n, length(spec$lags)), list(series))
  c(edge_rules(edges, spec$lags), list(list(kind = "terms", edges = terms)))
}

#' @param spec A specification.
#' @param kind `character(1)`.
#' @noRd
rules_of <- function(spec, kind) {
  Filter(function(rule) rule$kind == kind, spec$constraints)
}

#' The edges that the user has forbidden or required, as an array `[effect, cause, lag]`
#' @param spec A specification.
#' @inheritParams edge_rules
#' @noRd
constrained_edges <- function(spec, kind, lags = spec$lags) {
  series <- colnames(spec$values)
  edges <- array(FALSE, c(length(series), length(series), length(lags)), list(series, series, NULL))
  for (rule in rules_of(spec, kind)) {
    at <- if (is.null(rule$lag)) lags > 0 else lags == rule$lag
    edges[, , at] <- edges[, , at] | c(rule$edges[series, series])
  }
  edges
}

#' Which equations may have which exogenous terms
#' @param spec A specification.
#' @noRd
allowed_terms <- function(spec) {
  allowed <- matrix(TRUE, ncol(spec$values), ncol(spec$exogenous))
  for (rule in rules_of(spec, "terms")) {
    at <- match(colnames(rule$edges), colnames(spec$exogenous), nomatch = 0)
    allowed[, at] <- allowed[, at] & !rule$edges[colnames(spec$values), at > 0]
  }
  allowed
}

#' The coefficients that the constraints and the graph leave; `NULL` if there are neither
#' @param spec A specification with lags.
#' @noRd
allowed_coefficients <- function(spec) {
  if (length(rules_of(spec, "forbidden")) == 0 && is.null(spec$graph)) {
    return(NULL)
  }
  series <- colnames(spec$values)
  lagged <- !constrained_edges(spec, "forbidden") & c(spec$graph[series, series] %||% TRUE)
  cbind(allowed_terms(spec), matrix(lagged, length(series)))
}

#' The coefficients that are estimated, series x regressors
#' @param spec A specification with lags.
#' @param free `logical` matrix, or `NULL` for all.
#' @noRd
free_mask <- function(spec, free = spec$free) {
  free %||% matrix(TRUE, ncol(spec$values), length(regressor_lags(spec)))
}

#' @param x A fit or a specification.
#' @noRd
has_restrictions <- function(x) {
  !all(specification(x)$free)
}

#' Which edges are ruled out at every lag
#' @param x A fit, or a specification with lags.
#' @noRd
impossible_edges <- function(x) {
  spec <- specification(x)
  series <- colnames(spec$values)
  lagged <- free_mask(spec, allowed_coefficients(spec))[, regressor_lags(spec) > 0]
  by_pair(rowSums(matrix(lagged, length(series)^2)) == 0, series) & diag(length(series)) == 0
}

#' The user's known edges, with those that the fit already carries
#' @param fit A `varcause_fit`.
#' @param forbid,require As in [causal_structure()].
#' @noRd
fit_knowledge <- function(fit, forbid, require) {
  known <- known_edges(forbid, require, nameable(fit), impossible_edges(fit))
  earlier <- rowSums(constrained_edges(specification(fit), "required"), dims = 2) > 0
  known$required <- known$required | (earlier & !known$forbidden)
  known
}

#' Which links may not act within the period, `[effect, cause]`
#' @param x A fit, or a specification with lags.
#' @noRd
banned_now <- function(x) {
  now <- function(kind) constrained_edges(specification(x), kind, 0)[, , 1]
  banned <- impossible_edges(x) | now("forbidden") | t(now("required"))
  banned | diag(nrow(banned)) == 1
}
