doubts_of <- function(...) doubts(ignoring_roots(fit_var(...)))$doubt

test_that("each fault is named alone, and its remedy removes it", {
  names <- c(
    season = "seasons", trend = "trend", shift = "shift in the mean", outliers = "outliers",
    volatility = "changing volatility"
  )
  for (fault in all_faults) {
    y <- faulty_series(fault)
    found <- doubts(ignoring_roots(fit_var(y, p = 1)))
    expect_equal(found$doubt, names[[fault]])
    typed <- eval(str2lang(paste0("list(", gsub("`", "", found$remedy), ")")))
    expect_equal(rlang::exec(doubts_of, y, p = 1, !!!typed), character())
  }
  expect_match(doubts(faulty_series("shift"), p = 1)$evidence, "1995Q1")
  expect_equal(doubts_of(faulty_series("season"), p = 1, season = 4), character())
  expect_equal(doubts_of(faulty_series(c("season", "shift")), adapt = "season"), names[["shift"]])
  expect_named(doubts(fit_var(faulty_series(), p = 1)), c("doubt", "evidence", "remedy"))
})

test_that("missing lags, curves, unit roots, saturation and false bans are named", {
  late <- seeded(
    simulate_var(var_model(list(diag(0.3, 2), diag(0, 2), by_rows(0, 0, 0.5, 0))), 200)
  )
  expect_equal(unlist(doubts(late, p = 1)[-2]), c(doubt = "serial correlation", remedy = "`p = 3`"))
  expect_equal(doubts_of(late, lags = c(1, 3)), character())
  bent <- faulty_series()
  bent[-1, "c"] <- bent[-1, "c"] + 0.5 * bent[-200, "a"]^2
  expect_match(doubts(bent)$evidence, "curve in lag 1 of a .* shocks of c", all = FALSE)
  walks <- seeded(simulate_var(var_model(diag(2)), 400))
  expect_equal(doubts_of(walks, p = 1), "unit root")
  expect_equal(nrow(doubts(granger_test(walks, "y1", p = 1, extra_lags = 1))), 0)
  expect_equal(doubts_of(faulty_series() + 10, p = 1, deterministic = "none"), "no constant")
  expect_equal(doubts_of(three_series(30), p = 5)[1], "saturated order")
  expect_match(doubts(faulty_series(), p = 1, allowed = diag(3))$evidence, "a -> b", all = FALSE)
})

test_that("doubts ignore column order and units, and put the worst first", {
  y <- faulty_series(c("season", "volatility"))
  expect_equal(doubts_of(y, p = 1), c("seasons", "changing volatility"))
  expect_equal(doubts_of(y[, 3:1] * 1e6 + 3, p = 1), doubts_of(y, p = 1))
  expect_equal(doubts(granger_test(y, "a", p = 1, vcov = "HC"))$doubt, "seasons")
  expect_setequal(
    doubts_of(growth, adapt = FALSE), c("outliers", "serial correlation", "changing volatility")
  )
})

test_that("clean data seldom raise a doubt", {
  counts <- vapply(1:60, function(seed) length(doubts_of(faulty_series(seed = seed), p = 1)), 0)
  expect_gte(mean(counts == 0), 0.85)
})

test_that("every printout and summary ends with the doubts", {
  y <- faulty_series("season", rows = 120)[, 1:2]
  for (name in setdiff(names(exported_calls), c("simulate_var", "causality_sensitivity"))) {
    result <- seeded(suppressWarnings(exported_calls[[name]](y, adapt = FALSE)))
    expect_true("seasons" %in% doubts(result)$doubt, label = name)
    ending <- "Doubts.*\\* seasons: .*(Remedy: [^*]*|`doubts\\(\\)`.)$"
    expect_match(printed(summary(result)), ending)
    # The one call has room for the worst doubt only.
    expect_match(printed(result), if (name == "varcause") "Doubt, seasons: [^*]*$" else ending)
    expect_false(any(grepl("Doubt", capture.output(print(result, doubts = FALSE)))), label = name)
  }
  expect_equal(nrow(doubts(influence_matrix(three_model()))), 0)
})

test_that("shares are doubted when nothing links the series, or their drivers", {
  named <- function(y) doubts(causality_distribution(fit_var(y, adapt = TRUE), n_boot = 0))$doubt
  expect_equal(named(graph_series(graph_of("1>2", 2) & FALSE)), "undetermined shares")
  expect_equal(named(graph_series(graph_of("1>3 2>3", 3))), "undetermined shares")
  expect_equal(named(graph_series(graph_of("1>2 2>3", 3))), character())
  # The posterior treats such groups apart.
  expect_equal(nrow(doubts(causality_distribution(graph_series(graph_of("1>3 2>3", 3))))), 0)
})
