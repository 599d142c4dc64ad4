# Runs `code` under each instruction set that this processor has.
on_each_path <- function(code) {
  withr::defer(cpp_use_instruction_set("avx512"))
  paths <- Filter(
    function(path) cpp_use_instruction_set(path) == path, c("portable", "avx2", "avx512")
  )
  lapply(paths, function(path) {
    cpp_use_instruction_set(path)
    seeded(code())
  })
}

test_that("every path multiplies like R at every awkward size", {
  sizes <- rbind(
    as.matrix(expand.grid(c(1:19, 25, 33), c(1, 2, 7), c(1:5, 9, 13))), c(401, 395, 23)
  )
  errors <- on_each_path(function() {
    apply(sizes, 1, function(size) {
      left <- matrix(rnorm(size[1] * size[2]), size[1])
      right <- matrix(rnorm(size[2] * size[3]), size[2])
      max(abs(cpp_times(left, right) - left %*% right))
    })
  })
  expect_lt(max(unlist(errors)), 1e-11)
})

test_that("every path's entropy terms equal R's, far into the tails", {
  for (u in list(seeded(rnorm(10003)), c(-300, 0, 45, 1e-9, -7), 0.3)) {
    expected <- c(sum(log(cosh(u))), sum(u * exp(-u^2 / 2)))
    for (sums in on_each_path(function() cpp_contrasts(u))) expect_close(sums, expected, 1e-12)
  }
})

test_that("a replicate in a vector lane equals the estimate on its own sample", {
  y <- seeded(simulate_var(random_model(4, 2, 0.97), 90))
  y[40, 2] <- NA
  refit <- function(x) {
    ignoring_roots(suppressMessages(fit_var(x, lags = c(1, 2, 4), season = 3, na_action = "drop")))
  }
  fit <- refit(y)
  samples <- lapply(bootstrap_samples(fit, 21), replace, is.na(y), NA)
  for (horizon in list(NULL, 1, 30)) {
    shares <- function(x, n_boot) {
      causality_distribution(
        x,
        horizon = horizon, order = fit$series[c(3, 1, 4, 2)], n_boot = n_boot, correct_bias = FALSE
      )
    }
    stable <- sapply(samples, function(sample) is_stable(refit(sample)))
    expected <- t(sapply(samples, function(sample) coef(ignoring_roots(shares(refit(sample), 0)))))
    for (result in on_each_path(function() shares(fit, 21))) {
      expect_close(result$bootstrap$draws, expected)
      expect_equal(result$bootstrap$explosive, sum(!stable))
    }
  }
})

test_that("replicates of complete samples equal their own estimates, whatever the terms", {
  y <- seeded(simulate_var(random_model(3, 2, 0.8), 130))
  for (options in list(list(p = 3, deterministic = "none"), list(p = 2, season = 4))) {
    refit <- function(x) rlang::exec(fit_var, x, !!!options)
    shares <- function(fit, n_boot) {
      causality_distribution(fit, order = rev(fit$series), n_boot = n_boot, correct_bias = FALSE)
    }
    expected <- t(sapply(bootstrap_samples(refit(y), 9), function(x) coef(shares(refit(x), 0))))
    for (result in on_each_path(function() shares(refit(y), 9))) {
      expect_close(result$bootstrap$draws, expected)
    }
  }
})

test_that("the products of many terms, formed once, give each replicate its own estimates", {
  y <- seeded(simulate_var(random_model(2, 1, 0.6), 400))
  y[100, 1] <- NA
  for (lags in list(1:2, c(1, 3))) {
    refit <- function(x) suppressMessages(fit_var(x, lags = lags, season = 24, na_action = "drop"))
    respond <- function(fit, n_boot) {
      impulse_response(fit, horizon = 3, order = fit$series, n_boot = n_boot, correct_bias = FALSE)
    }
    samples <- lapply(bootstrap_samples(refit(y), 5), replace, is.na(y), NA)
    expected <- t(sapply(samples, function(x) c(respond(refit(x), 0)$response)))
    expect_close(seeded(respond(refit(y), 5))$bootstrap$draws, expected)
  }
})

test_that("every path's cross-products and posterior agree", {
  for (columns in c(1, 9, 41, 121)) {
    x <- seeded(matrix(rnorm(300 * columns), 300))
    data <- c(regression_data(x[, columns], x[, -columns, drop = FALSE], 1), list(rows = 1:300))
    for (root in on_each_path(function() cpp_moment_root(data))) {
      expect_close(tcrossprod(root), crossprod(x))
    }
  }
  y <- same_period_series(c(0.8, 0.1, 0.4))
  shares <- on_each_path(function() coef(quick_answer(y)))
  for (found in shares) expect_equal(found, shares[[1]], tolerance = 1e-8)
})

test_that("smooth series keep the digits of a QR factorisation", {
  for (noise in c(1e-2, 1e-4, 1e-6)) {
    y <- seeded(cbind(a = sin(1:600 / 30), b = cos(1:600 / 47)) + rnorm(1200, sd = noise))
    lagged <- stats::embed(y, 4)
    expected <- qr.resid(qr(cbind(1, lagged[, -(1:2)]), tol = 1e-12), lagged[, 1:2])
    expect_close(ignoring_roots(fit_var(y, p = 3))$residuals / noise, expected / noise, 1e-6)
  }
})

test_that("every path gives the portable path's results", {
  y <- seeded(simulate_var(random_model(9, 2), 300, "laplace"))
  results <- on_each_path(function() {
    list(causality_distribution(y, p = 2, n_boot = 20)$bootstrap$draws, var_lingam(y, p = 2)$B)
  })
  for (result in results) expect_equal(result, results[[1]], tolerance = 1e-9)
})

test_that("the BLAS gives the same large products and fits", {
  y <- seeded(matrix(rnorm(40 * 900), 900))
  results <- lapply(c(FALSE, TRUE), function(blas) {
    previous <- cpp_use_blas(blas)
    withr::defer(cpp_use_blas(previous))
    list(cpp_times(t(y), y), fit_var(y, p = 2)$residuals)
  })
  expect_close(results[[2]][[1]], crossprod(y))
  expect_equal(results[[1]], results[[2]])
})

test_that("lanes and the general path remove the same bias", {
  fit <- ignoring_roots(fit_var(log(us_macro[1:60, c("realgdp", "cpi", "m1")]), lags = c(1, 3)))
  shares <- function(x) causality_distribution(x, order = fit$series, horizon = 8, n_boot = 30)
  # A mask without zeros rules out the lanes.
  general <- ignoring_roots(update(fit, allowed = matrix(TRUE, 3, 3)))
  for (result in on_each_path(function() shares(fit))) {
    expect_close(result$bootstrap$draws, seeded(shares(general))$bootstrap$draws, 1e-5)
  }
})

test_that("large eigenvalue problems agree with LAPACK and with known roots", {
  previous <- cpp_use_blas(FALSE)
  withr::defer(cpp_use_blas(previous))
  dense <- seeded(matrix(rnorm(450^2), 450))
  expect_close(
    sort(Mod(cpp_eigenvalues(dense))), sort(Mod(eigen(dense, only.values = TRUE)$values))
  )
  # A cycle has the roots of unity, on which the usual shifts stall.
  roots <- cpp_eigenvalues(diag(420)[c(2:420, 1), ])
  expect_close(c(Mod(roots), sort(Re(roots))), c(rep(1, 420), sort(cospi(1:420 / 210))))
  chain <- diag(0.5, 450) + (row(dense) == col(dense) + 1)
  expect_close(cpp_eigenvalues(chain), rep(0.5 + 0i, 450))
})
