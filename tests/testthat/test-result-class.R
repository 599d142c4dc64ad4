saved <- lapply(list.files(test_path("fixtures"), "^results-.*rds$", full.names = TRUE), readRDS)

test_that("results saved by every released format still print, plot and tidy", {
  expect_gt(length(saved), 0)
  for (entry in do.call(c, saved)) {
    result <- entry$result
    expect_equal(tidy(result)[names(entry$table)], entry$table)
    if (inherits(result, "htest")) {
      expect_match(printed(result), "null hypothesis")
    } else {
      expect_result(result)
    }
    if (inherits(result, "varcause_haugh")) expect_s3_class(plot(result), "ggplot")
  }
})

test_that("the newest fixtures cover every class, and saved models can still be used", {
  newest <- lapply(saved[[length(saved)]], `[[`, "result")
  registered <- getNamespaceInfo("varcause", "S3methods")[, 2]
  expect_equal(
    setdiff(unlist(registered), c(unlist(lapply(newest, class)), "varcause_summary", "varcause_finding")), character()
  )
  for (results in saved) {
    expect_equal(
      coef(causality_distribution(results$fit_var$result, n_boot = 0)),
      coef(results$causality_distribution$result)
    )
  }
})

test_that("saved fits of every kind give the answers that their release gave", {
  files <- list.files(test_path("fixtures"), "^fits-.*rds$", full.names = TRUE)
  for (entry in do.call(c, lapply(files, readRDS))) {
    expect_equal(answers_from(entry$fit), entry$answers, tolerance = 1e-6)
  }
})

test_that("results hold values only", {
  holds_code <- function(x) {
    if (is.list(x)) any(vapply(x, holds_code, NA)) else !is.atomic(x) && !is.null(x)
  }
  y <- three_series(120)
  for (call in exported_calls) expect_false(holds_code(seeded(suppressWarnings(call(y)))))
})
