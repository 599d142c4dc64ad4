# Models from the packages vars and urca, refitted with their lags, terms, rank and shocks.

foreign_classes <- c("varest", "svarest", "vec2var", "svecest", "ca.jo")

#' @param x One of the `foreign_classes`.
#' @param rank As in [fit_var()], for a `ca.jo`.
#' @noRd
from_foreign <- function(x, rank = NULL) {
  fit <- switch(intersect(foreign_classes, class(x))[1],
    varest = from_varest(x),
    svarest = with_foreign_structure(from_varest(x$var), x),
    svecest = with_foreign_structure(from_johansen(x$var, x$r), x),
    vec2var = from_vec2var(x),
    ca.jo = from_johansen(x, rank %||% johansen_rank(x))
  )
  warn_of_unit_root(fit)
  fit
}

#' As a `ts`, no column can be taken for the time: the other package has treated them all as series
#' @param y Its data.
#' @noRd
foreign_series <- function(y) {
  clock <- own_clock(y, "y")
  values <- matrix(as.numeric(y), ncol = ncol(y), dimnames = list(NULL, colnames(y)))
  stats::ts(values, start = clock$stamps[1] %||% 1, frequency = clock$frequency %||% 1)
}

#' @param x A `varest`.
#' @noRd
from_varest <- function(x) {
  terms <- names(x$datamat)[-seq_len(x$K * (x$p + 1))]
  built_in <- sum(c(const = 1, trend = 1, both = 2, none = 0)[x$type])
  others <- terms[seq_along(terms) > built_in]
  # An outside regressor may be named like a dummy, so the values must be those of one too.
  is_dummy <- vapply(x$datamat[others], function(term) {
    n_distinct(term) == 2 && abs(diff(range(term)) - 1) < 1e-9 && min(term) < 0
  }, NA)
  dummies <- sum(cumprod(is_dummy & others == paste0("sd", seq_along(others))))
  outside <- others[seq_along(others) > dummies]
  # vars keeps the outside regressors only for the rows it explains. The others are filled in, and
  # omitted so that no shorter order explains them.
  xreg <- if (length(outside) > 0) {
    kept <- as.matrix(x$datamat[c(rep(1, x$p), seq_len(x$obs)), outside, drop = FALSE])
    `rownames<-`(kept, NULL)
  }
  spec <- new_specification(foreign_series(x$y), x$type, if (dummies > 0) dummies + 1, xreg)
  spec <- respecify(spec, lags = seq_len(x$p), omitted = if (!is.null(xreg)) seq_len(x$p))
  if (!is.null(x$restrictions)) {
    lagged <- seq_len(x$K * x$p)
    free <- cbind(x$restrictions[, -lagged], x$restrictions[, lagged]) == 1
    spec <- respecify(spec, constrain = mask_rules(free, spec))
  }
  check_conversion(estimate(spec), varest_predictions(x), "varest")
}

#' What a `varest`'s own coefficients predict, by row and series
#' @param x A `varest`.
#' @noRd
varest_predictions <- function(x) {
  regressors <- as.matrix(x$datamat[-seq_len(x$K)])
  vapply(seq_len(x$K), function(i) {
    own <- x$varresult[[i]]$coefficients
    used <- regressors[, (x$restrictions[i, ] %||% 1) == 1, drop = FALSE]
    if (length(own) == ncol(used)) c(used %*% replace(own, is.na(own), 0)) else NA * regressors[, 1]
  }, numeric(nrow(regressors)))
}

#' Refuse a model that was edited, restricted or estimated otherwise than its refit
#'
#' Predictions are compared, since they do not depend on how a package codes seasons and trends.
#' @param fit The refit, which is returned.
#' @param predicted `numeric` matrix. What the model's own coefficients predict.
#' @param class `character(1)`. The model's class.
#' @noRd
check_conversion <- function(fit, predicted, class) {
  ours <- unclass(fitted(fit))
  agrees <- vapply(seq_along(fit$series), function(i) {
    limit <- 1e-5 * sqrt(fit$sigma[i, i]) + 1e-10 * max(abs(ours[, i]))
    nrow(ours) == nrow(predicted) && isTRUE(max(abs(predicted[, i] - ours[, i])) <= limit)
  }, NA)
  if (!all(agrees)) {
    method <- if (class == "varest") "least-squares" else "unrestricted Johansen"
    fail(
      "The coefficients of ", quoted(fit$series[!agrees]), " in this `", class, "` are not the ",
      method, " estimates from its data, so converting it would change them.",
      hint = "To use them as they are, give them to `var_model()`. To refit, pass the data."
    )
  }
  fit
}

#' @param x A `vec2var`.
#' @noRd
from_vec2var <- function(x) {
  coefficients <- do.call(cbind, c(list(x$deterministic), unname(x$A)))
  predicted <- x$datamat[, -seq_len(x$K), drop = FALSE] %*% t(coefficients)
  check_conversion(refit_johansen(x$vecm, x$r), predicted, "vec2var")
}

#' @param x A `ca.jo`.
#' @param rank As in [fit_var()].
#' @noRd
from_johansen <- function(x, rank) {
  fit <- refit_johansen(x, rank)
  relations <- seq_len(fit$rank)
  correction <- x@ZK %*% x@V[, relations, drop = FALSE] %*% t(x@W[, relations, drop = FALSE])
  residuals <- stats::lm.fit(x@Z1, x@Z0 - correction)$residuals
  check_conversion(fit, x@x[-seq_len(x@lag), , drop = FALSE] - residuals, "ca.jo")
}

#' @inheritParams from_johansen
#' @noRd
refit_johansen <- function(x, rank) {
  terms <- c(none = "const", const = "restricted const", trend = "restricted trend")[[x@ecdet]]
  # Its regressors are any constant, the outside ones, the seasons and the lagged differences.
  own <- x@Z1[, seq_len(ncol(x@Z1) - x@P * (x@lag - 1)), drop = FALSE]
  if (x@ecdet != "const") own <- own[, -1, drop = FALSE]
  is_season <- rev(seq_len(ncol(own))) < (x@season %||% 1)
  # It drops incomplete rows with their dummies, which then follow no cycle.
  cyclic <- !any(is_season) || all(diff(own[, is_season, drop = FALSE], x@season) == 0)
  xreg <- if (!cyclic || NROW(x@dumvar) > nrow(x@x)) {
    notify("This `ca.jo` has dropped incomplete rows, and its lags run across them.")
    kept <- own[c(rep(1, x@lag), seq_len(nrow(own))), !(is_season & cyclic), drop = FALSE]
    `rownames<-`(kept, NULL)
  } else if (!is.null(x@dumvar)) {
    matrix(x@dumvar, nrow(x@x), dimnames = list(NULL, colnames(x@dumvar)))
  }
  spec <- new_specification(foreign_series(x@x), rank_terms[[terms]], if (cyclic) x@season, xreg)
  spec <- with_rank(respecify(spec, lags = seq_len(x@lag)), rank, NULL, restricted_terms[[terms]])
  replace(estimate(spec), "rank", as.integer(rank))
}

#' The first rank that a `ca.jo` does not reject
#' @param x A `ca.jo`.
#' @noRd
johansen_rank <- function(x) {
  if (is.null(x@cval)) fail("This `ca.jo` has no critical values to choose a rank by. Give `rank`.")
  rank <- which.max(c(rev(x@teststat <= x@cval[, "5pct"]), TRUE)) - 1
  notify("Using rank ", rank, ", which this `ca.jo` finds at 5%. `rank` sets another.")
  rank
}

#' Keep the shocks of a structural model from vars, with the restrictions that gave them
#' @param fit A `varcause_fit`.
#' @param x A `svarest` or `svecest`.
#' @noRd
with_foreign_structure <- function(fit, x) {
  n <- length(fit$series)
  is_long_run <- identical(x$type, "Blanchard-Quah")
  estimate <- lapply(list(a = x[["A"]] %||% diag(n), b = x[["B"]] %||% x$SR), unname)
  # vars keeps no pattern of an A or B: a free cell has an error, or was among those searched.
  held <- function(values, errors) {
    replace(values, is.na(errors) | errors != 0 | abs(values) %in% abs(as.numeric(x$opt$par)), NA)
  }
  scheme <- if (inherits(x, "svecest")) {
    list(a = diag(n), b = unname(x$SRorig) + 0, long_run = unname(x$LRorig) + 0)
  } else if (is_long_run) {
    list(a = diag(n), b = matrix(NA_real_, n, n), long_run = ifelse(upper.tri(diag(n)), 0, NA))
  } else {
    list(a = held(estimate$a, x$Ase), b = held(estimate$b, x$Bse))
  }
  impact <- unless_singular(solve(estimate$a, estimate$b), "Its `A`")
  scheme <- c(scheme, sign_normalisation(fit, impact, by_long_run = is_long_run), list(
    method = "restrictions", names = stats::setNames(nm = fit$series), estimate = estimate,
    words = "those of the structural model from vars"
  ))
  rotation <- rotation_to(fit, impact)
  with_structure(fit, scheme, c(list(rotation = rotation), foreign_footing(fit, scheme, rotation)))
}

#' The `footing` and `doubts` of an estimate from vars, whose search may have stopped short
#' @inheritParams with_foreign_structure
#' @inheritParams engine_restrictions
#' @param rotation `numeric` matrix. That of the estimate.
#' @noRd
foreign_footing <- function(fit, scheme, rotation) {
  own <- attempt(solve_restrictions(fit, scheme))
  if (is_refusal(own)) {
    return(list(doubts = new_doubt("identification", sub("\\.$", "", own$headline), "other zeros")))
  }
  deviance <- function(rotation) {
    nobs(fit) * sum(svd(rotation)$d^-2 + 2 * log(svd(rotation)$d))
  }
  shortfall <- deviance(rotation) - deviance(own$rotation)
  stopped_early <- if (shortfall > 0.1) {
    gap <- three_figures(shortfall / 2)
    new_doubt(
      "no_convergence", paste("vars has stopped", gap, "short of the highest log-likelihood"),
      "a larger `max.iter` there, or `identify_shocks(zeros = )`"
    )
  }
  list(footing = own$footing, doubts = rbind(own$doubts, stopped_early))
}
