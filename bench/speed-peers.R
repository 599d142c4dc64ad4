# Each remaining method beside its fastest peer in R, or beside a stated baseline.
source("bench/common.R")
source("bench/confounded.R")
need_packages("vars", "lmtest")
set.seed(1)
y <- simulate_var(dense_model(6, 2), 500)
pair <- y[, 1:2]
confounded <- observe(example_matrix, 2, 1000)
fit <- fit_var(y, p = 2)
peer_fit <- vars::VAR(y, p = 2)

# One step of a forward search: each of four causes tested against two effects.
forward_step <- function() {
  lapply(3:6, function(j) vars::causality(vars::VAR(y[, c(1, 2, j)], p = 2), colnames(y)[j]))
}
job <- function(name, ours, peer_name, peer) {
  times <- fastest(list(ours, peer))
  list(
    varcause = name, ms = figures(1e3 * times[1]), Beside = peer_name,
    `ms ` = figures(1e3 * times[2]), Ratio = figures(times[2] / times[1])
  )
}

publish("speed-peers", list(
  job("`fit_var`", function() fit_var(y, p = 2), "`vars::VAR`", function() vars::VAR(y, p = 2)),
  job(
    "`select_lags`", function() select_lags(y, 10),
    "`vars::VARselect`", function() vars::VARselect(y, 10)
  ),
  job(
    "`impulse_response`, 199 replicates", function() impulse_response(fit, n_boot = 199),
    "`vars::irf`", function() vars::irf(peer_fit, n.ahead = 20, runs = 199)
  ),
  job(
    "`granger_test`", function() granger_test(pair, "y1", "y2", p = 2),
    "`lmtest::grangertest`", function() lmtest::grangertest(pair[, 1], pair[, 2], order = 2)
  ),
  job(
    "`granger_test`, 999 replicates", function() granger_test(fit, "y1", n_boot = 999),
    "`vars::causality`, with fixed regressors",
    function() vars::causality(peer_fit, "y1", boot = TRUE, boot.runs = 999)
  ),
  job(
    "`haugh_test`", function() haugh_test(pair, "y1", "y2", p = 2), "two `ar` fits and `ccf`",
    function() ccf(ar(pair[, 1])$resid, ar(pair[, 2])$resid, plot = FALSE, na.action = na.pass)
  ),
  job(
    "`informative_variables`, the whole search",
    function() informative_variables(fit, colnames(y)[3:6], c("y1", "y2"), n_boot = 0, n_test = 0),
    "its first step with `vars::causality`", forward_step
  ),
  job(
    "`rolling_causality`, 41 windows without bands",
    function() rolling_causality(fit, 100, step = 10, n_boot = 0),
    "a loop of `vars::fevd`, 20 steps",
    function() lapply(10 * 0:40, function(i) vars::fevd(vars::VAR(y[i + 1:100, ], p = 2), 20))
  ),
  job(
    "`hidden_var`, T = 1,000", function() hidden_var(confounded),
    "`vars::VAR`, which ignores the hidden series", function() vars::VAR(confounded)
  )
))
