test_that("a varest converts with its terms and restrictions", {
  y <- canada()
  peer <- vars::VAR(y[, 1:3], p = 2, type = "both", season = 4, exogen = y[, 4, drop = FALSE])
  for (model in list(peer, vars::restrict(peer, thresh = 1.5))) {
    fit <- ignoring_roots(fit_var(model))
    expect_close(coef(fit), vars::Bcoef(model))
    shares <- ignoring_roots(influence_matrix(model, horizon = 5, order = fit$series))
    # Under restrictions, the rows that vars gives do not sum to 1.
    theirs <- t(sapply(vars::fevd(model, 5), function(table) table[5, ]))
    expect_close(as.matrix(shares), theirs / rowSums(theirs))
  }
})

test_that("a varest is accepted wherever a fit is", {
  skip_if_not_installed("vars")
  peer <- vars::VAR(growth, p = 2)
  fit <- fit_var(growth, p = 2)
  uses <- list(
    function(x) confint(causality_distribution(x, n_boot = 19)), function(x) check_var(x)$tests,
    function(x) impulse_response(x, n_boot = 9)$upper, function(x) simulate_var(x, 5),
    function(x) select_lags(x)$criteria, function(x) coef(local_causality(x, n_boot = 0))
  )
  for (use in uses) expect_equal(seeded(use(peer)), seeded(use(fit)))
})

test_that("an outside regressor named like a dummy stays itself", {
  skip_if_not_installed("vars")
  peer <- vars::VAR(three_series(), 2, exogen = cbind(sd1 = seeded(rnorm(80))))
  expect_close(coef(fit_var(peer))[, "sd1"], vars::Bcoef(peer)[, "sd1"])
})

test_that("error-correction models bring their levels, order, terms and rank", {
  skip_if_not_installed("urca")
  y <- canada()
  spike <- cbind(spike = as.numeric(seq_len(nrow(y)) == 40))
  johansen <- urca::ca.jo(y, "trace", "trend", K = 3, season = 4, dumvar = spike)
  expect_message(fit <- fit_var(johansen), "Using rank 1")
  levels <- vars::vec2var(johansen, r = 2)
  expect_equal(fit$rank, 1)
  expect_close(fit_var(johansen, rank = 2)$A, unlist(levels$A), 1e-7)
  ours <- impulse_response(levels, horizon = 8, order = colnames(y), n_boot = 0)
  expect_close(t(coef(ours)[, "e", ]), vars::irf(levels, n.ahead = 8, boot = FALSE)$irf$e, 1e-7)
  expect_lt(granger_test(johansen, "e", "U", rank = 1)$p.value, 0.01)
  expect_close(rev(cointegration_rank(levels, n_boot = 0)$trace), johansen@teststat, 1e-7)
  expect_refusal(granger_test(levels, "e", "U", rank = 1), "already fitted")
})

test_that("structural models bring their shocks", {
  skip_if_not_installed("vars")
  structural <- vars::BQ(vars::VAR(three_series(200), p = 2))
  shares <- influence_matrix(structural, horizon = 6)
  expect_close(as.matrix(shares)["b", ], vars::fevd(structural, 6)$b[6, ])
  expect_match(printed(shares), "those of the structural model")
  bands <- seeded(impulse_response(structural, horizon = 4, n_boot = 39))
  expect_close(t(coef(bands)[, "c", ]), vars::irf(structural, n.ahead = 4, boot = FALSE)$irf$c)
  expect_warning(influence_matrix(structural, shocks = "generalized"), "structural model")
})

test_that("a varest whose coefficients are not its data's is refused", {
  skip_if_not_installed("vars")
  edited <- vars::VAR(growth[, 1:3], p = 2)
  edited$varresult$realcons$coefficients[1] <- 0
  expect_refusal(fit_var(edited), "realcons.* not the least-squares estimates")
})

test_that("an error-correction model with its own relations is refused", {
  skip_if_not_installed("urca")
  johansen <- urca::ca.jo(canada(), ecdet = "const")
  edited <- vars::vec2var(johansen, r = 1)
  edited$A$A2[2, 3] <- 0
  expect_refusal(fit_var(edited), "\"prod\" in this `vec2var`")
  restricted <- urca::blrtest(johansen, diag(5)[, -2], r = 1)
  johansen@V[, 1] <- restricted@V[, 1]
  johansen@W[, 1] <- restricted@W[, 1]
  expect_refusal(fit_var(vars::vec2var(johansen, r = 1)), "not the unrestricted Johansen")
  expect_refusal(fit_var(johansen, rank = 1), "this `ca.jo`")
})

test_that("a ca.jo converts in every form, also once it has dropped an incomplete row", {
  skip_if_not_installed("urca")
  whole <- plain(canada())
  pulse <- 1 * outer(seq_len(nrow(whole)), c(first = 20, second = 50), "==")
  for (ecdet in c("none", "const", "trend")) {
    for (y in list(whole, replace(whole, 30, NA))) {
      spec <- if (anyNA(y)) "longrun" else "transitory"
      johansen <- urca::ca.jo(y, ecdet = ecdet, spec = spec, season = 4, dumvar = pulse)
      peer <- vars::vec2var(johansen, r = 2)
      if (ecdet == "trend" && anyNA(y)) {
        # Its trend skips a step there, which ours cannot.
        expect_refusal(fit_var(peer), "converting it would change them")
      } else {
        expect_close(ignoring_roots(suppressMessages(fit_var(peer)))$A, unlist(peer$A), 1e-7)
      }
    }
  }
})
