test_that("the shares equal their closed forms and the influences under each order", {
  speeds <- c(-0.1, 0.3)
  sigma <- by_rows(1, 0.6, 0.6, 4)
  model <- var_model(diag(2) + speeds %o% c(1, -1), sigma)
  found <- price_discovery(model)
  expect_close(found$component_share, c(0.75, 0.25))
  under <- function(...) coef(influence_matrix(model, ...))[1, ]
  expect_close(
    found$bounds["y1", ], c(under(order = c("y2", "y1"))[1], under(order = c("y1", "y2"))[1])
  )
  expect_close(found$information_share, under(shocks = "average"))
  estimated <- seeded(price_discovery(simulate_var(model, 2000), n_boot = 99))
  table <- as.data.frame(estimated)
  truth <- as.data.frame(found)$estimate
  expect_true(all(table$lower < truth & truth < table$upper & table$upper - table$lower < 0.4))
  expect_result(estimated)
  expect_refusal(price_discovery(fit_var(three_series())), "one common trend")
})

test_that("the bounds are the extremes over all orderings", {
  pulls <- by_rows(-0.2, 0.1, 0.1, 0.3, -0.4, 0.1, 0.1, 0.1, -0.2)
  model <- var_model(diag(3) + pulls, by_rows(1, 0.7, -0.3, 0.7, 1, 0.3, -0.3, 0.3, 1))
  orders <- list(1:3, c(1, 3, 2), c(2, 1, 3), c(2, 3, 1), c(3, 1, 2), 3:1)
  shares <- sapply(
    orders, function(at) coef(influence_matrix(model, order = model$series[at]))[1, ]
  )
  expect_close(price_discovery(model)$bounds, t(apply(shares, 1, range)))
})

test_that("the futures lead the spot price as published", {
  found <- price_discovery(log(published_data("reliance")[-1]), p = 52, n_boot = 0)
  expect_close(
    round(100 * c(found$bounds["futures", ], found$component_share["futures"])), c(93, 98, 89)
  )
})
