# Checks of single arguments. Each returns the value in the form that later code relies on.

#' @param value Any object.
#' @param name `character(1)`. The argument's name.
#' @param wanted `character(1)`. What it must be.
#' @param hint `character` or `NULL`.
#' @noRd
reject <- function(value, name, wanted, hint = NULL) {
  fail("`", name, "` must be ", wanted, ", not ", describe(value), ".", hint = hint)
}

#' @param value Any object.
#' @noRd
is_number <- function(value) {
  is.numeric(value) && length(value) == 1 && !is.na(value)
}

#' @param value Any object.
#' @param lowest `numeric(1)`.
#' @noRd
are_counts <- function(value, lowest = 1) {
  is.numeric(value) && length(value) > 0 && all(is.finite(value)) &&
    all(value == round(value) & value >= lowest)
}

#' @inheritParams reject
#' @param lowest `numeric(1)`.
#' @param infinite `logical(1)`. Whether `Inf` is allowed.
#' @noRd
check_count <- function(value, name, lowest = 1, infinite = FALSE) {
  if (missing(value)) fail("`", name, "` is missing. Give a whole number of at least ", lowest, ".")
  if (infinite && identical(value, Inf)) {
    return(Inf)
  }
  if (length(value) != 1 || !are_counts(value, lowest)) {
    reject(value, name, paste0("a whole number of at least ", lowest, if (infinite) ", or Inf"))
  }
  if (value > 1e9) reject(value, name, "at most 1e9")
  as.integer(value)
}

#' @inheritParams reject
#' @noRd
check_fraction <- function(value, name) {
  if (!is_number(value) || value <= 0 || value >= 1) reject(value, name, "a number between 0 and 1")
  as.vector(value)
}

#' @inheritParams reject
#' @noRd
check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) reject(value, name, "TRUE or FALSE")
  isTRUE(value)
}

#' One of a set of words, in any case; the whole set stands for its first word
#' @inheritParams reject
#' @param choices `character`.
#' @noRd
check_option <- function(value, name, choices) {
  if (identical(value, choices)) {
    return(choices[1])
  }
  found <- if (rlang::is_string(value)) match(tolower(value), tolower(choices)) else NA
  if (is.na(found)) reject(value, name, quoted(choices, "or"))
  choices[found]
}

#' Names of series
#' @inheritParams reject
#' @param series `character`. The names that exist. Its attribute `set_aside` may list, for each
#'   series that a model has left out, those that determine it.
#' @param single `logical(1)`. Whether exactly one is needed.
#' @noRd
check_series <- function(value, name, series, single = FALSE) {
  available <- paste0("The series are ", quoted(series), ".")
  if (missing(value)) fail("`", name, "` is missing.", hint = available)
  if (is.factor(value)) value <- as.character(value)
  if (!is.character(value) || length(value) == 0 || (single && length(value) > 1)) {
    reject(value, name, if (single) "the name of one series" else "names of series", available)
  }
  unknown <- setdiff(value, series)
  sources <- attr(series, "set_aside")
  lost <- intersect(unknown, names(sources))
  if (length(lost) > 0) {
    fail("The model has set aside ", quoted(lost[1]), ", which follows exactly from others.",
      hint = paste0("To keep it, remove one of ", quoted(sources[[lost[1]]]), " from the data.")
    )
  }
  if (length(unknown) > 0) {
    fail("`", name, "` names ", quoted(unknown), ", which the data do not have.", hint = available)
  }
  if (anyDuplicated(value)) {
    fail("`", name, "` names ", quoted(unique(value[duplicated(value)])), " more than once.")
  }
  as.vector(value)
}

#' Names for columns: as given, or numbered where there are none
#' @param names `character` or `NULL`.
#' @param count `integer(1)`.
#' @param prefix `character(1)`.
#' @noRd
complete_names <- function(names, count, prefix = "y") {
  names <- as.character(names %||% character(count))
  # Bytes that are not valid text come from a file in a legacy code page.
  names[!validEnc(names)] <- iconv(names[!validEnc(names)], "latin1", "UTF-8")
  blank <- is.na(names) | names == ""
  names[blank] <- paste0(prefix, which(blank))
  if (anyDuplicated(names)) {
    fail("The name ", quoted(unique(names[duplicated(names)])), " is duplicated.",
      hint = "Give each series its own name."
    )
  }
  names
}

#' Arrange the first two dimensions of an `[effect, cause]` array in the order of `series`
#' @param value `matrix` or 3-way `array`.
#' @param name `character(1)`.
#' @param series `character`.
#' @noRd
align_square <- function(value, name, series) {
  n <- length(series)
  if (!length(dim(value)) %in% 2:3 || any(dim(value)[1:2] != n)) {
    reject(value, name, paste0("a ", n, " x ", n, " matrix [effect, cause]"))
  }
  places <- lapply(1:2, function(side) {
    labels <- dimnames(value)[[side]] %||% dimnames(value)[[3 - side]] %||% series
    match(series, check_series(labels, name, series))
  })
  if (is.matrix(value)) {
    value[places[[1]], places[[2]], drop = FALSE]
  } else {
    value[places[[1]], places[[2]], , drop = FALSE]
  }
}

# What other packages call our arguments.
foreign_arguments <- c(
  order = "p", lag = "p", lag.max = "max_p", maxlags = "max_p", ic = "criterion",
  type = "deterministic", exogen = "xreg", n.ahead = "horizon", runs = "n_boot", nboot = "n_boot",
  na.action = "na_action", impulse = "cause", response = "effect"
)

#' Refuse arguments that nothing will use
#' @param dots `list`. The contents of `...`.
#' @param known `character`. Names that are passed on.
#' @noRd
check_dots <- function(dots, known = character()) {
  names <- rlang::names2(dots)
  if (any(names == "")) {
    fail(
      "An argument has no name: ", describe(dots[[which(names == "")[1]]]), ".",
      hint = "Name every option, as in `p = 2`."
    )
  }
  unknown <- setdiff(names, known)
  if (length(unknown) > 0) {
    ours <- foreign_arguments[unknown[1]]
    fail("Unknown argument ", in_code(unknown), ".",
      hint = if (!is.na(ours)) paste0("Did you mean `", ours, "`?")
    )
  }
  if (anyDuplicated(names)) fail("`", names[duplicated(names)][1], "` is given twice.")
}

#' The value of an argument that has two names
#' @param ... Both, by name; `NULL` if not given.
#' @noRd
either_name <- function(...) {
  given <- compact(list(...))
  if (length(given) > 1) fail("Give only one of ", in_code(names(given)), ", which mean the same.")
  if (length(given) > 0) given[[1]]
}

#' Refuse options that the chosen method would ignore
#' @param given `character`. Their names.
#' @param choice `character(1)`. The choice that makes them useless.
#' @param signal `function`. `caution` where a release accepted them.
#' @noRd
refuse_unused <- function(given, choice, signal = fail) {
  if (length(given) > 0) signal(in_code(given), " has no effect with `", choice, "`.")
}

#' Refuse the arguments of a method that has no options, except a few that R's own functions pass
#' @param ... The method's.
#' @noRd
no_options <- function(...) {
  harmless <- c("optional", "stringsAsFactors", "use.fallback", "complete")
  if (...length() > 0) check_dots(list(...), harmless)
}

#' Warn of unknown arguments, in generics that other packages call with options of their own
#' @inheritParams no_options
#' @noRd
warn_of_options <- function(...) {
  given <- setdiff(rlang::names2(compact(list(...))), c("coef_rename", "vcov_type"))
  if (length(given) > 0) caution("Ignored the unknown argument ", in_code(given), ".")
}

#' Two groups of series that do not overlap
#' @param cause,effect Any objects.
#' @param series `character`.
#' @param single `logical(1)`. Whether each is one series.
#' @param names `character(2)`. The arguments' names.
#' @return `list(cause, effect)`.
#' @noRd
check_sides <- function(cause, effect, series, single = FALSE, names = c("cause", "effect")) {
  cause <- check_series(cause, names[1], series, single)
  effect <- check_series(effect, names[2], series, single)
  both <- intersect(cause, effect)
  if (length(both) > 0) fail("`", names[1], "` and `", names[2], "` both name ", quoted(both), ".")
  list(cause = cause, effect = effect)
}

#' A square matrix with its sides named
#' @param values `numeric` or `logical`.
#' @param series `character`.
#' @noRd
by_pair <- function(values, series) {
  matrix(values, length(series), length(series), dimnames = list(effect = series, cause = series))
}

#' Those arguments of the calling function whose values differ from their defaults
#'
#' Typing a default therefore changes nothing. A set of choices stands for its first.
#' @param names `character`.
#' @param frame The function's `environment`.
#' @noRd
stated_arguments <- function(names, frame = parent.frame()) {
  defaults <- formals(rlang::frame_fn(frame))
  Filter(function(name) {
    value <- frame[[name]]
    default <- eval(defaults[[name]], frame)
    same_number <- is_number(value) && is_number(default) && value == default
    !same_number && !identical(value, default) && !identical(value, default[1])
  }, names)
}

#' @param value `numeric(1)`.
#' @param bounds Named `numeric`, with the `fewest` and the `most`.
#' @noRd
clamp <- function(value, bounds) min(max(value, bounds[["fewest"]]), bounds[["most"]])

#' A list without its `NULL` entries
#' @param values `list`.
#' @noRd
compact <- function(values) Filter(Negate(is.null), values)
