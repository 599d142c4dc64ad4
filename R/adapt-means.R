# The steps that add terms for the series' means: seasons, trends and shifts.

#' One finding for each chosen term of some forms
#' @param spec A specification with its remedies applied.
#' @param step `character(1)`.
#' @param forms `character`.
#' @noRd
term_findings <- function(spec, step, forms) {
  lapply(Filter(function(term) term$form %in% forms, spec$added), function(term) {
    finding <- new_finding(spec, step,
      form = term$form, cycle = term$cycle, period = term[["period"]], size = term$size,
      log_p = term$least_log_p, series = series_showing(spec, term$log_p)
    )
    if (term$form == "shift") {
      finding$rows <- rep(match(term$from, spec$position), 2)
      finding$dates <- time_label(spec, finding$rows[1])
    }
    finding
  })
}

#' @param findings `list` of findings of seasons.
#' @noRd
cycle_names <- function(findings) {
  calendar <- c(day = "a daily cycle", week = "a weekly cycle", year = "a yearly cycle")
  unique(vapply(findings, function(one) {
    if (one$cycle == "cycle") paste("a cycle of", one$period, "rows") else calendar[[one$cycle]]
  }, ""))
}

#' The rows at which the added shifts begin
#' @param spec A specification.
#' @noRd
shift_rows <- function(spec) {
  which(spec$position %in% each(spec$added, "from"))
}

#' @param spec A specification.
#' @param forms `character`. Those of the added terms to take out.
#' @param kept `list`. The added terms that stay, in place of `forms`.
#' @noRd
without_terms <- function(spec, forms, kept = NULL) {
  kept <- kept %||% Filter(function(term) !term$form %in% forms, spec$added)
  fewer <- respecify(spec, added = kept)
  breaks <- setdiff(spec$breaks, setdiff(shift_rows(spec), shift_rows(fewer)))
  terms <- with_added_terms(spec$exogenous[, !is_added(spec), drop = FALSE], fewer)
  fewer <- respecify(fewer, exogenous = terms, breaks = breaks)
  respecify(fewer, exogenous = independent_terms(fewer))
}

#' The specification without the added terms whose evidence is not settled; `NULL` if it has none
#' @param spec A specification with lags.
#' @noRd
without_unsettled_terms <- function(spec) {
  settled <- Filter(function(term) term$least_log_p < log(settled_level), spec$added)
  if (length(settled) < length(spec$added)) without_terms(spec, kept = settled)
}

season_forms <- c("waves", "dummies", "days")

season_step <- list(
  findings = function(spec, ...) term_findings(spec, "season", season_forms),
  without = "the seasons", settled = function(findings) is_settled(findings),
  undo = function(spec) without_terms(spec, season_forms),
  describe = function(finding) {
    noun <- if (finding$form == "waves") c("wave", "waves") else c("dummy", "dummies")
    action <- paste(counted(finding$size, noun[1], noun[2]), "for", cycle_names(list(finding)))
    c(action = action, evidence = p_words(finding$log_p))
  },
  summarise = function(findings) paste0("seasons (", toString(cycle_names(findings)), ")"),
  doubt = function(findings, where) {
    step_doubt("season", paste(listing(cycle_names(findings)), where), findings)
  }
)

trend_names <- c(trend = "linear trend", curve = "quadratic trend")

trend_step <- list(
  stated_by = "deterministic",
  findings = function(spec, ...) term_findings(spec, "trend", names(trend_names)),
  without = "the trend", settled = function(findings) is_settled(findings),
  undo = function(spec) without_terms(spec, names(trend_names)),
  describe = function(finding) {
    c(action = trend_names[[finding$form]], evidence = p_words(finding$log_p))
  },
  summarise = function(findings) {
    if ("curve" %in% each(findings, "form")) "a curved trend" else "a trend"
  },
  doubt = function(findings, where) {
    form <- findings[[length(findings)]]$form
    # `adapt = TRUE` keeps the terms that the call states.
    remedy <- if (form == "trend") "`deterministic = \"both\"`"
    step_doubt("trend", paste("a", trend_names[[form]], where), findings, remedy)
  }
)

shift_step <- list(
  findings = function(spec, ...) term_findings(spec, "shift", "shift"),
  without = "the shifts in the mean", settled = function(findings) is_settled(findings),
  undo = function(spec) without_terms(spec, "shift"),
  describe = function(finding) c(action = "new mean", evidence = p_words(finding$log_p)),
  summarise = function(findings) {
    with_dates(paste(counted(length(findings), "shift"), "in the mean"), each(findings, "dates"))
  },
  doubt = function(findings, where) {
    step_doubt(
      "shift", paste0(where, ", at ", listing(each(findings, "dates"), most = 4)), findings
    )
  }
)
