# Granger tests against curves and products.

#' @param alternative Any object.
#' @param others Named `logical`. Which options are in use that such a test cannot have.
#' @return Whether the alternative is curved.
#' @noRd
check_alternative <- function(alternative, others) {
  curved <- check_option(alternative, "alternative", c("linear", "curved")) == "curved"
  if (curved) refuse_unused(names(which(others)), "alternative = \"curved\"")
  curved
}

#' The most significant lagged term of each group of causes in each effect's equation
#' @param fit A `varcause_fit`.
#' @param effects `character`.
#' @param groups `logical` matrix, series x groups.
#' @param threads `integer(1)`.
#' @return A `list` of the core's terms, or of `NULL`, with the effects varying fastest.
#' @noRd
clearest_terms <- function(fit, effects, groups, threads) {
  spec <- with_curved_lags(fit)
  # A series with a unit root enters in differences, which need one more lag.
  integrated <- integrated_series(fit)
  if (length(integrated) > 0) spec <- with_extra_lags(spec, 1)
  # The null model takes any term that the other series might need.
  search <- replace(shape_search, c("level", "least_share"), c(0.5, 0))
  plan <- shape_plan(spec, search, integrated, FALSE, threads)
  in_core(cpp_test_terms(engine_data(spec), plan, match(effects, fit$series), groups + 0))
}

#' Add all lags that order selection tried, since it misses one that acts only through a curve
#' @param fit A `varcause_fit`.
#' @noRd
with_curved_lags <- function(fit) {
  lags <- sort(union(fit$lags, seq_len(lag_bound(fit) %||% 0)))
  respecify(specification(fit), lags = lags, estimator = NULL)
}

#' @param terms The result of `clearest_terms()`.
#' @noRd
term_p_values <- function(terms) {
  vapply(terms, function(term) min(1, exp(term$evidence$log_p %||% 0)), 0)
}

#' Bonferroni's combination: lines and curves get half of the level each
#' @param linear,curved `numeric`. P-values.
#' @noRd
either_p_value <- function(linear, curved) {
  pmin(2 * pmin(linear, curved), 1)
}

#' Extend a linear test to curves and products
#' @param test The result of `one_step_test()`.
#' @param threads `integer(1)`.
#' @noRd
against_curves <- function(test, threads) {
  fit <- test$model
  terms <- clearest_terms(fit, test$effect, cbind(fit$series %in% test$cause), threads)
  p_values <- pmin(term_p_values(terms) * length(terms), 1)
  term <- terms[[which.min(p_values)]]
  curved <- min(p_values)
  parts <- paste0(
    "Lines alone give ", p_words(log(test$p.value)), ", and curves and products ",
    p_words(log(curved)), " after allowing for the search",
    if (curved < verdict_level) paste0("; the clearest is ", term_words(term, fit$series)), "."
  )
  test$p_values <- c(linear = test$p.value, curved = curved)
  if (curved < test$p.value) {
    test[c("statistic", "parameter")] <- list(
      c(score = term$evidence$statistic), c(df = term$evidence$df)
    )
  }
  test$p.value <- either_p_value(test$p.value, curved)
  test$verdict <- verdict_sentence(test$p.value, test$claim)
  test$method <- sub("test", "test against lines, curves and products", test$method, fixed = TRUE)
  test$notes <- c(parts, test$notes)
  test$handled <- "nonlinearity"
  test
}

#' The same for all pairs
#' @param tests The result of `pair_tests()`.
#' @inheritParams clearest_terms
#' @noRd
pairs_against_curves <- function(tests, fit, threads) {
  n <- length(fit$series)
  terms <- clearest_terms(fit, fit$series, diag(n) == 1, threads)
  curved <- by_pair(term_p_values(terms), fit$series)
  tests$shape <- ifelse(is.na(tests$p_value), NA_character_, "line")
  for (pair in which(curved < tests$p_value)) {
    term <- terms[[pair]]
    own <- Find(function(input) input$series == col(curved)[pair], term$inputs)
    tests$shape[pair] <- if (length(term$inputs) == 1) "curve" else "product"
    tests$lag[pair] <- own$lag
    tests$geweke[pair] <- tests$geweke[pair] - log1p(-term$evidence$share)
    tests$statistic[pair] <- term$evidence$statistic / term$evidence$df
    tests$df1[pair] <- term$evidence$df
    tests$df2[pair] <- Inf
  }
  tests$p_value[] <- either_p_value(tests$p_value, curved)
  tests
}
