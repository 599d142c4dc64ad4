y <- shocked_series(normal_shocks(200))
signs <- cbind(demand = c(a = 1, b = 1, c = NA), supply = c(1, -1, NA), other = c(0, NA, 1))

test_that("rotations are uniform on the set", {
  # With uncorrelated residuals the angle is uniform on a quarter circle, half of all up to sign.
  fit <- seeded(identify_shocks(var_model(diag(0, 2)), signs = c(y1 = 1, y2 = 1)))
  first <- matrix(fit$identified$rotation, 4)[1:2, ]
  expect_gt(ks.test(atan2(first[2, ], first[1, ]), "punif", 0, pi / 2)$p.value, 0.01)
  expect_close(fit$footing$statistic, 0.5, 0.06)
  expect_close(fit$impact, sqrt(c(0.5, 0.5)), 0.06)
  expect_close(coef(variance_decomposition(fit, horizons = 1)), rep(0.5, 4), 0.06)
})

test_that("every rotation and replicate has the signs, the zeros and the covariance", {
  fit <- seeded(identify_shocks(y, p = 1, signs = signs, steps = 2))
  expect_close(tcrossprod(fit$impact), fit$sigma)
  responses <- seeded(impulse_response(fit, horizon = 1, n_boot = 99))
  drawn <- t(rbind(c(responses$response), responses$bootstrap$draws))
  expect_true(all((drawn * c(signs))[!is.na(rep(signs, 2)), ] >= 0))
  expect_lt(max(abs(drawn[7, ])), 1e-12)
  expect_equal(seeded(impulse_response(fit, horizon = 1, n_boot = 99, threads = 1)), responses)
  expect_equal(seeded(identify_shocks(y, p = 1, signs = signs, steps = 0:1)), fit)
})

test_that("shares are the means of each rotation's own", {
  fit <- seeded(identify_shocks(y, p = 1, signs = signs))
  fit$identified$rotation <- fit$identified$rotation[, 1:30]
  each_rotation <- function(statistic) {
    Reduce(`+`, lapply(1:10, function(i) {
      fit$identified$rotation <- fit$identified$rotation[, 3 * i - 2:0]
      statistic(fit)
    })) / 10
  }
  statistics <- list(
    function(fit) coef(causality_distribution(fit, n_boot = 0)),
    function(fit) coef(local_causality(fit, steps = 2, n_boot = 0)),
    function(fit) connectedness(fit, bands = 4, n_boot = 0)$absolute,
    function(fit) coef(variance_decomposition(fit, horizons = c(3, Inf), n_boot = 0)),
    function(fit) coef(historical_decomposition(fit))
  )
  for (statistic in statistics) expect_close(statistic(fit), each_rotation(statistic))
})

test_that("signs that conflict are named, and rare ones are a doubt", {
  alike <- var_model(diag(0, 3), by_rows(1, 0.99999, 0, 0.99999, 1, 0, 0, 0, 1))
  rare <- seeded(identify_shocks(alike, signs = rbind(c(1, 1), c(-1, 1), c(1, NA))))
  expect_match(rare$identified$doubts$evidence, "only 1 rotation in")
  # No two shocks at right angles can both raise two uncorrelated series.
  expect_refusal(
    identify_shocks(var_model(diag(0, 2)), signs = cbind(x = c(1, 1), z = c(1, 1))),
    "conflict: x raises y1, x raises y2, z raises y1 and z raises y2"
  )
  crowded <- cbind(x = c(0, 0, 1), z = c(0, 1, 0))
  expect_refusal(identify_shocks(y, p = 1, signs = crowded), "too many zeros.*no impact of z on c")
})

test_that("under Uhlig's signs the band of output holds zero after a year", {
  policy <- c(ff = 1, pi = -1, comm = -1, nbres = -1)
  data <- published_data("uhlig2005")
  fit <- seeded(ignoring_roots(identify_shocks(data, p = 12, signs = policy, steps = 6)))
  found <- seeded(impulse_response(fit, horizon = 12, n_boot = 199, level = 0.68))
  expect_true(found$lower["y", 1, "12"] < 0 && found$upper["y", 1, "12"] > 0)
  expect_lt(found$upper["pi", 1, "12"], 0)
})
