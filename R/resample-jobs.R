# Runs the core's parallel loop here, or in chunks on the workers of a future plan.

#' A seed for the core's streams: 52 bits from R's generator, which a double holds exactly
#' @noRd
draw_seed <- function() {
  sum(floor(stats::runif(2) * 2^26) * c(2^26, 1))
}

#' Run tasks in the core's parallel loop, with a progress bar
#' @param plan `list` with the `count` of tasks and `threads`; perhaps a fixed `seed`, the `first`
#'   task, and `local` for a job that must stay in this process.
#' @param label `character(1)`. Names the progress bar.
#' @param routine `function`. A binding whose last argument is the job.
#' @param ... Its other arguments.
#' @return The named `parts` of the result, each with a row per task; which tasks `failed`; and the
#'   message of the first `failure`.
#' @noRd
run_job <- function(plan, label, routine, ...) {
  plan$seed <- plan$seed %||% draw_seed()
  plan$first <- plan$first %||% 1
  frame <- environment()
  bar <- NULL
  report <- function(finished) {
    bar <<- bar %||% cli::cli_progress_bar(label, total = plan$count, .envir = frame)
    cli::cli_progress_update(id = bar, set = min(finished, plan$count - 1), .envir = frame)
  }
  workers <- if (isTRUE(plan$local) || plan$count < 2) 0 else future_workers()
  if (workers > 0) {
    return(run_on_workers(plan, routine, list(...), workers, report))
  }
  in_core(routine(..., c(plan, report = report)))
}

#' How many workers the future plan has; 0 if there is none to use
#' @noRd
future_workers <- function() {
  if (!isNamespaceLoaded("future") || inherits(future::plan(), "sequential")) {
    return(0)
  }
  # A forked child would share its parent's connections to the workers.
  if (parallelly::isForkedChild()) {
    return(0)
  }
  if (!requireNamespace("future.apply", quietly = TRUE)) {
    notify("Working locally: using a future plan needs the package future.apply.")
    return(0)
  }
  # A scheduler reports no limit.
  min(future::nbrOfWorkers(), 100)
}

#' Run consecutive tasks on a worker, with no more threads than it has been given
#' @param tasks `integer`.
#' @param plan,routine As in `run_job()`.
#' @param arguments `list`.
#' @noRd
run_chunk <- function(tasks, plan, routine, arguments) {
  plan[c("first", "count", "threads")] <- list(
    plan$first - 1 + tasks[1], length(tasks), min(plan$threads, future::availableCores())
  )
  in_core(do.call(routine, c(arguments, list(c(plan, report = function(finished) NULL)))))
}

# Chunks go out in waves, so that progress can be shown between them. Each wave costs a round trip,
# so there are few, and a chunk has enough tasks to be worth one.
wave_limits <- c(fewest = 1, most = 5, tasks = 20)

#' @inheritParams run_chunk
#' @param workers `numeric(1)`.
#' @param report `function` of the number of finished tasks.
#' @noRd
run_on_workers <- function(plan, routine, arguments, workers, report) {
  waves <- clamp(plan$count %/% (wave_limits[["tasks"]] * workers), wave_limits)
  tasks <- seq_len(plan$count)
  chunks <- unname(split(tasks, ceiling(tasks * min(plan$count, waves * workers) / plan$count)))
  results <- list()
  for (wave in split(chunks, ceiling(seq_along(chunks) / workers))) {
    finished <- tryCatch(
      future.apply::future_lapply(
        wave, run_chunk, plan, routine, arguments, future.globals = FALSE, future.seed = NULL
      ),
      error = function(error) {
        if (inherits(error, "varcause_error")) stop(error)
        fail("A worker of the future plan failed, so there is no result.", hint = c(
          paste("It reported:", conditionMessage(error)),
          "Check that every worker has varcause and enough memory, then set the plan again."
        ))
      }
    )
    results <- c(results, finished)
    report(max(unlist(wave)))
  }
  join_jobs(results)
}

#' @param results `list` of the results of jobs with the same parts.
#' @noRd
join_jobs <- function(results) {
  field <- function(name) lapply(results, `[[`, name)
  list(
    parts = do.call(Map, c(rbind, field("parts"))), failed = unlist(field("failed")),
    failure = c(setdiff(unlist(field("failure")), ""), "")[1]
  )
}
