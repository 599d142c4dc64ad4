fit <- fit_var(growth[, 1:3], p = 2, deterministic = "both", season = 4, xreg = growth[, "cpi"])
shocks_of <- function(y) {
  design <- fit$design
  design$values <- y
  y[design$rows, ] - regressor_matrix(design) %*% t(cbind(fit$D, matrix(fit$A, 3)))
}
inflated <- residuals(fit) * sqrt(200 / (200 - 12))
source_rows <- function(shocks) {
  apply(shocks, 1, function(shock) which.min(colSums((t(inflated) - shock)^2)))
}

test_that("residual samples keep the start and the terms, and redraw whole rows", {
  sample <- bootstrap_samples(fit, 1)[[1]]
  expect_close(sample[1:2, ], growth[1:2, 1:3])
  rows <- source_rows(shocks_of(sample))
  expect_close(shocks_of(sample), inflated[rows, ])
  expect_true(length(unique(rows)) %in% 110:145)
})

test_that("wild samples flip whole rows in place", {
  signs <- shocks_of(bootstrap_samples(fit, 1, scheme = "wild")[[1]]) / inflated
  expect_close(signs, rep(sign(signs[, 1]), 3), 1e-6)
  expect_lt(abs(mean(signs)), 0.25)
})

test_that("block samples are runs of neighbours, centred by position", {
  shocks <- shocks_of(bootstrap_samples(fit, 1, scheme = "block", block_length = 10)[[1]])
  means <- t(sapply(1:10, function(offset) colMeans(inflated[offset + 0:190, ])))
  rows <- source_rows(shocks + means[rep(1:10, 20), ])
  expect_close(shocks + means[rep(1:10, 20), ], inflated[rows, ])
  expect_true(all(diff(matrix(rows, 10)) == 1))
})

test_that("every run and every stretch after a gap restarts from its observed rows", {
  y <- three_series()
  y[20, 1] <- NA
  runs <- suppressMessages(fit_var(list(y[1:40, ], y[41:80, ]), p = 1, na_action = "drop"))
  kept <- which(abs(bootstrap_samples(runs, 1)[[1]][, 2] - y[, 2]) < 1e-10)
  expect_equal(kept, c(1, 20, 21, 41))
})

test_that("the seed alone decides the draws", {
  for (scheme in c("residual", "wild", "block")) {
    draw <- function(threads, seed = 1) {
      seeded(causality_distribution(fit, n_boot = 40, scheme = scheme, threads = threads), seed)
    }
    expect_identical(draw(1), draw(2))
    expect_false(identical(confint(draw(1)), confint(draw(1, seed = 2))))
  }
})

test_that("failed replicates are counted and left out", {
  routine <- function(data, job) {
    list(
      parts = list(x = cbind(c(1, NaN, 3))), failed = c(FALSE, TRUE, FALSE), failure = "Singular."
    )
  }
  expect_warning(found <- draws(fit$design, resampling_plan(3), 1, routine), "1 of 3.*Singular")
  expect_equal(c(found$parts$x, found$failed), c(1, 3, 1))
})

test_that("an exception in a worker fails that replicate and no other", {
  model <- ignoring_roots(fit_var(log(us_macro[, c("realgdp", "cpi")]), p = 1))
  shocks <- list(kind = "cholesky", order = 1:2)
  result <- seeded(run_job(
    c(resampling_plan(30, threads = 2)[-3], block_length = 1), "", cpp_bootstrap_shares,
    engine_data(model$design), shocks, engine_horizon(model, 1e6), engine_tracing(diag(2))
  ))
  expect_match(result$failure, "overflow")
  expect_true(sum(result$failed) %in% 1:29)
})

test_that("progress is reported, and an error there stops the workers", {
  job <- list(
    seed = 1, first = 1, count = 1e6, threads = 2, scheme = "residual", block_length = 1,
    report = function(finished) if (finished > 0) stop("enough")
  )
  expect_error(
    cpp_bootstrap_responses(engine_data(fit$design), list(kind = "unit", order = 1), 1, 1, job),
    "enough"
  )
})
