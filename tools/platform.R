# Runs the methods that call LAPACK from their workers. .ci/run starts it under a threaded OpenBLAS
# and with the small default stack of macOS.
library(varcause)
stopifnot(any(grepl("openblas", readLines("/proc/self/maps"))))
set.seed(1)
y <- simulate_var(var_model(diag(0.5, 30) + 0.01), 400)
calls <- list(
  function(threads) {
    spectral_causality(y, "y1", "y2", p = 4, n_boot = 8, n_frequencies = 8, threads = threads)
  },
  function(threads) {
    causality_distribution(y, p = 2, band = c(4, 16), n_boot = 8, threads = threads)
  },
  function(threads) {
    cointegration_rank(apply(y[, 1:10], 2, cumsum), p = 2, n_boot = 19, threads = threads)
  }
)
for (call in calls) {
  tables <- lapply(1:2, function(threads) withr::with_seed(1, as.data.frame(call(threads))))
  stopifnot(isTRUE(all.equal(tables[[1]], tables[[2]])))
}
