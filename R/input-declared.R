# What a container says about itself: its index, its keys, and the formats of its columns.

# The attributes of a column that say how its numbers tell the time.
time_attributes <- c("format.stata", "format.spss", "format.sas", "floating")

#' The columns that a table declares as its `index` and its `keys`
#' @param y Any container.
#' @param columns Named `list`. Its `as_columns()`.
#' @return A `list`, or `NULL`. Keys are `firm` if they tell runs apart even where no time repeats.
#'   A `counter` is the index unless the table has a better one.
#' @noRd
declared_roles <- function(y, columns) {
  if (inherits(y, "tbl_ts")) {
    index <- as.vector(attr(y, "index"))
    keys <- setdiff(names(attr(y, "key")), ".rows")
    lost <- setdiff(c(index, keys), names(columns))
    if (length(lost) > 0) fail_stale_index("tsibble", paste("there is no column", quoted(lost)))
    return(list(index = index, keys = keys, firm = TRUE))
  }
  source <- panel_source(y)
  if (!is.null(source)) {
    names <- if (has_index_columns(y, source)) names(attr(source, "index")) else c("unit", "period")
    return(list(index = names[2], keys = names[1], firm = TRUE))
  }
  if (inherits(y, "data.table")) sort_key_roles(columns[intersect(attr(y, "sorted"), names(y))])
}

#' A data.table's key may be any column. Its last part is the index if it counts the rows.
#' @param key Named `list`. The key's columns.
#' @noRd
sort_key_roles <- function(key) {
  if (length(key) == 0) {
    return(NULL)
  }
  last <- key[[length(key)]]
  timed <- any(plain_names(names(key)) %in% time_names | vapply(key, is_declared_time, NA))
  counts <- !timed && are_counts(last, 0) && counts_evenly(last)
  if (counts && are_distinct(key)) {
    return(list(counter = names(key)[length(key)], keys = names(key)[-length(key)], firm = FALSE))
  }
  list(keys = names(Filter(repeats_like_key, key)), firm = FALSE)
}

#' @param class,problem `character(1)`.
#' @noRd
fail_stale_index <- function(class, problem) {
  fail("The index of this ", class, " is out of date: ", problem, ".",
    hint = "Its rows or columns have changed since it was made. Make it again from plain columns."
  )
}

#' The object, or the column of it, that carries plm's index; `NULL` if there is none
#' @param y Any container.
#' @noRd
panel_source <- function(y) {
  is_indexed <- function(x) inherits(x, c("pdata.frame", "pseries")) && !is.null(attr(x, "index"))
  if (is_indexed(y)) y else if (is.data.frame(y)) Find(is_indexed, unclass(y))
}

#' Whether a plain data frame has the index of its `pseries` as columns, which then take precedence
#' @inheritParams panel_source
#' @param source Its `panel_source()`.
#' @noRd
has_index_columns <- function(y, source) {
  !inherits(y, "pdata.frame") && all(names(attr(source, "index"))[1:2] %in% names(y))
}

#' The `unit` and `period` of one of plm's objects
#' @param y A `pdata.frame` or a `pseries`.
#' @noRd
panel_index <- function(y) {
  stats::setNames(lapply(unclass(attr(y, "index"))[1:2], as.character), c("unit", "period"))
}

#' Put plm's index in front of a container's columns, if it still describes their rows
#' @param columns Named `list`.
#' @param y Their container.
#' @noRd
with_panel_index <- function(columns, y) {
  source <- panel_source(y)
  if (is.null(source) || has_index_columns(y, source)) {
    return(columns)
  }
  index <- unclass(attr(source, "index"))
  stale <- function(...) fail_stale_index(class(source)[1], paste0(...))
  if (length(index[[1]]) != NROW(y)) {
    stale("it has ", counted(length(index[[1]]), "row"), " and the data have ", NROW(y))
  }
  for (name in intersect(names(index), names(columns))) {
    differs <- which(as.character(columns[[name]]) != as.character(index[[name]]))
    # A column may have been recoded, which keeps its order.
    if (length(differs) > 0 && any(rank(unclass(columns[[name]])) != rank(index[[name]]))) {
      stale("it differs from the column ", quoted(name), " in row ", differs[1])
    }
  }
  labels <- paste(index[[1]], index[[2]], sep = "-")
  rows <- if (is.data.frame(y)) attr(y, "row.names")
  if (setequal(rows, labels) && any(rows != labels)) stale("its rows are in another order")
  c(panel_index(source), columns[!names(columns) %in% names(index)])
}

#' A clock from numbers with a date format of Stata, SPSS or SAS; `NULL` for other numbers
#' @param column `numeric`.
#' @noRd
formatted_clock <- function(column) {
  format_of <- function(program) attr(column, paste0("format.", program)) %||% ""
  counts <- as.vector(unclass(column))
  # Stata counts periods since the start of 1960.
  periods <- function(frequency) new_clock(1960 + counts / frequency, frequency)
  # SAS counts days since then, and SPSS seconds since the Gregorian calendar began.
  sas_days <- function() new_clock(as.Date(counts, origin = day_origins[["Stata"]]))
  spss_times <- function() as.POSIXct(counts, tz = "UTC", origin = "1582-10-14")
  stata <- switch(substr(sub("^%-?", "", format_of("stata")), 1, 2),
    ty = new_clock(counts), th = periods(2), tq = periods(4), tm = periods(12), tw = periods(52),
    tc = , tC = new_clock(as.POSIXct(counts / 1000, tz = "UTC", origin = day_origins[["Stata"]])),
    td = sas_days()
  )
  spss <- switch(sub("[0-9.]*$", "", format_of("spss")),
    QYR = , MOYR = , WKYR = , DATE = , ADATE = , EDATE = , JDATE = ,
    SDATE = new_clock(as.Date(spss_times())),
    DATETIME = , YMDHMS = new_clock(spss_times())
  )
  sas_dates <- "^(DATE[0-9.]*$|MONYY|YYQ|YYMM|YYMON|MMYY|MMDDYY|DDMMYY|YEAR|WORDDAT|WEEK[UVWD])"
  stata %||% spss %||% if (grepl(sas_dates, format_of("sas"))) sas_days()
}

#' Whether a column's class or format makes it a date
#' @param column Any vector.
#' @noRd
is_declared_time <- function(column) {
  !is.null(attributes(column)) && !is.null(class_clock(take_cells(column, 0)))
}

#' Part of a column, with what it declares about time
#' @param column Any vector.
#' @param rows `integer` or `logical`.
#' @noRd
take_cells <- function(column, rows) {
  with_time_attributes(column[rows], column)
}

#' @param values Any vector.
#' @param column The vector that they came from.
#' @noRd
with_time_attributes <- function(values, column) {
  for (name in intersect(time_attributes, names(attributes(column)))) {
    attr(values, name) <- attr(column, name)
  }
  values
}

#' The values that a vector's class encodes, whether or not its package is loaded
#' @param column An atomic vector or matrix.
#' @noRd
decoded <- function(column) {
  if (inherits(column, "integer64")) {
    return(integer64_values(column))
  }
  if (inherits(column, "ITime")) {
    return(structure(as.double(unclass(column)), class = c("hms", "difftime"), units = "secs"))
  }
  if (inherits(column, "pseries")) {
    oldClass(column) <- intersect(oldClass(column), c("factor", "Date", "POSIXct", "POSIXt"))
    attr(column, "index") <- NULL
  }
  if (!inherits(column, "haven_labelled")) {
    return(column)
  }
  # Its plain values, without those that SPSS declares missing.
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range") %||% c(Inf, Inf)
  declared <- values %in% attr(column, "na_values")
  if (is.numeric(values)) declared <- declared | (values >= range[1] & values <= range[2])
  with_time_attributes(replace(values, which(declared), NA), column)
}

#' 64-bit integers as numbers, or as text if a double would round some, since they may be ids
#' @param column An `integer64`, which keeps its bits in doubles.
#' @noRd
integer64_values <- function(column) {
  bytes <- writeBin(as.vector(unclass(column)), raw(), endian = "little")
  words <- readBin(bytes, "integer", length(bytes) / 2, 2, signed = FALSE, endian = "little")
  words <- matrix(words, 4)
  low <- words[1, ] + 2^16 * words[2, ]
  high <- words[3, ] + 2^16 * (words[4, ] - 2^16 * (words[4, ] >= 2^15))
  values <- replace(2^32 * high + low, high == -2^31 & low == 0, NA)
  if (!any(abs(values) >= 2^53, na.rm = TRUE)) {
    return(values)
  }
  # In two parts, each of which a double holds exactly.
  units <- sign(values) * (high * (2^32 %% 1e6) + low)
  millions <- sign(values) * high * (2^32 %/% 1e6) + units %/% 1e6
  digits <- sub("^0+(?=.)", "", sprintf("%.0f%06.0f", abs(millions), units %% 1e6), perl = TRUE)
  ifelse(is.na(values), NA, paste0(ifelse(values < 0, "-", ""), digits))
}
