# The step of adaptation that finds unit roots and chooses the cointegration rank.

#' Refit with the unit roots that the data do not reject
#' @param fit A `varcause_fit` without a rank.
#' @param restricted `character`. The stated term that is confined to the relations, if any.
#' @noRd
adapt_roots <- function(fit, restricted) {
  design <- fit$design
  tests <- root_tests(design, fit$roots[1])
  if (unit_root_p_value(tests) <= root_level || length(without_own_lags(design)) > 0) {
    return(fit)
  }
  # Tests in a model with a rank need one more lag, which short runs may not have.
  if (max(design$run) > 1 && largest_order(design, most = fit$p + 1) <= fit$p) {
    return(fit)
  }
  n <- length(fit$series)
  # Among many series the trace test stops early for lack of power, so each root also needs a series
  # that could hold it.
  roots <- min(n + 1 - which.max(tests$by_rank > 0.05), sum(tests$by_series > 0.001))
  stationary <- fit$series[in_core(cpp_stationary_series(
    engine_data(replace(design, "free", list(NULL))), which(tests$by_series <= root_level), roots,
    stats::qchisq(0.99, roots) * nobs(fit) / (nobs(fit) - length(regressor_lags(design)))
  ))]
  # A free trend would give the series with a unit root a curved one.
  if (length(restricted) == 0) {
    restricted <- intersect(c("trend", "curve"), colnames(design$exogenous)[is_added(design)])
  }
  design <- with_rank(design, n - roots, if (length(stationary) > 0) stationary, restricted)
  design$long_run$in_doubt <- fit$roots[1] < 0.98
  replace(fit_design(record_roots(design, tests$by_rank)), "selection", fit["selection"])
}

#' @param design A design with a rank.
#' @param p_value `numeric`. Of the trace test, from rank 0.
#' @noRd
record_roots <- function(design, p_value) {
  rank <- design$long_run$rank
  wandering <- setdiff(colnames(design$values), design$long_run$stationary)
  roots <- counted(ncol(design$values) - rank, "unit root")
  relations <- counted(rank - length(design$long_run$stationary), "long-run relation")
  shown <- max(rank - 1, 0):rank
  design$adaptations[nrow(design$adaptations) + 1, ] <- list(
    "roots", toString(wandering), span_label(design), paste0("rank ", rank, ": ", roots),
    paste0("rank ", shown, ": ", p_words(log(p_value[shown + 1])), collapse = "; ")
  )
  design$findings[["roots"]] <- paste0(
    roots, " (", sub("^0", "no", relations), " among ", listing(wandering, most = 4), ")"
  )
  design
}

#' The design in levels, for a method that cannot keep a rank
#' @param design A design.
#' @noRd
without_rank <- function(design) {
  design[c("long_run", "extra_lags")] <- NULL
  without_record(design, "roots")
}

#' The same for a model. The user's own rank is not dropped in silence.
#' @param model A `varcause_model`.
#' @param method `character(1)`. The subject of the message.
#' @noRd
refit_without_rank <- function(model, method) {
  if (is.null(model$design$long_run)) {
    return(model)
  }
  if (!"roots" %in% model$adaptations$step) {
    notify(method, " cannot keep a rank, and leaves it free.")
  }
  kept <- c("selection", "identified")
  fit <- replace(fit_design(without_rank(model$design)), kept, model[kept])
  warn_of_unit_root(fit)
  fit
}
