# The default structure and tests on systems with more series than rows.
source("bench/common.R")
source("bench/wide.R")

with_fault <- function(fault) {
  function() {
    case <- wide_case()
    scale <- rep(apply(case$y, 2, sd), each = nrow(case$y))
    case$y <- ts(case$y + added_faults[[fault]](150, 200, 4) * scale, frequency = 4)
    case
  }
}
designs <- list(
  `Independent shocks` = wide_case,
  `Shocks correlated 0.4` = function() wide_case(common = 0.4),
  `A persistent common factor` = function() {
    case <- wide_case()
    case$y <- case$y + outer(c(arima.sim(list(ar = 0.7), 150)), runif(200, 0.5, 1.5))
    case
  },
  `One series drives 60` = function() {
    case <- wide_case()
    case$graph[141:200, 1] <- TRUE
    case$y[-1, 141:200] <- case$y[-1, 141:200] + 0.6 * case$y[-150, 1]
    case
  },
  `No edges` = function() wide_case(per_series = 0),
  `40 series, T = 100` = function() wide_case(40, 100),
  Seasons = with_fault("season"), Trends = with_fault("trend"), Shift = with_fault("shift"),
  Crash = with_fault("crash"), Spikes = with_fault("spikes")
)
publish("wide-accuracy", lapply(names(designs), function(name) {
  runs <- simulate_runs(if (name %in% names(designs)[1:2]) 30 else 8, function() {
    wide_scores(designs[[name]]())
  })
  means <- colMeans(runs)
  shown <- function(value, digits) if (means[["edges"]] > 0) fixed(value, digits) else ""
  list(
    Design = name, F1 = shown(pooled_f1(means), 3),
    `False edges` = fixed(means[["found"]] - means[["right"]], 1),
    Size = fixed(means[["size"]], 3), Power = shown(means[["power"]], 2)
  )
}))
