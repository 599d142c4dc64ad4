# How long varcause(y) takes with its printout, and how that grows with the data.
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
    function() {
      options(varcause.threads = threads)
      capture.output(varcause(y))
    }
  }
  values <- as.matrix(suppressMessages(as_series(y)))
  peer <- function() if (ncol(values) <= 5) vars::irf(vars::VAR(values, 2), runs = 999)
  times <- fastest(list(on_threads(1), on_threads(2), peer), rounds = 3)
  list(
    Data = name, Seconds = figures(times[1]),
    `Times faster than vars` = if (ncol(values) <= 5) figures(times[3] / times[1]) else "-",
    `Speed-up on two threads` = fixed(times[1] / times[2])
  )
}, names(cases), cases))

cost_of <- function(data) {
  setup <- bquote({
    source("bench/wide.R")
    chain <- function(n, rows) {
      simulate_var(var_model(diag(0.4, n) + 0.3 * (row(diag(n)) == col(diag(n)) - 1)), rows)
    }
    panel <- function(units) lapply(seq_len(units), function(unit) chain(5, 50) + rnorm(1))
    set.seed(1)
    y <- .(data)
  })
  cost_words(in_new_process(setup, quote(capture.output(varcause(y)))))
}
sizes <- list(
  `Rows: 500, 5,000 and 50,000, of 5 series` = alist(chain(5, 500), chain(5, 5e3), chain(5, 5e4)),
  `Series: 10, 100 and 1,000, of 500 rows` =
    alist(wide_case(10, 500)$y, wide_case(100, 500)$y, wide_case(1000, 500)$y),
  `Units: 20, 200 and 2,000, of 5 series and 50 rows` = alist(panel(20), panel(200), panel(2000))
)
publish("answer-growth", Map(function(name, data) {
  c(list(Growing = name), setNames(lapply(data, cost_of), c("Base", "Times 10", "Times 100")))
}, names(sizes), sizes))
