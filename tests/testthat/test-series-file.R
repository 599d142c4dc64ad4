test_that("tables in random layouts come back as written, with every line accounted for", {
  path <- withr::local_tempfile(fileext = ".csv")
  for (seed in seq_len(as.integer(Sys.getenv("VARCAUSE_FILES", "80")))) {
    file <- seeded(random_layout(), seed)
    writeBin(seeded(random_bytes(file$lines), seed), path)
    read <- quiet_read(path)
    found <- list(
      values = unname(read$values), names = if (!is.null(file$names)) colnames(read$values),
      stamps = as.numeric(read$clock$stamps), roles = line_by_line(read)
    )
    written <- list(
      values = file$values, names = file$names, stamps = as.numeric(file$stamps),
      roles = names(file$lines)
    )
    expect_equal(found, written, tolerance = 1e-13, label = paste("seed", seed))
  }
})

test_that("R's own writers, and files without header or time, are read", {
  y <- round(three_series(30), 3)
  path <- withr::local_tempfile()
  writers <- list(
    utils::write.csv, utils::write.csv2, utils::write.table,
    function(...) utils::write.table(..., dec = ",", row.names = FALSE, quote = FALSE),
    function(...) utils::write.table(..., sep = "\t", col.names = FALSE, row.names = FALSE)
  )
  for (write in writers) {
    write(data.frame(y), path)
    expect_close(as.matrix(quiet_read(path)), y)
  }
  expect_match(printed(quiet_read(path)), "no header")
  names <- c("\u0446\u0435\u043d\u0430", "\u0434\u043e\u0445\u043e\u0434")
  text <- paste0(paste(names, collapse = ";"), "\n1,5;2\n3;4,25\n")
  writeBin(iconv(text, "UTF-8", "CP1251", toRaw = TRUE)[[1]], path)
  expect_equal(
    as.matrix(quiet_read(path)), matrix(c(1.5, 3, 2, 4.25), 2, dimnames = list(NULL, names))
  )
})

test_that("what cannot be read is named, and nothing in a file is run", {
  path <- withr::local_tempfile()
  writeLines(
    c("date,a", "2020-01-01,1", "2020-01-02,=stop('no')", "2020-01-03,2", "2020-01-04,5"), path
  )
  expect_refusal(read_series(path), "\"a\", row 3, holds \"=stop")
  expect_refusal(read_series("echo a,b"), "no file")
  writeLines(c("t,a", "1,\"1,234\"", "2,\"2,345\"", "3,\"999\""), path)
  expect_refusal(read_series(path), "ambiguous")
  expect_equal(c(as.matrix(quiet_read(path, dec = "."))), c(1234, 2345, 999))
  withr::with_options(
    list(varcause.max_memory = 1e-7), expect_refusal(read_series(path), "would need")
  )
  writeBin(as.raw(c(31, 139, 8, 0, 1:200)), path)
  expect_refusal(read_series(path), "not text")
})

test_that("workbooks and Stata files are read by their extension", {
  for (package in c("readxl", "openxlsx", "haven")) skip_if_not_installed(package)
  y <- three_series(30)
  table <- data.frame(date = as.Date("2020-01-01") + 0:29, y)
  path <- withr::local_tempfile(fileext = ".xlsx")
  book <- openxlsx::buildWorkbook(table, startRow = 3)
  openxlsx::writeData(book, 1, "A title")
  openxlsx::saveWorkbook(book, path)
  expect_equal(as.data.frame(quiet_read(path)), stats::setNames(table, c("time", colnames(y))))
  path <- withr::local_tempfile(fileext = ".dta")
  table$date <- structure(120:149, format.stata = "%tq")
  haven::write_dta(table, path)
  expect_equal(as.data.frame(quiet_read(path))$time[1], "1990Q1")
})

test_that("files as downloaded go through unedited", {
  raw <- function(start) list.files(shared_file("raw"), start, full.names = TRUE)
  cell <- function(read, when, series) subset(as.data.frame(read), time == when)[[series]]
  expect_equal(cell(quiet_read(raw("^API")), 1961, "Zambia"), 1.361381815657)
  expect_equal(cell(quiet_read(raw("^GLB")), "1881-03", 2), 0.03)
  expect_equal(cell(quiet_read(raw("^destatis")), "2021-06", "Consumer price index"), 109.1)
  expect_equal(cell(quiet_read(raw("^destatis")), "1991-03", "Change on previous month"), 0)
  expect_equal(cell(quiet_read(raw("^gkd")), "2017-01-02", "Minimum"), 4.15)
  expect_equal(cell(quiet_read(raw("^(CPI|M2)")), "1984-02-01", "M2SL"), 2158.2)
  fred <- quiet_read(shared_file("published", "fred_md.csv"), transform = "fred")
  expect_equal(cell(fred, "1959-02-01", "RPI"), log(2446.902 / 2437.296))
  expect_equal(cell(fred, "1959-03-01", "CUMFNS"), 82.4769 - 81.4428)
})

test_that("cells that only look like something else keep their meaning", {
  read <- function(..., dec = NULL) text_table(c(...), dec = dec)
  rows <- commas
  german <- c("Jahr;A;B", "2001;937;19", "2002;1.018;20", "2003;916;17")
  expect_equal(read(german, dec = ",")$A, c(937, 1018, 916))
  for (lines in list(german, chartr(".", ",", german))) expect_refusal(read(lines), "ambiguous")
  days <- format(as.Date("2020-01-01") + 0:5)
  expect_named(read("Dates,gdp,cpi,", rows(days, 1:6, 7:2, 3:8)), c("time", "gdp", "cpi", "y4"))
  expect_equal(read("year,A,B", rows(c(2001:2005, "2006p"), c("ND", "ND", 1:4), 6:1))$B, 6:1)
  expect_equal(read("year,A,B", rows(2001:2006, c("#REF!", 1:5), 6:1))$A, c(NA, 1:5))
  expect_equal(
    read("Monat;A", paste0(c("11.2018", "12.2018", "01.2019"), ";", 3:1))$time[3], "2019-01"
  )
  expect_equal(read("FY,A", rows(sprintf("%d-%02d", 2000:2015, 1:16), 16:1))$time, 2000:2015)
  expect_equal(dim(read(",0,1", rows(0:7, c(1.5, 2), 8:1))), c(8, 2))
  expect_equal(read("flow", "46,87", "3,5", "12")$flow, c(46.87, 3.5, 12))
  expect_named(read("Maturity,1,2", rows(days, 1:6, 6:1)), c("time", "1", "2"))
  tickers <- read(
    "Price,Close,Close,Open,Open", "Ticker,A,B,A,B", "Date,,,,", rows(days, 1:6, 2, 3, 4)
  )
  expect_named(tickers, c("time", "Close A", "Close B", "Open A", "Open B"))
  sdmx <- rows("ESTAT:X", "12/03/24 23:00:00", rep(c("DE", "FR"), each = 6), 2001:2006, 1:12)
  expect_equal(read("DATAFLOW,LAST UPDATE,geo,TIME_PERIOD,OBS_VALUE", sdmx)$FR, 7:12)
  labour <- rows("CU1", rep(2001:2002, each = 12), sprintf("M%02d", 1:12), 1:24)
  expect_equal(read("series_id,year,period,value", labour)$time[14], "2002-02")
})

test_that("every argument that a hint names is one of its function", {
  code <- unlist(lapply(Filter(is.function, as.list(asNamespace("varcause"))), deparse, 500))
  calls <- unlist(regmatches(code, gregexpr("`(as|read)_series[(](data|file), [^`]*[)]`", code)))
  named <- unique(unlist(regmatches(calls, gregexpr("(?<=, )[a-z_.]+(?= = )", calls, perl = TRUE))))
  expect_true(all(c("na", "date_format", "unit") %in% named))
  expect_equal(setdiff(named, names(formals(read_series))), character())
  expect_equal(setdiff(named, names(formals(as_series))), "dec")
  error <- attempt(read_text(c("side,a", commas(c("l", "r"), 1:8))))
  expect_match(error$hint, "`read_series(file, ", fixed = TRUE)
})
