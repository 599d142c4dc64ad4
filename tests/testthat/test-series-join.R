test_that("files with the same headings are joined under their own names, or follow each other", {
  y <- round(three_series(30), 3)
  days <- as.Date("2023-01-01") + 0:29
  paths <- file.path(withr::local_tempdir(), c("oats.csv", "rye.csv"))
  save <- function(path, rows, j) {
    writeLines(c("Date,Bid,Ask", commas(days, y[, j], y[, 3] + j)[rows]), path)
  }
  Map(save, paths, list(1:30), 1:2)
  both <- quiet_read(paths)
  expect_equal(colnames(both$values), c("oats Bid", "oats Ask", "rye Bid", "rye Ask"))
  expect_equal(sum(both$lines$lines), 62)
  expect_equal(colnames(quiet_read(paths, series = "Bid")$values), c("oats Bid", "rye Bid"))
  expect_equal(quiet_read(stats::setNames(paths, c("a", "b")), series = "Bid")$values, y[, 1:2])
  Map(save, paths, list(16:30, 1:15), 1)
  expect_equal(as.data.frame(quiet_read(paths))[1:2], data.frame(time = days, Bid = y[, 1]))
  writeLines("nothing here", paths[2])
  expect_refusal(read_series(paths), "rye.csv: No rows of numbers")
})
