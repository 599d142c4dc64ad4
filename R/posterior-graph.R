# What the draws say about the graph.

# Graphs to draw by default for a model that the user states, from the Gibbs sampler and
# independently; graphs to keep for a bootstrap; and the `work`, in edges or coefficients times
# graphs, that each may take. More graphs steady the probabilities, and cost time or memory.
graph_counts <- list(
  gibbs = c(fewest = 1000, most = 16000, work = 1e7),
  independent = c(fewest = 40, most = 1000, work = 2e7),
  kept = c(fewest = 10, most = 200, work = 1e6)
)

#' @param kind `character(1)`. A name in `graph_counts`.
#' @param size `numeric(1)`. The work for one graph.
#' @noRd
affordable_graphs <- function(kind, size) {
  clamp(graph_counts[[kind]][["work"]] / size, graph_counts[[kind]])
}

#' @param drawn The core's draws and their means, with the series in the order of `data`.
#' @param fit The `varcause_fit` whose lags were drawn.
#' @param data The result of `oriented_data()`.
#' @param terms `list`. The curves and products that the draws could have.
#' @param sampling `list`. The number of `chains`, and the edges that they have `disputed`.
#' @return The `sample` and the order of its `series`; a `graph` as a search returns it; the pairs'
#'   probabilities of a `shared` shock and of a link `now`; and how the `sampling` went.
#' @noRd
read_posterior <- function(drawn, fit, data, terms, sampling) {
  series <- rownames(data$series)
  n <- length(series)
  back <- match(fit$series, series)
  by_lag <- function(cells) array(cells, c(n, n, length(cells) / n^2))[back, back, , drop = FALSE]
  by_edge <- function(cells) by_pair(by_lag(cells), fit$series)
  inclusion <- by_lag(drawn$inclusion)
  probability <- by_edge(drawn$edge)
  graph <- strongest_terms(
    fit, probability, inclusion, by_lag(drawn$coefficient), (drawn$units * data$scale)[back],
    drawn$sample$integrated[back] == 1
  )
  kept <- utils::head(drawn$sample$edges, affordable_graphs("kept", n^2))
  graph <- c(graph, list(
    probability = probability, strength = by_edge(drawn$strength), trace = by_edge(drawn$trace),
    through = if (unit_roots(fit) > 0) ifelse(graph$in_levels, "levels", "differences"),
    reach_probability = by_edge(drawn$reach), exogenous_probability = drawn$exogenous[back],
    graphs = by_lag(vapply(kept, function(edges) seq_len(n^2) %in% edges, logical(n^2)))
  ))
  sampling$draws <- length(drawn$sample$edges)
  sampling$settled <- length(sampling$disputed) == 0
  posterior <- list(
    sample = drawn$sample, series = series, graph = compact(graph), shared = by_edge(drawn$shared),
    now = by_pair(inclusion[, , dim(inclusion)[3]], fit$series), sampling = sampling,
    latent = if (length(drawn$latent) > 0) read_latent(drawn$latent, data, fit)
  )
  with_shapes(posterior, terms, drawn, data)
}

# A series that only the chains find noisy is named above this probability. The data often say
# little about a clean series, which then keeps its prior probability of about a half.
clearly_noisy <- 0.8

#' What the chains say about the latent values
#' @param means The core's means over the draws.
#' @inheritParams read_posterior
#' @return The `mean` and `se` of every value; by series the probability that it is `noisy`; and the
#'   variance of the `noise` of those that probably are.
#' @noRd
read_latent <- function(means, data, fit) {
  series <- rownames(data$series)
  variance <- means$squares - means$values^2
  # What is left of an exact value's variance is rounding.
  variance[variance < 1e-12 * means$squares] <- 0
  se <- `colnames<-`(t(sqrt(variance) * abs(data$scale)), series)
  noisy <- stats::setNames(means$noisy, series)[fit$series]
  noise <- stats::setNames(means$noise / means$noisy * data$scale^2, series)[fit$series]
  list(
    mean = user_series(means$values, data, specification(fit)), se = se[, fit$series],
    noisy = noisy,
    noise = noise[noisy > ifelse(fit$series %in% noisy_series(fit), 0.5, clearly_noisy)]
  )
}

#' The term that speaks for each edge: its likeliest, and among equals the largest
#' @param fit A `varcause_fit`.
#' @param probability `numeric` matrix `[effect, cause]`.
#' @param inclusion,sizes `numeric` arrays `[effect, cause, lag]`: how often each coefficient is in,
#'   and its mean. A slice beyond the fit's lags is the same period.
#' @param units `numeric`. What each series was divided by.
#' @param integrated `logical`. By series, whether its lags are a level and then differences.
#' @return Its `lag` and `estimate`, the `order` that it needs, and whether the edge acts
#'   `in_levels`.
#' @noRd
strongest_terms <- function(fit, probability, inclusion, sizes, units, integrated) {
  likeliest <- function(weights) {
    by_pair(max.col(matrix(weights, length(probability)), "first"), fit$series)
  }
  best <- likeliest(inclusion + 1e-6 * abs(sizes))
  # After its level, the lags of a series with a unit root are differences, which reach one further.
  wanders <- integrated[col(best)]
  in_levels <- !wanders | inclusion[, , 1] > probability / 2
  changes <- likeliest(inclusion * (slice.index(inclusion, 3) > 1))
  best[wanders] <- ifelse(in_levels, 1L, changes)[wanders]
  lags <- c(fit$lags, 0L)
  lag <- ifelse(lags[best] == 0, 0L, lags[pmax(best - wanders, 1)])
  unseen <- probability == 0
  list(
    lag = replace(by_pair(lag, fit$series), unseen, NA), order = lags[best],
    in_levels = replace(in_levels, unseen, NA),
    estimate = replace(at_pair_lags(sizes / inclusion, best) * outer(units, units, "/"), unseen, NA)
  )
}

# A link within the period is directed if its edge has this share of the probability that the pair
# is related. Chance alone often gives one direction over half. A larger share directs fewer links.
clear_direction <- 0.75

#' The probability that a pair is related within the period, in whichever way
#' @inheritParams shared_pairs
#' @noRd
related_now <- function(posterior) {
  posterior$shared + posterior$now + t(posterior$now)
}

#' The probable edges, less those within the period whose direction is open
#' @param posterior The result of `read_posterior()`.
#' @param threshold `numeric(1)`.
#' @noRd
supported_edges <- function(posterior, threshold) {
  graph <- posterior$graph
  open <- graph$lag %in% 0 & graph$probability < clear_direction * related_now(posterior)
  graph$probability > threshold & !open
}

#' The pairs that are related within the period, but not by a link that the graph shows
#' @param posterior The result of `posterior_of()`.
#' @noRd
shared_pairs <- function(posterior) {
  related <- related_now(posterior)
  graph <- posterior$graph
  shown <- graph$found & (graph$lag %in% 0 | posterior$now > posterior$threshold)
  table <- pair_table(related, "probability")
  names(table)[1:2] <- c("first", "second")
  table$correlation <- c(stats::cov2cor(posterior$fit$sigma))
  table <- table[lower.tri(related) & related > posterior$threshold & !shown & !t(shown), ]
  `rownames<-`(table[order(-abs(table$correlation)), ], NULL)
}

#' The series from which no edge leads and which none enters
#' @inheritParams shared_pairs
#' @noRd
unlinked_series <- function(posterior) {
  found <- posterior$graph$found
  rownames(found)[rowSums(found) + colSums(found) == 0]
}

#' Of the series that drive another, the one with the largest share; empty if there is none
#' @inheritParams shared_pairs
#' @param shares Named `numeric`.
#' @noRd
leading_cause <- function(posterior, shares) {
  names(which.max(shares[colSums(posterior$graph$found) > 0]))
}
