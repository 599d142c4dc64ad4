# A workbook's sheet as a text with a line for each row, so that the same rules find its table.

# Times before this year may be counts of hours, which workbooks store as their first days.
first_sure_year <- 1905

#' @param path `character(1)`.
#' @param sheet As in [read_series()].
#' @return `raw`. The cells, separated by tabs.
#' @noRd
workbook_bytes <- function(path, sheet) {
  read <- function(types) {
    with_reader("readxl", path, readxl::read_excel(path, sheet,
      range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = types,
      .name_repair = "minimal"
    ))
  }
  # It warns of the 60th day, which no calendar has but a count of hours may reach.
  columns <- suppressWarnings(read("list"))
  if (nrow(columns) == 0) fail("The sheet of ", quoted(basename(path)), " holds no cells.")
  sheets <- readxl::excel_sheets(path)
  if (is.null(sheet) && length(sheets) > 1) {
    notify("Read the sheet ", quoted(sheets[1]), "; `sheet` picks ", quoted(sheets[-1], "or"), ".")
  }
  # Read as text, a time is the number that the workbook stores. Few columns need that.
  stored <- NULL
  cells <- lapply(seq_along(columns), function(j) {
    workbook_text(columns[[j]], (stored <<- stored %||% read("text"))[[j]])
  })
  line_bytes(do.call(paste, c(cells, sep = "\t")))
}

#' A workbook's column as text, with every digit of its numbers
#' @param cells `list`.
#' @param stored `character`. The same cells as stored; evaluated only if needed.
#' @noRd
workbook_text <- function(cells, stored) {
  dated <- vapply(cells, inherits, NA, "POSIXct")
  numeric <- vapply(cells, is.numeric, NA)
  text <- character(length(cells))
  words <- as.character(unlist(cells[!dated & !numeric]))
  words <- gsub("\"", "\"\"", gsub("[[:cntrl:]]+", " ", replace(words, is.na(words), "")))
  text[!dated & !numeric] <- paste0("\"", words, "\"")
  numbers <- as.numeric(unlist(cells[numeric]))
  digits <- sprintf("%.15g", numbers)
  rounded <- as.numeric(digits) != numbers
  digits[rounded] <- sprintf("%.17g", numbers[rounded])
  # With a fourth decimal, the point cannot be taken for a thousands mark.
  text[numeric] <- sub("([.][0-9]{3})$", "\\10", digits)
  stamps <- .POSIXct(round(as.numeric(unlist(cells[dated])), 3), "UTC")
  early <- is.na(stamps) | as.POSIXlt(stamps)$year + 1900 < first_sure_year
  days <- if (any(early)) suppressWarnings(as.numeric(stored[dated]))
  text[dated] <- if (any(days < 1, na.rm = TRUE)) elapsed_text(days) else format_time(stamps)
  replace(text, is.na(text), "")
}

#' "26:30:00.000"
#' @param days `numeric`.
#' @noRd
elapsed_text <- function(days) {
  seconds <- round(86400 * days, 3)
  sprintf("%.0f:%02.0f:%06.3f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
}
