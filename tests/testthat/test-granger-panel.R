test_that("each unit's statistic is its own F test, and the means equal plm's", {
  panel <- unit_panel(6, 25, effect = 0.3)
  panel[[2]] <- panel[[2]][1:18, ]
  test <- panel_granger_test(panel, "b", "a", p = 2)
  singles <- vapply(panel, function(run) ignoring_roots(granger_test(run, "b", p = 2))$p.value, 0)
  expect_close(test$units$p_value, singles)
  expect_match(printed(summary(test)), "in at least one unit.*Units")
  expect_message(panel_granger_test(c(panel, list(panel[[1]][1:8, ])), "b", "a", p = 2), "unit 7")
  expect_refusal(panel_granger_test(panel[[1]], "b", "a"), "needs a panel")
  skip_if_not_installed("plm")
  long <- data.frame(
    firm = rep(1:6, sapply(panel, nrow)), t = sequence(sapply(panel, nrow)), do.call(rbind, panel)
  )
  peer <- plm::pgrangertest(a ~ b, long, order = 2, index = c("firm", "t"))
  ours <- suppressMessages(panel_granger_test(a ~ b, data = long, order = 2))
  expect_close(c(ours$statistic, ours$p.value), c(peer$statistic, peer$p.value))
})

test_that("Grunfeld's firms give the published statistics", {
  firms <- suppressMessages(read_series(shared_file("published", "grunfeld.csv")))
  test <- function(p) ignoring_roots(panel_granger_test(firms, "value", "inv", p = p))
  expect_close(c(test(1)$Ztilde, test(2)$Ztilde, test(2)$Zbar), c(3.2896, 1.6832, 2.9657), 5e-5)
})

test_that("the bootstrap keeps its size when the units move together", {
  p_values <- seeded(replicate(60, {
    common <- matrix(rnorm(80), 40)
    panel <- lapply(1:10, function(unit) ts(3 * common + matrix(rnorm(80), 40)))
    test <- function(...) panel_granger_test(panel, "Series 1", "Series 2", p = 1, ...)$p.value
    c(test(), test(n_boot = 39, threads = 1))
  }))
  expect_gt(mean(p_values[1, ] < 0.01 | p_values[1, ] == 1), 0.6)
  expect_lt(abs(mean(p_values[2, ] <= 0.2) - 0.2), 0.12)
})
