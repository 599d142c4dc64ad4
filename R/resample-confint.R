# `confint()` for any result that has kept its draws.

#' @export
confint.varcause_result <- function(object, parm, level = own_level(object), ...) {
  check_dots(list(...))
  table <- as.data.frame(object)
  edges <- if (!is.null(table$cause)) list(paste(table$cause, "->", table$effect))
  keys <- intersect(c("time", "series", "lag", "horizon", "measure", "frequency"), names(table))
  if (all(table[["lag"]] == 1)) keys <- setdiff(keys, "lag")
  labels <- do.call(paste, c(edges, Map(paste, keys, table[keys]), sep = ", "))
  limits <- table_limits(object, table, level)
  chosen_limits(limits, labels, level, if (!missing(parm)) parm, table$effect %||% table$series)
}

#' Name limits as `confint()` does, and keep those that `parm` asks for
#' @param limits `numeric` matrix with two columns, or `NULL`.
#' @param labels,owners `character`. Each row's name, and the name by which `parm` chooses it.
#' @param level `numeric(1)`.
#' @param parm `character` or `NULL`.
#' @noRd
chosen_limits <- function(limits, labels, level, parm = NULL, owners = labels) {
  if (is.null(limits)) {
    fail("This result has no intervals.", hint = "They need data and `n_boot` above 0.")
  }
  dimnames(limits) <- list(labels, paste(format(50 * (1 + c(-1, 1) * level), TRUE, 3), "%"))
  if (!is.null(parm)) parm <- check_series(parm, "parm", unique(owners))
  limits[if (is.null(parm)) TRUE else order(match(owners, parm), na.last = NA), , drop = FALSE]
}

#' @export
table_limits.varcause_result <- function(x, table, level) { # nolint: object_name_linter.
  bootstrap <- x[["bootstrap"]]
  quantities <- bootstrap[["draws"]] %||% rbind(bootstrap[["std_error"]])
  rows <- bootstrap[["rows"]] %||% seq_len(NCOL(quantities))
  if (!is.null(quantities) && length(rows) == nrow(table)) {
    return(draw_limits(bootstrap, check_fraction(level, "level"))[rows, , drop = FALSE])
  }
  stored <- as.matrix(table[intersect(c("lower", "upper", "net_lower", "net_upper"), names(table))])
  if (!all(is.na(stored))) at_own_level(x, stored, level)
}

#' Limits without their draws, as older versions and very large jobs keep them
#' @param x A result.
#' @param limits `numeric` matrix, which is returned.
#' @param level `numeric(1)`.
#' @noRd
at_own_level <- function(x, limits, level) {
  if (!isTRUE(all.equal(level, own_level(x)))) {
    fail("This result has not kept its draws, so its intervals are for ", own_level(x), " only.",
      hint = "Compute it again with the `level` that you need."
    )
  }
  limits
}
