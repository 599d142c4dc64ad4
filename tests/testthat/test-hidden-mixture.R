# An arbitrary model and data for it, as the core takes them.
core_case <- function(n_observed, n_hidden, components = 2, runs = 1, seed = 1) {
  k <- n_observed + n_hidden
  seeded(seed = seed, {
    random <- function(columns, sd = 1) matrix(rnorm(k * columns, sd = sd), k)
    series <- replicate(runs, matrix(rt(40 * n_observed, 4), 40), simplify = FALSE)
    weights <- exp(random(components))
    list(
      data = hidden_data(respecify(new_specification(series, "both"), lags = 1)),
      model = list(
        known = random(n_observed + 1, 0.3), hidden = random(n_hidden, 0.4),
        weights = weights / rowSums(weights),
        means = random(components, 0.3), variances = exp(random(components, 0.7))
      )
    )
  })
}

kalman_likelihood <- function(data, model) {
  x <- seq_len(nrow(data$series))
  loading <- model$hidden[x, , drop = FALSE]
  transition <- model$hidden[-x, , drop = FALSE]
  total <- 0
  for (t in data$rows) {
    if (!(t - 1) %in% data$rows) {
      mean <- numeric(ncol(loading))
      covariance <- diag(10, ncol(loading))
    }
    known <- model$known %*% c(data$series[, t - 1], data$exogenous[, t]) + model$means[, 1]
    error <- data$series[, t] - known[x] - loading %*% mean
    spread <- loading %*% covariance %*% t(loading) + diag(model$variances[x, 1], length(x))
    total <- total - (log(det(2 * pi * spread)) + sum(error * solve(spread, error))) / 2
    gain <- covariance %*% t(loading) %*% solve(spread)
    mean <- known[-x] + transition %*% (mean + gain %*% error)
    covariance <- transition %*% (covariance - gain %*% loading %*% covariance) %*% t(transition) +
      diag(model$variances[-x, 1], length(mean))
  }
  total
}

# The likelihood's slopes along the columns of `directions(number of parameters)`.
filter_slopes <- function(case, directions) {
  plan <- c(
    n_hidden = ncol(case$model$hidden), n_components = 2, em_iterations = 0, filter_iterations = 0,
    no_restrictions
  )
  logged <- c("weights", "variances")
  point <- unlist(replace(case$model, logged, lapply(case$model[logged], log)), use.names = FALSE)
  filter <- function(point, blocks = 0) {
    cpp_hidden_filter(case$data, cpp_hidden_model(case$data, plan, point), blocks)
  }
  along <- directions(length(point))
  numerical <- apply(1e-6 * along, 2, function(step) {
    sum(filter(point + step)$log_likelihood - filter(point - step)$log_likelihood) / 2e-6
  })
  list(exact = colSums(along * rowSums(filter(point, 3)$scores)), numerical = numerical)
}

test_that("with coinciding components, the bound and the filter equal the Kalman likelihood", {
  for (size in list(c(1, 1), c(3, 2), c(3, 3), c(4, 4))) {
    case <- core_case(size[1], size[2], runs = 2)
    case$model$means[, 2] <- case$model$means[, 1]
    case$model$variances[, 2] <- case$model$variances[, 1]
    expected <- kalman_likelihood(case$data, case$model)
    expect_close(cpp_variational(case$data, case$model, 0, FALSE)$bounds, expected)
    expect_close(sum(cpp_hidden_filter(case$data, case$model, 0)$log_likelihood), expected)
  }
})

test_that("the variational bound never falls", {
  for (seed in 1:12) {
    case <- core_case(2 + seed %% 2, seed %% 3, components = 2 + seed %% 2, runs = 3, seed = seed)
    bounds <- cpp_variational(case$data, case$model, 60, TRUE)$bounds
    expect_gt(length(bounds), 5)
    expect_gt(min(diff(bounds)), -1e-8)
  }
})

test_that("the filter's gradient equals finite differences", {
  for (size in list(c(2, 1), c(3, 2), c(3, 3))) {
    case <- core_case(size[1], size[2], runs = 2)
    slopes <- filter_slopes(case, diag)
    expect_close(slopes$exact, slopes$numerical, 1e-6)
  }
})

test_that("the gradient is right where only the last rows' branches fit in memory", {
  case <- core_case(7, 3, runs = 2) # 1,024 branches in each of 78 rows
  slopes <- filter_slopes(case, function(size) matrix(seeded(rnorm(3 * size)), size))
  expect_close(slopes$exact, slopes$numerical, 1e-6)
})

test_that("a model with no hidden series and no terms can be bootstrapped", {
  y <- seeded(simulate_var(var_model(diag(0.5, 2)), 300, spiky_noise))
  limits <- confint(seeded(hidden_var(y, 0, deterministic = "none", n_boot = 19)))
  expect_lt(max(abs(limits - c(0.5, 0, 0, 0.5))), 0.1)
})

test_that("held-out likelihood finds the number of hidden series", {
  expect_equal(seeded(hidden_var(confounded_series(800), n_hidden = 0:1, n_starts = 4))$n_hidden, 1)
  plain <- seeded(simulate_var(var_model(by_rows(0.5, 0.2, 0, 0.4)), 800, spiky_noise))
  found <- seeded(hidden_var(plain, n_hidden = 0:1, n_components = 1:2, n_starts = 4))
  expect_equal(c(found$n_hidden, found$n_components), c(0, 2))
  expect_result(found)
})

test_that("a simpler model is kept where it holds, and only there", {
  fit <- function(model, noise, ...) {
    seeded(hidden_var(simulate_var(model, 1500, noise)[, 1:2], ...))
  }
  simple <- fit(confounded_model(), "laplace")
  full <- fit(confounded_model(), "laplace", simplify = FALSE)
  expect_true(simple$shared_shape && simple$no_feedback && !full$shared_shape && !full$no_feedback)
  expect_lt(sqrt(mean((simple$B - confounded_model()$A[1:2, 1:2, 1])^2)), 0.05)
  expect_lt(sum(simple$std_error), sum(full$std_error))
  expect_match(printed(simple), "one symmetric distribution.*No observed series")
  feedback <- var_model(by_rows(0.6, 0, 0.5, 0.1, 0.1, 0.8, -0.5, 0.3, 0.5))
  neither <- fit(feedback, function(n) rexp(n) - 1)
  expect_false(neither$shared_shape || neither$no_feedback)
})

test_that("standard errors do not depend on how large the hidden series' scale has grown", {
  y <- seeded(simulate_var(confounded_model(), 1000, spiky_noise))[, 1:2]
  data <- hidden_data(respecify(new_specification(y, "const"), lags = 1))
  settings <- list(n_starts = 4, simplify = TRUE, plan = list(threads = 1))
  found <- seeded(best_starts(data, list(n_hidden = 1, n_components = 2), TRUE, settings))
  errors <- function(scale) {
    model <- found$models[[1]]
    scale <- scale / sqrt(max(model$variances[3, ]))
    model$hidden[1:2] <- model$hidden[1:2] / scale
    model$known[3, ] <- model$known[3, ] * scale
    model$means[3, ] <- model$means[3, ] * scale
    model$variances[3, ] <- model$variances[3, ] * scale^2
    start <- with(model, c(known, hidden, log(weights), means, log(variances)))
    refit <- run_starts(data, found$plan, matrix(start), settings)
    model <- cpp_hidden_model(data, found$plan, refit$parameters[, 1])
    matrix(cpp_hidden_errors(data, found$plan, model, 1)[1:6], 3)[1:2, ]
  }
  expect_lt(max(abs(errors(1e4) / errors(10) - 1)), 0.1)
})
