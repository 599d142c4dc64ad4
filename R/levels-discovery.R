#' Price discovery: information shares and component shares
#'
#' For prices of one asset in several markets, measures how much each market moves their common
#' price. The prices have one common trend, on which a unit residual of market \eqn{j} has the
#' lasting effect \eqn{\psi_j}.
#'
#' * The **information share** (Hasbrouck 1995) is a market's share of the variance of that trend's
#'   shocks. Where residuals are correlated it depends on their order, so it comes with its range
#'   over all orderings. The estimate is the mean over them. There may be up to 16 prices.
#' * The **component share** (Gonzalo and Granger 1995) is the market's weight in the trend,
#'   \eqn{\psi_j / \sum_k \psi_k}. It needs no order, and it falls outside 0 to 1 if a price adjusts
#'   away from the others.
#'
#' @param x Prices in the same units (see [varcause-input]), or a model with one unit root.
#' @param ... Options of [fit_var()], such as `p`, when `x` is data. The `rank` is one less than
#'   the number of prices, and the relations are estimated. `relations = c(1, -1)` ties two prices
#'   one to one, which [relation_test()] tests.
#' @inheritParams varcause-resampling
#' @param n_boot `integer(1)`. The number of bootstrap replicates; 0 for none.
#' @return A `varcause_discovery`: a list with the named vectors `information_share` and
#'   `component_share`, and `bounds`, a matrix with the information share's `lowest` and `highest`
#'   value. `as.data.frame()` has all four by `measure`, with intervals.
#' @references Gonzalo, J. and Granger, C. (1995). Estimation of common long-memory components in
#'   cointegrated systems. *Journal of Business and Economic Statistics*, 13, 27-35.
#'
#' Hasbrouck, J. (1995). One security, many markets: determining the contributions to price
#' discovery. *Journal of Finance*, 50, 1175-1199.
#' @examples
#' set.seed(1)
#' value <- cumsum(rnorm(500))
#' prices <- cbind(futures = value, spot = c(0, value[-500])) + rnorm(1000, sd = 0.3)
#' price_discovery(prices, p = 3)
#' @export
price_discovery <- function(x, ..., n_boot = 199, level = 0.95, scheme = NULL,
                            block_length = NULL, threads = getOption("varcause.threads", 2)) {
  if (missing(x)) fail("`x` is missing. Give the prices or a fitted model.")
  plan <- interval_plan(n_boot, scheme, block_length, threads, TRUE, level, kilian = FALSE)
  plan[c("over_models", "open_count")] <- list(FALSE, missing(n_boot))
  options <- compact(list(...))
  if (!is_model(x) && is.null(options[["rank"]])) {
    options$rank <- ncol(suppressMessages(prepare_series(x, na_action = "model"))$values) - 1
  }
  model <- without_structure(
    rlang::exec(as_model, posterior_of(x)$fit %||% x, !!!options, latent = "any")
  )
  if (unit_roots(model) != 1) {
    fail("Price discovery needs one common trend, and this model has ", unit_roots(model), ".",
      hint = paste0("Use `rank = ", length(model$series) - 1, "`.")
    )
  }
  if (length(model$series) > most_markets) {
    fail("Price discovery tries every ordering, and so takes at most ", most_markets, " prices.")
  }
  dynamics <- engine_model(model)
  shares <- matrix(
    in_core(cpp_discovery_shares(dynamics, dynamics$scale)), ncol = 4,
    dimnames = list(model$series, NULL)
  )
  fields <- list(
    information_share = shares[, 1], component_share = shares[, 4],
    bounds = `colnames<-`(shares[, 2:3], c("lowest", "highest")),
    level = plan$level, model = model
  )
  plan <- affordable_plan(plan, model)
  if (plan$count > 0) {
    found <- draws(model, plan, length(shares), cpp_bootstrap_discovery, engine_data(model)$scale)
    fields$bootstrap <- keep_draws(found, found$parts$shares)
  }
  new_result(fields, "varcause_discovery")
}

# Each further price doubles the work.
most_markets <- 16

#' @export
coef.varcause_discovery <- function(object, ...) {
  just(do.call(cbind, object[c("information_share", "component_share")]), ...)
}

#' @export
as.data.frame.varcause_discovery <- function(x, ...) {
  no_options(...)
  measures <- c(
    "information share", "lowest information share", "highest information share", "component share"
  )
  limits <- draw_limits(x[["bootstrap"]], x$level)
  data.frame(
    series = rownames(x$bounds), measure = rep(measures, each = nrow(x$bounds)),
    estimate = unname(c(x$information_share, x$bounds, x$component_share)), lower = limits[, 1],
    upper = limits[, 2]
  )
}

#' @export
print.varcause_discovery <- function(x, ...) {
  say("Price discovery")
  cat("\n")
  show_table(list(
    series = rownames(x$bounds), `information share` = percent(x$information_share, 1),
    `over orderings` = percent_range(x$bounds[, "lowest"], x$bounds[, "highest"]),
    `component share` = percent(x$component_share, 1)
  ))
  cat("\n")
  say(
    "The information share is a market's part in the variance of the common price's moves. The ",
    "component share is its weight in that price."
  )
  show_model(x$model)
  show_intervals(x[["bootstrap"]], x$model, " `summary()` shows them.")
  show_doubts(x, ...)
}

#' @export
summary.varcause_discovery <- function(object, ...) {
  new_summary(object, list(Shares = as.data.frame(object)), ...)
}

#' @export
plot.varcause_discovery <- function(x, ...) {
  no_options(...)
  table <- as.data.frame(x)
  measures <- c("information share", "component share")
  table <- table[table$measure %in% measures, ]
  table$measure <- factor(table$measure, measures, capitalised(measures))
  table$series <- factor(table$series, rev(rownames(x$bounds)))
  ggplot2::ggplot(table, ggplot2::aes(.data$estimate, .data$series)) +
    ggplot2::geom_col(fill = ink$light, width = 0.6, orientation = "y") +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$lower, xmax = .data$upper), colour = ink$text, na.rm = TRUE
    ) +
    ggplot2::facet_wrap("measure") +
    ggplot2::scale_x_continuous(labels = percent) +
    plot_style("Price discovery",
      paste0(
        "Each market's part in the common price",
        if (!is.null(x[["bootstrap"]])) paste(", with", percent(x$level), "intervals")
      ),
      x = "Share", y = "Market"
    )
}
