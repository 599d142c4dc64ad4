y <- ts(three_series(), start = 2000, frequency = 4)
outside <- ts(seeded(cbind(z = rnorm(80))), start = 2000, frequency = 4)

expect_same_fit <- function(actual, expected, label = NULL) {
  fields <- c("A", "D", "sigma", "lags", "residuals", "time", "rank", "intercepts", "adaptations")
  of <- function(fit) lapply(stats::setNames(nm = fields), function(name) fit[[name]])
  differences <- all.equal(of(actual), of(expected), tolerance = 1e-6)
  expect_true(differences, label = label)
}

# Each set of options is added to a fit with each other set, and then taken away again.
expect_updates <- function(data, sets, always = list()) {
  fresh <- function(options) quietly(rlang::exec(fit_var, data, !!!always, !!!options))
  for (first in sets) {
    fit <- fresh(first)
    expect_same_fit(quietly(update(fit)), fit, deparse1(names(first)))
    for (second in sets) {
      if (any(names(second) %in% names(first))) next
      label <- paste(toString(names(first)), "and", toString(names(second)))
      both <- fresh(c(first, second))
      expect_same_fit(quietly(rlang::exec(update, fit, !!!second)), both, label)
      removed <- lapply(second, function(value) NULL)
      expect_same_fit(quietly(rlang::exec(update, both, !!!removed)), fit, paste(label, "undone"))
    }
  }
}

test_that("an update equals a fresh fit, for the order and the terms", {
  expect_updates(y, list(
    list(p = 3), list(season = 4), list(xreg = outside), list(deterministic = "both"),
    list(sparse = TRUE), list(allowed = upper.tri(diag(3), diag = TRUE))
  ))
  subset <- fit_var(y, lags = c(1, 4))
  expect_same_fit(update(subset, p = 2), fit_var(y, p = 2))
  expect_same_fit(update(subset, criterion = "aic"), fit_var(y, criterion = "aic"))
  bounded <- fit_var(growth, criterion = "aic", max_p = 2)
  expect_same_fit(update(bounded, max_p = 6), fit_var(growth, criterion = "aic", max_p = 6))
})

test_that("an update adapts again, around whatever is stated", {
  expect_updates(faulty_series(all_faults), list(
    list(adapt = TRUE), list(p = 3), list(season = 4), list(deterministic = "const")
  ))
  summed <- cbind(plain(y), total = rowSums(y))
  expect_updates(summed, list(list(season = 4), list(p = 2)), list(adapt = TRUE))
  adapted <- function(rows) quietly(fit_var(summed[rows, ], adapt = TRUE))
  expect_same_fit(update(adapted(1:50), y = summed), adapted(1:80))
})

test_that("an update equals a fresh fit, for panels", {
  panel <- lapply(unit_panel(12, 12), ts, start = 2000)
  expect_updates(panel, list(
    list(p = 2), list(intercepts = "run"), list(time_effects = TRUE), list(adapt = TRUE)
  ))
})

test_that("an update equals a fresh fit, for ranks and large systems", {
  expect_updates(tied_series(120), list(
    list(p = 3), list(rank = 1), list(adapt = TRUE), list(deterministic = "both")
  ))
  restricted <- function(p) fit_var(tied_series(), p, rank = 1, deterministic = "restricted const")
  expect_same_fit(update(restricted(2), p = 3), restricted(3))
  expect_updates(wide_system(12, 36)$y, list(list(p = 1), list(sparse = TRUE), list(adapt = TRUE)))
})

test_that("an update keeps gaps, runs and dates, and takes other data", {
  gapped <- replace(y, 30, NA)
  expect_updates(gapped, list(list(p = 2), list(season = 4)), list(na_action = "drop"))
  runs <- list(u = window(y, end = 2008.25), v = window(y, start = 2010.75))
  expect_updates(runs, list(list(p = 2), list(season = 4), list(xreg = outside)))
  days <- seq(as.Date("2021-01-04"), by = "day", length.out = 130)
  trading <- data.frame(date = days[!format(days, "%u") %in% 6:7][-17][1:80], plain(y))
  expect_updates(trading, list(list(p = 2), list(season = 5)))
  fit <- fit_var(y, p = 2, xreg = outside)
  early <- window(y, end = 2014)
  expect_same_fit(quietly(update(fit, y = early)), quietly(fit_var(early, p = 2, xreg = outside)))
  expect_refusal(update(fit, y = y[, 1:2], xreg = NULL), "must have the series")
  expect_refusal(update(fit, y = gapped), "issing")
  expect_refusal(update(fit, 3), "no name")
})

test_that("an update keeps a structure's graph and a recursion's zeros", {
  chain <- graph_series(graph_of("1>2 2>3", 3))
  found <- seeded(causal_structure(chain, p = 1, n_boot = 0))
  longer <- update(found$model, p = 2)
  expect_equal(coef(longer), coef(fit_var(chain, p = 2, allowed = found$reach)))
  expect_equal(longer$identified, found$model$identified)
  expect_refusal(granger_test(longer, "y1"), "already removed")

  skewed <- structural_series(solar_truth, 300)
  model <- var_lingam(skewed[, 3:1], p = 1, forbid = "y1 -> y3")$model
  impact <- function(fit) impulse_response(fit, horizon = 1, n_boot = 0)$response[, , 1]
  expect_same_fit(update(model), model)
  expect_equal(impact(update(model, p = 2)) == 0, impact(model) == 0)
})

test_that("the fits that each release saved can be updated", {
  saved <- function(name) readRDS(test_path("fixtures", name))
  for (file in list.files(test_path("fixtures"), "^results")) {
    fit <- saved(file)$fit_var$result
    data <- ts(fit$design$values, start = 2000, frequency = 4)
    expect_same_fit(update(fit, p = 3, adapt = FALSE), fit_var(data, p = 3), file)
  }
  skip_if_not_installed("vars")
  fits <- lapply(saved("fits-001.rds"), `[[`, "fit")
  fresh <- fits_of_each_kind()
  for (kind in names(fits)) {
    again <- function(fit, ...) quietly(update(fit, ...))
    # An adapted fit adapts again, by today's rules.
    same <- if (kind == "adapted") fresh[[kind]] else fits[[kind]]
    expect_equal(coef(again(fits[[kind]])), coef(same), tolerance = 1e-5, label = kind)
    expect_same_fit(again(fits[[kind]], p = 2), again(fresh[[kind]], p = 2), kind)
  }
})

test_that("a shorter order does not explain rows whose outside regressors vars has dropped", {
  skip_if_not_installed("vars")
  fit <- fit_var(vars::VAR(plain(y), 3, exogen = plain(outside)))
  expect_equal(coef(quietly(update(fit))), coef(fit))
  expected <- lm(y[4:80, ] ~ y[3:79, ] + outside[4:80])
  expect_close(coef(quietly(update(fit, p = 1))), t(coef(expected)[c(2:4, 1, 5), ]))
  expect_refusal(update(fit, adapt = TRUE), "Give `xreg` again")
  expect_close(coef(update(fit, p = 1, xreg = plain(outside))), coef(fit_var(y, 1, xreg = outside)))
})
