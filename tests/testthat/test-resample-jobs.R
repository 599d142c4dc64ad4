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
  where <- function(job) list(parts = list(process = matrix(Sys.getpid(), job$count)))
  processes <- run_job(list(count = 10, threads = 1), "", where)$parts$process
  expect_length(setdiff(processes, Sys.getpid()), 2)
})

test_that("workers give the one call's own answer, also where its chains go on", {
  gappy <- replace(growth, c(20, 300), NA)
  curved <- seeded(cbind(x = x <- rnorm(300), y = c(0, abs(x[-300])) + rnorm(300)))
  # Fewer draws would stay in this process.
  answers <- function() {
    list(varcause(growth), varcause(gappy, n_draws = 800), varcause(curved, n_draws = 5000))
  }
  local <- answers()
  # A stated number of draws is never prolonged, so the default's chains have gone on here.
  expect_false(identical(coef(local[[1]]), coef(varcause(growth, n_draws = 1000))))
  local_workers()
  expect_identical(answers(), local)
  sent <- 0
  suppressMessages(trace(
    "run_on_workers", function() sent <<- sent + 1, print = FALSE, where = asNamespace("varcause")
  ))
  withr::defer(suppressMessages(untrace("run_on_workers", where = asNamespace("varcause"))))
  varcause(growth, n_draws = 200)
  varcause(growth, n_draws = 800)
  expect_equal(sent, 2)
})

test_that("a killed worker gives an error, never a short result", {
  local_workers()
  dying <- function(job) {
    if (job$first > 1) tools::pskill(Sys.getpid(), tools::SIGKILL)
    list(parts = list(zero = matrix(0, job$count)))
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
    cpp_bootstrap_responses(engine_data(fit$design), list(kind = "unit", order = 1), 1, 1, job),
    interrupt = function(condition) "interrupted"
  )
  expect_equal(outcome, "interrupted")
  expect_length(coef(causality_distribution(fit, n_boot = 9)), 5)
})

test_that("a time limit is an ordinary error", {
  skip_on_cran()
  fit <- fit_var(growth, p = 1)
  limited <- function() {
    setTimeLimit(elapsed = 0.3, transient = TRUE)
    on.exit(setTimeLimit())
    granger_test(fit, "m1", n_boot = 3e6)
  }
  expect_error(limited(), "time limit")
})

test_that("forked children leave their parent's workers alone", {
  skip_on_os("windows")
  bands <- function(i) seeded(impulse_response(growth[, 1:2], p = 1, n_boot = 60))$upper
  local <- bands()
  local_workers()
  expect_identical(parallel::mclapply(1:2, bands, mc.cores = 2), list(local, local))
  expect_identical(bands(), local)
})

count_threads <- function() {
  testthat::skip_on_cran()
  testthat::skip_if_not(dir.exists("/proc/self/task"))
  length(list.files("/proc/self/task"))
}

test_that("a large eigenvalue problem can be stopped, and leaves no thread", {
  before <- count_threads()
  square <- seeded(matrix(rnorm(2500^2), 2500))
  limited <- function() {
    setTimeLimit(elapsed = 0.5, transient = TRUE)
    on.exit(setTimeLimit())
    cpp_eigenvalues(square)
  }
  expect_error(limited(), "time limit")
  expect_lte(count_threads(), before)
})

test_that("a BLAS that is not known to be safe gets one thread", {
  safe <- function(path) describe_blas(path)$reentrant
  expect_true(all(vapply(c(
    "", "lib/blas/libblas.so.3.11.0", "openblas-pthread/libblas.so.3", "libopenblasp-r0.3.so",
    "libmkl_rt.so", "libRblas.dylib", "vecLib.framework/libBLAS.dylib"
  ), safe, NA)))
  expect_false(
    any(vapply(c("openblas-serial/libblas.so.3", "libopenblas-r0.3.so", "libother.so"), safe, NA))
  )
  workers <- function(reentrant) {
    previous <- cpp_set_blas_reentrant(reentrant)
    on.exit(cpp_set_blas_reentrant(previous))
    before <- count_threads()
    job <- list(
      seed = 1, first = 1, count = 1e6, threads = 2, scheme = "residual", block_length = 1,
      report = function(finished) rlang::abort("", "counted", extra = count_threads() - before)
    )
    data <- engine_data(fit_var(growth, p = 1)$design)
    tryCatch(
      cpp_bootstrap_responses(data, list(kind = "unit", order = 1), 1, 1, job),
      counted = function(condition) condition$extra
    )
  }
  expect_equal(c(workers(FALSE), workers(TRUE)), 1:2)
})
