# The sampling error of a fit's coefficients.

#' For each equation, W such that W W' is the inverse cross-product of its regressors
#'
#' All equations' W share a basis, so that W_i W_j' also gives their covariance. Rows are the free
#' coefficients in the order of `coef()` and in the user's units; attribute `used` indexes them.
#' @param spec A specification with lags.
#' @noRd
coefficient_maps <- function(spec) {
  data <- engine_data(spec)
  k <- length(data$regressor_scale)
  root <- in_core(cpp_moment_root(data))[seq_len(k), seq_len(k), drop = FALSE]
  maps <- vector("list", ncol(spec$values))
  for (group in equation_groups(spec)) {
    used <- group$regressors
    map <- matrix(0, 0, k)
    if (length(used) > 0) {
      map <- qr(t(root[used, , drop = FALSE]), LAPACK = TRUE)
      map <- unless_singular(qr.coef(map, diag(k)), "The regression")
      map <- map / data$regressor_scale[used]
      map[1, ] <- map[1, ] - data$regressor_centre[used] %*% map
    }
    shown <- order(regressor_lags(spec)[used] == 0)
    maps[group$equations] <- list(structure(map[shown, , drop = FALSE], used = used[shown]))
  }
  maps
}

#' The `equation` and the `regressor` of each free coefficient, in the order of `coef()`
#' @param maps The result of `coefficient_maps()`.
#' @param equations `integer`.
#' @noRd
free_coefficients <- function(maps, equations = seq_along(maps)) {
  used <- lapply(maps[equations], attr, "used")
  list(equation = rep(equations, lengths(used)), regressor = unlist(used))
}

#' @param fit A `varcause_fit`.
#' @param free The result of `free_coefficients()`.
#' @noRd
free_estimates <- function(fit, free) {
  regressor_coefficients(fit)[cbind(free$equation, free$regressor)]
}

#' Changes of the core's coefficients, as one row each of the free ones in the order of `coef()`
#' @param deviations `numeric` matrix with one flattened column for each.
#' @param data The result of `engine_data()` that they belong to.
#' @param maps The result of `coefficient_maps()`.
#' @param places `integer`. Where each of the fit's coefficients lies among those of `data`.
#' @noRd
coefficient_deviations <- function(deviations, data, maps, places = seq_len(nrow(deviations))) {
  n <- length(maps)
  data$centre[] <- 0
  free <- free_coefficients(maps)
  at <- places[free$equation + n * (free$regressor - 1)]
  t(matrix(apply(deviations, 2, function(x) user_coefficients(matrix(x, n), data)[at]), length(at)))
}

#' The uncorrelated parts of the coefficients' error, each `list(maps, residuals)`
#'
#' Least squares has one part. With a rank, the coefficients outside the span of the cointegrating
#' relations err only through the estimated relations, and each equation inherits that error in
#' proportion to its speed of adjustment (Anderson 1999).
#' @param fit A `varcause_fit`.
#' @param maps The result of `coefficient_maps()`.
#' @param residuals `numeric` matrix, as from `even_residuals()`.
#' @noRd
error_parts <- function(fit, maps, residuals) {
  if (unit_roots(fit) == 0) {
    return(list(list(maps = maps, residuals = residuals)))
  }
  scale <- sqrt(diag(fit$sigma))
  # Combinations of the long-run coefficients that are zero in every equation.
  solved_for <- match(colnames(fit$beta), fit$series)
  others <- setdiff(seq_len(nrow(fit$beta)), solved_for)
  zeros <- diag(nrow(fit$beta))[, others, drop = FALSE]
  zeros[solved_for, ] <- -t(fit$beta[others, , drop = FALSE])
  # Each regressor's row of `beta`: the series come first, and then any restricted terms.
  place <- regressor_series(specification(fit))
  restricted <- rownames(fit$beta)[-seq_along(scale)]
  place[place == 0] <- length(scale) +
    match(colnames(term_values(fit)), restricted, nomatch = length(restricted) + 1)
  outside <- lapply(maps, function(map) {
    restrictions <- rbind(zeros, 0)[place[attr(map, "used")], , drop = FALSE]
    held <- qr(crossprod(map, restrictions), tol = 1e-10)
    map %*% tcrossprod(qr.Q(held)[, seq_len(held$rank), drop = FALSE])
  })
  estimated <- setdiff(colnames(fit$alpha), long_run_of(fit)$stationary)
  root <- shock_root(stats::cov2cor(fit$sigma))
  speeds <- qr(backsolve(root, fit$alpha[, estimated, drop = FALSE] / scale, transpose = TRUE))
  basis <- qr.Q(speeds)[, seq_len(speeds$rank), drop = FALSE]
  exposure <- backsolve(root, tcrossprod(basis)) %*% root * outer(1 / scale, scale)
  list(
    list(maps = Map(`-`, maps, outside), residuals = residuals),
    list(maps = outside, residuals = residuals %*% exposure)
  )
}

#' How far leaving out each row would move one equation's coefficients; HC3 is their cross-product
#' @param equation `integer(1)`.
#' @param fit A `varcause_fit`.
#' @param maps,parts The results of `coefficient_maps()` and `error_parts()`.
#' @noRd
coefficient_scores <- function(equation, fit, maps, parts) {
  map <- maps[[equation]]
  basis <- regressor_matrix(specification(fit))[, attr(map, "used"), drop = FALSE] %*% map /
    volatility_of(specification(fit))
  scores <- lapply(parts, function(part) {
    tcrossprod(basis, part$maps[[equation]]) * part$residuals[, equation]
  })
  Reduce(`+`, scores) / pmax(1 - rowSums(basis^2), 1e-8)
}

#' What the covariances of all equations share
#' @inheritParams error_parts
#' @param robust,by_unit `logical(1)`. Whether to use HC3, or else a jackknife over the runs.
#' @return The error that complete data would leave, as `parts` or as scores by `unit`; and the
#'   scores of the `latent` values, whose covariance adds to that (Rubin 1987), around their `mean`.
#' @noRd
error_sources <- function(fit, maps, robust = is_robust(specification(fit)),
                          by_unit = unit_groups(specification(fit)) > 0) {
  drawn <- if (is_latent(fit) && !selects(fit)) completions(specification(fit))
  residuals <- even_residuals(fit)
  if (!is.null(drawn)) {
    # The fit's own completion treats the estimates as exact, so its residuals are too small.
    df <- if (unit_roots(fit) > 0) nobs(fit) else equation_df(specification(fit))
    residuals <- sweep(residuals, 2, sqrt(drawn$variances * df / colSums(residuals^2)), "*")
  }
  estimates <- if (!is.null(drawn)) completion_estimates(fit, maps, drawn)
  list(
    mean = if (!is.null(drawn)) colMeans(estimates), robust = robust,
    parts = if (!by_unit) error_parts(fit, maps, residuals),
    unit = if (by_unit) unit_scores(fit, maps),
    latent = if (!is.null(drawn)) scale(estimates, scale = FALSE) / sqrt(nrow(estimates) - 1)
  )
}

#' The covariance of some equations' free coefficients, equation after equation
#' @inheritParams coefficient_scores
#' @param equations `integer`.
#' @param sources The result of `error_sources()`.
#' @noRd
coefficient_covariance <- function(fit, maps, equations, sources = error_sources(fit, maps)) {
  owner <- free_coefficients(maps)$equation
  chosen <- owner %in% equations
  scores <- rbind(sources$unit, sources$latent)[, chosen, drop = FALSE]
  drawn <- if (is.null(scores)) 0 else crossprod(scores)
  if (sources$robust && is.null(sources$unit)) {
    scores <- lapply(equations, coefficient_scores, fit, maps, sources$parts)
    return(drawn + crossprod(do.call(cbind, scores)))
  }
  df <- equation_df(specification(fit))
  Reduce(`+`, init = drawn, lapply(sources$parts, function(part) {
    sigma <- crossprod(part$residuals) / sqrt(outer(df, df))
    tcrossprod(do.call(rbind, part$maps[equations])) * sigma[owner[chosen], owner[chosen]]
  }))
}

#' The diagonal of that covariance, for all equations
#' @inheritParams coefficient_scores
#' @noRd
coefficient_variances <- function(fit, maps) {
  sources <- error_sources(fit, maps)
  scores <- rbind(sources$unit, sources$latent)
  drawn <- if (is.null(scores)) 0 else colSums(scores^2)
  if (!is.null(sources$unit)) {
    return(drawn)
  }
  df <- equation_df(specification(fit))
  drawn + unlist(lapply(seq_along(maps), function(i) {
    if (sources$robust) {
      return(colSums(coefficient_scores(i, fit, maps, sources$parts)^2))
    }
    Reduce(`+`, lapply(sources$parts, function(part) {
      sum(part$residuals[, i]^2) / df[i] * rowSums(part$maps[[i]]^2)
    }))
  }))
}

#' Wald statistics in a model with latent values
#' @param fit A `varcause_fit`.
#' @param form The result of `covariance_form()`.
#' @return A `function` of some equations, which gives a `function` of the tested regressors.
#' @noRd
latent_walds <- function(fit, form) {
  maps <- coefficient_maps(specification(fit))
  sources <- error_sources(fit, maps, form$robust, form$by_unit)
  free <- free_coefficients(maps)
  # An adapted model has many lags. The mean over completions then varies less than the maximum
  # likelihood estimate.
  coefficients <- if (is_adapted(fit)) sources$mean else free_estimates(fit, free)
  function(effects) {
    effects <- sort(effects)
    covariance <- coefficient_covariance(fit, maps, effects, sources)
    used <- free$regressor[free$equation %in% effects]
    estimates <- coefficients[free$equation %in% effects]
    function(tested) {
      at <- tested[used]
      white <- whitened(estimates[at], covariance[at, at, drop = FALSE], "The tested covariance")
      # A jackknife's statistic is scaled as Hotelling's.
      sum(white^2) * if (form$by_unit) (form$groups - sum(at)) / (form$groups - 1) else 1
    }
  }
}

#' The least-squares variances of some equations' coefficients, without the rank. They give the
#' scale on which the variance of a coefficient that the rank fixes is only rounding error.
#' @inheritParams coefficient_covariance
#' @noRd
unconstrained_variances <- function(fit, maps, equations = seq_along(maps)) {
  unlist(lapply(equations, function(i) fit$sigma[i, i] * rowSums(maps[[i]]^2)))
}

#' The Wald statistic of the long-run or the short-run part of some series' lags
#'
#' The first is the sum of each cause's coefficients, and the second is all but its first lag.
#' @inheritParams coefficient_covariance
#' @param causes `character`.
#' @param part `character(1)`. `"long"` or `"short"`.
#' @param covariance The result of `coefficient_covariance()` for `equations`.
#' @return The `statistic`, and its `df`: the rank of the tested combinations' covariance.
#' @noRd
part_wald <- function(fit, maps, equations, causes, part, covariance) {
  free <- free_coefficients(maps, equations)
  cause <- regressor_series(specification(fit))[free$regressor]
  pair <- ifelse(cause %in% match(causes, fit$series), free$equation * length(maps) + cause, NA)
  is_later_lag <- duplicated(pair) & !is.na(pair)
  group <- if (part == "long") pair else ifelse(is_later_lag, seq_along(pair), NA)
  sums <- outer(unique(group[!is.na(group)]), replace(group, is.na(group), 0), "==")
  variances <- unconstrained_variances(fit, maps, equations)
  sums <- sums / sqrt(apply(t(sums) * variances, 2, max, 1e-300))
  if (nrow(sums) == 0) {
    return(c(statistic = 0, df = 0))
  }
  estimates <- free_estimates(fit, free)
  axes <- eigen(sums %*% tcrossprod(covariance, sums), symmetric = TRUE)
  varying <- axes$values > 1e-11 & any(abs(sums %*% estimates) > 1e-9)
  along <- crossprod(axes$vectors[, varying, drop = FALSE], sums %*% estimates)
  c(statistic = sum(along^2 / axes$values[varying]), df = sum(varying))
}
