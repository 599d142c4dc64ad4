# An identification gives the impact matrix of a model and of each of its draws. A model's field
# `identified` holds the `kind` and its values, among them perhaps an `order` of the shocks, whether
# that `order_is_known`, and the `doubts` about it. A kind states only the members in which it
# differs from `unidentified`.

#' @noRd
identifications <- function() {
  list(
    recursive = list(), hierarchy = hierarchy_identification,
    structural = structural_identification, rotation = rotation_identification
  )
}

#' @param model A `varcause_model`, or `NULL`.
#' @noRd
identification_of <- function(model) {
  identified <- model[["identified"]]
  kind <- if (!is.null(identified)) identified[["kind"]] %||% saved_identification(identified)
  c(if (!is.null(kind)) identifications()[[kind]], unidentified)
}

unidentified <- list(
  # Refuses a `kind` of shocks or an `order`, and sorts an order that the package has chosen.
  check = function(model, kind, order) NULL,
  arrange = function(model, order) order,
  # What the core's `Shocks` need beside their `kind` and `order`.
  impact = function(model, shocks) NULL,
  # The core's `Identification` of a replicate, and the changes that it needs in their `plan`.
  engine = function(model) NULL, plan = function(model, plan) plan,
  # A new fit, identified as an earlier one was. Draws belong to the old fit.
  again = function(fit, earlier) {
    fit$identified <- earlier[["identified"]]
    fit$identified$posterior <- NULL
    fit
  },
  # What the shocks are, if there is more to say than their order.
  words = function(model) NULL,
  # Whether a search on the same data has removed edges, so that they cannot be tested.
  searched = FALSE,
  # What other shocks would ignore, and what the user keeps by not asking for them.
  knowledge = "what `forbid` and `require` say about the same period", shocks = "VARLiNGAM's order"
)

# Each series' variance is split among its `ancestors`, whose shocks are ordered by `level`, and
# then by their `depth` among any links within the period. It may carry the `posterior` behind it.
hierarchy_identification <- list(
  check = function(model, kind, order) {
    if (kind %in% c("average", "generalized")) {
      fail("A causal structure orders its shocks by level, so `shocks` must be \"cholesky\".")
    }
    if (is.unsorted(model$identified$level[match(order, model$series)])) {
      fail("`order` must follow the structure's levels, with drivers before their followers.")
    }
  },
  arrange = function(model, order) {
    at <- match(order, model$series)
    order[base::order(model$identified$level[at], model$identified$depth[at] %||% seq_along(at))]
  },
  impact = function(model, shocks) model$identified[c("ancestors", "level")],
  searched = TRUE
)

#' The posterior that a fit carries, or a result that stands for one; `NULL` if none
#' @param x Any object.
#' @noRd
posterior_of <- function(x) {
  if (inherits(x, "varcause_identified")) x <- x$model
  if (inherits(x, "varcause_fit")) x[["identified"]][["posterior"]]
}

#' Whether a fit carries a posterior that has curves or products
#' @param model Any object.
#' @noRd
is_curved <- function(model) {
  !is.null(posterior_of(model)$sample$terms)
}

#' For a method whose options cannot use a posterior's curves
#' @inheritParams is_curved
#' @noRd
report_lost_curves <- function(model) {
  if (is_curved(model)) {
    notify("These options need one linear model, which has no curves or products.")
  }
}

#' Identify a fit that was estimated again
#' @param fit,earlier `varcause_fit`.
#' @noRd
identified_as <- function(fit, earlier) {
  identification_of(earlier)$again(fit, earlier)
}

#' Whether shocks are those of a model's identification, and no others that the user has asked for
#' @param model A `varcause_model`.
#' @param shocks The result of `choose_shocks()`.
#' @noRd
keeps_own_shocks <- function(model, shocks) {
  shocks$kind == "cholesky" && identical(unname(shocks$order), model$identified[["order"]])
}

# Saved fits may have only a `rotation` of the Cholesky shocks, and not the restrictions behind it.
rotation_identification <- list(
  impact = function(model, shocks) {
    if (keeps_own_shocks(model, shocks)) model$identified["rotation"]
  },
  words = function(model) "those of the structural model; intervals hold its rotation fixed",
  knowledge = "how the structural model identifies them", shocks = "its shocks"
)

#' The upper Cholesky factor of the shocks' covariance
#' @param sigma `numeric` matrix.
#' @noRd
shock_root <- function(sigma) {
  unless_singular(chol(sigma), "The covariance of the shocks")
}
