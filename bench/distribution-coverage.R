# How often 90% intervals for the causality distribution hold the true shares.
source("bench/common.R")
model <- var_model(by_rows(0.5, 0.3, 0, 0.2, 0.4, 0.3, 0.3, 0, 0.5))
truth <- coef(causality_distribution(model))

settings <- list(
  `Default order, residual` = list(correct_bias = TRUE),
  `Fixed order, residual` = list(order = model$series),
  `Fixed order, wild` = list(order = model$series, scheme = "wild"),
  `Fixed order, block` = list(order = model$series, scheme = "block")
)
publish("distribution-coverage", lapply(names(settings), function(name) {
  covered <- simulate_runs(1000, function() {
    call <- c(list(simulate_var(model, 300), level = 0.9), settings[[name]])
    limits <- confint(do.call(causality_distribution, call))
    limits[, 1] <= truth & truth <= limits[, 2]
  })
  c(list(Setting = name), as.list(fixed(colMeans(covered), 3)))
}))
