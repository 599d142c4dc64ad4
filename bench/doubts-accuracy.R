# Whether doubts() names the fault that a fixed model ignores, and is silent when there is none.
source("bench/common.R")
source("bench/faults.R")

bent_case <- function() {
  case <- fault_case()
  case$y[-1, 2] <- case$y[-1, 2] + 0.4 * sd(case$y[, 2]) * scale(case$y[-200, 1])^2
  case
}
designs <- c(
  lapply(single_faults, function(faults) function() do.call(fault_case, faults)),
  `A squared lag` = bent_case,
  `None, 2 series, T = 60` = function() fault_case(n = 2, rows = 60),
  `None, T = 2,000` = function() fault_case(rows = 2000),
  `None, t(5) shocks` = function() fault_case(noise = function(count) rt(count, 5))
)
expected <- c(
  NA, "changing volatility", "changing volatility", "outliers", "outliers", "trend", "seasons",
  "shift in the mean", "serial correlation", "nonlinear relation", NA, NA, NA
)
publish("doubts-accuracy", Map(function(name, design, doubt) {
  means <- colMeans(simulate_runs(300, function() {
    case <- design()
    fit <- fit_var(case$y, p = 2)
    found <- doubts(fit)$doubt
    size <- mean(pair_p_values(granger_network(fit))[!case$graph] < 0.05, na.rm = TRUE)
    c(size, doubt %in% found, doubt %in% found[1], length(found) == 0)
  }), na.rm = TRUE)
  shown <- replace(fixed(means), c(is.nan(means[1]), is.na(doubt), is.na(doubt), FALSE), "-")
  list(
    Fault = name, `Textbook size` = shown[1], Named = shown[2], `Named first` = shown[3],
    `No doubts` = shown[4]
  )
}, names(designs), designs, expected))
