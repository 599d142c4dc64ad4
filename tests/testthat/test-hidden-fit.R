whole <- seeded(simulate_var(confounded_model(), 1000, spiky_noise))
y <- whole[, 1:2]
truth <- by_rows(0.9, 0, 0.1, 0.1)
found <- seeded(hidden_var(y, n_boot = 19))

test_that("the default recovers B, the shared cause and the hidden series", {
  expect_lt(max(abs(found$B - truth)), 0.05)
  expect_gt(found$granger["y1", "y2"], 0.25)
  expect_true(found$converged && found$restarts_agree)
  expect_equal(found$shared, list(hidden1 = c("y1", "y2")))
  expect_equal(found$C[1] / found$C[2], 0.5 / 0.8, tolerance = 0.1)
  expect_gt(cor(found$hidden, whole[-1, 3]), 0.9)
  expect_equal(causal_edges(found)$cause, "y1")
  expect_match(printed(found), "y2 -> y1 [^y]* vanishes.*y1 and y2 share a hidden cause")
  expect_result(found)
  expect_s3_class(plot(found, type = "hidden"), "ggplot")
})

test_that("the variational method gets most of the way", {
  expect_lt(max(abs(seeded(hidden_var(y, method = "variational"))$B - truth)), 0.15)
})

test_that("bootstrap and curvature agree on the standard errors", {
  ratio <- tidy(found)$std_error / tidy(seeded(hidden_var(y)))$std_error
  expect_true(all(ratio > 0.5 & ratio < 2))
  expect_true(all(confint(found)[, 1] < c(found$B) & c(found$B) < confint(found)[, 2]))
})

test_that("column order, units, shifts and threads change nothing", {
  short <- y[1:400, ]
  fitted_to <- function(...) ignoring_roots(hidden_var(..., n_starts = 4))
  first <- seeded(fitted_to(short, threads = 1))
  expect_identical(seeded(fitted_to(short, threads = 2)), first)
  units <- c(1e-9, 1e12)
  moved <- seeded(fitted_to(sweep(short + 100, 2, units, "*")[, 2:1]))
  expect_close(moved$B[2:1, 2:1] / outer(units, units, "/"), first$B, 5e-3)
})

test_that("a trend is honoured", {
  trending <- y + outer(1:1000, c(0.05, -0.02))
  expect_lt(max(abs(seeded(hidden_var(trending, deterministic = "both"))$B - truth)), 0.05)
})

test_that("data that cannot identify B get a warning or an error", {
  gaussian <- seeded(simulate_var(confounded_model(), 200))[, 1:2]
  expect_match(
    capture_warnings(seeded(hidden_var(gaussian, n_starts = 2))), "look Gaussian",
    all = FALSE
  )
  expect_refusal(hidden_var(y, n_hidden = 3), "more hidden series than the 2 observed")
  expect_refusal(hidden_var(y, p = 2), "one lag")
  wide <- seeded(matrix(spiky_noise(3000), 300))
  expect_match(capture_warnings(seeded(hidden_var(wide, n_starts = 1))), "Fell back", all = FALSE)
})
