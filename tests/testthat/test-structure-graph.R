described <- function(text, n = 9) {
  graph <- graph_of(text, n)
  reach <- paths_of(graph)
  nodes <- classify_series(reach)
  c(list(nodes = nodes), describe_classes(nodes, graph, reach))
}

test_that("the paper's figures get the classes and levels that it describes", {
  classes <- described("1>2 2>1 7>8 8>7 5>6 6>5 1>5 2>5 3>5 4>5 9>5")
  expect_equal(
    classes$classes$members, c("{y1, y2}", "{y3}", "{y4}", "{y7, y8}", "{y9}", "{y5, y6}")
  )
  # A class that no other touches still has links of its own.
  expect_false(any(classes$nodes$isolated))
  expect_equal(which(described("1>2 2>1", 3)$nodes$isolated), 3)
  expect_equal(unname(classes$class_reach[6, ]), c(TRUE, TRUE, TRUE, FALSE, TRUE, TRUE))
  hierarchy <- described("1>2 2>1 3>4 4>3 6>7 7>6 8>9 9>8 1>3 2>5 4>6 5>8")
  expect_equal(hierarchy$nodes$level, c(1, 1, 2, 2, 2, 3, 3, 3, 3))
  expect_equal(described("1>2 2>3 1>3", 3)$nodes$level, 1:3)
})

test_that("periods and circular chains follow the cycles", {
  expect_equal(described("1>2 1>3 2>4 3>4 4>5 4>6 5>7 6>7 7>8 7>9 8>1 9>1")$classes$period, 6)
  mixed <- described("1>2 2>3 3>1 2>1 3>4", 4)
  expect_equal(mixed$classes$period, c(1, NA))
  expect_equal(mixed$chains, list(c("y1", "y2"), c("y1", "y2", "y3")))
  expect_equal(described("1>3 3>2 2>1", 3)$chains, list(c("y1", "y3", "y2")))
})

test_that("paths equal powers of the graph, also past 64 series", {
  graph <- by_pair(seeded(runif(4900) < 0.015), paste0("y", 1:70))
  expect_equal(paths_of(graph), reference_power(graph + diag(70), 7) > 0)
})
