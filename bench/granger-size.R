# Size and power of the pairwise tests at the 5% level. The null is that y1 does not cause y2.
source("bench/common.R")
source("bench/pairs.R")
runs <- 2000

tests <- list(
  `**Granger, F**` = pair_test(granger_test),
  `Granger, Wald` = pair_test(granger_test, test = "wald"),
  `Granger, LR` = pair_test(granger_test, test = "lr"),
  `Granger, HC` = pair_test(granger_test, vcov = "HC"),
  `Granger, HAC` = pair_test(granger_test, vcov = "HAC"),
  `Granger, bootstrap` = pair_test(granger_test, n_boot = 99),
  `Granger, one extra lag` = pair_test(granger_test, extra_lags = 1),
  `**Haugh, dynamic**` = pair_test(haugh_test),
  `Haugh, residual` = pair_test(haugh_test, method = "residual"),
  `Haugh, input` = pair_test(haugh_test, method = "input"),
  `Haugh, regression` = pair_test(haugh_test, method = "regression"),
  `Haugh, stepwise` = pair_test(haugh_test, method = "stepwise"),
  `Haugh, transfer` = pair_test(haugh_test, method = "transfer"),
  `**Sims, joint filter**` = pair_test(sims_test),
  `Sims, GLS` = pair_test(sims_test, filter = "gls"),
  `Sims, whitening filter` = pair_test(sims_test, filter = "ar"),
  `Sims, fixed filter` = pair_test(sims_test, filter = "fixed"),
  `Sims, spectral` = pair_test(sims_test, filter = "spectral"),
  `Sims, ratio of spectra` = pair_test(sims_test, filter = "ratio"),
  `Sims, separately whitened` = pair_test(sims_test, filter = "separate")
)
rejections <- function(designs, tests) {
  rates <- lapply(designs, function(design) {
    fixed(colMeans(simulate_runs(runs, function() pair_rejections(design, tests))), 3)
  })
  data.frame(Test = names(tests), rates, check.names = FALSE)
}
publish("granger-size", rejections(pair_designs, tests))

publish("granger-instantaneous", rejections(
  list(
    Independent = pair_designs$Independent, Persistent = pair_designs$Persistent,
    Feedback = function() simulate_var(var_model(by_rows(0.7, -0.6, 0.3, 0.2)), 200),
    `Correlation 0.2` = function() draw_pair(0.5, correlation = 0.2)
  ),
  list(
    `**Instantaneous**` = pair_test(instantaneous_test),
    `**Haugh, lag 0**` = pair_test(haugh_test, null = "instantaneous"),
    `**Haugh, independence**` = pair_test(haugh_test, null = "independence")
  )
))
