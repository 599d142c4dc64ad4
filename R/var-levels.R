# Models of series in levels. The estimator's settings hold the cointegration `rank`, the names of
# the `stationary` series and of the terms that are `restricted` to the relations, whether the rank
# is `in_doubt`, and any `relations` that the user has stated.

# The VAR's terms behind each choice of `deterministic`, and the one that it confines.
rank_terms <- c(
  const = "const", trend = "trend", both = "both", none = "none", `restricted const` = "const",
  `restricted trend` = "both"
)
restricted_terms <- list(`restricted const` = "const", `restricted trend` = "trend")

reduced_rank_estimator <- list(
  engine = function(spec, data) {
    settings <- spec$estimator
    list(long_run = list(
      unit_roots = ncol(spec$values) - settings$rank,
      restricted = which(colnames(spec$exogenous) %in% settings$restricted),
      stationary = which(colnames(spec$values) %in% settings$stationary),
      span = engine_span(spec, data)
    ))
  },
  # The rank of a part of the system is unknown. The extra lags of its tests stay.
  carry_over = function(settings, changed) if (!"subset" %in% changed) settings,
  # A short sample cannot tell a root of 0.95 from 1. So where the package has imposed unit roots
  # and the estimated roots are well below 1, half of the replicates behind intervals are drawn
  # without the rank.
  draws = function(spec, plan, bootstrap) {
    without <- if (plan$over_models && isTRUE(spec$estimator$in_doubt)) plan$count %/% 2 else 0
    found <- bootstrap(spec, replace(plan, "count", plan$count - without))
    if (without > 0) {
      other <- bootstrap(respecify(spec, estimator = NULL), replace(plan, "count", without))
      totals <- c("n_boot", "failed", "explosive")
      found[totals] <- Map(`+`, found[totals], other[totals])
      found[c("parts", "without_rank")] <- list(Map(rbind, found$parts, other$parts), without)
    }
    found
  }
)

#' The settings of a model's rank; `NULL` if it has none
#' @param x A model or a specification.
#' @noRd
long_run_of <- function(x) {
  settings <- specification(x)$estimator
  if (identical(settings$kind, "reduced_rank")) settings
}

#' @param spec A specification with lags.
#' @param rank,stationary,relations As in [fit_var()].
#' @param restricted `character`. Terms.
#' @param in_doubt `logical(1)` or `NULL`.
#' @noRd
with_rank <- function(spec, rank, stationary = NULL, restricted = NULL, in_doubt = NULL,
                      relations = NULL) {
  series <- colnames(spec$values)
  rank <- check_count(rank, "rank", lowest = 0)
  if (rank > length(series)) reject(rank, "rank", paste("at most the", length(series), "series"))
  if (!is.null(stationary)) stationary <- check_series(stationary, "stationary", series)
  if (length(stationary) > rank) {
    fail(
      "Each stationary series is one relation, so `rank` must be at least ", length(stationary), "."
    )
  }
  if (is_panel(spec)) {
    fail("A `rank` needs one intercept for all runs.",
      hint = "Difference a panel with `as_series(data, transform = \"diff\")`."
    )
  }
  span <- if (!is.null(relations)) check_relations(relations, spec, restricted)
  if (!is.null(span)) check_span(span, spec, rank, stationary)
  if (rank == length(series)) {
    return(respecify(spec, estimator = NULL))
  }
  if (!is.null(spec$recursion)) fail("A model with restrictions within the period has no `rank`.")
  lacking <- without_own_lags(spec)
  if (length(lacking) > 0) {
    fail("With a `rank`, `allowed` must keep the own lags of ", quoted(lacking), ".")
  }
  settings <- list(
    kind = "reduced_rank", rank = rank, stationary = stationary, restricted = restricted,
    in_doubt = in_doubt
  )
  settings$relations <- span
  respecify(spec, extra_lags = 1L, estimator = settings)
}

#' @param spec A specification with lags.
#' @noRd
without_own_lags <- function(spec) {
  series <- colnames(spec$values)
  series[rowSums(free_mask(spec) & outer(seq_along(series), regressor_series(spec), "==")) == 0]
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
  if (unit_roots(fit) > 0) setdiff(fit$series, long_run_of(fit)$stationary)
}

#' The largest root other than those
#' @param model A `varcause_model`.
#' @noRd
largest_free_root <- function(model) {
  by_distance <- model$roots[order(abs(model$roots - 1))]
  max(0, by_distance[seq_along(by_distance) > unit_roots(model)])
}

#' Whether the responses converge, so that variance shares have a limit
#' @param model A `varcause_model`.
#' @noRd
has_limit <- function(model) {
  is_stable(model) ||
    (unit_roots(model) > 0 && in_core(cpp_responses_converge(engine_model(model))))
}

#' Add the `rank`, and the adjustments `alpha` and relations `beta` that make up the levels' effects
#' @param model A `varcause_model`.
#' @param count `integer(1)`. Its unit roots.
#' @noRd
with_unit_roots <- function(model, count) {
  model$rank <- as.integer(length(model$series) - count)
  long_run <- long_run_of(model)
  series <- model$series
  terms <- intersect(long_run$restricted, colnames(model$D))
  of_levels <- rowSums(model$A, dims = 2) - diag(length(series))
  effects <- cbind(of_levels, model$D[, terms, drop = FALSE])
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
    speeds <- scaled[, solved_for, drop = FALSE]
    relations <- unless_singular(qr.solve(speeds, effects / scale, tol = 0), "The long-run matrix")
    beta <- t(relations * scale[solved_for])
    beta[series, ][abs(beta[series, ] * outer(scale, scale[solved_for], "/")) < 1e-9] <- 0
  }
  dimnames(alpha) <- list(effect = series, relation = series[solved_for])
  dimnames(beta) <- list(term = c(series, terms), relation = series[solved_for])
  replace(model, c("alpha", "beta"), list(alpha, beta))
}

# A relation is not solved for a series that weighs less than this share of the heaviest. A smaller
# share follows the order of the columns more often, and gives wilder coefficients.
least_leading_weight <- 0.1

#' The series that each relation is solved for: the first ones, passing over any that barely enter
#' @param basis `numeric` matrix, series x relations, with orthonormal columns.
#' @param preferred `integer`. Series that come before the others.
#' @noRd
leading_series <- function(basis, preferred) {
  queue <- union(preferred, seq_len(nrow(basis)))
  chosen <- integer()
  for (relation in seq_len(ncol(basis))) {
    size <- sqrt(rowSums(basis^2))
    series <- queue[size[queue] > least_leading_weight * max(size)][1]
    basis <- basis - basis %*% tcrossprod(basis[series, ] / size[series])
    chosen <- c(chosen, series)
  }
  sort(chosen)
}

#' The specification of the series' differences
#' @param spec A specification with lags.
#' @noRd
differenced <- function(spec) {
  spec <- as_complete(spec)
  changes <- spec$values - spec$values[earlier_row(spec, 1), , drop = FALSE]
  open <- respecify(spec,
    values = changes, lags = NULL, extra_lags = NULL, estimator = NULL, unrestricted = TRUE
  )
  respecify(open, lags = seq_len(max(max(spec$lags) - 1, 1)))
}

#' The choice of `deterministic` that gives a fit's stated terms
#' @param fit A `varcause_fit`.
#' @noRd
deterministic_option <- function(fit) {
  spec <- specification(fit)
  restricted <- intersect(long_run_of(spec)$restricted, colnames(spec$exogenous)[!is_added(spec)])
  c(names(restricted_terms)[restricted_terms %in% restricted], spec$deterministic)[1]
}
