# How often the bands of identified shocks hold the true responses, and how close the impact is.
source("bench/common.R")
rows <- 300
steps <- c(0, 1, 4, 8)
series <- c("a", "b", "c")
lags <- list(
  by_rows(0.6, 0.1, 0, 0.2, 0.5, -0.1, 0, 0.3, 0.4), by_rows(0.1, 0, -0.1, 0, 0.2, 0, 0.1, 0, 0.1)
)
feedback <- diag(3) - lags[[1]] - lags[[2]]
tangled <- by_rows(1, 0.5, -0.3, -0.4, 1, 0.4, 0.3, -0.5, 1)
sparse <- by_rows(1, 0, 0, 0.5, 1, -0.6, 0, 0, 1)
lasting <- feedback %*% by_rows(3, 0, 0, 1, 3, 0, -1, 1.5, 2)

# The shocks' sizes average 1 in their squares, so the impact is that of one deviation.
with_unit_variance <- function(sizes) sweep(sizes, 2, sqrt(colMeans(sizes^2)), "/")
two_regimes <- with_unit_variance(rbind(1, c(2.5, 1, 0.4))[rep(1:2, each = rows / 2), ])

design <- function(impact, identify, sizes = 1, method = "var") {
  list(impact = impact, identify = identify, sizes = sizes, method = method)
}
by_instrument <- function(y, shocks) {
  proxy <- replace(0.6 * shocks[, 1] + rnorm(rows), seq_len(rows / 3), NA)
  identify_shocks(y, instrument = proxy, target = "a")
}
by_lasting <- function(y, shocks) identify_shocks(y, method = "long_run")
designs <- list(
  `Order` = design(
    t(chol(tcrossprod(tangled))), function(y, shocks) identify_shocks(y, order = series)
  ),
  `Long run` = design(lasting, by_lasting),
  `Long run, with the true order stated` = design(lasting, function(y, shocks) {
    identify_shocks(y, p = 2, method = "long_run")
  }),
  `Zeros, one more than needed` = design(
    sparse, function(y, shocks) identify_shocks(y, zeros = ifelse(sparse == 0, 0, NA))
  ),
  `Volatility, stated date` = design(
    tangled, function(y, shocks) identify_shocks(y, breaks = rows / 2 + 1), two_regimes
  ),
  `Volatility, regimes found` = design(
    tangled, function(y, shocks) identify_shocks(y), two_regimes
  ),
  `Instrument for two thirds of the rows` = design(tangled, by_instrument),
  `Local projections, long run` = design(lasting, by_lasting, method = "projection"),
  `Local projections, instrument` = design(tangled, by_instrument, method = "projection")
)

# A fit that weights by the volatility has shocks of another size, so each is scaled to its series.
one_run <- function(design) {
  shocks <- matrix(rnorm(3 * rows), rows) * design$sizes
  model <- var_model(lapply(lags, `dimnames<-`, list(series, series)))
  y <- simulate_var(model, rows, noise = shocks %*% t(design$impact))
  fit <- design$identify(y, shocks)
  unit <- if (is.matrix(design$sizes)) TRUE
  found <- impulse_response(
    fit, horizon = max(steps), level = 0.9, unit = unit, method = design$method
  )
  impact <- if (is.null(unit)) design$impact else sweep(design$impact, 2, diag(design$impact), "/")
  impact <- impact[, seq_len(ncol(fit$impact)), drop = FALSE]
  plain <- coef(impulse_response(model, horizon = max(steps), shocks = "unit"))
  covered <- vapply(steps + 1, function(step) {
    inside <- holds(found$lower[, , step], plain[, , step] %*% impact, found$upper[, , step])
    mean(inside[found$upper[, , step] - found$lower[, , step] > 1e-9])
  }, 0)
  doubted <- any(doubts(fit)$doubt == "identification")
  c(covered, mean(abs(found$response[, , 1] - impact)), doubted)
}
means <- t(vapply(designs, function(design) {
  colMeans(simulate_runs(300, function() one_run(design)))
}, numeric(length(steps) + 2)))
colnames(means) <- c(paste("Step", steps), "Error of the impact", "Doubted")
publish(
  "shocks-coverage", data.frame(Method = names(designs), fixed(means, 3), check.names = FALSE)
)
