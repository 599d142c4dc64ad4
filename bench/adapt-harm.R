# The default beside the simplest stated model, on series that adaptation could harm.
source("bench/common.R")
source("bench/harm.R")

edge_counts <- function(result, case) {
  found <- found_graph(result)
  c(right = sum(found & case$graph), found = sum(found), edges = sum(case$graph))
}

designs <- c(list(`Delays of 10 to 30` = delay_case), odd_designs)
publish("adapt-harm", Map(function(name, design) {
  means <- colMeans(simulate_runs(100, function() {
    case <- design()
    comparison <- compare_causality(case$y)
    c(
      edge_counts(comparison, case), edge_counts(compare_causality(case$y, p = 1), case),
      hidden = with(comparison$assumptions, present[sign == "hidden driver"])
    )
  }))
  list(
    Design = name, `F1, default` = fixed(pooled_f1(means[1:3]), 3),
    `F1, p = 1` = fixed(pooled_f1(means[4:6]), 3), `Hidden driver` = fixed(means[["hidden"]])
  )
}, names(designs), designs))

designs <- moving_average_designs
publish("adapt-pair-size", Map(function(name, design) {
  rejects <- simulate_runs(2000, function() granger_test(design(), "y1", "y2")$p.value <= 0.05)
  list(Design = name, Rejections = fixed(mean(rejects), 3))
}, names(designs), designs))
