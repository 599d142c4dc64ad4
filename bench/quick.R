# Measures the headline accuracy figures in a few minutes, and fails if one has fallen.
# Usage: Rscript bench/quick.R [--spreads]
source("bench/common.R")
source("bench/wide.R")
source("bench/within.R")
source("bench/confounded.R")
source("bench/pairs.R")
source("bench/truth.R")

# Standard errors in a margin: enough that chance rarely fails even one of the many figures.
margin_errors <- 3.5
# The data sets are fixed and their F1 does not vary with the seed, so it has no standard error.
# This allows for the few close edges that any change to the sampler's random stream moves.
fixed_data_margin <- 0.03
# Apart from the full benchmarks' seeds, so that the measurement is independent of its reference.
quick_seed <- 1e6

# `reference` is the figure in docs/benchmarks. It is not read from there, since `make bench`
# would then lower the bar after a fall. `spread` is its standard error times the root of the number
# of runs, by default that of a rate. It is recorded too, or noisier results would widen their own
# margin; `--spreads` measures it. `statistic` takes the means over runs.
figure <- function(name, statistic, reference, spread = sqrt(reference * (1 - reference)),
                   better = "higher") {
  list(name = name, statistic = statistic, reference = reference, spread = spread, better = better)
}

# `trial` gets the run's number. `reference_runs` is the number of runs in the full benchmark.
study <- function(trial, runs, reference_runs, ...) {
  list(trial = trial, runs = runs, reference_runs = reference_runs, figures = list(...))
}

only_mean <- function(means) means[[1]]
mean_of <- function(name) function(means) means[[name]]

fault_study <- function(fault, label, false, f1) {
  study(
    function(run) answer_scores(fault_case(fault)),
    runs = 80, reference_runs = 120,
    figure(paste("False edges with", label), false_share, false, spread = 0.085, better = "lower"),
    # Finding fewer edges would lower the false ones too.
    figure(paste("Edge F1 with", label), pooled_f1, f1, spread = 0.07)
  )
}

level_study <- function(kind, label, f1, spread) {
  study(
    function(run) answer_scores(level_case(kind)),
    runs = 80, reference_runs = 120, figure(paste("Edge F1,", label), pooled_f1, f1, spread)
  )
}

granger_study <- function(design, ...) {
  study(
    function(run) pair_rejections(pair_designs[[design]], list(pair_test(granger_test))),
    runs = 3000, reference_runs = 2000, ...
  )
}

quick_studies <- function() {
  folders <- truth_folders()
  persistent <- response_model(0.95)
  true_responses <- coef(respond(persistent))
  list(
    study(
      function(run) answer_scores(share_designs[["Paper's graphs, T = 100"]]()),
      runs = 400, reference_runs = 400,
      figure("Whole structure exactly right", mean_of("exact"), 0.865),
      figure("Shares misplaced", mean_of("misplaced"), 0.105, spread = 0.12, better = "lower"),
      figure("Shares covered", mean_of("covered"), 0.988, spread = 0.06)
    ),
    study(
      function(run) answer_scores(within_designs[["The same and 2 shared pairs"]]()),
      runs = 80, reference_runs = 150,
      figure("Edge F1, links within the period", pooled_f1, 0.960, spread = 0.08)
    ),
    fault_study("season", "seasons", false = 0.025, f1 = 0.944),
    fault_study("trend", "trends", false = 0.028, f1 = 0.946),
    fault_study("shift", "a shift", false = 0.031, f1 = 0.942),
    fault_study("crash", "a crash", false = 0.028, f1 = 0.941),
    study(
      function(run) {
        scored <- suppressMessages(compare_on_set(folders[run], quick_seed, threads = 1))
        scored$f1(scored$comparison)
      },
      runs = length(folders), reference_runs = length(folders),
      figure("Edge F1, data sets with a known graph", only_mean, 0.63, spread = NA)
    ),
    study(
      function(run) hidden_errors(random_transition(3), 2, 1000)[["Default"]]^2,
      runs = 100, reference_runs = 40,
      figure("Error with a hidden driver", sqrt, 0.015, spread = 0.011, better = "lower")
    ),
    study(
      function(run) bands_hold(respond(simulate_var(persistent, 100)), true_responses, 12)[[1]],
      runs = 1500, reference_runs = 500,
      figure("Coverage of 95% bands at step 12", only_mean, 0.88)
    ),
    granger_study("Independent", figure("Granger test, size", only_mean, 0.067, better = "lower")),
    granger_study("Power", figure("Granger test, power", only_mean, 0.848)),
    level_study("levels", "series in levels", f1 = 0.943, spread = 0.07),
    level_study("cointegrated", "cointegrated series", f1 = 0.974, spread = 0.052),
    study(
      function(run) answer_scores(wide_case()),
      runs = 20, reference_runs = 20,
      figure("Edge F1, 200 series and 150 rows", pooled_f1, 0.875, spread = 0.02)
    )
  )
}

# The reference is an estimate too, so the standard error is that of a difference.
margin_of <- function(figure, study) {
  if (is.na(figure$spread)) {
    return(fixed_data_margin)
  }
  margin_errors * figure$spread * sqrt(1 / study$runs + 1 / study$reference_runs)
}

# By the bootstrap over runs, which serves ratios as well as means.
measured_spread <- function(figure, outcomes) {
  resampled <- function() outcomes[sample.int(nrow(outcomes), replace = TRUE), , drop = FALSE]
  sd(replicate(1000, figure$statistic(colMeans(resampled())))) * sqrt(nrow(outcomes))
}

judge <- function(figure, study, outcomes, with_spread) {
  measured <- figure$statistic(colMeans(outcomes))
  direction <- c(higher = 1, lower = -1)[[figure$better]]
  bound <- figure$reference - direction * margin_of(figure, study)
  row <- data.frame(
    Figure = figure$name, Measured = fixed(measured, 4), Reference = fixed(figure$reference, 3),
    Bound = paste(if (direction > 0) ">=" else "<=", fixed(bound, 4)),
    # A figure that could not be computed fails as well.
    Verdict = if (isTRUE(direction * (measured - bound) >= 0)) "ok" else "FAILED"
  )
  if (with_spread) {
    row$Spread <- if (is.na(figure$spread)) "-" else figures(measured_spread(figure, outcomes))
  }
  row
}

run_quick_tier <- function(arguments) {
  if (!all(arguments == "--spreads")) stop("Usage: bench/quick.R [--spreads]", call. = FALSE)
  started <- Sys.time()
  # This looks for the data, and so fails before any simulation.
  studies <- quick_studies()
  verdicts <- do.call(rbind, Map(function(study, i) {
    message(i, " of ", length(studies), ": ", study$figures[[1]]$name)
    outcomes <- simulate_runs(study$runs, study$trial, seed = quick_seed * i, numbered = TRUE)
    do.call(rbind, lapply(study$figures, judge, study, outcomes, "--spreads" %in% arguments))
  }, studies, seq_along(studies)))
  print(verdicts, row.names = FALSE, right = FALSE, width = 100)
  failed <- sum(verdicts$Verdict != "ok")
  minutes <- as.numeric(Sys.time() - started, units = "mins")
  message(failed, " of ", nrow(verdicts), " figures failed, in ", fixed(minutes, 1), " minutes.")
  quit(status = as.integer(failed > 0))
}

# tools/lint.R sources every file here without a "-" in its name, which must not start a run.
if (sys.nframe() == 0) run_quick_tier(commandArgs(trailingOnly = TRUE))
