#' How the causality distribution responds to one influence
#'
#' The derivative of the [causality_distribution()] \eqn{\pi} with respect to one entry
#' \eqn{\omega_{ji}} of the [influence_matrix()], when the rest of row \eqn{j} shrinks in
#' proportion (Hu's Theorem 5). It solves
#' \deqn{d\pi\,(I - \Omega) = \pi_j (e_i - \omega_{j\cdot}) / (1 - \omega_{ji}),
#'   \quad \textstyle\sum_k d\pi_k = 0.}
#' The cause never loses share. By default it is taken at the posterior's mean \eqn{\Omega}.
#'
#' With several closed classes the quotas are held fixed. A link from outside into a closed class
#' then has no derivative, since any amount of it would move the whole quota.
#'
#' @inheritParams causality_distribution
#' @param effect,cause `character(1)`. The row \eqn{j} and the column \eqn{i} of the entry.
#' @param ... Options of [influence_matrix()] and [fit_var()].
#' @return A named numeric vector that sums to 0.
#' @inherit influence_matrix references
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "cpi", "m1")]))
#' causality_sensitivity(growth, effect = "cpi", cause = "m1", p = 2)
#' @export
causality_sensitivity <- function(x, effect, cause, ..., quota = NULL) {
  influence <- influence_of(x, ...)
  # The derivative is that at the mean influence, also where a set of shocks lies behind it.
  influence$rotation <- NULL
  omega <- influence$omega
  influence$classes <- closed_classes(omega)
  series <- rownames(omega)
  effect <- check_series(effect, "effect", nameable(influence$model, series), single = TRUE)
  cause <- check_series(cause, "cause", nameable(influence$model, series), single = TRUE)
  rest <- sum(omega[effect, series != cause])
  if (rest == 0) {
    fail(
      quoted(cause), " already accounts for all of ", quoted(effect), ", so its share cannot grow."
    )
  }
  shares <- drop(trace_shares(influence, engine_tracing(rbind(starting_weights(influence, quota)))))
  derivative <- stats::setNames(numeric(length(series)), series)
  members <- unlist(Filter(function(class) effect %in% class, influence$classes))
  if (length(members) == 0) {
    return(derivative)
  }
  # The chain can leave the effect's class through the new link, but must come back to it alone.
  limit <- trace_shares(influence, engine_tracing(diag(length(series))))
  if (any(limit[series == cause, !series %in% members] > 0)) {
    fail(
      "There is no derivative: any influence of ", quoted(cause), " would end the closed class ",
      class_label(members), " and move its whole quota."
    )
  }
  push <- shares[series == effect] * ((series == cause) - omega[effect, ]) / rest
  system <- t(diag(length(series)) - omega + limit)
  if (rcond(system) < 1e-14) {
    fail("The derivative is too large to compute: the classes barely touch.")
  }
  replace(derivative, TRUE, unless_singular(solve(system, push), "The chain"))
}
