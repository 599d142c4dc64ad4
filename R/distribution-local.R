#' Local causality: where one series' movement comes from
#'
#' Traces each effect back through the [influence_matrix()] \eqn{\Omega}. After `steps` links the
#' shares are a row of \eqn{\Omega^{steps}}. In the limit only the closed classes keep a share.
#' Class \eqn{C} gets
#' \deqn{\mu^C = (I - T)^{-1} \Omega_{TC} 1,}
#' where \eqn{T} is the block of \eqn{\Omega} among the followers (equations 18 to 20), and member
#' \eqn{j} gets \eqn{\mu^C \pi^C_j}, with \eqn{\pi^C} the class's own distribution (Theorem 10).
#'
#' By default the shares are means over the draws of [varcause()]; see [causality_distribution()].
#' In an unrestricted fit every series influences every other a little, so there is one class and
#' each limit equals the [causality_distribution()]. Rows differ once the model has zero
#' restrictions, as that of a [causal_structure()] does, or with finite `steps`.
#'
#' @inheritParams causality_distribution
#' @param effect `character`. The series to explain; by default all.
#' @param steps `numeric(1)`. The number of links to follow, or `Inf`.
#' @return A `varcause_local`: a list with `shares`, a matrix `[effect, cause]` whose rows sum to
#'   1, and `class_shares`, their totals for each closed class. `coef()` gives `shares` and
#'   `confint()` their intervals.
#' @inherit influence_matrix references
#' @examples
#' omega <- as_influence(rbind(
#'   sun = c(1, 0, 0), volcano = c(0, 1, 0), heat = c(0.3, 0.1, 0.6)
#' ))
#' local_causality(omega, effect = "heat")
#' coef(local_causality(omega, effect = "heat", steps = 2))
#' @export
local_causality <- function(x, ..., effect = NULL, steps = Inf, horizon = NULL, shocks = NULL,
                            order = NULL, band = NULL, n_boot = NULL, level = 0.95, scheme = NULL,
                            block_length = NULL, correct_bias = NULL,
                            threads = getOption("varcause.threads", 2),
                            sign = c("both", "positive", "negative")) {
  steps <- check_count(steps, "steps", infinite = TRUE)
  plan <- share_plan(n_boot, scheme, block_length, threads, correct_bias, level)
  influence <- traced_influence(
    x, ..., horizon = horizon, shocks = shocks, order = order, band = band, sign = sign, plan = plan
  )
  new_local(influence, effect, steps, plan)
}

#' @param influence A `varcause_influence`.
#' @param effect,steps As in [local_causality()].
#' @param plan The result of `interval_plan()`.
#' @noRd
new_local <- function(influence, effect, steps, plan) {
  series <- rownames(influence$omega)
  effect <- check_series(effect %||% series, "effect", nameable(influence$model, series))
  tracing <- engine_tracing(outer(effect, series, "==") + 0, steps)
  traced <- shares_with_draws(influence, tracing, plan)
  shares <- traced$shares
  dimnames(shares) <- list(effect = effect, cause = series)
  membership <- vapply(
    influence$classes, function(members) series %in% members, logical(ncol(shares))
  )
  class_shares <- shares %*% matrix(membership, ncol(shares))
  dimnames(class_shares) <- list(
    effect = effect, class = vapply(influence$classes, class_label, "")
  )
  result <- list(
    shares = shares, class_shares = class_shares, steps = steps, level = plan$level,
    influence = influence
  )
  result$bootstrap <- traced$bootstrap
  new_result(result, "varcause_local")
}

#' @export
coef.varcause_local <- function(object, ...) just(object$shares, ...)

#' @export
as.data.frame.varcause_local <- function(x, ...) {
  no_options(...)
  limits <- draw_limits(x$bootstrap, x$level)
  cbind(pair_table(x$shares, "estimate"), lower = limits[, 1], upper = limits[, 2])
}

#' @export
print.varcause_local <- function(x, ...) {
  say("Local causality", if (is.finite(x$steps)) paste(" after", counted(x$steps, "step")))
  cat("\n")
  show_shares(x$shares)
  cat("\n")
  say("Each row splits one series' movement by the series that it traces back to.")
  if (!is.finite(x$steps) && length(x$influence$classes) == 1 && is.null(x$influence[["draws"]])) {
    say(
      "There is one closed class, so every row equals the causality distribution. ",
      "`causal_structure()` or finite `steps` tell the series apart."
    )
  }
  show_source(x$influence)
  show_intervals(x$bootstrap, x$influence$model, " `summary()` shows them.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_local <- function(object, ...) {
  table <- as.data.frame(object)
  table <- table[order(match(table$effect, rownames(object$shares)), -table$estimate), ]
  new_summary(object, ..., tables = list(
    `Shares by closed class` = object$class_shares,
    Intervals = if (!is.null(object$bootstrap)) table[table$estimate > 0 | table$upper > 0, ]
  ))
}

#' @export
plot.varcause_local <- function(x, ...) {
  no_options(...)
  stacked_shares(x$shares)
}

#' One stacked bar per effect; causes beyond the palette are pooled
#' @param shares `numeric` matrix `[effect, cause]`.
#' @noRd
stacked_shares <- function(shares) {
  n_effects <- nrow(shares)
  own <- rowSums(shares * outer(rownames(shares), colnames(shares), "=="))
  shares <- shares[rank(own, ties.method = "first") <= most_drawn[["rows"]], , drop = FALSE]
  table <- pair_table(shares, "share")
  table <- table[table$share > 0, ]
  table <- table[order(-colSums(shares)[table$cause]), ]
  causes <- cause_colours(table$cause, table$share, "(other series)")
  table$cause <- causes$cause
  table$effect <- factor(table$effect, rev(rownames(shares)))
  ggplot2::ggplot(table, ggplot2::aes(.data$share, .data$effect, fill = .data$cause)) +
    ggplot2::geom_col(
      position = ggplot2::position_stack(reverse = TRUE), width = 0.7, orientation = "y"
    ) +
    ggplot2::scale_fill_manual("Cause", values = causes$colours) +
    ggplot2::scale_x_continuous(labels = percent) +
    plot_style("Local causality",
      paste0(
        "Share of each series' movement that traces back to each cause",
        if (nrow(shares) < n_effects) paste("; the", nrow(shares), "that owe most to others")
      ),
      x = "Share", y = "Effect"
    )
}
