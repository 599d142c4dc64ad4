test_that("the summary lists every line, with the rows that were set aside late", {
  rows <- commas(2001:2010, 1:10, 10:1)
  read <- read_text(c("A title", "# by us", "", "year,a,b", rows, ",55,55", "", "Source: us"))
  expect_equal(read$lines[c("from", "to", "lines", "role")], data.frame(
    from = c(1:5, 15:17), to = c(1:4, 14:17), lines = c(1, 1, 1, 1, 10, 1, 1, 1),
    role = c("metadata", "comment", "blank", "header", "data", "no data", "blank", "footer")
  ))
  expect_match(printed(read), "has 17 lines: 10 data, 1 header, .*Set aside line 17 as the footer")
  expect_match(printed(summary(read)), "Lines from to lines role text .* 5 14 10 data 2001,1,10")
  expect_equal(as_series(read, series = "a")$lines, read$lines)
  expect_result(read)
})
