# Printing and plotting of models.

#' A root with enough digits to show which side of 1 it is on
#' @param root `numeric(1)`.
#' @noRd
format_root <- function(root) {
  formatC(root, digits = min(max(3, ceiling(-log10(abs(1 - root)))), 6), format = "f")
}

#' "1 to 4, 12 and 24"
#' @param lags `integer`.
#' @noRd
lag_words <- function(lags) {
  consecutive <- sum(lags == seq_along(lags))
  if (consecutive > 3) lags <- c(paste("1 to", consecutive), lags[-seq_len(consecutive)])
  listing(lags)
}

#' One line that says which model a result rests on
#' @param model A `varcause_model`.
#' @noRd
model_line <- function(model) {
  lags <- paste(" with", if (length(model$lags) == 1) "lag" else "lags", lag_words(model$lags))
  if (length(model$lags) == model$p) lags <- paste0("(", model$p, ")")
  line <- paste0(if (is_shrunk(model)) "shrunk ", estimator_of(specification(model))$title, lags)
  line <- paste(line, "of", counted(length(model$series), "series", "series"))
  if (unit_roots(model) > 0) line <- paste(line, "in levels, of rank", model$rank)
  if (!has_data(model)) {
    return(paste0(line, if (unit_roots(model) > 0) ",", " with known coefficients"))
  }
  spec <- specification(model)
  span <- if (max(spec$run) > 1) {
    paste0(
      " in ", max(spec$run), " runs", if (is_panel(spec)) " with their own intercepts",
      if (!is.null(spec$time_effects)) " and time effects"
    )
  } else if (spec$timed) {
    paste0(", ", time_label(spec, spec$rows[1]), " to ", time_label(spec, max(spec$rows)))
  }
  paste0(
    line, ", ", counted(nobs(model), "observation"), span,
    if (by_criterion(model$selection)) paste0("; order by ", toupper(model$selection$criterion))
  )
}

#' What adaptation did and how to turn it off, and what is latent; `NULL` for a textbook model
#' @param model A `varcause_model`.
#' @noRd
adaptation_note <- function(model) {
  if (!is_adapted(model)) {
    return(latent_note(model))
  }
  record <- specification(model)$adaptation
  adapted <- paste0(
    if (length(record$words) == 0) "The data call for no adaptation" else "Adapted to the data: ",
    listing(record$words), ". ", record$caveat,
    "`$adaptations` has the evidence; `adapt = FALSE` gives the textbook model."
  )
  c(adapted, latent_note(model))
}

#' Print which model a result rests on
#' @param model A `varcause_model`.
#' @param lead `character(1)`.
#' @noRd
show_model <- function(model, lead = "Model: ") {
  line <- paste0(lead, model_line(model), if (nzchar(lead)) ".")
  say(capitalised(line))
  for (note in adaptation_note(model)) say(note)
}

#' A test that rests on a fit
#' @param fit A `varcause_fit`.
#' @param ...,data,notes As in `new_test()`.
#' @noRd
fit_test <- function(fit, ..., data = model_line(fit), notes = NULL) {
  new_test(...,
    data = data, notes = c(notes, adaptation_note(fit)), adaptations = fit$adaptations, model = fit
  )
}

#' @export
print.varcause_model <- function(x, ...) {
  show_model(x, lead = "")
  if (has_data(x)) {
    say("Other terms: ", if (ncol(x$D) > 0) listing(colnames(x$D)) else "none", ".")
    estimator_of(specification(x))$show(x)
    effective <- specification(x)$shrinkage$effective
    if (is_shrunk(x)) say("Shrinkage leaves ", effective_words(effective, length(x$series)), ".")
  }
  verdict <- if (!has_limit(x)) {
    "not stable"
  } else if (has_data(x) && !is.null(unmodelled_root(x))) {
    "close to a unit root"
  } else {
    "stable"
  }
  say(
    "Largest root", if (unit_roots(x) > 0) paste(" beside", counted(unit_roots(x), "unit root")),
    ": ", format_root(largest_free_root(x)), " (", verdict, ")."
  )
  if (unit_roots(x) > 0) show_relations(x)
  is_structural <- !is.null(scheme_of(x))
  if (is_structural) show_structure(x)
  if (is_structural || length(x$series) > 10 || length(x$series) * length(x$lags) > 40) {
    if (is_structural) cat("\n")
    say("`coef()` and `tidy()` give the coefficients.")
    return(show_doubts(x, ...))
  }
  for (lag in x$lags) {
    cat("\nLag ", lag, "\n", sep = "")
    print(signif(by_pair(x$A[, , lag], x$series), 3))
  }
  show_doubts(x, ...)
}

#' @export
summary.varcause_model <- function(object, ...) {
  new_summary(object, ..., tables = list(
    Coefficients = as.data.frame(object), `Long-run relations` = object$beta,
    `Speeds of adjustment` = object$alpha,
    `Their standard errors` = if (has_data(object) && !is.null(object$beta)) relation_table(object),
    `Correlation of the shocks` = round(stats::cov2cor(object$sigma), 3)
  ))
}

#' @export
plot.varcause_model <- function(x, ...) {
  no_options(...)
  scaled <- array(engine_model(x)$coefficients, c(dim(x$sigma), length(x$lags)), dimnames(x$sigma))
  table <- pair_table(scaled, "value")
  table$lag <- factor(rep(x$lags, each = length(x$sigma)), x$lags, paste("Lag", x$lags))
  pair_tiles(table, x$series, panels = length(x$lags)) +
    ggplot2::facet_wrap("lag") +
    signed_fill("Coefficient") +
    plot_style("VAR coefficients", "Each series in standard deviations of its own shock",
      x = "Cause", y = "Effect", tiles = TRUE
    )
}
