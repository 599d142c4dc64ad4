growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))

plain <- function(y) matrix(y, nrow(y), dimnames = list(NULL, colnames(y)))

by_rows <- function(..., series = NULL) {
  values <- c(...)
  matrix(values, sqrt(length(values)), byrow = TRUE, dimnames = list(series, series))
}

three_model <- function() {
  var_model(by_rows(0.5, 0.3, 0, 0.2, 0.4, 0.3, 0.3, 0, 0.5, series = c("a", "b", "c")))
}

three_series <- function(rows = 80, seed = 1) {
  withr::with_seed(seed, simulate_var(three_model(), rows))
}

# A stable model with correlated shocks and the given largest root.
random_model <- function(n, p, root = 0.8, mask = TRUE) {
  lags <- array(rnorm(n * n * p), c(n, n, p)) * as.vector(mask)
  shrink <- root / var_model(lags)$roots[1]
  var_model(lags * shrink^slice.index(lags, 3), crossprod(matrix(rnorm(2 * n * n), 2 * n)) / n)
}

# Hu's Figure 10.
worked_example <- function() {
  as_influence(by_rows(
    1 / 3, 2 / 3, 0, 0, 0, 0, 2 / 3, 1 / 3, 0, 0, 0, 0, 0, 0, 1 / 4, 3 / 4, 0, 0,
    0, 0, 1 / 5, 4 / 5, 0, 0, 1 / 4, 0, 1 / 4, 0, 1 / 4, 1 / 4, 0, 1 / 6, 1 / 6, 1 / 3, 1 / 6, 1 / 6
  ))
}

random_stochastic <- function(n, mask = TRUE) {
  weights <- matrix(rexp(n * n), n) * mask
  weights / rowSums(weights)
}

# Third-party data are not part of the package.
shared_file <- function(...) {
  path <- file.path(Sys.getenv("VARCAUSE_SHARED"), "data", ...)
  testthat::skip_if_not(
    nzchar(Sys.getenv("VARCAUSE_SHARED")) && file.exists(path), "no shared data"
  )
  path
}

canada <- function() {
  testthat::skip_if_not_installed("vars")
  get(utils::data("Canada", package = "vars", envir = environment()))
}

ignoring_roots <- function(code) suppressWarnings(code, classes = "varcause_root_warning")

seeded <- function(code, seed = 1) withr::with_seed(seed, code)

# "1>2 2>3" as a logical matrix [effect, cause].
graph_of <- function(text, n) {
  ends <- matrix(as.integer(strsplit(text, "[ >]")[[1]]), ncol = 2, byrow = TRUE)
  replace(by_pair(FALSE, paste0("y", seq_len(n))), ends[, 2:1, drop = FALSE], TRUE)
}

graph_series <- function(graph, rows = 400, sigma = NULL, seed = 1) {
  seeded(simulate_var(var_model(0.4 * graph + diag(0.3, nrow(graph)), sigma), rows), seed)
}

solar_truth <- array(
  c(by_rows(0, 0, 0, -1, 0, 0, 1.5, 2, 0), by_rows(0, 0, 0, 0, 0, 0, 0.5, 1.5, 0)), c(3, 3, 2)
)

# Data from structural coefficients [effect, cause, lag 0..p], with uniform shocks.
structural_series <- function(structural, rows, seed = 1) {
  n <- nrow(structural)
  impact <- solve(diag(n) - structural[, , 1])
  model <- var_model(lapply(2:dim(structural)[3], function(lag) impact %*% structural[, , lag]))
  seeded(simulate_var(model, rows, matrix(runif(n * rows), rows) %*% t(impact)), seed)
}

# Section 4.3 of Geiger et al.; the third series is hidden.
confounded_model <- function() var_model(by_rows(0.9, 0, 0.5, 0.1, 0.1, 0.8, 0, 0, 0.9))

spiky_noise <- function(n) rnorm(n, sd = sqrt(ifelse(runif(n) < 0.2, 4.8, 0.05)))

confounded_series <- function(rows, seed = 1) {
  seeded(simulate_var(confounded_model(), rows, spiky_noise), seed)[, 1:2]
}

# Quarterly series a, b and c in which only a causes b, with any of the usual faults at known dates.
faulty_series <- function(faults = character(), rows = 200, seed = 1, period = 4) {
  model <- var_model(by_rows(0.5, 0, 0, 0.5, 0.3, 0, 0, 0, 0.4, series = c("a", "b", "c")))
  size <- ifelse("volatility" %in% faults & seq_len(rows) > 0.75 * rows, 4, 1)
  y <- seeded(simulate_var(model, rows, size * matrix(rnorm(3 * rows), rows)), seed)
  t <- seq_len(rows)
  if ("season" %in% faults) y <- y + 3 * sinpi(outer(2 * t / period, c(0, 0.5, 0.8), "+"))
  if ("trend" %in% faults) y <- y + outer(t / rows, c(8, -6, 5))
  if ("shift" %in% faults) y <- y + outer(t >= 101, c(4, -4, 3))
  if ("outliers" %in% faults) {
    y[61:62, ] <- y[61:62, ] + rbind(c(-12, -10, 11), c(9, 8, -10))
    y[30, "a"] <- y[30, "a"] + 13
  }
  ts(y, start = 1970, frequency = period)
}

all_faults <- c("season", "trend", "shift", "outliers", "volatility")

adapted_steps <- function(y, ..., adapt = TRUE) {
  setdiff(fit_var(y, ..., adapt = adapt)$adaptations$step, "order")
}

# Units with their own means, in which b causes a by `effect`. Their shocks are correlated 0.45.
unit_panel <- function(units, rows, effect = 0, seed = 1) {
  model <- var_model(by_rows(0.6, effect, 0, 0.5, series = c("a", "b")), by_rows(1, 0.45, 0.45, 1))
  seeded(seed = seed, lapply(seq_len(units), function(unit) {
    simulate_var(model, rows, burn_in = 20) + rep(rnorm(2, sd = 2), each = rows)
  }))
}

# a and c wander. b closes 0.3 of its gap to a in each period, and follows the changes of c.
tied_model <- function() {
  pulled <- by_rows(0, 0, 0, 0.3, -0.3, 0, 0, 0, 0, series = c("a", "b", "c"))
  changes <- by_rows(0.3, 0, 0, 0, 0.2, 0.4, 0, 0, 0.3)
  var_model(list(diag(3) + pulled + changes, -changes))
}

tied_series <- function(rows = 300, seed = 1) seeded(simulate_var(tied_model(), rows), seed)

# One edge into every other series, at lag 1 or 2. `common` is the correlation of the shocks.
wide_system <- function(n = 60, rows = 100, common = 0, seed = 1) {
  seeded(seed = seed, {
    lags <- array(c(diag(0.3, n), numeric(n^2)), c(n, n, 2))
    effects <- seq(2, n, 2)
    causes <- vapply(effects, function(effect) sample(setdiff(seq_len(n), effect), 1), 0)
    lags[cbind(effects, causes, rep_len(1:2, length(effects)))] <- rep_len(c(0.6, 0.6, -0.6), n / 2)
    model <- var_model(lags, (1 - common) * diag(n) + common)
    graph <- rowSums(model$A != 0, dims = 2) > 0 & diag(n) == 0
    list(model = model, graph = graph, y = simulate_var(model, rows))
  })
}

edge_score <- function(result, graph) {
  edges <- causal_edges(result)
  found <- sprintf("%s -> %s", edges$cause, edges$effect)
  2 * sum(found %in% edge_labels(graph)) / (length(found) + sum(graph))
}

edges_of <- function(result) with(causal_edges(result), sprintf("%s -> %s", cause, effect))

quick_answer <- function(y, ..., n_draws = 200) varcause(y, ..., n_draws = n_draws)

# Series a, b and c with the given own lags, in which b takes `link` of a within the period.
same_period_series <- function(own, link = 0.8, rows = 600, shocks = rnorm(3 * rows), seed = 1) {
  impact <- solve(diag(3) - by_rows(0, 0, 0, link, 0, 0, 0, 0, 0, series = c("a", "b", "c")))
  model <- var_model(`dimnames<-`(impact %*% diag(own), dimnames(impact)))
  seeded(simulate_var(model, rows, matrix(shocks, rows) %*% t(impact)), seed)
}

# a and b share a shock, and nothing else joins the three series.
shared_shock_series <- function(own, rows = 600, seed = 1) {
  lags <- `dimnames<-`(diag(own), rep(list(c("a", "b", "c")), 2))
  seeded(simulate_var(var_model(lags, by_rows(1, 0.6, 0, 0.6, 1, 0, 0, 0, 1)), rows), seed)
}

published_data <- function(name) read.csv(shared_file("published", paste0(name, ".csv")))

# a acts on b after `delay` periods, and c is unrelated.
delayed_series <- function(delay, rows = 300, seed = 1) {
  seeded(seed = seed, {
    a <- rnorm(rows + delay)
    cbind(a = a[-seq_len(delay)], b = 0.8 * a[seq_len(rows)] + rnorm(rows), c = rnorm(rows))
  })
}

# Independent autoregressions, to each of which twice z is added in its own period only.
driven_series <- function(rows = 300, seed = 1) {
  seeded(seed = seed, {
    z <- rnorm(rows)
    y <- replicate(4, c(arima.sim(list(ar = 0.5), rows))) + 2 * z
    list(y = `colnames<-`(y, letters[1:4]), xreg = cbind(z))
  })
}

# The first `kept` rows stay complete.
with_gaps <- function(y, share = 0.15, kept = 0, seed = 1) {
  replace(y, seeded(runif(length(y)), seed) < share & row(y) > kept, NA)
}

# A persistent cause `a` of `b`, whose readings have noise, beside an unrelated `c`.
noisy_chain <- function(rows = 600, size = 1.5, seed = 2) {
  model <- var_model(by_rows(0.9, 0, 0, 0.5, 0.6, 0, 0, 0, 0.5, series = c("a", "b", "c")))
  truth <- seeded(simulate_var(model, rows), seed)
  list(truth = truth, y = truth + seeded(outer(rnorm(rows), c(size, 0, 0)), seed + 1000))
}

# Monthly `a` drives `b`, which drives `c`. `summary` turns each quarter of `b` into one value.
monthly_chain <- function(summary = mean, years = 30, seed = 1) {
  model <- var_model(by_rows(0.5, 0, 0, 0.5, 0.5, 0, 0, 0.5, 0.3, series = c("a", "b", "c")))
  truth <- ts(seeded(simulate_var(model, 12 * years), seed), start = 1990, frequency = 12)
  list(truth = truth, parts = list(truth[, c("a", "c")], b = aggregate(truth[, "b"], 4, summary)))
}

# `link` of `a` and `c` acts on `b`. Each series also has 0.3 of its own last value.
curved_series <- function(link, lag = 1, rows = 500, seed = 1, noise = rnorm) {
  y <- matrix(seeded(noise(3 * rows), seed), rows, dimnames = list(NULL, c("a", "b", "c")))
  for (t in 2:rows) {
    y[t, ] <- y[t, ] + 0.3 * y[t - 1, ]
    y[t, "b"] <- y[t, "b"] + link(y[t - lag, "a"], y[t - lag, "c"])
  }
  y
}

# An impact matrix that no order of the series gives.
tangled_impact <- function() {
  by_rows(1, 0.5, -0.3, -0.4, 1, 0.4, 0.3, -0.5, 1, series = c("a", "b", "c"))
}

# Three series driven by `shocks`, rows by 3, through an impact matrix.
shocked_series <- function(shocks, impact = tangled_impact()) {
  lags <- by_rows(0.5, 0.1, 0, 0.2, 0.4, -0.1, 0, 0.3, 0.3, series = c("a", "b", "c"))
  simulate_var(var_model(lags), nrow(shocks), noise = shocks %*% t(impact))
}

normal_shocks <- function(rows, seed = 1) seeded(matrix(rnorm(3 * rows), rows), seed)
