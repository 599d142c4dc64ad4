terms_in <- function(y, ...) {
  fit <- fit_var(y, p = 2, ...)
  terms <- find_terms(specification(fit), fit$series, shape_search, NULL, TRUE)
  vapply(
    terms, function(term) paste(fit$series[term$effect], "by", term_words(term, fit$series)), ""
  )
}

test_that("the search names curves and products, lagged and within the period", {
  expect_equal(terms_in(curved_series(function(a, c) 1.5 * cos(a))), "b by a curve in lag 1 of a")
  expect_equal(
    terms_in(curved_series(function(a, c) 0.5 * a * c)),
    "b by the product of lag 1 of a and lag 1 of c"
  )
  expect_equal(
    terms_in(curved_series(function(a, c) abs(a), lag = 0)), "b by a curve in a in the same period"
  )
  banned <- by_rows(1, 1, 1, 0, 1, 1, 1, 1, 1) == 1
  expect_length(terms_in(curved_series(function(a, c) 1.5 * cos(a)), allowed = banned), 0)
})

test_that("a strong curve is found in a short sample, where its own signal is heavy-tailed", {
  found <- vapply(1:20, function(seed) {
    length(terms_in(curved_series(function(a, c) 0.4 * a^2, rows = 150, seed = seed)))
  }, 0)
  expect_gte(sum(found > 0), 17)
})

test_that("outliers, volatility and lines between skewed shocks buy no curve", {
  line <- function(a, c) 0.5 * a
  spiked <- curved_series(line)
  spiked[cbind(c(100, 101, 300, 301), c(1, 2, 1, 2))] <- c(9, 12, -9, 12)
  expect_length(terms_in(spiked), 0)
  found <- vapply(1:10, function(seed) {
    volatile <- curved_series(line, seed = seed)
    volatile[-1, "c"] <- volatile[-1, "c"] * (0.2 + volatile[-500, "a"]^2)
    skewed <- curved_series(line, lag = 0, seed = seed, noise = function(n) rexp(n) - 1)
    c(length(terms_in(volatile)), length(terms_in(skewed)))
  }, numeric(2))
  expect_true(all(rowSums(found > 0) <= 1))
})

test_that("a linear result's doubt catches products and curves within the period", {
  evidence <- function(...) {
    with(doubts(fit_var(curved_series(...), p = 1)), evidence[doubt == "nonlinear relation"])
  }
  expect_match(
    evidence(function(a, c) 0.5 * a * c), "the product of lag 1 of a and lag 1 of c .* of b"
  )
  expect_match(evidence(function(a, c) abs(a), lag = 0), "a curve in a in the same period")
  expect_length(evidence(function(a, c) 0.5 * a), 0)
})

test_that("with gaps the links stay linear, and the answer says so", {
  y <- with_gaps(curved_series(function(a, c) 1.5 * cos(a)), 0.03)
  expect_match(printed(doubts(quick_answer(y))), "links stay linear where values are missing")
  expect_equal(causal_edges(quietly(quick_answer(y, na_action = "drop")))$shape, "curve")
})

test_that("products are found where a long order would hide them from a short sample", {
  shocks <- seeded(matrix(runif(6 * 130, -2, 2), 130))
  y <- `colnames<-`(shocks, letters[1:6])
  for (t in 2:130) y[t, 3:6] <- y[t, 3:6] + c(2, 0.8, 0.8, 0.8) * y[t - 1, 1] * y[t - 1, 2]
  spec <- specification(fit_var(y, p = 8))
  terms <- find_terms(spec, colnames(y), shape_search, NULL, FALSE)
  products <- Filter(function(term) setequal(term_causes(term, colnames(y)), c("a", "b")), terms)
  expect_setequal(each(products, "effect"), 3:6)
})
