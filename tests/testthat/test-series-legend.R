y <- round(three_series(30), 2)
with_cells <- function(cells, top = NULL, bottom = NULL, ...) {
  column <- replace(as.character(y[, 2]), seq_along(cells) + 2, cells)
  lines <- c(top, "year,a,b", commas(1991:2020, y[, 1], column), bottom)
  text_table(lines, ...)$b[seq_along(cells) + 2]
}

test_that("a code that the file declares is missing, however it says so", {
  declarations <- c(
    "Gaps: missing data appear as -999 or -99.99.", "# -99.99 = no data", "NODATA_value,-99.99",
    "Months that are missing have been\nset to -99.99", "Fehlwert: -99.99", "-99.99"
  )
  for (top in declarations) expect_equal(with_cells(c(-99.99, 0.5), top), c(NA, 0.5), label = top)
  expect_equal(with_cells("77", bottom = "Missing readings are coded as 77."), NA_real_)
  expect_equal(with_cells(c("x", "M"), "x = confidential; M = missing"), c(NA_real_, NA))
  read <- read_text(c("-999: missing", "t,a,b,c", commas(1:3, c(1, -999, 2), 3:1, -999)))
  expect_match(read$notes, "-999 as missing, as the file declares: 4 values", all = FALSE)
  expect_equal(colnames(as.matrix(read)), c("a", "b"))
})

test_that("other numbers in a note are no codes", {
  expect_equal(with_cells(c(12, 0), "Missing values: 12, all before 1995"), c(12, 0))
  expect_warning(kept <- with_cells(-1, "Counts that are missing are -1."), "among the other")
  expect_equal(kept, -1)
})

test_that("`na` takes the place of the file's codes", {
  top <- "Missing values are -999."
  expect_equal(with_cells(c(-999, -999), top, na = character()), c(-999, -999))
  expect_equal(with_cells(c("void", "0.5", "-7.0"), top, na = c("void", -7)), c(NA, 0.5, NA))
  expect_warning(with_cells(c(-999, -999)), "Kept -999.*`read_series\\(file, na = -999\\)`")
})

test_that("a dash is zero only by the file's convention", {
  expect_equal(with_cells("-"), NA_real_)
  expect_equal(with_cells("-", bottom = "Signs: - = nil; : = not available"), 0)
  expect_equal(with_cells(c("-", "...")), c(0, NA))
  expect_equal(with_cells(c("-", "+0.4")), c(0, 0.4))
  expect_equal(with_cells(c("-", "...", "0.0")), c(NA, NA, 0))
  expect_equal(with_cells(c("-", "..."), "- = not applicable"), c(NA_real_, NA))
  expect_equal(with_cells(c("-", "..."), na = "-"), c(NA_real_, NA))
  level <- text_table(c("year,level", commas(2001:2006, c(101, "-", ".", 102:104))))$level
  expect_equal(level[2], NA_real_)
})
