bowl <- function(a, c) abs(a)
y <- curved_series(bowl, rows = 1000)
answer <- quick_answer(y)
shapes_of <- function(answer) with(causal_edges(answer), paste(cause, effect, lag, shape))

test_that("the default finds each link with its shape, and prefers a line", {
  expect_equal(shapes_of(answer), "a b 1 curve")
  expect_coherent(answer)
  expect_result(answer)
  expect_match(printed(answer), "a -> b \\(curve, 1.00\\).*type = \"curves\".*the checks find none")
  expect_equal(shapes_of(causal_structure(y, n_draws = 200)), "a b 1 curve")
  shapes <- function(...) shapes_of(quick_answer(curved_series(...)))
  expect_equal(shapes(function(a, c) 0.5 * a * c), c("a b 1 product", "c b 1 product"))
  expect_equal(shapes(bowl, lag = 0), "a b 0 curve")
  expect_equal(shapes(function(a, c) 0.5 * a), "a b 1 line")
  expect_length(shapes_of(quick_answer(y, forbid = "a -> b")), 0)
  expect_length(shapes_of(quick_answer(y, adapt = "order")), 0)
})

test_that("column order, units, signs and threads change nothing", {
  other <- quick_answer((y * rep(c(-1e4, 1e-3, 2), each = 1000) + 5)[, 3:1], threads = 1)
  expect_equal(coef(other)[names(coef(answer))], coef(answer), tolerance = 1e-6)
  expect_equal(shapes_of(other), shapes_of(answer))
})

test_that("the plot's band holds the true curve, in the user's units", {
  turned <- quick_answer(cbind(a = 10 - 3 * y[, "a"], b = -2 * y[, "b"], c = y[, "c"]))
  figure <- plot(turned, type = "curves")
  line <- figure$data[abs(figure$data$x - 10) < 6, ]
  truth <- -2 * abs((10 - line$x) / 3)
  truth <- truth + mean(line$y - truth)
  expect_lt(sd(line$y - truth), 0.3 * sd(truth))
  expect_gt(mean(line$lower < truth & truth < line$upper), 0.7)
  product <- plot(quick_answer(curved_series(function(a, c) 0.5 * a * c)), type = "curves")
  slopes <- vapply(
    split(product$data, product$data$setting), function(one) coef(lm(y ~ x, one))[[2]], 0
  )
  expect_equal(unname(slopes), c(0.6, -0.6), tolerance = 0.3)
  withr::local_pdf(NULL)
  expect_silent(ggplot2::ggplotGrob(product))
  expect_refusal(plot(quick_answer(three_series()), type = "curves"), "every link is a line")
})

test_that("a curve's share is that of its generalised responses", {
  # Only the first step of b's response is needed at a horizon of 2.
  mean_size <- function(centre) centre * (2 * pnorm(centre) - 1) + 2 * dnorm(centre)
  histories <- 0.3 * y[, "a"]
  added <- mean((abs(histories + seeded(rnorm(1000), 2)) - mean_size(histories))^2)
  omega <- influence_matrix(answer, horizon = 2)$omega
  expect_equal(omega[["b", "a"]], added / (added + 1.09), tolerance = 0.15)
  found <- connectedness(answer, horizon = 2)
  expect_close(found$table, omega)
  expect_lt(found$lower$from[["b"]], found$from[["b"]])
  expect_message(influence_matrix(answer, band = c(4, 8)), "only the lines")
})

test_that("simulating a linear model gives the closed form", {
  model <- posterior_model(three_series(300), n_draws = 50)
  linear <- posterior_influence(model, NULL, NULL)$omega
  # A product of negligible size sends every draw down the simulated path.
  posterior <- posterior_of(model)
  input <- list(
    series = 1, slice = 1, lag = 1, minus_lag = 0, knots = c(-3, 3), centre = 0, spread = 1
  )
  term <- list(
    effect = 1, inputs = list(input, input), basis = matrix(0, 0, 0), log_odds = 0, size = 1
  )
  sample <- c(posterior$sample, list(terms = list(term), units = rep(0.7, 3)))
  sample$cells <- lapply(sample$cells, c, 9 * (length(sample$lags) + 2) + 1)
  sample$values <- lapply(sample$values, c, 1e-12)
  posterior[c("sample", "data")] <- list(
    sample, oriented_data(with_search_lags(posterior$fit), posterior$series)
  )
  model$identified$posterior <- posterior
  for (sign in names(sign_sizes)) {
    expect_lt(max(abs(posterior_influence(model, NULL, NULL, sign = sign)$omega - linear)), 0.002)
  }
})

test_that("a large system's search has curves too", {
  wide <- seeded(matrix(rnorm(300 * 22), 300, dimnames = list(NULL, paste0("x", 1:22))), 2)
  found <- varcause(cbind(y[1:300, ], wide), n_draws = 40)
  expect_equal(found$sampling$chains, 0)
  expect_true("a b 1 curve" %in% shapes_of(found))
  expect_gt(found$omega[["b", "a"]], 0.1)
})
