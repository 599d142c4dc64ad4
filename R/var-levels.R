# Models of series in levels. A design's `long_run` holds the cointegration `rank`, the names of the
# `stationary` series and of the terms that are `restricted` to the relations, and whether the rank
# is `in_doubt`. Its `extra_lags` keep tests valid; they outlive the rank in a subset of the series.

# The VAR's terms behind each choice of `deterministic`.
rank_terms <- c(
  const = "const", trend = "trend", both = "both", none = "none", `restricted const` = "const",
  `restricted trend` = "both"
)

#' The term that a choice of `deterministic` confines to the relations, if any
#' @param deterministic `character(1)`.
#' @noRd
restricted_term <- function(deterministic) {
  setdiff(sub("^restricted ", "", deterministic), deterministic)
}

#' @param design A design with lags.
#' @param rank,stationary As in [fit_var()].
#' @param restricted `character`. Terms.
#' @noRd
with_rank <- function(design, rank, stationary = NULL, restricted = character()) {
  series <- colnames(design$values)
  rank <- check_count(rank, "rank", lowest = 0)
  if (rank > length(series)) reject(rank, "rank", paste("at most the", length(series), "series"))
  if (!is.null(stationary)) stationary <- check_series(stationary, "stationary", series)
  if (length(stationary) > rank) {
    fail(
      "Each stationary series is one relation, so `rank` must be at least ", length(stationary), "."
    )
  }
  if (is_panel(design)) {
    fail("A `rank` needs one intercept for all runs.",
      hint = "Difference a panel with `as_series(data, transform = \"diff\")`."
    )
  }
  if (rank < length(series) && length(without_own_lags(design)) > 0) {
    fail(
      "With a `rank`, `allowed` must keep the own lags of ", quoted(without_own_lags(design)), "."
    )
  }
  if (rank < length(series)) {
    design$long_run <- list(rank = rank, stationary = stationary, restricted = restricted)
    design$extra_lags <- 1L
  }
  design
}

#' @param design A design with lags.
#' @noRd
without_own_lags <- function(design) {
  series <- colnames(design$values)
  series[rowSums(free_mask(design) & outer(series, regressor_owners(design), "==")) == 0]
}

#' The number of roots that a model holds at exactly 1
#' @param model A `varcause_model`.
#' @noRd
unit_roots <- function(model) {
  length(model$series) - (model[["rank"]] %||% length(model$series))
}

#' The series of a fit that have a unit root
#' @param fit A `varcause_fit`.
#' @noRd
integrated_series <- function(fit) {
  if (unit_roots(fit) > 0) setdiff(fit$series, fit$design$long_run$stationary)
}

#' The largest root other than those
#' @param model A `varcause_model`.
#' @noRd
largest_free_root <- function(model) {
  by_distance <- model$roots[order(abs(model$roots - 1))]
  max(0, by_distance[seq_along(by_distance) > unit_roots(model)])
}

#' Whether the responses settle, so that variance shares have a limit
#' @param model A `varcause_model`.
#' @noRd
has_limit <- function(model) {
  is_stable(model) || (unit_roots(model) > 0 && in_core(cpp_responses_converge(engine_model(model))))
}

#' Add the `rank`, and the adjustments `alpha` and relations `beta` that make up the levels' effects
#' @param model A `varcause_model`.
#' @param count `integer(1)`. Its unit roots.
#' @noRd
with_unit_roots <- function(model, count) {
  model$rank <- as.integer(length(model$series) - count)
  long_run <- model$design$long_run
  series <- model$series
  terms <- intersect(long_run$restricted, colnames(model$D))
  effects <- cbind(
    rowSums(model$A, dims = 2) - diag(length(series)), model$D[, terms, drop = FALSE]
  )
  scale <- sqrt(diag(model$sigma))
  scaled <- effects[, series, drop = FALSE] * outer(1 / scale, scale)
  if (length(model$lags) == 1 && has_data(model)) {
    # The one lag is then the long run, whose zeros are exact.
    held <- abs(scaled) < 1e-12
    model$A[, , model$lags][held] <- diag(length(series))[held]
  }
  parts <- svd(scaled)
  kept <- seq_len(model$rank)
  solved_for <- leading_series(parts$v[, kept, drop = FALSE], match(long_run$stationary, series))
  alpha <- effects[, solved_for, drop = FALSE]
  beta <- t(effects[0, ])
  if (model$rank > 0) {
    beta <- t(
      qr.solve(scaled[, solved_for, drop = FALSE], effects / scale, tol = 0) * scale[solved_for]
    )
    beta[series, ][abs(beta[series, ] * outer(scale, scale[solved_for], "/")) < 1e-9] <- 0
  }
  dimnames(alpha) <- list(effect = series, relation = series[solved_for])
  dimnames(beta) <- list(term = c(series, terms), relation = series[solved_for])
  replace(model, c("alpha", "beta"), list(alpha, beta))
}

#' The series that each relation is solved for: the first ones, passing over any that barely enter
#' @param basis `numeric` matrix, series x relations, with orthonormal columns.
#' @param preferred `integer`. Series that come before the others.
#' @noRd
leading_series <- function(basis, preferred) {
  queue <- union(preferred, seq_len(nrow(basis)))
  chosen <- integer()
  for (relation in seq_len(ncol(basis))) {
    size <- sqrt(rowSums(basis^2))
    series <- queue[size[queue] > 0.1 * max(size)][1]
    basis <- basis - basis %*% tcrossprod(basis[series, ] / size[series])
    chosen <- c(chosen, series)
  }
  sort(chosen)
}

#' The design of the series' differences
#' @param design A design with lags.
#' @noRd
differenced <- function(design) {
  design$values[] <- design$values - design$values[earlier_row(design, 1), ]
  design[c("long_run", "extra_lags")] <- NULL
  with_lags(design, seq_len(max(max(design$lags) - 1, 1)))
}

#' Add lags for a test to leave untested. They keep the restrictions on whole edges.
#' @param design A design with lags.
#' @param extra_lags `integer(1)`.
#' @noRd
with_extra_lags <- function(design, extra_lags = design$extra_lags %||% 0) {
  if (extra_lags == 0) {
    return(design)
  }
  check_extra_lags(design, extra_lags)
  longer <- with_lags(design, c(design$lags, max(design$lags) + seq_len(extra_lags)))
  if (!is.null(design$free)) {
    n <- nrow(design$free)
    kept <- match(regressor_names(longer), regressor_names(design), nomatch = 0)
    longer$free <- cbind(design$free[, kept], matrix(!impossible_edges(design), n, n * extra_lags))
    if (is_sparse(design)) longer$sparse$allowed <- longer$free
  }
  replace(longer, "extra_lags", 0L)
}

#' @inheritParams with_extra_lags
#' @noRd
check_extra_lags <- function(design, extra_lags) {
  if (extra_lags > nrow(design$values)) {
    reject(extra_lags, "extra_lags", "less than the number of rows")
  }
}

#' How a test of a fit is made: its `extra_lags` and its `vcov`
#'
#' A matrix of the user's belongs to the fit's own lags, so none is added. But that of a fit with a
#' rank is singular, and the test then computes its own.
#' @param fit A `varcause_fit`.
#' @param extra_lags,vcov As in [granger_test()].
#' @noRd
test_options <- function(fit, extra_lags = NULL, vcov = NULL) {
  if (is.matrix(vcov) && unit_roots(fit) > 0 && isTRUE(all.equal(vcov, stats::vcov(fit)))) {
    vcov <- NULL
  }
  usual <- if (!is.matrix(vcov)) fit$design$extra_lags
  list(extra_lags = extra_lags %||% usual %||% 0, vcov = vcov)
}

#' The least-squares fit in which a test is made, whatever the rank
#' @param fit A `varcause_fit`.
#' @param extra_lags `integer(1)`.
#' @param vcov As in [granger_test()].
#' @noRd
tested_fit <- function(fit, extra_lags, vcov = NULL) {
  if (extra_lags == 0 && unit_roots(fit) == 0) {
    return(fit)
  }
  if (extra_lags > 0 && is.matrix(vcov)) {
    fail("`extra_lags` refits the model, so `vcov` cannot be a matrix. Give a function or a name.")
  }
  fit_design(replace(with_extra_lags(fit$design, extra_lags), "long_run", NULL))
}

#' Print a model's relations as equations, with the series that adjust to each
#' @param model A `varcause_model` with a `rank`.
#' @noRd
show_relations <- function(model) {
  alone <- colSums(model$beta[model$series, , drop = FALSE] != 0) == 1
  if (any(alone)) say("Stationary: ", listing(colnames(model$beta)[alone]), ".")
  lines <- vapply(colnames(model$beta)[!alone], function(name) {
    weights <- -model$beta[, name][rownames(model$beta) != name & model$beta[, name] != 0]
    terms <- paste(ifelse(weights < 0, "-", "+"), three_figures(abs(weights)), names(weights))
    if (length(terms) > 8) terms <- c(terms[1:7], "+ ...")
    paste(name, "=", sub("^[+] ", "", sub(" const$", "", paste(terms, collapse = " "))))
  }, "")
  show_lines("Long-run relations (`$beta`), apart from the free terms:", lines)
  if (length(lines) > 0) {
    cat("\nEach series' change per unit by which the left side is too high (`$alpha`):\n")
    show_matrix(signif(model$alpha[, !alone, drop = FALSE], 3))
  }
}
