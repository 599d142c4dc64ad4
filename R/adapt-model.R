#' What adapts to the data, and how to get the textbook numbers
#'
#' Seasons, trends, shifts, crashes and changing volatility all make unrelated series look causal.
#' So a method that is given data looks for them first, and models those that it finds. Its printout
#' says what was done, its field `adaptations` gives the series, dates and evidence, and
#' `plot(fit_var(y, adapt = TRUE))` shows them on the series.
#'
#' @section Who chooses the model:
#' **You do** if the call has `p`, `lags`, `criterion` or `adapt = FALSE`, or if you pass a fitted
#' model. Nothing then adapts, and the estimates and statistics are the textbook ones, as in vars
#' and lmtest. [causal_structure()] then searches among lags alone, and the shares are Hu's own.
#' With `adapt = FALSE` alone, BIC selects the order.
#'
#' **The package does** otherwise. Graphs, roles and shares then come from the posterior of
#' [varcause()], unless you give a `rank`. The other methods work on `fit_var(y, adapt = TRUE)`, the
#' same model with every link present. It keeps any `season`, `deterministic`, `xreg`, `allowed`,
#' `intercepts`, `rank`, `sparse` and `max_p` that you state; stating `deterministic` fixes the
#' trend. `adapt = TRUE` beside `p` adapts all but the order, and `adapt = c("season", "trend")`
#' takes only those steps. [fit_var()] and [select_lags()] themselves adapt only when asked.
#'
#' @section The steps:
#' Each fault disturbs the checks for the others, so the checks repeat until they agree, and the
#' printout says if they do not. Apart from the order and the roots, each acts on about 1% of
#' samples that do not need it.
#'
#' * `"order"`: the shortest that leaves no serial correlation. A lag is tested as a whole, through
#'   the own lags and through its largest coefficient, so a single effect at a later lag is not
#'   lost. The next lag needs p < 0.1 and a later one p < 0.003. The search starts with 10 lags, or
#'   a year and one, and doubles while its last lags are needed, up to 64. The posterior of
#'   [varcause()] gets two lags more, and at least four, and picks each edge's own. Among mostly
#'   discrete series it gets two in all, if the order is less.
#' * `"delays"`: single lags beyond the order, up to 64 and a fifth of a run, where the residuals
#'   show a cross-correlation. They enter without the lags between.
#' * `"xreg_lags"`: the lags of each outside regressor that add to a long VAR.
#' * `"season"`: the day, week and year of the calendar, or the frequency of a `ts`. Data without
#'   a calendar are tried for cycles of 4, 7, 12 and 24 rows. Short cycles get dummies, and long
#'   ones sine waves.
#' * `"trend"`: linear or quadratic. A forecast follows the last slope.
#' * `"shift"`: new means from some period on, at least five rows from the next shift or the end.
#'   No lag reaches across a shift. With several runs it falls on the same period of each.
#' * `"outliers"`: values whose effect on later rows is not what the model predicts. An *episode*
#'   has several, at once or in turn, as 2020 does. It is never overwritten: its rows get no weight,
#'   and neither do those that have it as a lag. A single value is interpolated only if it is far
#'   larger than its neighbours and the later rows show it to be a recording error (an additive
#'   outlier). If they cannot tell, its row is left out. A large shock that does carry over to later
#'   rows stays, for it is good evidence. So do episodes that recur over five times, as floods do.
#' * `"volatility"`: each row is divided by the size of the shocks in the rows around it, and
#'   Granger tests and standard errors use HC3. A row does not count towards its own weight, which
#'   leaves heavy tails intact for [var_lingam()]. [hidden_var()] uses only the slow part, because a
#'   hidden shock spreads over several rows. `sigma` is the covariance at the average volatility.
#'   Where most shocks are rare or one-sided, as in counts, the large ones are the evidence, and the
#'   rows keep equal weights.
#' * `"gaps"` and `"noise"`: missing values, lower frequencies and errors of measurement; see
#'   [varcause-latent].
#' * `"shape"`: curves and products, which only the posterior of [varcause()] has; see
#'   [varcause-curves].
#' * `"intercepts"`: one for each run, if the runs' means differ; see Panels in [fit_var()].
#' * `"time_effects"`: a mean for each period too, if ten or more dated runs share their shocks and
#'   there is no `xreg`. Stating `intercepts` turns both steps off.
#' * `"roots"`: unit roots, unless they are rejected at 10% by Johansen's test or by a Dickey-Fuller
#'   test of every series. The rank is then the first that the trace test accepts at 5%. A series is
#'   held stationary if it rejects its own unit root, and the system accepts that at 1%. An added
#'   trend enters only the long-run relations. See Series in levels in [fit_var()]. This rank
#'   keeps tests valid; the next step and the posterior do not take it as known.
#' * `"shrink"`: see Shrinkage in [fit_var()]. It acts if shrunk lags of up to two years improve the
#'   model, if it saves degrees of freedom worth 8% of the rows, or if the unit roots are unclear.
#'   They are clear if their estimates exceed 0.99, or if a short model's trace test has p > 0.2.
#'   Otherwise none is imposed, and `shrink = FALSE` gives the fit with them. Only responses,
#'   forecasts, connectedness and shares under stated shocks use this step.
#' * `"sparse"`: with ten or more series, if two lags would leave under two rows per coefficient or
#'   there is under one row per ten pairs of series. See Large systems in [fit_var()]. Outliers are
#'   then judged in each series alone, with odds of a fault that all share. Unit roots are not
#'   modelled. Methods that need all coefficients skip this step.
#' * `"identities"`: series that follow exactly from others, such as totals and spreads, are set
#'   aside with a message, as few as possible. A relation may involve the period before, and may
#'   fail in a few rows. With `allowed` or a `rank` they are an error instead.
#'
#' Seasons, trends and shifts are judged in each series' own autoregression, and then enter every
#' equation. Bootstraps regenerate the terms and the volatility, and refit with them.
#'
#' @section When a verdict hangs on a step:
#' The printout undoes each step that is a matter of judgement: shrinkage, unit roots, weights,
#' outliers, and terms or a last lag with p above 0.0001. If that changes the verdict, its first
#' doubt names the step and gives the other answer. This covers the Granger, Haugh, Sims and
#' instantaneous tests without a bootstrap; the leading share; the roles in a posterior of up to 100
#' series times lags; and the total of [connectedness()], for which every step counts.
#'
#' @section Limits:
#' * Intervals and tests take the adaptations as given, except those that a posterior averages over.
#'   Choosing the order adds a point or two to the size of a test among two or three series.
#' * A trend and several shifts can stand in for each other. If you know a date, put its dummy in
#'   `xreg`.
#' * A random walk only seems to have trends and shifts, and is not given any.
#' * A short sample cannot tell slow mean reversion from a unit root. Where a fit keeps a root whose
#'   estimate is under 0.98, half of the replicates behind the intervals of responses and shares do
#'   without it. A stated `rank` holds in all.
#' * A real shock that lasts one period in one series, such as a strike, looks like a recording
#'   error.
#' * Unit roots are not modelled in a panel with an intercept per run, nor by [hidden_var()] and
#'   [spectral_causality()]. Series that are integrated twice must be differenced once.
#' * The weights are common to all series. Where one series' volatility moves alone, tests stay
#'   valid but lose some power, and the shares lean towards that series' calm periods.
#' * Logarithms are never taken for you. Exponential growth and heavy skew get a doubt.
#'
#' @references Tsay, R. S., Peña, D. and Pankratz, A. E. (2000). Outliers in multivariate time
#'   series. *Biometrika*, 87, 789-804.
#' @seealso `vignette("real-data")`.
#' @name varcause-adaptation
#' @examples
#' casualties <- log(Seatbelts[, c("front", "rear")])
#' granger_test(casualties, "rear", "front")
#' granger_test(casualties, "rear", "front", adapt = FALSE)
#' fit_var(casualties, adapt = TRUE)$adaptations
NULL

#' Refuse options that an earlier step has already decided
#' @param given `character`. Their names.
#' @param what `character(1)`. What `x` is.
#' @noRd
refuse_options <- function(given, what) {
  if (length(given) > 0) {
    fail(in_code(given), " cannot be applied to ", what, ".",
      hint = "Leave it out, or start again from the data."
    )
  }
}

#' The model behind any `x`: fitted now from data, converted, or taken as it is
#' @param x Data, a `varcause_model` or one of the `foreign_classes`.
#' @param ... Options of [fit_var()].
#' @param fewest `integer(1)`. How many series the method needs.
#' @param wide `logical(1)`. Whether the method can work on a sparse fit.
#' @param shrunk `logical(1)`. Whether it can work on a shrunk one.
#' @param latent `character(1)`. Which fits with latent values it can work on: `"none"`, `"dense"`
#'   ones or `"any"`.
#' @param check_size As in `specify()`. It runs before any work.
#' @param root_warning As in `fit_to()`.
#' @noRd
as_model <- function(x, ..., fewest = 2, wide = FALSE, shrunk = FALSE, latent = "none",
                     check_size = NULL, root_warning = TRUE) {
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  check_dots(list(...), fit_options())
  options <- compact(list(...))
  if (is_model(x)) {
    open <- if (inherits(x, "ca.jo")) "rank"
    refuse_options(setdiff(names(options), open), "a model that is already fitted")
    # A method that has identified the shocks hands on its model, which says how.
    model <- if (inherits(x, "varcause_identified")) x$model else x
    if (inherits(x, foreign_classes)) model <- from_foreign(x, options$rank)
    if (!inherits(model, "varcause_model")) reject(x, "x", "data or a fitted VAR")
    if (!is.null(check_size)) check_size(length(model$series), n_periods(model))
  } else {
    options$adapt <- options$adapt %||% !fixes_model(options)
    if (!wide) options$sparse <- options$sparse %||% FALSE
    if (!shrunk) options$shrink <- options$shrink %||% FALSE
    model <- fit_to(x, options, check_size, latent = latent != "none", root_warning = root_warning)
  }
  model <- within_method(model, wide, shrunk, latent)
  if (length(model$series) < fewest) {
    fail("At least two series are needed, and the data have only ", quoted(model$series), ".",
      hint = "A list of dated series is joined by `as_series(list(a = , b = ))`."
    )
  }
  model
}

#' The model without the parts that a method cannot work on
#' @param model A `varcause_model`.
#' @inheritParams as_model
#' @noRd
within_method <- function(model, wide, shrunk, latent) {
  if (latent == "none" || (latent == "dense" && selects(model))) {
    model <- without_latent_values(model)
  }
  if (!shrunk) model <- without_shrinkage(model)
  if (!wide && was_adapted(model, "sparse") && is.null(model$identified)) {
    model <- with_all_coefficients(model)
  }
  if (!wide && selects(model)) {
    fail("This method, or an option given to it, needs a model that is not sparse.",
      hint = "Use fewer series, or `sparse = FALSE`. `?fit_var` lists what a sparse fit can do."
    )
  }
  model
}

#' @param options `list`. Those of [fit_var()].
#' @noRd
fixes_model <- function(options) {
  any(c("p", "lags", "criterion") %in% names(compact(options)))
}

#' As `as_model()`, for methods that need the data
#' @inheritParams as_model
#' @noRd
as_fit <- function(x, ...) {
  check_has_data(as_model(x, ...))
}

#' The fit for a test, which must not have been shaped by a search on the same data
#' @inheritParams as_model
#' @param recursive `logical(1)`. Whether to keep a recursive system. Tests concern the VAR's own
#'   lags, so its bans otherwise move onto those.
#' @noRd
as_test_fit <- function(x, ..., recursive = FALSE) {
  # A posterior keeps the fit that it started from, in which every link is present.
  if (!missing(x)) x <- posterior_of(x)$fit %||% x
  fit <- as_fit(x, ...)
  if (identification_of(fit)$searched) {
    fail("A causal structure has already removed the edges that are in question. Pass the data.")
  }
  if (!recursive) fit <- without_structure(fit)
  if (!is.null(fit$identified)) fit$identified$doubts <- NULL
  if (recursive || is.null(specification(fit)$recursion)) fit else refit(fit, recursion = NULL)
}

#' The VAR of some series alone, in the order named
#' @inheritParams as_model
#' @param wanted Named `list`. Each argument's series.
#' @noRd
fit_chosen <- function(x, wanted, ...) {
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  if (!is_model(x)) {
    return(as_fit(choose_series(x, wanted), ...))
  }
  fit <- as_test_fit(x, ...)
  refit(fit, series = wanted_series(wanted, nameable(fit)))
}

#' The unrestricted VAR of two series, cause first
#' @inheritParams as_model
#' @param cause,effect `character(1)`.
#' @noRd
fit_pair <- function(x, cause, effect, ...) {
  if (missing(cause) || missing(effect)) fail("Name one series as `cause` and one as `effect`.")
  sides <- list(cause = cause, effect = effect)
  for (side in names(sides)) {
    if (length(sides[[side]]) != 1) reject(sides[[side]], side, "the name of one series")
  }
  check_unrestricted(fit_chosen(x, sides, ...))
}

#' @param fit A `varcause_fit`, which is returned.
#' @noRd
check_unrestricted <- function(fit) {
  if (has_restrictions(fit)) fail("This test cannot keep zero restrictions. Use `granger_test()`.")
  fit
}
