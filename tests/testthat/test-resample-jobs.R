local_workers <- function(frame = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("future.apply")
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(future::sequential), frame)
}

test_that("workers give results identical to the local ones, and leave the same seed", {
  y <- confounded_series(200)
  analyses <- function() {
    ignoring_roots(seeded(list(
      causality_distribution(growth, n_boot = 101), var_lingam(growth, n_boot = 7),
      hidden_var(y, n_starts = 5),
      rolling_causality(growth, 100, p = 1),
      causal_structure(growth[, 1:2], method = "hu", n_boot = 5), runif(1)
    )))
  }
  local <- analyses()
  local_workers()
  expect_identical(analyses(), local)
  where <- function(job) list(values = matrix(Sys.getpid(), 1, job$count), failure = "")
  processes <- run_job(list(count = 10, threads = 1), "", where)$values
  expect_length(setdiff(processes, Sys.getpid()), 2)
})

test_that("a killed worker gives an error, never a short result", {
  local_workers()
  dying <- function(job) {
    if (job$first > 1) tools::pskill(Sys.getpid(), tools::SIGKILL)
    list(values = matrix(0, 1, job$count), failure = "")
  }
  expect_refusal(
    suppressWarnings(run_job(list(count = 10, threads = 1), "", dying)),
    "worker of the future plan failed"
  )
})

test_that("an interrupt stops a bootstrap and leaves R usable", {
  skip_on_cran()
  skip_on_os("windows")
  fit <- fit_var(growth, p = 1)
  job <- list(
    seed = 1, first = 1, count = 1e6, threads = 2, scheme = "residual", block_length = 1,
    report = function(finished) tools::pskill(Sys.getpid(), tools::SIGINT)
  )
  outcome <- tryCatch(
    cpp_bootstrap_responses(engine_data(fit$design), list(kind = "unit", order = 1), 1, FALSE, job),
    interrupt = function(condition) "interrupted"
  )
  expect_equal(outcome, "interrupted")
  expect_length(coef(causality_distribution(fit, n_boot = 9)), 5)
})
