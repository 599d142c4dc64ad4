# How often the other tests reject a true null on data with ordinary faults.
source("bench/common.R")
source("bench/faults.R")

# Tests of two series ignore the rest, so the null is true only if nothing enters the effect.
case_with_driver <- function(design) {
  repeat {
    case <- do.call(fault_case, design)
    drivers <- which(rowSums(case$graph) == 0)
    if (length(drivers) > 0) break
  }
  names <- colnames(case$y)
  list(y = case$y, effect = names[drivers[1]], cause = sample(names[-drivers[1]], 1))
}

publish("adapt-size", Map(function(name, design) {
  rates <- colMeans(simulate_runs(500, function() {
    case <- case_with_driver(design)
    tests <- list(
      Granger = granger_test(case$y, case$cause, case$effect),
      Haugh = haugh_test(case$y, case$cause, case$effect),
      Sims = sims_test(case$y, case$cause, case$effect),
      Exogeneity = exogeneity_test(case$y, case$effect, n_boot = 199)
    )
    vapply(tests, function(test) test$p.value <= 0.05, NA)
  }))
  c(list(Fault = name), as.list(fixed(rates, 3)))
}, names(single_faults), single_faults))
