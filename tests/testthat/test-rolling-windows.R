y <- growth[, c("realgdp", "cpi", "m1")]
at_end <- function(result, row) {
  table <- as.data.frame(result)
  table[table$time == time(y)[row], ]
}

test_that("each window equals the analysis of its rows alone", {
  for (expanding in c(FALSE, TRUE)) {
    rows <- if (expanding) 1:162 else 103:162
    roll <- function(...) {
      rolling_causality(y, 60, p = 2, deterministic = "both", step = 20, expanding = expanding, ...)
    }
    fit <- ignoring_roots(fit_var(y[rows, ], p = 2, deterministic = "both"))
    for (shocks in c("cholesky", "average")) {
      expect_close(
        at_end(roll(shocks = shocks), 162)$estimate,
        coef(causality_distribution(fit, shocks = shocks, n_boot = 0))
      )
    }
    expect_close(
      at_end(roll(order = colnames(y), horizon = 4), 162)$estimate,
      coef(causality_distribution(fit, order = colnames(y), horizon = 4, n_boot = 0))
    )
    expect_close(
      at_end(roll(what = "granger", adjust = "BH"), 162)$p_value, tidy(granger_network(fit))$p_value
    )
    sampled <- causal_edges(causal_structure(fit, n_boot = 0), all = TRUE)$probability
    expect_lt(max(abs(at_end(roll(what = "structure"), 162)$probability - sampled)), 0.15)
  }
})

test_that("a reversal of the arrow shows, on any number of threads", {
  turning <- rbind(
    graph_series(graph_of("1>2", 2), 300), graph_series(graph_of("2>1", 2), 300, seed = 2)
  )
  roll <- function(...) seeded(rolling_causality(turning, 250, p = 1, step = 50, ...))
  shares <- tidy(roll())$estimate
  expect_true(shares[1] > 0.8 && shares[length(shares)] > 0.8)
  for (what in c("distribution", "granger", "structure", "connectedness")) {
    expect_identical(roll(what = what, threads = 1), roll(what = what, threads = 2))
    expect_result(roll(what = what))
  }
})

test_that("impossible windows are refused or reported", {
  expect_refusal(rolling_causality(y, 8, p = 2), "between 12 rows")
  expect_refusal(rolling_causality(y, 500), "202 of the data")
  expect_refusal(rolling_causality(y, 50, adjust = "BH"), "no effect")
  y[1:60, "m1"] <- 0
  expect_warning(result <- rolling_causality(y, 50, p = 1), "12 of 153 windows")
  expect_result(result)
})

test_that("every window's connectedness is that of its rows, also after a huge value", {
  spoilt <- replace(plain(y), 20, 1e7)
  for (expanding in c(FALSE, TRUE)) {
    data <- if (expanding) plain(y) else spoilt
    rolled <- ignoring_roots(rolling_causality(data, 60,
      p = 2, what = "connectedness", bands = 6, expanding = expanding, n_boot = 0
    ))
    for (last in c(81, 91, 92, 124, 202)) {
      rows <- if (expanding) 1:last else last - 59:0
      alone <- ignoring_roots(connectedness(data[rows, ], p = 2, bands = 6, n_boot = 0))
      expected <- unlist(alone[c("total", "to", "from", "net", "absolute", "within")])
      expect_close(with(tidy(rolled), estimate[time == last]), expected, 1e-6)
    }
  }
  expect_equal(rolled$total$estimate, with(tidy(rolled), estimate[measure == "total"]))
  expect_result(rolled)
  expect_s3_class(ggplot2::ggplot_build(plot(rolled, type = "within")), "ggplot_built")
})
