# Adaptation writes what it finds into the design, where every method gets it from the engine:
# * `added`, the seasons, trend and shifts, which follow the `n_stated` terms in `exogenous`, and
#   `tick`, each row's place on the calendar;
# * `values` with outliers replaced, beside the `observed` ones; the `omitted` rows, which
#   serve only as lags; and `breaks`, the rows that no lag may pass: shifts, and the rows after
#   `unused` ones;
# * `volatility` by row, its part `slow_volatility`, and whether covariances are `robust`;
# * the number of `tried_orders`, the `serial_order` that leaves no serial correlation, and the
#   `lag_bound` of searches that pick their own lags;
# * the `identities` whose series were set aside, and the `scarce_rows` that made the model sparse;
# * the `steps` that were tried, the table of `adaptations`, and the `findings` in words.

adapt_steps <- c(
  "order", "season", "trend", "shift", "outliers", "volatility", "intercepts", "time_effects",
  "roots", "sparse", "identities"
)

#' @param adapt Any object.
#' @param given `character`. The arguments in the user's call, which settle their steps.
#' @return The steps to take.
#' @noRd
check_adapt <- function(adapt, given) {
  if (isTRUE(adapt)) {
    settles <- list(
      deterministic = "trend", intercepts = c("intercepts", "time_effects"),
      rank = c("roots", "intercepts", "time_effects", "sparse", "identities"),
      sparse = "sparse", allowed = "identities", criterion = "sparse"
    )
    return(setdiff(adapt_steps, c(unlist(settles[given]), intersect(given, "time_effects"))))
  }
  if (isFALSE(adapt)) {
    return(character())
  }
  if (!is.character(adapt) || !all(adapt %in% adapt_steps)) {
    reject(adapt, "adapt", paste("TRUE, FALSE or some of", quoted(adapt_steps)))
  }
  adapt
}

#' @param design A design without lags.
#' @param steps `character`.
#' @param lags `integer`, or `NULL` if the order is open.
#' @param max_p,allowed As in [fit_var()].
#' @param criterion `character(1)`.
#' @return The design, adapted. It is unchanged if the model without restrictions cannot be fitted;
#'   the fit that follows then says why, or gets by with its restrictions.
#' @noRd
adapt_design <- function(design, steps, lags, max_p, criterion, allowed) {
  if (length(steps) == 0) {
    return(design)
  }
  if (is.null(lags) && length(dim(allowed)) == 3) max_p <- max_p %||% dim(allowed)[3]
  # Orders that the data cannot carry are refused as they are without adaptation.
  if (!is.null(lags %||% max_p)) {
    with_lags(design, lags %||% seq_len(check_count(max_p, "max_p")), allowed)
  }
  plain <- design
  if ("intercepts" %in% steps) design <- adapt_intercepts(design)
  found <- examine_design(design, steps, lags, max_p)
  if (is.null(found)) {
    return(design)
  }
  design <- apply_remedies(design, found)
  # Seasons, trends and shifts are common to the runs too, so this check comes after theirs.
  log_p <- if ("time_effects" %in% steps) needs_time_effects(design, found$order)
  if (!is.null(log_p)) {
    plain <- replace(with_run_intercepts(plain, TRUE), "time_effect_log_p", list(log_p))
    return(adapt_design(plain, steps, lags, max_p, criterion, allowed))
  }
  design$steps <- steps
  if (is_sparse(design)) {
    return(record_adaptations(design, found))
  }
  if (is.null(lags)) design$tried_orders <- max(found$order, length(found$lag_log_p))
  if (is.null(lags) && criterion == "serial") {
    design$serial_order <- found$order
    spare <- if (length(dim(allowed)) == 3) 0 else max(4, found$order + 2)
    design$lag_bound <- max(found$order, largest_order(design, 3, min(spare, max_p)))
  }
  record_adaptations(design, found)
}

#' Run the core's checks
#' @inheritParams adapt_design
#' @param beyond `integer(1)` or `NULL`. The order of a fit that is being checked. Longer orders are
#'   then tried, and the findings include the `leftovers` that no remedy removes.
#' @return The core's findings, with the `offers` that it chose from, each row's `tick` and the
#'   standardised `data`; or `NULL` if it could fit no model.
#' @noRd
examine_design <- function(design, steps, lags, max_p, beyond = NULL) {
  n <- ncol(design$values)
  if (largest_order(design, most = 1) == 0) {
    return(NULL)
  }
  # The selection that follows picks the lags of a sparse model.
  if (is_sparse(design)) lags <- seq_len(max(1, largest_order(design, 2, min(2, max_p))))
  check_model_size(n, max(lags, 1), nrow(design$values), is_sparse(design))
  check_variation(design$values)
  calendar <- read_calendar(design)
  if (!is.null(design$time_effects)) steps <- setdiff(steps, c("season", "trend", "shift"))
  offers <- c(
    if ("season" %in% steps) seasonal_offers(calendar),
    if ("trend" %in% steps) {
      lapply(c("trend", "curve"), function(form) {
        list(form = form, name = form, last = max(design$position), ends = 1, slow = TRUE)
      })
    }
  )
  check_memory(
    4 * nrow(design$values) * sum(vapply(offers, function(offer) max(offer$ends), 0)),
    "The search for seasons", "Leave \"season\" out of `adapt`."
  )
  data <- engine_data(replace(design, c("lags", "free"), list(1, NULL)))
  sample <- c(data[names(data) %in% c("series", "exogenous", "panel", "sparse")], list(
    depth = lag_depth(design), position = design$position,
    candidates = lapply(offers, engine_offer, design$position, calendar$tick)
  ))
  # A cycle that changes from year to year shows as a lag of its length.
  short_cycles <- calendar$periods[calendar$periods <= 12]
  longest <- max(10, round(as.numeric(short_cycles)) + 1, beyond + 1)
  longest <- min(longest, max(1, max_states %/% (2 * n)), panel_order_bound(design))
  plan <- list(
    lags = lags %||% integer(), max_order = max_p %||% longest, rows_per_coefficient = 2,
    shift = "shift" %in% steps && has_constant(design), outliers = "outliers" %in% steps,
    volatility = "volatility" %in% steps, diagnostics = !is.null(beyond)
  )
  found <- in_core(cpp_adapt(sample, plan))
  if (length(found) > 0) c(found, list(offers = offers, tick = calendar$tick, data = data))
}

#' The core's `TermOffer`
#' @param offer A term with `ends` and `slow`.
#' @inheritParams term_columns
#' @noRd
engine_offer <- function(offer, position, tick) {
  columns <- term_columns(offer, position, tick)
  terms <- if (offer$form == "trend") t(columns) / offer$last else t(columns)
  whole <- suits_dummies(offer) || offer$form == "days"
  list(terms = terms, ends = offer$ends, whole = whole, slow = offer$slow)
}

#' One of the core's chosen terms, as `term_columns()` takes it
#' @param chosen `list(candidate, extent)`.
#' @param offers `list` of terms.
#' @param design A design.
#' @noRd
chosen_term <- function(chosen, offers, design) {
  if (is.null(chosen$candidate)) {
    name <- paste("shift", time_label(design, match(chosen$from, design$position)))
    return(list(form = "shift", name = name, from = chosen$from))
  }
  term <- offers[[chosen$candidate]]
  if (suits_dummies(term) && chosen$size == term$size) {
    term[c("form", "name")] <- list("dummies", "sd")
  }
  replace(term, "size", chosen$size)
}

#' @param design A design.
#' @param found The result of `examine_design()`.
#' @noRd
apply_remedies <- function(design, found) {
  design$added <- lapply(found$terms, chosen_term, found$offers, design)
  if (length(design$added) > 0) {
    design$n_stated <- ncol(design$exogenous)
    design$tick <- found$tick
    design$exogenous <- with_added_terms(design$exogenous, design)
  }
  shifts <- unlist(lapply(design$added, `[[`, "from"))
  design$breaks <- sort(union(found$cuts, which(design$position %in% shifts)))
  design$omitted <- found$omitted
  design$unused <- unlist(lapply(found$outliers, function(x) if (x$kind == "first_row") x$first:x$last))
  replaced <- t(found$series != found$data$series)
  if (any(replaced)) {
    design$observed <- design$values
    design$values[replaced] <- t(found$series * found$data$scale + found$data$centre)[replaced]
  }
  design$robust <- found$volatility$changes
  if (length(found$volatility$path) > 0) design$volatility <- found$volatility$path
  if (length(found$volatility$slow_path) > 0) design$slow_volatility <- found$volatility$slow_path
  design
}
