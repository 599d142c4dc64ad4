test_that("exponential growth and heavy skew are named, with logarithms as the remedy", {
  noise <- seeded(replicate(3, c(arima.sim(list(ar = 0.4), 300))))
  growing <- 100 * exp(0.015 * 1:300 + 0.05 * noise)
  first <- doubts(ignoring_roots(quick_answer(growing)))[1, ]
  expect_equal(first$doubt, "exponential growth")
  expect_match(first$remedy, "logarithms")
  expect_true("heavy skew" %in% doubts(exp(noise))$doubt)
  expect_equal(nrow(doubts(log(growing))), 0)
})

test_that("rare counts keep their weight and their links, and no hidden driver is blamed", {
  rates <- diag(0.32, 4)
  rates[2, 1] <- rates[3, 2] <- 0.32
  y <- matrix(0, 350, 4, dimnames = list(NULL, letters[1:4]))
  seeded(for (t in 2:350) y[t, ] <- rpois(4, 0.05 + rates %*% y[t - 1, ]))
  comparison <- compare_causality(y[-(1:50), ])
  expect_true(all(c("a -> b", "b -> c") %in% edges_of(comparison)))
  expect_null(specification(comparison$model)$volatility)
  expect_false(with(comparison$assumptions, present[sign == "hidden driver"]))
  expect_equal(discrete_series(comparison$model), letters[1:4])
})

test_that("a regime among the series does not cost the others their seasons", {
  y <- faulty_series("season")
  y[, "c"] <- 1:200 > 120
  expect_true("season" %in% ignoring_roots(adapted_steps(y)))
})
