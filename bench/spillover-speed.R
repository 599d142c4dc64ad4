# Rolling connectedness and the evolving test, beside loops in R. Needs frequencyConnectedness.
source("bench/common.R")
need_packages("frequencyConnectedness", "zoo")
y <- as.matrix(read.csv(shared_data("published", "dy2012.csv"), row.names = 1))
elapsed <- function(code) system.time(code)[["elapsed"]]
row <- function(job, own, peer) {
  list(
    Job = job, `varcause (s)` = figures(own), `Peer (s)` = figures(peer),
    Ratio = figures(peer / own)
  )
}

roll <- function(...) {
  suppressWarnings(rolling_causality(y, 200, p = 4, what = "connectedness", ...))
}
invisible(capture.output(peer <- elapsed(frequencyConnectedness::spilloverRollingDY12(
  zoo::zoo(y, as.Date("2000-01-01") + seq_len(nrow(y))),
  n.ahead = 9, no.corr = FALSE, func_est = "VAR", params_est = list(p = 4), window = 200
))))
rolling <- list(
  row("Rolling connectedness, no bands", seconds(function() roll(n_boot = 0)), peer),
  row("The same with 199 replicates per window", elapsed(roll()), peer)
)

set.seed(1)
y <- simulate_var(dense_model(4, 2, 0.7), 600)
regressors <- cbind(1, y[2:599, ], y[1:598, ])
tested <- c(2, 6)
by_lm_fit <- function(robust) {
  vapply(118:598, function(last) {
    max(vapply(seq_len(last - 117), function(first) {
      x <- regressors[first:last, ]
      fit <- lm.fit(x, y[first:last + 2, 2])
      bread <- chol2inv(fit$qr$qr[1:9, ])[, tested]
      covariance <- if (robust) {
        crossprod(x %*% bread * fit$residuals)
      } else {
        bread[tested, ] * sum(fit$residuals^2) / fit$df.residual
      }
      sum(fit$coefficients[tested] * solve(covariance, fit$coefficients[tested]))
    }, 0))
  }, 0)
}
evolving <- lapply(c("const", "HC0"), function(vcov) {
  peer <- elapsed(expected <- by_lm_fit(vcov == "HC0"))
  own <- elapsed(test <- evolving_granger_test(y, "y1", "y2", p = 2, vcov = vcov))
  stopifnot(isTRUE(all.equal(test$sequences$statistic[seq_along(expected)], expected)))
  row(paste0("Evolving test, `vcov = \"", vcov, "\"`"), own, peer)
})
publish("spillover-speed", c(rolling, evolving))
