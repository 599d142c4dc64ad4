graph <- graph_of("1>2 2>1 2>4 3>4 4>5", 6)
y <- graph_series(graph)

test_that("the posterior and the tests find a known graph, with its coefficients", {
  for (method in c("posterior", "granger")) {
    found <- causal_structure(y, p = 2, method = method, n_boot = 0)
    edges <- causal_edges(found)
    expect_equal(paste(edges$cause, "->", edges$effect), edge_labels(graph))
    expect_true(all(edges$lag == 1 & abs(edges$estimate - 0.4) < 0.12))
    expect_equal(as.data.frame(found)$level, c(1, 1, 1, 2, 3, 1))
  }
})

test_that("edge probabilities equal the Bayes factor integrated directly", {
  # With white noise, one open edge and no own lags, the posterior is a low-dimensional sum.
  pair <- seeded(simulate_var(var_model(by_rows(0, 0, 0.11, 0)), 1000), 4)
  fit <- fit_var(pair, p = 1, allowed = by_rows(0, 0, 1, 0))
  row <- tidy(fit)[tidy(fit)$lag == 1, ]
  units <- sqrt(fit$sigma[1, 1] / fit$sigma[2, 2])
  density <- function(mean, sd) {
    dnorm(row$estimate * units, mean, sqrt(sd^2 + (row$std_error * units)^2))
  }
  sizes <- exp(seq(log(1.5 / sqrt(998)), log(3), length.out = 32))
  spreads <- outer(sizes, c(0.15, 0.25, 0.4))
  diffuse <- 0.15 / 2.15
  slab <- (1 - diffuse) * mean(density(sizes, spreads) + density(-sizes, spreads)) / 2 +
    diffuse * mean(density(0, 2 * sizes))
  # One-way edges have prior weight 0.3, shared by the two directions, against 1 for none.
  odds <- 0.82 * 0.15 * slab / density(0, 0)
  sampled <- causal_edges(
    causal_structure(fit, n_draws = 20000, n_boot = 0),
    all = TRUE
  )$probability
  expect_true(odds > 0.2 && odds < 20)
  expect_lt(abs(sampled[1] - odds / (1 + odds)), 0.05)
})

test_that("the Granger method's p-values are adjusted F tests", {
  lagged <- embed(y, 3)
  raw <- outer(1:6, 1:6, Vectorize(function(i, j) {
    anova(
      lm(lagged[, i] ~ lagged[, -c(1:6, j + c(6, 12))]), lm(lagged[, i] ~ lagged[, -(1:6)])
    )[2, 6]
  }))
  found <- causal_structure(y, p = 2, method = "granger", adjust = "holm", n_boot = 0)
  expect_close(causal_edges(found, all = TRUE)$p_value, p.adjust(raw[diag(6) == 0], "holm"))
})

test_that("Hu's z statistics match a plain-R run of Algorithm 1", {
  pair <- graph_series(graph_of("1>2 2>1", 2), 150)
  fit <- fit_var(pair, p = 1)
  order <- fit$series
  shares <- sapply(bootstrap_samples(fit, 150), function(sample) {
    shares <- reference_power(influence_matrix(sample, p = 1, order = order)$omega)[1, ]
    order <<- names(sort(-shares))
    shares
  })
  found <- seeded(causal_structure(fit, method = "hu", n_draws = 2000, n_boot = 0))
  expect_close(qnorm(1 - causal_edges(found)$p_value), rowMeans(shares) / apply(shares, 1, sd), 0.2)
  expect_equal(as.data.frame(found)$class, c(1, 1))
})

test_that("column order, units, names and threads change no structure", {
  short <- y[1:70, ]
  moved <- sweep(short + 100, 2, c(1e-9, 1e12, -1, 1e3, -0.01, 10), "*")[, c(4, 6, 1, 3, 5, 2)]
  for (method in c("posterior", "granger", "hu")) {
    search <- function(x, threads) {
      seeded(causal_structure(x, p = 2, method = method, n_boot = 0, threads = threads))
    }
    first <- search(short, 1)
    second <- search(moved, 2)
    expect_equal(reachability(second)[colnames(y), colnames(y)], reachability(first))
    expect_equal(
      as.data.frame(second)[c(3, 6, 4, 1, 5, 2), ], as.data.frame(first),
      ignore_attr = TRUE
    )
    expect_equal(reachability(search(unname(moved), 1)), reachability(second), ignore_attr = TRUE)
  }
})

test_that("known edges hold under every method", {
  for (method in c("posterior", "granger", "hu")) {
    found <- seeded(causal_structure(y,
      method = method, forbid = c("* -> y4", "y1 -> y2"), require = "y6 -> y3", n_boot = 0
    ))
    edges <- with(causal_edges(found), paste(cause, effect))
    expect_true("y6 y3" %in% edges)
    expect_false(any(grepl(" y4", edges)) || "y1 y2" %in% edges)
    expect_true(all(found$model$A["y4", -4, ] == 0) && all(found$model$A["y2", "y1", ] == 0))
  }
  edges <- causal_edges(causal_structure(y, require = "y6 -> y3", n_boot = 0))
  expect_equal(edges$probability[edges$cause == "y6"], 1)
})

test_that("an edge may show at the second lag that tests add to a persistent first-order fit", {
  model <- var_model(by_rows(0.9, 0, 0.1, 0.9, series = c("a", "b")))
  fits <- lapply(1:12, function(seed) {
    fit_var(seeded(simulate_var(model, 400), seed), adapt = TRUE, shrink = FALSE)
  })
  second_lag <- function(fit) fit$p == 1 && 2 %in% pair_tests(fit)$lag
  fit <- Find(second_lag, fits)
  expect_s3_class(fit, "varcause_fit")
  for (method in c("granger", "shares")) {
    edges <- causal_edges(seeded(causal_structure(fit, method = method, n_boot = 0)), all = TRUE)
    expect_true(2 %in% edges$lag && all(is.finite(edges$estimate) & edges$estimate != 0))
  }
})
