#' The informative variables of two groups
#'
#' Given that one group of series causes another, finds the few on each side that carry the
#' relation. A cause is informative if it enters some effect's forecast up to `horizon` steps ahead,
#' and an effect if some cause enters its forecast. In terms of the \eqn{h}-step coefficients
#' \eqn{A^{(h)}}, these are the columns and rows of the block of causes on effects that are not zero
#' (Hung and Tseng's Theorems 1 and 2). For a [var_model()] the sets are exact, and are
#' always given the model's other series.
#'
#' @section Searches:
#' Each test is [granger_test()], with the order held fixed. The causes are searched first, in a VAR
#' of all effects, the selected causes and the candidate.
#' * `"forward"` adds the most significant cause until none is significant at `alpha_enter`.
#' * `"backward"` drops the least significant until all are significant at `alpha_remove`.
#' * `"stepwise"` alternates the two until a set recurs.
#' * `"exhaustive"` looks at every set whose members are all significant. It takes the one that
#'   leaves out the fewest significant causes, then the largest. It is refused if it would take
#'   more than about ten minutes.
#'
#' Use `"backward"` if the causes are strongly correlated and there are enough rows to fit them all
#' at once. The searches that start from the empty set miss causes that offset each other, and
#' `"forward"` keeps a proxy that it has picked before the true causes. In simulations of those two
#' cases `"backward"` and `"exhaustive"` were right in over four fifths of the runs, and
#' `"stepwise"` in under half. With many causes and few rows `"stepwise"` does slightly better, and
#' otherwise all four agree.
#'
#' Then each effect is tested against the selected causes. All effects stay in that VAR, since
#' dropping one would credit its influence to the causes.
#'
#' @inheritParams granger_test
#' @inheritParams varcause-resampling
#' @param x Data (see [varcause-input]), a [fit_var()], a `varest` or a [var_model()].
#' @param causes,effects `character`. The two groups. `cause` and `effect` work too, as elsewhere.
#' @param given `character`. Series to keep in every VAR. Any other series in the data is ignored.
#' @param search `character(1)`. See Searches.
#' @param alpha,alpha_enter,alpha_remove `numeric(1)`. The level of the tests, and separate levels
#'   for entry and removal.
#' @param familywise `logical(1)`. Whether to divide the levels by the number of variables, which
#'   bounds the chance of keeping any uninformative one.
#' @param lambda `numeric(1)`, or `"rule"` for the paper's \eqn{9 - N} for causes and \eqn{35 - 5N}
#'   for effects, in a VAR of \eqn{N} series.
#' @param vcov `character(1)`. A built-in covariance of [granger_test()], at `horizon = 1`.
#' @param n_test `integer(1)`. How many of the last rows to forecast, refitting before each; by
#'   default a fifth of them, at most 100. 0 for none.
#' @param n_boot `integer(1)`. Samples from the full VAR on which to repeat the search.
#' @return A `varcause_informative`: a list with
#' * `causes` and `effects`, the names kept;
#' * `variables`, with how often each is kept under the bootstrap (`frequency`);
#' * `steps`, every test of the search, or for `"exhaustive"` those of the chosen set;
#' * `model`, the trimmed VAR of the kept variables;
#' * `errors`, the mean squared (`msep`) and absolute (`maep`) forecast errors of the trimmed model,
#'   the full model and the model without causes. The search has used these rows, so the trimmed
#'   model's errors are optimistic.
#'
#' [causal_edges()] gives the links between kept variables that are significant by themselves.
#' @references Hung, Y.-C. and Tseng, N.-F. (2013). Extracting informative variables in the
#'   validation of two-group causal relationship. *Computational Statistics*, 28, 1151-1167.
#' @examples
#' growth <- diff(log(us_macro[, c("realgdp", "realinv", "realgovt", "realcons", "cpi", "m1")]))
#' set.seed(1)
#' found <- informative_variables(growth,
#'   causes = c("realcons", "cpi", "m1"), effects = c("realgdp", "realinv", "realgovt"), p = 2
#' )
#' found
#' plot(found)
#' @export
informative_variables <- function(x, causes, effects, ..., given = NULL, horizon = 1,
                                  search = c("stepwise", "forward", "backward", "exhaustive"),
                                  alpha = 0.05, alpha_enter = alpha,
                                  alpha_remove = max(alpha, alpha_enter), familywise = FALSE,
                                  lambda = 0.1, randomize = TRUE, vcov = NULL, hac_lags = NULL,
                                  n_test = NULL, n_boot = 199, scheme = NULL, block_length = NULL,
                                  threads = getOption("varcause.threads", 2)) {
  if (missing(x) || missing(causes) || missing(effects)) fail("Give `x`, `causes` and `effects`.")
  check_fraction(alpha, "alpha")
  settings <- list(
    search = check_option(search, "search", c("stepwise", "forward", "backward", "exhaustive")),
    horizon = check_count(horizon, "horizon"),
    alpha_enter = check_fraction(alpha_enter, "alpha_enter"),
    alpha_remove = check_fraction(alpha_remove, "alpha_remove"),
    familywise = check_flag(familywise, "familywise"), lambda = lambda,
    randomize = check_flag(randomize, "randomize")
  )
  if (alpha_remove < alpha_enter) {
    fail("`alpha_remove` must be at least `alpha_enter`, or the search undoes itself.")
  }
  if (horizon == 1) refuse_unused(stated_arguments("lambda"), "horizon = 1", caution)
  plan <- resampling_plan(n_boot, scheme, block_length, threads)
  if (inherits(x, "varcause_model") && !has_data(x)) {
    # This only tells a user who has asked for a bootstrap that a known model has none.
    affordable_plan(replace(plan, "open_count", length(stated_arguments("n_boot")) == 0), x)
    return(exact_informative(as_model(x, ...), causes, effects, given, settings))
  }
  groups <- list(causes = causes %||% NA, effects = effects %||% NA)
  groups$given <- given
  if (settings$search == "exhaustive") check_exhaustive(length(causes))
  fit <- fit_chosen(x, groups, ...)
  groups <- lapply(groups, as.character)
  if (anyDuplicated(unlist(groups))) fail("`given` must not repeat a cause or an effect.")
  if (has_restrictions(fit)) fail("The search needs a model without zero restrictions.")
  check_multi_step(fit, settings$horizon, max(lengths(groups)))
  arranged <- lapply(groups, function(group) intersect(canonical_series(fit), group))
  series <- unlist(arranged, use.names = FALSE)
  spec <- respecify(specification(fit), series = series, unrestricted = TRUE)
  n_tested <- max(length(causes), length(effects))
  form <- search_covariance(vcov, hac_lags, spec, settings$horizon, n_tested)
  searched <- with_extra_lags(spec)
  rules <- search_rules(searched, length(fit$lags), arranged, settings, plan$count, form)
  found <- in_core(cpp_select_informative(engine_data(searched), rules, draw_seed()))
  result <- read_selection(found, spec, arranged, groups, rules)
  if (plan$count > 0) {
    replicates <- draws(searched, plan, length(found$kept), cpp_bootstrap_selection, rules)
    places <- match(result$variables$series, series)
    result$variables$frequency <- colMeans(replicates$parts$kept)[places]
    result$bootstrap <- replicates[names(replicates) != "parts"]
  }
  kept <- c(result$causes, result$effects, groups$given)
  if (length(result$effects) > 0) result$model <- refit(fit, series = kept)
  result$errors <- compare_forecasts(spec, groups, result, n_test, settings$horizon, plan$threads)
  new_informative(c(result, list(covariance = rules$form$label, full_model = fit)), settings)
}

#' @param fields `list`.
#' @param settings `list` of checked options.
#' @noRd
new_informative <- function(fields, settings) {
  fields <- c(fields, list(series = fields$variables$series, settings = settings))
  new_result(fields, c("varcause_informative", "varcause_graph"))
}

#' The core's `SearchPlan`, with the degrees of freedom behind it
#' @param spec A specification with lags.
#' @param groups `list(causes, effects, given)`.
#' @param settings `list` of checked options.
#' @param n_boot `integer(1)`.
#' @param form The result of `covariance_form()`.
#' @param n_lags `integer(1)`. Those tested, from the first.
#' @noRd
search_rules <- function(spec, n_lags, groups, settings, n_boot, form) {
  sizes <- seq_along(groups$causes)
  n_effects <- length(groups$effects)
  n_series <- sizes + n_effects + length(groups$given)
  per_pair <- n_lags * settings$horizon
  if (settings$search == "exhaustive") {
    states <- (max(n_series) - length(sizes) / 2) * length(lags_of(spec))
    check_exhaustive(length(sizes), states, per_pair * n_effects, n_boot)
  }
  # A row for each number of causes in the VAR, and a column for the side that is tested.
  df1 <- cbind(cause = per_pair * n_effects, effect = per_pair * sizes)
  residual <- free_rows(spec) - ncol(term_values(spec)) - n_series * length(lags_of(spec))
  df2 <- cbind(cause = residual * if (n_effects > 1) n_series else 1, effect = residual)
  if (form$by_unit) df2 <- form$groups - df1
  if (settings$horizon > 1) df2[] <- Inf
  divisor <- if (settings$familywise) length(sizes) + n_effects else 1
  critical <- function(alpha) df1 * stats::qf(alpha / divisor, df1, df2, lower.tail = FALSE)
  lambda <- if (settings$horizon > 1) settings$lambda else 1
  lambda_for <- function(side) multi_step_lambda(lambda, n_series, side)
  list(
    search = settings$search, n_causes = length(sizes), n_effects = n_effects, n_lags = n_lags,
    horizon = settings$horizon, randomize = settings$randomize,
    lambda = cbind(lambda_for("cause"), lambda_for("effect")),
    enter = critical(settings$alpha_enter), remove = critical(settings$alpha_remove), df1 = df1,
    df2 = df2, form = form, link_alpha = settings$alpha_remove / divisor
  )
}

#' @param vcov,hac_lags,horizon As in [informative_variables()].
#' @param spec A specification with lags.
#' @param n_tested `integer(1)`. The most pairs in one test.
#' @noRd
search_covariance <- function(vcov, hac_lags, spec, horizon, n_tested) {
  if (horizon > 1 && !is.null(vcov %||% hac_lags)) {
    fail("`vcov` and `hac_lags` are available only at `horizon = 1`.")
  }
  if (horizon > 1) vcov <- "const"
  form <- covariance_form(vcov, hac_lags, spec, restrictions = n_tested * length(lags_of(spec)))
  if (form$own) {
    fail("The search fits many models and cannot use your `vcov`. Use \"HC\" or \"HAC\".")
  }
  form
}

# An exhaustive search is refused past this many causes or seconds, by a rough count of its work.
# Each further cause doubles the wait.
exhaustive_limits <- c(causes = 18, seconds = 600)
# The assumed seconds per operation and per test. Higher ones refuse searches that would finish.
exhaustive_costs <- c(operation = 1e-9, test = 1e-5)

#' @param n_causes,states,restrictions,n_boot `numeric(1)`. `states` are those of a typical subset.
#' @noRd
check_exhaustive <- function(n_causes, states = 0, restrictions = 0, n_boot = 0) {
  fit_seconds <- exhaustive_costs[["operation"]] * states^3
  test_seconds <- exhaustive_costs[["test"]] + exhaustive_costs[["operation"]] * restrictions^3 / 3
  seconds <- 2^n_causes * (fit_seconds + n_causes / 2 * test_seconds) * (1 + n_boot)
  if (n_causes > exhaustive_limits[["causes"]] || seconds > exhaustive_limits[["seconds"]]) {
    fail("An exhaustive search over ", n_causes, " causes has ", counted(2^n_causes, "subset"),
      if (n_boot > 0) paste(", for each of", n_boot, "replicates"), ": too many to finish.",
      hint = "Use `search = \"stepwise\"`, fewer causes, or `n_boot = 0`."
    )
  }
}

#' The core's selection, by name and with p-values
#' @param found The core's result.
#' @param spec The specification that it searched.
#' @param arranged,groups `list`s of names, in the search's order and in the user's.
#' @param rules The result of `search_rules()`.
#' @noRd
read_selection <- function(found, spec, arranged, groups, rules) {
  names <- c(arranged$causes, arranged$effects)
  kept <- names[found$kept == 1]
  tests <- found$steps
  side <- 1 + (tests$series > rules$n_causes)
  at <- cbind(tests$n_causes, side)
  steps <- data.frame(
    step = tests$round, side = c("cause", "effect")[side], series = names[tests$series],
    statistic = tests$statistic, df = rules$df1[at],
    p_value = wald_p_value(tests$statistic, rules$df1[at], rules$df2[at]), action = tests$action
  )
  causes <- intersect(groups$causes, kept)
  labels <- arranged[c("effects", "causes")]
  p_value <- lag <- size <- matrix(NA_real_, rules$n_effects, rules$n_causes, dimnames = labels)
  if (length(causes) > 0) {
    links <- found$links[, match(causes, arranged$causes)]
    df2 <- rules$df2[length(causes), "effect"]
    p_value[, causes] <- wald_p_value(links, rules$df1[1, "effect"], df2)
    searched <- estimate(respecify(spec, series = c(causes, arranged$effects, arranged$given)))
    strongest <- strongest_forecast_links(searched, rules$horizon)
    lag[, causes] <- strongest$lag[arranged$effects, causes]
    size[, causes] <- strongest$estimate[arranged$effects, causes]
  }
  linked <- !is.na(p_value) & p_value <= rules$link_alpha & arranged$effects %in% kept
  columns <- list(lag = lag, estimate = size, p_value = p_value, found = linked)
  selection_fields(groups, kept, columns, steps = steps)
}

#' The fields that say which variables are kept, and one edge per pair of a cause and an effect
#' @param groups `list(causes, effects)`.
#' @param kept `character`.
#' @param links Named `list` of matrices `[effect, cause]`.
#' @param ... Further fields.
#' @noRd
selection_fields <- function(groups, kept, links, ...) {
  between <- lapply(links, function(pairs) pairs[groups$effects, groups$causes, drop = FALSE])
  series <- c(groups$causes, groups$effects)
  side <- ifelse(series %in% groups$causes, "cause", "effect")
  list(
    causes = intersect(groups$causes, kept), effects = intersect(groups$effects, kept),
    variables = data.frame(series, side, kept = series %in% kept, frequency = NA_real_), ...,
    edges = edge_table(between)
  )
}
