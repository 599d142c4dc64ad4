# The core's joint checks. Each fault disturbs the checks for the others, so they run in passes
# until they agree, and their remedies are applied together.

# A cycle that changes from year to year shows as a lag of its length. Lags are tried for cycles up
# to this long; longer ones would cost too many rows.
longest_lagged_cycle <- 12

#' Run the core's checks
#' @param spec A specification without lags.
#' @param steps `character`.
#' @param lags,max_p As in [fit_var()].
#' @param beyond `integer(1)` or `NULL`. The order of a fit that is being checked. Longer orders are
#'   then tried, and the findings include the largest `root` once the faults are modelled.
#' @return The core's findings, with its `terms` as `term_columns()` takes them, each row's
#'   `ordinal` and the standardised `data`; or `NULL` if it could fit no model.
#' @noRd
run_checks <- function(spec, steps, lags, max_p, beyond = NULL) {
  n <- ncol(spec$values)
  if (largest_order(spec, most = 1) == 0) {
    return(NULL)
  }
  # The selection that follows picks the lags of a sparse model.
  if (selects(spec)) lags <- seq_len(sound_order(spec, min(2, max_p)))
  check_model_size(n, max(lags, 1), nrow(spec$values), selects(spec))
  check_variation(spec$values)
  calendar <- read_calendar(spec)
  if (!is.null(spec$time_effects)) steps <- setdiff(steps, c("season", "trend", "shift"))
  candidates <- c(
    if ("season" %in% steps) seasonal_candidates(calendar),
    if ("trend" %in% steps) {
      lapply(c("trend", "curve"), function(form) {
        list(form = form, name = form, last = max(spec$position), ends = 1, slow = TRUE)
      })
    }
  )
  check_memory(
    4 * nrow(spec$values) * sum(vapply(candidates, function(candidate) max(candidate$ends), 0)),
    "The search for seasons", "Leave \"season\" out of `adapt`."
  )
  data <- engine_data(spec)
  sample <- c(data[names(data) %in% c("series", "exogenous", "panel", "sparse")], list(
    depth = lag_depth(spec), position = spec$position,
    candidates = lapply(candidates, engine_candidate, spec$position, calendar$ordinal)
  ))
  short_cycles <- calendar$periods[calendar$periods <= longest_lagged_cycle]
  longest <- max(usual_longest_lag, round(as.numeric(short_cycles)) + 1, beyond + 1)
  longest <- min(longest, max(1, max_states %/% (2 * n)), order_bound(spec))
  plan <- list(
    lags = lags %||% integer(), max_order = max_p %||% longest,
    farthest_order = max_p %||% max(longest, farthest_order(spec, beyond)),
    rows_per_coefficient = sound_rows, shift = "shift" %in% steps && has_constant(spec),
    outliers = "outliers" %in% steps, volatility = "volatility" %in% steps,
    root = !is.null(beyond)
  )
  found <- in_core(cpp_adapt(sample, plan))
  if (length(found) > 0) {
    found$terms <- lapply(found$terms, chosen_term, candidates, spec)
    c(found, list(ordinal = calendar$ordinal, data = data))
  }
}

#' The core's `CandidateTerm`
#' @param candidate A term with `ends` and `slow`.
#' @inheritParams term_columns
#' @noRd
engine_candidate <- function(candidate, position, ordinal) {
  columns <- term_columns(candidate, position, ordinal)
  terms <- if (candidate$form == "trend") t(columns) / candidate$last else t(columns)
  whole <- takes_dummies(candidate) || candidate$form == "days"
  list(terms = terms, ends = candidate$ends, whole = whole, slow = candidate$slow)
}

#' One of the core's chosen terms, with its evidence
#' @param chosen `list`. A `candidate` and its `size`, or the position `from` which a shift holds.
#' @param candidates `list` of terms.
#' @param spec A specification.
#' @noRd
chosen_term <- function(chosen, candidates, spec) {
  if (is.null(chosen$candidate)) {
    name <- paste("shift", time_label(spec, match(chosen$from, spec$position)))
    return(c(list(form = "shift", name = name), chosen))
  }
  term <- candidates[[chosen$candidate]]
  whole_cycle <- takes_dummies(term) && chosen$size == term$size
  if (whole_cycle) term[c("form", "name")] <- list("dummies", "sd")
  utils::modifyList(term, chosen)
}

#' @param spec A specification without lags.
#' @param found The result of `run_checks()`.
#' @param request The result of `check_request()`.
#' @noRd
apply_remedies <- function(spec, found, request) {
  if (length(found$terms) > 0) {
    stated <- spec$exogenous
    spec <- respecify(spec, added = found$terms, n_stated = ncol(stated), ordinal = found$ordinal)
    spec <- respecify(spec, exogenous = with_added_terms(stated, spec))
  }
  # A latent value is drawn anew, and so needs no replacement.
  replaced <- t(found$series != found$data$series) & modelled_values(spec) == spec$values
  replaced[is.na(replaced)] <- FALSE
  found$outliers <- Filter(function(one) {
    one$kind != "additive" || any(replaced[one$first:one$last, ])
  }, found$outliers)
  if (any(replaced)) {
    cleaned <- t(found$series * found$data$scale + found$data$centre)
    values <- replace(spec$values, replaced, cleaned[replaced])
    spec <- respecify(spec, observed = spec$values, values = values)
  }
  unused <- lapply(found$outliers, function(one) if (one$kind == "first_row") one$first:one$last)
  paths <- lapply(found$volatility[c("path", "slow_path")], function(x) if (length(x) > 0) x)
  spec <- respecify(
    spec, breaks = sort(union(found$cuts, shift_rows(spec))), omitted = found$omitted,
    unused = unlist(unused), robust = found$volatility$changes, volatility = paths$path,
    slow_volatility = paths$slow_path
  )
  steps <- steps_with("findings")
  for (name in names(steps)) {
    findings <- steps[[name]]$findings(spec, found, request)
    if (length(findings) > 0) spec <- with_findings(spec, name, findings)
  }
  spec
}

#' The size of each row's shocks, as adaptation finds it; all 1 if it finds no change
#' @param fit A `varcause_fit`.
#' @noRd
volatility_path <- function(fit) {
  spec <- specification(fit)
  checked <- "volatility" %in% spec$adaptation$steps
  plain <- respecify(spec, lags = NULL, shrinkage = NULL, recursion = NULL)
  found <- if (!checked) run_checks(plain, "volatility", fit$lags, NULL)$volatility$path
  if (length(found) > 0) found else volatility_of(spec, seq_along(spec$run))
}
