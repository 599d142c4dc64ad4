saved <- lapply(list.files(test_path("fixtures"), "^results-.*rds$", full.names = TRUE), readRDS)

test_that("results saved by every released format still print, plot and tidy", {
  skip_on_cran()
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
  covered <- c(unlist(lapply(newest, class)), "varcause_summary", "varcause_finding")
  expect_equal(setdiff(unlist(registered), covered), character())
  for (results in saved) {
    shares <- results$causality_distribution$result
    # Shares that summarise a posterior come from the model that carries it.
    model <- shares$influence$model
    if (is.null(posterior_of(model))) model <- results$fit_var$result
    expect_equal(coef(causality_distribution(model, n_boot = 0)), coef(shares))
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

test_that("fresh results keep every field and column that a release has had", {
  calls <- c(exported_calls, other_calls)
  model <- saved[[length(saved)]]$fit_var$result
  y <- ts(model$design$values, start = 2000, frequency = 4)
  fresh <- lapply(calls, function(call) seeded(quietly(call(y, adapt = TRUE))))
  fresh$var_model <- var_model(saved[[1]]$var_model$result$A)
  columns <- function(result) {
    tables <- Filter(is.data.frame, unclass(result))
    unlist(Map(paste, names(tables), lapply(tables, names)), use.names = FALSE)
  }
  for (results in saved) {
    for (name in names(results)) {
      old <- results[[name]]
      new <- fresh[[name]]
      lost <- c(
        setdiff(class(old$result), class(new)), setdiff(names(compact(old$result)), names(new)),
        setdiff(columns(old$result), columns(new)), setdiff(names(old$table), names(tidy(new)))
      )
      expect_equal(sprintf("%s: %s", name, lost), character())
    }
  }
  expect_true("same_period" %in% names(as.data.frame(fresh$compare_causality)))
})

test_that("every method refuses an unknown argument, or warns where other packages pass theirs", {
  withr::local_pdf(NULL)
  results <- lapply(saved[[length(saved)]], `[[`, "result")
  findings <- specification(fit_var(growth, adapt = TRUE))$adaptation$findings
  results <- c(results, list(summary(results$fit_var)), findings$order)
  methods <- getNamespaceInfo("varcause", "S3methods")
  methods <- methods[!methods[, 1] %in% c("find_doubts", "table_limits"), ]
  if (!requireNamespace("igraph", quietly = TRUE)) methods <- methods[methods[, 1] != "as.igraph", ]
  for (i in seq_len(nrow(methods))) {
    name <- paste0(methods[i, 1], ".", methods[i, 2])
    result <- Find(function(result) inherits(result, methods[i, 2]), results)
    # Called directly, so that no method of a subclass hides it.
    method <- if (name == "glance.varcause_hidden") glance else get(name)
    outcome <- tryCatch(utils::capture.output(method(result, unheard_of = 1)),
      varcause_error = identity, varcause_warning = identity
    )
    lenient <- methods[i, 1] %in% c("print", "tidy", "glance")
    signalled <- inherits(outcome, if (lenient) "warning" else "error")
    expect_true(signalled && grepl("`unheard_of`", conditionMessage(outcome)), label = name)
  }
})
