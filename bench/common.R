# Shared by the benchmark scripts, which run from the package's root.
suppressPackageStartupMessages(library(varcause))
options(varcause.threads = 1, cli.progress_show_after = Inf)

# Seconds per call: the median of `repeats` timings, each at least `least` seconds long.
seconds <- function(call, repeats = 5, least = 0.2) {
  median(replicate(repeats, {
    started <- Sys.time()
    calls <- 0
    repeat {
      call()
      calls <- calls + 1
      elapsed <- as.numeric(Sys.time() - started, units = "secs")
      if (elapsed >= least) break
    }
    elapsed / calls
  }))
}

# The least of several rounds that alternate the contenders, since a shared machine only adds time.
fastest <- function(calls, rounds = 7) {
  apply(replicate(rounds, vapply(calls, seconds, 0, repeats = 1)), 1, min)
}

# Evaluates `code` in a new R process; returns its seconds and the process's peak memory in MB.
# `setup` is not timed. Needs Linux.
in_new_process <- function(setup, code) {
  if (!file.exists("/proc/self/status")) {
    stop("This benchmark needs Linux, to read the peak memory.", call. = FALSE)
  }
  script <- tempfile(fileext = ".R")
  writeLines(c(
    "source('bench/common.R')", deparse(setup), "elapsed <- system.time({", deparse(code),
    "})[[3]]",
    "peak <- grep('VmHWM', readLines('/proc/self/status'), value = TRUE)",
    "cat(elapsed, as.numeric(gsub('[^0-9]', '', peak)) / 1024)"
  ), script)
  output <- system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE)
  if (!is.null(attr(output, "status"))) {
    stop("The process that times ", deparse1(code), " failed.", call. = FALSE)
  }
  setNames(scan(text = output[length(output)], quiet = TRUE), c("seconds", "megabytes"))
}

# One row per run of `trial()`, which gets the run's number if `numbered`.
# Run i has seed `seed + i`, so the result does not depend on how
# the runs are spread over processes. Set R_FUTURE_PLAN to spread them over a future plan's workers.
simulate_runs <- function(runs, trial, seed = 0, numbered = FALSE) {
  one_run <- function(run) {
    set.seed(seed + run)
    options(varcause.threads = 1)
    suppressWarnings(if (numbered) trial(run) else trial())
  }
  if (nzchar(Sys.getenv("R_FUTURE_PLAN"))) need_packages("future.apply")
  results <- if (requireNamespace(
    "future.apply",
    quietly = TRUE
  ) && !inherits(future::plan(), "sequential")) {
    waves <- split(seq_len(runs), ceiling(10 * seq_len(runs) / runs))
    do.call(c, unname(lapply(waves, function(wave) {
      message(wave[1] - 1, " of ", runs, " runs done")
      future.apply::future_lapply(wave, one_run,
        future.globals = as.list(globalenv()), future.packages = "varcause", future.seed = NULL
      )
    })))
  } else {
    parallel::mclapply(seq_len(runs), one_run, mc.cores = if (.Platform$OS.type == "unix") 2 else 1)
  }
  broken <- Filter(function(result) is.null(result) || inherits(result, "try-error"), results)
  if (length(broken) > 0) stop("A run failed: ", broken[[1]])
  do.call(rbind, results)
}

# A dense random VAR with the given largest root.
dense_model <- function(n, p, root = 0.9) {
  lags <- array(rnorm(n * n * p, sd = 1 / sqrt(n * p)), c(n, n, p))
  var_model(lags * (root / var_model(lags)$roots[1])^slice.index(lags, 3))
}

holds <- function(lower, truth, upper) lower <= truth + 1e-9 & truth <= upper + 1e-9

by_rows <- function(...) matrix(c(...), sqrt(length(c(...))), byrow = TRUE)

fixed <- function(x, digits = 2) formatC(x, digits = digits, format = "f", big.mark = ",")

figures <- function(x) trimws(formatC(signif(x, 3), digits = 3, format = "fg", big.mark = ","))

# Of the result of `in_new_process()`.
cost_words <- function(cost) {
  paste0(figures(cost[["seconds"]]), " s, ", fixed(cost[["megabytes"]], 0), " MB")
}

# A benchmark that lacks something fails: skipping would leave an old table that looks current.
shared_data <- function(...) {
  path <- file.path(Sys.getenv("VARCAUSE_SHARED"), "data", ...)
  if (!nzchar(Sys.getenv("VARCAUSE_SHARED")) || !file.exists(path)) {
    stop(
      "This benchmark needs data/", file.path(...), ". Set VARCAUSE_SHARED to the folder that ",
      "holds it; it is now \"", Sys.getenv("VARCAUSE_SHARED"), "\".",
      call. = FALSE
    )
  }
  path
}

# The folders of a collection with known graphs. A mean over part of it would be another figure.
shared_sets <- function(collection, count) {
  sets <- list.dirs(shared_data(collection), full.names = FALSE, recursive = FALSE)
  if (length(sets) != count) {
    stop(
      "This benchmark needs the ", count, " data sets of ", shared_data(collection), ", and found ",
      length(sets), ".",
      call. = FALSE
    )
  }
  for (set in sets) for (file in c("data.csv", "edges.csv")) shared_data(collection, set, file)
  file.path(shared_data(collection), sets)
}

need_peer_scores <- function(wanted, recorded) {
  lacking <- setdiff(wanted, recorded)
  if (length(lacking) > 0) stop("peer_scores.csv lacks: ", toString(lacking), call. = FALSE)
}

# Scripts call this first, so that they fail before any long work.
need_packages <- function(...) {
  lacking <- Filter(function(package) !nzchar(system.file(package = package)), c(...))
  if (length(lacking) > 0) {
    stop("This benchmark needs R packages that are missing: ", toString(lacking), call. = FALSE)
  }
}

# Prints a table and writes it between its markers, on whichever page of docs/benchmarks has them.
publish <- function(name, rows) {
  if (!is.data.frame(rows)) rows <- do.call(rbind, lapply(rows, data.frame, check.names = FALSE))
  lines <- paste("|", c(
    paste(names(rows), collapse = " | "), paste(rep("---", ncol(rows)), collapse = " | "),
    do.call(paste, c(unname(rows), sep = " | "))
  ), "|")
  writeLines(c(name, lines, ""))
  marker <- paste("<!--", name, "-->")
  path <- Find(function(path) marker %in% readLines(path), Sys.glob("docs/benchmarks/*.md"))
  if (is.null(path)) stop("No page of docs/benchmarks has a marker for ", name)
  page <- readLines(path)
  start <- match(marker, page)
  end <- start + match("<!-- end -->", page[-seq_len(start)])
  writeLines(c(page[1:start], lines, page[end:length(page)]), path)
}
