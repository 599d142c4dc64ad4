# Coverage and speed of the delta method's intervals.
source("bench/common.R")
model <- var_model(by_rows(0.5, 0.3, 0, 0.2, 0.4, 0.3, 0.3, 0, 0.5))
shares <- coef(causality_distribution(model))
omega <- influence_matrix(model)$omega

covered <- colMeans(simulate_runs(1000, function() {
  fit <- fit_var(simulate_var(model, 300), p = 1)
  within <- function(result, truth) {
    limits <- confint(result)
    holds(limits[, 1], c(truth), limits[, 2])
  }
  c(
    within(causality_distribution(fit, scheme = "delta"), shares),
    within(influence_matrix(fit, scheme = "delta"), omega)
  )
}))

set.seed(1)
fit <- fit_var(simulate_var(model, 300), p = 1)
times <- fastest(list(
  none = function() causality_distribution(fit, n_boot = 0),
  delta = function() causality_distribution(fit, scheme = "delta"),
  bootstrap = function() causality_distribution(fit, n_boot = 999)
))
beyond <- times[c("delta", "bootstrap")] - times[["none"]]
publish("distribution-delta", data.frame(
  Measure = c(
    "Coverage of the three shares, T = 300", "Coverage of the nine influences: mean and least",
    "Milliseconds without intervals, by the delta method, with 999 replicates",
    "The replicates' time over the delta method's: whole call, intervals alone"
  ),
  Value = c(
    toString(fixed(covered[1:3], 3)), toString(
      fixed(c(mean(covered[-(1:3)]), min(covered[-(1:3)])), 3)
    ),
    toString(figures(1000 * times)),
    toString(figures(c(times[["bootstrap"]] / times[["delta"]], beyond[[2]] / beyond[[1]])))
  )
))
