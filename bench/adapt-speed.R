# The time that adaptation takes, beside choosing the order and fitting with vars.
source("bench/common.R")
source("bench/faults.R")
need_packages("vars")

designs <- list(
  None = NULL, Crash = "crash", Spikes = "spikes",
  All = c("season", "trend", "shift", "spikes", "garch")
)
settings <- expand.grid(
  faults = names(designs), rows = c(200, 2000, 20000), stringsAsFactors = FALSE
)
publish("adapt-speed", Map(function(faults, rows) {
  set.seed(1)
  samples <- replicate(5, fault_case(designs[[faults]], rows = rows)$y, simplify = FALSE)
  times <- fastest(list(
    function() for (y in samples) suppressWarnings(fit_var(y, adapt = TRUE)),
    function() for (y in samples) vars::VAR(y, p = vars::VARselect(y)$selection[["SC(n)"]])
  )) / length(samples)
  ours <- times[1]
  peer <- times[2]
  list(
    Faults = faults, T = figures(rows), `varcause (ms)` = figures(1e3 * ours),
    `vars (ms)` = figures(1e3 * peer), `Share of vars' time` = fixed(ours / peer)
  )
}, settings$faults, settings$rows))
