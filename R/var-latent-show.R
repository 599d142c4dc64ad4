# What the printouts say about latent values.

#' The share of each noisy series' variance that is noise
#' @param model A `varcause_fit`, or a specification if `noise` is given.
#' @param noise Named `numeric`. The variances; by default the model's.
#' @noRd
noise_shares <- function(model, noise = NULL) {
  spec <- specification(model)
  noise <- noise %||% posterior_of(model)$latent$noise %||% spec$noise[noisy_series(spec)]
  noise / vapply(names(noise), function(name) stats::var(spec$values[, name], na.rm = TRUE), 0)
}

#' What of a model's series is latent, for its printout
#' @param model A `varcause_model`.
#' @noRd
latent_note <- function(model) {
  if (!has_data(model)) {
    return(NULL)
  }
  spec <- specification(model)
  shares <- noise_shares(model)
  sentences <- c(
    if (is_latent(spec)) gap_sentence(spec),
    aggregation_sentences(slower_of(spec)),
    if (length(shares) > 0) {
      noisy <- paste0(names(shares), " (", share_words(shares), ")")
      paste0("Read with noise, as a share of the variance: ", listing(noisy), ".")
    }
  )
  if (length(sentences) > 0) paste(sentences, collapse = " ")
}

#' @param shares `numeric`.
#' @noRd
share_words <- function(shares) {
  ifelse(shares < 0.01, "under 1%", percent(shares, 0))
}

#' The cells that lack a reading which they should have
#' @param spec A specification.
#' @noRd
gap_cells <- function(spec) {
  gaps <- is.na(spec$values)
  for (name in names(slower_of(spec))) {
    slow <- spec$aggregation[[name]]
    grid <- list(clock = if (spec$timed) new_clock(spec$time, spec$frequency), run = spec$run)
    group <- group_numbers(list(spec$run, period_numbers(slow$period, grid)))
    # The periods at the ends may be cut short, and then could have no reading.
    inside <- group > min(group[slow$rows]) & group < max(group)
    gaps[, name] <- !duplicated(group, fromLast = TRUE) & inside & !group %in% group[slow$rows]
  }
  gaps
}

#' "Modelled 44 missing values (7%), from May to July: 37 of a and 7 of b."
#' @param spec A specification.
#' @noRd
gap_sentence <- function(spec) {
  gaps <- gap_cells(spec)
  if (!any(gaps)) {
    return(NULL)
  }
  counts <- sort(colSums(gaps)[colSums(gaps) > 0], decreasing = TRUE)
  by_series <- paste(counts, "of", names(counts))
  if (length(counts) > 6) {
    others <- paste(sum(counts[-(1:5)]), "of", length(counts) - 5, "other series")
    by_series <- c(by_series[1:5], others)
  }
  rows <- range(which(rowSums(gaps) > 0))
  paste0(
    "Modelled ", counted(sum(gaps), "missing value"), " (",
    share_words(sum(gaps) / (sum(gaps) + sum(!is.na(spec$values)))), "), in ",
    span_label(spec, rows[1], rows[2]), ": ", listing(by_series), "."
  )
}
