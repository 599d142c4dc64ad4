#' varcause: which time series drive which
#'
#' Start with [compare_causality()], [causal_structure()] or `vignette("varcause")`.
#' `vignette("which-method")` matches questions to functions. Every matrix is `[effect, cause]`.
#' [varcause-input] describes the data that every function takes, and [varcause-adaptation] what
#' it does about seasons, trends, shifts, outliers and changing volatility.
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
#'
#' @keywords internal
#' @useDynLib varcause, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang .data %||%
#' @importFrom stats coef confint fitted logLik nobs predict residuals vcov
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

.onLoad <- function(libname, pkgname) {
  widest <- getOption("varcause.instructions", "avx512")
  cpp_use_instruction_set(
    check_option(widest, "options(varcause.instructions)", c("avx512", "avx2", "portable"))
  )
  blas <- describe_blas(extSoftVersion()[["BLAS"]])
  cpp_use_blas(check_flag(getOption("varcause.blas", blas$tuned), "options(varcause.blas)"))
  cpp_set_blas_reentrant(
    check_flag(
      getOption("varcause.reentrant_blas", blas$reentrant), "options(varcause.reentrant_blas)"
    )
  )
}

.onAttach <- function(libname, pkgname) {
  if (!getOption("varcause.reentrant_blas", describe_blas(extSoftVersion()[["BLAS"]])$reentrant)) {
    packageStartupMessage(
      "varcause will use one thread: this BLAS is not known to be safe for more. See ?varcause."
    )
  }
}

#' What the name of a BLAS says about it
#' @param path `character(1)`. Empty for the one that R brings.
#' @return Whether it is `tuned`, and whether it is `reentrant`: safe to call from several threads.
#' @noRd
describe_blas <- function(path) {
  named <- function(pattern) grepl(pattern, path, ignore.case = TRUE)
  vendor <- named("mkl|blis|accelerate|veclib|armpl")
  # Built without threads of its own, OpenBLAS may share its buffers without a lock.
  safe <- if (named("openblas")) {
    named("pthread|openmp|openblas(64)?[po]") && !named("openblas-serial")
  } else {
    vendor || named("^$|Rblas|libblas|atlas|flexiblas")
  }
  list(tuned = vendor || named("openblas"), reentrant = safe)
}
