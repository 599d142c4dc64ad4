# The roles of a file's lines. Each line has one, and lines that are not data are reported.

line_roles <- c("data", "header", "metadata", "comment", "note", "footer", "blank", "skipped")

#' The role of each record that is no data: one of `line_roles`, or the table that it belongs to
#' @param text A text.
#' @param tables `list`.
#' @param chosen `integer(1)`. The table that is read.
#' @param skipped `integer(1)`. The last record that is skipped.
#' @return `list(record, role)`.
#' @noRd
record_roles <- function(text, tables, chosen, skipped) {
  rows <- tables[[chosen]]$rows
  record <- which(tabulate(rows, length(text$shape)) == 0L)
  role <- rep("metadata", length(record))
  role[record > rows[1] & record < max(rows)] <- "note"
  role[record > max(vapply(tables, function(table) max(table$rows), 0))] <- "footer"
  plain <- roles_of(text, record) %in% c("blank", "comment")
  role[plain] <- roles_of(text, record[plain])
  others <- lapply(tables[-chosen], function(table) c(table$header, table$rows))
  owner <- rep(seq_along(tables)[-chosen], lengths(others))[match(record, unlist(others))]
  role[!is.na(owner)] <- paste("table", owner[!is.na(owner)])
  role[record %in% tables[[chosen]]$header] <- "header"
  list(record = record, role = replace(role, record <= skipped, "skipped"))
}

#' @param text `character`.
#' @param most `integer(1)`. Characters.
#' @noRd
shortened <- function(text, most = 30) {
  ifelse(nchar(text) > most + 3, paste0(substr(text, 1, most), "..."), text)
}

#' The start of each record, without separators and quotes around it
#' @inheritParams record_roles
#' @param records `integer`.
#' @noRd
record_starts <- function(text, records) {
  lines <- gsub("\"", "", substr(cpp_record_text(text, records), 1, 200), fixed = TRUE)
  shortened(trimws(gsub("\\s+", " ", lines), whitespace = "[ ,;|]"))
}

#' "lines 3-5 and 9"
#' @inheritParams record_starts
#' @noRd
line_numbers <- function(text, records) {
  from <- text$line[records[c(TRUE, diff(records) > 1)]]
  to <- text$line[records[c(diff(records) > 1, TRUE)] + 1] - 1L
  ranges <- ifelse(from == to, from, paste0(from, "-", to))
  paste(if (all(from[1] == to)) "line" else "lines", listing(ranges, most = 5))
}

#' "Lines 3-5 end"
#' @inheritParams record_starts
#' @param verb,plural `character(1)`.
#' @noRd
lines_phrase <- function(text, records, verb, plural) {
  numbers <- line_numbers(text, records)
  paste(sub("^l", "L", numbers), if (startsWith(numbers, "lines")) plural else verb)
}

#' Say which lines with anything on them were set aside
#' @inheritParams record_roles
#' @param roles The result of `record_roles()`.
#' @noRd
report_lines <- function(text, roles) {
  words <- c(
    metadata = "titles or metadata", comment = "comments", note = "notes between the rows",
    footer = "the footer"
  )
  for (role in intersect(roles$role, names(words))) {
    records <- roles$record[roles$role == role]
    starts <- record_starts(text, utils::head(records, 3))
    notify(
      "Set aside ", line_numbers(text, records), " as ", words[[role]], ": ",
      paste0("\"", starts, "\"", collapse = ", "), if (length(records) > 3) " and more", "."
    )
  }
}

#' One row for each range of lines with the same role
#' @inheritParams report_lines
#' @noRd
line_ranges <- function(text, roles) {
  end <- length(text$line)
  first <- setdiff(sort(c(1L, roles$record, roles$record + 1L)), end)
  role <- c("data", roles$role)[match(first, roles$record, nomatch = 0) + 1]
  changes <- c(TRUE, role[-1] != role[-length(role)])
  first <- first[changes]
  data.frame(
    from = text$line[first], to = text$line[c(first[-1], end)] - 1L, role = role[changes],
    text = record_starts(text, first)
  )
}

#' Take the rows that turned out to have no time or no values out of the data's ranges
#' @param ranges The result of `line_ranges()`.
#' @param unused `integer` or `NULL`. Their lines.
#' @noRd
without_unused_lines <- function(ranges, unused) {
  if (length(unused) == 0) {
    return(ranges)
  }
  last <- max(ranges$to)
  edges <- c(setdiff(unused, unused + 1L), setdiff(unused + 1L, c(unused, last + 1L)))
  from <- sort(unique(c(ranges$from, edges)))
  parts <- ranges[findInterval(from, ranges$from), ]
  data.frame(
    from = from, to = c(from[-1] - 1L, last),
    role = replace(parts$role, from %in% unused, "no data"),
    text = replace(parts$text, from != parts$from, "")
  )
}

#' "64 lines: 60 data, 1 header and 3 footer", for each file
#' @param ranges A series' `lines`.
#' @noRd
line_totals <- function(ranges) {
  vapply(split(ranges, factor(ranges$file, unique(ranges$file))), function(own) {
    role <- sub("^table .*", "in other tables", own$role)
    counts <- tapply(own$lines, factor(role, intersect(c(line_roles, role), role)), sum)
    parts <- unlist(Map(counted, counts, names(counts), names(counts)))
    paste0(quoted(own$file[1]), " has ", counted(sum(counts), "line"), ": ", listing(parts), ".")
  }, "", USE.NAMES = FALSE)
}
