# The size and speed of the rank tests, and the verdicts on single series.
source("bench/common.R")
need_packages("urca")

# Three series with `rank` relations. `late` scales the shocks of the last quarter.
system_of <- function(rows, rank, drift, late) {
  shocks <- matrix(rnorm(3 * rows), rows) * ifelse(seq_len(rows) > 0.75 * rows, late, 1)
  y <- apply(shocks + drift, 2, cumsum)
  if (rank == 1) y[, 1] <- y[, 2] + stats::filter(shocks[, 1], 0.5, "recursive")
  y
}
designs <- expand.grid(rows = c(100, 200), rank = 0:1, kind = 1:3)
kinds <- data.frame(
  name = c("Plain", "Drift", "Volatility break"), drift = c(0, 0.5, 0), late = c(1, 1, 4)
)
publish("levels-size", Map(function(rows, rank, kind) {
  rejected <- colMeans(simulate_runs(400, function() {
    y <- system_of(rows, rank, kinds$drift[kind], kinds$late[kind])
    unlist(tidy(cointegration_rank(y, n_boot = 199))[rank + 1, c("p_trace", "p_eigen")]) <= 0.05
  }))
  list(
    Design = kinds$name[kind], `T` = rows, `True rank` = rank, Trace = fixed(rejected[1], 3),
    `Maximum eigenvalue` = fixed(rejected[2], 3)
  )
}, designs$rows, designs$rank, designs$kind))

series <- list(
  `Root 0.5` = function() c(arima.sim(list(ar = 0.5), 200)),
  `Root 0.9` = function() c(arima.sim(list(ar = 0.9), 200)),
  `Root 0.5 and a trend` = function() c(arima.sim(list(ar = 0.5), 200)) + 1:200 / 40,
  `Random walk` = function() cumsum(rnorm(200)), `With drift` = function() cumsum(rnorm(200, 0.5)),
  `Summed twice` = function() cumsum(cumsum(rnorm(200)))
)
verdicts <- c("stationary", "trend-stationary", "I(1)", "I(2)", "cannot tell")
publish("levels-order", Map(function(name, draw) {
  found <- simulate_runs(200, function() verdicts == tidy(integration_order(draw()))$verdict)
  c(list(Series = name), stats::setNames(as.list(fixed(colMeans(found))), verdicts))
}, names(series), series))

y <- `colnames<-`(system_of(200, 1, 0, 1), c("a", "b", "c"))
times <- fastest(list(
  function() cointegration_rank(y, p = 2, n_boot = 999), function() urca::ca.jo(y, K = 2)
)) / c(3 * 999, 1)
publish("levels-speed", list(list(
  `One replicate (us)` = figures(1e6 * times[1]), `urca::ca.jo (us)` = figures(1e6 * times[2]),
  Ratio = figures(times[2] / times[1])
)))
