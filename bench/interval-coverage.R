# How often the default 95% intervals of responses, shares and local shares hold the truth.
source("bench/common.R")
source("bench/faults.R")
source("bench/pairs.R")
runs <- 500

steps <- c(1, 4, 12)
publish("interval-responses", lapply(c(0.5, 0.9, 0.95), function(root) {
  model <- response_model(root)
  truth <- coef(respond(model))
  covered <- colMeans(simulate_runs(runs, function() {
    y <- simulate_var(model, 100)
    responses <- list(respond(y), respond(y, p = 1), respond(y, p = 1, correct_bias = FALSE))
    vapply(responses, bands_hold, matrix(NA, 2, 3), truth, steps)[TRUE]
  }))
  covered <- array(fixed(covered), c(2, 3, 3))
  cell <- function(effect, call) toString(covered[effect, , call])
  list(
    Root = root, `Default: own` = cell(1, 1), `Default: other` = cell(2, 1),
    `p = 1: own` = cell(1, 2), `p = 1: other` = cell(2, 2), `Not corrected: own` = cell(1, 3)
  )
}))

model <- var_model(by_rows(0.5, 0.3, 0, 0.2, 0.4, 0.3, 0.3, 0, 0.5))
truth <- coef(causality_distribution(model))
calls <- list(
  Adapted = list(correct_bias = TRUE), `p = 1` = list(p = 1),
  `p = 1, order given` = list(p = 1, order = model$series),
  `p = 1, textbook bootstrap` = list(p = 1, correct_bias = FALSE)
)
publish("interval-shares", Map(function(name, call) {
  cells <- lapply(c(`Volatility break` = "volatility_break", GARCH = "garch"), function(fault) {
    toString(fixed(colMeans(simulate_runs(runs, function() {
      y <- simulate_var(model, 200, shock_faults[[fault]](matrix(rnorm(600), 200)))
      limits <- confint(do.call(causality_distribution, c(list(y), call)))
      holds(limits[, 1], truth, limits[, 2])
    }))))
  })
  c(list(Call = name), cells)
}, names(calls), calls))

# Two drivers and their follower, with some unrelated series.
settings <- expand.grid(share = c(0.2, 0.08, 0), n = c(3, 6))
publish("interval-local", Map(function(share, n) {
  lags <- diag(0.4, n)
  lags[3, 1:2] <- 0.5 * c(1, sqrt(share / (1 - share)))
  model <- var_model(lags)
  truth <- coef(local_causality(model))[3, 1:2]
  outcomes <- simulate_runs(300, function() {
    fit <- fit_var(simulate_var(model, 150), adapt = TRUE)
    limits <- confint(causal_structure(fit, n_boot = 399), "y3")[1:2, ]
    c(holds(limits[, 1], truth, limits[, 2]), diff(limits[2, ]))
  })
  list(
    Series = n, `Smaller share` = fixed(truth[[2]]), Covered = fixed(mean(outcomes[, 2])),
    `Median width` = fixed(median(outcomes[, 3])),
    `Larger share covered` = fixed(mean(outcomes[, 1]))
  )
}, settings$share, settings$n))
