# An identification gives the impact matrix of a model and of each of its draws. A model's field
# `identified` holds the `kind` and its values, among them perhaps an `order` of the shocks, whether
# that `order_is_known`, and the `doubts` about it. A kind states only the members in which it
# differs from `unidentified`.

#' @noRd
identifications <- function() {
  list(recursive = list(), hierarchy = hierarchy_identification, rotation = rotation_identification)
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

#' What remains of a fit's identification once it is estimated again. Draws belong to the old fit.
#' @param fit A `varcause_fit`.
#' @noRd
lasting_identification <- function(fit) {
  identified <- fit[["identified"]]
  identified$posterior <- NULL
  identified
}

# A `rotation` turns the Cholesky shocks in their `order` into the structural ones.
rotation_identification <- list(
  impact = function(model, shocks) {
    own_order <- identical(unname(shocks$order), model$identified$order)
    if (shocks$kind == "cholesky" && own_order) model$identified["rotation"]
  },
  knowledge = "how the structural model identifies them", shocks = "its shocks"
)

#' Identify a fit's shocks by their impact
#' @param fit A `varcause_fit`.
#' @param impact `numeric` matrix, series x shocks.
#' @noRd
with_impact <- function(fit, impact) {
  fit$identified <- list(
    kind = "rotation", order = fit$series, order_is_known = TRUE,
    rotation = backsolve(shock_root(fit$sigma), impact, transpose = TRUE)
  )
  fit
}

#' The upper Cholesky factor of the shocks' covariance
#' @param sigma `numeric` matrix.
#' @noRd
shock_root <- function(sigma) {
  unless_singular(chol(sigma), "The covariance of the shocks")
}
