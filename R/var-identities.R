# Exact linear relations among series, such as a total and its parts, or a spread beside the changes
# of its two rates. Each leaves the system one shock short, so one series has to be dropped.

# The search needs the `fewest` rows beyond the terms. To try all series at once, it needs a
# `surplus` of rows beyond all its variables. With fewer, relations hold by chance.
identity_rows <- c(fewest = 10, surplus = 5)
# A relation nearly holds if its residual is below `misfit` and is concentrated in a few rows: each
# has at least `row_share` of it, and they are at most this share of the `rows`. Looser bounds would
# drop series that have shocks of their own.
near_identity <- c(misfit = 0.01, row_share = 0.1, rows = 0.05)

#' The fewest series without which no identity is left
#'
#' The choice depends on neither the arrangement of the columns nor their units.
#' @param spec A specification.
#' @param nearly `logical(1)`. Whether a relation may fail in a few rows, as after a revision.
#' @return A `list` with one entry per series to drop, named after it: the series that determine it.
#' @noRd
find_identities <- function(spec, nearly = FALSE) {
  # Drawn values would break any identity, so only the complete rows count.
  if (is_latent(spec)) {
    incomplete <- !stats::complete.cases(spec$values)
    spec <- as_complete(spec, replace(spec$values, incomplete[row(spec$values)], NA))
  }
  spec <- respecify(spec,
    lags = 1, rows = usable_rows(spec, 1), estimator = NULL, volatility = NULL, unrestricted = TRUE,
    fittable = FALSE
  )
  n <- ncol(spec$values)
  if (n < 2 || free_rows(spec) < ncol(spec$exogenous) + identity_rows[["fewest"]]) {
    return(list())
  }
  if (free_rows(spec) < ncol(spec$exogenous) + 2 * n + identity_rows[["surplus"]]) {
    # Among so many series anything is a combination of the rest, so only short relations count.
    involved <- in_core(cpp_series_in_identities(engine_data(spec), check_threads()))
    spec <- respecify(spec, series = colnames(spec$values)[involved])
    n <- length(involved)
    if (n < 2 || free_rows(spec) <= ncol(spec$exogenous) + 2 * n) {
      return(list())
    }
  }
  relations <- exact_relations(spec, nearly)
  if (ncol(relations) == 0) list() else solve_relations(relations, colnames(spec$values))
}

#' An orthonormal basis of the exact relations, by their weights on the lags and the current values
#' @param spec A specification with one lag.
#' @inheritParams find_identities
#' @noRd
exact_relations <- function(spec, nearly) {
  data <- engine_data(spec)
  if (in_core(cpp_weakest_pivot(data)) > if (nearly) near_identity[["misfit"]]^2 else 1e-9) {
    return(matrix(0, 0, 0))
  }
  series <- ncol(spec$exogenous) + seq_len(2 * ncol(spec$values))
  columns <- in_core(cpp_variables(data))
  columns <- qr.resid(qr(columns[, -series, drop = FALSE]), columns[, series])
  parts <- svd(columns / sqrt(nrow(columns)))
  exact <- parts$d < max(1e-8, rounding_level(spec$values))
  # The rows that hold most of what a close relation leaves unexplained.
  close <- nearly & !exact & parts$d < near_identity[["misfit"]]
  misfit <- rowSums(parts$u[, close, drop = FALSE]^2 > near_identity[["row_share"]]) > 0
  surplus <- free_rows(spec) - max(series) - identity_rows[["surplus"]]
  if (any(misfit) && sum(misfit) <= min(surplus, near_identity[["rows"]] * nrow(columns))) {
    return(exact_relations(respecify(spec, rows = spec$rows[!misfit]), FALSE))
  }
  parts$v[, exact, drop = FALSE]
}

#' Solve each relation for the series that weighs most in it
#' @param relations The result of `exact_relations()`.
#' @param series `character`.
#' @noRd
solve_relations <- function(relations, series) {
  now <- length(series) + seq_along(series)
  weight <- signif(rowSums(matrix(rowSums(relations^2), ncol = 2)), 6)
  queue <- rev(order(weight, enc2utf8(series), method = "radix"))
  # A relation among the lags alone repeats one of the period before, and has no current weights.
  current <- relations[now[queue], , drop = FALSE]
  factors <- qr(t(current * (abs(current) > 1e-7)), 1e-5)
  dropped <- queue[factors$pivot[seq_len(factors$rank)]]
  if (length(dropped) == 0) {
    return(list())
  }
  current <- relations[now[dropped], , drop = FALSE]
  inverse <- unless_singular(solve(tcrossprod(current)), "The set of identities")
  solved <- abs(relations %*% t(current) %*% inverse) > 1e-5
  # A series that follows from past values alone is no identity, and is refused later.
  joint <- colSums(solved[now, , drop = FALSE]) > 1
  sources <- lapply(seq_along(dropped), function(i) {
    sort_names(setdiff(series[solved[now, i] | solved[-now, i]], series[dropped[i]]))
  })
  found <- stats::setNames(sources, series[dropped])[joint]
  found[name_order(as.character(names(found)))]
}

#' @param spec A specification.
#' @noRd
check_identities <- function(spec) {
  identities <- find_identities(spec)
  if (length(identities) > 0) {
    sets <- vapply(seq_len(min(length(identities), 3)), function(i) {
      quoted(sort_names(c(names(identities)[i], identities[[i]])))
    }, "")
    fail(
      paste("The series", sets, "are collinear.", collapse = " "),
      if (length(identities) > 3) paste0(" So are ", length(identities) - 3, " more sets."),
      hint = paste0(
        "In each set, one series follows exactly from the others. Drop ",
        quoted(names(identities), most = Inf), "; no fewer would do. `adapt = TRUE` drops them."
      )
    )
  }
}

#' A model's series for `check_series()`, which can then say why a name is not among them
#' @param model A `varcause_model`, or `NULL`.
#' @param series `character`.
#' @noRd
nameable <- function(model, series = model$series) {
  structure(series, set_aside = specification(model)$identities)
}
