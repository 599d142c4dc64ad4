# Several files, read one by one and put together.

#' Several files as one table
#' @param paths `character`.
#' @inheritParams read_file
#' @noRd
read_files <- function(paths, layout, plan) {
  files <- basename(paths)
  if (anyDuplicated(files)) files <- file.path(basename(dirname(paths)), files)
  tables <- lapply(seq_along(paths), function(i) {
    from_file(files[i], read_file(paths[i], layout, plan[names(plan) != "series"]))
  })
  if (any(vapply(tables, function(table) is.null(table$clock), NA))) {
    fail("Only files with a time can be joined. For runs, pass a list of `read_series()` results.")
  }
  table <- if (is.null(names(paths)) && are_parts(tables)) {
    with_chosen_series(append_parts(tables), plan)
  } else {
    join_files(stats::setNames(tables, names(paths)), without_extension(files), plan)
  }
  table$lines <- do.call(rbind, unname(Map(function(own, file) {
    if (!is.null(own$lines)) replace(own$lines, "file", file)
  }, tables, files)))
  table
}

#' @param files `character`.
#' @noRd
without_extension <- function(files) {
  sub("(?<=.)[.][^.]*$", "", files, perl = TRUE)
}

#' @inheritParams join_tables
#' @inheritParams read_file
#' @noRd
join_files <- function(tables, labels, plan) {
  own <- lapply(tables, function(table) colnames(table$values))
  shared <- unlist(own)[duplicated(unlist(own))]
  if (is.character(plan$series) && any(plan$series %in% shared)) {
    # A heading that several files have is chosen in each of them.
    check_series(plan$series, "series", unique(unlist(own)))
    chosen <- lapply(own, function(names) list(series = intersect(plan$series, names)))
    kept <- lengths(lapply(chosen, `[[`, "series")) > 0
    tables <- Map(with_chosen_series, tables[kept], chosen[kept])
    labels <- labels[kept]
    plan$series <- NULL
  }
  with_chosen_series(join_tables(tables, labels), plan)
}

#' Whether tables of one run have the same series and kind of time, and share no time
#' @param tables `list` of results of `read_data()`.
#' @noRd
are_parts <- function(tables) {
  kinds <- lapply(tables, function(table) {
    grid <- table_grid(table)
    list(sort(colnames(table$values)), clock_kind(table$clock), grid$unit, max(table$run))
  })
  spans <- vapply(tables, function(table) range(as.numeric(table$clock$stamps)), numeric(2))
  n_distinct(kinds) == 1 && max(tables[[1]]$run) == 1 &&
    !is.unsorted(spans[, order(spans[1, ])], strictly = TRUE)
}

#' @inheritParams are_parts
#' @noRd
append_parts <- function(tables) {
  notify("The files have the same series and no time in common. Put their rows together.")
  table <- stack_tables(tables)
  count <- length(table$run)
  table[c("run", "rows", "n_rows")] <- list(rep(1L, count), seq_len(count), count)
  table$clock$floating <- tables[[1]]$clock$floating
  replace(in_time_order(table, quietly = TRUE), "time_columns", table["time_columns"])
}

#' Say in each message and error which file it is about
#' @param file `character(1)`. Its name.
#' @inheritParams with_file_hints
#' @noRd
from_file <- function(file, call) {
  prefix <- paste0(file, ": ")
  withCallingHandlers(call,
    varcause_error = function(error) fail(prefix, error$headline, hint = error$hint),
    varcause_message = function(message) {
      notify(prefix, conditionMessage(message))
      invokeRestart("muffleMessage")
    }
  )
}
