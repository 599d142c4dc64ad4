# Long-run relations that the user states, and the standard errors of those that are estimated.

#' @param relations As in [fit_var()].
#' @param spec A specification.
#' @param restricted `character`. The terms that enter only through the relations.
#' @return A matrix, with a row for every series and those terms. A term that the user leaves out is
#'   free, and so gets a column.
#' @noRd
check_relations <- function(relations, spec, restricted) {
  series <- colnames(spec$values)
  terms <- intersect(restricted, colnames(spec$exogenous))
  if (is.numeric(relations) && is.null(dim(relations))) relations <- cbind(relations)
  if (!is.numeric(relations) || !is.matrix(relations) || !all(is.finite(relations))) {
    reject(relations, "relations", "a numeric matrix with one column per relation, or a vector")
  }
  known <- c(series, terms)
  if (is.null(rownames(relations)) && !nrow(relations) %in% c(length(series), length(known))) {
    reject(relations, "relations", paste("named, or have a row for each of", quoted(known)))
  }
  rows <- check_series(rownames(relations) %||% known[seq_len(nrow(relations))], "relations", known)
  span <- matrix(0, length(known), ncol(relations), dimnames = list(known, NULL))
  span[rows, ] <- relations
  span <- cbind(span, outer(known, setdiff(terms, rows), "=="))
  if (qr(span)$rank < ncol(span)) {
    fail("The columns of `relations` repeat each other, or one is all zero.")
  }
  span
}

#' Refuse stated relations that cannot give a specification's rank
#' @inheritParams check_relations
#' @param span The result of `check_relations()`.
#' @param rank,stationary As in [fit_var()].
#' @noRd
check_span <- function(span, spec, rank, stationary) {
  room <- qr(span[colnames(spec$values), , drop = FALSE])$rank
  if (rank == 0 || rank > room || rank == ncol(spec$values)) {
    fail(
      "`relations` needs a `rank` from 1 to ", min(room, ncol(spec$values) - 1), ", not ", rank, "."
    )
  }
  if (!is.null(stationary)) {
    fail("Give a stationary series a column of its own in `relations`, and leave `stationary` out.")
  }
  if (has_restrictions(spec)) fail("`relations` cannot be combined with `allowed`.")
}

#' The stated relations among the core's series and terms
#' @param spec A specification with a rank.
#' @param data The result of `engine_data()`, so far.
#' @noRd
engine_span <- function(spec, data) {
  stated <- spec$estimator$relations
  if (is.null(stated)) {
    return(matrix(0, 0, 0))
  }
  if (has_restrictions(spec)) {
    fail("A model with stated `relations` cannot hold other coefficients at zero.",
      hint = "Fit it with the `rank` alone."
    )
  }
  series <- colnames(spec$values)
  names <- c(series, colnames(spec$exogenous))
  span <- matrix(0, length(names), ncol(stated), dimnames = list(names, NULL))
  span[match(intersect(rownames(stated), names), names), ] <- stated[rownames(stated) %in% names, ]
  constant <- length(series) + 1
  if ("const" %in% spec$estimator$restricted) {
    span[constant, ] <- span[constant, ] + data$centre %*% span[series, , drop = FALSE]
  }
  span <- span * c(data$scale, data$regressor_scale[seq_len(ncol(spec$exogenous))])
  qr.Q(qr(span, tol = 0))
}

#' How many weights of a fit's relations the user has fixed
#' @param fit A `varcause_fit`.
#' @noRd
held_in_relations <- function(fit) {
  stated <- long_run_of(fit)$relations
  if (is.null(stated)) 0 else fit$rank * (nrow(stated) - ncol(stated))
}

#' The weights and speeds of a fit's relations, with their errors
#' @inheritParams held_in_relations
#' @noRd
relation_table <- function(fit) {
  errors <- if (fit$rank > 0) relation_errors(fit)
  one <- function(part) {
    values <- fit[[part]]
    data.frame(
      relation = colnames(values)[col(values)] %||% character(), part = rep(part, length(values)),
      series = rownames(values)[row(values)], estimate = c(values),
      std_error = as.numeric(errors[[part]])
    )
  }
  table <- rbind(one("beta"), one("alpha"))
  table$statistic <- ifelse(table$std_error > 0, table$estimate / table$std_error, NA_real_)
  table$p_value <- 2 * stats::pnorm(-abs(table$statistic))
  table
}

#' The standard errors of `alpha` and `beta`, each as if the other were known (Johansen 1991)
#' @inheritParams held_in_relations
#' @noRd
relation_errors <- function(fit) {
  spec <- with_expected_values(fit)
  regressors <- regressor_matrix(spec) / volatility_of(spec)
  owners <- regressor_series(spec)
  terms <- match(rownames(fit$beta)[-seq_along(fit$series)], colnames(spec$exogenous))
  first_lags <- match(seq_along(fit$series), owners)
  short_run <- regressors
  short_run[, owners > 0] <- regressors[, owners > 0] - regressors[, first_lags[owners]]
  short_run <- qr(short_run[, -c(first_lags, terms), drop = FALSE])
  levels <- qr.resid(short_run, regressors[, c(first_lags, terms), drop = FALSE])
  sizes <- sqrt(colSums(levels^2))
  levels <- t(t(levels) / sizes)
  shock_sd <- sqrt(diag(fit$sigma) * nobs(fit) / (nobs(fit) - short_run$rank - fit$rank))
  beta <- fit$beta * sizes
  # Each estimate is a linear map of the shocks, whose rows' lengths are the errors.
  spread <- function(design) {
    if (ncol(design) == 0) {
      return(matrix(0, 0, 1))
    }
    factors <- qr(design, LAPACK = TRUE)
    backsolve(qr.R(factors), diag(ncol(design)))[order(factors$pivot), , drop = FALSE]
  }
  alpha <- outer(shock_sd, sqrt(rowSums(spread(levels %*% beta)^2)))
  correlation <- stats::cov2cor(fit$sigma)
  speeds <- whitened(fit$alpha / shock_sd, correlation, "The covariance of the shocks")
  root <- qr(levels, LAPACK = TRUE)
  root <- qr.R(root)[, order(root$pivot), drop = FALSE]
  open <- open_weights(fit, sizes)
  weights <- open %*% spread(kronecker(speeds, root) %*% open)
  list(alpha = alpha * (fit$alpha != 0), beta = sqrt(rowSums(weights^2)) / sizes)
}

#' Columns that span the changes to the flattened `beta` which its restrictions leave open
#' @inheritParams held_in_relations
#' @param sizes `numeric`. By row of `beta`, what it is multiplied by.
#' @noRd
open_weights <- function(fit, sizes) {
  beta <- fit$beta
  complement <- function(columns) {
    factors <- qr(columns)
    qr.Q(factors, complete = TRUE)[, seq_len(nrow(columns)) > factors$rank, drop = FALSE]
  }
  stated <- long_run_of(fit)$relations
  barred <- if (!is.null(stated)) complement(stated[rownames(beta), , drop = FALSE] * sizes)
  blocks <- lapply(seq_len(ncol(beta)), function(relation) {
    held <- rownames(beta) %in% colnames(beta) | beta[, relation] == 0
    open <- zapsmall(complement(cbind(barred, diag(nrow(beta))[, held, drop = FALSE])), 10)
    kronecker(diag(ncol(beta))[, relation, drop = FALSE], open)
  })
  do.call(cbind, blocks)
}

#' Print a model's relations as equations, with the series that adjust to each
#' @param model A `varcause_model` with a `rank`.
#' @noRd
show_relations <- function(model) {
  alone <- colSums(model$beta[model$series, , drop = FALSE] != 0) == 1
  if (any(alone)) say("Stationary: ", listing(colnames(model$beta)[alone]), ".")
  lines <- vapply(colnames(model$beta)[!alone], function(name) {
    weights <- -model$beta[, name]
    names(weights)[names(weights) == "const" & seq_along(weights) > length(model$series)] <- ""
    paste(name, "=", combination_words(signif(weights[names(weights) != name], 8)))
  }, "")
  show_lines("Long-run relations (`$beta`), apart from the free terms:", lines)
  if (length(lines) > 0) {
    cat("\nEach series' change per unit by which the left side is too high (`$alpha`):\n")
    show_matrix(signif(model$alpha[, !alone, drop = FALSE], 3))
  }
}
