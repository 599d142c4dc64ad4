screen <- function(answer) withr::with_options(list(width = 80), utils::capture.output(answer))

test_that("five series fit one screen, also with many links, long names and doubts", {
  dense <- seeded(simulate_var(random_model(5, 2, 0.9), 1500))
  bent <- dense[-1500, 1]^2 + dense[-1, 4]
  curved <- cbind(dense[-1, 1:3], bent, apart = seeded(rnorm(1499)))
  long <- `colnames<-`(curved, paste("quarterly figure", colnames(curved)))
  answers <- lapply(list(growth, dense, curved, long), quick_answer, n_draws = 40)
  expect_gt(nrow(causal_edges(answers[[2]])), 12)
  expect_match(printed(answers[[2]]), "and \\d+ more")
  expect_match(printed(answers[[3]]), "Doubt, ")
  for (answer in answers) {
    expect_lte(length(screen(answer)), 25)
    expect_lte(max(nchar(screen(answer))), 80)
  }
  expect_false(any(grepl("Doubt", capture.output(print(answers[[3]], doubts = FALSE)))))
})

test_that("a series with no link is never the leading cause", {
  y <- graph_series(graph_of("1>2 2>1 2>3 3>1", 4), 600)
  answer <- quick_answer(y)
  expect_match(printed(answer), "The leading cause is y[123]")
  expect_match(printed(answer), "y4 isolated [0-9.]+ \\*\\d+%")
  # The members of a closed class have links.
  expect_equal(as.data.frame(answer)$isolated, c(FALSE, FALSE, FALSE, TRUE))
  expect_match(printed(causality_distribution(answer)), "y4 \\(no link\\)")
  apart <- quick_answer(graph_series(graph_of("1>2", 3) & FALSE))
  expect_match(printed(apart), "^No series is seen to drive another. Each follows its own past")
  expect_result(apart)
})

test_that("the printout and the plot tell the three kinds of link apart", {
  now <- same_period_series(c(0.6, 0.6, 0.4), link = 1.2, rows = 800, shocks = rexp(2400))
  shared <- shared_shock_series(c(0.7, 0.2, 0.4), rows = 800, seed = 2)
  later <- now[-1, 3] + 0.5 * now[-800, 2]
  y <- cbind(now[-1, 1:2], c = later, d = shared[-1, 1], e = shared[-1, 2])
  answer <- quick_answer(y)
  expect_match(
    printed(answer), "Lagged: b -> c \\S+ Within the period: a -> b \\S+ Move together: . -- . "
  )
  expect_setequal(answer_links(answer)$kind, names(link_kinds))
  expect_equal(summary(answer)$tables$`Pairs that move together`, answer$shared)
  expect_result(answer)
})

test_that("two series and thirty are printed and plotted", {
  expect_result(quick_answer(graph_series(graph_of("1>2", 2))))
  expect_result(quick_answer(shared_shock_series(numeric(3))[, 1:2]))
  many <- quick_answer(wide_system(30, 150)$y, n_draws = 20)
  expect_match(printed(many), "`as.data.frame\\(\\)` has 20 more")
  expect_result(many)
})
