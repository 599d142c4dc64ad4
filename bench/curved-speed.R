# What looking for curves costs on linear data, and how that grows with the series.
source("bench/common.R")
source("bench/faults.R")
internal <- asNamespace("varcause")
lines_only <- setdiff(names(internal$adaptation_steps()), "shape")
processor_time <- function(code) system.time(code, FALSE)[[1]]

publish("curved-speed", lapply(c(3, 6, 15, 30, 100, 300), function(n) {
  set.seed(1)
  # A chance term is offered in one data set of twenty, and costs more than the search itself.
  sets <- replicate(if (n <= 6) 40 else 4, fault_case(n = n, rows = 500)$y, FALSE)
  fit <- internal$with_search_lags(
    fit_var(sets[[1]], adapt = TRUE, shrink = FALSE, sparse = n > 20)
  )
  search <- seconds(function() internal$posterior_terms(fit, fit$series, NULL, 1), 3)
  both_calls <- function(y) {
    c(processor_time(varcause(y)), processor_time(varcause(y, adapt = lines_only)))
  }
  totals <- if (n <= 30) rowSums(vapply(sets, both_calls, numeric(2)))
  list(
    `Series, T = 500` = n, `Seconds of the search` = figures(search),
    `Default over the call without it` = if (is.null(totals)) "" else fixed(totals[1] / totals[2])
  )
}))
