#' When did one series help to forecast another?
#'
#' Computes the Wald statistic of [granger_test()] on many subsamples of the sample, and dates the
#' episodes in which it is significant (Shi, Phillips and Hurn 2018, 2020). There are three
#' sequences, each with one value for every end of a window:
#' * `"forward"`: the subsample from the first row;
#' * `"rolling"`: the last `window` rows;
#' * `"recursive"`: the largest statistic over all subsamples of at least `window` rows. It has the
#'   most power for episodes of unknown length, and its cost grows with the square of the rows.
#'
#' The critical value is a percentile of the *peak* of the whole sequence, in samples drawn without
#' causality. So `alpha` is the chance of finding any episode at all where there is none. The
#' default wild bootstrap keeps each period's volatility, so that also holds if volatility changes.
#' `vcov = "HC0"` makes the statistic itself robust, as in the papers; the cost of the recursive
#' sequence then grows with the cube of the rows, and is about 20 times as high at 600 rows. Where
#' the cause moves in only a few rows, as a pegged rate does, that covariance is unreliable, so the
#' statistic is capped at the textbook one.
#'
#' An episode runs from the first to the last window's end at which the sequence is above the
#' critical value. Evidence takes time to build up and stays in later windows, so both dates are
#' late, and a forward or recursive episode may never end. The subsample with the episode's largest
#' statistic, `from` and `to`, is the better estimate of when the effect was at work.
#'
#' As in [rolling_causality()], the lags and adaptations come from the whole sample.
#'
#' @inheritParams granger_test
#' @inheritParams varcause-resampling
#' @param x Data (see [varcause-input]), a [fit_var()] or a `varest`.
#' @param window `integer(1)`. The shortest subsample, including the rows that serve only as lags.
#'   By default a fifth of the rows, or more if the model needs it.
#' @param method `character`. The sequences to compute. The first gives the result.
#' @param vcov `character(1)`. `"const"`, the textbook covariance, or `"HC0"` (`"HC"`), White's.
#' @param alpha `numeric(1)`. The chance of any false episode.
#' @param n_boot `integer(1)`. The number of samples drawn under the null.
#' @param scheme `character(1)`. `"wild"`, `"residual"` or `"block"`; see [varcause-resampling].
#' @return An `htest` whose statistic is the peak of the first sequence, with
#' * `episodes`, a data frame of that sequence's: `start`, `end`, the `peak` statistic with its
#'   subsample `from` and `to`, and the peak's `p_value`;
#' * `sequences`, a data frame with each `method`'s `statistic` and `critical` value by `time`;
#' * `methods`, each sequence's peak, critical value, p-value and number of episodes.
#'
#' `plot()` draws the sequences and shades their episodes.
#' @references Shi, S., Phillips, P. C. B. and Hurn, S. (2018). Change detection and the causal
#'   impact of the yield curve. *Journal of Time Series Analysis*, 39, 966-987.
#'
#' Shi, S., Hurn, S. and Phillips, P. C. B. (2020). Causal change detection in possibly integrated
#' systems: revisiting the money-income relationship. *Journal of Financial Econometrics*, 18,
#' 158-180.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons")]))
#' set.seed(1)
#' test <- evolving_granger_test(growth, cause = "realcons", effect = "realgdp", window = 40)
#' test
#' plot(test)
#' @export
evolving_granger_test <- function(x, cause, effect = NULL, ..., window = NULL,
                                  method = c("recursive", "rolling", "forward"), extra_lags = NULL,
                                  vcov = "const", alpha = 0.05, n_boot = 499, scheme = "wild",
                                  block_length = NULL, threads = getOption("varcause.threads", 2)) {
  if (!is.character(method) || length(method) == 0) {
    reject(method, "method", quoted(wald_sequences, "or"))
  }
  method <- unique(vapply(method, check_option, "", "method", wald_sequences, USE.NAMES = FALSE))
  robust <- check_option(vcov, "vcov", c("const", "HC0", "HC")) != "const"
  alpha <- check_fraction(alpha, "alpha")
  plan <- resampling_plan(check_count(n_boot, "n_boot"), scheme %||% "wild", block_length, threads)
  if (!is.null(extra_lags)) extra_lags <- check_count(extra_lags, "extra_lags", lowest = 0)
  model <- fit_for_extra_lags(extra_lags, x, ...)
  if (missing(cause)) fail("Name one or more series as `cause`.")
  sides <- test_sides(model, cause, effect)
  check_testable(model, sides$cause, sides$effect)
  extra_lags <- test_options(model, extra_lags)$extra_lags
  window <- check_count(window %||% usual_window(model, extra_lags), "window")
  model <- order_for_window(model, window)
  spec <- with_extra_lags(net_of_added_terms(specification(model)), extra_lags)
  query <- list(
    hypothesis = shared_hypothesis(model, sides), windows = place_windows(spec, window, 1, FALSE),
    robust = robust, forward = "forward" %in% method, recursive = "recursive" %in% method
  )
  peaks <- draws(spec, plan, 3, cpp_bootstrap_evolving, query)$parts
  found <- judge_sequences(spec, query, method, peaks, alpha)
  first <- found$episodes[found$episodes$method == method[1], -1]
  null <- granger_null(model, sides)
  details <- c(
    paste(plan$scheme, "bootstrap of the whole sequence"), if (robust) "White's covariance",
    if (extra_lags > 0) counted(extra_lags, "untested extra lag")
  )
  fit_test(model, paste0("Evolving Granger causality test, ", method[1], " windows"),
    c(paste0(null[1], ", at any time"), paste("at some time", null[2])),
    c(`largest Wald` = found$summary$peak[1]), c(window = window, replicates = nrow(peaks$rolling)),
    found$summary$p_value[1],
    notes = paste0("Critical values: ", paste(details, collapse = "; "), "."), episodes = first,
    all_episodes = found$episodes, sequences = found$sequence, methods = found$summary,
    alpha = alpha, extra_lags = extra_lags,
    own_doubts = rbind(crowded_window_doubt(spec, window), extra_lag_doubt(model, extra_lags)),
    handled = if (robust || plan$scheme == "wild") "changing_volatility",
    cause = sides$cause, effect = sides$effect, level = alpha, class = "varcause_evolving"
  )
}

wald_sequences <- c("forward", "rolling", "recursive")

#' The core's `Hypothesis`, for effects whose equations have the same regressors
#' @param fit A `varcause_fit`.
#' @param sides The result of `check_sides()`.
#' @noRd
shared_hypothesis <- function(fit, sides) {
  hypothesis <- engine_hypothesis(fit, sides$cause, sides$effect)
  check_shared_regressors(specification(fit), hypothesis$effects, "This test")
  hypothesis
}

#' The results of `date_episodes()` for each sequence, stacked
#' @param spec A specification with lags.
#' @param query The core's `EvolvingQuery`.
#' @param peaks `list`. Each sequence's peaks under the null.
#' @param method,alpha As in [evolving_granger_test()].
#' @noRd
judge_sequences <- function(spec, query, method, peaks, alpha) {
  walds <- in_core(cpp_evolving_walds(engine_data(spec), query))
  from <- row_times(spec)[explained_rows(spec)[query$windows$first]]
  to <- row_times(spec)[query$windows$end]
  starts <- cbind(forward = 1, rolling = seq_along(to), recursive = walds[, "best_start"])
  found <- lapply(method, function(name) {
    tables <- date_episodes(unname(walds[, name]), peaks[[name]], alpha, from[starts[, name]], to)
    lapply(tables, function(table) cbind(method = rep(name, nrow(table)), table))
  })
  do.call(Map, c(rbind, found))
}

# The default window is one of this many parts of the rows. Shorter ones date episodes more closely,
# and raise the critical value.
shortest_window_parts <- 5

#' A fifth of the rows, but with three rows per coefficient if the sample has them
#' @param fit A `varcause_fit`.
#' @param extra_lags `integer(1)`.
#' @noRd
usual_window <- function(fit, extra_lags) {
  total <- n_periods(fit)
  n <- length(fit$series)
  terms <- ncol(term_values(net_of_added_terms(specification(fit))))
  needed <- fit$p + extra_lags + n + window_rows * (terms + n * (length(fit$lags) + extra_lags))
  min(max(ceiling(total / shortest_window_parts), needed), total)
}

#' @param statistic `numeric`. A sequence.
#' @param peaks `numeric`. Its peaks under the null.
#' @param alpha `numeric(1)`.
#' @param from,to Time stamps of the first and last explained row behind each statistic.
#' @return The data frames `sequence`, `episodes` and `summary`.
#' @noRd
date_episodes <- function(statistic, peaks, alpha, from, to) {
  # A statistic exceeds this exactly if its p-value is at most `alpha`.
  critical <- c(Inf, sort(peaks, decreasing = TRUE))[1 + floor(alpha * (length(peaks) + 1) + 1e-9)]
  above <- statistic > critical
  first <- which(above & !c(FALSE, utils::head(above, -1)))
  last <- which(above & !c(above[-1], FALSE))
  best <- first - 1 + as.numeric(Map(function(i, j) which.max(statistic[i:j]), first, last))
  list(
    sequence = data.frame(time = to, statistic = statistic, critical = critical),
    episodes = data.frame(
      start = to[first], end = to[last], peak = statistic[best], from = from[best], to = to[best],
      p_value = vapply(statistic[best], bootstrap_p_value, 0, peaks)
    ),
    summary = data.frame(
      peak = max(statistic), critical = critical,
      p_value = bootstrap_p_value(max(statistic), peaks), episodes = length(first)
    )
  )
}

#' @export
print.varcause_evolving <- function(x, ...) {
  print.varcause_test(x, doubts = FALSE)
  span <- function(from, to) paste(format_times(x$model, from), "to", format_times(x$model, to))
  episodes <- x$episodes
  if (nrow(episodes) > 0) {
    cat("\n")
    show_table(list(
      `episode (ends of windows)` = span(episodes$start, episodes$end),
      `strongest subsample` = span(episodes$from, episodes$to), Wald = three_figures(episodes$peak),
      `p-value` = format_p(episodes$p_value)
    ), most = 6, rest = "`$episodes`")
    cat("\n")
  }
  others <- x$methods[-1, ]
  if (nrow(others) > 0) {
    verdicts <- paste0(others$method, " (p ", format_p(others$p_value, "= "), ")")
    say("Other sequences: ", listing(verdicts), ".")
  }
  if (!is.finite(x$methods$critical[1])) say("There are too few replicates to find any episode.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_evolving <- function(object, ...) {
  new_summary(object, list(Sequences = object$methods, Episodes = object$all_episodes), ...)
}

#' @export
plot.varcause_evolving <- function(x, ...) {
  no_options(...)
  in_order <- function(table) replace(table, "method", list(factor(table$method, x$methods$method)))
  sequences <- in_order(x$sequences)
  episodes <- in_order(x$all_episodes)
  strongest <- episodes[order(-episodes$peak), ]
  strongest <- strongest[!duplicated(strongest$method), ]
  ggplot2::ggplot(sequences) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$start, xmax = .data$end, ymin = -Inf, ymax = Inf), episodes,
      fill = ink$sand, colour = ink$sand
    ) +
    ggplot2::geom_segment(
      ggplot2::aes(.data$from, 0, xend = .data$to, yend = 0), strongest,
      colour = ink$text, linewidth = 1.5
    ) +
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = .data$critical), in_order(x$methods),
      colour = ink$accent, linetype = "dashed"
    ) +
    path_layer(nrow(sequences) / nrow(x$methods), ggplot2::aes(.data$time, .data$statistic)) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::facet_grid(rows = "method", scales = "free_y") +
    plot_style(
      paste("When", listing(x$cause, "or"), "helped to forecast", listing(x$effect, "or")),
      paste0(
        "Shaded: above the dashed ", percent(x$alpha), " critical value of the whole sequence. ",
        "The bar marks the subsample with the strongest evidence."
      ), "End of the window", "Wald statistic"
    )
}
