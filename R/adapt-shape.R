# The search for curves and products. A fit stays linear, so the step only permits it: the posterior
# gets the terms that it finds, tests can be made against them, and other results have a doubt.

# The chance that a linear system gets any term, the share of its equation's unexplained variance
# that a term needs, and the most lagged terms in one equation. Laxer values slow the posterior of
# more linear systems, and add terms that only mend small faults of the model.
shape_search <- c(level = 0.05, least_share = 0.02, most_terms = 12, learns_rate = TRUE)
# A doubt needs a larger share, and only the clearest term.
shape_doubt_search <- c(level = 0.01, least_share = 0.03, most_terms = 1, learns_rate = FALSE)

shape_step <- list(
  describe = function(finding) {
    c(
      action = paste(finding$words, "tried for", finding$effect),
      evidence = paste0(percent(finding$share, 0), " of its shocks; ", p_words(finding$log_p))
    )
  },
  summarise = function(findings) "curves or products"
)

#' The core's `ShapePlan`
#' @param spec A specification with lags.
#' @param search Named `numeric`, as `shape_search` is.
#' @param integrated `character`. The series that enter by their changes.
#' @param now `logical(1)`. Whether terms may act within the period.
#' @param threads `integer(1)`.
#' @noRd
shape_plan <- function(spec, search, integrated, now, threads) {
  lagged <- free_mask(spec, allowed_coefficients(spec))[, regressor_lags(spec) > 0, drop = FALSE]
  c(as.list(search), list(
    integrated = as.integer(colnames(spec$values) %in% integrated),
    allowed = cbind(lagged, now & !banned_now(spec)) + 0, threads = threads
  ))
}

#' The terms that the data show
#' @inheritParams shape_plan
#' @param series `character`. The order of the core's series.
#' @return A `list` of the core's terms, in the units of `oriented_data()`.
#' @noRd
find_terms <- function(spec, series, search, integrated, now, threads = check_threads()) {
  ordered <- respecify(spec, series = series)
  ordered <- with_some_selection(ordered)
  plan <- shape_plan(ordered, search, integrated, now && !selects(spec), threads)
  in_core(cpp_find_terms(oriented_data(ordered, series), plan))
}

#' The terms that a posterior weighs; none unless the step is taken
#'
#' Given a curve, latent values are no longer normal. So gaps keep the links linear, and noise gives
#' way: a curve that is left out looks like it.
#' @param fit A `varcause_fit`, with the lags of the search.
#' @inheritParams find_terms
#' @noRd
posterior_terms <- function(fit, series, integrated, threads) {
  spec <- specification(fit)
  if (models_gaps(spec) || !"shape" %in% spec$adaptation$steps) {
    return(list())
  }
  find_terms(as_complete(spec, spec$values), series, shape_search, integrated, TRUE, threads)
}

#' "a curve in lag 1 of a", "the product of lag 2 of a and b in the same period"
#' @param term One of the core's terms.
#' @param series `character`. In the core's order.
#' @noRd
term_words <- function(term, series) {
  inputs <- vapply(term$inputs, input_words, "", series)
  if (length(inputs) == 1) paste("a curve in", inputs) else paste("the product of", listing(inputs))
}

#' @param input One of a term's `inputs`.
#' @inheritParams term_words
#' @noRd
input_words <- function(input, series) {
  name <- paste0(if (input$minus_lag > 0) "the change of ", series[input$series])
  if (input$lag == 0) paste(name, "in the same period") else paste("lag", input$lag, "of", name)
}

#' @inheritParams term_words
#' @noRd
term_causes <- function(term, series) {
  unique(series[each(term$inputs, "series")])
}

#' Record the terms that a posterior weighs, and drop any noise that they replace
#' @param fit A `varcause_fit`.
#' @param terms `list` of the core's terms.
#' @inheritParams term_words
#' @noRd
with_term_findings <- function(fit, terms, series) {
  spec <- with_findings(specification(fit), "noise")
  findings <- lapply(terms, function(term) {
    new_finding(spec, "shape",
      series = union(series[term$effect], term_causes(term, series)), effect = series[term$effect],
      words = term_words(term, series), share = term$evidence$share, log_p = term$evidence$log_p
    )
  })
  spec <- with_findings(as_complete(spec, spec$values), "shape", findings)
  refit(fit, adaptation = replace(spec$adaptation, "possible_noise", NULL), from = spec)
}

# The check gets one lag beyond the order if this many rows per coefficient remain, since a lag can
# act through a curve alone.
rows_for_curved_lag <- 3

#' The doubt for the clearest curve or product that a model lacks
#' @param fit A `varcause_fit`.
#' @param remedied Its specification, once the other faults are modelled.
#' @param order `integer(1)`. The order that it needs.
#' @noRd
shape_doubt <- function(fit, remedied, order) {
  sought <- !is.null(posterior_of(fit)) && "shape" %in% specification(fit)$adaptation$steps
  has_gaps <- models_gaps(fit)
  if (sought && !has_gaps) {
    return(NULL)
  }
  order <- max(order, largest_order(remedied, rows_for_curved_lag, order + 1))
  terms <- attempt(find_terms(
    respecify(remedied, lags = seq_len(order), unrestricted = TRUE), fit$series, shape_doubt_search,
    integrated_series(fit), TRUE
  ))
  if (is_refusal(terms) || length(terms) == 0) {
    return(NULL)
  }
  term <- terms[[which.min(vapply(terms, function(term) term$evidence$log_p, 0))]]
  evidence <- paste0(
    term_words(term, fit$series), " explains ", percent(term$evidence$share, 0),
    " of the shocks of ",
    fit$series[term$effect], " (", p_words(term$evidence$log_p + log(2 * length(fit$series))), ")",
    if (has_gaps) ", but links stay linear where values are missing"
  )
  new_doubt("nonlinearity", evidence, paste0(
    "`varcause(y", if (has_gaps) ", na_action = \"drop\"", ")` models it, and ",
    "`alternative = \"curved\"` tests for it; or transform the series"
  ))
}
