published <- function(name) as.matrix(read.csv(shared_file("published", name), row.names = 1))
y <- plain(growth[, 1:4])

test_that("Diebold and Yilmaz's two tables are reproduced", {
  expect_table <- function(found, name, total) {
    n <- length(found$series)
    peer <- published(name)
    expect_lt(max(abs(100 * as.matrix(found) - as.numeric(peer[1:n, 1:n]))), 0.005)
    sums <- as.numeric(c(peer["TO", 1:n], peer[1:n, "FROM"], peer["NET", 1:n]))
    expect_lt(max(abs(100 * unlist(tidy(found)[c("to", "from", "net")]) - sums)), 0.005)
    expect_lt(abs(100 * found$total - total), 0.005)
  }
  expect_table(connectedness(published("dy2012.csv"), p = 4, n_boot = 0), "dy2012_table.csv", 12.59)
  returns <- published("dy2009.csv")
  found <- connectedness(returns, p = 2, order = colnames(returns), n_boot = 0)
  expect_table(found, "dy2009_table.csv", 35.53)
  banded <- connectedness(
    published("bands_example.csv"), p = 2, horizon = 100, bands = pi / 4, n_boot = 0
  )
  expect_lt(max(abs(100 * c(banded$absolute, banded$within) - c(1.93, 58.24, 15.19, 66.71))), 0.2)
})

test_that("bands are the Fourier transform's, and add up to the table", {
  fit <- fit_var(y, 2)
  responses <- impulse_response(fit, horizon = 29, shocks = "generalized", n_boot = 0)$response
  frequencies <- (1:4000 - 0.5) * pi / 4000
  power <- Mod(matrix(responses, 16) %*% exp(-1i * outer(0:29, frequencies)))^2
  slow <- matrix(rowSums(power[, 1:1000]), 4) / rowSums(matrix(rowSums(power), 4))
  found <- connectedness(fit, horizon = 30, bands = c(4, 8), n_boot = 0)
  expect_equal(found$bands$band, c("2 to 4", "4 to 8", "over 8"))
  expect_close(found$band_tables[, , 3], slow, 1e-5)
  expect_close(found$within[3], 1 - sum(diag(slow)) / sum(slow), 1e-5)
  for (options in list(list(), list(horizon = Inf), list(shocks = "average"))) {
    found <- rlang::exec(connectedness, fit, !!!options, bands = c(pi + 1e-5, 1, 0), n_boot = 0)
    expect_close(rowSums(found$band_tables, dims = 2), found$table)
    expect_close(sum(found$absolute), found$total)
  }
})

test_that("a given table has the sums that it should", {
  found <- connectedness(as_influence(by_rows(0.9, 0.1, 0.4, 0.6, series = c("a", "b"))))
  expect_close(
    c(found$total, found$to, found$from, found$net), c(0.25, 0.4, 0.1, 0.1, 0.4, 0.3, -0.3)
  )
  expect_equal(found$pairwise["b", "a"], 0.3)
  expect_result(found)
  expect_refusal(confint(found), "no intervals")
})

test_that("every measure has limits, whatever the order, units and threads", {
  run <- function(y, ...) seeded(connectedness(y, p = 1, bands = 6, n_boot = 99, ...))
  found <- run(y)
  for (name in names(found$lower)) {
    limits <- confint(found, name)
    expect_true(all(limits[, 1] <= found[[name]] & c(found[[name]]) <= limits[, 2]))
    expect_gt(max(limits[, 2] - limits[, 1]), 0.01)
  }
  expect_close(found$lower$pairwise, -t(found$upper$pairwise))
  moved <- run(y[, 4:1] * rep(10^(1:4), each = 202) + 7, threads = 1)
  expect_equal(tidy(moved)[4:1, ], tidy(found), ignore_attr = TRUE)
  expect_result(found)
  expect_s3_class(ggplot2::ggplot_build(plot(found, type = "network")), "ggplot_built")
})

test_that("noise is not taken for spillovers", {
  noise <- seeded(matrix(rnorm(1600), 200))
  run <- function(...) seeded(connectedness(noise, p = 2, n_boot = 199, ...))
  expect_gt(run()$total, 0.07)
  expect_lt(confint(run())[1], 0.01)
  expect_gt(confint(run(correct_bias = FALSE))[1], 0.1)
  expect_match(printed(run()), "points of that are sampling noise")
})

test_that("the total's limits give back the fraction of the own shares that noise takes", {
  many <- seeded(simulate_var(random_model(8, 1), 100))
  run <- function(...) seeded(connectedness(many, p = 2, n_boot = 99, ...))
  plain <- run(correct_bias = FALSE)
  kept <- (1 - plain$total - plain$bias) / (1 - plain$total)
  expect_lt(kept, 0.95)
  expect_close(1 - confint(run())[1], (1 - confint(plain)[1]) / kept^2)
})

test_that("adapted, sparse and identified models are taken as they are", {
  seasonal <- faulty_series("season")
  expect_gt(connectedness(seasonal, n_boot = 0)$table["c", "c"], 0.95)
  expect_lt(ignoring_roots(connectedness(seasonal, p = 1, n_boot = 0))$table["c", "c"], 0.8)
  sparse <- fit_var(wide_system(40, 60)$y, sparse = TRUE)
  found <- connectedness(sparse, bands = 5, n_boot = 9)
  twin <- connectedness(var_model(sparse$A, sparse$sigma), bands = 5)
  expect_equal(found[c("table", "within")], twin[c("table", "within")], tolerance = 1e-6)
  expect_match(printed(found), "six largest")
  lingam <- var_lingam(structural_series(solar_truth, 500))
  expect_equal(
    connectedness(lingam, n_boot = 0)$table, influence_matrix(lingam, horizon = 10)$omega
  )
})

test_that("impossible bands are refused", {
  expect_refusal(connectedness(y, bands = c(0.5, 20)), "`bands`")
  expect_refusal(connectedness(influence_matrix(y, band = c(4, 8)), bands = 5), "whole spectrum")
  expect_refusal(connectedness(tied_series(), horizon = Inf, bands = 8), "finite `horizon`")
  expect_refusal(connectedness(influence_matrix(y), horizon = 3), "already computed")
})
