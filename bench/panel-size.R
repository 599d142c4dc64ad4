# Tests of an absent edge in panels whose units differ in their means.
source("bench/common.R")
model <- var_model(diag(c(0.6, 0.5)), by_rows(1, 0.45, 0.45, 1))

panel <- function(units, rows, spread, common) {
  kept <- rep(seq_len(rows + 20), units) > 20
  unit <- rep(seq_len(units), each = rows)
  means <- matrix(rnorm(2 * units, sd = spread), units)[unit, ] + rnorm(rows, sd = common)
  table <- data.frame(unit, t = seq_len(rows), simulate_var(model, length(kept))[kept, ] + means)
  as_series(table, unit = "unit")
}
designs <- data.frame(
  units = c(15, 100, 200, 4, 100, 30), rows = c(30, 11, 21, 60, 11, 20),
  spread = c(1, 1, 1, 1, 0.4, 1), common = c(0, 0, 0, 0, 0, 1)
)
publish("panel-size", Map(function(units, rows, spread, common) {
  rejected <- colMeans(simulate_runs(600, function() {
    y <- panel(units, rows, spread, common)
    tests <- list(
      granger_test(y, "y1"), granger_test(y, "y1", p = 1), panel_granger_test(y, "y1", "y2", p = 1)
    )
    vapply(tests, function(test) test$p.value <= 0.05, NA)
  }))
  list(
    `Units x rows` = paste(units, "x", rows), `Spread of the means` = spread,
    `Common shocks` = common,
    Default = fixed(rejected[1], 3),
    `One intercept, p = 1` = fixed(rejected[2], 3),
    `Dumitrescu-Hurlin, p = 1` = fixed(rejected[3], 3)
  )
}, designs$units, designs$rows, designs$spread, designs$common))
