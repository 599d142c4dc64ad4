case <- wide_system(60, 120)

test_that("a sparse model is chosen when rows are scarce, unless the call settles it", {
  expect_equal(fit_var(case$y, adapt = TRUE)$adaptations$step, "sparse")
  expect_false(selects(fit_var(case$y[, 1:12], adapt = TRUE)$design))
  expect_false(selects(fit_var(case$y[, 1:30], adapt = TRUE, sparse = FALSE)$design))
  expect_true(selects(fit_var(case$y[, 1:12], p = 5, adapt = TRUE)$design))
  expect_false(selects(var_lingam(case$y[, 1:30])$model$design))
  expect_gt(edge_score(causal_structure(case$y, n_boot = 0), case$graph), 0.9)
})

test_that("the other steps work on a sparse model, and their absence is a doubt", {
  y <- case$y + seeded(matrix(rnorm(4 * 60, sd = 2), 4))[rep(1:4, 30), ]
  y[70, 1:5] <- y[70, 1:5] + 15
  y <- ts(y, frequency = 4)
  found <- causal_structure(y, n_boot = 0)
  expect_setequal(found$adaptations$step, c("sparse", "season", "outliers"))
  expect_equal(found$adaptations$series[found$adaptations$step == "outliers"], "y1, y2, y3, y4, y5")
  expect_gt(edge_score(found, case$graph), 0.9)
  fixed <- ignoring_roots(fit_var(y, 2, sparse = TRUE))
  expect_true(all(c("seasons", "outliers") %in% doubts(fixed)$doubt))
  expect_equal(nrow(doubts(fit_var(case$y, sparse = TRUE))), 0)
})

test_that("clear faults in some series decide the unclear ones in the others", {
  # Without memory a series cannot show whether a spike is passed on.
  memories <- rep(c(0.7, 0), c(40, 20))
  y <- seeded(vapply(memories, function(a) c(filter(rnorm(120), a, "recursive")), numeric(120)))
  cells <- cbind(10 + 1:60, 1:60)
  y[cells] <- 10
  values <- series_values(fit_var(y, adapt = TRUE))
  expect_gte(sum(values[cells[memories == 0, ]] != 10), 15)
})

test_that("a lag past the bound is a doubt whose remedy works", {
  y <- case$y
  y[, 1] <- seeded(arima.sim(list(ar = c(0, 0, 0, 0, 0, 0.8)), 120))
  found <- ignoring_roots(doubts(y))
  expect_equal(found$remedy[found$doubt == "serial correlation"], "`max_p = 6`")
  expect_false("serial correlation" %in% ignoring_roots(doubts(y, max_p = 6))$doubt)
})

test_that("runs get their own intercepts in a sparse model", {
  runs <- lapply(1:3, function(run) {
    case$y[40 * run - 39:0, ] + rep(seeded(rnorm(60, sd = 3), run), each = 40)
  })
  found <- causal_structure(runs, n_boot = 5)
  expect_true("intercepts" %in% found$adaptations$step)
  expect_gt(edge_score(found, case$graph), 0.85)
})

test_that("a fit that adaptation made sparse still serves methods that need all coefficients", {
  y <- wide_system(12, 58)$y
  fit <- fit_var(y, adapt = TRUE)
  expect_true("sparse" %in% fit$adaptations$step)
  expect_equal(fit$selection$p, fit$p)
  expect_message(test <- instantaneous_test(fit, "y1", "y2"), "all coefficients")
  expect_false("sparse" %in% test$adaptations$step)
  expect_close(coef(test$model), coef(ignoring_roots(fit_var(y, p = test$model$p))))
  expect_refusal(instantaneous_test(fit_var(y, sparse = TRUE), "y1", "y2"), "not sparse")
  wide <- fit_var(wide_system(60, 40)$y, adapt = TRUE)
  expect_refusal(instantaneous_test(wide, "y1", "y2"), "not sparse")
  expect_refusal(AIC(wide), "no maximum")
})

test_that("a series that was set aside may stand in an order, but cannot be tested", {
  y <- three_series(200)
  fit <- suppressMessages(fit_var(cbind(y, total = y[, 1] + y[, 2]), adapt = TRUE))
  expect_equal(
    as.matrix(influence_matrix(fit, order = c("total", colnames(y)))),
    as.matrix(influence_matrix(fit, order = colnames(y)))
  )
  expect_refusal(granger_test(fit, "total"), "set aside \"total\".*remove one of")
  expect_refusal(haugh_test(fit, "total", colnames(y)[3]), "set aside")
  other <- colnames(y)[3]
  edge <- paste("total ->", other)
  expect_refusal(granger_test(fit, other, "total"), "set aside")
  expect_refusal(causal_structure(fit, forbid = edge), "set aside")
  expect_refusal(var_lingam(fit, forbid = edge), "set aside")
  expect_refusal(exogeneity_test(fit, "total"), "set aside")
  expect_refusal(spectral_causality(fit, "total", other), "set aside")
  expect_refusal(local_causality(fit, effect = "total"), "set aside")
  expect_refusal(granger_test(fit, "totals"), "the data do not have")
})
