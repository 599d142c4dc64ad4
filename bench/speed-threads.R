# The speed-up from a second thread, and the bootstrap's arithmetic as a share of the processor's
# peak.
source("bench/common.R")
source("bench/confounded.R")
set.seed(1)
fit <- fit_var(simulate_var(dense_model(9, 2), 1000), p = 2)
wide <- fit_var(simulate_var(dense_model(60, 1), 4000, "uniform"), p = 1)
confounded <- observe(example_matrix, 2, 5000)

jobs <- list(
  Bootstrap = function(threads) causality_distribution(fit, n_boot = 19999, threads = threads),
  `LiNGAM, 60 series, T = 4,000` = function(threads) var_lingam(wide, threads = threads),
  `LiNGAM bootstrap` = function(threads) var_lingam(fit, n_boot = 999, threads = threads),
  `Hidden-component restarts` = function(threads) hidden_var(confounded, threads = threads)
)
publish("speed-threads", lapply(names(jobs), function(name) {
  # Alternating the two keeps a drift in the machine's speed out of the ratio.
  times <- apply(replicate(7, vapply(1:2, function(threads) {
    set.seed(1)
    system.time(jobs[[name]](threads))[[3]]
  }, 0)), 1, min)
  list(
    Job = name, `One thread (s)` = figures(times[1]), `Two (s)` = figures(times[2]),
    `Speed-up` = fixed(times[1] / times[2])
  )
}))

# Twelve independent chains of multiply-adds, in registers and at the processor's full width.
Sys.setenv(PKG_CXXFLAGS = "-march=native")
peak_loop <- Rcpp::cppFunction(env = new.env(), "double peak_loop(double rounds, double factor) {
  typedef double Wide __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));
  Wide chains[12];
  for (int j = 0; j < 12; ++j) chains[j] = Wide{} + j * factor;
  for (long i = 0; i < (long) rounds; ++i) {
    _Pragma(\"GCC unroll 12\") for (int j = 0; j < 12; ++j) chains[j] = chains[j] * factor + factor;
  }
  for (int j = 1; j < 12; ++j) chains[0] += chains[j];
  double total = 0;
  for (unsigned lane = 0; lane < sizeof(Wide) / 8; ++lane) total += chains[0][lane];
  return total > 0 ? 24 * rounds * sizeof(Wide) / 8 : 0;
}")
peak <- peak_loop(1e7, 0.5) / seconds(function() peak_loop(1e7, 0.5))

# Simulation, autocovariances, factorisation and responses; the stability check is not counted.
useful_flops <- function(n, p, rows, horizon) {
  2 * n^2 * (rows * (2 * p + 1) + horizon * n * p) + (n * (p + 1))^3 / 3
}
publish("speed-peak", Map(function(n, p, rows, n_boot) {
  large <- fit_var(simulate_var(dense_model(n, p, 0.95), rows), p = p)
  shares <- influence_matrix(large, horizon = 100, order = large$series)
  replicates <- function(count) {
    seconds(function() local_causality(shares, effect = "y1", n_boot = count), repeats = 3)
  }
  rate <- useful_flops(n, p, rows, 100) * n_boot / (replicates(n_boot + 1) - replicates(1))
  list(
    Series = n, p = p, T = fixed(rows, 0), `GFLOP/s` = figures(rate / 1e9),
    Peak = figures(peak / 1e9), Share = paste0(round(100 * rate / peak), "%")
  )
}, c(9, 9, 32, 100), c(2, 2, 2, 4), c(100, 1000, 1000, 5000), c(2e4, 1e4, 1e3, 20)))
