# Edges and test sizes of the default call on data with ordinary faults, beside the textbook model.
source("bench/common.R")
source("bench/faults.R")

designs <- c(single_faults, mixed_faults)
publish("adapt-accuracy", Map(function(name, design) {
  means <- colMeans(simulate_runs(300, function() {
    case <- do.call(fault_case, design)
    c(fault_scores(case, adapt = TRUE), fault_scores(case))
  }))
  list(
    Fault = name, `Default: F1, false, size` = edge_summary(means[1:4]),
    `Textbook: F1, false, size` = edge_summary(means[5:8])
  )
}, names(designs), designs))
