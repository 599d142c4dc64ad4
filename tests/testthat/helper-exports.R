# One small call of every exported function that takes data with columns "a" and "b".
exported_calls <- list(
  fit_var = function(y, ...) fit_var(y, ...),
  select_lags = function(y, ...) select_lags(y),
  check_var = function(y, ...) check_var(y, ...),
  simulate_var = function(y, ...) simulate_var(fit_var(y, ...), 5),
  predict = function(y, ...) predict(fit_var(y, ...), 2),
  completed = function(y, ...) fitted(fit_var(y, ...), what = "series"),
  impulse_response = function(y, ...) impulse_response(y, ..., horizon = 2, n_boot = 5),
  projection = function(y, ...) {
    impulse_response(y, ..., horizon = 2, n_boot = 5, method = "projection")
  },
  identify_shocks = function(y, ...) identify_shocks(y, ...),
  variance_decomposition = function(y, ...) {
    variance_decomposition(y, ..., horizons = 1:2, cumulative = "a", n_boot = 5)
  },
  historical_decomposition = function(y, ...) historical_decomposition(y, ..., without = "a"),
  influence_matrix = function(y, ...) influence_matrix(y, ...),
  causality_distribution = function(y, ...) causality_distribution(y, ..., n_boot = 5),
  local_causality = function(y, ...) local_causality(y, ..., steps = 2, n_boot = 5),
  causality_sensitivity = function(y, ...) causality_sensitivity(y, "a", "b", ...),
  varcause = function(y, ...) varcause(y, ..., n_draws = 20),
  causal_structure = function(y, ...) causal_structure(y, ..., n_draws = 20, n_boot = 5),
  hu = function(y, ...) causal_structure(y, ..., method = "hu", n_draws = 10, n_boot = 0),
  shares = function(y, ...) causal_structure(y, ..., method = "shares", n_draws = 20, n_boot = 0),
  exogeneity_test = function(y, ...) exogeneity_test(y, "a", ..., n_boot = 5),
  instantaneous_effect_test = function(y, ...) {
    instantaneous_effect_test(y, "a", "b", ..., n_boot = 5)
  },
  granger_test = function(y, ...) granger_test(y, "a", "b", ..., vcov = "HC", n_boot = 5),
  multi_step = function(y, ...) granger_test(y, "a", "b", ..., horizon = 2),
  instantaneous_test = function(y, ...) instantaneous_test(y, "a", "b", ...),
  granger_network = function(y, ...) granger_network(y, ...),
  haugh_test = function(y, ...) haugh_test(y, "a", "b", ...),
  sims_test = function(y, ...) sims_test(y, "a", "b", ...),
  spectral_sims = function(y, ...) sims_test(y, "a", "b", ..., filter = "spectral"),
  spectral_ratio = function(y, ...) sims_test(y, "a", "b", ..., filter = "ratio"),
  stepwise = function(y, ...) haugh_test(y, "a", "b", ..., method = "stepwise"),
  transfer = function(y, ...) haugh_test(y, "a", "b", ..., method = "transfer"),
  varma_test = function(y, ...) varma_test(y, "a", "b", ..., q = 1),
  lag_exclusion_test = function(y, ...) lag_exclusion_test(y, ...),
  causality_pattern = function(y, ...) causality_pattern(y, ..., pair = c("a", "b")),
  spectral_causality = function(y, ...) {
    spectral_causality(y, "a", "b", ..., n_frequencies = 4, n_boot = 5)
  },
  informative_variables = function(y, ...) informative_variables(y, "a", "b", ..., n_boot = 5),
  var_lingam = function(y, ...) var_lingam(y, ..., n_boot = 5),
  total_effects = function(y, ...) total_effects(var_lingam(y, ..., method = "ica")),
  hidden_var = function(y, ...) hidden_var(y, ..., n_starts = 2),
  covariance = function(y, ...) hidden_var(y, method = "covariance", ...),
  check_hidden_var = function(y, ...) check_hidden_var(y, ...),
  rolling_causality = function(y, ...) rolling_causality(y, max(1, NROW(y) - 2), ...),
  connectedness = function(y, ...) connectedness(y, ..., bands = 4, n_boot = 5),
  rolling_connectedness = function(y, ...) {
    rolling_causality(y, max(1, NROW(y) - 2), ..., what = "connectedness", n_boot = 5)
  },
  evolving_granger_test = function(y, ...) evolving_granger_test(y, "a", "b", ..., n_boot = 19),
  sparse_fit = function(y, ...) causal_structure(y, ..., sparse = TRUE, n_boot = 5),
  double_selection = function(y, ...) granger_network(y, ..., sparse = TRUE),
  pairwise = function(y, ...) granger_network(y, ..., pairwise = TRUE),
  sparse_network = function(y, ...) sparse_network(y, ..., n_boot = 5),
  compare_causality = function(y, ...) compare_causality(y, ...)
)

# Calls that need other data or other terms, or give no model.
other_calls <- list(
  cointegration_rank = function(y, ...) cointegration_rank(y, ..., n_boot = 5),
  long_run_relations = function(y, ...) long_run_relations(y, ..., rank = 1)$std_error,
  relation_test = function(y, ...) relation_test(y, c(a = 1, b = -1), ..., rank = 1),
  price_discovery = function(y, ...) price_discovery(y, ..., n_boot = 5),
  integration_order = function(y, ...) integration_order(y, n_boot = 19),
  as_series = function(y, ...) as_series(y, transform = "diff"),
  panel_granger_test = function(y, ...) {
    if (is.matrix(y)) y <- list(y, y[rev(seq_len(nrow(y))), , drop = FALSE])
    panel_granger_test(y, "a", "b", ..., n_boot = 5)
  }
)

# One small fit for each estimator, identification, constraint and step of adaptation.
fits_of_each_kind <- function() {
  y <- round(three_series(70), 2)
  allowed <- array(TRUE, c(3, 3, 2))
  allowed[1, 2, 1] <- allowed[3, 3, 2] <- allowed[2, 3, ] <- FALSE
  wide <- round(wide_system(12, 36)$y, 2)
  panel <- lapply(unit_panel(12, 9), function(unit) ts(round(unit, 2), start = 2000))
  faulty <- round(faulty_series(all_faults), 2)
  structural <- diag(3) + NA * lower.tri(diag(3))
  structural[upper.tri(structural) | row(structural) - col(structural) == 2] <- 0
  diag(structural) <- NA
  suppressMessages(list(
    allowed = fit_var(y, p = 2, allowed = allowed),
    terms = fit_var(y[, 1:2], lags = c(1, 3), season = 4, xreg = y[, 3, drop = FALSE]),
    adapted = fit_var(faulty, adapt = TRUE),
    identities = fit_var(cbind(y, total = rowSums(y)), adapt = TRUE),
    shrunk = fit_var(y[, 1:2], p = 3, shrink = TRUE, xreg = y[, 3, drop = FALSE], xreg_lags = 1),
    delayed = fit_var(round(delayed_series(12, 100), 2), adapt = TRUE),
    rank = fit_var(round(tied_series(80), 2), p = 2, rank = 1, deterministic = "restricted const"),
    roots = fit_var(round(tied_series(80), 2), adapt = TRUE),
    sparse = fit_var(wide, adapt = TRUE),
    sparse_allowed = fit_var(
      wide, p = 1, sparse = TRUE, allowed = upper.tri(diag(12), diag = TRUE)
    ),
    panel = fit_var(panel, adapt = TRUE),
    time_effects = fit_var(panel, p = 1, time_effects = TRUE),
    hierarchy = causal_structure(y, p = 1, forbid = "* -> a", n_boot = 0)$model,
    sparse_hierarchy = causal_structure(fit_var(wide, adapt = TRUE), n_boot = 0)$model,
    gaps = fit_var(replace(y, c(9, 30, 31, 100, 210), NA), adapt = TRUE),
    curved = varcause(round(curved_series(function(a, c) a^2, rows = 120), 2), n_draws = 20)$model,
    recursive = var_lingam(y, p = 2, forbid = "a -> c", require = "b -> a")$model,
    long_run = identify_shocks(y, p = 1, method = "long_run", names = c("x", "y", "z")),
    signs = identify_shocks(y[, 1:2], p = 1, signs = rbind(c(1, 1), c(1, -1))),
    regimes = identify_shocks(y, p = 1, breaks = 36),
    instrument = identify_shocks(y[, 1:2], p = 1, instrument = y[, 3], target = "b"),
    relations = fit_var(round(tied_series(80), 2), p = 2, relations = c(1, -1, 0)),
    restricted = fit_var(vars::restrict(vars::VAR(y, 2), thresh = 1)),
    rotation = fit_var(vars::SVAR(vars::VAR(y, 1), "direct", Amat = structural, lrtest = FALSE))
  ))
}

# What other methods make of a fit. Each of them estimates it again in some way.
answers_from <- function(fit) {
  unless_refused <- function(answer) {
    suppressMessages(suppressWarnings(tryCatch(seeded(answer), varcause_error = function(e) NULL)))
  }
  list(
    network = unless_refused(as.data.frame(granger_network(fit, extra_lags = 0))),
    structure = unless_refused(causal_edges(causal_structure(fit, n_boot = 0), all = TRUE)),
    shares = unless_refused(confint(causality_distribution(fit, n_boot = 19))),
    responses = unless_refused(as.data.frame(impulse_response(fit, horizon = 1, n_boot = 19))),
    coefficients = as.data.frame(fit), doubts = doubts(fit)$doubt
  )
}
