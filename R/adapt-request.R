# From the options of `fit_var()` to a fit.

#' @param y Data.
#' @param options Named `list`. The options of [fit_var()] that the user has stated.
#' @param ... As in `specify()`.
#' @param latent `logical(1)`. Whether the fit may have latent values.
#' @param root_warning `logical(1)`. Whether to test for a unit root that it lacks, and warn of it.
#' @noRd
fit_to <- function(y, options, ..., latent = TRUE, root_warning = TRUE) {
  if (!is.null(options$relations)) options$rank <- options$rank %||% NCOL(options$relations)
  request <- check_request(options, latent)
  plain <- specify(y, options, request, ...)
  if (request$rule == "exclusion" && is.null(request$lags)) {
    request$lags <- subset_by_exclusion(plain, request)
  }
  spec <- adapt_specification(plain, request)
  chosen <- if (is.null(request$lags)) {
    choose_lags(spec, if (selects(spec)) "sparse" else request$rule, request$max_p)
  }
  spec <- chosen$spec %||% respecify(spec, lags = request$lags, fittable = !request$shrink)
  if (is_latent(spec) && !request$shrink) spec <- with_completion(spec)
  if (request$shrink) spec <- with_open_shrinkage(spec, request)
  rows <- if (is_adapted(spec)) usable_rows(plain, spec$lags) else spec$rows
  report_dropped_rows(plain, spec$lags, rows)
  ranked <- !is.null(options$rank)
  if (ranked) {
    spec <- with_rank(
      spec, options$rank, options$stationary, request$restricted, relations = options$relations
    )
  }
  fit <- estimate(spec)
  fit["selection"] <- list(chosen$selection)
  if (ranked) fit$rank <- length(fit$series) - unit_roots(fit)
  fit <- run_stage("after", fit, request)
  if (is.null(options$intercepts) && !"intercepts" %in% request$steps) warn_of_unlike_runs(fit)
  if (root_warning) warn_of_unit_root(fit)
  fit
}

#' Check the options that need no data
#' @inheritParams fit_to
#' @return The `steps` of adaptation; the `lags`, or else their `rule` and `max_p`; the VAR's
#'   `deterministic` terms, with the one that is `restricted` to the relations; whether the model
#'   is to be `sparse`, or `NULL` if that is open; and whether it must `shrink`, and may then take
#'   `longer` lags; and the `na_action`.
#' @noRd
check_request <- function(options, latent = TRUE) {
  steps <- check_adapt(options$adapt %||% FALSE, names(options))
  latent <- latent && !identical(options$criterion, "exclusion")
  na_action <- gap_treatment(options$na_action, steps, latent)
  steps <- with_latent_steps(steps, na_action, latent)
  terms <- options$deterministic %||% "const"
  ranked <- !is.null(options$rank) || rlang::is_string(terms, names(rank_terms))
  terms <- check_option(
    terms, "deterministic", if (ranked) names(rank_terms) else unique(rank_terms)
  )
  restricted <- restricted_terms[[terms]]
  needs_rank <- !is.null(options$stationary) || (!is.null(restricted) && !"roots" %in% steps)
  if (needs_rank && is.null(options$rank)) {
    fail("`stationary` and restricted terms describe the long-run relations, and need a `rank`.")
  }
  sparse <- if (!is.null(options$sparse)) check_flag(options$sparse, "sparse")
  dense_only <- intersect(
    names(options), c("rank", "criterion", if (isTRUE(options$shrink)) "shrink")
  )
  if (isTRUE(sparse)) refuse_unused(dense_only, "sparse = TRUE")
  shrink <- check_flag(options$shrink %||% FALSE, "shrink")
  if (isFALSE(sparse) || shrink) steps <- setdiff(steps, "sparse")
  rule <- if (!is.null(options$criterion)) check_criterion(options$criterion, "exclusion")
  lags <- stated_lags(options[["p"]], options$lags, options$max_p)
  if (!is.null(lags) && !is.null(rule)) caution("`criterion` has no effect with fixed lags.")
  slices <- if (is.null(lags) && length(dim(options$allowed)) == 3) dim(options$allowed)[3]
  list(
    steps = steps, lags = lags, rule = rule %||% if ("order" %in% steps) "serial" else "bic",
    max_p = if (is.null(options$max_p)) slices else check_count(options$max_p, "max_p"),
    deterministic = rank_terms[[terms]], restricted = restricted, sparse = sparse,
    shrink = shrink, longer = is.null(rule), na_action = na_action
  )
}

#' The steps, with those for latent values as the method and the `na_action` have them
#' @inheritParams gap_treatment
#' @noRd
with_latent_steps <- function(steps, na_action, latent) {
  if (length(steps) > 0) steps <- union(setdiff(steps, "gaps"), if (na_action == "model") "gaps")
  if (latent) steps else setdiff(steps, latent_steps)
}

#' The `na_action` that `prepare_series()` gets
#' @param na_action As in [fit_var()].
#' @param steps `character`.
#' @inheritParams fit_to
#' @noRd
gap_treatment <- function(na_action, steps, latent) {
  usual <- if ("gaps" %in% steps) "model" else "fail"
  na_action <- check_option(na_action %||% usual, "na_action", c("fail", "drop", "model"))
  if (latent || na_action == "drop") na_action else "refuse"
}

# The options that `update()` could not tell from the model alone.
kept_options <- c(
  "adapt", "deterministic", "intercepts", "time_effects", "sparse", "na_action", "shrink",
  "xreg_lags"
)

#' Read the data into a specification without lags, and take the first stage of adaptation
#' @inheritParams fit_to
#' @param request The result of `check_request()`.
#' @param check_size `function` of the numbers of series and rows, or `NULL`. A method's own limits.
#' @param inherit `function` of the specification. Adds what an earlier fit hands on.
#' @noRd
specify <- function(y, options, request, check_size = NULL, inherit = identity) {
  spec <- new_specification(
    y, request$deterministic, options$season, options[["xreg"]], request$na_action
  )
  if (!is.null(options$xreg_lags)) {
    spec <- with_xreg_lags(spec, check_xreg_lags(options$xreg_lags, spec))
  }
  may_select <- request$sparse %||% ("sparse" %in% request$steps)
  check_model_size(ncol(spec$values), 1, nrow(spec$values), may_select)
  spec <- respecify(with_allowed(inherit(spec), options$allowed, request),
    estimator = if (isTRUE(request$sparse)) unselected,
    lag_search = if (is.null(request$lags)) options[names(options) %in% c("criterion", "max_p")],
    stated = compact(lapply(stats::setNames(nm = kept_options), function(name) options[[name]]))
  )
  if (request$na_action == "model") request$steps <- union(request$steps, "gaps")
  spec <- run_stage(
    "before", with_intercepts(spec, options$intercepts, options$time_effects), request
  )
  if (!is.null(check_size)) check_size(ncol(spec$values), nrow(spec$values))
  # A sparse fit would not break down on an identity, and so would not report it.
  if (selects(spec) && !"identities" %in% request$steps) {
    check_variation(spec$values)
    check_identities(spec)
  }
  spec
}

#' @param spec A specification.
#' @param allowed As in [fit_var()].
#' @inheritParams specify
#' @noRd
with_allowed <- function(spec, allowed, request) {
  if (is.null(allowed)) {
    return(spec)
  }
  lags <- request$lags %||% seq_len(max(0, request$max_p, dim(allowed)[-(1:2)]))
  respecify(spec, constrain = allowed_rules(allowed, spec, lags))
}

#' The subset of lags that exclusion tests keep once the other faults are modelled
#' @inheritParams with_allowed
#' @noRd
subset_by_exclusion <- function(spec, request) {
  max_p <- request$max_p %||% sound_order(spec, usual_longest_lag)
  respecify(spec, lags = max_p)
  adapted <- adapt_specification(spec, replace(request, "max_p", NULL))
  choose_lags(adapted, "exclusion", max_p)$spec$lags
}

#' The lags that the user has fixed, or `NULL`
#' @param p,lags,max_p As in [fit_var()].
#' @noRd
stated_lags <- function(p, lags, max_p) {
  given <- c(p = !is.null(p), lags = !is.null(lags), max_p = !is.null(max_p))
  if (sum(given) > 1) {
    fail("Give only one of ", in_code(names(given)[given]), ".",
      hint = "`p` fixes the order, `lags` picks a subset, and `max_p` bounds a search."
    )
  }
  if (given[["p"]]) seq_len(check_count(p, "p")) else if (given[["lags"]]) check_lags(lags)
}

#' @param lags Any object.
#' @noRd
check_lags <- function(lags) {
  if (!are_counts(lags) || anyDuplicated(lags) || max(lags) > 1e9) {
    reject(lags, "lags", "distinct whole numbers of at least 1")
  }
  sort(as.integer(lags))
}

#' @param spec A specification before adaptation.
#' @param lags,rows `integer`. The lags, and the rows that they leave.
#' @noRd
report_dropped_rows <- function(spec, lags, rows) {
  dropped <- sum(spec$position > max(lags, spec$xreg_lags)) - length(rows)
  if (dropped > 0) {
    notify(
      "Dropped ", counted(dropped, "row"), " with a missing value or lag; ",
      length(rows), " remain."
    )
  }
  unused <- setdiff(spec$run, spec$run[rows])
  if (length(unused) > 0) {
    notify(
      "Too short for these lags, and so unused: run ", listing(spec$runs[unused] %||% unused), "."
    )
  }
}
