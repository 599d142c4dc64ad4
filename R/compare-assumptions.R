# The signs in the data that decide which method applies.

#' Pairs whose shocks are correlated both by themselves and given all the other shocks
#'
#' The first condition rules out two causes of one effect, the second two effects of one cause.
#' @param fit A `varcause_fit`.
#' @param alpha `numeric(1)`. The false discovery rate.
#' @return `list(correlation, p_value, found)`, symmetric matrices; and `overall`, the p-value of
#'   Bartlett's test that no shocks are correlated at all.
#' @noRd
same_period_links <- function(fit, alpha) {
  correlation <- stats::cov2cor(fit$sigma)
  partial <- -stats::cov2cor(solve(correlation, tol = 0))
  n <- nrow(correlation)
  df <- max(1, min(equation_df(fit$design)) - n + 1)
  weaker <- pmin(abs(correlation), abs(partial))
  p_value <- replace(
    wald_p_value(df * weaker^2 / pmax(1 - weaker^2, 0), 1, df), !lower.tri(weaker), NA
  )
  p_value <- adjust_pairs(p_value, "BH")
  p_value <- by_pair(pmin(p_value, t(p_value), na.rm = TRUE), fit$series)
  list(
    correlation = by_pair(partial, fit$series), p_value = p_value,
    found = !is.na(p_value) & p_value <= alpha, banned = banned_now(fit),
    overall = wald_p_value(
      -(df + (4 * n - 11) / 6) * c(determinant(correlation)$modulus), n * (n - 1) / 2, Inf
    )
  )
}

#' The same-period edges that the user's `forbid` and `require` have ruled out
#' @param fit A `varcause_fit`.
#' @noRd
banned_now <- function(fit) {
  known <- fit$identified$known
  if (is.null(known)) FALSE else known$forbidden[, , 1] | t(known$required[, , 1])
}

#' The common factors of the shocks
#'
#' Among few series a factor cannot be told from direct links, so at least six are needed.
#' @param fit A `varcause_fit`.
#' @return `list(share, dominant, weights)`; the weights apply to standardised series.
#' @noRd
common_factors <- function(fit) {
  n <- length(fit$series)
  parts <- eigen(stats::cov2cor(fit$sigma), symmetric = TRUE)
  # A factor must stand clear of the largest eigenvalue that the shocks' own noise would produce.
  noise <- stats::median(parts$values) * (1 + sqrt(n / nobs(fit)))^2
  count <- max(1, min(sum(parts$values > 2 * noise), n %/% 4))
  weights <- parts$vectors[
    , seq_len(count),
    drop = FALSE
  ] * engine_data(fit$design)$scale / sqrt(diag(fit$sigma))
  share <- parts$values[1] / n
  list(
    share = share, dominant = n >= 6 && share > 0.5,
    weights = sweep(weights, 2, sqrt(colSums(weights^2)), "/")
  )
}

#' @param fit A `varcause_fit`.
#' @param lingam A `varcause_lingam`, or why there is none.
#' @param faults The result of `model_doubts()`.
#' @param alpha `numeric(1)`.
#' @return `list(table, flags, links, factors, hidden_reason)`. `hidden_reason` says why the hidden
#'   model does not apply, and is `NULL` if it does.
#' @noRd
assess_assumptions <- function(fit, lingam, faults, alpha) {
  n <- length(fit$series)
  links <- same_period_links(fit, alpha)
  factors <- common_factors(fit)
  has_lingam <- !is.character(lingam)
  gaussian <- if (has_lingam) length(gaussian_shocks(lingam)) else n
  dependence <- if (has_lingam) min(lingam$independence$p_value) else 1
  hidden_reason <- rule_out_hidden(fit, gaussian, dependence, alpha)
  flags <- c(
    unit_root = unit_roots(fit) > 0 || "unit root" %in% faults$doubt,
    serial = "serial correlation" %in% faults$doubt,
    arch = is_robust(fit$design) || "changing volatility" %in% faults$doubt,
    non_gaussian = gaussian <= 1, correlated = any(links$found) || links$overall <= alpha,
    common = factors$dominant, hidden = is.null(hidden_reason)
  )
  modelled <- if (is_robust(fit$design)) "modelled" else "see the doubts"
  table <- data.frame(
    sign = c(
      "unit root", "serial correlation", "volatility clustering", "all shocks but one non-Gaussian",
      "same-period correlation", "common driver", "hidden driver"
    ),
    present = unname(flags),
    evidence = c(
      paste0(
        "largest root ", format_root(fit$roots[1]),
        if (unit_roots(fit) > 0) ", modelled",
        if (!is.null(unmodelled_root(fit)) && !flags[["unit_root"]]) ", from another fault"
      ),
      ifelse(flags[c("serial", "arch")], c("see the doubts", modelled), "none found"),
      paste(n - gaussian, "of", n, "shocks"),
      paste0(
        "p ", format_p(links$overall, "= "), "; ", counted(sum(links$found) / 2, "direct link")
      ),
      paste0("first factor ", percent(factors$share, 0), if (n < 6) ", but under 6 series"),
      paste("shocks' independence p", format_p(dependence, "= "))
    ),
    undecided = c(
      logical(5), n < 6 && factors$share > 0.5 && flags[["correlated"]],
      dependence < 0.01 && !flags[["hidden"]]
    )
  )
  list(
    table = table, links = links, factors = factors,
    flags = c(flags, contemporaneous = any(links$found), dependent = dependence < 0.01),
    hidden_reason = hidden_reason
  )
}

#' Why the hidden-component model does not apply; `NULL` if it does
#' @param fit A `varcause_fit`.
#' @param gaussian `integer(1)`. How many structural shocks look Gaussian.
#' @param dependence `numeric(1)`. The least p-value for their independence.
#' @param alpha `numeric(1)`.
#' @noRd
rule_out_hidden <- function(fit, gaussian, dependence, alpha) {
  if (gaussian > 1) {
    return("More than one shock looks Gaussian.")
  }
  if (dependence >= 0.01) {
    return("The shocks show no dependence at 1%, so nothing points to a hidden series.")
  }
  if (length(fit$series) > 5) {
    return("It is tried only for up to 5 series.")
  }
  check <- attempt(check_hidden_var(fit, alpha = alpha))
  if (is.character(check)) {
    return(check)
  }
  if (any(check$tests$problem)) {
    paste0("Its own checks fail: ", listing(check$tests$test[check$tests$problem]), ".")
  }
}
