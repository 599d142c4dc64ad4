#' varcause: which time series drive which
#'
#' Finds and measures causal relations among time series. `vignette("varcause")` is a first tour,
#' and `vignette("which-method")` says what each method assumes. Every matrix is `[effect, cause]`.
#'
#' @section Functions by question:
#' * **Where do I start?** [varcause()]; then [causal_structure()], [causality_distribution()],
#'   [compare_causality()] and [doubts()].
#' * **How much does each series drive the others?** [influence_matrix()], [as_influence()],
#'   [local_causality()], [causality_sensitivity()], [connectedness()], [impulse_response()].
#' * **What did each shock do?** [identify_shocks()], [variance_decomposition()],
#'   [historical_decomposition()].
#' * **What ties the levels together?** [long_run_relations()], [relation_test()],
#'   [price_discovery()].
#' * **Does one series, or group, help to forecast another?** [granger_test()], [granger_network()],
#'   [panel_granger_test()], [varma_test()], [exogeneity_test()], [informative_variables()].
#' * **How are two series related?** [causality_pattern()], [haugh_test()], [sims_test()],
#'   [spectral_causality()].
#' * **What happens within a period?** [sparse_network()], [var_lingam()], [total_effects()],
#'   [instantaneous_test()], [instantaneous_effect_test()].
#' * **What if a driver is missing?** [hidden_var()], [check_hidden_var()].
#' * **Has it changed over time?** [rolling_causality()], [evolving_granger_test()].
#' * **Which model fits my data?** [fit_var()], [varcause-adaptation], [varcause-curves],
#'   [select_lags()], [lag_exclusion_test()], [integration_order()], [cointegration_rank()],
#'   [check_var()].
#' * **How do I get data in?** [read_series()], [as_series()], [varcause-input], [varcause-latent],
#'   [var_model()], [simulate_var()], [us_macro].
#' * **What can I do with a result?** [causal_edges()], [reachability()], [varcause-results],
#'   [varcause-broom], [varcause-fit-methods], [varcause-resampling].
#'
#' @section Options:
#' * `varcause.threads`: the default number of threads (2). It never changes a result.
#' * `varcause.max_memory`: a job that would need more gigabytes than this (4) is refused.
#'
#' Three more are read when the package loads:
#' * `varcause.instructions`: the widest instruction set to use, `"avx512"` (the default), `"avx2"`
#'   or `"portable"`. The widest that the processor has is used.
#' * `varcause.blas`: whether large matrix products go to the BLAS. By default they do if R is
#'   linked to a tuned one, since the package's own kernels beat the reference BLAS.
#' * `varcause.reentrant_blas`: whether several threads may call the BLAS at once. If not, every job
#'   uses one thread. By default they may, except for a serial OpenBLAS or an unknown library.
#'
#' @section Conditions:
#' Errors have class `varcause_error`, warnings `varcause_warning` and messages
#' `varcause_message`. The warning about a unit root also has class `varcause_root_warning`.
#' A `varcause_internal_error` is a fault of the package itself, and is no `varcause_error`.
#'
#' @useDynLib varcause, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang .data %||%
#' @importFrom stats coef confint fitted logLik nobs predict residuals update vcov
#' @aliases varcause-package NULL
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' United States macroeconomic series, 1959 to 2009
#'
#' @format A quarterly `ts` with 203 rows, 1959Q1 to 2009Q3, and 12 series:
#' \describe{
#'   \item{realgdp, realcons, realinv, realgovt, realdpi}{Gross domestic product, consumption,
#'     private investment, federal spending and disposable income, in billions of 2005 dollars.}
#'   \item{cpi}{Consumer price index, 1982-84 = 100.}
#'   \item{m1}{Money stock, in billions of dollars.}
#'   \item{tbilrate, unemp}{Treasury bill rate and unemployment rate, in percent.}
#'   \item{pop}{Population, in millions.}
#'   \item{infl, realint}{Inflation and the real interest rate, in percent.}
#' }
#' @source Federal Reserve Bank of St. Louis and the Bureau of Labor Statistics, as compiled in
#'   the `macrodata` set of statsmodels. Public domain.
#' @examples
#' plot(us_macro[, c("realgdp", "cpi", "unemp")])
"us_macro"
