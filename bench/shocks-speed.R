# The speed of long-run bands beside vars', and of sign restrictions beside base R.
source("bench/common.R")
need_packages("vars")
published <- function(name) read.csv(shared_data("published", paste0(name, ".csv")))[-1]

growth <- published("bq1989")
replicates <- 200
peer <- vars::BQ(vars::VAR(growth, p = 8))
ours <- function(...) {
  function() {
    fit <- identify_shocks(growth, p = 8, method = "long_run")
    impulse_response(fit, horizon = 40, n_boot = replicates, ...)
  }
}
bands <- fastest(list(
  vars = function() vars::irf(peer, n.ahead = 40, runs = replicates),
  textbook = ours(correct_bias = FALSE), default = ours()
))

# The responses are computed once, and a rotation costs one QR and one product.
rotate_in_r <- function(responses, signs, tries) {
  n <- ncol(responses)
  accepted <- 0
  for (try in seq_len(tries)) {
    factors <- qr.default(matrix(rnorm(n * n), n))
    rotation <- qr.Q(factors) * rep(sign(diag(factors$qr)), each = n)
    signed <- (responses %*% rotation[, seq_len(ncol(signs)), drop = FALSE]) * signs
    met <- colSums(signed < 0, na.rm = TRUE) == 0 | colSums(signed > 0, na.rm = TRUE) == 0
    accepted <- accepted + all(met)
  }
  accepted / tries
}
fit <- suppressWarnings(fit_var(published("uhlig2005"), p = 12))
cholesky <- coef(impulse_response(fit, horizon = 5, order = fit$series, n_boot = 0))
stacked <- do.call(rbind, asplit(cholesky, 3))
all_signs <- cbind(
  policy = c(y = NA, pi = -1, comm = -1, res = NA, nbres = -1, ff = 1),
  demand = c(1, 1, NA, NA, NA, 1), supply = c(1, -1, NA, NA, NA, NA)
)
rotations <- lapply(c(1, 3), function(count) {
  signs <- all_signs[, seq_len(count), drop = FALSE]
  identify <- function() identify_shocks(fit, signs = signs, steps = 6)
  set.seed(1)
  found <- identify()
  rate <- found$footing$statistic
  tries <- c(2000, ncol(found$identified$rotation) / 6 / rate)
  in_r <- function(tries) rotate_in_r(stacked, signs[rep(1:6, 6), , drop = FALSE], tries)
  # Both must be doing the same job.
  stopifnot(abs(in_r(1e5) - rate) < 0.15 * rate + 4 * sqrt(rate / 1e5))
  tries / fastest(list(function() in_r(tries[1]), identify))
})

rates <- do.call(rbind, rotations)
publish("shocks-speed", data.frame(
  Job = c(
    paste0("Long-run bands, ", replicates, " replicates, ", c("textbook", "default"), ": seconds"),
    paste0("Signs for ", c("one shock", "three shocks"), " of six: rotations a second")
  ),
  Peer = figures(c(rep(bands[["vars"]], 2), rates[, 1])),
  varcause = figures(c(bands[-1], rates[, 2])),
  Ratio = figures(c(bands[["vars"]] / bands[-1], rates[, 2] / rates[, 1]))
))
