y <- three_series(300)

test_that("the derivatives equal finite differences", {
  sample <- seeded(simulate_var(var_model(three_model()$A, 0.6 * diag(3) + 0.4), 300))
  fit <- fit_var(scale(sample), lags = c(1, 3))
  data <- engine_data(fit)
  for (case in list(
    list("cholesky", Inf, NULL), list("generalized", 5, NULL),
    list("cholesky", Inf, engine_tracing(rbind(rep(1, 3) / 3))),
    list("cholesky", 4, engine_tracing(diag(3)[1:2, ], 3)),
    list("generalized", Inf, engine_tracing(diag(3)))
  )) {
    order <- if (case[[1]] == "cholesky") c("c", "a", "b")
    at <- function(lags = fit$A, sigma = fit$sigma) {
      influence <- influence_matrix(
        var_model(lags, sigma), horizon = case[[2]], shocks = case[[1]], order = order
      )
      c(if (is.null(case[[3]])) influence$omega else trace_shares(influence, case[[3]]))
    }
    found <- cpp_delta_errors(
      data, engine_shocks(fit, case[[1]], order %||% fit$series), engine_horizon(fit, case[[2]]),
      case[[3]], FALSE
    )
    by_lags <- vapply(c(1:9, 19:27), function(cell) {
      step <- replace(0 * fit$A, cell, 1e-6)
      (at(fit$A + step) - at(fit$A - step)) / 2e-6
    }, at())
    expect_close(t(found$coefficients), by_lags, 1e-5)
    by_sigma <- vapply(1:9, function(cell) {
      step <- replace(0 * fit$sigma, cell, 5e-7)
      step <- (step + t(step)) * data$scale[1]^2
      (at(sigma = fit$sigma + step) - at(sigma = fit$sigma - step)) / 2e-6
    }, at())
    expect_close(t(found$sigma), by_sigma, 1e-5)
  }
})

test_that("the errors are those of a bootstrap, with and without restrictions", {
  for (allowed in list(NULL, by_rows(1, 1, 0, 1, 1, 1, 1, 0, 1) == 1)) {
    fit <- fit_var(three_series(3000), p = 1, allowed = allowed)
    direct <- causality_distribution(fit, scheme = "delta")
    drawn <- seeded(causality_distribution(fit, correct_bias = FALSE))
    expect_equal(coef(direct), coef(drawn))
    expect_close(direct$bootstrap$std_error, apply(drawn$bootstrap$draws, 2, sd), 0.08)
    expect_close(confint(direct), confint(drawn), 0.02)
  }
})

test_that("every form has intervals within 0 and 1, and uses no random numbers", {
  set.seed(1)
  seed <- .Random.seed
  for (method in list(causality_distribution, local_causality, influence_matrix)) {
    result <- method(y[1:60, ], p = 1, scheme = "delta", level = 0.99)
    expect_result(result)
    expect_match(printed(result), "by the delta method")
    table <- as.data.frame(result)
    expect_true(with(table, all(0 <= lower & lower < estimate & estimate < upper & upper <= 1)))
    expect_close(confint(result), c(table$lower, table$upper))
    expect_true(all(confint(result, level = 0.5)[, 1] > table$lower))
  }
  expect_identical(causality_distribution(y, p = 1, scheme = "delta")$bootstrap$scheme, "delta")
  expect_identical(.Random.seed, seed)
})

test_that("it says where it cannot be trusted, and refuses what it does not cover", {
  expect_false("delta method" %in% doubts(causality_distribution(y, p = 1, scheme = "delta"))$doubt)
  chain <- graph_series(graph_of("1>2", 2))
  expect_match(printed(causality_distribution(chain, p = 1, scheme = "delta")), "from 0 or 1")
  expect_refusal(
    causality_distribution(tied_series(), p = 2, rank = 1, scheme = "delta"), "unit roots"
  )
  expect_refusal(causality_distribution(y, p = 1, scheme = "delta", n_boot = 99), "n_boot")
  expect_refusal(influence_matrix(y, p = 1, scheme = "delta", shocks = "average"), "Cholesky")
  expect_refusal(causality_distribution(quick_answer(y), scheme = "delta"), "searched graph")
})
