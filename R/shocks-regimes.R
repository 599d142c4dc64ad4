# From the user's break dates, or the estimated volatility, to a scheme; see var-structural.R.

# A spell (a candidate regime) that the package chooses has at least this many `rows`, and this many
# `per_series`. If the volatility has no common path, there are at most this many `equal` spells.
# Shorter spells follow the volatility more closely, and estimate each covariance worse.
regime_sizes <- c(rows = 20, per_series = 5, equal = 6)

#' @param model A `varcause_fit`.
#' @param breaks As in [identify_shocks()].
#' @noRd
volatility_scheme <- function(model, breaks = NULL) {
  scheme <- list(
    method = "volatility", names = stats::setNames(nm = model$series),
    words = "by changes in their volatility"
  )
  if (is.null(breaks)) {
    spell <- volatility_spells(model)
    return(c(scheme, list(spell = spell, regime = joined_spells(model, spell))))
  }
  starts <- sort(unique(break_times(model, breaks)))
  regime <- 1 + findInterval(as.numeric(row_times(model)), as.numeric(starts))
  scheme$words <- paste(scheme$words, "from", listing(format_times(model, starts)), "on")
  c(scheme, list(spell = regime, regime = regime))
}

#' The times of the rows at which the user's regimes start
#' @inheritParams volatility_scheme
#' @noRd
break_times <- function(model, breaks) {
  time <- sort(unique(row_times(model)))
  labels <- format_times(model, time)
  if (inherits(breaks, "POSIXlt")) breaks <- as.POSIXct(breaks)
  rows <- if (is.atomic(breaks)) {
    vapply(seq_along(breaks), function(i) break_row(breaks[i], time, labels), 0)
  }
  if (length(rows) == 0 || !all(rows %in% seq_along(time)[-1])) {
    reject(breaks, "breaks", "times or row numbers inside the sample",
      hint = paste0("It runs from ", quoted(labels[c(1, length(time))], "to"), ".")
    )
  }
  time[rows]
}

#' The first row at or after one break. A number is a time or a year if it can be, and else a row.
#' @param when One of `breaks`.
#' @param time Time stamps, ascending.
#' @param labels `character`. The same as text.
#' @noRd
break_row <- function(when, time, labels) {
  if (is.character(when) || is.factor(when)) {
    if (when %in% labels) {
      return(match(when, labels))
    }
    as_table <- data.frame(date = as.character(when), value = 1)
    when <- attempt(read_data(as_table, "breaks"))$clock$stamps %||% NA
  }
  if (inherits(when, c("Date", "POSIXct"))) {
    if (!is.object(time)) {
      return(first_at(time, month_count(when) / 12))
    }
    return(first_at(time, as.POSIXct(format(when), attr(time, "tzone") %||% "UTC")))
  }
  scale <- if (is.object(time)) month_count(time) / 12 else time
  when <- as.numeric(when)
  in_sample <- isTRUE(when >= scale[1] && when <= max(scale))
  is_row <- is.object(time) && isTRUE(when <= length(time))
  if (in_sample && !is_row) first_at(scale, when) else when
}

#' @param time,when Time stamps; those in `time` ascend.
#' @noRd
first_at <- function(time, when) {
  if (inherits(time, "Date")) when <- as.Date(format(when))
  1 + findInterval(as.numeric(when) - 1e-6, as.numeric(time))
}

#' Spells that start where the path of the volatility crosses its usual level
#' @inheritParams volatility_scheme
#' @return The spell of each row.
#' @noRd
volatility_spells <- function(model) {
  rows <- explained_rows(model)
  shortest <- max(regime_sizes[["rows"]], regime_sizes[["per_series"]] * length(model$series))
  if (length(rows) < 2 * shortest) {
    fail("Finding regimes needs ", 2 * shortest, " rows, and there are ", length(rows), ".",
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

#' Merge neighbouring spells while that lowers BIC, down to two regimes. Otherwise the bootstrap
#' would treat their chance differences as real, and its bands would be too narrow.
#' @inheritParams volatility_scheme
#' @param spell `integer`. By row.
#' @noRd
joined_spells <- function(model, spell) {
  residuals <- t(whitened(t(residuals(model)), model$sigma, "The covariance of the shocks"))
  explained <- spell[explained_rows(model)]
  deviance <- function(spells) {
    own <- residuals[explained %in% spells, , drop = FALSE]
    nrow(own) * determinant(crossprod(own) / nrow(own) + diag(1e-12, ncol(own)))$modulus[1]
  }
  joining_cost <- function(first, second) {
    deviance(c(first, second)) - deviance(first) - deviance(second)
  }
  # A regime has one variance for each shock, and a date.
  price <- (ncol(residuals) + 1) * log(nrow(residuals))
  regimes <- as.list(seq_len(max(spell)))
  costs <- unlist(Map(joining_cost, regimes[-length(regimes)], regimes[-1]))
  while (length(regimes) > 2 && min(costs) < price) {
    at <- which.min(costs)
    regimes[[at]] <- c(regimes[[at]], regimes[[at + 1]])
    regimes <- regimes[-(at + 1)]
    costs <- costs[-at]
    for (i in intersect(at - 0:1, seq_along(costs))) {
      costs[i] <- joining_cost(regimes[[i]], regimes[[i + 1]])
    }
  }
  rep(seq_along(regimes), lengths(regimes))[spell]
}
