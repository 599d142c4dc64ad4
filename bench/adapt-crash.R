# How far two quarters like those of 2020 move the shares of the README's example.
source("bench/common.R")
growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
crash <- rbind(c(-0.09, -0.10, -0.15, -0.01, 0.05), c(0.075, 0.09, 0.16, 0.01, 0.02))

publish("adapt-crash", lapply(c(TRUE, FALSE), function(adapt) {
  shares <- function(y) coef(causality_distribution(y, adapt = adapt, n_boot = 0))
  before <- shares(growth)
  moves <- vapply(seq_len(nrow(growth) - 1), function(row) {
    growth[row + 0:1, ] <- growth[row + 0:1, ] + crash
    100 * max(abs(suppressWarnings(shares(growth)) - before))
  }, 0)
  list(
    Model = if (adapt) "Default" else "Textbook",
    `Dates with no move over 10 points` = fixed(mean(moves <= 10), 3),
    `Median largest move (points)` = fixed(median(moves), 1)
  )
}))
