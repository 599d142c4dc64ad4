# Memory needed per byte of a file. More refuses files that would fit; less lets one exhaust it.
memory_per_byte <- 20
# Of the first `bytes`, this share of `zeros` means UTF-16, and high bytes in words of this mean
# length mean Cyrillic. More bytes cost time; lower limits mistake other text, higher ones miss it.
encoding_signs <- c(bytes = 4000, zeros = 1 / 8, cyrillic_word = 2.5)
# The share of lines that a separator must split `alike`, and that must be numbers between spaces
# for commas to be `decimal`. Less lets a mark within cells win; more lets titles and notes decide.
separator_shares <- c(alike = 0.5, decimal = 0.8)

#' Read series from a file as it was downloaded
#'
#' Finds a file's encoding, separator, decimal mark and header, sets aside its title, unit and
#' footer rows, and passes the table to [as_series()]. Every such decision is reported. Nothing in a
#' file is evaluated, and only local files are read.
#'
#' Text files are split by data.table's `fread()`. The extensions `xlsx` and `xls` need readxl, and
#' `dta`, `sav` and `sas7bdat` need haven.
#'
#' Reading takes up to 20 times a file's size in memory. So a file over a twentieth of
#' `getOption("varcause.max_memory", 4)` gigabytes, by default 200 MB, is refused at once.
#'
#' @param file `character(1)`. A path. Several paths are read one by one and joined by time.
#' @inheritParams as_series
#' @param sep,dec,encoding `character(1)`. The separator, decimal mark and encoding, if the guess is
#'   wrong. UTF-8 and UTF-16 are recognised; other text is taken for Windows-1252, or for
#'   Windows-1251 if it looks Cyrillic.
#' @param sheet `character(1)` or `integer(1)`. A workbook's sheet; by default the first.
#' @return A `varcause_series`; see [as_series()].
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(
#'   c("Prices", "month;bread;milk", "2020-01;1,5;0,9", "2020-02;1,6;0,95", "Source: us"), path
#' )
#' read_series(path)
#' @export
read_series <- function(file, ..., time = NULL, unit = NULL, name = NULL, value = NULL,
                        series = NULL, transform = NULL, sep = NULL, dec = NULL, encoding = NULL,
                        sheet = NULL, aggregation = NULL) {
  check_dots(list(...))
  if (missing(file)) fail("`file` is missing. Give the path of a file.")
  if (!is.character(file) || length(file) == 0 || anyNA(file)) reject(file, "file", "a path")
  if (!is.null(dec)) dec <- check_option(dec, "dec", c(".", ","))
  plan <- Filter(Negate(is.null), list(time = time, unit = unit, name = name, value = value))
  chosen <- list(series = series)
  read_one <- function(path, plan) {
    found <- read_cells(path, sep, dec, encoding, sheet)
    plan <- c(plan, list(asked = TRUE, file = sub("[.][^.]*$", "", basename(path))))
    plan$decimal <- found$decimal
    if (identical(plan$decimal, ",")) notify("The decimal mark is a comma.")
    read_sheet(found$sheet, "y", plan)
  }
  read_all <- function() {
    if (length(file) == 1) {
      return(read_one(file, c(plan, Filter(Negate(is.null), chosen))))
    }
    tables <- lapply(file, read_one, plan)
    if (any(vapply(tables, function(table) is.null(table$clock), NA))) {
      advice <- "For runs, pass a list of `read_series()` results."
      fail("Only files with a time can be joined. ", advice)
    }
    with_chosen_series(join_tables(tables), chosen)
  }
  new_series(read_all(), transform, aggregation)
}

#' A file's `sheet`, and its `decimal` mark if that is clear
#' @param path `character(1)`.
#' @param sep,dec,encoding,sheet As in [read_series()].
#' @noRd
read_cells <- function(path, sep, dec, encoding, sheet) {
  if (!utils::file_test("-f", path)) fail("There is no file ", quoted(path), ".")
  path <- normalizePath(path)
  job <- paste("Reading the file", quoted(basename(path)))
  check_memory(memory_per_byte * file.size(path) / 8, job, "Save a part of it.")
  extension <- tolower(sub(".*[.]", "", basename(path)))
  is_workbook <- extension %in% c("xlsx", "xlsm", "xls")
  if (!is_workbook && !is.null(sheet)) fail("`sheet` applies only to workbooks.")
  if (is_workbook) {
    cells <- with_reader("readxl", path, readxl::read_excel(path, sheet,
      col_names = FALSE, col_types = "list", .name_repair = "minimal"
    ))
    # Numbers are written with a point here, but cells of text may have a comma.
    return(list(sheet = find_table(lapply(unname(cells), workbook_text), ".")$sheet, decimal = dec))
  }
  table <- switch(extension,
    dta = with_reader("haven", path, haven::read_dta(path)),
    sav = with_reader("haven", path, haven::read_sav(path)),
    sas7bdat = with_reader("haven", path, haven::read_sas(path))
  )
  if (!is.null(table)) {
    return(list(sheet = as_sheet(table, "y")))
  }
  lines <- read_lines(path, encoding)
  sep <- sep %||% find_separator(lines)
  if (!rlang::is_string(sep) || nchar(sep, "bytes") != 1) reject(sep, "sep", "one character")
  ends_filled <- !endsWith(sub("\"\"$", "", utils::head(lines, margin_rows)), sep)
  find_table(split_cells(lines, sep, path), dec, if (sep == ";") ",", ends_filled)
}

#' Evaluate another package's reader, restating its errors
#' @param package,path `character(1)`.
#' @param call An expression.
#' @noRd
with_reader <- function(package, path, call) {
  need_package(package, quoted(basename(path)))
  tryCatch(call, error = function(error) fail_to_read(path, error))
}

#' @param path `character(1)`.
#' @param condition What its reader signalled.
#' @noRd
fail_to_read <- function(path, condition) {
  fail("The file ", quoted(basename(path)), " cannot be read: ", conditionMessage(condition))
}

#' A workbook's column as text, with every digit of its numbers
#' @param cells `list`.
#' @noRd
workbook_text <- function(cells) {
  dated <- vapply(cells, inherits, NA, "POSIXct")
  numeric <- vapply(cells, is.numeric, NA)
  text <- character(length(cells))
  text[!dated & !numeric] <- as.character(unlist(cells[!dated & !numeric]))
  text[numeric] <- sprintf("%.17g", as.numeric(unlist(cells[numeric])))
  stamps <- .POSIXct(round(as.numeric(unlist(cells[dated]))), "UTC")
  # A time of day alone is stored on the day before the calendar starts.
  text[dated] <- sub("^1899-12-3. ", "", format(stamps))
  replace(text, is.na(text), "")
}

#' A text file's lines in UTF-8
#' @inheritParams read_cells
#' @noRd
read_lines <- function(path, encoding) {
  bytes <- readBin(path, "raw", file.size(path))
  file <- paste("The file", quoted(basename(path)))
  if (length(bytes) == 0) fail(file, " is empty.")
  encoding <- encoding %||% find_encoding(bytes)
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA)
  if (is.na(text) || grepl("[\001-\010]", text, perl = TRUE, useBytes = TRUE)) {
    fail(file, " is not text in the encoding ", describe(encoding), ".",
      hint = "Unpack it if it is compressed, or give its `encoding`."
    )
  }
  if (encoding != "UTF-8") notify("Read the file in the encoding ", encoding, ".")
  for (ending in c("\r\n", "\r")) text <- gsub(ending, "\n", text, fixed = TRUE, useBytes = TRUE)
  lines <- `Encoding<-`(strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]], "UTF-8")
  replace(lines, 1, sub("^\ufeff", "", lines[1]))
}

#' @param bytes `raw`.
#' @noRd
find_encoding <- function(bytes) {
  start <- as.integer(utils::head(bytes, encoding_signs[["bytes"]]))
  zeros <- c(sum(start[c(TRUE, FALSE)] == 0), sum(start[c(FALSE, TRUE)] == 0, na.rm = TRUE))
  # Western accents stand alone, whereas Cyrillic words are made of such bytes throughout.
  words <- rle(start >= 192)
  cyrillic <- isTRUE(mean(words$lengths[words$values]) > encoding_signs[["cyrillic_word"]])
  if (max(zeros) > encoding_signs[["zeros"]] * length(start)) {
    c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
  } else if (any(bytes == 0) || validUTF8(rawToChar(bytes))) {
    "UTF-8"
  } else {
    if (cyrillic) "CP1251" else "CP1252"
  }
}

#' The separator that splits most lines alike. Commas come late, since they are also decimal marks.
#' @param lines `character`.
#' @noRd
find_separator <- function(lines) {
  if (grepl("^sep=.$", lines[1])) {
    return(substring(lines[1], 5))
  }
  # One heading over decimal commas is one column.
  one_heading <- !grepl("[,;\t|]", lines[1])
  if (one_heading && all(grepl("^-?[0-9]+(,[0-9]+)?$", spread_sample(lines[-1], "numbers")))) {
    return(";")
  }
  lines <- gsub("\"[^\"]*\"", "q", spread_sample(lines[grepl("[0-9]", lines)], "numbers"))
  lines <- gsub(" +", " ", trimws(lines, whitespace = " "))
  marks <- c(tabs = "\t", semicolons = ";", bars = "|", commas = ",", spaces = " ")
  shares <- vapply(marks, function(mark) {
    counts <- nchar(lines) - nchar(gsub(mark, "", lines, fixed = TRUE))
    max(0, tabulate(counts)) / max(length(lines), 1)
  }, 0)
  # Between columns of spaces, a comma that always has digits on both sides is a decimal mark.
  spaced <- grepl("^(q|[-+./0-9]+(,[0-9]+)?)( [-+]?[0-9]+(,[0-9]+)?| NA)+$", lines)
  alike <- separator_shares[["alike"]]
  decimal <- shares[["spaces"]] > alike && mean(spaced) > separator_shares[["decimal"]]
  if (decimal) shares[["commas"]] <- 0
  best <- if (max(shares) == 0) "commas" else names(which(shares >= min(alike, max(shares))))[1]
  if (marks[[best]] != ",") notify("The columns are separated by ", best, ".")
  marks[[best]]
}

#' All cells of a text file, as a `list` of `character` columns
#' @param lines `character`.
#' @param sep,path `character(1)`.
#' @noRd
split_cells <- function(lines, sep, path) {
  if (sep == " ") lines <- gsub(" +", " ", trimws(lines), perl = TRUE)
  # `fread()` sizes its table from the first line, so one that is wide enough is put in front.
  width <- max(nchar(lines, "bytes") - nchar(gsub(sep, "", lines, fixed = TRUE), "bytes")) + 2
  check_memory(as.numeric(width) * length(lines), "The file's table", "Check its separator.")
  text <- paste0(c(paste0("V", seq_len(width), collapse = sep), lines, ""), collapse = "\n")
  # It mends stray quotes, but any other warning means that rows were lost.
  refuse_loss <- function(warning) {
    if (!grepl("resolved improper quoting", conditionMessage(warning))) fail_to_read(path, warning)
    invokeRestart("muffleWarning")
  }
  cells <- withCallingHandlers(warning = refuse_loss, with_reader("data.table", path, {
    data.table::fread(
      text = text, sep = sep, header = TRUE, colClasses = "character", fill = TRUE,
      na.strings = NULL, encoding = "UTF-8", skip = 0, blank.lines.skip = FALSE,
      data.table = FALSE, showProgress = FALSE, nThread = 1
    )
  }))
  lapply(unname(as.list(cells)), function(column) gsub("\"\"", "\"", column, fixed = TRUE))
}
