# a drives b in rows 121 to 190 alone.
episodic <- function(effect = 0.7, seed = 1) {
  y <- seeded(matrix(rnorm(900), 300, dimnames = list(NULL, c("a", "b", "c"))), seed)
  for (t in 2:300) {
    y[t, ] <- y[t, ] + 0.4 * y[t - 1, ] + c(0, effect * (t %in% 121:190) * y[t - 1, "a"], 0)
  }
  y
}

test_that("each statistic is granger_test's on that stretch", {
  y <- episodic()[101:163, ]
  cases <- list(
    list(effect = "b", vcov = "const"), list(effect = "b", vcov = "HC0", extra_lags = 1),
    list(effect = c("b", "c"), vcov = "const"), list(effect = c("b", "c"), vcov = "HC0")
  )
  for (case in cases) {
    test <- function(routine, y, ...) {
      ignoring_roots(rlang::exec(routine, y, "a", !!!case, p = 2, ...))
    }
    wald <- function(first, last) test(granger_test, y[first:last, ], test = "wald")$statistic
    found <- test(evolving_granger_test, y, window = 50, n_boot = 19)$sequences
    for (last in c(50, 55, 63)) {
      each <- vapply(seq_len(last - 49), wald, 0, last)
      expect_close(found$statistic[found$time == last], c(max(each), each[last - 49], each[1]))
    }
    for (method in c("forward", "rolling")) {
      alone <- test(evolving_granger_test, y, window = 50, n_boot = 19, method = method)
      expect_close(alone$sequences$statistic, found$statistic[found$method == method])
    }
  }
})

test_that("an episode is found and dated, and none where there is none", {
  run <- function(y, ...) seeded(evolving_granger_test(y, "a", "b", window = 50, n_boot = 99, ...))
  test <- run(episodic())
  expect_equal(test$p.value, 0.01)
  best <- test$episodes[which.max(test$episodes$peak), ]
  expect_lt(max(abs(c(best$from, best$to) - c(121, 190))), 15)
  expect_true(best$start > 121 && best$start < 190)
  rolling <- run(episodic(), method = "rolling")$episodes
  expect_true(min(rolling$start) > 121 && max(rolling$end) < 240)
  expect_match(
    printed(test), "a does not Granger-cause b, given c, at any time.*strongest subsample"
  )
  none <- run(episodic(0))
  expect_equal(nrow(none$episodes), 0)
  for (result in list(test, none)) {
    withr::local_pdf(NULL)
    expect_silent(ggplot2::ggplotGrob(plot(result)))
    expect_match(printed(summary(result)), "Sequences")
  }
  moved <- run(episodic()[, 3:1] * rep(c(1e-6, 1, 1e9), each = 300) + 1e-4, threads = 1)
  expect_equal(moved$methods, test$methods, tolerance = 1e-6)
})

test_that("there is an episode exactly if the p-value is small enough", {
  for (peak in c(94.5, 95.5)) {
    found <- date_episodes(c(1, peak, 2), 1:99, 0.05, 1:3, 11:13)
    expect_equal(nrow(found$episodes) == 1, found$summary$p_value <= 0.05)
    expect_equal(found$summary$critical, 95)
  }
})

test_that("the verdict is given at the level of the episodes", {
  set.seed(1)
  test <- evolving_granger_test(episodic(0), "a", "b", p = 1, n_boot = 99, alpha = 0.99)
  expect_gt(test$p.value, 0.05)
  expect_gt(nrow(test$episodes), 0)
  expect_match(test$verdict, "There is evidence at the 99% level")
})

test_that("levels get an extra lag, gaps are skipped and bad requests refused", {
  expect_equal(evolving_granger_test(tied_series(150), "a", "b", n_boot = 19)$extra_lags, 1)
  y <- replace(episodic()[1:80, ], 40, NA)
  test <- function(routine, ...) {
    suppressMessages(routine(y, "a", "b", p = 1, na_action = "drop", ...))
  }
  forward <- test(evolving_granger_test, method = "forward", n_boot = 19)$sequences
  expect_close(forward$statistic[nrow(forward)], test(granger_test, test = "wald")$statistic)
  expect_refusal(evolving_granger_test(episodic(), "a", window = 5), "`window`")
  expect_refusal(evolving_granger_test(episodic(), "a", n_boot = 0), "`n_boot`")
  expect_refusal(evolving_granger_test(list(episodic(), episodic(0, 2)), "a"), "single run")
})

test_that("a pegged cause gives the robust statistic no false peak", {
  peaks <- vapply(1:8, function(seed) {
    y <- seeded(matrix(rnorm(600), 200, dimnames = list(NULL, letters[1:3])), seed)
    y[80:150, "a"] <- 0.25
    evolving_granger_test(y, "a", "b", p = 2, window = 50, n_boot = 1, vcov = "HC0")$statistic
  }, 0)
  expect_lt(max(peaks), 60)
})

test_that("leaving out the extra lag of a model with unit roots is a doubt", {
  test <- evolving_granger_test(tied_series(150), "a", "b", extra_lags = 0, n_boot = 19)
  expect_true("unit root" %in% doubts(test)$doubt)
})
