# Each method beside a plain peer that does the same job, which takes one of them over 50 ms.
source("bench/common.R")
need_packages("vars", "lmtest", "urca", "sandwich", "plm")
set.seed(1)
model <- dense_model(6, 2)
short <- simulate_var(model, 500)
long <- simulate_var(model, 50000)
pair <- simulate_var(dense_model(2, 2), 200000)
walks <- apply(simulate_var(model, 200000), 2, cumsum)
wide <- simulate_var(dense_model(30, 2), 1000)
panel <- data.frame(firm = rep(1:100, each = 50), year = 1951:2000, pair[1:5000, ])
fit <- fit_var(short, p = 2)
peer_fit <- vars::VAR(short, p = 2)
long_fit <- fit_var(long, p = 2)
peer_long_fit <- vars::VAR(long, p = 2)
wide_fit <- fit_var(wide, p = 2)
peer_wide_fit <- vars::VAR(wide, p = 2)

# The peers that take more than one call.
by_ar_and_ccf <- function(y) {
  ccf(ar(y[, 1])$resid, ar(y[, 2])$resid, plot = FALSE, na.action = na.pass)
}
two_sided_lm <- function(y, lags = 4) {
  effect <- embed(y[, 2], 2 * lags + 1)
  cause <- embed(y[, 1], 2 * lags + 1)[, -seq_len(lags)]
  regress <- function(response, regressors) lm(response ~ regressors)
  without_leads <- regress(cause[, 1], cbind(cause[, -1], effect[, -seq_len(lags)]))
  with_leads <- regress(cause[, 1], cbind(cause[, -1], effect))
  list(anova(without_leads, with_leads), Box.test(with_leads$residuals, 14, "Ljung-Box", 4))
}
recursion <- function(model, rows) {
  n <- length(model$series)
  lags <- matrix(model$A, n)
  y <- t(matrix(rnorm(n * rows), rows) %*% chol(model$sigma))
  for (t in 3:rows) y[, t] <- y[, t] + lags %*% c(y[, t - 1:2])
  t(y)
}
residual_tests <- function(fit) {
  list(vars::serial.test(fit), vars::normality.test(fit), vars::arch.test(fit))
}
# The statistics of one series, and those of the same regressions in resampled random walks.
unit_root_tests <- function(series, n_boot) {
  statistics <- function(y) {
    list(urca::ur.df(y, "drift"), urca::ur.df(y, "trend"), urca::ur.df(diff(y), "drift"))
  }
  resampled <- function() cumsum(diff(series) * sample(c(-1, 1), length(series) - 1, TRUE))
  list(statistics(series), urca::ur.kpss(series), replicate(n_boot, statistics(resampled())))
}
# One step of a forward search: each of four causes tested against two effects.
forward_step <- function(y) {
  lapply(3:6, function(j) vars::causality(vars::VAR(y[, c(1, 2, j)], p = 2), colnames(y)[j]))
}

cpu_seconds <- function(code) sum(system.time(suppressWarnings(suppressMessages(code)))[1:2])

# Processor time: the least of three alternating rounds, or one round of a job over a second.
job <- function(name, size, ours, peer_name, peer) {
  calls <- c(substitute(ours), substitute(peer))
  round <- function() vapply(calls, function(call) cpu_seconds(eval(call, globalenv())), 0)
  times <- round()
  for (again in 1:2) if (max(times) < 1) times <- pmin(times, round())
  times <- pmax(times, 1e-3)
  list(
    varcause = name, Job = size, ms = figures(1e3 * times[1]), Beside = peer_name,
    `ms ` = figures(1e3 * times[2]), Ratio = figures(times[2] / times[1])
  )
}

on_long <- "6 series, T = 50,000"
on_walks <- "6 series, T = 200,000"
on_pair <- "2 series, T = 200,000"
publish("speed-peers", list(
  job("`fit_var`", on_long, fit_var(long, p = 2), "`vars::VAR`", vars::VAR(long, p = 2)),
  job(
    "`select_lags`", on_long, select_lags(long, 10), "`vars::VARselect`", vars::VARselect(long, 10)
  ),
  job(
    "`check_var`", on_long, check_var(long_fit),
    "the serial, normality and ARCH tests of vars", residual_tests(peer_long_fit)
  ),
  job(
    "`predict`", "30 series, 100 steps", predict(wide_fit, 100),
    "that of vars", predict(peer_wide_fit, n.ahead = 100)
  ),
  job(
    "`simulate_var`", "6 series, T = 100,000", simulate_var(model, 1e5),
    "a loop in R", recursion(model, 1e5)
  ),
  job(
    "`impulse_response`", "6 series, 99 replicates", impulse_response(fit, n_boot = 99),
    "`vars::irf`", vars::irf(peer_fit, n.ahead = 20, runs = 99)
  ),
  job(
    "`variance_decomposition`", "30 series, 100 steps",
    variance_decomposition(wide_fit, horizons = 1:100, order = colnames(wide), n_boot = 0),
    "`vars::fevd`", vars::fevd(peer_wide_fit, 100)
  ),
  job(
    "`identify_shocks`, long run", on_long, identify_shocks(long, p = 2, method = "long_run"),
    "`vars::BQ`", vars::BQ(vars::VAR(long, p = 2))
  ),
  job(
    "`granger_test`", "2 series, T = 50,000", granger_test(long[, 1:2], "y1", "y2", p = 2),
    "`lmtest::grangertest`", lmtest::grangertest(long[, 1], long[, 2], order = 2)
  ),
  job(
    "`granger_test`, HC3", "2 series, T = 50,000",
    granger_test(long[, 1:2], "y1", "y2", p = 2, vcov = "HC3"), "the same with `sandwich::vcovHC`",
    lmtest::grangertest(long[, 1], long[, 2], order = 2, vcov = sandwich::vcovHC)
  ),
  job(
    "`granger_test`, bootstrap", "6 series, 1,999 replicates",
    granger_test(fit, "y1", n_boot = 1999), "`vars::causality`, with fixed regressors",
    vars::causality(peer_fit, "y1", boot = TRUE, boot.runs = 1999)
  ),
  job(
    "`instantaneous_test`", on_long, instantaneous_test(long, "y1", p = 2),
    "`vars::causality`", vars::causality(vars::VAR(long, p = 2), "y1")
  ),
  job(
    "`panel_granger_test`", "100 units, T = 50", panel_granger_test(panel, "y1", "y2", p = 2),
    "`plm::pgrangertest`", plm::pgrangertest(y2 ~ y1, panel, order = 2)
  ),
  job(
    "`haugh_test`", on_pair, haugh_test(pair, "y1", "y2", p = 2, null = "independence"),
    "two `ar` fits and `ccf`", by_ar_and_ccf(pair)
  ),
  job(
    "`sims_test`", on_pair, sims_test(pair, "y1", "y2", p = 2),
    "`lm`, `anova` and `Box.test`", two_sided_lm(pair)
  ),
  job(
    "`cointegration_rank`, statistics only", on_walks,
    cointegration_rank(walks, p = 2, n_boot = 0),
    "`urca::ca.jo`", urca::ca.jo(walks, "trace", K = 2)
  ),
  job(
    "`fit_var`, rank 2", on_walks, fit_var(walks, p = 2, rank = 2),
    "`vars::vec2var`", vars::vec2var(urca::ca.jo(walks, K = 2), 2)
  ),
  job(
    "`integration_order`", "T = 2,000, 19 replicates",
    integration_order(walks[1:2000, 1, drop = FALSE], p = 2, n_boot = 19),
    "a loop of `urca::ur.df`, and `ur.kpss`", unit_root_tests(walks[1:2000, 1], 19)
  ),
  job(
    "`informative_variables`, the whole search", on_long,
    informative_variables(long_fit, colnames(long)[3:6], c("y1", "y2"), n_boot = 0, n_test = 0),
    "its first step with `vars::causality`", forward_step(long)
  ),
  job(
    "`rolling_causality`, without bands", "6 series, 41 windows",
    rolling_causality(fit, 100, step = 10, n_boot = 0), "a loop of `vars::fevd`, 20 steps",
    lapply(10 * 0:40, function(i) vars::fevd(vars::VAR(short[i + 1:100, ], p = 2), 20))
  )
))
