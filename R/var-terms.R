# The exogenous terms of a design: those that the user states, then any that adaptation has added.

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
  starts <- lay_grid(new_clock(data$time, data$frequency), data$run)$tick[!duplicated(data$run)]
  round(starts - starts[1])[data$run]
}

#' One added term's columns
#' @param term `list`. Its `form`: `"trend"`; `"curve"`, with the `last` position of the data;
#'   `"shift"`, with the position `from` which it holds; or a cycle's `"dummies"`, `"waves"` or
#'   `"days"`, with its `period` and `size`. Its `name` names the columns.
#' @param position `numeric`. Places on the time grid.
#' @param tick `numeric`. The same periods, counted on the calendar.
#' @noRd
term_columns <- function(term, position, tick) {
  columns <- switch(term$form,
    trend = cbind(position),
    # Past the data the parabola goes on along its tangent.
    curve = cbind((2 * position / term$last - 1)^2 - 4 * pmax(position / term$last - 1, 0)^2),
    shift = cbind(as.numeric(position >= term$from)),
    dummies = deterministic_terms(tick, "none", term$period),
    waves = cycle_waves(tick, term$period, term$size, isTRUE(term$beside_day)),
    # A day's mean returns through the lags, so the dummies have lags too.
    days = do.call(cbind, lapply(seq_len(term$size / 6) - 1, function(lag) {
      deterministic_terms((tick - lag) %/% (term$period / 7), "none", 7)
    }))
  )
  numbered <- !is.null(term[["period"]])
  `colnames<-`(columns, paste0(term$name, if (numbered) seq_len(ncol(columns))))
}

#' The first `size` of cos(w), sin(w), cos(2w), ...
#' @param tick `numeric`.
#' @param period,size `numeric(1)`.
#' @param beside_day `logical(1)`. Whether to skip a week's every seventh wave, which is the day's.
#' @noRd
cycle_waves <- function(tick, period, size, beside_day) {
  wave <- seq_len(size)
  harmonic <- ceiling(wave / 2)
  if (beside_day) harmonic <- harmonic + (harmonic - 1) %/% 6
  turns <- outer(tick %% period / period, harmonic)
  cospi(2 * turns - rep(1 - wave %% 2, each = length(tick)) / 2)
}

#' Append a design's added terms to its stated ones
#' @param stated `numeric` matrix.
#' @param design A design.
#' @inheritParams term_columns
#' @noRd
with_added_terms <- function(stated, design, position = design$position, tick = design$tick) {
  terms <- do.call(cbind, c(list(stated), lapply(design$added, term_columns, position, tick)))
  `colnames<-`(terms, make.unique(as.character(colnames(terms))))
}

#' Which of a design's terms were added
#' @param design A design.
#' @noRd
is_added <- function(design) {
  seq_len(ncol(design$exogenous)) > (design$n_stated %||% Inf)
}

#' Drop the added terms that other terms repeat on the explained rows
#' @param design A design with rows.
#' @noRd
without_repeated_terms <- function(design) {
  added <- is_added(design)
  if (!any(added) || length(design$rows) == 0) {
    return(design)
  }
  factors <- qr(design$exogenous[design$rows, , drop = FALSE], tol = 1e-6)
  independent <- seq_along(added) %in% factors$pivot[seq_len(factors$rank)]
  design$exogenous <- design$exogenous[, independent | !added, drop = FALSE]
  design
}

#' The series' means, as coefficients on the exogenous terms: a regression without lags
#' @param design A design.
#' @return A matrix, terms x series.
#' @noRd
term_slopes <- function(design) {
  rows <- usable_rows(design, integer())
  size <- volatility_of(design, rows)
  slopes <- qr.coef(
    qr(design$exogenous[rows, , drop = FALSE] / size), design$values[rows, , drop = FALSE] / size
  )
  replace(slopes, is.na(slopes), 0)
}

#' Take the added seasons and shifts out of the series, for fits to parts too short to hold them
#' @param design A design with lags.
#' @noRd
net_of_added_terms <- function(design) {
  removed <- is_added(design) & colnames(design$exogenous) != "trend"
  if (!any(removed)) {
    return(design)
  }
  slopes <- term_slopes(design)[removed, , drop = FALSE]
  design$values <- design$values - design$exogenous[, removed, drop = FALSE] %*% slopes
  design$exogenous <- design$exogenous[, !removed, drop = FALSE]
  if (!is.null(design$free)) design$free <- design$free[, -which(removed), drop = FALSE]
  design
}

#' A design's exogenous terms for the periods that follow one of its rows
#' @param design A design.
#' @param row,count `integer(1)`.
#' @param xreg The user's outside regressors for those periods, or `NULL`.
#' @noRd
terms_after <- function(design, row, count, xreg) {
  position <- design$position[row] + seq_len(count)
  phase <- design$phase[min(row, length(design$phase))]
  stated <- cbind(
    deterministic_terms(position, design$deterministic, design$season, phase),
    future_xreg(design, count, xreg)
  )
  terms <- with_added_terms(stated, design, position, design$tick[row] + seq_len(count))
  terms[, match(colnames(design$exogenous), colnames(terms)), drop = FALSE]
}

#' @inheritParams terms_after
#' @noRd
future_xreg <- function(design, count, xreg) {
  if (length(design$xreg) == 0) {
    if (!is.null(xreg)) fail("`xreg` was given, but the model has no outside regressors.")
    return(NULL)
  }
  needed <- paste0("`xreg` must give ", quoted(design$xreg), " for ", counted(count, "period"))
  if (is.null(xreg)) fail(needed, ".")
  values <- read_data(xreg, "xreg")$values
  if (is.null(colnames(xreg)) && ncol(values) == length(design$xreg)) {
    colnames(values) <- design$xreg
  }
  if (nrow(values) != count || !setequal(colnames(values), design$xreg) ||
    !all(is.finite(values))) {
    fail(needed, ", with no missing value; it is ", describe(xreg), ".")
  }
  values[, design$xreg, drop = FALSE]
}
