# How long varcause(y) takes, with its printout.
source("bench/common.R")
source("bench/within.R")
need_packages("vars")
set.seed(1)
cases <- list(
  `The README's data` = diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")])),
  `Half-hourly demand and temperature` = suppressMessages(
    read_series(shared_data("directions", "energy_vic_halfhourly", "data.csv"))
  ),
  `5 series, T = 200` = within_case(4, 2, 1, n = 5, rows = 200)$y,
  `10 series, T = 500` = within_case(8, 4, 2, n = 10, rows = 500)$y,
  `20 series, T = 500` = within_case(16, 8, 4, n = 20, rows = 500)$y,
  `50 series, T = 1,000` = within_case(40, 20, 10, n = 50, rows = 1000)$y
)
publish("answer-speed", Map(function(name, y) {
  on_threads <- function(threads) {
    seconds(function() capture.output(varcause(y, threads = threads)), repeats = 3)
  }
  one <- on_threads(1)
  values <- as.matrix(suppressMessages(as_series(y)))
  peer <- function() vars::irf(vars::VAR(values, 2), runs = 999)
  list(
    Data = name, Seconds = figures(one), `On two threads` = figures(on_threads(2)),
    `Times faster than vars` = if (ncol(values) <= 5) figures(
      seconds(peer, repeats = 1) / one
    ) else "-"
  )
}, names(cases), cases))
