y <- plain(growth[, 1:3])
fit <- fit_var(y, 2)
equation <- lm(y[3:202, 2] ~ y[2:201, ] + y[1:200, ])

test_that("a fit's columns are those of lm", {
  table <- tidy(fit, conf.int = TRUE, conf.level = 0.9)
  own <- table[table$effect == "realcons", ]
  own <- own[order(own$lag), ]
  expect_close(
    unlist(own[c("estimate", "std.error", "statistic", "p.value")]), coef(summary(equation))
  )
  expect_close(unlist(own[c("conf.low", "conf.high")]), confint(equation, level = 0.9))
  expect_equal(table$term, rownames(vcov(fit)))
  expect_false("conf.low" %in% names(tidy(fit)))
  rows <- augment(fit)
  expect_close(rows$.resid[rows$series == "realcons"], residuals(equation))
  expect_close(rows$.observed, y[3:202, ])
  expect_equal(
    unlist(glance(fit)[c("nobs", "p", "BIC", "largest_root")]),
    c(nobs = 200, p = 2, BIC = BIC(fit), largest_root = fit$roots[1])
  )
  expect_equal(unique(augment(fit_var(list(u = y[1:99, ], v = y[100:202, ]), 1))$run), c("u", "v"))
})

test_that("intervals are a result's own, at another level only if it has kept its draws", {
  shares <- seeded(causality_distribution(fit, n_boot = 99))
  expect_equal(tidy(shares, conf.int = TRUE)$conf.low, tidy(shares)$lower)
  expect_close(tidy(shares, TRUE, 0.5)$conf.high, confint(shares, level = 0.5)[, 2])
  responses <- seeded(impulse_response(fit, horizon = 2, n_boot = 19, level = 0.9))
  expect_equal(tidy(responses, conf.int = TRUE)$conf.high, tidy(responses)$upper)
  expect_close(tidy(responses, TRUE, 0.5)$conf.low, confint(responses, level = 0.5)[, 1])
  responses$bootstrap$draws <- NULL
  expect_refusal(tidy(responses, TRUE, 0.95), "for 0.9 only")
  test <- granger_test(fit, "realcons", "realgdp")
  expect_equal(c(tidy(test)$p.value, glance(test)$p.value), rep(test$p.value, 2))
  expect_refusal(ggplot2::autoplot(test), "nothing to plot")
})

test_that("every result, saved or new, has unique terms, a glance and a plot", {
  skip_on_cran()
  saved <- unlist(
    lapply(list.files(test_path("fixtures"), "^results", full.names = TRUE), readRDS), FALSE
  )
  for (result in lapply(saved, `[[`, "result")) {
    if (inherits(result, "varcause_series")) next
    table <- tidy(result, conf.int = TRUE)
    expect_true(all(c("term", "std.error", "p.value", "conf.low", "conf.high") %in% names(table)))
    expect_equal(anyDuplicated(table$term), 0, label = class(result)[1])
    expect_equal(nrow(glance(result)), 1)
    if (!inherits(result, "htest")) expect_s3_class(ggplot2::autoplot(result), "ggplot")
  }
})

test_that("modelsummary tabulates fits", {
  skip_if_not_installed("modelsummary")
  skip_if_not_installed("broom")
  table <- modelsummary::modelsummary(list(one = fit_var(y, 1), two = fit), output = "data.frame")
  cells <- as.numeric(gsub("[()]", "", table$two[grepl("^realcons.*realgdp.l2", table$term)]))
  expect_lt(max(abs(cells - coef(summary(equation))[5, 1:2])), 6e-4)
  expect_equal(table$two[table$term == "Num.Obs."], "200")
})

test_that("a hidden model is not described by the plain VAR's fit, and series have an autoplot", {
  row <- glance(hidden_var(confounded_series(300), n_starts = 1))
  expect_equal(row$n_hidden, 1)
  expect_false(any(c("logLik", "BIC") %in% names(row)))
  expect_s3_class(ggplot2::autoplot(as_series(three_series())), "ggplot")
})
