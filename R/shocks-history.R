#' Historical decomposition
#'
#' Splits every period of every series into what each shock has added so far,
#' \eqn{\sum_s (\Phi_s B)_{ij} e_{j,t-s}}, and a baseline. The baseline is the path with no shock
#' at all: that of the first rows, the trend, seasons, shifts and outside regressors. The parts add
#' up to the data.
#'
#' Rows that the fit gives no weight, such as those of 2020, still have their shocks. The baseline
#' also holds whatever is not a shock: an outlier that was replaced, measurement noise, and the
#' unpredicted part of a row that lacks its lags. Missing values that the model has filled in are
#' split like the others.
#'
#' @inheritParams influence_matrix
#' @inheritParams varcause-resampling
#' @param without `character`. Shocks to leave out of a counterfactual path.
#' @param n_boot `integer(1)`. The number of bootstrap replicates. Each replicate's model decomposes
#'   the observed data.
#' @return A `varcause_history`: a list with the `contributions`, `[time, effect, cause]`, the
#'   `baseline` and the `data`, both `[time, effect]`, and each row's `time`. Shocks that are not
#'   identified are pooled as `"all others"`. With `without` it has that path as `counterfactual`.
#'   With `n_boot` it has the limits `lower` and `upper`, and `counterfactual_lower` and
#'   `counterfactual_upper`.
#'
#'   `as.data.frame()` counts the baseline as one more `cause`. `plot()` stacks the contributions,
#'   or with `type = "counterfactual"` draws that path; it takes `effect`.
#' @examples
#' fit <- fit_var(us_macro[, c("infl", "unemp", "tbilrate")], p = 4)
#' history <- historical_decomposition(fit, order = fit$series, without = "tbilrate")
#' history
#' plot(history, effect = "unemp", type = "contributions")
#' plot(history)
#' @export
historical_decomposition <- function(x, ..., order = NULL, without = NULL, n_boot = 0,
                                     level = 0.95, scheme = NULL, block_length = NULL,
                                     threads = getOption("varcause.threads", 2)) {
  plan <- interval_plan(n_boot, scheme, block_length, threads, TRUE, level, kilian = FALSE)
  fit <- as_fit(x, ..., fewest = 1, wide = TRUE, shrunk = TRUE, latent = "any")
  fit <- for_stated_order(fit, order)
  if (is_curved(fit)) notify("Only a linear model's shocks add up, so this leaves out the curves.")
  shocks <- own_shocks(fit, order, 1)
  parts <- shock_parts(fit, shocks)
  if (!is.null(without)) check_without(without, colnames(parts))
  data <- decomposed_values(fit)
  check_memory(4 * length(data) * ncol(parts), "The decomposition", "Use fewer series.")
  residuals <- all_residuals(fit)
  query <- c(period_grid(fit), list(rows = residuals$rows, parts = parts))
  rule <- engine_shocks(fit, "cholesky", shocks$order)
  dynamics <- engine_model(fit)
  scaled <- in_core(cpp_contributions(dynamics, rule, t(residuals$values) / dynamics$scale, query))
  contributions <- labelled_array(scaled * rep(dynamics$scale, each = nrow(data)),
    time = format_times(fit, row_times(fit)), effect = fit$series, cause = colnames(parts)
  )
  dimnames(data) <- dimnames(contributions)[1:2]
  fields <- list(
    contributions = contributions, baseline = data - rowSums(contributions, dims = 2), data = data,
    time = row_times(fit), without = without, order = shocks$order, level = plan$level, model = fit
  )
  if (!is.null(without)) {
    fields$counterfactual <- data - rowSums(contributions[, , without, drop = FALSE], dims = 2)
  }
  plan <- affordable_plan(plan, fit)
  if (plan$count > 0) {
    found <- draws(fit, plan, length(contributions), cpp_bootstrap_contributions, rule, query)
    fields <- c(fields, history_limits(fields, found))
  }
  new_result(fields, "varcause_history")
}

#' @param without Any object.
#' @param shocks `character`. The names that exist.
#' @noRd
check_without <- function(without, shocks) {
  are_names <- is.character(without) && length(without) > 0 && all(without %in% shocks)
  if (!are_names || anyDuplicated(without)) {
    reject(without, "without", "names of shocks", paste0("The shocks are ", quoted(shocks), "."))
  }
}

#' @param fields `list`. Those of the result so far.
#' @param found The result of `draws()`.
#' @noRd
history_limits <- function(fields, found) {
  data <- fields$data
  count <- nrow(found$parts$contributions)
  units <- rep(engine_data(fields$model)$scale, each = count * nrow(data))
  replicates <- matrix(found$parts$contributions * units, count)
  by_cause <- array(replicates, c(count, length(data), dim(fields$contributions)[3]))
  path_without <- function(causes) {
    rep(data, each = count) - rowSums(by_cause[, , causes, drop = FALSE], dims = 2)
  }
  limits <- limit_arrays(fields$contributions, list(draws = replicates), fields$level)
  if (!is.null(fields$without)) {
    paths <- path_without(match(fields$without, dimnames(fields$contributions)$cause))
    limits[c("counterfactual_lower", "counterfactual_upper")] <-
      limit_arrays(data, list(draws = paths), fields$level)
  }
  c(limits, list(bootstrap = keep_draws(found, cbind(replicates, path_without(TRUE)))))
}

#' @export
coef.varcause_history <- function(object, ...) just(object$contributions, ...)

#' @export
as.data.frame.varcause_history <- function(x, ...) {
  no_options(...)
  causes <- c(dimnames(x$contributions)$cause, "(baseline)")
  limits <- draw_limits(x[["bootstrap"]], x$level)
  table <- data.frame(
    cause = rep(causes, each = length(x$data)), effect = colnames(x$data)[col(x$data)],
    time = x$time, estimate = c(x$contributions, x$baseline), lower = limits[, 1],
    upper = limits[, 2], row.names = NULL
  )
  run <- row_runs(x$model)
  if (max(run) > 1) table$unit <- run_labels(x$model, run)
  table
}

#' Each shock's share of the squared contributions to each series, `[effect, cause]`
#' @param x A `varcause_history`.
#' @noRd
history_shares <- function(x) {
  squares <- colSums(x$contributions^2)
  squares / rowSums(squares)
}

#' @export
print.varcause_history <- function(x, ...) {
  last <- nrow(x$data)
  say("Historical decomposition of ", counted(last, "period"))
  cat("\n")
  say("The parts of the last one, ", rownames(x$data)[last], ":")
  parts <- matrix(x$contributions[last, , ], ncol(x$data), dimnames = dimnames(x$contributions)[-1])
  show_matrix(signif(cbind(data = x$data[last, ], baseline = x$baseline[last, ], parts), 3))
  if (!is.null(x[["without"]])) {
    cat("\n")
    say("Without the shocks ", quoted(x$without), ", each series would have differed most in:")
    gaps <- x$counterfactual - x$data
    at <- cbind(apply(abs(gaps), 2, which.max), seq_len(ncol(gaps)))
    show_table(rest = "`$counterfactual`", list(
      series = colnames(gaps), time = rownames(gaps)[at[, 1]], data = three_figures(x$data[at]),
      without = three_figures(x$counterfactual[at])
    ))
  }
  cat("\n")
  show_model(x$model)
  say(shocks_line("cholesky", x$order, x$model), " `plot()` shows every period.")
  if (!is.null(x[["bootstrap"]])) say(bootstrap_line(x$bootstrap))
  show_doubts(x, ...)
}

#' @export
summary.varcause_history <- function(object, ...) {
  peaks <- apply(abs(object$contributions), 2:3, which.max)
  table <- pair_table(history_shares(object), "share")
  table$peak <- object$contributions[cbind(c(peaks), c(row(peaks)), c(col(peaks)))]
  table$time <- rownames(object$data)[peaks]
  title <- "Each shock's share of the squared contributions, and its largest"
  new_summary(object, stats::setNames(list(table[order(row(peaks)), ]), title), ...)
}

#' @export
plot.varcause_history <- function(x, effect = NULL, ..., type = NULL) {
  no_options(...)
  usual <- if (is.null(x[["without"]])) "contributions" else "counterfactual"
  type <- check_option(type %||% usual, "type", c("contributions", "counterfactual"))
  if (type != usual && is.null(x[["without"]])) fail("A counterfactual needs `without`.")
  shown <- check_series(effect %||% utils::head(colnames(x$data), 6), "effect", nameable(x$model))
  run <- row_runs(x$model)
  cells <- data.frame(
    time = if (max(run) > 1) seq_along(run) else x$time, run = run,
    effect = factor(rep(shown, each = length(run)), shown)
  )
  layers <- (if (type == "contributions") stacked_history else counterfactual_layers)(x, cells)
  note <- if (is.null(effect) && length(shown) < ncol(x$data)) " Choose other series with `effect`."
  subtitle <- paste0(shocks_line("cholesky", x$order, x$model), " ", layers$note, note)
  layers$plot +
    ggplot2::facet_wrap("effect", ncol = 1 + (length(shown) > 3), scales = "free_y") +
    sparse_axes() +
    plot_style(layers$title, subtitle, x = if (max(run) > 1) "Row" else "Time", y = layers$axis)
}

#' @inheritParams history_shares
#' @param cells `data.frame`. The `time`, `run` and `effect` of each value shown.
#' @return The `plot`, with its `title`, a `note` and the name of its `axis`.
#' @noRd
stacked_history <- function(x, cells) {
  shown <- levels(cells$effect)
  parts <- x$contributions[, shown, , drop = FALSE]
  sizes <- colSums(parts^2)
  causes <- cause_colours(colnames(sizes), colSums(sizes / rowSums(sizes)), other_shocks)
  pooled <- rowsum(t(matrix(parts, nrow(cells))), droplevels(causes$cause))
  # Rises are stacked upwards and falls downwards, in bars that touch.
  stacked <- function(sizes) lower.tri(diag(nrow(pooled)), diag = TRUE) %*% sizes
  ends <- ifelse(pooled > 0, stacked(pmax(pooled, 0)), stacked(pmin(pooled, 0)))
  half <- stats::median(diff(as.numeric(unique(cells$time)))) / 2
  bars <- data.frame(
    effect = cells$effect, start = cells$time - half, end = cells$time + half,
    cause = factor(rep(rownames(pooled), each = nrow(cells)), rownames(pooled)),
    from = c(t(ends - pooled)), to = c(t(ends))
  )
  cells$value <- colSums(pooled)
  boxes <- ggplot2::aes(
    xmin = .data$start, xmax = .data$end, ymin = .data$from, ymax = .data$to, fill = .data$cause
  )
  plot <- ggplot2::ggplot(cells) +
    ggplot2::geom_rect(boxes, bars) +
    ggplot2::geom_line(
      ggplot2::aes(.data$time, .data$value, group = .data$run), colour = ink$text, linewidth = 0.3
    ) +
    ggplot2::scale_fill_manual("Shock", values = causes$colours)
  list(
    plot = plot, title = "Historical decomposition", axis = "Distance from the baseline",
    note = "The line is the sum of their contributions."
  )
}

#' @inheritParams stacked_history
#' @noRd
counterfactual_layers <- function(x, cells) {
  column <- function(name) c(x[[name]][, levels(cells$effect)])
  cells$lower <- column("counterfactual_lower")
  cells$upper <- column("counterfactual_upper")
  paths <- rbind(
    cbind(cells, path = "Data", value = column("data")),
    cbind(cells, path = "Without", value = column("counterfactual"))
  )
  paths$line <- interaction(paths$run, paths$path)
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$time, group = .data$run)) +
    (if (!is.null(cells$lower)) interval_ribbon()) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$value, colour = .data$path, group = .data$line),
      paths, linewidth = 0.4, na.rm = TRUE
    ) +
    ggplot2::scale_colour_manual(NULL, values = c(Data = ink$accent, Without = ink$main))
  list(
    plot = plot, title = paste("History without the shocks", quoted(x$without, most = 3)),
    axis = "Value",
    note = if (!is.null(cells$lower)) paste("Bands are", percent(x$level), "intervals.")
  )
}
