# Growth of time and peak memory with ten times the series, the length and the replicates.
source("bench/common.R")

methods <- list(
  causality_distribution = list(
    call = quote(causality_distribution(y, p = 2, n_boot = n_boot)), n_boot = 999
  ),
  causal_structure = list(call = quote(causal_structure(y, p = 2, n_boot = n_boot)), n_boot = 199),
  granger_test = list(call = quote(granger_test(y, "y1", p = 2, n_boot = n_boot)), n_boot = 999),
  informative_variables = list(
    call = quote(
      informative_variables(y, colnames(y)[-(1:2)], c("y1", "y2"), p = 2, n_boot = n_boot)
    ), n_boot = 99
  ),
  var_lingam = list(call = quote(var_lingam(y, p = 2, n_boot = n_boot)), n_boot = 49)
)
measure <- function(call, n, rows, n_boot) {
  cost <- in_new_process(bquote({
    set.seed(1)
    y <- simulate_var(
      var_model(diag(0.4, .(n)) + 0.3 * (row(diag(.(n))) == col(diag(.(n))) - 1)), .(rows),
      "uniform"
    )
    n_boot <- .(n_boot)
  }), call)
  cost_words(cost)
}
publish("speed-growth", lapply(names(methods), function(name) {
  at <- function(series = 1, length = 1, replicates = 1) {
    measure(methods[[name]]$call, 5 * series, 5000 * length, methods[[name]]$n_boot * replicates)
  }
  list(
    Function = name, Replicates = methods[[name]]$n_boot, Base = at(),
    `Series x 10` = at(series = 10),
    `Length x 10` = at(length = 10), `Replicates x 10` = at(replicates = 10)
  )
}))

publish("hidden-growth", lapply(c(5000, 50000), function(rows) {
  cost <- in_new_process(bquote({
    source("bench/confounded.R")
    set.seed(1)
    y <- observe(example_matrix, 2, .(rows))
  }), quote(hidden_var(y)))
  list(
    T = fixed(rows, 0), Seconds = figures(cost[["seconds"]]),
    `Peak MB` = fixed(cost[["megabytes"]], 0)
  )
}))
