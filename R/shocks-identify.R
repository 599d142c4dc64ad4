#' Identify the structural shocks
#'
#' Finds independent shocks \eqn{e_t} of unit variance behind the residuals, \eqn{u_t = B e_t}. The
#' data give only \eqn{B B'}, so each method adds an assumption. Every bootstrap replicate is
#' identified again in the same way, and so is the fit after [update()].
#'
#' Pass the result to [impulse_response()], [variance_decomposition()] or
#' [historical_decomposition()]. With one shock per series, [causality_distribution()],
#' [local_causality()] and [connectedness()] take it too, and attribute each shock to one series.
#' That series is the one at the same position in `order` or `target`. In `signs` and `zeros` it is
#' the series that the column is named after, or else the row with the column's number.
#'
#' @section Methods:
#' * `"volatility"`: identification through heteroskedasticity (Rigobon 2003). The impact stays the
#'   same while the shocks' variances change in different proportions. The regimes start at the
#'   `breaks`. Without `breaks`, the sample is cut where the volatility that
#'   [adaptation][varcause-adaptation] finds crosses its usual level, and long parts at equal
#'   distances; neighbouring parts are then merged while that lowers BIC. Each shock is attributed
#'   to the series that it moves most. For each pair of shocks, a Wald test checks that their
#'   variances do not change in proportion. Replicates resample within regimes.
#' * `"cholesky"`: a series does not respond on impact to the shocks of those later in `order`.
#' * `"long_run"`: the shocks of later series in `order` have no long-run effect on earlier ones
#'   (Blanchard and Quah 1989); `zeros` can state another pattern. In a stationary model the
#'   long-run effect is the cumulative response, so give growth rates. In a model with a `rank` it
#'   is the effect on the level: there is then one permanent shock per unit root, and the transitory
#'   shocks are ordered on impact.
#' * `"zeros"`: any zero restrictions on impact, estimated by maximum likelihood. \eqn{n} shocks
#'   need \eqn{n(n-1)/2} zeros in the right places. Over-identifying zeros get a likelihood ratio
#'   test.
#' * `"signs"`: rotations are drawn uniformly, and kept if their responses have the signs (Arias,
#'   Rubio-Ramírez and Waggoner 2018). The shocks are then only set-identified. Responses are
#'   pointwise medians over the rotations, and shares and contributions are means over them. Each
#'   replicate draws one rotation, so the bands cover both the identified set and the sampling
#'   error. If several shocks have zeros, each is drawn uniformly given those with more zeros.
#'   `$impact` is the rotation nearest the median.
#' * `"instrument"`: an external instrument is correlated with the `target`'s shock and no other
#'   (Mertens and Ravn 2013). With several targets, each has no impact on those before it. The
#'   first-stage F should exceed 10. Replicates resample the instrument together with the residuals,
#'   in blocks (Jentsch and Lunsford 2019).
#'
#' A failed check is one of the [doubts()]. Structural models from vars keep their restrictions
#' without this function.
#'
#' @inheritParams influence_matrix
#' @param method `character(1)`. See Methods. By default the one that the other arguments imply, or
#'   else `"volatility"`.
#' @param order `character`. All series, for `"cholesky"` and `"long_run"`; by default as in the
#'   data.
#' @param signs `numeric` matrix `[series, shock]`: 1 if the response is not negative, -1 if it is
#'   not positive, 0 if there is none on impact, and `NA` if it is free. There may be fewer shocks
#'   than series, and named rows may leave series out. A named vector is one shock.
#' @param steps `integer`. The number of periods, from the impact on, over which the signs hold; or
#'   several steps, as in `0:5`, where 0 is the impact.
#' @param instrument `numeric` vector or table, matched to the data as `xreg` is in [fit_var()], or
#'   `character` names of columns of `x`. If `x` is a fit, undated values must be oldest first. The
#'   instrument may be missing in any period.
#' @param target `character`. The series whose shocks the instruments identify.
#' @param zeros `numeric` square matrix `[series, shock]`: 0 where there is no effect, and `NA`
#'   where it is free. For zeros of both kinds, `list(impact = , long_run = )`.
#' @param breaks `character`, `Date` or `numeric`. The first period of each new regime, as a time or
#'   a row number.
#' @param names `character`. Names for the shocks, in their order or named by their series. By
#'   default they are those of the columns or the series. With no other option, they rename the
#'   shocks of an `x` that is already identified.
#' @return The fit, with the `impact` \eqn{B}, `[series, shock]`; the `long_run` effects, if any are
#'   restricted; the shocks' `variances` in any regimes; and the `footing`, a data frame of the
#'   method's checks. `residuals(type = "structural")` gives the shocks.
#' @references Arias, J. E., Rubio-Ramírez, J. F. and Waggoner, D. F. (2018). Inference based on
#'   structural vector autoregressions identified with sign and zero restrictions. *Econometrica*,
#'   86, 685-720.
#'
#' Blanchard, O. J. and Quah, D. (1989). The dynamic effects of aggregate demand and supply
#' disturbances. *American Economic Review*, 79, 655-673.
#'
#' Jentsch, C. and Lunsford, K. G. (2019). The dynamic effects of personal and corporate income tax
#' changes in the United States: comment. *American Economic Review*, 109, 2655-2678.
#'
#' Mertens, K. and Ravn, M. O. (2013). The dynamic effects of personal and corporate income tax
#' changes in the United States. *American Economic Review*, 103, 1212-1247.
#'
#' Rigobon, R. (2003). Identification through heteroskedasticity. *Review of Economics and
#' Statistics*, 85, 777-792.
#' @examples
#' y <- cbind(growth = 100 * diff(log(us_macro[, "realgdp"])), unemp = us_macro[, "unemp"])
#' identify_shocks(y, p = 4, method = "long_run", names = c("supply", "demand"))
#'
#' rates <- us_macro[, c("infl", "unemp", "tbilrate")]
#' set.seed(1)
#' signs <- cbind(policy = c(infl = -1, tbilrate = 1))
#' policy <- identify_shocks(rates, p = 4, signs = signs, steps = 2)
#' plot(impulse_response(policy, n_boot = 199, level = c(0.68, 0.9)))
#' @export
identify_shocks <- function(x, ..., method = NULL, order = NULL, signs = NULL, steps = NULL,
                            instrument = NULL, target = NULL, zeros = NULL, breaks = NULL,
                            names = NULL) {
  if (missing(x)) fail("`x` is missing. Give the data or a fitted model.")
  stated <- compact(mget(unique(unlist(scheme_arguments))))
  renames <- is.null(method) && length(stated) == 0 && !is.null(names)
  method <- check_method(method, base::names(stated))
  if (is.character(instrument)) {
    stated$instrument <- instrument_columns(x, instrument)
    x <- x[, !colnames(x) %in% instrument, drop = FALSE]
  } else if (!is.null(instrument)) {
    stated$instrument <- beside_rows(x, instrument)
  }
  model <- as_model(posterior_of(x)$fit %||% x, ..., wide = TRUE, shrunk = TRUE, latent = "any")
  if (renames && !is.null(scheme_of(model))) {
    found <- list(rotation = model$identified[["rotation"]], footing = model[["footing"]])
    found$doubts <- model$identified[["doubts"]]
    return(with_structure(model, with_shock_names(scheme_of(model), names), found))
  }
  model <- without_identification(model)
  if (reads_residuals(list(method = method))) check_has_data(model)
  if (method == "long_run" && isTRUE(long_run_of(model)$in_doubt)) {
    # The restrictions mean something else without the rank, so every replicate keeps it.
    model <- refit(model, estimator = replace(long_run_of(model), "in_doubt", FALSE))
  }
  make <- switch(method,
    volatility = volatility_scheme, cholesky = cholesky_scheme, long_run = long_run_scheme,
    signs = sign_scheme, instrument = instrument_scheme, zeros = zero_scheme
  )
  with_structure(model, with_shock_names(rlang::exec(make, model, !!!stated), names))
}

# The arguments that each method takes. The first implies it.
scheme_arguments <- list(
  signs = c("signs", "steps"), instrument = c("instrument", "target"), zeros = "zeros",
  cholesky = "order", volatility = "breaks", long_run = c("order", "zeros")
)

#' @param method As in [identify_shocks()].
#' @param given `character`. The arguments that the user has stated.
#' @noRd
check_method <- function(method, given) {
  implied <- names(Filter(function(arguments) any(arguments %in% given), scheme_arguments))
  method <- check_option(method %||% c(implied, "volatility")[1], "method", names(scheme_arguments))
  refuse_unused(setdiff(given, scheme_arguments[[method]]), paste0("method = \"", method, "\""))
  method
}

#' @param scheme The result of `scheme_of()`.
#' @param names As in [identify_shocks()].
#' @noRd
with_shock_names <- function(scheme, names) {
  owners <- base::names(scheme$names)
  names <- names %||% scheme$names
  if (!is.character(names) || length(names) != length(owners) || anyNA(names) || any(names == "")) {
    reject(names, "names", paste(counted(length(owners), "name"), "for the shocks"))
  }
  if (anyDuplicated(c(names, other_shocks))) {
    fail("Each shock needs a name of its own, and none can be \"", other_shocks, "\".")
  }
  labels <- check_series(base::names(names) %||% owners, "names", owners)
  scheme$names[labels] <- names
  scheme
}
