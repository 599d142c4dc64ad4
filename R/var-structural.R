# Shocks that a `scheme` identifies, and identifies again in every replicate and refit. Each belongs
# to one series. The scheme's `names` are those of the shocks that it reaches, named by their
# series, and its `words` say what it assumes.

#' The methods of a scheme. Each has a function that can `solve` a model, which gives the
#' `rotation`, the checks (`footing`), their `doubts`, and what the replicates need to `know`. Its
#' `engine` gives the core's `Identification`.
#' @noRd
scheme_methods <- function() {
  list(
    cholesky = list(solve = function(model, scheme) NULL),
    restrictions = list(solve = solve_restrictions, engine = engine_restrictions),
    signs = list(solve = solve_signs, engine = engine_signs),
    volatility = list(solve = solve_volatility, engine = engine_regimes),
    instrument = list(solve = solve_instrument, engine = engine_instruments)
  )
}

structural_identification <- list(
  impact = function(model, shocks) {
    if (keeps_own_shocks(model, shocks)) compact(model$identified["rotation"])
  },
  engine = function(model) {
    scheme <- scheme_of(model)
    engine <- scheme_methods()[[scheme$method]]$engine
    if (has_data(model) && !is.null(engine)) engine(model, scheme, engine_data(model)$scale)
  },
  again = function(fit, earlier) {
    scheme <- scheme_for_rows(fit, earlier)
    if (is.null(scheme)) {
      caution("The regimes or instruments belong to other data, so this fit is not identified.",
        hint = "Pass it to `identify_shocks()`."
      )
      return(fit)
    }
    with_structure(fit, scheme)
  },
  plan = function(model, plan) structural_plan(model, plan),
  words = function(model) scheme_of(model)$words,
  knowledge = "how the structural model identifies them", shocks = "its shocks"
)

#' @param model A `varcause_model`.
#' @noRd
scheme_of <- function(model) model[["identified"]][["scheme"]]

#' @param scheme The result of `scheme_of()`.
#' @noRd
reads_residuals <- function(scheme) {
  isTRUE(scheme$method %in% c("volatility", "instrument"))
}

#' An earlier fit's scheme, with its regimes or instruments on the rows of a new one; `NULL` if
#' those cannot be matched
#' @param fit,earlier `varcause_fit`.
#' @noRd
scheme_for_rows <- function(fit, earlier) {
  scheme <- scheme_of(earlier)
  specs <- lapply(list(fit, earlier), specification)
  both <- function(field) lapply(specs, `[[`, field)
  is_same <- function() {
    values <- lapply(specs, function(spec) observed_values(spec)[, fit$series])
    identical(row_times(fit), row_times(earlier)) &&
      (specs[[1]]$timed || isTRUE(all.equal(values[[1]], values[[2]], check.attributes = FALSE)))
  }
  if (!reads_residuals(scheme) || is_same()) {
    return(scheme)
  }
  one_calendar <- all(unlist(both("timed"))) && all(unlist(both("run")) == 1) &&
    identical(class(row_times(fit)), class(row_times(earlier)))
  if (!one_calendar) {
    return(NULL)
  }
  times <- lapply(both("time"), function(time) round(as.numeric(time), 6))
  if (scheme$method == "instrument") {
    scheme$instruments <- scheme$instruments[match(times[[1]], times[[2]]), , drop = FALSE]
    return(scheme)
  }
  latest <- pmax(findInterval(times[[1]], times[[2]]), 1)
  scheme[c("regime", "spell")] <- lapply(scheme[c("regime", "spell")], function(label) {
    match(label[latest], unique(label[latest]))
  })
  if (max(scheme$regime) > 1) scheme
}

#' Identify a model's shocks
#' @param model A `varcause_model`.
#' @inheritParams reads_residuals
#' @param found The result of its method's `solve`.
#' @noRd
with_structure <- function(model, scheme, found = NULL) {
  found <- found %||% scheme_methods()[[scheme$method]]$solve(model, scheme)
  scheme[names(found$know)] <- found$know
  is_ordered <- scheme$method == "cholesky"
  model$identified <- compact(list(
    kind = "structural", order = if (is_ordered) names(scheme$names) else model$series,
    order_is_known = TRUE, rotation = found$rotation, scheme = scheme, doubts = found$doubts
  ))
  by_shock <- function(effects) {
    effects <- effects[, match(names(scheme$names), model$series), drop = FALSE]
    `dimnames<-`(effects, list(series = model$series, shock = unname(scheme$names)))
  }
  impact <- own_impact(model)
  model$impact <- by_shock(impact)
  if (!is.null(scheme$long_run)) {
    lasting <- lasting_effects(model) %*% impact
    model$long_run <- by_shock(replace(lasting, !is.na(scheme$long_run), 0))
  }
  model$variances <- if (scheme$method == "volatility") regime_variances(model)
  model$footing <- found$footing
  model
}

#' The same model with only an order of its shocks, for methods that do not use them
#' @inheritParams with_structure
#' @noRd
without_structure <- function(model) {
  if (is.null(scheme_of(model))) {
    return(model)
  }
  ordered <- list(kind = "recursive", order = model$identified$order)
  replace(without_identification(model), "identified", list(ordered))
}

#' @inheritParams with_structure
#' @noRd
without_identification <- function(model) {
  model[c("identified", "impact", "long_run", "variances", "footing")] <- NULL
  model
}

#' The impact of each series' shock under a model's own identification
#' @inheritParams with_structure
#' @noRd
own_impact <- function(model) {
  shocks <- own_shocks(model, NULL, 1)
  by_pair(model_responses(model, shocks, 1)[, seq_along(model$series), 1], model$series)
}

#' The rotation of the Cholesky shocks that has a given impact
#' @inheritParams with_structure
#' @param impact `numeric` matrix, series x shocks.
#' @noRd
rotation_to <- function(model, impact) {
  unname(backsolve(shock_root(model$sigma), impact, transpose = TRUE))
}

#' The shocks' names, named by their series; it lacks those that are not identified
#' @inheritParams with_structure
#' @param shocks The result of `choose_shocks()`.
#' @noRd
shock_names <- function(model, shocks) {
  named <- if (keeps_own_shocks(model, shocks)) scheme_of(model)$names
  named %||% stats::setNames(nm = model$series)
}

#' Series x parts: 1 where a part counts that series' shock. The last part pools any without a name.
#' @inheritParams shock_names
#' @noRd
shock_parts <- function(model, shocks) {
  named <- shock_names(model, shocks)
  part <- unname(named[match(model$series, names(named))])
  labels <- c(unname(named), if (anyNA(part)) other_shocks)
  `colnames<-`(outer(replace(part, is.na(part), other_shocks), labels, "==") + 0, labels)
}
other_shocks <- "all others"

#' @inheritParams shock_names
#' @noRd
check_shock_per_series <- function(model, shocks) {
  named <- shock_names(model, shocks)
  if (length(named) < length(model$series)) {
    fail(
      "These shares trace each series back to others, and so need one shock per series. Of ",
      length(model$series), " shocks this model identifies only ", quoted(named), ".",
      hint = "`variance_decomposition()` gives their shares against all others."
    )
  }
}

#' Whether only a set of shocks is identified
#' @inheritParams shock_names
#' @noRd
is_set_identified <- function(model, shocks) {
  keeps_own_shocks(model, shocks) && identical(scheme_of(model)$method, "signs")
}

#' A bootstrap must resample the residuals together with whatever identifies the shocks
#' @inheritParams with_structure
#' @param plan The result of `interval_plan()`.
#' @noRd
structural_plan <- function(model, plan) {
  scheme <- scheme_of(model)
  if (!reads_residuals(scheme)) {
    return(plan)
  }
  if (plan$scheme == "wild") {
    fail(
      "`scheme = \"wild\"` does not resample the cross-products that identify these shocks, so ",
      "its intervals would be far too narrow.",
      hint = "Use \"block\", or leave `scheme` out."
    )
  }
  if (scheme$method == "instrument" && !isTRUE(plan$stated_scheme)) plan$scheme <- "block"
  # Blocks are drawn within parts of the sample, which hold too few distinct blocks of the usual
  # length.
  plan$block_length <- plan$block_length %||% ceiling(nobs(model)^(1 / 3))
  plan
}

#' One row of a model's `footing`
#' @param check `character`.
#' @param statistic,df,p_value `numeric`.
#' @noRd
new_footing <- function(check, statistic, df = NA_real_, p_value = NA_real_) {
  data.frame(check, statistic, df, p_value, row.names = NULL)
}

#' Print how a model's shocks are identified, and their effects
#' @inheritParams with_structure
#' @noRd
show_structure <- function(model) {
  cat("\n")
  say("Shocks: ", scheme_of(model)$words, ".")
  is_set <- scheme_of(model)$method == "signs"
  cat("\n")
  say("Impact of one standard deviation", if (is_set) " under a typical rotation", " (`$impact`):")
  show_matrix(signif(model$impact, 3))
  if (!is.null(model[["long_run"]])) {
    cat("\n")
    target <- if (unit_roots(model) > 0) "the level" else "the sum over time"
    say("Long-run effect on ", target, " (`$long_run`):")
    show_matrix(signif(model$long_run, 3))
  }
  if (!is.null(model[["variances"]])) {
    cat("\n")
    say("The shocks' variances in each regime (`$variances`):")
    show_matrix(signif(model$variances, 3))
  }
  footing <- model[["footing"]]
  if (!is.null(footing)) {
    p_value <- ifelse(is.na(footing$p_value), "", paste0(", p ", format_p(footing$p_value, "= ")))
    lines <- paste0(footing$check, ": ", three_figures(footing$statistic), p_value)
    show_lines("Checks (`$footing`):", lines, most = 7)
  }
}

#' A fit's structural shocks, one row per explained period
#' @param fit A `varcause_fit`.
#' @noRd
structural_residuals <- function(fit) {
  if (is.null(fit[["identified"]])) {
    fail("This fit has no structural shocks.", hint = "`identify_shocks()` gives it some.")
  }
  named <- shock_names(fit, own_shocks(fit, NULL, 1))
  scale <- sqrt(diag(fit$sigma))
  shocks <- unless_singular(solve(own_impact(fit) / scale, t(fit$residuals) / scale), "The impact")
  `colnames<-`(t(shocks)[, match(names(named), fit$series), drop = FALSE], unname(named))
}
