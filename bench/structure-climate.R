# Hu's section 6.2 beside the paper's Table 2. Usage: Rscript bench/structure-climate.R
# [climate.csv]
source("bench/common.R")
path <- commandArgs(trailingOnly = TRUE)[1]
climate <- read.csv(if (is.na(path)) shared_data("climate.csv") else path)

# Percent of warming in Table 2. Two of its series are left out: the file's water vapour is an exact
# function of methane, and its insolation is exactly predictable from two lags.
table2 <- c(
  tsi = 19.3, volcanic_aod = 6.7, nino34 = 4.9, erf_land_use = 7.2, n2o = 5.9, gdp_per_capita = 2.1,
  population = 4.4, co2 = 16.7, erf_ozone = 7.1, ch4 = 4.7, temp_gistemp = NA
)
levels <- ts(climate[names(table2)], start = climate$year[1])
paper_lags <- c(1, 2, 5, 7, 12, 20)

warming <- function(y, ..., horizon = 120) {
  set.seed(1)
  fit <- suppressWarnings(fit_var(y, ...))
  found <- suppressWarnings(causal_structure(fit,
    forbid = c("* -> tsi", "* -> volcanic_aod"), horizon = horizon, n_boot = 0
  ))
  local <- suppressWarnings(
    local_causality(found, effect = "temp_gistemp", steps = 120, n_boot = 499)
  )
  shares <- 100 * as.matrix(as.data.frame(local)[c("estimate", "lower", "upper")])
  nodes <- as.data.frame(found)
  edges <- causal_edges(found)
  c(
    ifelse(
      shares[, 3] == 0, "0", sprintf("%.1f [%.0f, %.0f]", shares[, 1], shares[, 2], shares[, 3])
    ),
    if (is.null(fit$rank)) "free" else fit$rank, fixed(found$model$roots[1], 3),
    local$bootstrap$explosive, sum(nodes$role == "exogenous"),
    toString(edges$cause[edges$effect == "temp_gistemp"])
  )
}

publish("structure-climate", data.frame(
  Source = c(
    names(table2), "Rank", "Largest root", "Explosive replicates", "Exogenous series",
    "Direct causes of temperature"
  ),
  `Table 2` = c(ifelse(is.na(table2), "-", table2), "-", "-", "-", 3, "-"),
  Default = warming(levels, adapt = TRUE, horizon = NULL),
  `Rank chosen, paper's lags` = warming(levels, lags = paper_lags, adapt = "roots", horizon = NULL),
  `Rank chosen, lags 1-2` = warming(levels, p = 2, adapt = "roots", horizon = NULL),
  `Levels, paper's lags` = warming(levels, lags = paper_lags),
  `Differences, lags 1-2` = warming(diff(levels), p = 2), check.names = FALSE
))
