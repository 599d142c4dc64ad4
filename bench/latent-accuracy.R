# Edges, tests and bands of the default calls where values are missing, noisy or aggregated.
source("bench/common.R")
source("bench/latent.R")

in_quarters <- function() {
  case <- mixed_case()
  list(y = case$quarterly, graph = case$graph)
}
designs <- list(
  `Complete` = fault_case,
  `10% missing` = function() with_holes(fault_case(), 0.1),
  `10% missing, seasons` = function() with_holes(fault_case("season"), 0.1),
  `10% missing, in blocks` = function() with_holes(fault_case(), 0.1, TRUE),
  `25% missing` = function() with_holes(fault_case(), 0.25),
  `25% missing, seasons` = function() with_holes(fault_case("season"), 0.25),
  `25% missing, in blocks` = function() with_holes(fault_case(), 0.25, TRUE),
  `Noise` = noisy_case,
  `Noise, seasons` = function() noisy_case(seasons = TRUE),
  `Noise, edges at lag 1 or 2` = function() noisy_case(lags = 1:2),
  `Noise on one series` = function() noisy_case(1),
  `Mixed frequencies` = mixed_case,
  `The same, all in quarters` = in_quarters
)
publish("latent-edges", lapply(names(designs), function(name) {
  runs <- if (startsWith(name, "Noise")) 60 else 150
  means <- colMeans(simulate_runs(runs, function() answer_scores(designs[[name]]()), seed = 5e4))
  list(
    Design = name, Runs = runs, F1 = fixed(pooled_f1(means), 3),
    `False edges` = fixed(false_share(means), 3)
  )
}))

inference_scores <- function(case) {
  fit <- suppressMessages(fit_var(case$y, adapt = TRUE))
  rejects <- function(pairs) {
    pair <- fit$series[arrayInd(pairs[sample.int(length(pairs), 1)], dim(case$graph))]
    granger_test(fit, pair[2], pair[1])$p.value < 0.05
  }
  bands <- fitted(fit, what = "series")
  latent <- bands$se > 0 & (is.na(bands$observed) | bands$observed != case$truth)
  c(
    size = rejects(which(!case$graph & diag(nrow(case$graph)) == 0)),
    power = rejects(which(case$graph)), latent = sum(latent),
    held = sum(holds(bands$lower, case$truth, bands$upper)[latent])
  )
}
tested <- list(
  `One by one` = list(1500, function() with_holes(fault_case(), 0.2)),
  `In blocks, with seasons` = list(400, function() with_holes(fault_case("season"), 0.2, TRUE)),
  `Mixed frequencies, none missing` = list(200, mixed_case),
  `Noise, none missing` = list(100, noisy_case)
)
publish("latent-inference", lapply(names(tested), function(name) {
  runs <- tested[[name]][[1]]
  means <- colMeans(simulate_runs(runs, function() inference_scores(tested[[name]][[2]]()), 6e4))
  list(
    Design = name, Runs = runs, Size = fixed(means[["size"]], 3),
    Power = fixed(means[["power"]], 3),
    `Bands cover` = fixed(means[["held"]] / means[["latent"]], 3)
  )
}))
