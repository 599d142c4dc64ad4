y <- three_series(50)

# The time of a workbook whose first columns hold these numbers in these formats.
workbook_time <- function(columns, formats, from_1904 = FALSE) {
  for (package in c("readxl", "openxlsx")) skip_if_not_installed(package)
  book <- openxlsx::buildWorkbook(data.frame(columns, y), startRow = 2)
  for (j in seq_along(formats)) {
    openxlsx::addStyle(book, 1, openxlsx::createStyle(numFmt = formats[j]), 3:52, j)
  }
  if (from_1904) book$workbook$workbookPr <- "<workbookPr date1904=\"1\"/>"
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::saveWorkbook(book, path)
  read <- quiet_read(path)
  expect_equal(as.matrix(read), y)
  expect_equal(line_by_line(read), rep(c("blank", "header", "data"), c(1, 1, 50)))
  as.numeric(read$clock$stamps)
}

test_that("dates and times of day are read in both date systems", {
  start <- as.Date("2022-05-01")
  for (origin in c("1899-12-30", "1904-01-01")) {
    parts <- list(date = as.numeric(start - as.Date(origin)) + 0:49 %/% 24, time = 0:49 %% 24 / 24)
    time <- workbook_time(parts, c("dd.mm.yyyy", "hh:mm"), origin == "1904-01-01")
    expect_identical(time - 86400 * as.numeric(start), 3600 * 0:49)
  }
  old <- workbook_time(list(date = 1462 + 0:49), "dd.mm.yyyy")
  expect_equal(.Date(old[1]), as.Date("1904-01-01"))
})

test_that("elapsed hours and fractions of a second are kept", {
  for (from_1904 in c(FALSE, TRUE)) {
    expect_equal(workbook_time(list(elapsed = 0:49 * 2), "[h]:mm", from_1904), 172800 * 0:49)
  }
  expect_equal(workbook_time(list(time = 0:49 / 24), "[h]:mm"), 3600 * 0:49)
  tenths <- workbook_time(list(at = 44000 + 0:49 / 864000), "yyyy-mm-dd hh:mm:ss.0")
  expect_equal(tenths - tenths[1], 0:49 / 10, tolerance = 1e-5)
})
