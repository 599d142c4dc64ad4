# Memory needed per byte of a file. More refuses files that would fit; less lets one exhaust it.
memory_per_byte <- 20

#' Read series from a file as it was downloaded
#'
#' Finds the table in a file by its structure, and reads it by the rules of [varcause-input]. Every
#' line is either data or reported as set aside, and `summary()` of the result lists them. Nothing
#' in a file is evaluated, and only local files are read.
#'
#' @section Finding the table:
#' The table's rows are the lines that have the same type of cell (number, date or word) in each
#' column. Lines that start with `#`, `%` or `//` are comments. Of the lines above the rows, the
#' header is the one that names the numeric columns best; it may be a comment with a name for each
#' column, and it may be missing. A year and twelve unnamed values are the months of one series.
#'
#' A new table starts where the header or the width changes, or where the times start again after a
#' title. Rows of different frequencies are different tables too. The largest table is read, or an
#' earlier one that is nearly as large. A message numbers the others for `table`.
#'
#' A quote that is not closed is part of its cell, and never joins rows. A row with more values than
#' the table has columns is an error. If spaces separate the columns, a row with fewer values must
#' line up with the others.
#'
#' @section What a file declares:
#' A title or note such as "Missing values are -99.99" or "x = not available" makes those cells
#' missing, and so does a lone code like -99.99 above or below the table. A code like -1 is kept,
#' with a warning, in a column where it lies among the other values.
#'
#' A dash is zero if a note says so. It is also zero in a column whose values come close to zero but
#' never equal it, if that column has plus signs or the table has dots for missing values.
#'
#' @section Several files:
#' Several files are joined by time. If `file` has names, a file with one series gives it that name.
#' Series that would share a name are prefixed with those names, or with the file names. Unnamed
#' files with the same series and no time in common are parts of one table.
#'
#' @section Formats and size:
#' The extensions `xlsx`, `xlsm` and `xls` need readxl, and `dta`, `sav` and `sas7bdat` need haven.
#' Any other file is text.
#'
#' Plain numbers and dates take under 5 times a file's size in memory, and other text up to 20
#' times. So a file over a twentieth of `getOption("varcause.max_memory", 4)` gigabytes, by default
#' 200 MB, is refused at once.
#'
#' @param file `character`. A path, or several.
#' @inheritParams as_series
#' @param sep,dec,encoding `character(1)`. The separator, decimal mark and encoding, if the guess is
#'   wrong. UTF-8 and UTF-16 are recognised; other text is taken for Windows-1252, or for
#'   Windows-1251 if it looks Cyrillic.
#' @param sheet `character(1)` or `integer(1)`. A workbook's sheet; by default the first.
#' @param skip `integer(1)`. How many lines at the top hold neither the header nor rows.
#' @param header `FALSE` if no line names the columns; `TRUE` if one does, which is the first after
#'   any `skip`; `integer`, the lines that do, counted from the top of the file; or `character`, a
#'   name for each column.
#' @param table `integer(1)`. Which of the file's tables to read.
#' @return A `varcause_series`; see [as_series()]. For text and workbooks it has `lines`, a
#'   `data.frame` with a row for each range of lines: the `file`, `from`, `to`, the number of
#'   `lines`, their `role`, and the `text` that they start with.
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Prices; missing values are -99", "month;bread;milk", "2020-01;1,5;0,9", "2020-02;1,6;-99",
#'   "2020-03;1,6;0,95", "", "year;bread;milk", "2019;1,4;0,8", "2020;1,6;0,9", "Source: us"
#' ), path)
#' summary(read_series(path))
#' as.data.frame(read_series(path, table = 2))
#' @export
read_series <- function(file, ..., time = NULL, unit = NULL, name = NULL, value = NULL,
                        series = NULL, transform = NULL, sep = NULL, dec = NULL, encoding = NULL,
                        sheet = NULL, aggregation = NULL, skip = 0, header = NULL, table = NULL,
                        na = NULL, date_format = NULL) {
  check_dots(list(...))
  if (missing(file)) fail("`file` is missing. Give the path of a file.")
  if (!is.character(file) || length(file) == 0 || anyNA(file)) reject(file, "file", "a path")
  layout <- file_layout(sep, dec, encoding, sheet, skip, header, table)
  plan <- reading_plan(time, unit, name, value, series, na, date_format)
  read <- function() {
    if (length(file) == 1) read_file(file, layout, plan) else read_files(file, layout, plan)
  }
  with_file_hints(new_series(read(), transform, aggregation))
}

#' The user's options for a file's layout, checked
#' @inheritParams read_series
#' @noRd
file_layout <- function(sep, dec, encoding, sheet, skip, header, table) {
  if (!is.null(sep) && !(rlang::is_string(sep) && grepl("^[\t !#-~]$", sep, perl = TRUE))) {
    reject(sep, "sep", "one character")
  }
  if (!is.null(encoding) && !rlang::is_string(encoding)) reject(encoding, "encoding", "one name")
  names <- is.character(header) && length(header) > 0 && !anyNA(header)
  if (!is.null(header) && !rlang::is_bool(header) && !are_counts(header) && !names) {
    reject(header, "header", "TRUE, FALSE, the numbers of lines, or names for the columns")
  }
  list(
    sep = sep, dec = if (!is.null(dec)) check_option(dec, "dec", c(".", ",")), encoding = encoding,
    sheet = sheet, skip = check_count(skip %||% 0, "skip", 0), header = header,
    table = if (!is.null(table)) check_count(table, "table")
  )
}

#' Restate the hints about a table for someone who has only its file
#' @param call An expression.
#' @noRd
with_file_hints <- function(call) {
  for_file <- function(hint) {
    hint <- hint[!grepl("`read_series(file)`", hint, fixed = TRUE) & !grepl("read.csv2", hint)]
    gsub("`as_series(data, ", "`read_series(file, ", hint, fixed = TRUE)
  }
  withCallingHandlers(call,
    varcause_error = function(error) fail(error$headline, hint = for_file(error$hint)),
    varcause_warning = function(warning) {
      caution(warning$headline, hint = for_file(warning$hint))
      invokeRestart("muffleWarning")
    }
  )
}

#' One file as a result of `read_data()`, with the role of each of its `lines`
#' @param path `character(1)`.
#' @param layout The result of `file_layout()`.
#' @param plan As in `read_data()`.
#' @noRd
read_file <- function(path, layout, plan) {
  found <- file_sheet(path, layout, plan)
  plan$file <- without_extension(basename(path))
  plan$decimal <- found$decimal
  plan$legend <- plan$legend %||% found$legend
  if (isTRUE(plan$legend$stated)) plan$legend$dash_is_zero <- found$legend$dash_is_zero
  if (identical(plan$decimal, ",")) notify("The decimal mark is a comma.")
  table <- read_sheet(found$sheet, "y", plan)
  if (!is.null(found$lines)) {
    ranges <- without_unused_lines(found$lines, table$unused_rows)
    counts <- list(lines = ranges$to - ranges$from + 1L)
    table$lines <- data.frame(file = basename(path), ranges[1:2], counts, ranges[3:4])
  }
  table$unused_rows <- NULL
  table
}

#' @inheritParams read_file
#' @return As `text_sheet()`.
#' @noRd
file_sheet <- function(path, layout, plan) {
  if (!utils::file_test("-f", path)) fail("There is no file ", quoted(path), ".")
  path <- normalizePath(path)
  job <- paste("Reading the file", quoted(basename(path)))
  check_memory(memory_per_byte * file.size(path) / 8, job, "Save a part of it.")
  extension <- tolower(sub(".*[.]", "", basename(path)))
  if (extension %in% c("xlsx", "xlsm", "xls")) {
    text <- survey_text(workbook_bytes(path, layout$sheet), "\t", plan)
    # Numbers are written with a point here, but cells of text may have a comma.
    found <- text_sheet(text, replace(layout, "dec", "."), plan)
    return(replace(found, "decimal", list(layout$dec)))
  }
  if (!is.null(layout$sheet)) fail("`sheet` applies only to workbooks.")
  table <- switch(extension,
    dta = with_reader("haven", path, haven::read_dta(path)),
    sav = with_reader("haven", path, haven::read_sav(path)),
    sas7bdat = with_reader("haven", path, haven::read_sas(path))
  )
  if (is.null(table)) {
    bytes <- read_bytes(path, layout$encoding)
    text <- survey_text(bytes, layout$sep %||% find_separator(bytes), plan)
    return(text_sheet(with_numbers_apart(text, plan), layout, plan))
  }
  if (layout$skip > 0 || !is.null(c(layout$header, layout$table))) {
    fail("`skip`, `header` and `table` apply only to text files and workbooks.")
  }
  list(sheet = as_sheet(table, "y"))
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
