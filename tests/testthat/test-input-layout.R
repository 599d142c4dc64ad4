y <- round(three_series(40), 3)
clean <- fit_var(y, p = 1)
days <- as.Date("2020-01-01") + 0:39

csv_lines <- function(sep = ",", dec = ".", dates = format(days), quote = "") {
  cells <- rbind(c("date", colnames(y)), cbind(dates, chartr(".", dec, format(y, trim = TRUE))))
  apply(cells, 1, function(row) paste0(quote, row, quote, collapse = sep))
}

# What a new user gets from each reader: a fit, or the message of the package's error.
outcomes <- function(path) {
  readers <- list(utils::read.csv)
  if (requireNamespace("readr", quietly = TRUE)) {
    readers[[2]] <- function(path) readr::read_csv(path, progress = FALSE)
  }
  tables <- lapply(
    readers,
    function(read) {
      tryCatch(suppressWarnings(suppressMessages(read(path))), error = function(e) NULL)
    }
  )
  lapply(Filter(Negate(is.null), tables), function(table) {
    tryCatch(
      ignoring_roots(suppressMessages(fit_var(table, p = 1))),
      varcause_error = conditionMessage
    )
  })
}

saved <- function(lines, ending = "\n") {
  path <- tempfile(fileext = ".csv")
  writeBin(charToRaw(enc2utf8(paste0(lines, ending, collapse = ""))), path)
  path
}

test_that("the usual ways of saving a table all give the clean result", {
  plain <- csv_lines()
  files <- list(
    saved(plain), saved(plain, "\r\n"), saved(c(paste0("\ufeff", plain[1]), plain[-1])),
    saved(csv_lines(sep = ", ")),
    saved(csv_lines(quote = "\"")),
    saved(csv_lines(dec = ",", quote = "\"", dates = format(days, "%d.%m.%Y"))),
    saved(paste0(plain, ",")), saved(c(plain, ",,,", ",,,")), saved(c(plain[1], rev(plain[-1]))),
    saved(csv_lines(dates = format(days, "%m/%d/%Y"))), saved(paste0(c("", 1:40), ",", plain)),
    saved(c(plain, "Total,1,2,3")), saved(c("My data,,,", plain)),
    saved(c(plain[1], ",kg,kg,kg", plain[-1]))
  )
  for (i in seq_along(files)) {
    for (fit in outcomes(files[[i]])) {
      # readr takes a quoted decimal comma for a thousands mark, which changes only the units.
      expect_close(fit$roots, clean$roots)
    }
  }
})

test_that("other ways give a message that names the cause", {
  plain <- csv_lines()
  cases <- list(
    semicolons = saved(csv_lines(sep = ";")), tabs = saved(csv_lines(sep = "\t")),
    `row 4.*DIV` = saved(replace(plain, 5, "2020-01-04,#DIV/0!,1,2"))
  )
  for (i in seq_along(cases)) {
    messages <- outcomes(cases[[i]])
    expect_gt(length(messages), 0)
    for (message in messages) expect_match(message, names(cases)[i])
  }
  expect_message(fit_var(read.csv(saved(plain[-1])), p = 1), "no header")
})

test_that("files as downloaded give a fit or their cause", {
  causes <- c(API = "[Tt]itle", destatis = "semicolons", gkd = "semicolons", GLB = "Title")
  for (path in list.files(shared_file("raw"), full.names = TRUE)) {
    cause <- causes[startsWith(basename(path), names(causes))]
    for (outcome in outcomes(path)) {
      if (length(cause) == 0) expect_equal(nobs(outcome), 368) else expect_match(outcome, cause)
    }
  }
})

test_that("columns that are periods, months or quarters become rows", {
  read <- function(table) suppressMessages(as_series(table))
  for (periods in list(1981:2020, sprintf("%dQ%d", 2000L + 0:39 %/% 4L, 1:4), format(days))) {
    across <- stats::setNames(data.frame(colnames(y), t(y)), c("name", periods))
    expect_equal(as.matrix(read(across)), y)
    expect_equal(as.matrix(read(data.frame(across))), y)
  }
  monthly <- data.frame(Year = 2001:2003, matrix(y[1:36, 1], 3, byrow = TRUE), total = 1:3)
  names(monthly)[2:13] <- month.abb
  expect_equal(as.data.frame(read(monthly))[14, ], list("2002-02", y[14, 1]), ignore_attr = TRUE)
})
