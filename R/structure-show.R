# Printing and tables of a causal structure.

# The printout lists edges between these probabilities, and roles below the last, as undecided.
# Wider bounds would bury the close calls among clear ones.
undecided <- c(edge_from = 0.25, edge_to = 0.85, role = 0.8)

#' @export
coef.varcause_structure <- function(object, ...) just(coef(object$local), ...)

#' @export
confint.varcause_structure <- function(object, parm, level = object$local$level, ...) {
  confint(object$local, parm, level, ...)
}

#' @export
as.data.frame.varcause_structure <- function(x, ...) {
  no_options(...)
  own <- as.data.frame(x$local)[own_shares(x), ]
  nodes <- x$nodes[c("series", "class", "level", "role", "probability", "isolated")]
  data.frame(nodes, share = own$estimate, own[c("lower", "upper")], row.names = NULL)
}

#' Each exogenous series' row among the local shares; `NA` for a follower
#' @param x A `varcause_structure`.
#' @noRd
own_shares <- function(x) {
  replace(which(diag(length(x$series)) == 1), x$nodes$level > 1, NA)
}

#' @export
table_limits.varcause_structure <- function(x, table, level) { # nolint: object_name_linter.
  table_limits(x$local, as.data.frame(x$local), level)[own_shares(x), , drop = FALSE]
}

#' "a 60% (40% to 75%), b 40% (...)" for the largest sources of one effect
#' @param shares `data.frame`. The long form of the local shares.
#' @param effect `character(1)`.
#' @param least `numeric(1)`. Shares up to this are left out.
#' @noRd
source_line <- function(shares, effect, least) {
  rows <- shares[shares$effect == effect & shares$estimate > least, ]
  rows <- rows[order(-rows$estimate), ]
  limits <- if (!anyNA(rows$lower)) {
    paste0(" (", percent(rows$lower, 0), " to ", percent(rows$upper, 0), ")")
  }
  listing(paste0(rows$cause, " ", percent(rows$estimate, 0), limits), most = 5)
}

#' What the data leave open, as lines to print
#' @param x A `varcause_structure`.
#' @noRd
open_questions <- function(x) {
  edges <- x$edges
  verdict <- ifelse(edges$found, "kept", "left out")
  if (x$method != "posterior") {
    close <- which(edges$p_value > x$settings$alpha / 5 & edges$p_value < 2 * x$settings$alpha)
    return(
      sprintf("%s -> %s: p = %.3f, %s", edges$cause, edges$effect, edges$p_value, verdict)[close]
    )
  }
  chance <- edges$probability
  close <- which(chance > undecided[["edge_from"]] & chance < undecided[["edge_to"]])
  lines <- sprintf("%s -> %s: probability %.2f, %s", edges$cause, edges$effect, chance, verdict)
  nodes <- x$nodes[x$nodes$probability < undecided[["role"]], ]
  c(
    sprintf("whether %s is %s: probability %.2f", nodes$series, nodes$role, nodes$probability),
    lines[close[order(-chance[close])]]
  )
}

#' @export
print.varcause_structure <- function(x, ...) {
  say("Causal structure of ", length(x$series), " series: ", counted(sum(x$edges$found), "edge"))
  cat("\n")
  if (length(x$series) > 15) show_outline(x) else show_hierarchy(x)
  cat("\n")
  show_model(x$model)
  say("Method: ", switch(x$method,
    posterior = paste0("posterior; edges kept above probability ", x$settings$threshold, "."),
    granger = paste0(
      "Granger tests at ", percent(x$settings$alpha), ", adjusted by ", x$settings$adjust, "."
    ),
    shares = paste0(
      "bootstrapped responses at ", percent(x$settings$alpha), "; an edge may be indirect."
    ),
    hu = "Hu's algorithms, which are for replication and rarely find the true structure."
  ))
  show_intervals(
    x$local$bootstrap, x$model, " They cover ", percent(x$local$level),
    if (isTRUE(x$local$bootstrap$over_graphs)) ", the doubt about the graph included." else "."
  )
  show_doubts(x, ...)
}

#' Print a large structure in a few lines: its shape, and the series that matter most
#' @param x A `varcause_structure`.
#' @noRd
show_outline <- function(x) {
  nodes <- x$nodes
  edges <- causal_edges(x)
  count <- function(names) tabulate(match(names, x$series), length(x$series))
  share <- colMeans(coef(x))
  exogenous <- ifelse(nodes$role == "exogenous", nodes$probability, 1 - nodes$probability)
  first <- order(-share, -count(edges$cause))[1:8]
  say(
    sum(nodes$level == 1 & !nodes$isolated), " series drive, ", sum(nodes$level > 1),
    " follow and ", sum(nodes$level == 1 & nodes$isolated), " are isolated, in ",
    counted(nrow(x$classes), "class", "classes"), " on ", counted(max(nodes$level), "level"),
    ". The largest class has ", max(lengths(x$members)), " series. ",
    "Most of the system's movement traces back to:"
  )
  cat("\n")
  show_table(list(
    series = x$series[first], share = percent(share[first], 1), class = nodes$class[first],
    `edges out` = count(edges$cause)[first], `edges in` = count(edges$effect)[first],
    exogenous = if (x$method == "posterior") sprintf("%.2f", exogenous[first])
  ))
  cat("\n")
  say(
    "The data leave ", counted(length(open_questions(x)), "edge or role", "edges or roles"),
    " in doubt. `as.data.frame()` has every series' role, `causal_edges()` the edges and `coef()` ",
    "the shares."
  )
}

#' Print every series of a structure
#' @param x A `varcause_structure`.
#' @noRd
show_hierarchy <- function(x) {
  nodes <- x$nodes[order(x$nodes$class), ]
  show_table(list(
    series = nodes$series, class = nodes$class, level = nodes$level,
    role = paste0(nodes$role, ifelse(nodes$isolated, ", isolated", "")),
    probability = if (x$method == "posterior") sprintf("%.2f", nodes$probability)
  ))
  cat("\n")
  say(
    "Exogenous classes drive the system: no other series",
    if (is.null(x[["shared"]])) "' past helps to predict them. " else " acts on them. ",
    "Endogenous series follow. Series in one class drive each other."
  )
  unshown <- nodes$series[(nodes$role == "exogenous") != (nodes$level == 1)]
  if (length(unshown) > 0) {
    say(
      "The likelier role of ", listing(unshown), " rests on edges that each fall short of the ",
      "threshold. The levels and shares follow the edges that are kept, and so do not show it."
    )
  }
  shares <- as.data.frame(x$local)
  # Means over graphs are seldom exactly zero, so those that would print as 0% are left out.
  least <- if (is.null(posterior_of(x))) 0 else 0.005
  shared <- which(x$classes$role == "exogenous" & lengths(x$members) > 1)
  heading <- paste("Shares", if (least > 0) "behind" else "within", "each exogenous class:")
  show_lines(heading, vapply(shared, function(class) {
    paste0("class ", class, ": ", source_line(shares, x$members[[class]][1], least))
  }, ""))
  followers <- nodes$series[nodes$level > 1]
  show_lines("Where each follower's movement traces back to:", vapply(followers, function(effect) {
    paste0(effect, ": ", source_line(shares, effect, least))
  }, ""))
  edges <- causal_edges(x)
  channels <- c(
    levels = "Edges through levels, which tie an effect to its cause:",
    differences = "Edges through differences alone, which pass on changes:"
  )
  labels <- paste(edges$cause, "->", edges$effect)
  show_edges <- function(heading, chosen) {
    if (any(chosen)) show_lines(heading, listing(labels[chosen], most = 12))
  }
  for (channel in names(channels)) show_edges(channels[[channel]], edges$through %in% channel)
  show_edges("Links within the period:", edges$lag %in% 0)
  show_lines("Move together, with no known direction:", if (NROW(x[["shared"]]) > 0) {
    listing(paste(x$shared$first, "--", x$shared$second), most = 12)
  })
  show_lines("Circular chains:", vapply(x$chains, function(chain) {
    paste(c(chain, chain[1]), collapse = " -> ")
  }, ""))
  show_lines("The data cannot decide:", open_questions(x))
}

#' @export
find_doubts.varcause_structure <- function(x) { # nolint: object_name_linter.
  # The joint posterior models correlated shocks, and keeps its own doubts in the fit.
  if (!is.null(posterior_of(x))) {
    return(rbind(posterior_hinge(x$model), NextMethod()))
  }
  pairs <- sprintf(
    "%s with %s (%.2f)", x$correlated$first, x$correlated$second, x$correlated$correlation
  )
  correlated <- if (length(pairs) > 0) {
    evidence <- paste0(
      "the shocks of ", listing(pairs, most = 3), "; a link within the period or a missing driver ",
      "could change their classes"
    )
    hidden <- if (!selects(x$model)) ", and `hidden_var(y)` allows a missing driver"
    new_doubt("correlated_shocks", evidence, paste0("`varcause(y)` looks for such links", hidden))
  }
  rbind(NextMethod(), correlated, if (isFALSE(x$sampling$settled)) {
    evidence <- paste("its chains still disagree after", counted(x$sampling$draws, "draw"))
    longer <- format(4 * x$sampling$draws, scientific = FALSE)
    new_doubt("chains", evidence, paste0("`n_draws = ", longer, "`"))
  })
}

#' @export
summary.varcause_structure <- function(object, ...) {
  shares <- as.data.frame(object$local)
  new_summary(object, ..., tables = list(
    Classes = object$classes, Edges = causal_edges(object),
    `Which class reaches which` = object$class_reach, `Local shares` = shares[shares$estimate > 0, ]
  ))
}
