exports <- setdiff(getNamespaceExports("varcause"), c("tidy", "glance", "augment"))

degenerate_data <- function() {
  rows <- sample(c(1, 2, 4, 7, 9, 14, 30, 70), 1, prob = c(1, 1, 1, 2, 2, 3, 5, 8))
  n <- sample(1:3, 1, prob = c(1, 6, 4))
  y <- matrix(rnorm(rows * n), rows, dimnames = list(NULL, letters[seq_len(n)]))
  spoilers <- list(
    function(x) x, function(x) 0 * x, function(x) y[, 1], function(x) x * 1e-200,
    function(x) x * 1e90 + 1e95,
    function(x) replace(x, sample(rows, 1), sample(c(NA, NaN, Inf, 1e12), 1)),
    function(x) seq_len(rows) == sample(rows, 1),
    function(x) x > 0, cumsum, function(x) 1.3^seq_len(rows) + x,
    function(x) seq_len(rows) %% 2 + 1e-7 * x,
    function(x) y[, 1] + 1e-6 * x, function(x) c(0, y[-rows, 1]), function(x) rcauchy(rows)^3,
    function(x) rpois(rows, 0.1)
  )
  for (j in sample(n, sample(n, 1))) y[, j] <- sample(spoilers, 1)[[1]](y[, j])
  if (runif(1) < 0.15) list(y, y[sample(rows, ceiling(rows / 3)), , drop = FALSE]) else y
}

broom_columns <- function(result) {
  if (inherits(result, "varcause_series")) {
    return(tidy(result))
  }
  unless_refused <- function(verb) tryCatch(verb(result), varcause_error = function(error) NULL)
  c(tidy(result, conf.int = TRUE), unless_refused(glance), unless_refused(augment))
}

# What is wrong with the outcome of a call; NULL for a sound result or one of the package's errors.
fault_of <- function(call) {
  tryCatch(
    {
      result <- suppressWarnings(suppressMessages(call), classes = "varcause_warning")
      columns <- if (is.list(result)) broom_columns(result) else as.data.frame(result)
      if (any(vapply(columns, function(column) any(is.nan(column)), NA)) ||
        grepl("NaN", printed(result))) {
        "NaN"
      }
    },
    varcause_error = function(error) NULL,
    error = conditionMessage,
    warning = conditionMessage
  )
}

test_that("degenerate data give a sound result or a clear error from every function", {
  skip_on_cran()
  options <- list(
    list(), list(p = 1), list(p = 2, na_action = "drop"), list(deterministic = "none"),
    list(deterministic = "both", season = 2), list(intercepts = "run")
  )
  calls <- c(exported_calls, other_calls)
  without_series <- c(
    "as_influence", "causal_edges", "doubts", "reachability", "read_series", "var_model"
  )
  expect_setequal(setdiff(exports, names(calls)), without_series)
  faults <- character()
  for (seed in seq_len(as.integer(Sys.getenv("VARCAUSE_CASES", "25")))) {
    seeded(seed = seed, {
      arguments <- c(list(degenerate_data()), sample(options, 1)[[1]])
      for (name in names(calls)) {
        faults[paste(name, "seed", seed)] <- fault_of(
          do.call(calls[[name]], arguments)
        ) %||% NA
      }
    })
  }
  faults <- faults[!is.na(faults)]
  expect_equal(paste(names(faults), faults), character())
})

test_that("nonsense for any argument gives a sound result or a clear error", {
  skip_on_cran()
  y <- three_series(60)
  needed <- list(
    x = y, y = y, cause = "a", effect = "b", causes = "a", effects = "b", exogenous = "a",
    pair = c("a", "b"), window = 58, relations = c(a = 1, b = -1),
    n_boot = 3, n_starts = 1, model = three_model(), n = 5, A = diag(0.5, 2), matrix = diag(2),
    data = y, file = withr::local_tempfile(lines = c("t,a", "1,2", "2,5", "3,4"))
  )
  graph <- var_lingam(y)
  nonsense <- list(NULL, NA, -1, 0.5, 1e300, "text", c(2, 2), list(), matrix(NA_real_, 3, 3), mean)
  faults <- character()
  for (name in exports) {
    formal <- setdiff(names(formals(get(name))), "...")
    base <- needed[intersect(names(needed), formal)]
    if (name %in% c("causal_edges", "reachability", "total_effects")) base$x <- graph
    if (name == "integration_order") base$n_boot <- 19
    if (name == "relation_test") base$x <- fit_var(y, p = 1, rank = 1)
    if (name == "fit_var") base$relations <- NULL
    if (name == "panel_granger_test") base$x <- list(y[1:30, ], y[31:60, ])
    for (argument in formal) {
      for (value in seeded(
        sample(nonsense, as.integer(Sys.getenv("VARCAUSE_VALUES", "2"))), length(faults)
      )) {
        label <- paste(name, argument, describe(value))
        faults[label] <- seeded(fault_of(do.call(name, replace(base, argument, list(value))))) %||%
          NA
      }
    }
    expect_refusal(do.call(name, list()), ".")
    if ("..." %in% names(formals(get(name)))) {
      expect_refusal(do.call(name, c(base, unheard_of = 1)), "Unknown argument")
    }
  }
  faults <- faults[!is.na(faults)]
  expect_equal(paste(names(faults), faults), character())
})

test_that("typing an argument's displayed default gives the default's result", {
  y <- faulty_series("trend", 60)[, 1:2]
  given <- list(
    x = y, y = y, cause = "a", effect = "b", causes = "a", effects = "b", exogenous = "a",
    relations = c(1, -1), window = 58, model = three_model(), n = 5, A = diag(0.5, 2),
    matrix = diag(2), data = y, file = withr::local_tempfile(lines = c("t,a", "1,2", "2,5", "3,4"))
  )
  graph <- var_lingam(y)
  for (name in exports) {
    formal <- formals(get(name))
    formal$... <- NULL
    needed <- vapply(formal, rlang::is_missing, NA)
    base <- given[names(formal)[needed]]
    if (name %in% c("causal_edges", "doubts", "reachability", "total_effects")) base$x <- graph
    if (name == "panel_granger_test") base$x <- list(y[1:30, ], y[31:60, ])
    if (name %in% c("fit_var", "select_lags")) base$adapt <- TRUE
    if (grepl("relation", name)) base$x <- fit_var(y, p = 1, rank = 1)
    if (name == "check_hidden_var") base$x <- confounded_series(120)
    defaults <- list()
    for (argument in setdiff(names(formal)[!needed], names(base))) {
      defaults[argument] <- list(eval(formal[[argument]], c(base, defaults)))
    }
    run <- function(arguments) seeded(quietly(do.call(name, c(base, arguments))))
    expected <- run(list())
    expect_equal(run(defaults), expected, label = name)
    # Of a set of choices, the first is the default. The evolving test alone takes several.
    choices <- Filter(is.character, defaults[lengths(defaults) > 1])
    first <- if (name != "evolving_granger_test") lapply(choices, `[`, 1)
    if (length(first) > 0) expect_equal(run(first), expected, label = name)
  }
})

test_that("the displayed defaults of fit_var() change nothing when a method passes them on", {
  y <- faulty_series("trend", 60)[, 1:2]
  # `adapt = FALSE` is how a method is told not to adapt.
  defaults <- as.list(formals(fit_var))[setdiff(fit_options(), "adapt")]
  for (name in setdiff(names(exported_calls), c("sparse_fit", "double_selection"))) {
    run <- function(...) {
      result <- seeded(attempt(exported_calls[[name]](y, ...)))
      if (is_refusal(result)) conditionMessage(result) else as.data.frame(result)
    }
    expect_equal(do.call(run, defaults), run(), label = name)
  }
})

test_that("an internal error is a fault, and not a clear error", {
  expect_match(fault_of(fail_internally("A slip")), "Internal error.*A slip")
  unit <- list(kind = "unit", order = 1:3)
  expect_match(fault_of(in_core(cpp_responses(engine_model(three_model()), unit, 2e9))), "Internal")
  expect_null(fault_of(fit_var("text")))
})

test_that("arguments that mean the same have the same name and default everywhere", {
  defaults <- list(
    threads = quote(getOption("varcause.threads", 2)), scheme = NULL, block_length = NULL,
    forbid = NULL
  )
  for (name in exports) {
    formal <- formals(get(name))
    # A whole sequence needs the wild bootstrap.
    if (name == "evolving_granger_test") formal$scheme <- NULL
    for (argument in intersect(names(defaults), names(formal))) {
      expect_identical(formal[[argument]], defaults[[argument]])
    }
    if ("n_boot" %in% names(formal)) expect_true("threads" %in% names(formal), label = name)
    expect_true(
      names(formal)[1] %in% c("x", "y", "A", "model", "matrix", "data", "file"), label = name
    )
  }
})

test_that("every graph has the same edge table and points from cause to effect", {
  y <- seeded(
    simulate_var(var_model(by_rows(0.3, 0, 0.6, 0.3, series = c("a", "b"))), 400, "laplace")
  )
  results <- seeded(list(
    causal_structure(y, n_boot = 0), granger_network(y), causality_pattern(y),
    informative_variables(y, "a", "b", n_boot = 0),
    var_lingam(y), hidden_var(y, n_hidden = 0), compare_causality(y)
  ))
  for (result in results) {
    edges <- causal_edges(result)
    expect_equal(edges[1:3], data.frame(cause = "a", effect = "b", lag = 1))
    expect_true(names(edges)[4] == "estimate" && any(c("p_value", "probability") %in% names(edges)))
    expect_equal(reachability(result), by_pair(c(TRUE, TRUE, FALSE, TRUE), c("a", "b")))
    if (requireNamespace("igraph", quietly = TRUE)) {
      expect_equal(igraph::as_edgelist(igraph::as.igraph(result)), cbind("a", "b"))
    }
  }
})

test_that("series named like a term, or like a list of names, give the same numbers", {
  y <- faulty_series("outliers", 120)
  numbers <- function(result) {
    if (is_refusal(result)) "refused" else unname(Filter(is.numeric, as.data.frame(result)))
  }
  # The names sort alike, since ties are broken by name.
  odd <- `colnames<-`(y, c("a", "b", "const"))
  commas <- `colnames<-`(y, c("a", "b", "b, a"))
  for (name in names(exported_calls)) {
    run <- function(data) numbers(seeded(attempt(exported_calls[[name]](data))))
    expected <- run(y)
    expect_equal(run(odd), expected, ignore_attr = TRUE, label = paste(name, "const"))
    expect_equal(run(commas), expected, ignore_attr = TRUE, label = paste(name, "commas"))
  }
})
