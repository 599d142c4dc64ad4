test_that("chains that disagree give a doubt that names the edge", {
  answer <- quick_answer(three_series(300))
  posterior <- posterior_of(answer)
  expect_null(posterior_doubts(posterior, posterior$fit))
  posterior$sampling[c("settled", "disputed")] <- list(FALSE, "b -> a")
  expect_match(posterior_doubts(posterior, posterior$fit)$evidence, "disagree on b -> a")
})

test_that("a short sample is doubted only where it leaves a pair unjoined", {
  linked <- var_model(by_rows(0.3, 0, 0.9, 0.3, series = c("a", "b")))
  apart <- var_model(by_rows(0.3, 0, 0, 0.3, series = c("a", "b")))
  expect_true("short_sample" %in% doubt_kinds(quick_answer(seeded(simulate_var(apart, 60)))))
  expect_false("short_sample" %in% doubt_kinds(quick_answer(seeded(simulate_var(apart, 300)))))
  expect_false("short_sample" %in% doubt_kinds(quick_answer(seeded(simulate_var(linked, 60)))))
})

test_that("feedback is doubted when it is far weaker than the link that it answers", {
  with_feedback <- function(size) {
    model <- var_model(by_rows(0.3, size, 0.8, 0.3, series = c("a", "b")))
    quick_answer(seeded(simulate_var(model, 2000)))
  }
  weak <- with_feedback(-0.22)
  expect_setequal(edges_of(weak), c("a -> b", "b -> a"))
  expect_match(doubts(weak)$evidence, "b -> a may be an artefact", all = FALSE)
  expect_false("weak_feedback" %in% doubt_kinds(with_feedback(-0.7)))
})

test_that("a curve that was not sought is a doubt, with or without a line beside it", {
  curved <- function(slope, bend = 0.3) {
    a <- seeded(rnorm(600))
    b <- seeded(rnorm(1200))[-(1:600)] + c(0, slope * a + bend * a^2)[1:600]
    quick_answer(cbind(a, b), adapt = "order")
  }
  expect_true("nonlinearity" %in% doubt_kinds(curved(0)))
  expect_true("nonlinearity" %in% doubt_kinds(curved(0.8)))
  expect_false("nonlinearity" %in% doubt_kinds(curved(0.8, bend = 0)))
})

test_that("a link that only a faint curve directs within the period is a doubt", {
  curved <- function(bend) {
    draws <- seeded(matrix(rnorm(3000), ncol = 2))
    quick_answer(cbind(a = draws[, 1], b = draws[, 2] + bend * draws[, 1]^2))
  }
  expect_true("faint_curve" %in% doubt_kinds(curved(0.18)))
  expect_false("faint_curve" %in% doubt_kinds(curved(0.6)))
})
