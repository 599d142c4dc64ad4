#' Which of the eight causality patterns holds between two series
#'
#' Makes three decisions: does the first series cause the second, does the second cause the first,
#' and are they related within a period? The \eqn{2^3} outcomes are Pierce and Haugh's Table 1.
#' Holm's method keeps the chance of claiming any relation that is absent at most `alpha`.
#'
#' The directions come from [granger_test()] (`"direct"`), [haugh_test()], [sims_test()] or
#' [varma_test()], with their defaults. The instantaneous decision always comes from
#' [instantaneous_test()], since the other methods' lag-0 statistics are not valid under feedback.
#' Other series in `x` are ignored.
#'
#' @section Notation:
#' `->`, `<-` and `<->` show the directions. With instantaneous causality they become `=>`, `<=`
#' and `<=>`, and `--` is instantaneous causality alone. The code lists the three decisions as
#' digits.
#'
#' @inheritParams causal_structure
#' @param vcov,hac_lags As in [granger_test()], for `"direct"`.
#' @param pair `character(2)`. The two series; not needed if `x` has only two.
#' @param method `character`. One or more of `"direct"`, `"haugh"`, `"sims"` and `"varma"`; `"all"`
#'   stands for the first three. The first gives the result; the others are shown beside it.
#' @param alpha `numeric(1)`. The error rate across the three decisions.
#' @return A `varcause_pattern`: a list with `pattern`, the logical `forward`, `backward` and
#'   `instantaneous`; its `words`, `notation` and `code`; `events`, which of Table 2's events hold;
#'   `patterns`, one row per method; and `tests`. [causal_edges()] gives the directed part.
#' @inherit haugh_test references
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "m1")]))
#' causality_pattern(growth, pair = c("realcons", "realgdp"), method = "all")
#' @export
causality_pattern <- function(x, ..., pair = NULL, method = "direct", alpha = 0.05, vcov = NULL,
                              hac_lags = NULL) {
  known <- c("direct", "haugh", "sims", "varma")
  if (!is.character(method) || length(method) == 0) {
    reject(method, "method", quoted(c(known, "all"), "or"))
  }
  method <- vapply(method, check_option, "", "method", c(known, "all"), USE.NAMES = FALSE)
  method <- setdiff(c(method, if ("all" %in% method) setdiff(known, "varma")), "all")
  alpha <- check_fraction(alpha, "alpha")
  if (!is.null(pair) && length(pair) != 2) reject(pair, "pair", "the names of two series")
  fit <- if (is.null(pair)) as_test_fit(x, ...) else fit_chosen(x, list(pair = pair), ...)
  pair <- fit$series
  if (length(pair) > 2) {
    fail("Choose two series with `pair`.", hint = paste0("The series are ", quoted(pair), "."))
  }
  if (!"direct" %in% method) {
    refuse_unused(stated_arguments(c("vcov", "hac_lags")), paste0("method = \"", method[1], "\""))
  }
  routines <- list(
    direct = function(...) granger_test(..., vcov = vcov, hac_lags = hac_lags),
    haugh = haugh_test, sims = sims_test, varma = varma_test
  )
  same_period <- instantaneous_test(fit, pair[1], pair[2])$p.value
  tests <- do.call(rbind, lapply(method, function(name) {
    directed_p <- function(cause, effect) routines[[name]](fit, cause, effect)$p.value
    p_value <- c(directed_p(pair[1], pair[2]), directed_p(pair[2], pair[1]), same_period)
    data.frame(
      cause = pair[c(1, 2, 1)], effect = pair[c(2, 1, 2)], method = name,
      decision = c("forward", "backward", "instantaneous"),
      p_value = stats::p.adjust(p_value, "holm"), p_unadjusted = p_value
    )
  }))
  tests$found <- tests$p_value <= alpha
  found <- split(stats::setNames(tests$found, tests$decision), tests$method)[method]
  described <- lapply(unname(found), describe_pattern, pair)
  directed <- tests[tests$method == method[1] & tests$decision != "instantaneous", ]
  sizes <- pair_tests(fit)
  at <- cbind(match(directed$effect, pair), match(directed$cause, pair))
  edges <- data.frame(directed[c("cause", "effect")],
    lag = sizes$lag[at], estimate = sizes$geweke[at], directed[c("p_value", "found")]
  )
  fields <- c(list(pattern = found[[1]]), described[[1]], list(
    events = pattern_events(found[[1]], pair), patterns = cbind(method, do.call(rbind, described)),
    tests = tests, edges = edges, series = pair, alpha = alpha, model = fit
  ))
  new_result(fields, c("varcause_pattern", "varcause_graph"))
}

#' @param found `logical(3)`, named `forward`, `backward` and `instantaneous`.
#' @param pair `character(2)`.
#' @noRd
describe_pattern <- function(found, pair) {
  instant <- found[["instantaneous"]]
  n_directions <- found[["forward"]] + found[["backward"]]
  # The place among none, forward, backward and both.
  direction <- 1 + found[["forward"]] + 2 * found[["backward"]]
  arrows <- if (instant) c("--", "=>", "<=", "<=>") else c("  ", "->", "<-", "<->")
  lagged <- c(
    paste(listing(pair), "are related"), paste(pair, "causes", rev(pair)),
    paste("there is feedback between", listing(pair))
  )[direction]
  instantly <- if (n_directions == 0) " instantaneously" else ", and instantaneously too"
  unseen <- c("a lagged relation", "the reverse", "an instantaneous relation")
  unseen <- unseen[c(n_directions == 0, n_directions == 1, !instant)]
  caveat <- if (length(unseen) > 0) paste("; no evidence of", listing(unseen, "or of"))
  words <- if (any(found)) {
    paste0(lagged, if (instant) instantly, caveat)
  } else {
    paste("no evidence of a relation between", listing(pair))
  }
  data.frame(
    code = paste(as.integer(found), collapse = ""),
    notation = paste0("(", pair[1], " ", arrows[direction], " ", pair[2], ")"), words = words
  )
}

#' Table 2's events, with VI corrected to mean what its words say
#' @inheritParams describe_pattern
#' @noRd
pattern_events <- function(found, pair) {
  forward <- found[[1]]
  backward <- found[[2]]
  instant <- found[[3]]
  templates <- c(
    I = "%1$s causes %2$s", II = "%1$s causes %2$s instantaneously", III = "%2$s causes %1$s",
    IV = "%2$s causes %1$s instantaneously", V = "feedback between %1$s and %2$s",
    VI = "%1$s causes %2$s but not instantaneously", VII = "%2$s does not cause %1$s",
    VIII = "%2$s does not cause %1$s at all", IXa = "one-way causality from %1$s to %2$s",
    IXb = "one-way causality from %1$s to %2$s, none instantaneous",
    X = "%1$s and %2$s are related at most instantaneously",
    XI = "%1$s and %2$s are related instantaneously and in no other way",
    XII = "no relation between %1$s and %2$s is found"
  )
  holds <- c(
    I = forward, II = instant, III = backward, IV = instant, V = forward & backward,
    VI = forward & !instant, VII = !backward, VIII = !backward & !instant,
    IXa = forward & !backward, IXb = forward & !backward & !instant, X = !forward & !backward,
    XI = !forward & !backward & instant, XII = !any(found)
  )
  description <- sprintf(templates, pair[1], pair[2])
  data.frame(event = names(templates), description, holds, row.names = NULL)
}

#' @export
as.data.frame.varcause_pattern <- function(x, ...) just(x$tests, ...)

#' @export
print.varcause_pattern <- function(x, ...) {
  say("Causality pattern: ", x$words, ".")
  cat("\n")
  p_values <- split(format_p(x$tests$p_value), x$tests$decision)[names(x$pattern)]
  names(p_values) <- c(paste(x$series, "->", rev(x$series)), "instantaneous")
  show_table(c(list(method = x$patterns$method), p_values, list(pattern = x$patterns$notation)))
  cat("\n")
  if (length(unique(x$patterns$code)) > 1) {
    say("The methods disagree, so the verdict depends on how autocorrelation is treated.")
  }
  say(
    "The p-values are adjusted by Holm's method: the chance of claiming any absent relation is at ",
    "most ", percent(x$alpha), ". A relation that is not claimed may still exist."
  )
  events <- toString(x$events$event[x$events$holds])
  say("Events of Pierce and Haugh that fit these decisions: ", events, "; see `summary()`.")
  show_model(x$model)
  show_doubts(x, ...)
}

#' @export
summary.varcause_pattern <- function(object, ...) {
  new_summary(object, list(Events = object$events, Tests = object$tests), ...)
}

#' @export
plot.varcause_pattern <- function(x, ...) {
  no_options(...)
  table <- x$tests
  table$method <- factor(table$method, x$patterns$method)
  table$verdict <- factor(ifelse(table$found, "found", "not found"), c("found", "not found"))
  table$label <- paste0(c("", "", "same period, "), "p ", format_p(table$p_value, "= "))
  table[c("x", "y")] <- lapply(list(c(-1, 1, -1), c(1, -1, 0)), rep_len, nrow(table))
  links <- function(rows, ...) {
    mapping <- ggplot2::aes(xend = -.data$x, yend = .data$y, colour = .data$verdict,
      linewidth = .data$verdict
    )
    ggplot2::geom_segment(mapping, table[rows, ], ...)
  }
  arrow <- ggplot2::arrow(20, ggplot2::unit(3, "mm"), type = "closed")
  lagged <- table$decision != "instantaneous"
  nodes <- data.frame(x = c(-1.55, 1.55), y = 0, label = folded(x$series, 14))
  ggplot2::ggplot(table, ggplot2::aes(.data$x, .data$y)) +
    links(lagged, linejoin = "mitre", arrow = arrow) +
    links(!lagged, linetype = "22", show.legend = FALSE) +
    ggplot2::geom_text(ggplot2::aes(0, label = .data$label), size = 3, vjust = -0.6) +
    ggplot2::geom_label(ggplot2::aes(label = .data$label), nodes, fill = ink$pale, size = 4) +
    ggplot2::scale_colour_manual(NULL, values = c(found = ink$main, `not found` = "grey75")) +
    ggplot2::scale_linewidth_manual(NULL, values = c(found = 1, `not found` = 0.3)) +
    ggplot2::expand_limits(x = c(-2, 2), y = c(-1, 1) * max(1.8, 4 / nlevels(table$method))) +
    (if (nlevels(table$method) > 1) ggplot2::facet_grid(rows = "method")) +
    graph_style(paste("Causality pattern", x$notation), paste0(x$words, "; adjusted p-values"))
}
