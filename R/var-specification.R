# A specification is all that is needed to estimate a model. `new_specification()` makes one,
# `respecify()` alone changes one, and methods ask about one only through functions.

# Every field, with the test of its type. Any may be `NULL`.
specification_fields <- c(
  # The sample, with the runs stacked. `values` are what is modelled: outliers are replaced, and a
  # panel's means and `time_effects` are in the `offset`.
  values = is.matrix, observed = is.matrix, offset = is.matrix, time_effects = is.numeric,
  identities = is.list, runs = is.atomic, frequency = is.numeric, timed = is.logical,
  # Any latent values; see var-latent.R.
  completion = is.matrix, aggregation = is.list, noise = is.numeric,
  # By row: its place in its run, on the calendar and in the seasons, and the size of its shocks.
  run = is.numeric, position = is.numeric, holidays = is.numeric, time = is.atomic,
  ordinal = is.numeric, phase = is.numeric, volatility = is.numeric, slow_volatility = is.numeric,
  # The `rows` are explained. `omitted` ones serve only as lags, `unused` ones not even so, and no
  # lag passes the `breaks`. Tests are `robust` to heteroskedasticity if that is set.
  rows = is.numeric, omitted = is.numeric, unused = is.numeric, breaks = is.numeric,
  robust = is.logical,
  # The `exogenous` terms: the first `n_stated` are the user's, and the others were `added`.
  exogenous = is.matrix, deterministic = is.character, season = is.numeric, xreg = is.character,
  xreg_lags = is.numeric, n_stated = is.numeric, added = is.list,
  # The lags, the `extra_lags` that keep tests valid, and the user's options for an open order.
  lags = is.integer, extra_lags = is.numeric, lag_search = is.list,
  # The user's `constraints`; a `graph` of the only edges that a search has left; and a `recursion`
  # within the period. `free`, series x regressors, follows from them and from the estimator.
  constraints = is.list, graph = is.matrix, recursion = is.list, free = is.matrix,
  # The estimator's `kind` with its settings, any prior, the record of adaptation, and the options
  # that the user `stated` where adaptation could have led to the same model.
  estimator = is.list, shrinkage = is.list, adaptation = is.list, stated = is.list
)

#' @param y,xreg Data in any accepted form.
#' @param deterministic,season As in [fit_var()].
#' @param na_action As in `prepare_series()`.
#' @return A specification without lags.
#' @noRd
new_specification <- function(y, deterministic = "const", season = NULL, xreg = NULL,
                              na_action = "fail") {
  if (!is.null(season)) season <- check_count(season, "season", lowest = 2)
  data <- prepare_series(y, xreg, na_action)
  if (isTRUE(season >= nrow(data$values))) reject(season, "season", "less than the number of rows")
  dummies <- as.numeric(season %||% 0) * nrow(data$values)
  check_memory(dummies, "The seasonal dummies", "Use a smaller `season`.")
  phase <- if (is.null(season)) 0 else run_phase(data) + data$holidays
  terms <- deterministic_terms(data$position, deterministic, season, phase)
  clash <- intersect(colnames(data$xreg), c(colnames(terms), colnames(data$values)))
  if (length(clash) > 0) {
    fail("The name ", quoted(clash), " in `xreg` is already that of a series or a term. Rename it.")
  }
  spec <- as_specification(c(data[names(data) != "xreg"], list(
    exogenous = cbind(terms, data$xreg), xreg = colnames(data$xreg) %||% character(),
    deterministic = deterministic, season = season, phase = phase
  )))
  has_gaps <- na_action == "model" && anyNA(spec$values)
  if (has_gaps) respecify(spec, completion = interpolated_values(spec)) else spec
}

#' @param fields Named `list`. Those that are absent are `NULL`.
#' @noRd
as_specification <- function(fields) {
  spec <- lapply(specification_fields, function(is_valid) NULL)
  spec[names(fields)] <- fields
  validate_specification(structure(spec, class = "varcause_specification"), fields)
}

#' @param spec A specification, which is returned.
#' @param changes Named `list`. Its new fields.
#' @noRd
validate_specification <- function(spec, changes) {
  for (name in names(changes)) {
    is_valid <- specification_fields[[name]] %||% fail_internally(paste("No field", name))
    if (!is.null(changes[[name]]) && !is_valid(changes[[name]])) {
      fail_internally(paste("The field", name, "has the wrong type"))
    }
  }
  by_row <- c("run", "position", "time", "exogenous", "observed", "volatility", "completion")
  if (!all(vapply(.subset(spec, by_row), NROW, 0L) %in% c(0, nrow(spec$values)))) {
    fail_internally("The fields differ in their rows")
  }
  spec
}

#' The specification of a fit or of a choice of lags; `NULL` for a model without data
#' @param x Such a result, or a specification.
#' @noRd
specification <- function(x) {
  stored <- if (inherits(x, "varcause_specification")) x else x[["design"]]
  if (is.null(stored) || is.object(stored)) stored else saved_specification(stored, x)
}

#' Change a specification, and with it whatever follows from the change
#' @param spec A specification.
#' @param ... New values of its fields, other than `constraints` and `free`.
#' @param series `character`. The series to keep, in this order.
#' @param constrain `list` of rules from `edge_rules()`. They join the constraints.
#' @param unrestricted `logical(1)`. Whether to lift every restriction, as some checks must.
#' @param fittable `logical(1)`. Whether to refuse new `lags` that the rows cannot carry.
#' @noRd
respecify <- function(spec, ..., series = NULL, constrain = NULL, unrestricted = FALSE,
                      fittable = TRUE) {
  changes <- list(...)
  if (any(c("constraints", "free") %in% names(changes))) fail_internally("Constraints are kept")
  if (!is.null(changes$lags)) changes$lags <- as.integer(changes$lags)
  if (unrestricted) changes[c("constraints", "graph", "recursion")] <- list(NULL)
  if (!is.null(constrain)) changes$constraints <- c(if (!unrestricted) spec$constraints, constrain)
  is_new <- function(name) !identical(changes[[name]], spec[[name]])
  changed <- names(changes)[vapply(names(changes), is_new, NA)]
  spec[names(changes)] <- changes
  if (!is.null(series) && !identical(as.vector(series), colnames(spec$values))) {
    changed <- c(changed, if (length(series) < ncol(spec$values)) "subset", "series")
    by_series <- c("values", "observed", "offset", "completion")
    at <- match(series, colnames(spec$values))
    spec[by_series] <- lapply(spec[by_series], function(x) x[, at, drop = FALSE])
    spec["recursion"] <- list(NULL)
  }
  if (!"estimator" %in% names(changes)) {
    spec["estimator"] <- list(estimator_of(spec)$carry_over(spec$estimator, changed))
  }
  validate_specification(spec, changes)
  if (is.null(spec$lags)) {
    spec[c("rows", "free")] <- list(NULL)
    return(spec)
  }
  fittable <- fittable && "lags" %in% changed
  if (fittable) check_room_for_lags(spec)
  if (any(c("lags", "omitted", "breaks") %in% changed) && is.null(changes$rows)) {
    spec$rows <- usable_rows(spec, spec$lags)
    spec$exogenous <- independent_terms(spec)
  }
  spec["free"] <- list(estimator_of(spec)$free(spec))
  if (fittable) check_rows(spec)
  spec
}

#' What methods may ask of a sample
#' @param x A fit or a specification.
#' @noRd
series_values <- function(x) specification(x)$values
term_values <- function(x) specification(x)$exogenous
stated_terms <- function(x) specification(x)$deterministic
lags_of <- function(x) specification(x)$lags
n_periods <- function(x) NROW(specification(x)$values)
explained_rows <- function(x) specification(x)$rows
row_runs <- function(x) specification(x)$run
row_places <- function(x) specification(x)$position
row_times <- function(x) specification(x)$time
outside_regressors <- function(x) specification(x)$xreg
format_times <- function(x, time) format_time(time, specification(x)$frequency)
run_labels <- function(x, run) specification(x)$runs[run] %||% run

#' A unit's own name, or "run 3"
#' @inheritParams series_values
#' @param run `integer(1)`.
#' @noRd
run_name <- function(x, run) {
  label <- as.character(run_labels(x, run))
  if (grepl("^[0-9]+$", label)) paste("run", label) else label
}
