# What looking for curves costs on linear data, and how that grows with the series.
source("bench/common.R")
source("bench/faults.R")
internal <- asNamespace("varcause")
lines_only <- setdiff(names(internal$adaptation_steps()), "shape")

publish("curved-speed", lapply(c(3, 6, 15, 30, 100, 300), function(n) {
  set.seed(1)
  y <- fault_case(n = n, rows = 500)$y
  fit <- internal$with_search_lags(fit_var(y, adapt = TRUE, shrink = FALSE, sparse = n > 20))
  search <- seconds(function() internal$posterior_terms(fit, fit$series, NULL, 1), 1)
  ratio <- if (n <= 30) {
    seconds(function() varcause(y), 3) / seconds(function() varcause(y, adapt = lines_only), 3)
  }
  list(
    `Series, T = 500` = n, `Seconds of the search` = figures(search),
    `Default over the call without it` = if (is.null(ratio)) "" else fixed(ratio)
  )
}))
