# Columns that are no series, since they only label the rows.

# What the names of ids and coordinates look like.
id_names <- "(?i)(id|no|nr|num|number|code|cd)[.]?$|^(stn|lat|lon|long|elev)$|itude|^elevation"

#' Set aside the columns that only say which run a row is in
#' @inheritParams read_sheet
#' @noRd
without_run_labels <- function(sheet, plan) {
  if (max(sheet$run) < 2 || !sheet$has_labels || !anyDuplicated(sheet$run)) {
    return(sheet)
  }
  first <- match(sheet$run, sheet$run)
  second <- anyDuplicated(sheet$run)
  labels <- names(Filter(function(column) {
    # Comparing two rows of one run rules out most series quickly.
    code <- if (is_constant(column[c(first[second], second)])) group_numbers(list(column))
    all(code == code[first]) && any(code != 1)
  }, sheet$columns))
  labels <- setdiff(labels, unlist(plan[c("series", "wanted", "name", "value")]))
  if (length(labels) > 0) notify("Set aside ", quoted(labels), ", which labels the runs.")
  sheet$columns[labels] <- NULL
  sheet
}

#' The text columns that can be set aside. Without a time, one that varies might mark runs.
#' @param columns Named `list`.
#' @param sheet Their sheet.
#' @param argument `character(1)`. Its name in the user's call.
#' @noRd
label_columns <- function(columns, sheet, argument) {
  labels <- Filter(function(column) is_label(column) || is_empty(column), columns)
  if (length(labels) == length(columns)) {
    return(character())
  }
  varied <- names(Filter(function(column) is_text(column) && n_distinct(column) > 1, labels))
  if (argument == "xreg" && length(varied) > 0) {
    fail("`xreg` holds labels in ", quoted(varied), ".", hint = "`model.matrix()` makes dummies.")
  }
  for (name in if (is.null(sheet$clock)) names(labels)) {
    count <- n_distinct(labels[[name]])
    if (count == 1) next
    remedy <- if (count <= max_key_share * length(sheet$run)) {
      paste0("If it names units, use `as_series(data, unit = ", quoted(name), ")`.")
    } else {
      date_format_hint
    }
    fail(
      "Column ", quoted(name), " holds labels such as ", quoted(clean_text(labels[[name]][1])),
      ", which are neither numbers nor dates.",
      hint = c(
        remedy, "To leave it out, name the others in `as_series(data, series = )`.",
        "Title rows or semicolons can cause this too: `read_series(file)` finds them."
      )
    )
  }
  names(labels)
}

#' @param names `character`.
#' @noRd
is_id_name <- function(names) {
  grepl(id_names, clean_text(names), perl = TRUE) |
    plain_names(names) %in% c(unit_names, place_names)
}

#' Set aside constant numbers that identify the table, such as a station's number
#' @param sheet A sheet with its clock.
#' @inheritParams read_sheet
#' @noRd
without_constant_ids <- function(sheet, plan) {
  names <- names(sheet$columns)
  # Publishers put what identifies a table in front of its time.
  leading <- !is.null(plan[["file"]]) & names %in% sheet$before_time
  suspects <- sheet$columns[is_id_name(names) | leading | names %in% sheet$declared$keys]
  ids <- names(Filter(function(column) !is_label(column) && is_constant(column), suspects))
  ids <- setdiff(ids, unlist(plan[c("series", "wanted", "unit", "name", "value")]))
  if (length(ids) > 0 && length(ids) < length(names) && length(sheet$rows) > 2) {
    notify("Set aside ", quoted(ids), ", with the same number in every row.")
    sheet$columns[ids] <- NULL
  }
  sheet
}

#' Text without case, accents or repeated spaces
#' @param text `character`.
#' @noRd
without_accents <- function(text) {
  # The base letters of the code points from U+00C0 to U+017F.
  bases <- paste0(
    "aaaaaaaceeeeiiiidnooooo*ouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuyty",
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll",
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs"
  )
  plain <- chartr(intToUtf8(0xC0:0x17F), bases, text)
  gsub(" +", " ", gsub("[\u0300-\u036f]", "", tolower(plain), perl = TRUE))
}

#' @param labels `character`. Distinct labels.
#' @param what `character(1)`. What they name.
#' @noRd
warn_of_spellings <- function(labels, what) {
  alike <- Filter(function(group) length(group) > 1, split(labels, without_accents(labels)))
  if (length(alike) > 0) {
    caution(
      "Kept ", what, " apart whose names differ only in case, accents or spaces: ",
      listing(vapply(alike, quoted, "", last = "beside"), most = 4), ".",
      hint = "If they are the same, spell them alike."
    )
  }
}
