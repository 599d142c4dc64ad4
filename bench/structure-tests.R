# Size and power of the two tests of a stated hypothesis, at the 5% level.
source("bench/common.R")
source("bench/graphs.R")
blocks <- "1>2 2>1 3>4 4>3 2>3"
nine <- paper_graphs[["hierarchy"]]
entered <- paste(nine, "8>1")

exogeneity <- function(edges, ..., n = 4, statistic = "share", summed = FALSE) {
  y <- draw_case(parse_graph(edges, n), 100, ...)$y
  if (summed) y <- apply(y, 2, cumsum)
  exogeneity_test(y, c("y1", "y2"), statistic = statistic, n_boot = 199)
}
instantaneous <- function(lags, links, rows = 200) {
  model <- var_model(lags, tcrossprod(solve(diag(3) - links)))
  instantaneous_effect_test(simulate_var(model, rows), "y1", "y2", n_boot = 199)
}
coupled <- by_rows(0.5, 0.3, 0, 0.2, 0.4, 0.3, 0.3, 0, 0.5)
no_link <- matrix(0, 3, 3)

cases <- list(
  `Exogeneity: null` = function() exogeneity(blocks),
  `Exogeneity: null, shocks correlated 0.5` = function() {
    exogeneity(blocks, sigma = equicorrelation(4, 0.5))
  },
  `Exogeneity: null, the blocks unconnected` = function() exogeneity("1>2 2>1 3>4 4>3"),
  `Exogeneity: 4>1 added` = function() exogeneity(paste(blocks, "4>1")),
  `Exogeneity in levels: null` = function() exogeneity(blocks, summed = TRUE),
  `Exogeneity in levels: 4>1 added` = function() exogeneity(paste(blocks, "4>1"), summed = TRUE),
  `In levels, Wald statistic: null` = function() {
    exogeneity(blocks, statistic = "wald", summed = TRUE)
  },
  `In levels, Wald statistic: 4>1 added` = function() {
    exogeneity(paste(blocks, "4>1"), statistic = "wald", summed = TRUE)
  },
  `Exogeneity, 9 series: 8>1 added` = function() exogeneity(entered, n = 9),
  `The same, Wald statistic` = function() exogeneity(entered, n = 9, statistic = "wald"),
  `Its null, Wald statistic` = function() exogeneity(nine, n = 9, statistic = "wald"),
  `Instantaneous: null` = function() instantaneous(coupled, no_link),
  `Instantaneous: null, no lagged edges` = function() instantaneous(diag(0.5, 3), no_link),
  `Instantaneous: null, y3 moves both at once` = function() {
    instantaneous(coupled, by_rows(0, 0, 0.6, 0, 0, 0.6, 0, 0, 0))
  },
  `Instantaneous: a link of 0.4` = function() {
    instantaneous(coupled, by_rows(0, 0, 0, 0.4, 0, 0, 0, 0, 0))
  }
)
publish("structure-tests", lapply(names(cases), function(name) {
  rejected <- simulate_runs(1000, function() cases[[name]]()$p.value <= 0.05)
  list(Case = name, Rejected = fixed(mean(rejected), 3))
}))
