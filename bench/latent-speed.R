# How the cost of latent values grows with the rows, and what looking for them costs clean data.
source("bench/common.R")
source("bench/latent.R")

designs <- list(
  `10% missing` = quote(with_holes(fault_case(rows = rows), 0.1)),
  Noise = quote(noisy_case(rows = rows)), `Mixed frequencies` = quote(mixed_case(rows %/% 12))
)
publish("latent-growth", lapply(names(designs), function(name) {
  costs <- vapply(c(1000, 10000), function(rows) {
    setup <- bquote({
      source("bench/latent.R")
      set.seed(1)
      rows <- .(rows)
      y <- .(designs[[name]])$y
    })
    in_new_process(setup, quote(varcause(y, n_draws = 1000)))
  }, numeric(2))
  list(
    Design = name, `Seconds, 1,000 rows` = fixed(costs[1, 1], 1),
    `10,000 rows` = fixed(costs[1, 2], 1), `Peak MB, 1,000 rows` = fixed(costs[2, 1], 0),
    `MB, 10,000 rows` = fixed(costs[2, 2], 0)
  )
}))

other_steps <- setdiff(names(varcause:::adaptation_steps()), c("gaps", "noise"))
clean <- list(
  `The gaps' design` = fault_case, `The noise's design` = function() noisy_case(0),
  `Links within the period` = function() within_case(4, 3, 2),
  `Paper's graphs, T = 100` = share_designs[[1]]
)
publish("latent-clean", lapply(names(clean), function(name) {
  sums <- colSums(simulate_runs(60, seed = 7e4, function() {
    case <- clean[[name]]()
    unlist(lapply(list(with = TRUE, without = other_steps), function(steps) {
      time <- system.time(found <- found_graph(varcause(case$y, adapt = steps)), FALSE)[[1]]
      c(time = time, twice = 2 * sum(found & case$graph), both = sum(found, case$graph))
    }))
  }))
  f1 <- function(kind) fixed(sums[[paste0(kind, ".twice")]] / sums[[paste0(kind, ".both")]], 3)
  list(
    `Clean design` = name, F1 = f1("with"), `F1 without the steps` = f1("without"),
    `Ratio of the times` = fixed(sums[["with.time"]] / sums[["without.time"]])
  )
}))
