# A collapse and a rebound of dozens of usual shocks, in half of the series.
with_collapse <- function(y, at) {
  rows <- intersect(at + 0:2, seq_len(nrow(y)))
  hit <- seq_len(ceiling(ncol(y) / 2))
  y[rows, hit] <- y[rows, hit] + c(-15, -70, 40)[seq_along(rows)]
  y
}

test_that("an episode is left out whole, whatever the width and wherever the sample ends", {
  for (n in c(2, 16)) {
    y <- seeded(simulate_var(var_model(diag(0.5, n)), 300))
    for (at in c(150, 295, 299)) {
      crashed <- with_collapse(y, at)
      fit <- fit_var(crashed, p = 2, adapt = "outliers")
      expect_close(series_values(fit), crashed)
      expect_false(any((at + 0:4) %in% explained_rows(fit)))
      expect_lt(max(abs(fit$A - fit_var(y, p = 2)$A)), 0.06)
    }
  }
})

test_that("a forecast from inside an episode has wide intervals", {
  y <- seeded(simulate_var(var_model(diag(0.5, 2)), 300))
  se <- function(y) predict(fit_var(y, p = 2, adapt = "outliers"), 3)$se[1, ]
  expect_true(all(se(with_collapse(y, 298)) > 3 * se(y)))
})

test_that("a huge shock that is passed on is no episode, and neither are recurring floods", {
  shocks <- seeded(matrix(rnorm(900), 300))
  shocks[150, 1] <- 60
  expect_equal(
    adapted_steps(simulate_var(three_model(), 300, shocks), adapt = "outliers"), character()
  )
  floods <- seeded(matrix(rnorm(1800), 600))
  starts <- seq(40, 560, 60)
  floods[c(starts, starts + 1), ] <- floods[c(starts, starts + 1), ] + 12
  expect_false(has_episode(specification(fit_var(floods, p = 1, adapt = "outliers"))))
})

test_that("a surprise in a series without memory is never overwritten", {
  y <- seeded(matrix(rnorm(900), 300))
  y[c(80, 200), 1] <- c(6, -25)
  fit <- fit_var(y, p = 1, adapt = "outliers")
  expect_close(series_values(fit), y)
  policy <- na.omit(published_data("gk2015"))
  expect_false("outliers" %in% ignoring_roots(fit_var(policy, adapt = TRUE))$adaptations$step)
})

test_that("a collapse in the last row of a wide system stays out of the fit", {
  y <- seeded(simulate_var(var_model(diag(0.5, 60)), 100))
  y[100, ] <- y[100, ] - 30
  fit <- fit_var(y, adapt = TRUE)
  expect_false(100 %in% explained_rows(fit))
  expect_lt(fit$roots[1], 0.85)
})

test_that("one huge typo is no episode, and never serves as a lag", {
  for (seed in 1:10) {
    clean <- faulty_series(seed = seed)
    fit <- fit_var(replace(clean, 300, 50), p = 1, adapt = "outliers")
    expect_false(has_episode(specification(fit)))
    expect_lt(max(abs(fit$A - fit_var(clean, p = 1)$A)), 0.05)
  }
})
