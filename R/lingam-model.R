# The VAR that a VARLiNGAM hands on to other methods.

#' @param fit A `varcause_fit`.
#' @param result `list`. The fields of a `varcause_lingam`.
#' @param known The result of `lingam_knowledge()`.
#' @noRd
identified_model <- function(fit, result, known) {
  lags <- c(0, fit$lags)
  banned_now <- known$forbidden[, , 1]
  new_bans <- known$forbidden & !constrained_edges(specification(fit), "forbidden", lags)
  restricted <- any(banned_now) || any(new_bans)
  rules <- if (any(known$required)) edge_rules(known$required, lags, "required")
  recursion <- NULL
  if (restricted) {
    fit <- refit_without_rank(fit, "A VARLiNGAM with restrictions")
    place <- match(fit$series, result$order)
    recursion <- list(order = result$order, links = outer(place, place, ">") & !banned_now)
    rules <- c(rules, edge_rules(known$forbidden, lags))
  }
  if (!is.null(rules)) fit <- refit(fit, constrain = rules, recursion = recursion)
  fit$identified <- list(
    kind = "recursive", order = result$order, doubts = order_doubts(result, fit),
    order_is_known = restricted || any(known$required[, , 1])
  )
  fit
}

#' The shocks that look Gaussian; more than one leaves the order unidentified
#' @param x A `varcause_lingam`, or its fields.
#' @noRd
gaussian_shocks <- function(x) {
  x$normality$series[x$normality$p_value > doubt_level]
}

#' What speaks against the causal order
#' @inheritParams gaussian_shocks
#' @param fit Its `varcause_fit`.
#' @noRd
order_doubts <- function(x, fit = x$model) {
  gaussian <- gaussian_shocks(x)
  pairs <- x$independence[x$independence$p_value < doubt_level, ]
  discrete <- if (has_data(fit)) discrete_series(fit)
  rbind(
    if (length(gaussian) > 1) {
      evidence <- paste(
        "the shocks of", listing(gaussian, most = 6), "look Gaussian, so the order cannot be",
        "trusted, nor the direction of instantaneous edges"
      )
      new_doubt("gaussian_shocks", evidence, "state what you know by `require =` or `forbid =`")
    },
    if (nrow(pairs) > 0 && length(discrete) > 0) {
      evidence <- paste(
        "the shocks are not independent, as is usual for counts and step-like series such as",
        listing(discrete, most = 4)
      )
      new_doubt("dependent_shocks", evidence, "`varcause(y)`, which does not need them to be")
    } else if (nrow(pairs) > 0) {
      dependent <- listing(paste(pairs$first, "with", pairs$second), most = 4)
      evidence <- paste0(
        "some shocks are not independent (", dependent, "), so a hidden driver, common volatility ",
        "or a cycle could distort the order"
      )
      remedy <- "`n_boot = 199` shows how stable it is; `hidden_var(y)` allows a hidden driver"
      new_doubt("dependent_shocks", evidence, remedy)
    },
    if (!x$converged) {
      evidence <- "the independent components did not converge"
      new_doubt("no_convergence", evidence, "`method = \"direct\"`")
    }
  )
}

#' @export
find_doubts.varcause_lingam <- function(x) { # nolint: object_name_linter.
  # A result saved by version 0.1 has none in its model.
  x$model$identified$doubts <- order_doubts(x)
  rbind(find_doubts(x$model), if (unit_roots(x$model) > 0) {
    evidence <- "unit roots make lags look relevant, and the pruning ignores that"
    new_doubt("lags_in_levels", evidence, "take the lagged edges from `causal_structure(y)`")
  })
}
