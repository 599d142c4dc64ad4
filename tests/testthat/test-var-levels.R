test_that("estimates equal urca's, whatever the terms", {
  skip_if_not_installed("urca")
  sets <- list(
    canada(), log(plain(us_macro[, c("realgdp", "realcons", "realinv")])),
    as.matrix(get(utils::data("finland", package = "urca", envir = environment())))
  )
  terms <- c(none = "const", const = "restricted const", trend = "restricted trend")
  for (y in sets) {
    for (ecdet in names(terms)) {
      peer <- urca::ca.jo(y, K = 3, ecdet = ecdet, season = 4, spec = "transitory")
      levels <- vars::vec2var(peer, r = 2)
      fit <- ignoring_roots(fit_var(y, 3, rank = 2, deterministic = terms[[ecdet]], season = 4))
      expect_close(fit$A, unlist(levels$A), 1e-7)
      # Levels in the hundreds magnify the rounding in the coefficients.
      expect_close(residuals(fit), residuals(levels), 1e-5)
      expect_close(tcrossprod(fit$alpha, fit$beta), tcrossprod(peer@W[, 1:2], peer@V[, 1:2]), 1e-7)
      expect_close(fit$beta[colnames(fit$beta), ], diag(2))
      expect_close(predict(fit, 5)$mean[, 1], predict(levels, n.ahead = 5)$fcst[[1]][, 1], 1e-7)
      expect_close(predict(fit, 5)$upper[, 2], predict(levels, n.ahead = 5)$fcst[[2]][, 3], 1e-7)
    }
  }
})

test_that("rank 0 is the VAR of the differences, and full rank that of the levels", {
  y <- tied_series()
  changes <- fit_var(diff(y), p = 1)
  expect_close(-fit_var(y, p = 2, rank = 0)$A[, , 2], changes$A)
  expect_equal(attr(logLik(fit_var(y, p = 2, rank = 0)), "df"), attr(logLik(changes), "df"))
  expect_close(
    sqrt(diag(vcov(fit_var(y, p = 2, rank = 0))))[c("b:a.l2", "b:const")] * sqrt(291 / 294),
    sqrt(diag(vcov(changes)))[c("b:a.l1", "b:const")], 1e-6
  )
  expect_equal(ignoring_roots(fit_var(y, p = 2, rank = 3))$A, ignoring_roots(fit_var(y, p = 2))$A)
})

test_that("the limit of the shares is that of long horizons, extrapolated", {
  mixed <- var_model(by_rows(0.8, 0.2, 0.2, 0.2, 0.8, 0, 0.2, -0.2, 0.5), 0.5 + diag(3))
  # A root of 0.999 needs the integral over frequencies.
  slow <- var_model(by_rows(1, 0, 0, 0, 0.999, 0, 0, 0.3, 0.5), 0.5 + diag(3))
  for (model in list(fit_var(tied_series(), p = 2, rank = 1), mixed, slow)) {
    for (shocks in c("cholesky", "average", "generalized")) {
      at <- function(horizon) {
        order <- if (shocks == "cholesky") model$series
        as.matrix(influence_matrix(model, horizon = horizon, shocks = shocks, order = order))
      }
      expect_close(at(Inf), 2 * at(2e5) - at(1e5), 1e-6)
    }
  }
  # Away from frequency zero, the shares are those of a root just under 1.
  cycles <- function(root) {
    model <- var_model(by_rows(root, 0, 0.3, 0.7))
    as.matrix(influence_matrix(model, order = model$series, band = c(6, 32)))
  }
  expect_close(cycles(1), cycles(1 - 1e-7), 1e-5)
  expect_close(coef(causality_distribution(var_model(by_rows(1, 0, 0.3, 0.7)))), c(1, 0))
  expect_refusal(influence_matrix(var_model(by_rows(1, 0, 1, 1))), "not stable")
})

test_that("a stationary series keeps its ordinary limit, with or without restricted terms", {
  y <- cbind(tied_series(2000), d = seeded(c(arima.sim(list(ar = 0.5), 2000)) + 5, 2))
  for (terms in c("const", "restricted const", "restricted trend")) {
    fit <- fit_var(y, p = 2, rank = 2, stationary = "d", deterministic = terms)
    expect_equal(unname(fit$beta[1:4, "d"]), c(0, 0, 0, 1))
    expect_gt(as.matrix(influence_matrix(fit))["d", "d"], 0.98)
    expect_lt(abs(predict(fit, 50)$mean[50, "d"] - 5), 0.3)
  }
  expect_match(doubts(fit_var(y, p = 2, rank = 2))$evidence, "gives d a unit root")
})

test_that("zero restrictions and subsets of lags keep the rank", {
  y <- tied_series(3000)
  allowed <- by_rows(1, 0, 0, 1, 1, 1, 0, 0, 1) == 1
  for (mask in list(allowed, replace(allowed, c(4, 3), TRUE))) {
    fit <- fit_var(y, p = 2, rank = 1, allowed = mask)
    expect_true(all(fit$A[!mask] == 0))
    expect_close(fit$roots[1:2], c(1, 1))
    expect_lt(max(abs(fit$A - tied_model()$A)), 0.06)
  }
  # Alone in its class, the anchor is least squares, and a random walk is fitted in differences.
  fit <- fit_var(y, p = 2, rank = 1, allowed = allowed)
  expect_close(coef(fit)["b", ], coef(ignoring_roots(fit_var(y, p = 2)))["b", ])
  expect_close(-fit$A["a", "a", 2], fit_var(diff(y[, "a"]), p = 1)$A)
  expect_close(fit_var(y, lags = c(1, 2, 5), rank = 1)$roots[1:2], c(1, 1))
})

test_that("bootstraps keep the rank, for any threads, units and column order", {
  y <- tied_series()
  far <- function(y, ...) {
    seeded(
      impulse_response(
        y, p = 2, rank = 1, horizon = 400, n_boot = 39, order = c("a", "b", "c"), ...
      )
    )
  }
  bands <- far(y)
  expect_close(bands$lower[, , 401], bands$lower[, , 201], 1e-6)
  expect_gt(bands$lower["b", "a", 401], 0.8)
  expect_equal(bands$bootstrap$explosive, 0)
  other <- far(y[, 3:1] * 1e6 + 1e9, threads = 1)
  expect_close(other$upper[3:1, 3:1, ] / 1e6, bands$upper, 1e-6)
})

test_that("the standard errors of a rank match the spread of its estimates", {
  fits <- lapply(1:150, function(seed) tidy(fit_var(tied_series(300, seed), p = 2, rank = 1)))
  sums <- function(column) vapply(fits, `[[`, fits[[1]][[column]], column)
  ratio <- rowMeans(sums("std_error")) / apply(sums("estimate"), 1, stats::sd)
  expect_lt(max(abs(log(ratio[fits[[1]]$lag > 0]))), 0.2)
})

test_that("a fit in levels prints its relations, and bad ranks are refused", {
  fit <- fit_var(tied_series(), p = 2, rank = 1)
  expect_result(fit)
  expect_match(printed(fit), "of rank 1.*beside 2 unit roots.* a = [01][.0-9]* b")
  y <- tied_series()
  expect_refusal(fit_var(y, rank = 4), "at most the 3 series")
  expect_refusal(fit_var(y, deterministic = "restricted const"), "need a `rank`")
  expect_refusal(fit_var(y, rank = 0, stationary = "a"), "at least 1")
  expect_refusal(fit_var(list(y, y + 1), rank = 1, intercepts = "run"), "one intercept")
  expect_refusal(fit_var(y, p = 1, rank = 1, allowed = diag(3) == 0), "own lags")
  expect_message(
    ignoring_roots(spectral_causality(fit, "a", "b", n_boot = 0)), "cannot keep a rank"
  )
})

test_that("a fit with a rank takes a covariance matrix", {
  y <- tied_series()
  fit <- fit_var(y, p = 2, adapt = TRUE)
  expect_gt(unit_roots(fit), 0)
  p_value <- function(...) granger_test(fit, "a", "b", ...)$p.value
  expect_equal(p_value(vcov = vcov(fit)), p_value())
  plain <- vcov(ignoring_roots(fit_var(y, p = 2)))
  expect_close(p_value(vcov = plain), p_value(extra_lags = 0))
  expect_refusal(p_value(vcov = plain, extra_lags = 1), "cannot be a matrix")
  expect_equal(granger_network(fit, vcov = vcov(fit))$edges, granger_network(fit)$edges)
})

test_that("a series may be named like a term of the relations", {
  y <- tied_series()[, 1:2]
  for (name in c("income const", "const", "trend")) {
    for (terms in c("const", "restricted const", "restricted trend")) {
      fit <- function(data) fit_var(data, p = 2, rank = 1, deterministic = terms)
      renamed <- fit(`colnames<-`(y, c("a", name)))
      usual <- fit(`colnames<-`(y, c("a", "income")))
      expect_close(renamed$beta, usual$beta)
      expect_close(as.data.frame(renamed)$std_error, as.data.frame(usual)$std_error)
      for (part in c("long", "short")) {
        expect_close(
          granger_test(renamed, name, "a", part = part)$p.value,
          granger_test(usual, "income", "a", part = part)$p.value
        )
      }
      relation <- function(fit) grep("a =", utils::capture.output(print(fit)), value = TRUE)
      expect_equal(relation(renamed), sub("income", name, relation(usual)))
    }
  }
})
