#' Test for Granger causality
#'
#' Tests whether the past of some series helps to forecast others, given the past of all the rest.
#' With \eqn{b} the \eqn{r} coefficients of the causes in the effects' equations and \eqn{V} their
#' covariance, the Wald statistic is \eqn{W = b'V^{-1}b} and \eqn{F = W/r}. The likelihood ratio is
#' \eqn{T(\log\det S_0 - \log\det S_1)}, for the effects' residual covariances without and with the
#' causes. The F test uses the equation's residual degrees of freedom for one effect, as lmtest
#' does, and the whole system's for several, as vars does.
#'
#' @section As in lmtest:
#' `granger_test(z ~ x, data = d, order = 2)` and `granger_test(d$x, d$z, order = 2)` test whether
#' `x` causes `z`, in the VAR of just the series that they name. Without an order, the model adapts.
#'
#' @section When the package chooses the order:
#' The effects then get up to 12 further lags of their own, which are not tested. Without them, the
#' causes' lags would act as proxies for those lags when the errors are a moving average or the
#' series are smoothed. A model of one lag with a root above 0.85 is tested at two, since least
#' squares is biased there. Neither applies to a bootstrap, a panel or a sparse fit.
#'
#' @section Curves and products:
#' With `alternative = "curved"`, half of the level goes to the linear test. The other half goes to
#' the most significant nonlinear term: a smooth curve in a lag of a cause, or the product of such a
#' lag with any other lag. A weighted Bonferroni correction allows for the search, and favours short
#' lags and links already in the model. The term's statistic is the smaller of the textbook score
#' statistic and a robust one, which allows for heavy tails and changing volatility. That is the
#' larger of White's and of exponential tilting (Kitamura and Stutzer 1997), with the latter
#' discounted where the errors grow with the term. The null model has the curves and products that
#' the other series need. `p_values` has both parts, and the statistic is that of the more
#' significant one. See [varcause-curves].
#'
#' @section Integrated series:
#' With `extra_lags = d`, the model gets `d` more lags, which are not tested (Toda and Yamamoto
#' 1995). The test then holds its level for series integrated of order up to `d`. A model with unit
#' roots gets one such lag by default, so the test does not depend on its rank being right.
#'
#' `part` splits the hypothesis as the error-correction form in [fit_var()] does. `"long"` tests the
#' causes' levels, the entries of \eqn{\alpha\beta'}: whether the effects adjust to a cointegrating
#' relation that contains a cause. It takes the rank as given, and is conservative where the effects
#' do not adjust and the causes are in no relation either. `"short"` tests the causes' differences.
#'
#' @section Large systems:
#' A sparse fit (see [fit_var()]) is tested after double selection (Hecq, Margaritella and Smeekes
#' 2023). The causes and effects keep all their lags. Of the other series' lags, the test controls
#' for those that help to predict any of these series or their lags, and also the lags of the common
#' factors. A bootstrap keeps those controls fixed. `horizon` and `part` are not available.
#'
#' @section Several orders:
#' With `p = 1:4` the test is made at each order, and `as.data.frame()` gives the table, with
#' [select_lags()]'s test of serial correlation. The headline statistic and p-value are those of the
#' least significant order, and the doubts are those of the longest.
#'
#' @section Several steps ahead:
#' A cause can act through other series and show only in later forecasts. With `horizon` above 1,
#' \eqn{b} holds the causes' coefficients in the 1- to `horizon`-step forecasts. Their covariance
#' can be singular under the null, so the test is the modified one of Lütkepohl and Burda (1997):
#' \deqn{(b + w)'(V + \lambda D)^{-1}(b + w), \quad w \sim N(0, \lambda D),}
#' where \eqn{D} is zero for the first step and repeats that step's variances for the others. The
#' result depends on the draw of \eqn{w}. `randomize = FALSE` sets \eqn{w = 0}, which is repeatable
#' and conservative. The Jacobian behind \eqn{V} has a transpose that Hung and Tseng's text lacks.
#'
#' @inheritParams causal_structure
#' @param x Data (see [varcause-input]), a [fit_var()] or a `varest`. [granger_test()] and
#'   [panel_granger_test()] also take a formula `effect ~ cause`, with `data`.
#' @param cause,effect `character`. Two groups of series. By default `effect` is all the others.
#' @param test `character(1)`. `"F"`, `"wald"` (chi-squared) or `"lr"`. `NULL` is `"F"`, but
#'   above horizon 1 it is always `"wald"`.
#' @param horizon `integer(1)`. Forecasts up to this many steps ahead are considered.
#' @param extra_lags `integer(1)`. Lags to add and leave untested; by default 1 if the model has
#'   unit roots, and otherwise 0.
#' @param part `character(1)`. `"all"`, or only the `"long"` or the `"short"` run. For those two,
#'   `vcov` may be `"const"` or `"HC3"`.
#' @param vcov `character(1)`, `function` or `matrix`. `"HC0"` to `"HC3"` (`"HC"` is `"HC3"`) allow
#'   a changing variance. `"HAC"` is Newey and West's, without prewhitening. A function, such as
#'   `sandwich::vcovHC`, is applied to an `lm` of the effects' equations. A matrix is named like
#'   `vcov()` of the fit. The default is `"const"`, the textbook covariance, or `"HC3"` if the
#'   model has adapted to changing volatility. A panel with an intercept per run gets `"units"`, a
#'   jackknife over its runs, if it has at least 10 and over twice as many as tested coefficients.
#' @param hac_lags `integer(1)`. The lags of `"HAC"`; by default \eqn{4 (T/100)^{2/9}}, rounded
#'   down.
#' @param lambda `numeric(1)`, or `"rule"` for Hung and Tseng's rule of thumb, 9 minus the number of
#'   series. That rule has much less power.
#' @param randomize `logical(1)`. Whether to draw \eqn{w}.
#' @param n_boot `integer(1)`. If above 0, the p-value comes from this many samples drawn under the
#'   null. Use `scheme = "wild"` with an `"HC"` covariance.
#' @param alternative `character(1)`. `"linear"`, or `"curved"` to test against curves and products
#'   as well as lines.
#' @return An `htest`.
#' @references Granger, C. W. J. (1969). Investigating causal relations by econometric models and
#'   cross-spectral methods. *Econometrica*, 37, 424-438.
#'
#' Hecq, A., Margaritella, L. and Smeekes, S. (2023). Granger causality testing in high-dimensional
#' VARs: a post-double-selection procedure. *Journal of Financial Econometrics*, 21, 915-958.
#'
#' Kitamura, Y. and Stutzer, M. (1997). An information-theoretic alternative to generalized method
#' of moments estimation. *Econometrica*, 65, 861-874.
#'
#' Toda, H. Y. and Yamamoto, T. (1995). Statistical inference in vector autoregressions with
#' possibly integrated processes. *Journal of Econometrics*, 66, 225-250.
#'
#' Lütkepohl, H. and Burda, M. M. (1997). Modified Wald tests under nonregular conditions.
#' *Journal of Econometrics*, 78, 315-332.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "cpi", "m1")]))
#' granger_test(growth, cause = "m1", effect = "cpi", p = 4)
#' granger_test(growth, cause = "m1", effect = "cpi", p = 4, vcov = "HC")
#' granger_test(growth, cause = "m1", effect = "cpi", p = 1:4)
#' granger_test(growth, "m1", "realgdp", p = 2, horizon = 3, randomize = FALSE)
#' granger_test(log(us_macro[, c("realgdp", "m1")]), "m1", "realgdp", p = 4, extra_lags = 1)
#' levels <- log(us_macro[, c("realcons", "realdpi")])
#' granger_test(levels, "realcons", "realdpi", rank = 1, part = "long")
#' @export
granger_test <- function(x, cause, effect = NULL, ..., test = NULL, horizon = 1,
                         extra_lags = NULL, part = c("all", "long", "short"), vcov = NULL,
                         hac_lags = NULL, lambda = 0.1, randomize = TRUE,
                         n_boot = 0, scheme = NULL, block_length = NULL,
                         threads = getOption("varcause.threads", 2),
                         alternative = c("linear", "curved")) {
  horizon <- check_count(horizon, "horizon")
  if (identical(test, "Chisq") || (horizon > 1 && is.null(test))) test <- "wald"
  test <- check_option(test %||% "F", "test", c("F", "wald", "lr"))
  if (!is.null(extra_lags)) extra_lags <- check_count(extra_lags, "extra_lags", lowest = 0)
  part <- check_option(part, "part", c("all", "long", "short"))
  plan <- resampling_plan(n_boot, scheme, block_length, threads)
  if (plan$count == 0) refuse_unused(stated_arguments(c("scheme", "block_length")), "n_boot = 0")
  randomize <- check_flag(randomize, "randomize")
  multi_step_lambda(lambda, 1) # Checks it.
  if (horizon == 1) refuse_unused(stated_arguments("lambda"), "horizon = 1", caution)
  one_step_options <- c(
    test = test != "wald", extra_lags = isTRUE(extra_lags > 0), vcov = !is.null(vcov),
    hac_lags = !is.null(hac_lags), n_boot = plan$count > 0
  )
  refuse_mixed_forms(horizon, part, one_step_options, test)
  curved <- check_alternative(
    alternative, c(horizon = horizon > 1, part = part != "all", n_boot = plan$count > 0)
  )
  asked <- restate_call(x, if (!missing(cause)) cause, effect, list(...), match.call())
  # The other forms of the test need every coefficient of the system.
  wide <- all(horizon == 1, part == "all", !is.matrix(vcov), !curved)
  pools <- all(horizon == 1, plan$count == 0, test != "lr", pools_over_completions(vcov), !curved)
  latent <- if (pools) "dense" else "none"
  if (is.null(asked)) {
    fits <- fits_at_orders(extra_lags, x, ..., wide = wide, latent = latent)
    sides <- test_sides(fits[[1]], cause, effect)
  } else {
    fits <- rlang::exec(
      fits_at_orders, extra_lags, asked$x, !!!asked$dots, wide = wide, latent = latent
    )
    sides <- test_sides(fits[[1]], asked$cause, asked$effect)
  }
  tests <- lapply(fits, function(fit) {
    check_testable(fit, sides$cause, sides$effect)
    made <- test_options(fit, extra_lags, vcov)
    if (part != "all") {
      part_test(fit, sides, part, test, vcov)
    } else if (horizon > 1) {
      multi_step_test(fit, sides, horizon, made$extra_lags, lambda, randomize)
    } else {
      linear <- one_step_test(fit, sides, test, made$extra_lags, made$vcov, hac_lags, plan)
      if (curved) against_curves(linear, plan$threads) else linear
    }
  })
  if (length(tests) > 1) {
    return(across_orders(tests))
  }
  if (plan$count > 0 || (horizon > 1 && randomize)) {
    return(tests[[1]])
  }
  replayed <- c(
    "test", "horizon", "extra_lags", "vcov", "hac_lags", "lambda", "randomize", "part",
    "alternative"
  )
  with_replay(tests[[1]], "granger_test", stated_arguments(replayed))
}

#' @param horizon,part,test As in [granger_test()].
#' @param one_step Named `logical`. Which options of the plain one-step test are in use.
#' @noRd
refuse_mixed_forms <- function(horizon, part, one_step, test) {
  if (horizon > 1 && any(one_step)) {
    fail("`", names(one_step)[one_step][1], "` is available only at `horizon = 1`.")
  }
  whole <- c(
    one_step[c("extra_lags", "hac_lags", "n_boot")], horizon = horizon > 1, test = test == "lr"
  )
  if (part != "all") refuse_unused(names(which(whole)), paste0("part = \"", part, "\""))
}

#' @param fit A `varcause_fit`.
#' @param cause,effect As in [granger_test()].
#' @noRd
test_sides <- function(fit, cause, effect) {
  cause <- check_series(cause, "cause", nameable(fit))
  if (length(cause) == length(fit$series)) {
    fail("`cause` names every series, which leaves no effect.")
  }
  check_sides(cause, effect %||% setdiff(fit$series, cause), nameable(fit))
}

#' @param fit A `varcause_fit`.
#' @param sides The result of `check_sides()`.
#' @noRd
granger_null <- function(fit, sides) {
  rest <- setdiff(fit$series, unlist(sides))
  paste0(
    no_causality(sides$cause, sides$effect), if (length(rest) > 0) paste(", given", listing(rest))
  )
}

#' The fit for a test; extra lags are the remedy for a unit root, so they silence its warning
#' @param extra_lags `integer(1)` or `NULL`.
#' @param fitter `function`. Makes the fit from `x` and `...`.
#' @inheritParams as_model
#' @noRd
fit_for_extra_lags <- function(extra_lags, x, ..., fitter = as_test_fit) {
  silenced <- if (isTRUE(extra_lags > 0)) "varcause_root_warning" else ""
  suppressWarnings(fitter(x, ...), classes = silenced)
}

#' Tests in a model with unit roots need the extra lag that the user has turned off
#' @param fit A `varcause_fit`.
#' @param extra_lags `integer(1)`.
#' @noRd
extra_lag_doubt <- function(fit, extra_lags) {
  if (extra_lags == 0 && unit_roots(fit) > 0) {
    new_doubt("unit_root", "the model has one, and the test no extra lag", "`extra_lags = 1`")
  }
}

#' @inheritParams granger_null
#' @param test,extra_lags,vcov,hac_lags As in [granger_test()].
#' @param plan The result of `resampling_plan()`.
#' @noRd
one_step_test <- function(fit, sides, test, extra_lags, vcov, hac_lags, plan) {
  chosen <- fit
  sparse <- selects(fit)
  if (sparse) fit <- controlled_fit(fit, intersect(fit$series, unlist(sides)), plan$threads)
  made <- if (plan$count == 0 && !sparse) {
    guarded_fit(fit, extra_lags, vcov, sides$effect)
  } else {
    list(fit = tested_fit(fit, extra_lags, vcov), lags = chosen$lags)
  }
  fit <- made$fit
  lags <- made$lags
  spec <- specification(fit)
  hypothesis <- engine_hypothesis(fit, sides$cause, sides$effect, lags)
  effects <- hypothesis$effects
  tested <- regressor_owners(spec) %in% sides$cause & regressor_lags(spec) %in% lags
  restrictions <- sum(free_mask(spec)[effects, tested])
  form <- covariance_form(vcov, hac_lags, spec, test, effects, restrictions)
  if (form$own && plan$count > 0) {
    fail("The bootstrap cannot call your `vcov`. Use \"HC\" or \"HAC\".")
  }
  value <- if (form$own) {
    own_covariance_wald(fit, effects, tested, vcov)
  } else if (is_latent(fit)) {
    latent_walds(fit, form)(effects)(tested)
  } else {
    in_core(cpp_granger_statistic(engine_data(spec), hypothesis, form))
  }
  df <- read_df(spec)
  df2 <- if (test != "F") Inf else if (length(effects) == 1) df[effects] else sum(df)
  if (form$by_unit && test == "F") df2 <- form$groups - restrictions
  parameter <- if (test == "F") c(df1 = restrictions, df2 = df2) else c(df = restrictions)
  p_value <- wald_p_value(value, restrictions, df2)
  if (plan$count > 0) {
    ranked <- respecify(spec, estimator = long_run_of(chosen))
    null <- draws(ranked, plan, 1, cpp_bootstrap_granger, hypothesis, form)$parts$statistic
    p_value <- bootstrap_p_value(value, null)
    parameter <- c(parameter, replicates = length(null))
  }
  statistic <- switch(test, F = c(F = value / restrictions), wald = c(Wald = value), c(LR = value))
  details <- c(
    if (sparse) "after double selection", form$label,
    if (extra_lags > 0) counted(extra_lags, "untested extra lag"),
    if (plan$count > 0) paste(plan$scheme, "bootstrap")
  )
  fit_test(chosen, paste(c("Granger causality test", details), collapse = ", "),
    granger_null(chosen, sides), statistic, parameter, p_value,
    notes = if (!is.null(made$own_lags)) {
      paste0(
        "To keep its size after choosing the order, the test has ", counted(made$tested, "lag"),
        " of each cause and ", made$own_lags, " more of each effect."
      )
    },
    covariance = form$label, extra_lags = extra_lags,
    own_doubts = if (extra_lags > 0) {
      saturation_doubt(spec, length(fit$lags))
    } else if (plan$count == 0) {
      extra_lag_doubt(chosen, extra_lags)
    },
    cause = sides$cause, effect = sides$effect
  )
}

#' @inheritParams granger_null
#' @param horizon,extra_lags,lambda,randomize As in [granger_test()].
#' @noRd
multi_step_test <- function(fit, sides, horizon, extra_lags, lambda, randomize) {
  fit <- with_consecutive_lags(fit)
  pairs <- length(sides$cause) * length(sides$effect)
  check_multi_step(fit, horizon, pairs)
  lambda <- multi_step_lambda(lambda, length(fit$series))
  # Each coefficient gets the same noise however the series are arranged.
  places <- lapply(sides, function(side) match(intersect(canonical_series(fit), side), fit$series))
  hypothesis <- list(causes = places$cause, effects = places$effect, n_lags = fit$p)
  seed <- if (randomize) draw_seed()
  data <- engine_data(with_extra_lags(specification(fit), extra_lags))
  wald <- in_core(cpp_modified_wald(data, hypothesis, horizon, lambda, seed))
  df <- pairs * fit$p * horizon
  note <- if (randomize) {
    paste(
      "This test is randomised: another draw can disagree. `randomize = FALSE` is repeatable and",
      "conservative."
    )
  } else {
    "Without its random term this test is conservative."
  }
  fit_test(fit, paste0("Modified Wald test of multi-step Granger causality, lambda = ", lambda),
    paste0(granger_null(fit, sides), ", up to ", horizon, " steps ahead"),
    c(Wald = wald), c(df = df), wald_p_value(wald, df, Inf),
    notes = note, extra_lags = extra_lags, own_doubts = extra_lag_doubt(fit, extra_lags),
    cause = sides$cause, effect = sides$effect
  )
}
