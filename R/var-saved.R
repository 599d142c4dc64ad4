# Reads what format version 1 saved. Nothing else in the package knows that layout.

#' Version 1 named each doubt by its label, from which the kinds that it could save are formed
#' @param names `character` or `NULL`. Such labels, or kinds.
#' @noRd
saved_kinds <- function(names) {
  chartr(" ", "_", tolower(names))
}

#' @param doubts A table of doubts of any version, or `NULL`.
#' @noRd
saved_doubts <- function(doubts) {
  if (!is.null(doubts)) {
    new_doubt(doubts[["kind"]] %||% saved_kinds(doubts$doubt), doubts$evidence, doubts$remedy)
  }
}

#' Version 1 did not name the kind of an identification
#' @param identified `list`.
#' @noRd
saved_identification <- function(identified) {
  kinds <- c(ancestors = "hierarchy", rotation = "rotation", order = "recursive")
  kinds[[intersect(names(kinds), names(identified))[1]]]
}

#' Version 1 kept a plain list, whose mask `free` mixed the user's restrictions with a method's
#' @param design `list`.
#' @param owner The model or the choice of lags that holds it.
#' @noRd
saved_specification <- function(design, owner) {
  identified <- owner[["identified"]]
  fields <- design[intersect(names(specification_fields), names(design))]
  fields$ordinal <- design[["tick"]]
  fields$lag_search <- saved_lag_search(owner[["selection"]], design[["steps"]])
  sparse <- design[["sparse"]]
  lagged <- regressor_lags(design) > 0
  if (!is.null(design$long_run)) fields$estimator <- c(kind = "reduced_rank", design$long_run)
  if (!is.null(sparse)) {
    found <- sparse[names(sparse) != "allowed"]
    fields$estimator <- c(unselected, list(selected = design$free[, lagged, drop = FALSE]), found)
  }
  allowed <- if (is.null(sparse)) design[["free"]] else sparse$allowed
  if (!is.null(identified$ancestors) && !is.null(allowed)) {
    fields$graph <- identified$ancestors
    left_free <- identified$stated_free[, lagged] %||% c(!fields$graph)
    allowed[, lagged] <- allowed[, lagged] | left_free
    if (all(allowed)) allowed <- NULL
  }
  known <- lapply(identified$known, `rownames<-`, colnames(design$values))
  fields$constraints <- c(
    mask_rules(allowed, design),
    if (any(known$forbidden[, , 1])) edge_rules(known$forbidden, c(0, design$lags)),
    if (any(known$required)) edge_rules(known$required, c(0, design$lags), "required")
  )
  if (!is.null(design$findings)) {
    fields$adaptation <- c(
      design[intersect(c("steps", "tried_orders", "lag_bound"), names(design))],
      list(table = design$adaptations, words = design$findings)
    )
  }
  as_specification(fields)
}

#' Version 1 kept the outcome of a search for the order, and not its options
#' @param selection That of a fit, or `NULL`.
#' @param steps `character` or `NULL`. Those of adaptation, which bounds the search itself.
#' @noRd
saved_lag_search <- function(selection, steps) {
  if (!by_criterion(selection)) {
    return(if (!is.null(selection)) list())
  }
  criterion <- selection$criterion
  is_default <- criterion == "bic" && !"order" %in% steps
  compact(list(
    criterion = if (!is_default) criterion, max_p = if (is.null(steps)) nrow(selection$criteria)
  ))
}
