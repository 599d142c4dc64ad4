# The step of adaptation that shrinks the coefficients, which makes long lags affordable and stands
# in for unit roots that the data do not show clearly.

# The longest order is two years and one period, as far as each coefficient has these rows, the lags
# take this share of the rows, and series times lags stay within the states. Wider limits slow the
# bootstrap, and cost the start of the sample.
shrunk_limits <- c(rows_per_coefficient = 2.5, share = 1 / 8, states = 160)
# Data without a monthly or quarterly calendar are given this many periods for a year.
usual_year <- 12
# Longer lags are taken if their effective coefficients are worth this many whole lags, or if they
# are this `probable`. Without them, least squares stands unless it `wastes` this share of the rows.
# Smaller values shrink more systems whose few large coefficients the data pin down.
shrinkage_need <- c(longer = 0.9, probable = 0.8, wastes = 0.08)
# A unit root is clear if its estimate is above `root`. In a short model, where the trace test is
# reliable, a p-value above `p_value` will do; a model is short if it has this few idle lags.
# Laxer values make more responses last for ever.
clear_roots <- c(root = 0.99, p_value = 0.2, idle_lags = 1.25)

shrink_step <- list(
  stated_by = "shrink",
  after = function(fit, request) {
    # Longer lags would only stand in for noise, or for what a lower frequency hides.
    keeps_lags <- selects(fit) || is_shrunk(fit) || hides_a_series(fit)
    if (keeps_lags || !is.null(specification(fit)$recursion)) {
      return(fit)
    }
    spec <- specification(fit)
    shrunk <- with_open_shrinkage(spec, request)
    longer <- length(shrunk$lags) > length(spec$lags)
    idle <- length(fit$series) * length(spec$lags) - sum(shrunk$shrinkage$effective)
    short <- !longer && idle < clear_roots[["idle_lags"]] * length(fit$series)
    lifted <- was_adapted(spec, "roots") && !has_clear_roots(spec, short)
    if (!longer && !lifted && idle < shrinkage_need[["wastes"]] * nobs(fit)) {
      return(fit)
    }
    prior <- shrunk$shrinkage
    prior$plain <- c(prior$plain, spec[c("estimator", "extra_lags", "adaptation")])
    if (lifted) {
      shrunk <- respecify(with_findings(shrunk, "roots"), estimator = NULL, extra_lags = NULL)
    }
    finding <- new_finding(spec, "shrink",
      order = max(shrunk$lags), effective = prior$effective, open_roots = lifted * unit_roots(fit)
    )
    refitted <- refit(fit, shrinkage = prior, from = with_findings(shrunk, "shrink", list(finding)))
    if (!is.null(fit[["rank"]])) refitted$rank <- length(fit$series) - unit_roots(refitted)
    refitted
  },
  without = "shrinkage and its longer lags", undo = function(spec) plain_specification(spec),
  describe = function(finding) {
    evidence <- effective_words(finding$effective, length(finding$series))
    if (finding$open_roots > 0) {
      evidence <- paste0(evidence, "; ", counted(finding$open_roots, "unit root"), " left open")
    }
    c(action = paste("shrunk, up to lag", finding$order), evidence = evidence)
  },
  summarise = function(findings) "shrinkage towards each series' own dynamics"
)

#' The specification with shrinkage, and with longer lags if the order is open and they help
#' @param spec A specification with lags.
#' @param request The result of `check_request()`.
#' @noRd
with_open_shrinkage <- function(spec, request) {
  delays <- c(isolated_lags(spec), delayed_lags(spec))
  if (!is.null(request$lags) || !request$longer) {
    return(with_shrinkage(spec, spec$lags, delays = delays))
  }
  year <- if (isTRUE(spec$frequency %in% c(4, 12))) spec$frequency else usual_year
  most <- min(
    2 * year + 1, request$max_p, shrunk_limits[["share"]] * max(spec$position),
    shrunk_limits[["states"]] / ncol(spec$values)
  )
  order <- short_order(spec)
  longest <- max(order, largest_order(spec, shrunk_limits[["rows_per_coefficient"]], floor(most)))
  orders <- unique(c(order, min(max(year + 1, order), longest), longest))
  longer <- with_shrinkage(spec, sort(union(seq_len(longest), spec$lags)), orders, delays)
  new <- !longer$lags %in% spec$lags
  added <- sum(longer$shrinkage$effective[new]) / ncol(spec$values)
  wanted <- added > shrinkage_need[["longer"]] ||
    any(longer$shrinkage$probability[new] > shrinkage_need[["probable"]])
  if (wanted) longer else with_shrinkage(spec, spec$lags, delays = delays)
}

#' @param spec A specification with an adapted rank.
#' @param short `logical(1)`. Whether the model is.
#' @noRd
has_clear_roots <- function(spec, short) {
  found <- spec$adaptation$findings$roots[[1]]
  fits_well <- found$p_value[found$rank + 1] > clear_roots[["p_value"]]
  found$weakest_root > clear_roots[["root"]] || (short && fits_well)
}
