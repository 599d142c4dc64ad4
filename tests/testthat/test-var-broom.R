y <- three_series()
fit <- fit_var(y, p = 2)
lagged <- embed(y, 3)
equation <- lm(lagged[, 2] ~ lagged[, 4:9])
of_b <- paste0("b:", c("const", colnames(coef(fit))[1:6]))

test_that("tidy() takes another covariance, as a function or a matrix", {
  skip_if_not_installed("sandwich")
  for (covariance in list(sandwich::vcovHC, sandwich::vcovHAC, sandwich::sandwich)) {
    table <- tidy(fit, conf.int = TRUE, vcov = covariance)
    table <- table[match(of_b, table$term), ]
    errors <- sqrt(diag(covariance(equation)))
    expect_close(table$std.error, errors)
    expect_close(table$p.value, 2 * pt(-abs(coef(equation) / errors), 71))
    expect_close(table$conf.high, coef(equation) + qt(0.975, 71) * errors)
  }
  expect_close(tidy(fit, vcov = 4 * vcov(fit))$std.error, 2 * tidy(fit)$std.error)
  expect_refusal(tidy(granger_network(fit), vcov = vcov(fit)), "vcov")
})

test_that("coeftest() equals that of each equation's lm", {
  skip_if_not_installed("sandwich")
  skip_if_not_installed("lmtest")
  for (options in list(list(), list(vcov. = sandwich::vcovHC), list(df = Inf), list(df = 5))) {
    test <- function(model) rlang::exec(lmtest::coeftest, model, !!!options)
    expect_close(test(fit)[of_b, ], test(equation)[, ])
    expect_equal(colnames(test(fit)), colnames(test(equation)))
  }
})

test_that("modelsummary uses the covariance that it is given, without a warning", {
  skip_if_not_installed("modelsummary")
  skip_if_not_installed("broom")
  errors <- function(...) {
    table <- modelsummary::modelsummary(fit, output = "data.frame", fmt = 8, ...)
    as.numeric(gsub("[()]", "", table[table$statistic == "std.error", 4]))
  }
  expect_no_warning(doubled <- errors(vcov = 4 * vcov(fit)))
  expect_close(doubled, 2 * errors(), 1e-5)
})
