# How long Ctrl-C takes to stop a long call. Each call runs in a child R process, which is sent the
# signal and must then still fit a model.
source("bench/common.R")
need_packages("callr")

calls <- list(
  `fit_var, 300 series` = quote(fit_var(series(300, 4000), p = 4)),
  `causality_distribution, 100 series` = quote(
    causality_distribution(series(100, 5000), p = 4, threads = 2)
  ),
  varcause = quote(varcause(series(15, 1000), n_draws = 1e5, threads = 2)),
  causal_structure = quote(causal_structure(series(100, 1000), p = 2, n_draws = 1e5, threads = 2)),
  `granger_test, horizon 4` = quote(
    granger_test(series(40, 1000), paste0("y", 1:20), p = 4, horizon = 4)
  ),
  spectral_causality = quote(spectral_causality(series(30, 1000), "y1", "y2", p = 4, threads = 2)),
  informative_variables = quote(
    informative_variables(
      series(30, 1000), paste0("y", 1:20), paste0("y", 21:30),
      p = 4, horizon = 3, n_boot = 9999
    )
  ),
  var_lingam = quote(var_lingam(series(200, 5000), p = 1, threads = 2)),
  hidden_var = quote(hidden_var(series(5, 20000), 2, threads = 2)),
  rolling_causality = quote(
    rolling_causality(series(9, 3000), 200, p = 2, what = "structure", threads = 2)
  ),
  compare_causality = quote(compare_causality(series(100, 5000), p = 2)),
  `causal_structure, 1,000 series` = quote(causal_structure(series(1000, 500), threads = 2)),
  `sparse_network, 1,000 series` = quote(
    sparse_network(series(1000, 500), p = 2, sparse = TRUE, n_boot = 9)
  )
)
child <- callr::r_session$new()
invisible(child$run(function() library(varcause)))
publish("speed-interrupt", lapply(names(calls), function(name) {
  delays <- vapply(c(0.7, 1.5, 3), function(wait) {
    child$call(function(call) {
      series <- function(n, rows) matrix(rexp(n * rows), rows)
      tryCatch(repeat eval(call), interrupt = function(condition) Sys.time())
    }, list(calls[[name]]))
    Sys.sleep(wait)
    sent <- Sys.time()
    child$interrupt()
    stopifnot(child$poll_process(60000) == "ready")
    stopped <- child$read()$result
    stopifnot(child$run(function() fit_var(us_macro[, c("infl", "unemp")], p = 2)$p) == 2)
    as.numeric(stopped - sent, units = "secs")
  }, 0)
  list(Call = name, `Longest delay (s)` = fixed(max(delays)))
}))
child$close()
