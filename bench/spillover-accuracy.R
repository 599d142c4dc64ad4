# The coverage of connectedness' intervals, and the size and power of the evolving Granger test.
source("bench/common.R")

shocks <- list(
  normal = function(rows, n) matrix(rnorm(rows * n), rows),
  # The last quarter's shocks are four times larger.
  broken = function(rows, n) matrix(rnorm(rows * n), rows) * ifelse(1:rows > 0.75 * rows, 4, 1)
)
correlated <- function(model, correlation) {
  var_model(model$A, diag(1 - correlation, length(model$series)) + correlation)
}
systems <- list(
  `3 series, T = 200` = list(function() correlated(dense_model(3, 1, 0.7), 0.3), 200),
  `4 series, root 0.95, T = 200` = list(function() correlated(dense_model(4, 2, 0.95), 0.3), 200),
  `10 series, T = 300` = list(function() correlated(dense_model(10, 1, 0.6), 0.2), 300),
  `5 series, a total of 2%, T = 200` = list(function() var_model(diag(0.46, 5) + 0.04), 200),
  `4 series, t(5), T = 500` = list(function() correlated(dense_model(4, 1, 0.7), 0.5), 500, "t")
)
publish("spillover-coverage", lapply(names(systems), function(name) {
  system <- systems[[name]]
  covered <- simulate_runs(1000, function() {
    model <- system[[1]]()
    y <- simulate_var(model, system[[2]], c(system[-(1:2)], "gaussian")[[1]])
    truth <- connectedness(model, bands = 8)
    run <- function(...) connectedness(y, level = 0.9, n_boot = 199, ...)
    holds <- function(found, name) {
      mean(found$lower[[name]] <= truth[[name]] & truth[[name]] <= found$upper[[name]])
    }
    found <- run(bands = 8)
    window <- rolling_causality(y, nrow(y), what = "connectedness", level = 0.9)$total
    c(
      Total = holds(found, "total"), Net = holds(found, "net"), Cells = holds(found, "table"),
      `Within bands` = holds(found, "within"),
      `Total, as a window` = window$lower <= truth$total && truth$total <= window$upper,
      `Total, not corrected` = holds(run(correct_bias = FALSE), "total")
    )
  })
  c(list(System = name), as.list(fixed(colMeans(covered), 2)))
}))

# Own lags are 0.5, or 1 in levels. y1 drives y2 for 70 periods from a random date.
draw <- function(effect = 0, noise = "normal", own = 0.5, n = 2) {
  y <- shocks[[noise]](300, n) %*% chol(diag(0.7, n) + 0.3)
  active <- 1:300 %in% (sample(50:200, 1) + 1:70)
  for (t in 2:300) {
    y[t, ] <- y[t, ] + own * y[t - 1, ]
    y[t, 2] <- y[t, 2] + effect * active[t] * y[t - 1, 1]
  }
  `colnames<-`(y, paste0("y", 1:n))
}
designs <- list(
  `No causality` = list(), `No causality, 4 series` = list(n = 4),
  `No causality, volatility break` = list(noise = "broken"),
  `No causality, random walks` = list(own = 1), `An effect of 0.7` = list(0.7),
  `An effect of 0.7, volatility break` = list(0.7, "broken"), `An effect of 0.35` = list(0.35)
)
publish("spillover-evolving", lapply(names(designs), function(name) {
  found <- simulate_runs(500, function() {
    y <- do.call(draw, designs[[name]])
    run <- function(...) evolving_granger_test(y, "y1", "y2", window = 50, n_boot = 99, ...)
    c(
      run()$methods$episodes, nrow(run(p = 1, extra_lags = sum(designs[[name]]$own))$episodes),
      nrow(run(vcov = "HC0", method = "rolling")$episodes)
    ) > 0
  })
  titles <- c("**Recursive**", "Rolling", "Forward", "Recursive, p = 1", "Rolling, HC0")
  c(list(Design = name), setNames(as.list(fixed(colMeans(found), 3)), titles))
}))
