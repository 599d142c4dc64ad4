#' Test whether a lag can be left out
#'
#' Tests that all coefficients at a lag are zero in every equation, given the other lags. The
#' statistic is Rao's F for Wilks' lambda, which keeps its level with many series, where the Wald
#' form does not. It stays valid with unit roots as long as one lag remains.
#'
#' @section Choosing a subset:
#' `kept` lists the lags that are left when the least significant is dropped, again and again, until
#' all pass at `alpha` divided by the number of candidates. One always remains.
#' `criterion = "exclusion"` does the same in [fit_var()] and in every method, among the lags up to
#' `max_p` and with `alpha = 0.05`. If there are too few rows for all of those at once, as in Hu's
#' section 6.2, it first adds lags one by one, the most significant first. Later tests take the
#' subset as given.
#'
#' @inheritParams causal_structure
#' @param ... Options of [fit_var()]. If the order is left to the package, the model gets more lags
#'   to test: two more, and at least four.
#' @param exclude `integer`. The lags of the null hypothesis, tested jointly; by default the last.
#' @param alpha `numeric(1)`. The chance that `kept` contains any lag that is not needed.
#' @return An `htest` with the lags that are `kept`, and `equations`, a matrix of p-values by lag
#'   and equation. `as.data.frame()` has the test of each lag.
#' @references Hu, X. (2021). Decoding causality by fictitious VAR modeling. arXiv:2111.07465.
#' @examples
#' casualties <- log(Seatbelts[, c("front", "rear")])
#' lag_exclusion_test(casualties, p = 13)
#' fit_var(casualties, max_p = 13, criterion = "exclusion")$lags
#' @export
lag_exclusion_test <- function(x, ..., exclude = NULL, alpha = 0.05) {
  alpha <- check_fraction(alpha, "alpha")
  fit <- as_test_fit(x, ..., fewest = 1)
  if (has_restrictions(fit)) {
    fail("This test cannot keep zero restrictions. Fit the model without `allowed`.")
  }
  if (!is_model(x)) fit <- with_search_lags(fit)
  exclude <- exclude %||% max(fit$lags)
  if (!are_counts(exclude) || anyDuplicated(exclude) || !all(exclude %in% fit$lags)) {
    reject(exclude, "exclude", paste("among the model's lags,", listing(fit$lags)))
  }
  tests <- exclusion_tests(specification(fit), c(list(exclude), fit$lags))
  kept <- significant_lags(specification(fit), fit$lags, alpha)
  named <- paste(if (length(exclude) == 1) "lag" else "lags", listing(sort(exclude)))
  fit_test(fit, "Lag exclusion test",
    c(paste("all coefficients at", named, "are zero"), paste("the model needs", named)),
    c(F = tests$statistic[1]), unlist(tests[1, c("df1", "df2")]), exp(tests$log_p[1]),
    notes = paste0("Dropping lags one by one leaves `lags = ", deparse1(as.numeric(kept)), "`."),
    lags = data.frame(
      lag = fit$lags, tests[-1, c("statistic", "df1", "df2")], p_value = exp(tests$log_p[-1]),
      kept = fit$lags %in% kept, row.names = NULL
    ),
    kept = kept, equations = `rownames<-`(tests$equations[-1, , drop = FALSE], fit$lags),
    class = "varcause_exclusion"
  )
}

#' @export
as.data.frame.varcause_exclusion <- function(x, ...) just(x$lags, ...)

#' @export
print.varcause_exclusion <- function(x, ...) {
  print.varcause_test(x, doubts = FALSE)
  cat("\n")
  show_table(list(
    lag = x$lags$lag, F = three_figures(x$lags$statistic), `p-value` = format_p(x$lags$p_value),
    kept = ifelse(x$lags$kept, "yes", "")
  ), most = 16)
  show_doubts(x, ...)
}
