# Which of the lines above a table name its columns, and what the names are.

# A header names at least this share of the numeric columns. Less takes titles for it; more misses
# one with blank or numeric names.
min_header_share <- 0.5
# Twelve columns are months unless their levels differ by this many times their usual spread. Less
# misses a strong season; more takes twelve series for one.
max_season_range <- 50

# First cells that mark a row as describing the series, not naming them.
metadata_labels <- paste0(
  "^(pre)?units?|^(einheit|source|quelle|frequency|currency|multiplier|scale|station|site)$|",
  "^(series)?(id|code|type)$|^datatype$|^notes?$"
)
prose_signs <- paste0(
  "(?i)\\b(the|of|are|is|was|were|and|with|from|for|by|in|to|at|der|die|und|von|des|les)\\s|",
  "[a-z]{3}([.]\\s*$|:(\\s|$))"
)
sentence_case <- "^\\s*[A-Z][a-z]+( [a-z]+){2,}\\s*$"
unit_words <- "(?i)^([[(].*[])]|%|kg|[cmk]m|deg.*|\u00b0.*|.*/s|usd|eur|gbp|percent|pp[mb]|hpa)$"

#' Lines as cells in the columns of a table
#' @param text A text.
#' @param records `integer`.
#' @param table A table.
#' @return The `cells`, a `character` matrix; and by line whether it is a `comment`, whether it has
#'   `exact`ly a cell for each column, and whether it was `shifted` to make room for row names.
#' @noRd
heading_cells <- function(text, records, table) {
  lines <- gsub("[\r\n]+", " ", cpp_record_text(text, records))
  comment <- roles_of(text, records) == "comment"
  # Spaces keep the names where they stand.
  marks <- attr(regexpr("^\\s*(#+|//|%+(?= ))", lines, perl = TRUE), "match.length") * comment
  # Where no other line starts like it, "% change" is a name.
  alone <- text$sep != " " && sum(text$role == "comment") == 1
  marks[alone & startsWith(lines, "%")] <- 0
  lines <- paste0(strrep(" ", pmax(marks, 0)), substring(lines, marks + 1, nchar(lines)))
  used <- min(table$width, max(which(table$usual != "")))
  rows <- lapply(lines, split_heading, text$sep, used)
  cells <- matrix("", length(rows), max(lengths(rows) + 1, length(table$usual)))
  exact <- lengths(rows) >= used & lengths(rows) <= length(table$usual) + (text$sep != " ")
  shifted <- logical(length(rows))
  full <- if (text$sep == " " && !all(exact)) {
    sample <- spread_sample(table$rows, "lines")
    sample[text$width[text$shape[sample]] == table$width]
  }
  aligned <- if (length(full) > 0) aligned_cells(lines, text, full, slack = 2)
  for (i in seq_along(rows)) {
    row <- rows[[i]]
    if (!exact[i] && !is.null(aligned) && !anyNA(aligned[i, ])) {
      row <- aligned[i, ]
      exact[i] <- TRUE
    } else if (length(row) == used - 1 && all(row != "") && !comment[i]) {
      place <- unnamed_place(text, table, row, lines[i])
      row <- append(row, character(length(place)), max(place - 1, 0))
      exact[i] <- length(place) > 0
      shifted[i] <- identical(place, 1)
    }
    cells[i, seq_along(row)] <- row
  }
  list(cells = cells, lines = lines, comment = comment, exact = exact, shifted = shifted)
}

#' @param line,sep `character(1)`.
#' @param width `integer(1)`. The number of columns.
#' @noRd
split_heading <- function(line, sep, width) {
  split <- function(line, sep) {
    bytes <- line_bytes(line)
    c(read_cells(c(cpp_survey_text(bytes, sep), list(bytes = bytes, sep = sep)), 1L))
  }
  cells <- split(line, sep)
  # Names with spaces in them are set apart by wider ones.
  wide <- if (sep == " " && length(cells) > width) split(gsub("\\s{2,}", "\t", trimws(line)), "\t")
  if (length(wide) == width) wide else cells
}

#' The column that a header with one name too few leaves out; `NULL` if it may be the last
#' @inheritParams heading_cells
#' @param names `character`.
#' @param line `character(1)`. The header's.
#' @noRd
unnamed_place <- function(text, table, names, line) {
  cells <- read_cells(text, spread_sample(table$rows, "lines"), 2)
  if (text$sep == " " && all(table$usual[1:2] == "time") && all(grepl(":", cells[, 2]))) {
    return(2)
  }
  # `write.table()` gives its row names no heading.
  titled <- length(names) == 1 && text$sep != " " && !grepl("^\".*\"$", line)
  flagged <- table$usual[length(names) + 1] == "word"
  named <- plain_names(names[1]) %in% time_names || endsWith(names[1], ":")
  if (!titled && !flagged && !named && !anyDuplicated(cells[, 1])) 1
}

#' The record that names a table's columns, several if none does so alone, or `NULL`
#' @inheritParams heading_cells
#' @param above `integer`. The records since the table before.
#' @noRd
find_header <- function(text, above, table) {
  if (any(above %in% text$periods)) {
    return(max(intersect(above, text$periods)))
  }
  above <- utils::tail(above[roles_of(text, above) != "blank"], search_limits[["header"]])
  numeric <- which(table$usual == "number")
  if (length(above) == 0 || length(numeric) == 0) {
    return(NULL)
  }
  found <- heading_cells(text, above, table)
  traits <- heading_traits(found, text, table)
  if (!any(traits$fits)) {
    # Series may be named by numbers, such as maturities.
    return(if (utils::tail(traits$numbered, 1)) max(above))
  }
  # Rows of units or codes lie next to the names.
  group <- cumsum(c(TRUE, diff(above) > 1) | !traits$fits)
  # Where any title splits into cells, the nearer line is the likelier.
  place <- if (table$width == 1 || text$sep == " ") ifelse(traits$timely, above, -above) else above
  best <- order(
    !traits$fits, traits$describes, -traits$distinct, !traits$timely, found$comment, !found$exact,
    traits$sentence, -group, place
  )[1]
  if (!anyDuplicated(found$cells[best, numeric], "")) {
    return(above[best])
  }
  spanning <- seq_along(above) == best - 1 & traits$distinct > 1 & above == above[best] - 1
  naming <- traits$fits & traits$describes <= traits$describes[best]
  above[spanning | (naming & group == group[best])]
}

#' What speaks for and against each line as a header
#' @param found The result of `heading_cells()`.
#' @inheritParams heading_cells
#' @noRd
heading_traits <- function(found, text, table) {
  cells <- found$cells
  numeric <- which(table$usual == "number")
  kinds <- array(cell_kinds(cells), dim(cells))[, numeric, drop = FALSE]
  enough <- max(1, min_header_share * length(numeric))
  time_words <- c(clock_names, year_names)
  leading <- cells[, union(1, which(table$usual == "time")), drop = FALSE]
  timely <- rowSums(array(plain_names(leading) %in% time_words, dim(leading))) > 0
  full <- rowSums(kinds != "" & kinds != "mark") >= enough
  spaced <- text$sep == " "
  # In a sentence, a space follows each separator.
  gaps <- function(lines) grepl(paste0(text$sep, " "), lines, fixed = TRUE)
  sentence <- spaced | (gaps(found$lines) & !gaps(cpp_record_text(text, table$rows[1])))
  unquoted <- gsub("\"[^\"]*\"", "", found$lines)
  titled <- (found$comment | is_timed(table)) & grepl(sentence_case, unquoted, perl = TRUE)
  prose <- sentence & (titled | grepl(prose_signs, unquoted, perl = TRUE)) & !(timely & found$exact)
  worded <- cumsum(rev(grepl("[[:alnum:]]", found$lines)))
  near <- !found$comment | (rev(worded) <= 3 & table$width > 1) | timely
  # Between separators, a header may leave out the last names.
  complete <- found$exact | (!found$comment & (timely | !spaced))
  title <- table$width > 1 & rowSums(cells != "") == 1 & cells[, 1] != ""
  possible <- complete & near & !prose & !title & (timely | !endsWith(cells[, 1], ":"))
  names <- cells[, if (length(numeric) > 1) setdiff(numeric, 1) else numeric, drop = FALSE]
  units <- rowMeans(array(grepl(unit_words, names, perl = TRUE), dim(names))) > min_header_share
  labelled <- grepl(metadata_labels, gsub("[^a-z]", "", tolower(cells[, 1]), perl = TRUE))
  list(
    fits = possible & (rowSums(kinds == "word") >= enough | (timely & full)),
    numbered = possible & full & !found$comment & found$exact, timely = timely, sentence = sentence,
    distinct = apply(names, 1, function(row) length(setdiff(row, ""))),
    describes = units | (labelled & table$usual[1] != "word")
  )
}

#' The names in one header row, or in several with headings that span columns
#' @inheritParams heading_cells
#' @noRd
header_names <- function(text, table) {
  if (length(table$header) == 0) {
    return(character())
  }
  found <- heading_cells(text, table$header, table)
  cells <- found$cells
  if (any(found$shifted)) notify("The header is one name short, so the first column is unnamed.")
  last <- max(1, which(colSums(cells != "") > 0))
  cells <- cells[, seq_len(last), drop = FALSE]
  for (i in seq_len(nrow(cells) - 1)) {
    latest <- cummax(seq_len(last) * (cells[i, ] != ""))
    cells[i, ] <- c("", cells[i, ])[latest + 1]
  }
  names <- trimws(apply(cells, 2, paste, collapse = " "))
  timely <- which(plain_names(cells[, 1]) %in% time_names)
  replace(names, if (length(timely) > 0) 1, cells[timely[1], 1])
}

#' Names for the columns that the header leaves blank, where their cells show what they are
#' @param names `character`.
#' @param columns `list`.
#' @param plan As in `read_data()`.
#' @noRd
complete_header <- function(names, columns, plan) {
  unnamed <- all(names == "")
  for (j in intersect(which(names == ""), 1:2)) names[j] <- evident_name(columns[[j]], j)
  if (unnamed && names[1] == "year" && is.null(plan[["time"]]) && holds_months(columns)) {
    notify("The file has no header. Took the twelve values beside each year for its months.")
    names[2:13] <- month.abb
  } else if (unnamed) {
    notify("The file has no header, so the series are numbered.")
  }
  # A time or a column of flags may come again beside each series.
  again <- duplicated(names, "") &
    (plain_names(names) %in% time_names | vapply(columns, is_label, NA))
  names[again] <- make.unique(names)[again]
  twice <- unique(names[duplicated(names, "")])
  if (length(twice) > 0) {
    fail("The name ", quoted(twice), " is duplicated.",
      hint = "`header` takes the numbers of the lines that name the series, or the names."
    )
  }
  complete_names(names, length(names))
}

#' @param column Any vector.
#' @param place `integer(1)`. The column's.
#' @noRd
evident_name <- function(column, place) {
  cells <- column[!is_blank(column)]
  if (length(cells) == 0) {
    return("")
  }
  numbers <- if (!is.object(cells)) mostly_numbers(cells)
  years <- are_counts(numbers) && all(is_between(numbers, plausible$years))
  first <- if (is.numeric(cells)) sprintf("%.15g", cells[1]) else as.character(cells[1])
  dated <- cell_kinds(first) == "date" || grepl(month_or_day_digits, first)
  fits <- c(
    year = place == 1 && years && all(abs(diff(numbers)) <= 1),
    month = is_text(cells) && !anyNA(month_number(clean_text(cells))),
    X = place == 1 && is_row_number(numbers, "X"), time = place == 1 && dated
  )
  c(names(which(fits)), "")[1]
}

#' Whether years are followed by twelve columns on one scale, and perhaps by their total
#' @param columns `list`.
#' @noRd
holds_months <- function(columns) {
  months <- if (length(columns) %in% 13:14) lapply(columns[2:13], mostly_numbers)
  if (length(months) == 0 || any(lengths(months) == 0) || anyDuplicated(columns[[1]])) {
    return(FALSE)
  }
  months <- lapply(months, function(values) values[is.finite(values) & !are_nines(values)])
  levels <- vapply(months, stats::median, 0)
  spread <- stats::median(vapply(months, stats::sd, 0), na.rm = TRUE)
  !isTRUE(diff(range(levels)) > max_season_range * spread)
}
