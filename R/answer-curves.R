# The plot of an answer's curves and products.

# The most terms in one plot. More are too small to read.
most_drawn_terms <- 9

#' @param x A `varcause_answer`.
#' @param effect `character` or `NULL`. The series whose equations are shown.
#' @noRd
plot_curves <- function(x, effect) {
  posterior <- posterior_of(x)
  terms <- posterior$sample$terms
  effects <- posterior$series[each(terms, "effect")]
  effect <- check_series(effect %||% x$series, "effect", nameable(x$model))
  likely <- which(posterior$term_probability > posterior$threshold & effects %in% effect)
  if (length(likely) == 0) {
    fail("There is no curve to draw: every link is a line.", hint = "`plot(x)` draws the graph.")
  }
  own <- vapply(terms, function(term) all(each(term$inputs, "series") == term$effect), NA)
  shares <- vapply(terms, function(term) term$evidence$share, 0)
  shown <- utils::head(likely[order(own[likely], -shares[likely])], most_drawn_terms)
  shocks <- in_core(cpp_posterior_shocks(posterior$sample, posterior$data))
  pictures <- lapply(shown, term_picture, posterior = posterior, shocks = shocks, level = x$level)
  columns <- ceiling(sqrt(length(shown)))
  table <- function(part) {
    rows <- do.call(rbind, lapply(pictures, `[[`, part))
    panels <- unique(rows$panel)
    replace(rows, "panel", factor(rows$panel, panels, folded(panels, 80 %/% columns)))
  }
  lines <- table("lines")
  colours <- c(Curve = ink$main, `Other factor low` = ink$warm, `Other factor high` = "#009E73")
  colours <- colours[names(colours) %in% lines$setting]
  ggplot2::ggplot(lines, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_point(data = table("points"), colour = ink$faint, size = 0.5, alpha = 0.5) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper, fill = .data$setting), alpha = 0.3
    ) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$setting), linewidth = 0.7) +
    ggplot2::facet_wrap("panel", scales = "free", ncol = columns) +
    ggplot2::scale_colour_manual(NULL, values = colours, aesthetics = c("colour", "fill")) +
    sparse_axes() +
    plot_style("Curved links",
      paste0(
        "What each cause adds to its effect, with ", percent(x$level),
        " bands. Points are the data, ",
        "net of all other terms",
        if (length(shown) < length(likely)) {
          paste0(". ", length(shown), " of ", length(likely), " are shown; choose with `effect`")
        }
      ),
      x = "Cause", y = "Change in the effect"
    ) +
    ggplot2::theme(legend.position = if (identical(names(colours), "Curve")) "none" else "bottom")
}

#' Some of one equation's coefficients in every draw, draws x columns
#' @param sample The core's `StructuralDraws`.
#' @param effect `integer(1)`.
#' @param columns `integer`.
#' @noRd
drawn_coefficients <- function(sample, effect, columns) {
  cells <- effect + length(sample$integrated) * (columns - 1)
  values <- unlist(Map(function(at, values) values[match(cells, at)], sample$cells, sample$values))
  matrix(replace(values, is.na(values), 0), ncol = length(cells), byrow = TRUE)
}

#' What one term and the line of its first input add to the effect, in the units of the core's data
#' @param sample The core's `StructuralDraws`.
#' @param index `integer(1)`. The term.
#' @return A `function` of the values of the term's inputs. It gives a matrix, values x draws.
#' @noRd
term_function <- function(sample, index) {
  term <- sample$terms[[index]]
  input <- term$inputs[[1]]
  n <- length(sample$integrated)
  widths <- vapply(sample$terms, function(term) max(ncol(term$basis), 1), 0)
  first <- n * (length(sample$lags) + 2) + sum(widths[seq_len(index - 1)])
  columns <- c((input$slice - 1) * n + input$series, first + seq_len(widths[index]))
  coefficients <- drawn_coefficients(sample, term$effect, columns) * sample$units[term$effect]
  standard <- function(values, input) {
    (pmin(pmax(values, min(input$knots)), max(input$knots)) - input$centre) / input$spread
  }
  function(values, partner = NULL) {
    shapes <- if (is.null(partner)) {
      apply(
        term$basis, 2, function(heights) stats::approx(input$knots, heights, values, rule = 2)$y
      )
    } else {
      standard(values, input) * standard(partner, term$inputs[[2]])
    }
    tcrossprod(cbind((values - input$centre) / sample$units[input$series], shapes), coefficients)
  }
}

#' One term over the data, in the user's units
#' @param posterior The result of `posterior_of()`.
#' @param index `integer(1)`. The term.
#' @param shocks `numeric` matrix, series x rows. What the posterior mean leaves unexplained.
#' @param level `numeric(1)`.
#' @return The partial residuals as `points`, and the `lines` with their bands. A product has one
#'   line for a low value of its other factor and one for a high one.
#' @noRd
term_picture <- function(posterior, index, shocks, level) {
  sample <- posterior$sample
  data <- posterior$data
  # An effect's own past is the setting in which its cause acts.
  inputs <- sample$terms[[index]]$inputs
  effect <- sample$terms[[index]]$effect
  if (inputs[[1]]$series == effect) sample$terms[[index]]$inputs <- inputs <- rev(inputs)
  values <- lapply(inputs, function(input) {
    at <- function(lag) data$series[input$series, data$rows - lag]
    at(input$lag) - if (input$minus_lag > 0) at(input$minus_lag) else 0
  })
  added <- term_function(sample, index)
  cause <- inputs[[1]]$series
  origin <- if (inputs[[1]]$minus_lag > 0) 0 else data$centre[[cause]]
  in_units <- function(x, ...) {
    data.frame(x = x * data$scale[[cause]] + origin, lapply(list(...), `*`, data$scale[[effect]]))
  }
  grid <- seq(min(values[[1]]), max(values[[1]]), length.out = 80)
  line <- function(partner, setting) {
    draws <- added(grid, partner)
    # The core may have turned the effect over, and its limits with it.
    limits <- cpp_percentiles(t(draws), (1 + c(-1, 1) * sign(data$scale[[effect]]) * level) / 2)
    cbind(in_units(grid, y = rowMeans(draws), lower = limits[, 1], upper = limits[, 2]), setting)
  }
  lines <- if (length(inputs) == 1) {
    line(NULL, "Curve")
  } else {
    ends <- stats::quantile(values[[2]], c(0.1, 0.9), names = FALSE)
    if (data$scale[[inputs[[2]]$series]] < 0) ends <- rev(ends)
    rbind(line(ends[1], "Other factor low"), line(ends[2], "Other factor high"))
  }
  partial <- rowMeans(do.call(added, values)) + shocks[effect, ]
  panel <- paste0(
    posterior$series[effect], " by ",
    paste(vapply(inputs, input_words, "", posterior$series), collapse = ", times ")
  )
  list(points = cbind(in_units(values[[1]], y = partial), panel), lines = cbind(lines, panel))
}
