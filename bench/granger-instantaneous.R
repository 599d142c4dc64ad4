# The size of instantaneous_test() where the textbook statistic fails.
source("bench/common.R")

# One scale for all series in a row makes the shocks uncorrelated, but large at the same times.
shocks <- list(
  normal = function(rows, n) matrix(rnorm(rows * n), rows),
  `multivariate t(5)` = function(rows, n) matrix(rnorm(rows * n), rows) / sqrt(rchisq(rows, 5) / 5)
)
designs <- data.frame(
  first = c(4, 1, 1, 4, 1), second = c(5, 1, 1, 5, 1), p = c(4, 1, 1, 1, 1),
  rows = c(100, 100, 500, 200, 60), law = names(shocks)[c(1, 2, 2, 2, 1)]
)
publish("granger-instantaneous-hard", lapply(split(designs, seq_len(nrow(designs))),
  function(case) {
  n <- case$first + case$second
  model <- var_model(diag(0.5, n))
  rejected <- colMeans(simulate_runs(2000, function() {
    y <- simulate_var(model, case$rows, shocks[[case$law]](case$rows, n))
    rejects <- function(...) instantaneous_test(y, model$series[1:case$first], ...)$p.value <= 0.05
    c(rejects(), rejects(p = case$p, adapt = TRUE), rejects(p = case$p))
  }))
  list(
    Groups = paste(case$first, "and", case$second), Shocks = case$law, `T` = case$rows, p = case$p,
    Default = fixed(rejected[1], 3), `With p, adapted` = fixed(rejected[2], 3),
    `With p, textbook` = fixed(rejected[3], 3)
  )
}))
