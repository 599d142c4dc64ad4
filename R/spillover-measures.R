#' Connectedness: how much of the variance spills over
#'
#' Reads the [influence_matrix()] \eqn{\Omega} of \eqn{n} series as Diebold and Yilmaz's spillover
#' table. A series receives `from` others its row's sum without the diagonal, and passes `to` others
#' its column's sum without it. `net` is the difference, and the `total` is the mean of either.
#' Everything is a fraction of one series' variance, so `to` can exceed 1.
#'
#' The table gives the direct shares of each series' variance. The [causality_distribution()] is the
#' stationary distribution of the same matrix, so it also credits a series for what its receivers
#' pass on. A net sender usually has a large share there. The exception is one that is itself
#' driven, and whose receivers influence nothing else. The defaults differ too: here they are those
#' of Diebold and Yilmaz (2012), under which a same-period correlation counts as a spillover in both
#' directions.
#'
#' Give `p` to reproduce a published table. An adapted model removes the co-movement due to common
#' seasons and shifts, and gives turbulent periods less weight, so its total is often lower.
#'
#' @section Bands:
#' `bands` splits each cell by the frequencies of the responses (Baruník and Křehlík 2018). A band's
#' `absolute` connectedness is its part of the total. Its `within` connectedness is the share of the
#' band's own variance that spills over. Responses are cut off at the horizon, which blurs cycles
#' that are longer, so use a `horizon` of 100 or more, or `Inf`.
#'
#' @section Intervals:
#' A share is a sum of squares, so sampling noise inflates it, the more so with many series and few
#' rows. The replicates measure that bias, and their percentiles are corrected for it. The estimates
#' remain the usual ones. Each interval is widened, if need be, to reach its estimate.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param x As in [influence_matrix()], or its result.
#' @param horizon `numeric(1)`. Forecast steps, or `Inf`. `NULL` is 10, or that of `x`.
#' @param shocks `character(1)`. As in [influence_matrix()]. `NULL` is `"generalized"`, but
#'   `"cholesky"` if you give `order`, or a model that has identified its shocks.
#' @param band,bands `numeric`. Where to cut the frequencies: cycle lengths in periods, as in `c(5,
#'   20)`, or radians per period if all are at most `pi`. Either name will do.
#' @param correct_bias `logical(1)`. `FALSE` gives plain percentiles.
#' @return A `varcause_connectedness`: a list with
#' * `total`; `to`, `from` and `net` by series; and `table`, `[effect, cause]`, which `as.matrix()`
#'   gives;
#' * `pairwise`, what the cause passes to the effect minus what it gets back;
#' * with bands, `absolute` and `within` by band, from the fastest to the slowest; `band_tables`,
#'   `[effect, cause, band]`; and the data frame `bands`;
#' * `lower` and `upper`, lists of the limits of all these, and the `bias` of the total.
#'
#' `as.data.frame()` has one row per series. `confint()` takes the name of any of these fields.
#' `plot()` draws the table, or with `type = "network"` the net senders and receivers.
#' @references Diebold, F. X. and Yilmaz, K. (2009). Measuring financial asset return and volatility
#'   spillovers, with application to global equity markets. *Economic Journal*, 119, 158-171.
#'
#' Diebold, F. X. and Yilmaz, K. (2012). Better to give than to receive: predictive directional
#' measurement of volatility spillovers. *International Journal of Forecasting*, 28, 57-66.
#'
#' Baruník, J. and Křehlík, T. (2018). Measuring the frequency dynamics of financial connectedness
#' and systemic risk. *Journal of Financial Econometrics*, 16, 271-296.
#' @seealso [rolling_causality()] for its path over time; `vignette("spillovers")`.
#' @examples
#' returns <- diff(log(EuStockMarkets))
#' set.seed(1)
#' found <- connectedness(returns, p = 2, n_boot = 199)
#' found
#' plot(found, type = "network")
#' connectedness(returns, p = 2, horizon = 100, bands = 5, n_boot = 0)$bands
#' @export
connectedness <- function(x, ..., horizon = NULL, shocks = NULL, order = NULL, bands = NULL,
                          n_boot = NULL, level = 0.95, scheme = NULL, block_length = NULL,
                          correct_bias = TRUE, threads = getOption("varcause.threads", 2),
                          band = NULL) {
  if (missing(x)) fail("`x` is missing. Give the data, a fitted model or an influence matrix.")
  edges <- check_band_edges(either_name(band = band, bands = bands))
  # Correcting the measures covers the bias of the coefficients too.
  plan <- interval_plan(n_boot, scheme, block_length, threads, correct_bias, level, kilian = FALSE)
  if (inherits(x, "varcause_influence")) {
    influence <- influence_of(x, ..., order = order, horizon = horizon, shocks = shocks)
  } else {
    model <- as_model(x, ..., wide = TRUE, shrunk = TRUE, latent = "any")
    # A posterior's curves are in its draws, not in its coefficients.
    by_draws <- is_curved(model) && length(edges) == 0
    shocks <- shocks %||% if (!by_draws) usual_shocks(model, order)
    influence <- influence_matrix(model, horizon = horizon %||% 10, shocks = shocks, order = order)
  }
  model <- influence$model
  series <- rownames(influence$omega)
  if (length(edges) > 0 && (is.null(model) || !is.null(influence$band))) {
    fail("`bands` needs a model's whole spectrum, which this influence matrix does not have.")
  }
  query <- if (!is.null(model)) {
    rule <- list(kind = influence$shocks, order = influence$order)
    spillover_query(model, rule, influence$horizon, edges, tables = TRUE, influence$band)
  }
  layout <- spillover_layout(series, edges, tables = TRUE)
  parts <- if (length(edges) == 0) {
    c(cpp_table_spillovers(influence$omega), list(table = rbind(c(influence$omega))))
  } else {
    in_core(cpp_spillovers(engine_model(model), query))
  }
  estimates <- drop(spillover_entries(parts, layout))
  result <- shaped_measures(estimates, layout)
  plan <- affordable_plan(plan, model)
  if (plan$count > 0 && is_curved(model) && !is.null(influence[["draws"]])) {
    result <- c(result, drawn_limits(influence$draws, estimates, layout, plan$level))
  } else if (plan$count > 0) {
    result <- c(result, spillover_limits(model, query, plan, estimates, layout))
  }
  result$bands <- band_summary(result, edges)
  new_result(
    c(result, list(series = series, level = level, influence = influence)), "varcause_connectedness"
  )
}

#' @param model A `varcause_model`.
#' @param order As in [connectedness()].
#' @noRd
usual_shocks <- function(model, order) {
  if (is.null(order %||% model$identified)) "generalized" else "cholesky"
}

#' @param bands Any object.
#' @return The bands' edges in radians, ascending from 0 to pi; empty for no bands.
#' @noRd
check_band_edges <- function(bands) {
  if (is.null(bands)) {
    return(numeric())
  }
  valid <- is.numeric(bands) && length(bands) %in% 1:100 && !anyNA(bands)
  # Other packages ask for a first edge just above pi.
  cuts <- if (valid && min(bands) >= 2 && max(bands) > pi + 1e-3) 2 * pi / bands else bands
  inner <- if (valid) cuts[cuts > 0 & cuts < pi - 1e-9]
  if (length(inner) == 0 || any(cuts < 0 | cuts > pi + 1e-3)) {
    reject(bands, "bands", "cycle lengths above 2, or frequencies between 0 and pi",
      hint = "For cycles of up to 5, 5 to 20 and over 20 periods, use `bands = c(5, 20)`."
    )
  }
  report_radians(bands)
  c(0, sort(unique(inner)), pi)
}

#' @param model A `varcause_model`.
#' @param shocks The result of `choose_shocks()`.
#' @param horizon `numeric(1)`.
#' @param edges The result of `check_band_edges()`.
#' @param tables `logical(1)`. Whether the tables are wanted beside their sums.
#' @param band `numeric(2)` or `NULL`. The only frequencies that count.
#' @return The core's `SpilloverQuery`.
#' @noRd
spillover_query <- function(model, shocks, horizon, edges, tables, band = NULL) {
  if (length(edges) > 0) {
    if (!is.finite(horizon) && unit_roots(model) > 0) {
      fail("With a unit root, the slowest band has all the variance in the limit.",
        hint = "Use a finite `horizon`."
      )
    }
    steps <- if (is.finite(horizon)) horizon else 0
    check_memory(length(model$sigma) * (steps + 6 * length(edges)), "The bands", "Use fewer.")
  }
  list(
    shocks = engine_shocks(model, shocks$kind, shocks$order), edges = edges, tables = tables,
    horizon = engine_horizon(model, horizon, band)
  )
}

#' The names of each measure's entries
#' @param series `character`.
#' @inheritParams spillover_query
#' @noRd
spillover_layout <- function(series, edges, tables) {
  layout <- list(total = list(), to = list(series), from = list(series), net = list(series))
  periods <- signif(2 * pi / rev(edges), 3)
  shortest <- utils::head(periods, -1)
  bands <- ifelse(periods[-1] == Inf, paste("over", shortest), paste(shortest, "to", periods[-1]))
  if (length(edges) > 0) layout[c("absolute", "within")] <- list(list(bands))
  if (tables) {
    layout$table <- list(effect = series, cause = series)
    if (length(edges) > 0) layout$band_tables <- c(layout$table, list(band = bands))
    layout$pairwise <- layout$table
  }
  layout
}

#' The measure of each entry
#' @param layout The result of `spillover_layout()`.
#' @noRd
entry_measures <- function(layout) {
  rep(names(layout), vapply(layout, function(names) prod(lengths(names)), 0))
}

#' The measures side by side
#' @param parts Named `list` of matrices from the core, with one row per model.
#' @inheritParams entry_measures
#' @noRd
spillover_entries <- function(parts, layout) {
  if (!is.null(layout$pairwise)) {
    transposed <- t(matrix(seq_len(ncol(parts$table)), ncol(parts$to)))
    parts$pairwise <- parts$table - parts$table[, c(transposed), drop = FALSE]
  }
  do.call(cbind, unname(parts[names(layout)]))
}

#' A list of the measures, each in its own shape
#' @param values `numeric`.
#' @inheritParams entry_measures
#' @noRd
shaped_measures <- function(values, layout) {
  Map(function(entries, names) {
    if (length(names) > 1) {
      array(entries, unname(lengths(names)), names)
    } else {
      stats::setNames(entries, unlist(names))
    }
  }, split(unname(values), factor(entry_measures(layout), names(layout))), layout)
}

#' The range of each entry, as `keep_debiased()` takes it
#' @inheritParams entry_measures
#' @noRd
spillover_bounds <- function(layout) {
  measure <- entry_measures(layout)
  list(
    lowest = -(measure %in% c("net", "pairwise")),
    highest = ifelse(measure %in% c("to", "net"), Inf, 1),
    complement = measure %in% c("total", "from", "within")
  )
}

#' @param model A `varcause_fit`.
#' @param query The result of `spillover_query()`.
#' @param plan The result of `interval_plan()`.
#' @param estimates `numeric`.
#' @inheritParams entry_measures
#' @noRd
spillover_limits <- function(model, query, plan, estimates, layout) {
  found <- draws(model, plan, 2 * length(estimates), cpp_bootstrap_spillovers, query)
  entries <- spillover_entries(found$parts, layout)
  in_table <- which(entry_measures(layout) == "net")
  bounds <- spillover_bounds(layout)
  bootstrap <- rlang::exec(keep_debiased, found, entries, estimates, plan, in_table, !!!bounds)
  bias <- draw_means(found, found$parts$total) - shaped_measures(estimates, layout)$total
  c(measure_limits(bootstrap, layout, plan$level), list(bias = bias, bootstrap = bootstrap))
}

#' The same from the influence matrices of a posterior
#' @param drawn The `draws` of a `varcause_influence`.
#' @inheritParams spillover_limits
#' @param level `numeric(1)`.
#' @noRd
drawn_limits <- function(drawn, estimates, layout, level) {
  tables <- drawn$parts$omega
  entries <- t(apply(tables, 1, function(table) {
    measures <- cpp_table_spillovers(matrix(table, length(layout$to[[1]])))
    spillover_entries(c(measures, list(table = rbind(table))), layout)
  }))
  bootstrap <- keep_draws(drawn, entries, estimates, which(entry_measures(layout) == "net"))
  c(measure_limits(bootstrap, layout, level), list(bootstrap = bootstrap))
}

#' The `lower` and `upper` limits of every measure
#' @param bootstrap The result of `keep_debiased()`.
#' @param level `numeric(1)`.
#' @inheritParams entry_measures
#' @noRd
measure_limits <- function(bootstrap, layout, level) {
  limits <- draw_limits(bootstrap, level)
  list(lower = shaped_measures(limits[, 1], layout), upper = shaped_measures(limits[, 2], layout))
}

#' Measures side by side, each followed by its limits if there are any
#' @param result The fields of a `varcause_connectedness`.
#' @param measures `character`.
#' @noRd
measure_columns <- function(result, measures) {
  limit <- function(side, name) unname(result[[side]][[name]]) %||% NA_real_
  limits <- lapply(measures, function(name) {
    stats::setNames(lapply(c("lower", "upper"), limit, name), paste0(name, c("_lower", "_upper")))
  })
  c(lapply(result[measures], unname), do.call(c, limits))
}

#' @inheritParams measure_columns
#' @inheritParams spillover_query
#' @noRd
band_summary <- function(result, edges) {
  if (length(edges) > 0) {
    periods <- 2 * pi / rev(edges)
    data.frame(
      band = names(result$absolute), shortest = utils::head(periods, -1), longest = periods[-1],
      measure_columns(result, c("absolute", "within"))
    )
  }
}
