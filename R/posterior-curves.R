# What the draws say about curves and products.

#' Whether a fit carries a posterior that has any
#' @param model Any object.
#' @noRd
is_curved <- function(model) {
  !is.null(posterior_of(model)$sample$terms)
}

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
    limits <- cpp_percentiles(t(draws), (1 + c(-1, 1) * level) / 2)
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
