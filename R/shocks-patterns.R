# From the user's orders, zeros and signs to a scheme; see var-structural.R.

#' @param model A `varcause_model`.
#' @param order,zeros,signs,steps As in [identify_shocks()].
#' @noRd
cholesky_scheme <- function(model, order = model$series) {
  order <- check_order(order, "cholesky", model)
  list(
    method = "cholesky", names = stats::setNames(nm = order),
    words = paste("Cholesky, in the order", listing(order, "then"))
  )
}

#' @inheritParams cholesky_scheme
#' @noRd
long_run_scheme <- function(model, order = NULL, zeros = NULL) {
  if (!is.null(zeros)) {
    refuse_unused(if (!is.null(order)) "order", "zeros")
    return(zero_scheme(model, if (is.matrix(zeros)) list(long_run = zeros) else zeros))
  }
  order <- check_order(order %||% model$series, "cholesky", model)
  list(method = "restrictions", names = stats::setNames(nm = order), by_order = TRUE)
}

#' @inheritParams cholesky_scheme
#' @noRd
zero_scheme <- function(model, zeros = NULL) {
  if (is.null(zeros)) fail("`zeros` is missing. Give a matrix [series, shock] of 0 and NA.")
  if (!is.list(zeros) || is.data.frame(zeros)) zeros <- list(impact = zeros)
  are_known <- all(rlang::names2(zeros) %in% c("impact", "long_run"))
  if (length(zeros) == 0 || anyDuplicated(names(zeros)) || !are_known) {
    reject(zeros, "zeros", "a matrix, or a list of the matrices `impact` and `long_run`")
  }
  n <- length(model$series)
  patterns <- lapply(zeros, function(held) {
    if (!identical(dim(held), c(n, n))) reject(held, "zeros", paste("a", n, "x", n, "matrix"))
    read_pattern(held, "zeros", model, 0)
  })
  if (n_distinct(lapply(patterns, `[[`, "names")) > 1) {
    fail("The two matrices in `zeros` must have the same names in the same order.")
  }
  kinds <- c(impact = "on impact", long_run = "in the long run")[names(zeros)]
  list(
    method = "restrictions", names = patterns[[1]]$names, a = diag(n),
    b = patterns$impact$cells %||% matrix(NA_real_, n, n), long_run = patterns$long_run$cells,
    words = paste("by zeros", listing(kinds))
  )
}

#' @inheritParams cholesky_scheme
#' @noRd
sign_scheme <- function(model, signs = NULL, steps = 1) {
  if (is.null(signs)) fail("`signs` is missing. Give a matrix [series, shock] of 1, -1, 0 and NA.")
  if (is.atomic(signs) && is.null(dim(signs))) signs <- cbind(signs, deparse.level = 0)
  pattern <- read_pattern(signs, "signs", model, c(1, -1, 0))
  stated <- pattern$cells[, match(names(pattern$names), model$series), drop = FALSE]
  signed <- colSums(abs(stated) == 1, na.rm = TRUE)
  # In a full set of shocks, the others determine the last one.
  unsigned_allowed <- if (length(signed) == length(model$series)) 1 else 0
  if (sum(signed == 0) > unsigned_allowed) {
    fail("The shock ", quoted(pattern$names[signed == 0]), " has no 1 or -1 in `signs`.",
      hint = "Leave out the columns of shocks that you do not identify."
    )
  }
  if (!are_counts(steps, lowest = 0) || max(steps) > 1e4) {
    reject(steps, "steps", "a number of periods, or steps such as 0:5")
  }
  steps <- if (length(steps) == 1) seq_len(max(steps, 1)) - 1 else sort(unique(steps))
  is_span <- all(diff(steps) == 1) && length(steps) > 2
  when <- if (is_span) listing(range(steps), "to") else listing(steps)
  list(
    method = "signs", names = pattern$names, signs = pattern$cells, steps = steps,
    seed = draw_seed(),
    words = paste("by signs", if (max(steps) == 0) "on impact" else paste("at steps", when))
  )
}

#' A matrix `[series, shock]` of restrictions
#' @param pattern Any object.
#' @param name `character(1)`. The argument.
#' @inheritParams cholesky_scheme
#' @param allowed `numeric`. The values that it may have beside `NA`.
#' @return Its `cells`, with both sides in the order of the series, and the shocks' `names`.
#' @noRd
read_pattern <- function(pattern, name, model, allowed) {
  if (is.data.frame(pattern)) pattern <- as.matrix(pattern)
  series <- model$series
  wanted <- paste("a matrix [series, shock] of", listing(c(allowed, "NA")))
  if (!is.matrix(pattern) || length(pattern) == 0 || !all(pattern %in% c(allowed, NA))) {
    reject(pattern, name, wanted)
  }
  rows_fit <- !is.null(rownames(pattern)) || nrow(pattern) == length(series)
  if (!rows_fit || ncol(pattern) > length(series)) {
    wanted <- paste("a matrix for", length(series), "series, and at most as many shocks")
    reject(pattern, name, wanted)
  }
  rows <- check_series(rownames(pattern) %||% series, name, nameable(model))
  labels <- colnames(pattern)
  owners <- rep_len(labels %||% "", ncol(pattern))
  by_place <- !owners %in% series | duplicated(owners)
  owners[by_place] <- setdiff(c(rows, series), owners[!by_place])[seq_len(sum(by_place))]
  cells <- matrix(NA_real_, length(series), length(series))
  cells[match(rows, series), match(owners, series)] <- as.numeric(pattern)
  usual <- if (length(owners) == length(series)) owners else paste0("shock", seq_along(owners))
  labels <- if (is.null(labels)) usual else ifelse(labels == "", usual, labels)
  list(cells = cells, names = stats::setNames(labels, owners))
}
