# The estimators that model the shocks as mixtures of normals.

#' @param n_observed,n_hidden,n_components `numeric`.
#' @noRd
can_filter <- function(n_observed, n_hidden, n_components) {
  n_hidden == 0 | (n_hidden <= 4 & n_components^(n_observed + n_hidden) <= 1024)
}

#' The core's data: centred whatever the fit's terms, since the mixtures have free means
#' @param spec A specification with lag 1.
#' @noRd
hidden_data <- function(spec) {
  terms <- term_values(spec)
  if (has_constant(spec)) terms <- terms[, -1, drop = FALSE]
  series <- standardise(series_values(spec), TRUE)
  data <- engine_data(spec)[c("rows", "lags", "volatility")]
  # Those means grow with the volatility, so a weighted model needs a constant as well.
  constant <- if (length(data$volatility) > 0) 1
  c(data, list(
    series = series$values, exogenous = rbind(standardise(terms, TRUE)$values, constant),
    free = matrix(0, 0, 0), scale = series$scale
  ))
}

#' Run all starts a little way, and the best few to the end
#' @param data The result of `hidden_data()`.
#' @param size `list(n_hidden, n_components)`.
#' @param filter `logical(1)`. Whether to maximise the filter likelihood.
#' @param settings `list` of checked options.
#' @return `list(models, objective, converged, plan)`, best first.
#' @noRd
best_starts <- function(data, size, filter, settings) {
  filter <- filter && size$n_hidden > 0
  equations <- nrow(data$series) + size$n_hidden
  parameters <- equations * (equations + nrow(data$exogenous) + 3 * size$n_components - 1)
  if (length(data$rows) * nrow(data$series) < 2 * parameters) {
    fail(
      "Too few rows: a model with ", parameters, " parameters needs at least ",
      ceiling(2 * parameters / nrow(data$series)), ".",
      hint = "Use fewer hidden series or components."
    )
  }
  workspace <- length(data$rows) * (equations * (10 + size$n_components) + 3 * size$n_hidden^2)
  check_memory(
    settings$plan$threads * workspace + 3 * parameters * settings$n_starts, "The restarts",
    "Use fewer."
  )
  plan <- c(size, em_iterations = 50, filter_iterations = 25 * filter, no_restrictions)
  early <- run_starts(data, plan, matrix(0, 0, settings$n_starts), settings)$parameters
  kept <- seq_len(min(ncol(early), max(4, settings$n_starts %/% 3)))
  plan[c("em_iterations", "filter_iterations")] <- if (filter) c(0, 400) else c(2000, 0)
  late <- run_starts(data, plan, early[, kept, drop = FALSE], settings)
  if (filter && settings$simplify) late <- simplest_model(data, late, settings)
  late$models <- lapply(seq_along(late$objective), function(i) {
    in_core(cpp_hidden_model(data, late$plan, late$parameters[, i]))
  })
  late
}

no_restrictions <- list(shared_shape = FALSE, no_feedback = FALSE)

#' @inheritParams best_starts
#' @param plan `list`. The core's `HiddenPlan`.
#' @param starts `numeric` matrix with one estimate per column, or with no rows for random starts.
#' @param optimum `integer`. Numbers the starts; those that have met are continued only once.
#' @return `list(parameters, objective, converged, plan)`, best first.
#' @noRd
run_starts <- function(data, plan, starts, settings, optimum = seq_len(ncol(starts))) {
  tasks <- list(count = max(optimum), threads = settings$plan$threads)
  distinct <- starts[, !duplicated(optimum), drop = FALSE]
  job <- run_job(tasks, "Restarts", cpp_improve_starts, data, plan, distinct)
  kept <- optimum[!job$failed[optimum]]
  if (length(kept) == 0) fail("Every start failed. ", job$failure, hint = "Try fewer hidden series.")
  kept <- kept[order(-job$parts$objective[kept])]
  list(
    parameters = t(job$parts$parameters[kept, , drop = FALSE]), plan = plan,
    objective = job$parts$objective[kept], converged = job$parts$converged[kept] == 1
  )
}

#' Take each restriction that a likelihood-ratio test does not reject at 1%
#'
#' It must refine the estimate. One that moves B by four standard errors has found another optimum.
#' @inheritParams best_starts
#' @param found The result of `run_starts()`.
#' @return Such a result. If it is the one given, it has gained the standard `errors`.
#' @noRd
simplest_model <- function(data, found, settings) {
  n <- nrow(data$series)
  n_hidden <- found$plan$n_hidden
  # Of the three numbers that each further component has in each shock, two stay for all shocks.
  saved <- c(
    shared_shape = (found$plan$n_components - 1) * (3 * (n + n_hidden) - 2),
    no_feedback = n * n_hidden
  )
  best <- function(starts) in_core(cpp_hidden_model(data, starts$plan, starts$parameters[, 1]))
  full <- best(found)
  found$errors <- in_core(cpp_hidden_errors(data, found$plan, full, settings$plan$threads))
  # Where the curvature gives none, B may move as little as between restarts that agree.
  leeway <- array(if (length(found$errors) > 0) 4 * found$errors else 0.05, dim(full$known))
  for (name in names(which(saved > 0))) {
    optimum <- cumsum(c(TRUE, abs(diff(found$objective)) > 0.05))
    plan <- replace(found$plan, name, TRUE)
    simpler <- attempt(run_starts(data, plan, found$parameters, settings, optimum))
    if (is_refusal(simpler) || !simpler$converged[1]) next
    near <- (abs(best(simpler)$known - full$known) <= leeway)[seq_len(n), seq_len(n)]
    loss <- 2 * (found$objective[1] - simpler$objective[1])
    if (all(near) && loss < stats::qchisq(0.99, saved[[name]])) found <- simpler
  }
  found
}

#' Compare model sizes by their likelihood on the last fifth of the rows
#' @param sizes `data.frame` of `n_hidden` and `n_components`, simplest first.
#' @inheritParams best_starts
#' @noRd
held_out_scores <- function(data, sizes, filter, settings) {
  if (!all(can_filter(nrow(data$series), sizes$n_hidden, sizes$n_components))) {
    fail("Some of these models are too large for their likelihood to be computed.",
      hint = paste0(
        "Compare at most 4 hidden series, with `n_components` to the power of all series at most ",
        "1,024."
      )
    )
  }
  training <- data
  training$rows <- utils::head(data$rows, ceiling(0.8 * length(data$rows)))
  rows <- lapply(seq_len(nrow(sizes)), function(i) {
    model <- best_starts(training, as.list(sizes[i, ]), filter, settings)$models[[1]]
    in_core(
      cpp_hidden_filter(data, model, 0)
    )$log_likelihood[-seq_along(training$rows)] - sum(log(data$scale))
  })
  sizes$held_out <- vapply(rows, sum, 0)
  best <- rows[[which.max(sizes$held_out)]]
  sizes$std_error <- vapply(rows, function(own) stats::sd(own - best) * sqrt(length(own)), 0)
  sizes$chosen <- seq_along(rows) == which.max(sizes$held_out >= sum(best) - sizes$std_error)
  sizes
}

#' @param fit A `varcause_fit` with one lag.
#' @param n_hidden,n_components,method As in [hidden_var()].
#' @param settings `list` of checked options.
#' @noRd
mixture_estimate <- function(fit, n_hidden, n_components, method, settings) {
  if (max(n_hidden) > 0) warn_if_gaussian(fit, n_components)
  arranged <- canonical_series(fit)
  back <- match(fit$series, arranged)
  data <- hidden_data(respecify(specification(fit), series = arranged))
  sizes <- expand.grid(
    n_components = n_components, n_hidden = n_hidden, KEEP.OUT.ATTRS = FALSE
  )[2:1]
  selection <- if (nrow(sizes) > 1) held_out_scores(data, sizes, method == "likelihood", settings)
  size <- as.list(sizes[selection$chosen %||% 1, ])
  if (method == "likelihood" && !can_filter(length(back), size$n_hidden, size$n_components)) {
    caution(
      "This model is too large for the filter likelihood. Fell back to `method = ",
      "\"variational\"`, which is less accurate."
    )
    method <- "variational"
  }
  starts <- best_starts(data, size, method == "likelihood", settings)
  model <- starts$models[[1]]
  scale <- data$scale[back]
  transition <- function(standard) {
    by_pair(standard[back, back] * outer(scale, scale, "/"), fit$series)
  }
  distance <- vapply(
    starts$models, function(other) max(abs(other$known - model$known)[back, back]), 0
  )
  restarts <- data.frame(
    objective = starts$objective - nobs(fit) * sum(log(scale)), converged = starts$converged,
    distance = distance
  )
  if (!starts$converged[1]) {
    caution("The best start did not converge.", hint = "Try more `n_starts`, or a smaller model.")
  }
  c(
    list(B = transition(model$known), granger = by_pair(fit$A, fit$series), method = method), size,
    starts$plan[names(no_restrictions)], hidden_parts(data, model, back, diag(fit$sigma)),
    mixture_uncertainty(data, starts, transition, settings),
    list(
      converged = starts$converged[1], restarts = restarts, selection = selection, time = fit$time,
      # The best optimum must have been reached twice, and have no rival that fits nearly as well.
      restarts_agree = sum(distance < 0.05) > 1 &&
        !any(distance >= 0.05 & starts$objective > starts$objective[1] - 2)
    )
  )
}

#' @param fit A `varcause_fit`.
#' @param n_components `integer`.
#' @noRd
warn_if_gaussian <- function(fit, n_components) {
  normality <- residual_normality(fit)
  if (max(n_components) == 1 || normality[["p_value"]] > 0.01) {
    caution(
      if (max(n_components) == 1) "With one component the shocks are" else "The data look",
      " Gaussian, so B is ",
      "not identified and may be further from the truth than the Granger matrix.",
      hint = "`method = \"covariance\"` lists the matrices that Gaussian data allow."
    )
  }
}

#' The loadings and the smoothed hidden series, per unit of hidden shock
#' @param data The result of `hidden_data()`.
#' @param model The core's `HiddenModel`.
#' @param back `integer`. Restores the user's order of the series.
#' @param variance Named `numeric`. Each series' one-step error variance.
#' @noRd
hidden_parts <- function(data, model, back, variance) {
  second_moment <- rowSums(model$weights * (model$variances + model$means^2))
  shock_sd <- sqrt(second_moment - rowSums(model$weights * model$means)^2)[-back]
  loadings <- describe_loadings(
    model$hidden[back, , drop = FALSE] * outer(data$scale[back], shock_sd), variance
  )
  columns <- abs(loadings$arrangement)
  posterior <- in_core(cpp_variational(data, model, 20, FALSE))
  volatility <- if (length(data$volatility) > 0) data$volatility[data$rows] else 1
  arrange <- function(rows) {
    `colnames<-`(t((rows / shock_sd)[columns, , drop = FALSE]), colnames(loadings$C)) * volatility
  }
  path <- arrange(posterior$path - rowMeans(posterior$path))
  c(
    loadings[c("C", "shared")],
    list(
      hidden = t(t(path) * sign(loadings$arrangement)),
      hidden_sd = arrange(sqrt(posterior$variances))
    )
  )
}

#' Standard errors of B from the bootstrap, or else from the likelihood's curvature
#' @param data The result of `hidden_data()`.
#' @param starts The result of `best_starts()`.
#' @param transition `function` that restates a standardised matrix for the user.
#' @param settings `list` of checked options.
#' @noRd
mixture_uncertainty <- function(data, starts, transition, settings) {
  model <- starts$models[[1]]
  n <- nrow(data$series)
  if (settings$plan$count > 0) {
    check_memory(4 * n^2 * settings$plan$count, "The bootstrap", "Use a smaller `n_boot`.")
    plan <- replace(settings$plan, "scheme", "parametric")
    found <- collect_draws(plan, cpp_bootstrap_hidden, data, starts$plan, model)
    restated <- apply(found$parts$transition, 1, function(draw) transition(matrix(draw, n)))
    drawn <- t(matrix(restated, n^2))
    return(list(
      bootstrap = keep_debiased(found, drawn, transition(model$known), plan),
      std_error = if (nrow(drawn) > 1) apply(drawn, 2, stats::sd)
    ))
  }
  errors <- if (starts$plan$filter_iterations > 0) {
    starts$errors %||% in_core(cpp_hidden_errors(data, starts$plan, model, settings$plan$threads))
  }
  list(std_error = if (length(errors) > 0) transition(array(errors, dim(model$known))))
}
