bowl <- curved_series(function(a, c) 0.9 * abs(a))

test_that("a curved alternative finds what the linear test misses, and says what", {
  expect_gt(granger_test(bowl, "a", "b")$p.value, 0.05)
  test <- granger_test(bowl, "a", "b", alternative = "curved")
  expect_lt(test$p.value, 1e-6)
  expect_equal(test$p.value, 2 * min(test$p_values))
  expect_match(printed(test), "the clearest is a curve in lag 1 of a.*There is evidence")
  expect_false("nonlinear relation" %in% doubts(test)$doubt)
  product <- curved_series(function(a, c) 0.5 * a * c)
  edges <- causal_edges(granger_network(product, p = 1, alternative = "curved"))
  expect_equal(with(edges, paste(cause, effect, shape)), c("a b product", "c b product"))
})

test_that("the statistic of a product is White's or tilting's, within the textbook score", {
  bounded <- function(x) {
    scale(pmin(pmax(x[-500], sort(x[-1])[3]), sort(x[-1], TRUE)[3]), mean(x[-1]))
  }
  by_hand <- function(y) {
    product <- resid(lm(bounded(y[, "a"]) * bounded(y[, "c"]) ~ y[-500, ]))
    left <- resid(lm(y[-1, "b"] ~ y[-500, ]))
    errors <- resid(lm(left ~ product))^2
    growth <- weighted.mean(errors, product^2) / mean(errors)
    tilted <- optimise(function(tilt) mean(exp(tilt * product * left)), c(-3, 3))$objective
    495 * c(
      textbook = cor(product, left)^2, tilting = 2 * (1 - tilted) / max(1, growth),
      white = sum(product * left)^2 / sum((product * left)^2) / 499
    )
  }
  sizes <- list(tilting = function(a, c) 1, white = function(a, c) 0.3 + abs(a * c))
  for (kind in names(sizes)) {
    y <- curved_series(function(a, c) 0)
    past <- list(y[-500, "a"], y[-500, "c"])
    y[-1, "b"] <- 0.5 * past[[1]] * past[[2]] + y[-1, "b"] * do.call(sizes[[kind]], past)
    found <- granger_test(y, "a", "b", p = 1, alternative = "curved")$statistic
    scores <- by_hand(y)
    expect_equal(names(sort(scores))[2], kind)
    expect_equal(unname(found), scores[[kind]], tolerance = 1e-3)
  }
})

test_that("a curve in another series is no evidence for its neighbour", {
  p_values <- vapply(1:40, function(seed) {
    y <- curved_series(function(a, c) 0.9 * abs(a), rows = 300, seed = seed)
    y[, "c"] <- y[, "c"] + y[, "a"]
    granger_test(y, "c", "b", p = 1, alternative = "curved")$p.value
  }, 0)
  expect_lte(sum(p_values < 0.05), 5)
})

test_that("options that it cannot have are refused", {
  expect_refusal(granger_test(bowl, "a", "b", alternative = "curved", horizon = 2), "horizon")
  expect_refusal(granger_network(bowl, alternative = "curved", pairwise = TRUE), "pairwise")
  expect_refusal(granger_test(bowl[1:35, ], "a", "b", p = 1, alternative = "curved"), "40 rows")
})
