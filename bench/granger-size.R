# Size and power of the pairwise tests at the 5% level. The null is that y1 does not cause y2.
source("bench/common.R")
runs <- 2000

draw <- function(own, back = 0, forth = 0, correlation = 0) {
  simulate_var(
    var_model(by_rows(own, back, forth, own), by_rows(1, correlation, correlation, 1)), 200
  )
}
designs <- list(
  Independent = function() draw(0.5), Persistent = function() draw(0.9),
  `Other direction` = function() draw(0.5, back = 0.5),
  `All, correlated` = function() draw(0.9, back = 0.5, correlation = 0.5),
  `Random walks` = function() draw(1), Power = function() draw(0.5, forth = 0.2)
)
variant <- function(routine, ...) function(fit) routine(fit, "y1", "y2", ...)$p.value
tests <- list(
  `**Granger, F**` = variant(granger_test), `Granger, Wald` = variant(granger_test, test = "wald"),
  `Granger, LR` = variant(granger_test, test = "lr"),
  `Granger, HC` = variant(granger_test, vcov = "HC"),
  `Granger, HAC` = variant(granger_test, vcov = "HAC"),
  `Granger, bootstrap` = variant(granger_test, n_boot = 99),
  `Granger, one extra lag` = variant(granger_test, extra_lags = 1),
  `**Haugh, dynamic**` = variant(haugh_test),
  `Haugh, residual` = variant(haugh_test, method = "residual"),
  `Haugh, input` = variant(haugh_test, method = "input"),
  `Haugh, regression` = variant(haugh_test, method = "regression"),
  `Haugh, stepwise` = variant(haugh_test, method = "stepwise"),
  `Haugh, transfer` = variant(haugh_test, method = "transfer"),
  `**Sims, joint filter**` = variant(sims_test),
  `Sims, GLS` = variant(sims_test, filter = "gls"),
  `Sims, whitening filter` = variant(sims_test, filter = "ar"),
  `Sims, fixed filter` = variant(sims_test, filter = "fixed"),
  `Sims, spectral` = variant(sims_test, filter = "spectral"),
  `Sims, ratio of spectra` = variant(sims_test, filter = "ratio"),
  `Sims, separately whitened` = variant(sims_test, filter = "separate")
)
rejections <- function(designs, tests) {
  rates <- lapply(designs, function(design) {
    fixed(colMeans(simulate_runs(runs, function() {
      fit <- fit_var(design(), adapt = TRUE)
      vapply(tests, function(test) test(fit) <= 0.05, NA)
    })), 3)
  })
  data.frame(Test = names(tests), rates, check.names = FALSE)
}
publish("granger-size", rejections(designs, tests))

publish("granger-instantaneous", rejections(
  list(
    Independent = designs$Independent, Persistent = designs$Persistent,
    Feedback = function() simulate_var(var_model(by_rows(0.7, -0.6, 0.3, 0.2)), 200),
    `Correlation 0.2` = function() draw(0.5, correlation = 0.2)
  ),
  list(
    `**Instantaneous**` = variant(instantaneous_test),
    `**Haugh, lag 0**` = variant(haugh_test, null = "instantaneous"),
    `**Haugh, independence**` = variant(haugh_test, null = "independence")
  )
))
