# Shocks that restrictions identify. The residuals u and shocks e obey A u = B e. The scheme has
# `a`, `b` and perhaps `long_run`, each [series, shock] in the order of the series and NA where
# free.

#' @param model A `varcause_model`.
#' @param scheme The result of `scheme_of()`.
#' @param scale `numeric`. What the core's series are divided by.
#' @return The core's `Identification`.
#' @noRd
engine_restrictions <- function(model, scheme, scale) {
  restated <- function(a, b) list(unname(a * outer(1 / scale, scale)), unname(b / scale))
  engine <- list(
    method = "restrictions", long_run = scheme$long_run,
    anchors = scheme$anchors %||% max.col(t(is.na(scheme$b) + diag(length(scale)) / 2), "first"),
    anchor_signs = scheme$anchor_signs %||% rep(1, length(scale))
  )
  engine[c("a", "b")] <- restated(scheme$a, scheme$b)
  if (!is.null(scheme$estimate)) {
    engine[c("estimate_a", "estimate_b")] <- restated(scheme$estimate$a, scheme$estimate$b)
  }
  compact(engine)
}

#' The zeros that an order implies for the long run, which depend on a model's rank
#' @inheritParams engine_restrictions
#' @param order `character`.
#' @return Those fields of a scheme, and its `words`.
#' @noRd
long_run_zeros <- function(model, order) {
  n <- length(order)
  lasting <- if (unit_roots(model) == 0) order else permanent_shock_series(model, order)
  passing <- setdiff(order, lasting)
  place <- match(model$series, c(lasting, passing))
  later <- outer(place, place, "<")
  passes <- model$series %in% passing
  list(
    a = diag(n),
    b = ifelse(later & passes, 0, NA_real_),
    long_run = ifelse(later | rep(passes, each = n), 0, NA_real_),
    words = if (length(passing) == 0) {
      paste("by their long-run effects, in the order", listing(order, "then"))
    } else {
      paste0(
        "by their long-run effects, which only ", if (length(lasting) > 1) "those" else "that",
        " of ", listing(lasting, "then"), if (length(lasting) > 1) " have" else " has",
        if (length(passing) > 1) {
          paste("; the others on impact, in the order", listing(passing, "then"))
        }
      )
    }
  )
}

#' The first series in an order whose stochastic trends are linearly independent
#' @inheritParams long_run_zeros
#' @noRd
permanent_shock_series <- function(model, order) {
  effects <- in_core(cpp_lasting_effects(engine_model(model)))[match(order, model$series), ]
  factors <- qr(t(effects))
  order[sort(factors$pivot[seq_len(factors$rank)])]
}

#' The long-run effect of a unit residual, `[effect, cause]`
#' @inheritParams engine_restrictions
#' @noRd
lasting_effects <- function(model) {
  dynamics <- engine_model(model)
  in_core(cpp_lasting_effects(dynamics)) * outer(dynamics$scale, dynamics$scale, "/")
}

#' @inheritParams engine_restrictions
#' @return As in `scheme_methods()`.
#' @noRd
solve_restrictions <- function(model, scheme) {
  n <- length(model$series)
  if ((isTRUE(scheme$by_order) || !is.null(scheme$long_run)) && !has_limit(model)) {
    fail("This model is not stable, so its shocks' long-run effects are not finite.",
      hint = "Difference the series that have unit roots, or give a `rank`."
    )
  }
  check_memory(as.numeric(n)^4, "Solving the restrictions", "Use fewer series, or an `order`.")
  implied <- if (isTRUE(scheme$by_order)) long_run_zeros(model, names(scheme$names))
  scheme[names(implied)] <- implied
  scheme[c("anchors", "anchor_signs", "estimate")] <- NULL
  dynamics <- engine_model(model)
  engine <- engine_restrictions(model, scheme, dynamics$scale)
  found <- in_core(cpp_solve_restrictions(dynamics, engine))
  surplus <- n * (n + 1) / 2 - found$n_parameters
  if (length(found$impact) == 0) refuse_singular_zeros(model, scheme)
  if (surplus < 0 || length(found$loose) > 0) refuse_unidentified(model, scheme, found, surplus)
  impact <- found$impact * dynamics$scale
  by_long_run <- !is.null(scheme$long_run)
  signs <- sign_normalisation(model, impact, by_long_run, by_own = TRUE)$anchor_signs
  impact <- sweep(impact, 2, signs, "*")
  estimate <- list(
    a = found$a * outer(dynamics$scale, dynamics$scale, "/"), b = found$b * dynamics$scale
  )
  footing <- if (surplus > 0 && has_data(model)) {
    ratio <- nobs(model) * found$misfit
    check <- paste("Likelihood ratio for", counted(surplus, "restriction"), "more than needed")
    new_footing(check, ratio, surplus, stats::pchisq(ratio, surplus, lower.tail = FALSE))
  }
  list(
    rotation = rotation_to(model, impact), footing = footing,
    doubts = restriction_doubts(found, footing, surplus),
    know = c(implied, list(estimate = estimate), sign_normalisation(model, impact, by_long_run))
  )
}

#' The effect that fixes each shock's sign. It is the first of these that is not zero: the long-run
#' effect on its own series, the impact on that series, and its largest impact.
#' @inheritParams rotation_to
#' @param by_long_run `logical(1)`. Whether the first counts.
#' @param by_own `logical(1)`. Whether the second does. It may be too small to keep its sign in
#'   replicates, which would then reverse the shock.
#' @return The `anchors`, which are those effects' rows in the impact stacked on the long-run
#'   effects, and their `anchor_signs`.
#' @noRd
sign_normalisation <- function(model, impact, by_long_run, by_own = FALSE) {
  n <- length(model$series)
  lasting <- if (by_long_run) lasting_effects(model) %*% impact else 0 * impact
  effects <- rbind(impact, lasting) / sqrt(diag(model$sigma))
  rows <- vapply(seq_len(n), function(shock) {
    candidates <- c(n + shock, if (by_own) shock, which.max(abs(effects[seq_len(n), shock])))
    candidates[abs(effects[candidates, shock]) > 1e-7][1]
  }, 0)
  list(anchors = rows, anchor_signs = sign(effects[cbind(rows, seq_len(n))]))
}

#' @param found The core's `RestrictedShocks`.
#' @param footing The test of the restrictions, or `NULL`.
#' @param surplus `numeric(1)`. How many there are beyond those needed.
#' @noRd
restriction_doubts <- function(found, footing, surplus) {
  rbind(
    if (isTRUE(footing$p_value < verdict_level)) {
      evidence <- paste0("the data reject the zeros (p ", format_p(footing$p_value, "= "), ")")
      new_doubt("identification", evidence, paste("free", counted(surplus, "of them", "of them")))
    },
    if (surplus == 0 && found$misfit > 1e-6) {
      evidence <- "no shocks with these zeros give the residuals' covariance"
      new_doubt("identification", evidence, "put the zeros in other places")
    },
    if (!found$is_unique) {
      new_doubt(
        "identification", "other shocks meet the same zeros and fit as well",
        "give the shocks different numbers of zeros: none, one, two and so on"
      )
    }
  )
}

#' "no impact of demand on output", for each zero of some shocks
#' @inheritParams engine_restrictions
#' @param shocks `integer`.
#' @noRd
stated_zeros <- function(model, scheme, shocks) {
  kinds <- compact(list(impact = scheme$b, `long-run effect` = scheme$long_run))
  unlist(Map(function(held, kind) {
    at <- which(held == 0 & col(held) %in% shocks, arr.ind = TRUE)
    sprintf("no %s of %s on %s", kind, scheme$names[model$series[at[, 2]]], model$series[at[, 1]])
  }, kinds, names(kinds)), use.names = FALSE)
}

#' @inheritParams engine_restrictions
#' @noRd
refuse_singular_zeros <- function(model, scheme) {
  free <- is.na(scheme$b)
  idle <- which(colSums(free) == 0)
  unmoved <- rowSums(free) == 0
  problem <- if (length(idle) > 0) {
    paste("the shock", quoted(scheme$names[model$series[idle]]), "would move nothing")
  } else if (any(unmoved)) {
    paste("no shock would move", quoted(model$series[unmoved]))
  } else {
    "some shocks would have to coincide"
  }
  zeros <- stated_zeros(model, scheme, if (length(idle) > 0) idle else seq_along(model$series))
  fail(
    "These zeros are impossible: ", problem, ".",
    hint = paste0("They ask for ", listing(zeros), ".")
  )
}

#' @inheritParams engine_restrictions
#' @inheritParams restriction_doubts
#' @noRd
refuse_unidentified <- function(model, scheme, found, surplus) {
  n <- length(model$series)
  needed <- n * (n - 1) / 2
  loose <- scheme$names[model$series[found$loose]]
  fail(
    if (surplus < 0) {
      paste0(
        "Too few restrictions: ", n, " shocks need ", needed, " zeros that bind, and these give ",
        needed + surplus, ". "
      )
    } else {
      "There are enough zeros, but not in the right places. "
    },
    "They cannot tell ", quoted(loose), " apart.",
    hint = c(
      "It is enough that the shocks have no zero, one zero, two zeros, and so on.",
      if (unit_roots(model) > 0) "Long-run zeros that the `rank` already implies do not count."
    )
  )
}
