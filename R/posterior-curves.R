#' Curved links
#'
#' A link of [varcause()] may be a line, a smooth curve in one value, or the product of two, lagged
#' or within the period. `causal_edges()` gives each link's `shape`, and `plot(x, type = "curves")`
#' draws the shapes over the data. A fit is always linear, and so are the methods that work on one.
#' They have a doubt where a curve is missing.
#'
#' @section Shapes:
#' A curve has up to seven smooth functions on 15 knots, beside its line. A product multiplies two
#' standardised values. Both see a value only between its 0.5% and 99.5% quantiles. Beyond, only the
#' line goes on, so they cannot make a simulation explode. A series with a unit root enters by its
#' changes. For a curved edge, `lag` is that of its largest term, and `estimate` the slope of the
#' line at that lag, which may be near zero.
#'
#' @section The search:
#' The step `"shape"` of `adapt` adds terms to each equation one at a time. It tries up to 12 lags,
#' fewer among many series. A term must explain 2% of its equation's shocks, and pass a test that a
#' linear system passes anywhere in 5% of samples. That test is robust to outliers and to changing
#' volatility. Once there are two terms, further ones need less evidence. The chains then weigh each
#' term that was found against lines, links and shared shocks. `$adaptations` lists the terms that
#' were found. If nothing is found, the answer is exactly that of the linear model.
#'
#' Omitted curves make long lags look needed, and in a short sample those lags then hide them. So
#' once any term is found, the search is repeated beside the first lag alone, and goes on from there
#' if that finds more.
#'
#' When shocks are not normal, a linear link looks curved if it is fitted in the wrong direction. So
#' a term within the period must also leave more independent shocks than any line does, and than its
#' own reverse (Hoyer et al. 2009). That directs it.
#'
#' In a system too large for the chains, only lagged terms are sought, and every draw has those
#' found. Above 30 series a product needs one factor that its equation already has. Where values are
#' missing or aggregated, the links stay linear and a doubt says so. Curves take the place of any
#' measurement noise.
#'
#' @section Shares and responses:
#' The generalised response to a shock is the expected path with it, less the expected path without,
#' after some history (Koop, Pesaran and Potter 1996). Each draw simulates these after observed
#' histories, with observed shocks. Its influence matrix is their mean square, summed over the steps
#' and scaled so that each row sums to 1. For a linear draw that is the closed form. An infinite
#' horizon stops where the responses die out, or after 100 steps. The intervals include the noise of
#' the simulation, and so are somewhat wide.
#'
#' `sign = "positive"` or `"negative"` in [causality_distribution()], [local_causality()] and
#' [influence_matrix()] uses shocks of plus or minus one standard deviation. [impulse_response()]
#' takes a `size` too. [connectedness()] of a curved answer uses the same simulation. Options that
#' need one linear model, such as `order`, `band` or a bootstrap, leave the curves out with a
#' message. Forecasts are those of the linear model.
#'
#' @references Hoyer, P. O., Janzing, D., Mooij, J., Peters, J. and Schölkopf, B. (2009). Nonlinear
#'   causal discovery with additive noise models. *Advances in Neural Information Processing
#'   Systems*, 21.
#'
#' Koop, G., Pesaran, M. H. and Potter, S. M. (1996). Impulse response analysis in nonlinear
#' multivariate models. *Journal of Econometrics*, 74, 119-147.
#' @seealso `vignette("curves")`; `alternative` in [granger_test()].
#' @name varcause-curves
#' @examples
#' set.seed(1)
#' x <- rnorm(300)
#' answer <- varcause(cbind(x, y = c(0, abs(x[-300])) + rnorm(300)), n_draws = 200)
#' causal_edges(answer)
#' plot(answer, type = "curves")
NULL

# What the draws say about curves and products.

#' Add the terms to a posterior, and give each edge its `shape`
#' @param posterior The result of `read_posterior()`.
#' @param terms `list` of the core's terms.
#' @param drawn,data As in `read_posterior()`.
#' @noRd
with_shapes <- function(posterior, terms, drawn, data) {
  graph <- posterior$graph
  graph$shape <- ifelse(graph$probability > 0, "line", NA_character_)
  series <- posterior$series
  # The largest likely term speaks for its edge.
  for (i in order(vapply(terms, `[[`, 0, "size"))) {
    effect <- series[terms[[i]]$effect]
    for (input in terms[[i]]$inputs) {
      cause <- series[input$series]
      if (cause == effect || drawn$terms[i] <= graph$probability[effect, cause] / 2) next
      if (graph$probability[effect, cause] == 0) next
      graph$shape[effect, cause] <- if (length(terms[[i]]$inputs) == 1) "curve" else "product"
      graph$lag[effect, cause] <- as.integer(input$lag)
      graph$estimate[effect, cause] <- mean_slope(drawn, data, terms[[i]]$effect, input)
    }
  }
  posterior$graph <- graph
  if (any(drawn$terms > 0)) {
    posterior$sample[c("terms", "units")] <- list(terms, drawn$units)
    posterior[c("term_probability", "data")] <- list(drawn$terms, data)
  }
  posterior
}

#' The mean coefficient of an input's line, in the user's units
#' @inheritParams with_shapes
#' @param effect `integer(1)`.
#' @param input One of a term's `inputs`.
#' @noRd
mean_slope <- function(drawn, data, effect, input) {
  units <- unname(drawn$units * data$scale)
  column <- (input$slice - 1) * length(units) + input$series
  drawn$coefficient[effect, column] / drawn$edge[effect, input$series] *
    units[effect] / units[input$series]
}
