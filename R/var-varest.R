#' Refit a model from the package vars, with its lags, terms and restrictions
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
  # vars keeps the outside regressors only for the rows it explains; the others are never used.
  xreg <- if (length(outside) > 0) {
    kept <- as.matrix(x$datamat[c(rep(1, x$p), seq_len(x$obs)), outside, drop = FALSE])
    `rownames<-`(kept, NULL)
  }
  clock <- own_clock(x$y, "y")
  values <- matrix(as.numeric(x$y), ncol = x$K, dimnames = list(NULL, colnames(x$y)))
  # As a `ts`, no column can be taken for the time: vars has treated them all as series.
  y <- stats::ts(values, start = clock$stamps[1] %||% 1, frequency = clock$frequency %||% 1)
  design <- new_design(y, x$type, if (dummies > 0) dummies + 1, xreg, "fail")
  design <- with_lags(design, seq_len(x$p))
  if (!is.null(x$restrictions)) {
    lagged <- seq_len(x$K * x$p)
    design$free <- unname(cbind(x$restrictions[, -lagged], x$restrictions[, lagged]) == 1)
  }
  fit <- fit_design(design)
  warn_of_unit_root(fit)
  fit
}
