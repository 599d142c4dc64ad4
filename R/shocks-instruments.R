# From the user's instruments to a scheme; see var-structural.R.

#' @param model A `varcause_fit`.
#' @param instrument,target As in [identify_shocks()].
#' @noRd
instrument_scheme <- function(model, instrument = NULL, target = NULL) {
  if (is.null(instrument)) fail("`instrument` is missing. Give a series that tracks the shock.")
  if (is.null(target)) fail("`target` is missing. Name the series whose shock is instrumented.")
  target <- check_series(target, "target", nameable(model))
  values <- values_on_rows(model, instrument, "instrument")
  if (any(is.infinite(values))) fail("`instrument` has infinite values.")
  if (ncol(values) < length(target)) {
    fail(
      length(target), " targets need as many instruments, and `instrument` has ", ncol(values), "."
    )
  }
  list(
    method = "instrument", names = stats::setNames(nm = target), instruments = unname(values),
    words = paste0(
      "by ", if (ncol(values) == 1) "an instrument" else paste(ncol(values), "instruments"),
      " for ", listing(target, "then")
    )
  )
}

#' The columns of the data that are instruments, with their time
#' @param x As in [identify_shocks()].
#' @param names `character`.
#' @noRd
instrument_columns <- function(x, names) {
  if (is_model(x) || is.null(colnames(x))) {
    fail("`instrument` can name columns only where `x` is a table. Give its values.")
  }
  as_table_series(suppressMessages(read_data(x, "x", list(wanted = list(instrument = names)))))
}

#' Give an undated instrument the times of the data's rows, so that it still matches once they are
#' sorted
#' @param x,instrument As in [identify_shocks()].
#' @noRd
beside_rows <- function(x, instrument) {
  is_plain <- is.numeric(instrument) && !is.object(instrument)
  # The fit reads the data again, and reports what it finds.
  table <- if (is_plain && !is_model(x)) quietly(read_data(x, "x"))
  if (is.null(table$clock) || NROW(instrument) != sum(table$n_rows)) {
    return(instrument)
  }
  table$values <- suppressMessages(align_xreg(instrument, table, "instrument"))
  as_table_series(table[names(table) != "aggregation"])
}
