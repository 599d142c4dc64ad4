# What adaptation did, as a table and in words. Each step gives `list(finding, table)`.

#' @param design A design with its remedies applied.
#' @param found The result of `examine_design()`.
#' @noRd
record_adaptations <- function(design, found) {
  forms <- vapply(design$added, `[[`, "", "form")
  terms <- Map(c, design$added, lapply(found$terms, `[`, c("log_p", "least_log_p")))
  steps <- list(
    identities = if (!is.null(design$identities)) record_identities(design),
    sparse = if (!is.null(design$scarce_rows)) record_sparse(design),
    order = if (!is.null(design$serial_order)) record_order(design, found$lag_log_p),
    intercepts = record_panel_means(design, design$intercept_log_p, "an intercept for each run"),
    time_effects = record_panel_means(
      design, design$time_effect_log_p, "shocks that the runs share",
      "a mean for each period and run"
    ),
    season = record_seasons(design, terms[!forms %in% c("trend", "curve", "shift")]),
    trend = record_trend(design, terms[forms %in% c("trend", "curve")]),
    shift = record_shifts(design, terms[forms == "shift"]),
    outliers = record_outliers(design, found$outliers),
    volatility = if (design$robust) record_volatility(design, found$volatility)
  )
  steps <- Filter(Negate(is.null), steps)
  rows <- unlist(lapply(names(steps), function(step) lapply(steps[[step]]$rows, append, step, 0)))
  cells <- matrix(as.character(rows), ncol = ncol(no_adaptations), byrow = TRUE)
  design$adaptations <- list2DF(lapply(stats::setNames(1:5, names(no_adaptations)), function(j) {
    cells[, j]
  }))
  design$findings <- vapply(steps, `[[`, "", "finding")
  design
}

#' Take a step out of the record, because a method has undone it
#' @param design A design.
#' @param step `character(1)`.
#' @param instead `character(1)` or `NULL`. What to report in its place.
#' @noRd
without_record <- function(design, step, instead = NULL) {
  if (!step %in% names(design$findings)) {
    return(design)
  }
  design$findings <- c(instead, design$findings[names(design$findings) != step])
  design$adaptations <- `rownames<-`(design$adaptations[design$adaptations$step != step, ], NULL)
  if (step == "order") design[c("serial_order", "lag_bound")] <- NULL
  design
}

#' "2020Q1 to 2020Q2", with the run if there are several
#' @param design A design.
#' @param first,last `integer(1)`. Rows.
#' @noRd
span_label <- function(design, first = 1, last = length(design$run)) {
  if (design$run[first] != design$run[last]) {
    return("all runs")
  }
  labels <- time_label(design, unique(c(first, last)))
  several <- design$run[length(design$run)] > 1
  paste0(paste(labels, collapse = " to "), if (several) paste(" of run", design$run[first]))
}

#' @param log_p `numeric(1)`.
#' @noRd
p_words <- function(log_p) {
  paste("p", format_p(exp(log_p), "= "))
}

#' The series that show a fault; all of them if only their sum does
#' @param design A design.
#' @param log_p `numeric`. By series.
#' @noRd
series_showing <- function(design, log_p) {
  toString(colnames(design$values)[log_p < log(0.05) | all(log_p >= log(0.05))])
}

#' @param design A design.
#' @param log_p `numeric`. The evidence for each lag.
#' @noRd
record_order <- function(design, log_p) {
  order <- design$serial_order
  evidence <- c(
    if (order > 1) paste0("lag ", order, ": ", p_words(log_p[order])),
    if (order < length(log_p)) paste0("lag ", order + 1, ": ", p_words(log_p[order + 1])),
    if (order >= length(log_p)) "no longer order was tried"
  )
  row <- c(
    toString(colnames(design$values)), span_label(design), counted(order, "lag"),
    paste(evidence, collapse = "; ")
  )
  list(finding = "the lag order", rows = list(row))
}

#' @param design A design.
#' @param term A term with its `log_p`.
#' @param dates,action `character(1)`.
#' @noRd
term_row <- function(design, term, dates, action) {
  c(series_showing(design, term$log_p), dates, action, p_words(term$least_log_p))
}

#' @param design A design.
#' @param terms `list` of terms with their `log_p`.
#' @noRd
record_seasons <- function(design, terms) {
  if (length(terms) == 0) {
    return(NULL)
  }
  cycles <- vapply(terms, function(term) {
    names <- c(day = "a daily cycle", week = "a weekly cycle", year = "a yearly cycle")
    if (term$cycle == "cycle") paste("a cycle of", term$period, "rows") else names[[term$cycle]]
  }, "")
  rows <- Map(function(term, cycle) {
    kind <- if (term$form == "waves") c("wave", "waves") else c("dummy", "dummies")
    action <- paste(counted(term$size, kind[1], kind[2]), "for", cycle)
    term_row(design, term, span_label(design), action)
  }, terms, cycles)
  list(finding = paste0("seasons (", toString(unique(cycles)), ")"), rows = rows)
}

#' @inheritParams record_seasons
#' @noRd
record_trend <- function(design, terms) {
  if (length(terms) == 0) {
    return(NULL)
  }
  curved <- vapply(terms, `[[`, "", "form") == "curve"
  actions <- ifelse(curved, "quadratic trend", "linear trend")
  list(
    finding = if (any(curved)) "a curved trend" else "a trend",
    rows = Map(term_row, list(design), terms, span_label(design), actions)
  )
}

#' "2 shifts (1974Q1, 1984Q2)"; a long list of dates is left to the table
#' @param count `character(1)`.
#' @param dates `character`.
#' @noRd
with_dates <- function(count, dates) {
  paste0(count, if (length(dates) <= 3) paste0(" (", toString(dates), ")"))
}

#' @inheritParams record_seasons
#' @noRd
record_shifts <- function(design, terms) {
  if (length(terms) == 0) {
    return(NULL)
  }
  dates <- sub("^shift ", "", vapply(terms, `[[`, "", "name"))
  list(
    finding = with_dates(paste(counted(length(terms), "shift"), "in the mean"), dates),
    rows = Map(term_row, list(design), terms, dates, "new mean")
  )
}

#' @param design A design.
#' @param outliers `numeric` matrix. The core's: kind, first and last row, size in usual shocks.
#' @noRd
record_outliers <- function(design, outliers) {
  kinds <- c("additive", "aftershock", "first_row", "last_row")
  outliers <- do.call(rbind, lapply(outliers, function(x) c(match(x$kind, kinds), x$first, x$last, x$size)))
  if (is.null(outliers)) {
    return(NULL)
  }
  outliers <- outliers[order(outliers[, 2]), , drop = FALSE]
  actions <- c("replaced", "not explained", "not used as a lag", "not explained")
  reasons <- c(
    "not passed on", "it follows a large shock and would dominate the fit", "at the start",
    "in the last row"
  )
  rows <- lapply(seq_len(nrow(outliers)), function(i) {
    kind <- outliers[i, 1]
    span <- outliers[i, 2]:outliers[i, 3]
    changed <- if (kind == 1) colSums(rbind(design$observed[span, ] != design$values[span, ])) > 0
    c(
      toString(colnames(design$values)[changed %||% TRUE]),
      span_label(design, span[1], max(span)), actions[kind],
      paste0(signif(outliers[i, 4], 2), " times a usual shock; ", reasons[kind])
    )
  })
  dates <- vapply(rows, `[`, "", 2)
  count <- paste(counted(length(rows), "outlier"), "set aside")
  list(finding = with_dates(count, dates), rows = rows)
}

#' @param design A design.
#' @param volatility The core's findings.
#' @noRd
record_volatility <- function(design, volatility) {
  evidence <- p_words(min(volatility$log_p, volatility$series_log_p))
  series <- series_showing(design, volatility$series_log_p)
  path <- design$volatility
  row <- if (is.null(path)) {
    c(series, span_label(design), "robust covariances", evidence)
  } else {
    peak <- which.max(path)
    spell <- cumsum(path < sqrt(path[peak] * min(path)) | !duplicated(design$run))
    high <- range(which(spell == spell[peak] & path >= sqrt(path[peak] * min(path))))
    c(
      series, paste("highest", span_label(design, high[1], high[2])),
      "weights and robust covariances",
      paste0(evidence, "; shocks vary ", signif(path[peak] / min(path), 2), "-fold")
    )
  }
  list(finding = "changing volatility", rows = list(row))
}
