# Whether the leading share or a role hangs on one step of adaptation.

# A posterior is drawn again without each step, with these draws, if it has at most these series
# times lags. A role or a leading share has changed if it moves this far, which is beyond the error
# of so few draws. More draws and larger models would make printing slow.
hinge_limits <- c(draws = 200, states = 100, role = 0.45, share = 0.25)

#' Whether the leading share or a role hangs on one step of adaptation
#' @param model A `varcause_model`, or `NULL`.
#' @param shares Named `numeric`, or `NULL` to judge the roles alone.
#' @noRd
posterior_hinge <- function(model, shares = NULL) {
  posterior <- posterior_of(model)
  states <- length(model$series) * length(posterior$sample$lags)
  if (is.null(posterior) || posterior$sampling$chains == 0 || states > hinge_limits[["states"]]) {
    return(NULL)
  }
  exogenous <- posterior$graph$exogenous_probability
  # The draws average over unit roots, and try more lags than the order.
  steps <- setdiff(names(adaptation_steps()), c("roots", "order", "shape"))
  hinge_doubt(posterior$fit, steps = steps, function(fit) {
    other <- posterior_model(fit,
      n_draws = hinge_limits[["draws"]], horizon = model$identified$horizon
    )
    changed <- posterior_of(other)$graph$exogenous_probability
    far <- abs(changed - exogenous) > hinge_limits[["role"]]
    flipped <- far & xor(changed > 0.5, exogenous > 0.5)
    role <- ifelse(changed > 0.5, "exogenous", "endogenous")
    leader <- if (!is.null(shares)) other_leader(shares, posterior_shares(other))
    leader %||% if (any(flipped)) listing(paste(model$series, "is", role)[flipped], most = 3)
  })
}

#' The mean shares alone, without the range over orderings that a whole result has
#' @param model A fit that carries a posterior.
#' @noRd
posterior_shares <- function(model) {
  plan <- interval_plan(0, NULL, NULL, check_threads(), NULL, 0.95)
  new_distribution(posterior_influence(model, NULL, NULL), NULL, plan)$shares
}

#' "x has the largest share (70%)", if the series that had it has clearly lost it
#' @param shares,other Named `numeric`.
#' @noRd
other_leader <- function(shares, other) {
  before <- which.max(shares)
  after <- which.max(other)
  if (after != before && shares[before] - other[before] > hinge_limits[["share"]]) {
    paste0(
      names(after), " has the largest share (", percent(other[[after]], 0), "), and ",
      names(before), " ", percent(other[[before]], 0)
    )
  }
}

#' The same for shares, whether they come from a posterior or from one fit
#' @param x A `varcause_distribution`.
#' @noRd
distribution_hinge <- function(x) {
  influence <- x$influence
  model <- influence$model
  usual_horizon <- identical(influence$horizon, model$identified$horizon %||% Inf)
  usual <- usual_horizon && is.null(influence[["sign"]]) && is.null(influence$band)
  if (!has_data(model) || x$quota_given) {
    return(NULL)
  }
  if (!is.null(model$identified)) {
    return(posterior_hinge(model, if (usual) x$shares))
  }
  hinge_doubt(model, function(fit) {
    other_leader(x$shares, coef(causality_distribution(influence_like(influence, fit), n_boot = 0)))
  })
}

#' The same influence matrix of another fit
#' @param influence A `varcause_influence`.
#' @param fit A `varcause_fit`.
#' @noRd
influence_like <- function(influence, fit) {
  influence_matrix(fit,
    horizon = influence$horizon, shocks = influence$shocks, band = influence$band,
    order = if (influence$shocks == "cholesky") influence$order
  )
}
