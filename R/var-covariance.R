# The covariance of the tested coefficients: built in, or the user's own.

#' Whether tests use a covariance that allows changing volatility unless the user names another
#' @param spec A specification.
#' @noRd
is_robust <- function(spec) {
  isTRUE(spec$robust)
}

#' Whether the package has chosen a model
#' @param x A model or a specification.
#' @noRd
is_adapted <- function(x) {
  !is.null(specification(x)$adaptation$steps)
}

#' @inheritParams covariance_form
#' @noRd
default_covariance <- function(spec, restrictions) {
  if (unit_groups(spec) > 2 * restrictions) "units" else if (is_robust(spec)) "HC3" else "const"
}

#' @param vcov,hac_lags,test As in [granger_test()].
#' @param spec A specification with lags.
#' @param effects `integer`. The tested equations.
#' @param restrictions `numeric(1)`.
#' @return The core's `GrangerForm`, with a `label` and whether the covariance is the user's `own`.
#' @noRd
covariance_form <- function(vcov, hac_lags, spec, test = "F", effects = 1,
                            restrictions = length(spec$lags)) {
  vcov <- vcov %||% if (test == "lr") "const" else default_covariance(spec, restrictions)
  own <- is.function(vcov) || is.matrix(vcov)
  kinds <- c("const", "HC", "HC0", "HC1", "HC2", "HC3", "HAC", "units")
  kind <- if (own) "own" else check_option(vcov, "vcov", kinds)
  if (kind == "HC") kind <- "HC3"
  rows <- length(spec$rows)
  if (kind != "HAC" && !is.null(hac_lags)) fail("`hac_lags` needs `vcov = \"HAC\"`.")
  hac_lags <- if (kind == "HAC") hac_lags %||% floor(4 * (rows / 100)^(2 / 9)) else 0
  if (check_count(hac_lags, "hac_lags", lowest = 0) >= rows) {
    reject(hac_lags, "hac_lags", "below the number of rows")
  }
  if (kind == "units" && unit_groups(spec) <= restrictions) {
    fail(
      "`vcov = \"units\"` needs `intercepts = \"run\"`, at least ", fewest_units,
      " runs, and more runs than the ", restrictions, " tested coefficients."
    )
  }
  if (test == "lr") {
    if (kind != "const") {
      fail("The likelihood ratio uses no covariance. Use `test = \"F\"` with `vcov`.")
    }
    check_shared_regressors(spec, effects, "The likelihood ratio")
  }
  if (kind != "const" || !is.null(spec$free)) {
    doubles <- 3 * restrictions^2 + 4 * rows * (restrictions + length(regressor_lags(spec)))
    check_memory(doubles, "The covariance of the tested coefficients", "Test fewer series.")
  }
  list(
    likelihood_ratio = test == "lr", robust = !kind %in% c("const", "own"), inflate = kind == "HC1",
    leverage_power = (kind == "HC2") / 2 + (kind == "HC3"), hac_lags = hac_lags, own = own,
    by_unit = kind == "units", groups = unit_groups(spec),
    label = if (kind != "const") paste(switch(kind, units = "unit jackknife", kind), "covariance")
  )
}

#' @inheritParams covariance_form
#' @param what `character(1)`. What needs them to be shared.
#' @noRd
check_shared_regressors <- function(spec, effects, what) {
  if (nrow(unique(free_mask(spec)[effects, , drop = FALSE])) > 1) {
    fail(what, " needs the same zero restrictions in every effect's equation.")
  }
}

#' The user's function applied to an `lm` of the effects, with our names on the result
#' @param fit A `varcause_fit`.
#' @param effects `integer`.
#' @param vcov `function`.
#' @noRd
apply_vcov <- function(fit, effects, vcov) {
  spec <- specification(fit)
  check_shared_regressors(spec, effects, "A `vcov` function")
  if (is_panel(spec)) fail("An `lm` cannot hold a panel's corrected estimates. Name a `vcov`.")
  regressors <- regressor_matrix(spec)[, free_mask(spec)[effects[1], ], drop = FALSE]
  data <- list(y = spec$values[spec$rows, effects], x = regressors)
  if (has_constant(spec)) data$x <- regressors[, -1, drop = FALSE]
  weights <- if (!is.null(spec$volatility)) 1 / volatility_of(spec)^2
  model <- stats::lm(if (has_constant(spec)) y ~ x else y ~ 0 + x, data, weights = weights)
  covariance <- withCallingHandlers(as.matrix(vcov(model)),
    error = function(error) {
      fail("The `vcov` function failed on an `lm` of the effects: ", conditionMessage(error),
        hint = if (length(effects) > 1) {
          c(
            "Many such functions, sandwich's HAC ones among them, take only one equation.",
            "Name one `effect`, or use `vcov = \"HAC\"`."
          )
        }
      )
    },
    warning = function(warning) {
      caution("The `vcov` function warned: ", conditionMessage(warning))
      invokeRestart("muffleWarning")
    }
  )
  names <- paste0(rep(fit$series[effects], each = ncol(regressors)), ":", colnames(regressors))
  if (!identical(dim(covariance), rep(length(names), 2))) {
    fail(
      "The `vcov` function must return a ", length(names), " x ", length(names), " matrix, not ",
      describe(covariance), "."
    )
  }
  structure(covariance, dimnames = list(names, names))
}

#' The user's covariance of some coefficients
#' @inheritParams apply_vcov
#' @param equations,terms `character`. One of each for every coefficient.
#' @param vcov `function` or `matrix`.
#' @noRd
own_covariance <- function(fit, equations, terms, vcov) {
  effects <- match(unique(equations), fit$series)
  names <- paste0(equations, ":", terms)
  covariance <- if (is.function(vcov)) apply_vcov(fit, effects, vcov) else vcov
  place <- match(names, rownames(covariance))
  if (anyNA(place) && length(effects) == 1) place <- match(terms, rownames(covariance))
  if (anyNA(place) || !is.numeric(covariance) || nrow(covariance) != ncol(covariance)) {
    example <- quoted(names[1])
    fail("`vcov` must be a square matrix with rows named like ", example, ", as in `vcov(fit)`.")
  }
  covariance[place, place, drop = FALSE]
}

#' Its diagonal, for the free coefficients of all equations
#' @inheritParams own_covariance
#' @param maps The result of `coefficient_maps()`.
#' @noRd
own_variances <- function(fit, maps, vcov) {
  check_all_equations(fit, vcov)
  if (is_latent(fit) && is.function(vcov)) {
    fail("A `vcov` function would take latent values for data. Leave `vcov` out.")
  }
  variances <- unlist(Map(function(equation, map) {
    terms <- regressor_names(specification(fit))[attr(map, "used")]
    if (length(terms) > 0) diag(own_covariance(fit, equation, terms, vcov))
  }, fit$series, maps))
  if (!all(is.finite(variances) & variances > -1e-12)) fail("`vcov` has invalid variances.")
  pmax(variances, 0)
}

#' @inheritParams own_covariance
#' @noRd
check_all_equations <- function(fit, vcov) {
  if (is.matrix(vcov) && all(rownames(vcov) %in% regressor_names(specification(fit)))) {
    fail("A `vcov` matrix must cover every equation, with rows named as in `vcov(fit)`.")
  }
}

#' @inheritParams own_covariance
#' @param tested `logical`. Which regressors are tested.
#' @noRd
own_covariance_wald <- function(fit, effects, tested, vcov) {
  spec <- specification(fit)
  at <- which(t(free_mask(spec)[effects, , drop = FALSE]) & tested, arr.ind = TRUE)
  terms <- regressor_names(spec)[at[, 1]]
  equations <- fit$series[effects[at[, 2]]]
  covariance <- own_covariance(fit, equations, terms, vcov)
  root <- tryCatch(chol(covariance), simpleError = function(error) {
    fail("`vcov` is not positive definite for the tested coefficients.")
  })
  sum(backsolve(root, coef(fit)[cbind(equations, terms)], transpose = TRUE)^2)
}

#' The Wald statistic of every ordered pair under the user's covariance
#' @param fit A `varcause_fit`.
#' @param lags `integer`. Those tested.
#' @param vcov `function` or `matrix`.
#' @noRd
own_pair_walds <- function(fit, lags, vcov) {
  spec <- specification(fit)
  free <- free_mask(spec)
  walds <- by_pair(0, fit$series)
  check_all_equations(fit, vcov)
  for (effect in which(rowSums(free) > 0)) {
    covariance <- if (is.function(vcov)) apply_vcov(fit, effect, vcov) else vcov
    for (cause in fit$series[-effect]) {
      tested <- regressor_owners(spec) == cause & regressor_lags(spec) %in% lags
      if (any(free[effect, tested])) {
        walds[effect, cause] <- own_covariance_wald(fit, effect, tested, covariance)
      }
    }
  }
  walds
}

#' Whether a test with this covariance can allow for latent values
#' @param vcov As in [granger_test()].
#' @noRd
pools_over_completions <- function(vcov) {
  is.null(vcov) || rlang::is_string(vcov, c("const", "HC", "HC3", "units"))
}
