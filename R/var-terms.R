# The exogenous terms: those that the user states, then any that adaptation has added.

#' Constant, trend and centred seasonal dummies, coded as in vars
#' @param position `numeric`. Places on the time grid.
#' @param deterministic `character(1)`.
#' @param season `integer(1)` or `NULL`.
#' @param phase `numeric`. Seasons by which each row's run starts after the first run.
#' @noRd
deterministic_terms <- function(position, deterministic, season, phase = 0) {
  terms <- cbind(const = 1, trend = position)
  wanted <- c(deterministic %in% c("const", "both"), deterministic %in% c("trend", "both"))
  terms <- terms[, wanted, drop = FALSE]
  if (is.null(season)) {
    return(terms)
  }
  dummies <- outer((position + phase - 1) %% season + 1, seq_len(season - 1), "==") - 1 / season
  colnames(dummies) <- paste0("sd", seq_len(season - 1))
  cbind(terms, dummies)
}

#' How many periods each row's run starts after the first run, where the calendar tells
#' @param data Prepared series.
#' @noRd
run_phase <- function(data) {
  if (!data$timed || max(data$run) == 1) {
    return(numeric(length(data$run)))
  }
  starts <- lay_grid(new_clock(data$time, data$frequency), data$run)$ordinal[!duplicated(data$run)]
  round(starts - starts[1])[data$run]
}

#' One added term's columns
#' @param term `list`. Its `form`: `"trend"`; `"curve"`, with the `last` position of the data;
#'   `"shift"`, with the position `from` which it holds; or a cycle's `"dummies"`, `"waves"` or
#'   `"days"`, with its `period` and `size`. Its `name` names the columns.
#' @param position `numeric`. Places on the time grid.
#' @param ordinal `numeric`. The same periods, counted on the calendar.
#' @noRd
term_columns <- function(term, position, ordinal) {
  columns <- switch(term$form,
    trend = cbind(position),
    # Past the data the parabola goes on along its tangent.
    curve = cbind((2 * position / term$last - 1)^2 - 4 * pmax(position / term$last - 1, 0)^2),
    shift = cbind(as.numeric(position >= term$from)),
    dummies = deterministic_terms(ordinal, "none", term$period),
    waves = cycle_waves(ordinal, term$period, term$size, isTRUE(term$beside_day)),
    # A day's mean returns through the lags, so the dummies have lags too.
    days = do.call(cbind, lapply(seq_len(term$size / 6) - 1, function(lag) {
      deterministic_terms((ordinal - lag) %/% (term$period / 7), "none", 7)
    }))
  )
  numbered <- !is.null(term[["period"]])
  `colnames<-`(columns, paste0(term$name, if (numbered) seq_len(ncol(columns))))
}

#' The first `size` of cos(w), sin(w), cos(2w), ...
#' @param ordinal `numeric`.
#' @param period,size `numeric(1)`.
#' @param beside_day `logical(1)`. Whether to skip a week's every seventh wave, which is the day's.
#' @noRd
cycle_waves <- function(ordinal, period, size, beside_day) {
  wave <- seq_len(size)
  harmonic <- ceiling(wave / 2)
  if (beside_day) harmonic <- harmonic + (harmonic - 1) %/% 6
  turns <- outer(ordinal %% period / period, harmonic)
  cospi(2 * turns - rep(1 - wave %% 2, each = length(ordinal)) / 2)
}

#' Append a specification's added terms to its stated ones
#' @param stated `numeric` matrix.
#' @param spec A specification.
#' @inheritParams term_columns
#' @noRd
with_added_terms <- function(stated, spec, position = spec$position, ordinal = spec$ordinal) {
  terms <- do.call(cbind, c(list(stated), lapply(spec$added, term_columns, position, ordinal)))
  `colnames<-`(terms, make.unique(as.character(colnames(terms))))
}

#' Which of a specification's terms were added
#' @param spec A specification.
#' @noRd
is_added <- function(spec) {
  seq_len(ncol(spec$exogenous)) > (spec$n_stated %||% Inf)
}

#' The terms, less any added ones that others repeat on the explained rows
#' @param spec A specification with rows.
#' @noRd
independent_terms <- function(spec) {
  added <- is_added(spec)
  if (!any(added) || length(spec$rows) == 0) {
    return(spec$exogenous)
  }
  independent <- seq_along(added) %in% cpp_independent_terms(standard_terms(spec)$values, spec$rows)
  spec$exogenous[, independent | !added, drop = FALSE]
}

#' The series' means, as coefficients on the exogenous terms: a regression without lags
#' @param spec A specification.
#' @return A matrix, terms x series.
#' @noRd
term_slopes <- function(spec) {
  rows <- usable_rows(spec, integer())
  size <- volatility_of(spec, rows)
  slopes <- qr.coef(
    qr(spec$exogenous[rows, , drop = FALSE] / size),
    modelled_values(spec)[rows, , drop = FALSE] / size
  )
  replace(slopes, is.na(slopes), 0)
}

#' Take the added seasons and shifts out of the series, for fits to parts too short to hold them
#' @param spec A specification with lags.
#' @noRd
net_of_added_terms <- function(spec) {
  removed <- is_added(spec) & colnames(spec$exogenous) != "trend"
  if (!any(removed)) {
    return(spec)
  }
  slopes <- term_slopes(spec)[removed, , drop = FALSE]
  respecify(spec,
    values = spec$values - spec$exogenous[, removed, drop = FALSE] %*% slopes,
    exogenous = spec$exogenous[, !removed, drop = FALSE]
  )
}

#' The added trends and shifts, which a series that merely wanders could imitate
#' @param spec A specification.
#' @noRd
slow_added_terms <- function(spec) {
  Filter(function(term) term$form %in% c("trend", "curve", "shift"), spec$added)
}

#' Restate the trends and shifts that adaptation added as blocks of terms that a search can leave
#' out
#'
#' A shift comes with its lags, which do the work of the rows that a fit drops after it.
#' @param spec A specification with lags.
#' @return The `spec`, and the `sizes` of the blocks that end its terms.
#' @noRd
with_slow_terms_last <- function(spec) {
  slow <- slow_added_terms(spec)
  blocks <- lapply(slow, function(term) {
    delays <- c(0, if (term$form == "shift") spec$lags)
    do.call(cbind, lapply(delays, function(delay) term_columns(term, spec$position - delay)))
  })
  moved <- is_added(spec) & colnames(spec$exogenous) %in% vapply(slow, `[[`, "", "name")
  shifts <- which(spec$position %in% unlist(lapply(slow, `[[`, "from")))
  spec <- respecify(spec, breaks = setdiff(spec$breaks, shifts), rows = spec$rows)
  terms <- do.call(cbind, c(list(spec$exogenous[, !moved, drop = FALSE]), blocks))
  spec <- respecify(spec, exogenous = terms, rows = usable_rows(spec, spec$lags))
  list(spec = spec, sizes = vapply(blocks, ncol, 0))
}

#' A specification's exogenous terms for the periods that follow one of its rows
#' @param spec A specification.
#' @param row,count `integer(1)`.
#' @param xreg The user's outside regressors for those periods, or `NULL`.
#' @noRd
terms_after <- function(spec, row, count, xreg) {
  position <- spec$position[row] + seq_len(count)
  phase <- spec$phase[min(row, length(spec$phase))]
  stated <- cbind(
    deterministic_terms(position, spec$deterministic, spec$season, phase),
    future_xreg_terms(spec, row, count, xreg)
  )
  terms <- with_added_terms(stated, spec, position, spec$ordinal[row] + seq_len(count))
  terms[, match(colnames(spec$exogenous), colnames(terms)), drop = FALSE]
}
