# The shared look of printouts.

#' Print a wrapped paragraph
#' @param ... `character`. Pasted together.
#' @noRd
say <- function(...) {
  writeLines(strwrap(paste0(...), width = min(getOption("width"), 100)))
}

#' Print columns side by side, the first aligned left and the others right
#' @param columns Named `list` of vectors; `NULL` ones are left out.
#' @param most `numeric(1)`. How many rows of a long table to show. Up to eight more are let in.
#' @param rest `character(1)`. Where the others are.
#' @noRd
show_table <- function(columns, most = 12, rest = "`as.data.frame()`") {
  columns <- compact(columns)
  rows <- length(columns[[1]])
  if (rows <= most + 8) most <- rows
  padded <- Map(function(cells, title, first) {
    cells <- c(title, as.character(utils::head(cells, most)))
    width <- nchar(cells, "width")
    space <- strrep(" ", max(width) - width)
    if (first) paste0(cells, space) else paste0(space, cells)
  }, columns, names(columns), seq_along(columns) == 1)
  writeLines(paste0("  ", do.call(paste, c(unname(padded), sep = "   "))))
  if (rows > most) {
    say("... and ", counted(rows - most, "more", "more"), "; ", rest, " has them all.")
  }
}

#' Print a matrix, or its corner if it is large
#' @param values `matrix`.
#' @noRd
show_matrix <- function(values) {
  shown <- pmin(dim(values), 12)
  print(values[seq_len(shown[1]), seq_len(shown[2]), drop = FALSE], quote = FALSE, right = TRUE)
  if (any(shown < dim(values))) {
    say("... a corner of ", nrow(values), " x ", ncol(values), "; `as.data.frame()` has it all.")
  }
}

#' Print a matrix of shares, or if it is large, those between different series that are greatest
#' @param shares `numeric` matrix `[effect, cause]`.
#' @noRd
show_shares <- function(shares) {
  if (ncol(shares) <= 12) {
    return(show_matrix(percent(shares, 1)))
  }
  table <- pair_table(shares, "share")
  table <- table[table$cause != table$effect & table$share > 0, ]
  table <- utils::head(table[order(-table$share), ], 12)
  show_table(list(effect = table$effect, cause = table$cause, share = percent(table$share, 1)))
  say(
    "... the largest between different series, of ", nrow(shares), " x ", ncol(shares),
    "; `coef()` has them all."
  )
}

#' @param share `numeric`.
#' @param digits `integer(1)` or `NULL` for as many as needed.
#' @noRd
percent <- function(share, digits = NULL) {
  text <- if (is.null(digits)) signif(100 * share, 6) else sprintf("%.*f", digits, 100 * share)
  replace(share, TRUE, paste0(text, "%"))
}

#' @param lower,upper `numeric`.
#' @param digits `integer(1)`.
#' @noRd
percent_range <- function(lower, upper, digits = 1) {
  aligned <- function(shares) format(percent(shares, digits), justify = "right")
  paste(aligned(lower), "to", aligned(upper))
}

#' @param p `numeric`.
#' @param equals,absent `character(1)`. What goes before an exact value, and what stands for `NA`.
#' @noRd
format_p <- function(p, equals = "", absent = paste0(equals, "NA")) {
  ifelse(is.na(p), absent, ifelse(p < 0.001, "< 0.001", paste0(equals, sprintf("%.3f", p))))
}

#' "{a, b}"
#' @param members `character`.
#' @noRd
class_label <- function(members) {
  if (length(members) > 8) members <- c(members[1:7], paste("and", length(members) - 7, "more"))
  paste0("{", paste(members, collapse = ", "), "}")
}

#' @param values `numeric`.
#' @noRd
three_figures <- function(values) {
  trimws(formatC(values, digits = 3, format = "g"))
}

#' Print lines under a heading, leaving out the tail of a long list
#' @param heading `character(1)`.
#' @param lines `character`.
#' @param most `numeric(1)`.
#' @noRd
show_lines <- function(heading, lines, most = 15) {
  if (length(lines) == 0) {
    return(invisible())
  }
  cat("\n")
  say(heading)
  if (length(lines) > most) {
    lines <- c(lines[seq_len(most - 1)], paste("... and", length(lines) - most + 1, "more"))
  }
  writeLines(strwrap(lines, width = min(getOption("width"), 100), indent = 2, exdent = 4))
}

#' @param words `character`.
#' @noRd
capitalised <- function(words) {
  paste0(toupper(substr(words, 1, 1)), substring(words, 2))
}

#' "a - 0.5 b + 2": a weighted sum, cut short if it is long
#' @param weights Named `numeric`. A constant has no name.
#' @noRd
combination_words <- function(weights) {
  weights <- weights[weights != 0]
  signs <- ifelse(weights < 0, "- ", c("", rep("+ ", length(weights) - 1)))
  sizes <- ifelse(abs(weights) == 1 & names(weights) != "", "", three_figures(abs(weights)))
  terms <- paste0(signs, trimws(paste(sizes, names(weights))))
  if (length(terms) > 8) terms <- c(terms[1:7], "+ ...")
  paste(terms, collapse = " ")
}
