# Models from the packages vars and urca, refitted with their lags, terms, rank and shocks.

foreign_classes <- c("varest", "svarest", "vec2var", "svecest", "ca.jo")

#' @param x One of the `foreign_classes`.
#' @param rank As in [fit_var()], for a `ca.jo`.
#' @noRd
from_foreign <- function(x, rank = NULL) {
  fit <- switch(intersect(foreign_classes, class(x))[1],
    varest = from_varest(x),
    svarest = with_foreign_structure(from_varest(x$var), x),
    vec2var = from_johansen(x$vecm, x$r),
    svecest = with_foreign_structure(from_johansen(x$var, x$r), x),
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
    length(unique(term)) == 2 && abs(diff(range(term)) - 1) < 1e-9 && min(term) < 0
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
  check_conversion(x, estimate(spec))
}

#' A `varest` may have been edited, or estimated otherwise than by least squares
#' @param x A `varest`.
#' @param fit Its refit, which is returned.
#' @noRd
check_conversion <- function(x, fit) {
  regressors <- as.matrix(x$datamat[-seq_len(x$K)])
  agrees <- vapply(seq_len(x$K), function(i) {
    own <- x$varresult[[i]]$coefficients
    used <- regressors[, (x$restrictions[i, ] %||% 1) == 1, drop = FALSE]
    if (length(own) != ncol(used)) {
      return(FALSE)
    }
    gap <- used %*% replace(own, is.na(own), 0) - fitted(fit)[, i]
    max(abs(gap)) <= 1e-5 * sqrt(fit$sigma[i, i]) + 1e-10 * max(abs(x$datamat[[i]]))
  }, NA)
  if (!all(agrees)) {
    fail(
      "The coefficients of ", quoted(fit$series[!agrees]), " in this `varest` are not the ",
      "least-squares estimates from its data, so converting it would change them.",
      hint = "To use them as they are, give them to `var_model()`. To refit, pass the data."
    )
  }
  fit
}

#' @param x A `ca.jo`.
#' @param rank As in [fit_var()].
#' @noRd
from_johansen <- function(x, rank) {
  terms <- c(none = "const", const = "restricted const", trend = "restricted trend")[[x@ecdet]]
  xreg <- if (!is.null(x@dumvar)) matrix(
    x@dumvar, nrow(x@x), dimnames = list(NULL, colnames(x@dumvar))
  )
  spec <- new_specification(foreign_series(x@x), rank_terms[[terms]], x@season, xreg)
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
