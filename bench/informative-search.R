# Exact recovery of the informative variables, and the cost of a large search.
source("bench/common.R")
series <- c(paste0("X", 1:3), paste0("Y", 1:4))
lags <- diag(0.4, 7)
dimnames(lags) <- list(series, series)
links <- cbind(c("X1", "X2", "X2", "X1", "Y3", "Y4"), c("Y1", "Y2", "X1", "X3", "Y1", "X1"))
lags[links] <- c(0.4, 0.4, 0.2, 0.3, 0.4, 0.3)
model <- var_model(lags, diag(0.7, 7) + 0.3)

publish("informative-recovery", lapply(c(
  "stepwise", "forward", "backward", "exhaustive"
), function(search) {
  right <- simulate_runs(1000, function() {
    fit <- fit_var(simulate_var(model, 300), p = 1)
    exact <- function(...) {
      found <- informative_variables(
        fit, series[4:7], series[1:3],
        search = search, n_boot = 0, n_test = 0, ...
      )
      setequal(c(found$causes, found$effects), c("Y1", "Y2", "X1", "X2"))
    }
    c(
      `Level 0.05` = exact(), `Level 0.01` = exact(alpha = 0.01),
      `Family-wise 0.05` = exact(familywise = TRUE)
    )
  })
  c(list(Search = search), as.list(fixed(colMeans(right), 3)))
}))

# The effect X follows Y1 and Y2 alone. The other causes have the same own lags and no effect.
tangled <- function(effects, correlation, rows = 300) {
  names <- c("X", paste0("Y", seq_len(nrow(correlation))))
  lags <- matrix(diag(0.4, length(names)), length(names), dimnames = list(names, names))
  lags["X", c("Y1", "Y2")] <- effects
  sigma <- diag(length(names))
  sigma[-1, -1] <- correlation
  simulate_var(var_model(lags, sigma), rows)
}
with_proxy <- function(weights) cov2cor(tcrossprod(rbind(diag(4)[1:3, ], weights)))
offsetting <- replace(diag(4), cbind(1:2, 2:1), 0.95)
designs <- list(
  `Y4 is nearly Y1 + Y2` = function() tangled(c(0.3, 0.3), with_proxy(c(1, 1, 0, 0.7))),
  `Y1 and Y2 offset each other` = function() tangled(c(0.6, -0.6), offsetting),
  `Ten causes correlated 0.7, T = 100` = function() tangled(c(0.4, 0.4), diag(0.3, 10) + 0.7, 100)
)
publish("informative-tangled", lapply(names(designs), function(name) {
  right <- simulate_runs(1000, function() {
    fit <- fit_var(designs[[name]](), p = 1)
    vapply(c("stepwise", "forward", "backward", "exhaustive"), function(search) {
      found <- informative_variables(
        fit, fit$series[-1], "X", search = search, n_boot = 0, n_test = 0
      )
      setequal(found$causes, c("Y1", "Y2"))
    }, NA)
  })
  c(list(Design = name), as.list(fixed(colMeans(right), 3)))
}))

setup <- quote({
  set.seed(1)
  lags <- diag(0.4, 30)
  lags[cbind(21:25, 1:5)] <- 0.3
  y <- simulate_var(var_model(lags), 1000)
  groups <- split(colnames(y), rep(1:2, c(20, 10)))
})
jobs <- list(
  `One test of all causes` = quote(granger_test(y, groups[[1]], groups[[2]], p = 4, horizon = 3)),
  `Stepwise search, defaults` = quote(
    informative_variables(y, groups[[1]], groups[[2]], p = 4, horizon = 3)
  ),
  `Backward search, no bootstrap` = quote(
    informative_variables(
      y, groups[[1]], groups[[2]],
      p = 4, horizon = 3, search = "backward", n_boot = 0
    )
  )
)
publish("informative-scale", lapply(names(jobs), function(name) {
  cost <- in_new_process(setup, jobs[[name]])
  list(Job = name, Seconds = figures(cost[["seconds"]]), `Peak MB` = fixed(cost[["megabytes"]], 0))
}))
