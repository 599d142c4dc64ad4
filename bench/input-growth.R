# Time and memory of reading, and of a panel's test, at two sizes a factor of ten apart.
source("bench/common.R")
path <- tempfile(fileext = ".csv")
cell <- function(cost) paste0(figures(cost[[1]]), " s, ", fixed(cost[[2]], 0), " MB")

file_cost <- function(rows) {
  time <- format(as.POSIXct("2000-01-01", tz = "UTC") + 600 * seq_len(rows))
  data.table::fwrite(data.frame(time, matrix(round(rnorm(3 * rows), 4), rows)), path)
  in_new_process(NULL, bquote(suppressMessages(fit_var(read_series(.(path)), p = 2))))
}
panel_cost <- function(units, call) {
  setup <- bquote({
    unit <- rep(seq_len(.(units)), each = 20)
    table <- data.frame(
      unit, year = 2001:2020, matrix(rnorm(3 * length(unit)), ncol = 3) + unit %% 7
    )
  })
  in_new_process(setup, bquote(suppressMessages(.(call))))
}
calls <- list(
  `granger_test(), long panel` = quote(granger_test(table, "X1", "X2")),
  `granger_test(), list of units` = quote(granger_test(split(table, unit), "X1", "X2")),
  `panel_granger_test()` = quote(panel_granger_test(table, "X1", "X2"))
)
publish("input-growth", c(
  list(list(
    Job = "read_series() and fit_var(), 100,000 rows", Base = cell(file_cost(1e5)),
    `Ten times as many` = cell(file_cost(1e6))
  )),
  Map(function(name, call) {
    list(
      Job = paste0(name, ", 500 units"), Base = cell(panel_cost(500, call)),
      `Ten times as many` = cell(panel_cost(5000, call))
    )
  }, names(calls), calls)
))
