walk <- function(rows) cumsum(rnorm(rows))
pair <- seeded(with(list(trend = walk(150)), cbind(a = trend + rnorm(150), b = trend + rnorm(150))))

test_that("the statistics equal urca's for each kind of terms", {
  skip_if_not_installed("urca")
  kinds <- c(none = "const", const = "restricted const", trend = "restricted trend")
  for (y in list(canada(), log(us_macro[, c("realgdp", "realcons", "m1")]))) {
    for (ecdet in names(kinds)) {
      ours <- cointegration_rank(y, p = 3, season = 4, deterministic = kinds[[ecdet]], n_boot = 0)
      peer <- function(type) rev(urca::ca.jo(y, type, ecdet, K = 3, season = 4)@teststat)
      expect_close(c(ours$trace, ours$max_eigen), c(peer("trace"), peer("eigen")), 1e-7)
    }
  }
})

test_that("the Danish money data give Johansen and Juselius's traces", {
  danish <- read_series(
    shared_file("published", "denmark.csv"), series = c("LRM", "LRY", "IBO", "IDE")
  )
  found <- cointegration_rank(
    danish, p = 2, season = 4, deterministic = "restricted const", n_boot = 0
  )
  expect_lt(max(abs(found$trace - c(49.144, 19.057, 8.695, 2.352))), 1e-3)
})

test_that("the rank is found, in any column order, units and threads", {
  found <- seeded(cointegration_rank(pair, n_boot = 199, threads = 1))
  expect_equal(found$rank, 1)
  moved <- seeded(cointegration_rank(pair[, 2:1] * 1e6 + 1e8, n_boot = 199, threads = 2))
  expect_equal(tidy(moved), tidy(found), tolerance = 1e-6)
  expect_equal(seeded(cointegration_rank(three_series(200), n_boot = 99))$rank, 3)
  expect_match(printed(found), "evidence of 1 long-run relation")
  expect_result(found)
  expect_refusal(cointegration_rank(pair, lags = c(1, 3)), "every lag")
})

test_that("true ranks are rejected about as often as the level says", {
  p_values <- seeded(replicate(100, {
    y <- cbind(walk(100), rnorm(100), walk(100))
    cointegration_rank(y, p = 1, n_boot = 49, threads = 1)$p_value[2]
  }))
  expect_lt(abs(mean(p_values <= 0.2) - 0.2), 0.1)
})

test_that("the verdict claims no more than the test has shown", {
  set.seed(1)
  income <- cointegration_rank(us_macro[, "realdpi"], n_boot = 99)
  expect_match(printed(income), "levels are explosive")
  expect_true("explosive root" %in% doubts(income)$doubt)
  tied <- cointegration_rank(tied_series(), n_boot = 99, deterministic = "restricted const")
  expect_false("explosive root" %in% doubts(tied)$doubt)
  expect_match(printed(tied), "deterministic = \"restricted const\"` gives that model")
  expect_warning(few <- cointegration_rank(three_series(), n_boot = 18), "at least 19")
  expect_identical(few$rank, NA_integer_)
  expect_equal(cointegration_rank(three_series(), n_boot = 19)$rank, 3)
})
