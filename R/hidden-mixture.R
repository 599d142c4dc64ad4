# The estimators that model the shocks as mixtures of normals.

# The largest model for the Gaussian-sum filter. Its cost per row grows with the combinations.
filter_limits <- c(hidden = 4, combinations = 1024)
# The values that each parameter needs. Fewer would admit shorter samples, and overfit them.
values_per_parameter <- 2
# The iterations that screen all starts, that finish the best (one in three, and at least four),
# and that smooth the hidden series. More of any cost time; fewer can miss the optimum.
hidden_iterations <- c(screen_em = 50, screen_filter = 25, em = 2000, filter = 400, smooth = 20)
finished_starts <- c(one_in = 3, fewest = 4)
# Two starts have reached the same optimum if they are this close in standardised B, or in the
# objective. A different optimum whose objective is within `rival` of the best casts doubt on it.
# Wider tolerances confuse distinct optima.
same_optimum <- c(distance = 0.05, objective = 0.05, rival = 2)
# A restriction must pass a test at this level, and move B by at most these standard errors. A lower
# level and a longer move keep more restrictions, trading variance for bias.
restriction_limits <- c(level = 0.01, errors = 4)
# The rows that fit the models to be compared. A larger share leaves fewer to tell them apart.
training_share <- 0.8

no_restrictions <- list(shared_shape = FALSE, no_feedback = FALSE)

#' @param n_observed,n_hidden,n_components `numeric`.
#' @noRd
can_filter <- function(n_observed, n_hidden, n_components) {
  few_combinations <- n_components^(n_observed + n_hidden) <= filter_limits[["combinations"]]
  n_hidden == 0 | (n_hidden <= filter_limits[["hidden"]] & few_combinations)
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
  needed <- ceiling(values_per_parameter * parameters / nrow(data$series))
  if (length(data$rows) < needed) {
    fail("Too few rows: a model with ", parameters, " parameters needs at least ", needed, ".",
      hint = "Use fewer hidden series or components."
    )
  }
  workspace <- length(data$rows) * (equations * (10 + size$n_components) + 3 * size$n_hidden^2)
  numbers <- settings$plan$threads * workspace + 3 * parameters * settings$n_starts
  check_memory(numbers, "The restarts", "Use fewer.")
  run_for <- function(em, filtered, starts) {
    plan <- c(size, em_iterations = em, filter_iterations = filtered, no_restrictions)
    run_starts(data, plan, starts, settings)
  }
  counts <- as.list(hidden_iterations)
  early <- run_for(counts$screen_em, filter * counts$screen_filter, matrix(0, 0, settings$n_starts))
  wanted <- max(finished_starts[["fewest"]], settings$n_starts %/% finished_starts[["one_in"]])
  best <- early$parameters[, seq_along(early$objective) <= wanted, drop = FALSE]
  late <- if (filter) run_for(0, counts$filter, best) else run_for(counts$em, 0, best)
  if (filter && settings$simplify) late <- simplest_model(data, late, settings)
  late$models <- lapply(seq_along(late$objective), function(i) {
    in_core(cpp_hidden_model(data, late$plan, late$parameters[, i]))
  })
  late
}

#' @inheritParams best_starts
#' @param plan `list`. The core's `HiddenPlan`.
#' @param starts `numeric` matrix with one estimate per column, or with no rows for random starts.
#' @param optimum `integer`. The optimum that each start has reached; each is continued only once.
#' @return `list(parameters, objective, converged, plan)`, best first.
#' @noRd
run_starts <- function(data, plan, starts, settings, optimum = seq_len(ncol(starts))) {
  tasks <- list(count = max(optimum), threads = settings$plan$threads)
  distinct <- starts[, !duplicated(optimum), drop = FALSE]
  job <- run_job(tasks, "Restarts", cpp_improve_starts, data, plan, distinct)
  kept <- optimum[!job$failed[optimum]]
  if (length(kept) == 0) {
    fail("Every start failed. ", job$failure, hint = "Try fewer hidden series.")
  }
  kept <- kept[order(-job$parts$objective[kept])]
  list(
    parameters = t(job$parts$parameters[kept, , drop = FALSE]), plan = plan,
    objective = job$parts$objective[kept], converged = job$parts$converged[kept] == 1
  )
}

#' Take each restriction that a likelihood-ratio test does not reject
#'
#' A restricted fit that moves B far has found a different optimum, and is not taken.
#' @inheritParams best_starts
#' @param found The result of `run_starts()`.
#' @return Such a result. If it is the one given, it has gained the standard `errors`.
#' @noRd
simplest_model <- function(data, found, settings) {
  n <- nrow(data$series)
  n_hidden <- found$plan$n_hidden
  # Each further component has three parameters per shock; a shared shape leaves two in all.
  saved <- c(
    shared_shape = (found$plan$n_components - 1) * (3 * (n + n_hidden) - 2),
    no_feedback = n * n_hidden
  )
  best <- function(starts) in_core(cpp_hidden_model(data, starts$plan, starts$parameters[, 1]))
  full <- best(found)
  found$errors <- in_core(cpp_hidden_errors(data, found$plan, full, settings$plan$threads))
  # Without standard errors, B may move as little as between restarts that agree.
  leeway <- restriction_limits[["errors"]] * found$errors
  leeway <- array(if (length(leeway) > 0) leeway else same_optimum[["distance"]], dim(full$known))
  critical <- stats::qchisq(1 - restriction_limits[["level"]], saved)
  for (name in names(which(saved > 0))) {
    optimum <- cumsum(c(TRUE, abs(diff(found$objective)) > same_optimum[["objective"]]))
    plan <- replace(found$plan, name, TRUE)
    simpler <- attempt(run_starts(data, plan, found$parameters, settings, optimum))
    if (is_refusal(simpler) || !simpler$converged[1]) next
    near <- (abs(best(simpler)$known - full$known) <= leeway)[seq_len(n), seq_len(n)]
    loss <- 2 * (found$objective[1] - simpler$objective[1])
    if (all(near) && loss < critical[[name]]) found <- simpler
  }
  found
}

#' Compare model sizes by their likelihood on the last rows
#' @param sizes `data.frame` of `n_hidden` and `n_components`, simplest first.
#' @inheritParams best_starts
#' @noRd
held_out_scores <- function(data, sizes, filter, settings) {
  if (!all(can_filter(nrow(data$series), sizes$n_hidden, sizes$n_components))) {
    fail("Some of these models are too large for their likelihood to be computed.", hint = paste0(
      "Compare at most ", filter_limits[["hidden"]], " hidden series, with `n_components` to the ",
      "power of the number of series at most ",
      format(filter_limits[["combinations"]], big.mark = ","), "."
    ))
  }
  training <- data
  training$rows <- utils::head(data$rows, ceiling(training_share * length(data$rows)))
  rows <- lapply(seq_len(nrow(sizes)), function(i) {
    model <- best_starts(training, as.list(sizes[i, ]), filter, settings)$models[[1]]
    by_row <- in_core(cpp_hidden_filter(data, model, 0))$log_likelihood
    by_row[-seq_along(training$rows)] - sum(log(data$scale))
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
  sizes <- data.frame(n_hidden = rep(n_hidden, each = length(n_components)), n_components)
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
  distance <- vapply(starts$models, function(own) max(abs(own$known - model$known)[back, back]), 0)
  # The best optimum must have been reached twice, and have no rival that fits nearly as well.
  met <- distance < same_optimum[["distance"]]
  rival <- !met & starts$objective > starts$objective[1] - same_optimum[["rival"]]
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
      restarts_agree = sum(met) > 1 && !any(rival)
    )
  )
}

#' @param fit A `varcause_fit`.
#' @param n_components `integer`.
#' @noRd
warn_if_gaussian <- function(fit, n_components) {
  single <- max(n_components) == 1
  if (residual_normality(fit)[["p_value"]] > doubt_level || single) {
    caution(if (single) "With one component the shocks are" else "The data look", " Gaussian, so ",
      "B is not identified and may be further from the truth than the Granger matrix.",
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
  units <- outer(data$scale[back], shock_sd)
  loadings <- describe_loadings(model$hidden[back, , drop = FALSE] * units, variance)
  columns <- abs(loadings$arrangement)
  posterior <- in_core(cpp_variational(data, model, hidden_iterations[["smooth"]], learn = FALSE))
  volatility <- if (length(data$volatility) > 0) data$volatility[data$rows] else 1
  arrange <- function(rows) {
    `colnames<-`(t((rows / shock_sd)[columns, , drop = FALSE]), colnames(loadings$C)) * volatility
  }
  path <- arrange(posterior$path - rowMeans(posterior$path))
  list(
    C = loadings$C, shared = loadings$shared, hidden = t(t(path) * sign(loadings$arrangement)),
    hidden_sd = arrange(sqrt(posterior$variances))
  )
}

#' Standard errors of B from the bootstrap, or else from the likelihood's curvature
#' @inheritParams best_starts
#' @param starts The result of `best_starts()`.
#' @param transition `function` that restates a standardised matrix for the user.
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
