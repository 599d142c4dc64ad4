# Files for the tests of the reader, and for tools/fuzz-reader.R.

quiet_read <- function(...) suppressMessages(read_series(...))
quiet_series <- function(...) suppressMessages(as_series(...))

# The series in a file with these lines.
read_text <- function(lines, ...) {
  quiet_read(withr::local_tempfile(lines = enc2utf8(lines), fileext = ".csv"), ...)
}
text_table <- function(...) as.data.frame(read_text(...))

# The role that a series gives to each line of its file.
line_by_line <- function(read) rep(read$lines$role, read$lines$lines)

commas <- function(...) paste(..., sep = ",")

one_of <- function(...) sample(list(...), 1)[[1]]

# The cells of a time in some spelling, their names, and the times as the reader should give them.
random_time <- function(rows) {
  days <- seq(as.Date("2001-03-13"), by = one_of("day", "week"), length.out = rows)
  hours <- as.POSIXct("2001-03-13", tz = "UTC") + one_of(3600, 0.25) * seq_len(rows)
  step <- seq_len(rows) - 1
  months <- list(1980 + step %/% 12, step %% 12 + 1)
  time <- function(cells, names, stamps) list(cells = cbind(cells), names = names, stamps = stamps)
  month_names <- sprintf(one_of("%d-%02d", "%dM%02d", "%d%02d"), months[[1]], months[[2]])
  one_of(
    time(format(days, one_of("%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%Y%m%d")), "date", days),
    time(format(days), one_of("Datum", "when", ""), days),
    time(format(hours, "%Y-%m-%dT%H:%M:%OS2"), "timestamp", hours),
    time(month_names, one_of("period", ""), 1980 + step / 12),
    time(sprintf("%dQ%d", 1900 + step %/% 4, step %% 4 + 1), "quarter", 1900 + step / 4),
    time(do.call(cbind, months), c("year", "month"), 1980 + step / 12),
    time(1601 + step, "year", 1601 + step), time(NULL, NULL, NULL)
  )
}

# Lines that surround a table, each named by the role that it should get.
random_margins <- function(sep, declaration) {
  role <- function(role, ...) stats::setNames(c(...), rep(role, length(c(...))))
  list(
    top = c(
      one_of(
        NULL, role("comment", "# Readings of 2 gauges, taken at 12:00", "#", "# \"See the notes"),
        role("metadata", "The survey of 2021, with a comma", "\"A title that is never closed."),
        role("metadata", paste0("Updated:", sep, "2021-05-06"), "Made with the 5\" gauge.")
      ),
      if (!is.null(declaration)) role("metadata", declaration), one_of(NULL, role("blank", ""))
    ),
    bottom = one_of(
      NULL, role("blank", ""), c(blank = "", footer = "Source: an office; 2021"),
      role("footer", "\"Figures for 2020 are provisional.")
    )
  )
}

# A table in a random layout: the file's `lines`, named by their roles, and what should come back.
random_layout <- function() {
  rows <- one_of(14, 30, 300)
  sep <- one_of(",", ";", "\t", "|", " ")
  names <- one_of(c("a", "b"), "gdp", c("\u00d6lpreis", "x(%)", "{stop()}"))
  time <- random_time(rows)
  values <- matrix(round(rnorm(rows * length(names)) * one_of(1, 3000), 2), rows)
  dec <- one_of(".", ",")
  quote <- if (sep == dec) "\"" else one_of("", "", "\"")
  grouping <- if (sep != " " && quote != "") one_of("", " ", "'") else ""
  cells <- formatC(values, format = "f", digits = 2, big.mark = grouping, decimal.mark = dec)
  code <- one_of("NA", ".", "n/a", "#DIV/0!", "-99999", if (sep != " ") "" else "NA")
  if (length(names) > 1) cells[4:5, 1] <- code
  if (length(names) > 1) values[4:5, 1] <- NA
  order <- if (is.null(time$stamps)) seq_len(rows) else one_of(seq_len(rows), rev(seq_len(rows)))
  cells <- cbind(time$cells, cells)[order, , drop = FALSE]
  join <- function(cells) {
    cells[] <- paste0(quote, cells, quote)
    if (sep == " ") cells[] <- paste0(strrep(" ", 26 - nchar(cells)), cells)
    apply(cells, 1, paste, collapse = sep)
  }
  # One unquoted column of decimal commas needs its heading, and has no room for other lines.
  bare <- ncol(cells) == 1
  headed <- bare || runif(1) < 0.8
  header <- if (headed) c(header = join(rbind(c(time$names, names))))
  body <- stats::setNames(join(cells), rep("data", rows))
  if (!is.null(time$stamps)) {
    parts <- random_extras(header, body, join, time$names, length(names), sep)
    header <- parts$header
    body <- parts$body
  }
  declaration <- if (code == "-99999") "Missing values are shown as -99999."
  margins <- if (!bare) random_margins(sep, declaration)
  list(
    lines = c(margins$top, header, body, margins$bottom), values = values, stamps = time$stamps,
    names = if (headed) names
  )
}

# What only a table with a time can have: units, notes between and beside the rows, and a sequel.
random_extras <- function(header, body, join, time_names, count, sep) {
  headed <- !is.null(header)
  sequel <- if (headed && runif(1) < 0.25) {
    other <- join(cbind(c("year", 2001:2003), c("total", 7:9), c("share", 3:1), c("z", 4:6)))
    c(blank = "", metadata = "Sums of the years.", stats::setNames(other, rep("table 2", 4)))
  }
  if (sep != " " && runif(1) < 0.4) {
    odd <- sample(c("\"revised", "\"a \"b\" c\"", "\"rev\" x", "5\"", "\"say \"\"no\"\"\""), 3)
    notes <- replace(rep("ok", length(body)), sample(length(body), 3), odd)
    body[] <- paste(body, notes, sep = sep)
    if (headed) header[] <- paste(header, "remark", sep = sep)
  }
  if (headed && runif(1) < 0.3) {
    header <- c(header, metadata = join(rbind(c("Unit", time_names[-1], rep("kg", count)))))
  }
  inside <- one_of(NULL, NULL, c(blank = ""), c(comment = "# restarted at 9:30"))
  list(header = header, body = c(append(body, inside, 7), sequel))
}

# Lines as bytes, in a random encoding and with random line endings.
random_bytes <- function(lines) {
  encoding <- one_of("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "CP1252")
  mark <- if (encoding != "CP1252") one_of("", "\ufeff")
  whole <- paste0(mark, paste0(lines, one_of("\n", "\r\n", "\r"), collapse = ""))
  iconv(enc2utf8(whole), "UTF-8", encoding, toRaw = TRUE)[[1]]
}
