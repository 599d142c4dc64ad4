# From the user's dates and instruments to a scheme; see var-structural.R.

# A regime that the package chooses has at least this many `rows`, and this many `per_series`. Without
# a path there are at most so many `equal` ones. Shorter regimes follow the volatility more closely,
# and estimate each covariance worse.
regime_sizes <- c(rows = 20, per_series = 5, equal = 6)

#' @param model A `varcause_fit`.
#' @param breaks,instrument,target As in [identify_shocks()].
#' @noRd
volatility_scheme <- function(model, breaks = NULL) {
  time <- row_times(model)
  if (is.null(breaks)) {
    regime <- found_regimes(model)
    where <- paste("over", max(regime), "regimes")
  } else {
    starts <- sort(unique(break_times(model, breaks)))
    regime <- 1 + findInterval(as.numeric(time), as.numeric(starts))
    where <- paste("from", listing(format_times(model, starts)), "on")
  }
  list(
    method = "volatility", names = stats::setNames(nm = model$series), regime = regime,
    words = paste("by changes in their volatility", where)
  )
}

#' The times of the rows at which the user's regimes start
#' @inheritParams volatility_scheme
#' @noRd
break_times <- function(model, breaks) {
  time <- sort(unique(row_times(model)))
  labels <- format_times(model, time)
  rows <- if (is.character(breaks) || is.factor(breaks)) match(toupper(breaks), labels) else NA
  if (anyNA(rows) && is.character(breaks)) {
    rows <- ifelse(is.na(rows), first_row_from(time, as.Date(breaks, optional = TRUE)), rows)
  } else if (inherits(breaks, c("Date", "POSIXt"))) {
    rows <- first_row_from(time, breaks)
  } else if (is.numeric(breaks)) {
    are_times <- !is.object(time) && isTRUE(all(breaks >= time[1] & breaks <= max(time)))
    rows <- if (are_times) first_row_from(time, breaks) else if (are_counts(breaks)) breaks else NA
  }
  if (length(breaks) == 0 || !all(rows %in% seq_along(time)[-1])) {
    reject(breaks, "breaks", "times or row numbers inside the sample",
      hint = paste0("It runs from ", quoted(labels[c(1, length(time))], "to"), ".")
    )
  }
  time[rows]
}

#' @param time,from Time stamps; those in `time` ascend.
#' @noRd
first_row_from <- function(time, from) {
  if (is.object(from) && !is.object(time)) {
    parts <- as.POSIXlt(from)
    from <- 1900 + parts$year + parts$mon / 12
  } else if (inherits(time, "Date")) {
    from <- as.Date(format(from))
  } else if (inherits(from, "Date")) {
    from <- as.POSIXct(format(from), tz = attr(time, "tzone") %||% "")
  }
  1 + findInterval(as.numeric(from) - 1e-6, as.numeric(time))
}

#' Regimes that start where the path of the volatility crosses its usual level
#' @inheritParams volatility_scheme
#' @return The regime of each row.
#' @noRd
found_regimes <- function(model) {
  rows <- explained_rows(model)
  shortest <- max(regime_sizes[["rows"]], regime_sizes[["per_series"]] * length(model$series))
  if (length(rows) < 2 * shortest) {
    fail("Finding regimes of volatility needs ", 2 * shortest, " rows, and there are ", length(rows), ".",
      hint = "Give `breaks`, or use another `method`."
    )
  }
  path <- log(volatility_path(model)[rows])
  starts <- 1
  for (crossing in which(diff(path > mean(path)) != 0) + 1) {
    has_room <- crossing - max(starts) >= shortest && length(rows) - crossing + 1 >= shortest
    if (has_room) starts <- c(starts, crossing)
  }
  # Variances may change, in opposite ways, where their common level does not.
  longest <- max(length(rows) / regime_sizes[["equal"]], shortest)
  ends <- c(starts[-1], length(rows) + 1)
  starts <- unlist(Map(function(from, to) {
    count <- max((to - from) %/% longest, 1)
    round(from + (to - from) * (seq_len(count) - 1) / count)
  }, starts, ends))
  pmax(findInterval(seq_len(n_periods(model)), rows[starts]), 1)
}

#' @inheritParams volatility_scheme
#' @noRd
instrument_scheme <- function(model, instrument = NULL, target = NULL) {
  if (is.null(instrument)) fail("`instrument` is missing. Give a series that tracks the shock.")
  if (is.null(target)) fail("`target` is missing. Name the series whose shock is instrumented.")
  target <- check_series(target, "target", nameable(model))
  values <- values_on_rows(model, instrument, "instrument")
  if (any(is.infinite(values))) fail("`instrument` has infinite values.")
  if (ncol(values) < length(target)) {
    fail(length(target), " targets need as many instruments, and `instrument` has ", ncol(values), ".")
  }
  covered <- intersect(which(stats::complete.cases(values)), explained_rows(model))
  list(
    method = "instrument", names = stats::setNames(nm = target), instruments = unname(values),
    words = paste0(
      "by ", if (ncol(values) == 1) "an instrument" else paste(ncol(values), "instruments"),
      " for ", listing(target, "then"), ", on ", counted(length(covered), "row")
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
