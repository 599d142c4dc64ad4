#' Fit a vector autoregression
#'
#' Estimates, by least squares in each equation,
#' \deqn{y_t = A_1 y_{t-1} + \dots + A_p y_{t-p} + D d_t + u_t,}
#' where \eqn{d_t} holds the constant, trend, seasons and outside regressors. Ill-conditioned data
#' are solved by an orthogonal factorisation.
#'
#' The covariance of \eqn{u_t} is the residuals' cross-product divided by the number of rows less
#' the mean number of coefficients per equation.
#'
#' @section Series in levels:
#' With `rank = r`, the model is the error-correction form
#' \deqn{\Delta y_t = \alpha\beta' y_{t-1} + \sum_{l<p} \Gamma_l \Delta y_{t-l} + D d_t + u_t,}
#' with \eqn{r} long-run relations \eqn{\beta} and \eqn{n - r} unit roots. It is estimated by
#' maximum likelihood (Johansen 1991), so `sigma` is divided by the number of rows, and it is kept
#' as a VAR in levels. Responses, forecasts, shares and bootstraps keep the rank, and Granger tests
#' get an untested extra lag. [cointegration_rank()] tests the rank, and `adapt` chooses it.
#' [long_run_relations()] gives standard errors, and [price_discovery()] the shares of a common
#' trend.
#'
#' A stationary series is one relation by itself. Name it in `stationary`. Otherwise the estimated
#' relation differs slightly from that series, which then has a small random-walk component. At an
#' infinite horizon that component alone would decide its shares.
#'
#' Under zero restrictions, each relation is the least-squares one of a single equation, and the
#' other equations adjust to the relations that break none of their own zeros.
#'
#' Without a rank, there is a warning unless a unit root is rejected at 10%, by Johansen's test or
#' by Leybourne's (1995) Dickey-Fuller test of every series. There is also one for any root above
#' 0.98 that is within 10 / T of 1.
#'
#' @section Shrinkage:
#' With `shrink = TRUE` the lag coefficients get a conjugate Minnesota prior, centred on each
#' series' own first-order autoregression. With every series in units of its shocks, a coefficient
#' at lag \eqn{l} has the standard deviation \eqn{\lambda / l^d}. The tightness \eqn{\lambda}, the
#' decay \eqn{d} and an open order are averaged by their marginal likelihood (Giannone, Lenza and
#' Primiceri 2015). An open order may reach two years and one period, or 25 lags without such a
#' calendar, and 160 series times lags. Any order needs only the rows that least squares needs
#' for one lag.
#'
#' The estimates are the posterior mean. Standard errors are those of the posterior, and a bootstrap
#' keeps the prior's strength. Tests, and the methods that search for a graph, go back to least
#' squares.
#'
#' @section Large systems:
#' With `sparse = TRUE` each equation keeps its own first lag and whichever other lags are likelier
#' than not to matter, so there may be more series than rows. A stepwise search weighs each
#' coefficient against a prior on how often each lag is used and how large its coefficients are,
#' which is learnt from all equations together. The search controls for the shocks' common factors,
#' whose lags are candidates too. Unless `p` or `max_p` says otherwise it tries four lags, and the
#' order is the last one clearly used. It runs on `getOption("varcause.threads")` threads.
#'
#' The estimates are least squares on the selected lags, without the factors, and their standard
#' errors take the selection as given. The correlations in `sigma` are shrunk towards those that the
#' factors imply (Ledoit and Wolf 2003). There is no `rank`, and a panel's runs are only centred.
#'
#' A sparse fit serves [causal_structure()], the shares and responses, forecasts, [sparse_network()]
#' and [compare_causality()]. [granger_test()] and [granger_network()] stay valid by double
#' selection. Other methods need all coefficients. They refuse a fit with `sparse = TRUE`, and refit
#' one that adaptation made sparse if its rows allow. Unless you give `n_boot`, intervals use 199
#' replicates above 40 series, 99 above 100, and none above 250.
#'
#' @section Panels:
#' With `intercepts = "run"` the runs share their dynamics but not their means. They may differ in
#' length. Centring a short run biases least squares (Nickell 1981). The model implies the size of
#' that bias, so the estimate is iterated until it accounts for it (Breitung, Kripfganz and Hayakawa
#' 2022). From 10 runs on, standard errors and Granger tests come from a jackknife that leaves out
#' one run at a time, or one of 200 groups, and bootstraps draw whole runs. Both take the runs for
#' independent; `time_effects` removes the shocks that they share. A forecast is that of the last
#' run, and holds any time effect at its last value.
#'
#' Every method inherits this, except that [haugh_test()], [sims_test()] and [hidden_var()] only
#' centre each run, and say so if that matters. Near a unit root, short runs leave part of the bias.
#' [panel_granger_test()] lets the dynamics differ too.
#'
#' @param y Data: a `ts`, `zoo`, `xts`, `matrix` or `data.frame`, or a `list` of them for several
#'   runs; see [varcause-input]. A `varest`, `vec2var`, `svarest` or `svecest` from vars, or a
#'   `ca.jo` from urca, is converted. The last has the rank that its test finds at 5%, or `rank`.
#' @param p `integer(1)`. A fixed order. With neither `p` nor `lags`, the order is selected.
#' @param ... Must be empty. The options after it are given by their full names.
#' @param lags `integer`. A subset of lags, such as `c(1, 2, 12)`.
#' @param max_p `integer(1)`. The largest order tried. By default 10, or less if that would leave
#'   under two rows per coefficient.
#' @param criterion `character(1)`. `"bic"`, `"aic"`, `"hq"` or `"fpe"`; see [select_lags()].
#'   `"exclusion"` picks a subset of the lags; see [lag_exclusion_test()]. `NULL` is `"bic"`, unless
#'   the order adapts.
#' @param deterministic `character(1)`. `"const"`, `"trend"`, `"both"` or `"none"`. `NULL` is a
#'   constant, to which `adapt` may add a trend. The trend counts periods from the start of each
#'   run. With a rank, also `"restricted const"`, a constant in the relations only, or
#'   `"restricted trend"`, a trend in them beside a free constant.
#' @param season `integer(1)`. A period, such as 4 or 12, for centred seasonal dummies.
#' @param xreg Outside regressors, in any form that `y` may take. They are matched to `y` by time
#'   where both have one, and otherwise row by row. One dated table serves every run.
#' @param xreg_lags `integer(1)`. How many lags of `xreg` enter too, as terms named like `z.l1`.
#'   `NULL` is 0, unless `adapt` finds otherwise. [impulse_response()] gives their responses.
#' @param allowed `logical` matrix `[effect, cause]`, or array `[effect, cause, lag]`. `FALSE`
#'   holds a coefficient at zero. Names, where present, are matched to the series. The zeros hold
#'   in every later step, and a pair that is banned at all its lags is banned at any other.
#' @param na_action `character(1)`. `"model"` to treat missing values as latent (see
#'   [varcause-latent]), `"drop"` to leave out rows with a missing value or lag, or `"fail"`. `NULL`
#'   is `"model"` if the fit adapts, and otherwise `"fail"`.
#' @param adapt `logical(1)`, or `character` for some of `"order"`, `"delays"`, `"season"`,
#'   `"trend"`, `"shift"`, `"outliers"`, `"volatility"`, `"intercepts"`, `"time_effects"`,
#'   `"xreg_lags"`, `"roots"`, `"shrink"`, `"sparse"`, `"identities"`, `"gaps"`, `"noise"` and
#'   `"shape"`. Whether to look for these in the data and model them; see [varcause-adaptation].
#' @param intercepts `character(1)`. `"common"`, or `"run"` to give each run its own; see Panels.
#'   `NULL` is `"common"`, unless `adapt` finds otherwise.
#' @param time_effects `logical(1)`. Whether each period has its own mean in all runs. It implies
#'   `intercepts = "run"`. `NULL` is `FALSE`, unless `adapt` finds otherwise.
#' @param rank `integer(1)`. The number of long-run relations; see Series in levels.
#' @param stationary `character`. With a `rank`, the series that have no unit root.
#' @param sparse `logical(1)`. Whether to select each equation's coefficients; see Large systems. By
#'   default only `adapt` does so, when rows are scarce.
#' @param shrink `logical(1)`. Whether to shrink the lag coefficients; see Shrinkage. By default
#'   only `adapt` does so, where it helps.
#' @param relations `numeric` matrix with a row per series, or a vector. Every long-run relation is
#'   a combination of its columns, and `rank` is by default their number. Named rows may leave
#'   series out. A restricted term is free unless it has a row. See [relation_test()].
#' @return A `varcause_fit`, which is also a [var_model()]: a list with
#' * `A`, the coefficients `[effect, cause, lag]`, zero at lags that are left out;
#' * `sigma`, the covariance of the residuals;
#' * `p`, the largest lag, and `lags`, those in use;
#' * `roots`, the moduli of the companion matrix's eigenvalues, largest first;
#' * `rank`, if it was given or adapted. If there are unit roots, also `beta`, with one relation per
#'   column, solved for the series that names it; and `alpha`, each series' speed of adjustment;
#' * `time`, the time of each residual;
#' * `intercepts`, runs by series, if each has its own; `D` then refers to the centred series;
#' * `expected`, if values are latent: the series with their expected values in place;
#' * `adaptations`, a data frame of what `adapt` did;
#' * `selection`, the result of [select_lags()] if the order was selected; for a sparse fit, only
#'   its `p` and `criterion`.
#'
#' See [varcause-fit-methods], [update.varcause_fit()] and [predict.varcause_fit()] for its methods.
#' @references Lütkepohl, H. (2005). *New Introduction to Multiple Time Series Analysis*.
#'   Springer.
#'
#' Giannone, D., Lenza, M. and Primiceri, G. E. (2015). Prior selection for vector autoregressions.
#' *Review of Economics and Statistics*, 97, 436-451.
#'
#' Johansen, S. (1991). Estimation and hypothesis testing of cointegration vectors in Gaussian
#' vector autoregressive models. *Econometrica*, 59, 1551-1580.
#'
#' Ledoit, O. and Wolf, M. (2003). Improved estimation of the covariance matrix of stock returns
#' with an application to portfolio selection. *Journal of Empirical Finance*, 10, 603-621.
#'
#' Leybourne, S. J. (1995). Testing for unit roots using forward and reverse Dickey-Fuller
#' regressions. *Oxford Bulletin of Economics and Statistics*, 57, 559-571.
#'
#' Nickell, S. (1981). Biases in dynamic models with fixed effects. *Econometrica*, 49, 1417-1426.
#'
#' Breitung, J., Kripfganz, S. and Hayakawa, K. (2022). Bias-corrected method of moments estimators
#' for dynamic panel data models. *Econometrics and Statistics*, 24, 116-132.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv")]))
#' fit_var(growth)
#' coef(fit_var(growth, lags = c(1, 4), season = 4))
#' fit_var(log(us_macro[, c("realcons", "realdpi")]), p = 4, rank = 1)
#' fit_var(us_macro[, c("infl", "unemp", "tbilrate")], p = 8, shrink = TRUE)$roots[1]
#' fit_var(diff(us_macro[1:40, 1:9]), sparse = TRUE)
#' @export
fit_var <- function(y, p = NULL, ..., lags = NULL, max_p = NULL, criterion = NULL,
                    deterministic = NULL, season = NULL, xreg = NULL, allowed = NULL,
                    na_action = NULL, adapt = FALSE, intercepts = NULL, time_effects = NULL,
                    rank = NULL, stationary = NULL, sparse = NULL, shrink = NULL,
                    xreg_lags = NULL, relations = NULL) {
  check_dots(list(...))
  if (missing(y)) fail("`y` is missing. Give the data, with one column per series.")
  options <- mget(stated_arguments(fit_options()))
  if (!is_model(y)) {
    return(fit_to(y, options))
  }
  rlang::exec(as_fit, y, !!!options, fewest = 1, wide = TRUE, shrunk = TRUE, latent = "any")
}

#' @noRd
fit_options <- function() {
  setdiff(names(formals(fit_var)), c("y", "..."))
}
