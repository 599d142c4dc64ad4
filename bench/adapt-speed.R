# The time that adaptation takes, beside choosing the order and fitting with vars.
source("bench/common.R")
source("bench/faults.R")

designs <- list(None = NULL, All = c("season", "trend", "shift", "spikes", "garch"))
settings <- expand.grid(faults = names(designs), rows = c(200, 2000, 20000), stringsAsFactors = FALSE)
publish("adapt-speed", Map(function(faults, rows) {
  set.seed(1)
  samples <- replicate(5, fault_case(designs[[faults]], rows = rows)$y, simplify = FALSE)
  each <- function(call) seconds(function() for (y in samples) call(y), 3) / length(samples)
  ours <- each(function(y) suppressWarnings(fit_var(y, adapt = TRUE)))
  peer <- each(function(y) vars::VAR(y, p = vars::VARselect(y)$selection[["SC(n)"]]))
  list(
    Faults = faults, T = figures(rows), `varcause (ms)` = figures(1e3 * ours),
    `vars (ms)` = figures(1e3 * peer), `Share of vars' time` = fixed(ours / peer)
  )
}, settings$faults, settings$rows))
