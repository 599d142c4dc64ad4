# Names the series behind a singular regression. Decisions rest on singular values of columns
# scaled to unit length, so they are the same in any column order and any units.

# Singular values below which series are `collinear`, `nearly` so, or `predictable`. Larger ones
# object to series that are only highly correlated; smaller ones let ill-conditioned fits through.
rank_tolerance <- c(collinear = 1e-8, nearly = 2e-4, predictable = 1e-10)
# The weight that a column needs in a relation to be named. More omits members; less adds others.
min_loading <- 1e-3

#' @param values `numeric` matrix; may hold `NA`.
#' @noRd
check_variation <- function(values) {
  limits <- vapply(seq_len(ncol(values)), function(j) range(values[, j], na.rm = TRUE), numeric(2))
  size <- pmax(abs(limits[1, ]), abs(limits[2, ]))
  flat <- limits[2, ] - limits[1, ] <= 8 * .Machine$double.eps * size
  named <- function(which) quoted(sort_names(colnames(values)[which]))
  if (any(flat)) {
    fail("A constant series can neither cause nor follow another: ", named(flat), ".",
      hint = "Remove it."
    )
  }
  extreme <- size > 1e100 | size < 1e-100
  if (any(extreme)) {
    fail("The values of ", named(extreme), " are too extreme to square.",
      hint = "Change their units, or look for a code that stands for a missing value."
    )
  }
}

#' Which pairs of columns share a linear relation that holds to within `tolerance`
#' @param columns `numeric` matrix.
#' @param tolerance `numeric(1)`.
#' @noRd
dependent_columns <- function(columns, tolerance) {
  norms <- sqrt(colSums(columns^2))
  parts <- svd(sweep(columns, 2, ifelse(norms > 0, norms, 1), "/"), nu = 0, nv = ncol(columns))
  singular <- c(parts$d, numeric(ncol(columns) - length(parts$d))) < tolerance
  abs(tcrossprod(parts$v[, singular, drop = FALSE])) > max(min_loading, 100 * tolerance)^2
}

#' The relative rounding error that centring leaves in the least precise series
#' @param values `numeric` matrix.
#' @noRd
rounding_level <- function(values) {
  ratio <- apply(values, 2, function(y) max(abs(y), na.rm = TRUE) / stats::sd(y, na.rm = TRUE))
  min(20 * .Machine$double.eps * max(ratio), 1e-5)
}

#' Refuse series that repeat each other at the same time, and warn of those that nearly do
#' @param values `numeric` matrix.
#' @noRd
check_collinearity <- function(values) {
  rounding <- rounding_level(values)
  centred <- scale(values[stats::complete.cases(values), , drop = FALSE], scale = FALSE)
  related_sets <- function(tolerance) {
    linked <- dependent_columns(centred, tolerance)
    linked <- linked & outer(diag(linked), diag(linked))
    sets <- Filter(function(set) length(set) > 1, cpp_closed_classes(linked + 0))
    sort_names(vapply(sets, function(set) quoted(sort_names(colnames(values)[set])), ""))
  }
  sentences <- function(sets, verdict) paste("The series", sets, verdict, collapse = " ")
  exact <- related_sets(max(rank_tolerance[["collinear"]], rounding))
  near <- related_sets(rank_tolerance[["nearly"]])
  if (length(exact) > 0) {
    fail(sentences(union(exact, near), "are collinear."),
      hint = "In each set, one series duplicates or combines the others, up to units. Remove it."
    )
  }
  if (length(near) > 0) {
    caution(sentences(near, "are nearly collinear."),
      hint = "If they differ only by rounding, remove one: their effects cannot be told apart."
    )
  }
}

#' Refuse a regression whose variables satisfy an exact linear relation
#' @param columns `numeric` matrix with the variables' cross-products.
#' @param owner `character`. The series or term that each column belongs to.
#' @param is_series `logical`. Which columns are series or their lags.
#' @param rounding `numeric(1)`.
#' @noRd
check_predictability <- function(columns, owner, is_series, rounding) {
  involved <- diag(dependent_columns(columns, max(rank_tolerance[["predictable"]], rounding)))
  named <- function(which) sort_names(unique(owner[involved & which]))
  terms <- named(!is_series)
  if (any(involved & is_series)) {
    fail(
      "The series ", quoted(named(is_series)), " can be predicted exactly from past values",
      if (length(terms) > 0) paste(" and", quoted(terms)), ", so there is no shock to trace.",
      hint = c(
        "Remove counters, trends, interpolated series and lagged copies, or use fewer lags.",
        "If a series grows explosively, take logarithms or differences."
      )
    )
  }
  if (any(involved)) {
    fail("The terms ", quoted(terms), " are collinear, or zero, on the rows used.",
      hint = "Remove from `xreg` whatever the constant, trend, seasons or other columns repeat."
    )
  }
}
