# The signs in the data that say which of the other methods apply.

# A factor is a common driver if it explains this share of the shocks' variance, among at least this
# many series. With fewer series it cannot be told from direct links.
common_driver <- c(share = 0.5, series = 6)
# The comparison runs Granger tests for up to this many series. More would take most of its time.
most_granger_series <- 250
# The time of `hidden_var()` is proportional to the rows and doubles with each series, while the
# other methods hardly depend on the rows. The comparison fits it only in some samples, so a higher
# bound on that product would let one sample take many times as long as another of the same size.
most_hidden_work <- 6000

#' The p-value of Bartlett's test that no shocks are correlated; `NA` for a sparse fit
#' @param fit A `varcause_fit`.
#' @noRd
no_correlation_p_value <- function(fit) {
  if (selects(fit)) {
    return(NA_real_)
  }
  n <- length(fit$series)
  df <- max(1, min(equation_df(specification(fit))) - n + 1)
  log_determinant <- c(determinant(stats::cov2cor(fit$sigma))$modulus)
  wald_p_value(-(df + (4 * n - 11) / 6) * log_determinant, n * (n - 1) / 2, Inf)
}

#' The share of the shocks' variance in their first principal component, by power iteration
#' @param fit A `varcause_fit`.
#' @noRd
first_factor_share <- function(fit) {
  correlation <- stats::cov2cor(fit$sigma)
  axis <- correlation[, which.max(colSums(correlation^2))]
  variance <- 0
  # The estimate rises at every step and is bounded, so this ends.
  while (sqrt(sum(axis^2)) > variance * (1 + 1e-6)) {
    variance <- sqrt(sum(axis^2))
    axis <- correlation %*% axis / variance
  }
  variance / length(axis)
}

#' @param fit A `varcause_fit`.
#' @param lingam,network The results of those methods, or their refusals.
#' @param faults The result of `model_doubts()`.
#' @param alpha `numeric(1)`.
#' @return `list(table, flags, hidden_reason)`. `hidden_reason` is the refusal of the hidden model,
#'   or `NULL` if it applies.
#' @noRd
assess_assumptions <- function(fit, lingam, network, faults, alpha) {
  n <- length(fit$series)
  links <- if (!is_refusal(network)) each_link_once(causal_edges(network), "strength")
  n_links <- sum(links$lag == 0)
  uncorrelated <- no_correlation_p_value(fit)
  share <- first_factor_share(fit)
  dominant <- share > common_driver[["share"]]
  few <- n < common_driver[["series"]]
  has_lingam <- !is_refusal(lingam)
  gaussian <- if (has_lingam) length(gaussian_shocks(lingam)) else n
  dependence <- if (has_lingam) min(lingam$independence$p_value) else 1
  hidden_reason <- if (has_lingam) rule_out_hidden(fit, gaussian, dependence, alpha) else lingam
  flags <- c(
    unit_root = unit_roots(fit) > 0 || "unit_root" %in% faults$kind,
    serial = "serial_correlation" %in% faults$kind,
    arch = is_robust(specification(fit)) || "changing_volatility" %in% faults$kind,
    non_gaussian = gaussian <= 1,
    correlated = n_links > 0 || isTRUE(uncorrelated <= alpha) ||
      any(selection_of(fit)$factors != 0),
    common = dominant && !few, hidden = is.null(hidden_reason)
  )
  evidence <- c(
    dynamics_evidence(fit, flags),
    `all shocks but one non-Gaussian` =
      if (has_lingam) paste(n - gaussian, "of", n, "shocks") else "not tested",
    `same-period correlation` = paste0(
      if (!is.na(uncorrelated)) paste0("p ", format_p(uncorrelated, "= "), "; "),
      counted(n_links, "direct link")
    ),
    `common driver` = paste0("first factor ", percent(share, 0), if (few) ", but under 6 series"),
    `hidden driver` =
      if (has_lingam) paste("shocks' independence p", format_p(dependence, "= ")) else "not tested"
  )
  undecided <- c(
    non_gaussian = !has_lingam, common = few && dominant && flags[["correlated"]],
    hidden = !has_lingam || (dependence < doubt_level && !flags[["hidden"]])
  )
  table <- data.frame(
    sign = names(evidence), present = unname(flags), evidence = unname(evidence),
    undecided = names(flags) %in% names(which(undecided))
  )
  list(table = table, flags = flags, hidden_reason = hidden_reason)
}

#' The evidence for the first three signs, in words
#' @param fit A `varcause_fit`.
#' @param flags Named `logical`. Which signs are present.
#' @noRd
dynamics_evidence <- function(fit, flags) {
  treatment <- if (is_robust(specification(fit))) "modelled" else "see the doubts"
  c(
    `unit root` = paste0(
      "largest root ", format_root(fit$roots[1]), if (unit_roots(fit) > 0) ", modelled",
      if (!is.null(unmodelled_root(fit)) && !flags[["unit_root"]]) ", from another fault"
    ),
    `serial correlation` = if (flags[["serial"]]) "see the doubts" else "none found",
    `volatility clustering` = if (flags[["arch"]]) treatment else "none found"
  )
}

#' The refusal of the hidden-component model; `NULL` if it applies
#' @param fit A `varcause_fit`.
#' @param gaussian `integer(1)`. How many structural shocks look Gaussian.
#' @param dependence `numeric(1)`. The least p-value for their independence.
#' @param alpha `numeric(1)`.
#' @noRd
rule_out_hidden <- function(fit, gaussian, dependence, alpha) {
  if (gaussian > 1) {
    return(refusal("More than one shock looks Gaussian."))
  }
  if (length(discrete_series(fit)) > 0) {
    return(refusal("Counts and step-like series have dependent shocks without any hidden series."))
  }
  if (dependence >= doubt_level) {
    return(refusal("The shocks show no dependence at 1%, so nothing points to a hidden series."))
  }
  if (nobs(fit) * 2^length(fit$series) > most_hidden_work) {
    return(refusal(
      "It is slow for data of this size; call `check_hidden_var()` and `hidden_var()` yourself."
    ))
  }
  check <- attempt(check_hidden_var(fit, alpha = alpha))
  if (is_refusal(check)) {
    return(check)
  }
  if (any(check$tests$problem)) {
    refusal(paste0("Its own checks fail: ", listing(check$tests$test[check$tests$problem]), "."))
  }
}
