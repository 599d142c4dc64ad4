interval_calls <- list(
  function(...) impulse_response(three_series(), p = 1, horizon = 2, ...),
  function(...) causality_distribution(three_series(), p = 1, ...),
  function(...) local_causality(three_series(), p = 1, steps = 2, ...),
  function(...) causal_structure(three_series(), p = 1, ...),
  function(...) connectedness(three_series(), p = 1, bands = 4, ...),
  function(...) spectral_causality(three_series(), "a", "b", p = 1, n_frequencies = 3, ...),
  function(...) spectral_causality(three_series()[, 1:2], "a", "b", p = 1, n_frequencies = 3, ...),
  function(...) var_lingam(three_series(), p = 1, ...),
  function(...) total_effects(var_lingam(three_series(), p = 1, ...)),
  function(...) hidden_var(confounded_series(150), n_starts = 2, method = "variational", ...),
  function(...) rolling_causality(three_series(), 60, p = 1, step = 10, ...),
  function(...) rolling_causality(three_series(), 60, p = 1, step = 10, what = "granger", ...),
  function(...) rolling_causality(three_series(), 60, p = 1, step = 10, what = "connectedness", ...)
)

test_that("any level from the kept draws equals the result computed at that level", {
  for (call in interval_calls) {
    for (correct_bias in c(FALSE, TRUE)) {
      run <- function(level) {
        suppressWarnings(seeded(call(n_boot = 12, level = level, correct_bias = correct_bias)))
      }
      wide <- run(0.95)
      narrow <- run(0.5)
      table <- as.data.frame(narrow)
      stated <- table[intersect(c("lower", "upper", "net_lower", "net_upper"), names(table))]
      expect_close(as.matrix(tidy(wide, TRUE, 0.5)[c("conf.low", "conf.high")]), as.matrix(stated))
      expect_equal(confint(wide, level = 0.5), confint(narrow))
      expect_false(isTRUE(all.equal(unname(confint(wide)), unname(confint(narrow)))))
    }
  }
})

test_that("so it does for each estimator, and for graphs in windows", {
  respond <- function(fit) function(...) impulse_response(fit, horizon = 2, ...)
  wandering <- seeded(simulate_var(var_model(diag(0.93, 2)), 60))
  for (call in list(
    respond(fit_var(tied_series(80), p = 2, rank = 1)), respond(fit_var(wandering, adapt = TRUE)),
    respond(fit_var(unit_panel(12, 9), p = 1, intercepts = "run")),
    respond(fit_var(wide_system(12, 36)$y, sparse = TRUE)),
    function(...) rolling_causality(three_series(), 60, p = 1, step = 20, what = "structure", ...)
  )) {
    run <- function(level) seeded(quietly(call(n_boot = 12, level = level)))
    stated <- as.matrix(as.data.frame(run(0.5))[c("lower", "upper")])
    expect_close(confint(run(0.95), level = 0.5), stated)
  }
})

test_that("a corrected coefficient's interval is the plain one, moved by twice the bias", {
  for (call in list(
    function(...) var_lingam(structural_series(solar_truth, 100), p = 1, prune = FALSE, ...),
    function(...) hidden_var(confounded_series(200), n_starts = 2, ...)
  )) {
    run <- function(correct_bias) seeded(quietly(call(n_boot = 19, correct_bias = correct_bias)))
    plain <- run(FALSE)
    estimate <- plain$coefficients$estimate
    shift <- 2 * (estimate - colMeans(plain$bootstrap$draws))
    corrected <- run(TRUE)$coefficients
    expect_equal(corrected$estimate, estimate)
    expect_close(corrected$lower, pmin(plain$coefficients$lower + shift, estimate))
    expect_close(corrected$upper, pmax(plain$coefficients$upper + shift, estimate))
  }
})

test_that("the correction for bias is an option wherever there are intervals", {
  for (call in interval_calls) {
    limits <- lapply(c(FALSE, TRUE), function(correct_bias) {
      result <- seeded(suppressWarnings(
        call(n_boot = 12, correct_bias = correct_bias)
      ))
      expect_equal(grepl("corrected for bias", printed(result)), correct_bias)
      confint(result)
    })
    expect_false(isTRUE(all.equal(limits[[1]], limits[[2]])))
  }
})

test_that("limits are quantiles of type 6, without the replicates that failed", {
  values <- seeded(matrix(rexp(90), 30))
  values[c(4, 9), 2] <- NaN
  expected <- apply(values, 2, quantile, c(0.16, 0.84), type = 6, na.rm = TRUE)
  expect_close(draw_limits(list(draws = values), 0.68), t(expected))
})

test_that("corrected draws centre as far below the estimate as the replicates lay above it", {
  moved <- keep_debiased(list(), cbind(c(2, 3, 4)), 2.5, list(correct_bias = TRUE), lowest = 1.5)
  expect_close(moved$draws, c(1.5, 2, 3))
})

test_that("windows give the same bands in batches, and then keep no draws", {
  call <- function() seeded(rolling_causality(three_series(), 60, p = 1, step = 4, n_boot = 19))
  whole <- call()
  usual <- most_window_draws
  utils::assignInNamespace("most_window_draws", 130, "varcause")
  withr::defer(utils::assignInNamespace("most_window_draws", usual, "varcause"))
  batched <- call()
  expect_equal(confint(batched), confint(whole))
  expect_refusal(confint(batched, level = 0.5), "not kept its draws")
})
