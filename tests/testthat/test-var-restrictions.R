y <- shocked_series(normal_shocks(200))

test_that("long-run restrictions equal vars', in any column order and units", {
  skip_if_not_installed("vars")
  fit <- identify_shocks(y, p = 2, method = "long_run")
  peer <- vars::BQ(vars::VAR(y, 2))
  expect_close(fit$impact, peer$B)
  expect_close(fit$long_run, peer$LRIM)
  units <- c(c = 1e-6, a = 1e7, b = 1)
  moved <- identify_shocks(
    sweep(y[, names(units)] + 3, 2, units, "*"), p = 2, method = "long_run", order = colnames(y)
  )
  expect_close((moved$impact / units)[colnames(y), ], fit$impact)
})

test_that("zeros on impact equal vars', and surplus ones get its likelihood ratio test", {
  skip_if_not_installed("vars")
  zeros <- by_rows(NA, 0, 0, NA, NA, NA, 0, 0, NA)
  fit <- identify_shocks(y, p = 1, zeros = zeros)
  peer <- vars::SVAR(vars::VAR(y, 1), "scoring", Bmat = zeros, conv.crit = 1e-12, max.iter = 2000)
  expect_close(fit$impact, peer$B, 1e-6)
  expect_close(fit$footing$statistic, peer$LR$statistic, 1e-6)
  expect_equal(fit$footing$df, 1)
  expect_match(printed(fit), "the data reject the zeros")
  expect_refusal(identify_shocks(y, p = 1, zeros = is.na(zeros)), "of 0 and NA")
  lower <- identify_shocks(y, p = 1, zeros = ifelse(upper.tri(zeros), 0, NA))
  expect_close(lower$impact, t(chol(lower$sigma)))
})

test_that("zeros in a cycle are solved, and a second solution is a doubt", {
  impact <- by_rows(1, 0, 0.6, 0.5, 1, 0, 0, -0.7, 1)
  model <- var_model(diag(0.5, 3), tcrossprod(impact))
  found <- identify_shocks(model, zeros = ifelse(impact == 0, 0, NA))
  expect_close(found$impact, impact, 1e-6)
  expect_match(found$identified$doubts$evidence, "other shocks meet the same zeros")
})

test_that("with a rank, zeros of both kinds equal vars' and the default lets few shocks last", {
  skip_if_not_installed("vars")
  data <- canada()[, c("prod", "e", "U", "rw")]
  johansen <- urca::ca.jo(data, ecdet = "trend", K = 3, spec = "transitory")
  impact <- replace(matrix(NA, 4, 4), cbind(4, 2), 0)
  lasting <- matrix(NA, 4, 4)
  lasting[1, 2:4] <- lasting[2:4, 4] <- 0
  peer <- seeded(
    vars::SVEC(johansen, lasting, impact, 1, lrtest = FALSE, conv.crit = 1e-12, max.iter = 500)
  )
  fit <- identify_shocks(
    johansen, rank = 1, zeros = list(impact = impact + 0, long_run = lasting + 0)
  )
  expect_close(abs(fit$impact), abs(peer$SR), 1e-6)
  bands <- seeded(impulse_response(peer, horizon = 0, n_boot = 49))
  expect_close(c(bands$lower[4, 2, 1], bands$upper[4, 2, 1]), c(0, 0))
  usual <- identify_shocks(fit_var(data, p = 2, rank = 2), method = "long_run")
  expect_close(tcrossprod(usual$impact), usual$sigma)
  far <- coef(impulse_response(usual, horizon = 3000, n_boot = 0))[, , 3001]
  expect_close(far, usual$long_run, 1e-6)
  expect_equal(unname(colSums(usual$long_run != 0)), c(4, 3, 0, 0))
  expect_equal(unname(colSums(update(usual, rank = 3)$long_run != 0)), c(4, 0, 0, 0))
})

test_that("too few, misplaced and impossible zeros are refused by name", {
  refused <- function(cells, pattern) {
    zeros <- replace(matrix(NA_real_, 3, 3), cells, 0)
    expect_refusal(identify_shocks(y, p = 1, zeros = zeros, names = c("x", "v", "w")), pattern)
  }
  refused(7:8, "need 3 zeros that bind, and these give 2. They cannot tell \"x\" and \"v\" apart")
  refused(c(4, 7, 3, 2), "not in the right places")
  refused(7:9, "\"w\" would move nothing.*no impact of w on a")
  refused(c(2, 5, 8), "no shock would move \"b\"")
  refused(c(1, 2, 4, 5), "would have to coincide")
})

test_that("every replicate meets the restrictions, also of a model from vars", {
  skip_if_not_installed("vars")
  source <- vars::VAR(y, 1)
  sums <- seeded(impulse_response(vars::BQ(source), horizon = 150, cumulative = TRUE, n_boot = 49))
  expect_lt(max(abs(c(sums$lower[1, 2:3, 151], sums$upper[1, 2:3, 151]))), 1e-8)
  a <- by_rows(1, 0, 0, NA, 1, 0, 0, NA, 1)
  peer <- vars::SVAR(source, "scoring", Amat = a, Bmat = diag(NA, 3), max.iter = 1000)
  drawn <- seeded(impulse_response(peer, horizon = 0, n_boot = 19))
  expect_close(drawn$response, solve(peer$A, peer$B))
  inverses <- apply(drawn$bootstrap$draws, 1, function(impact) solve(matrix(impact, 3)))
  expect_lt(max(abs(inverses[which(a == 0), ])), 1e-8)
  expect_true(all(apply(inverses[which(is.na(a)), ], 1, sd) > 0.02))
})

test_that("an estimate that vars left unfinished is a doubt, and imported shocks can be named", {
  source <- vars::VAR(canada(), p = 2, type = "both")
  a <- ifelse(lower.tri(diag(4), diag = TRUE), NA, 0)
  imported <- function(...) {
    ignoring_roots(fit_var(vars::SVAR(source, Amat = a, lrtest = FALSE, ...)))
  }
  expect_match(imported(estmethod = "direct")$identified$doubts$evidence, "vars has stopped")
  finished <- imported(estmethod = "scoring", max.iter = 2000)
  expect_null(finished$identified$doubts)
  named <- identify_shocks(finished, names = LETTERS[1:4])
  expect_equal(named$impact, `colnames<-`(finished$impact, LETTERS[1:4]))
})

test_that("a stated order gives Cholesky shocks, even that of the columns", {
  fit <- identify_shocks(y, p = 1, method = "long_run")
  for (method in list(impulse_response, variance_decomposition, local_causality)) {
    expect_warning(found <- method(fit, order = colnames(y), n_boot = 0), "ignore how")
    expect_equal(coef(found), coef(method(y, p = 1, order = colnames(y), n_boot = 0)))
  }
})

test_that("refits and windows identify their own shocks", {
  fit <- identify_shocks(y, p = 1, method = "long_run")
  expect_equal(update(fit, p = 3)$impact, identify_shocks(y, p = 3, method = "long_run")$impact)
  rolled <- rolling_causality(fit, 120, step = 79, what = "connectedness", n_boot = 0)
  last <- identify_shocks(y[80:200, ], p = 1, method = "long_run")
  expect_close(tail(rolled$total$estimate, 1), connectedness(last, n_boot = 0)$total, 0.01)
  expect_gt(abs(diff(range(rolled$total$estimate))), 0.01)
})

test_that("Blanchard and Quah's shares and vars' wide band are reproduced", {
  skip_if_not_installed("vars")
  data <- published_data("bq1989")
  fit <- identify_shocks(data, p = 8, method = "long_run", names = c("supply", "demand"))
  shares <- variance_decomposition(fit, horizons = c(1, 4, 8, 12, 40), cumulative = "y", n_boot = 0)
  expect_equal(
    unname(round(100 * coef(shares)["y", "demand", ], 1)), c(99.4, 98.9, 82.5, 69.5, 43.3)
  )
  imported <- vars::BQ(vars::VAR(data[-1], 8))
  band <- seeded(impulse_response(imported, horizon = 0, correct_bias = FALSE))
  expect_lt(max(abs(c(band$lower[1], band$upper[1]) - c(-0.46, 0.54))), 0.15)
})
