# What could change a posterior's answer, beyond the faults of its model.

# Under this many rows a link of middling size is missed as often as not. More would doubt samples
# that show most links.
fewest_telling_rows <- 100
# Feedback may be an echo if it has under this share of the other direction's strength. A larger
# share doubts more real feedback.
echo_share <- 1 / 3

#' @inheritParams shared_pairs
#' @param fit The `varcause_fit` that it started from.
#' @noRd
posterior_doubts <- function(posterior, fit) {
  graph <- posterior$graph
  sampling <- posterior$sampling
  echoes <- graph$found & t(graph$found) & graph$strength < echo_share * t(graph$strength)
  unjoined <- !paths_of(graph$found) & !t(paths_of(graph$found))
  rbind(
    if (any(echoes)) {
      weak <- listing(edge_labels(echoes), most = 3)
      new_doubt("weak_feedback",
        paste(weak, "may be an artefact of the far stronger link in the other direction"),
        "noise in a cause does that, so `forbid` impossible links"
      )
    },
    reversal_doubt(posterior, fit, echoes), faint_curve_doubt(posterior),
    if (nobs(fit) < fewest_telling_rows && any(unjoined)) {
      evidence <- paste(counted(nobs(fit), "row"), "show only strong links")
      new_doubt("short_sample", evidence, "more rows, or `require` what you know")
    },
    if (!sampling$settled) {
      longer <- format(20 * sampling$draws, scientific = FALSE)
      new_doubt(
        "chains", paste("its chains disagree on", listing(sampling$disputed, most = 3)),
        paste0("`n_draws = ", longer, "`, or `forbid` impossible links")
      )
    }
  )
}

# A curve within the period is faint if it explains under this share of its effect's shocks. A link
# the other way whose size varies, as with an unmodelled season, leaves such a trace too.
faint_curve_share <- 0.1

#' Edges whose direction only a faint curve or product within the period gives
#' @inheritParams shared_pairs
#' @noRd
faint_curve_doubt <- function(posterior) {
  graph <- posterior$graph
  faint <- clear <- graph$found & FALSE
  for (term in posterior$sample$terms) {
    now <- each(term$inputs, "lag") == 0
    pairs <- cbind(posterior$series[term$effect], posterior$series[each(term$inputs, "series")])
    is_faint <- now & term$evidence$share < faint_curve_share
    faint[pairs[is_faint, , drop = FALSE]] <- TRUE
    if (!any(is_faint)) clear[pairs] <- TRUE
  }
  doubted <- faint & !clear & graph$found & !graph$shape %in% "line"
  if (any(doubted)) {
    new_doubt("faint_curve",
      paste(
        "the direction of", listing(edge_labels(doubted), most = 3), "rests on a weak curve",
        "within the period, which a link the other way could also produce"
      ),
      "state any `season` that the data have, and `forbid` impossible links"
    )
  }
}

# Noise could explain an edge that has under this share of the `strength` of the opposite relation,
# unless the data keep it below this share of the shock's `variance`. Larger and smaller shares
# doubt more links that are real.
reversal_limits <- c(strength = 0.6, variance = 0.3)

#' Edges that noise on their effect could have turned around, where the data cannot say if there is
#' any
#'
#' If a noisy series drives a clean one, the latter is the better record of its past, and so seems
#' to drive it. Without memory, noise cannot be seen at all, and misleads the shapes of the shocks.
#' @inheritParams posterior_doubts
#' @param doubted `logical` matrix. Edges that have a doubt already.
#' @noRd
reversal_doubt <- function(posterior, fit, doubted) {
  graph <- posterior$graph
  signs <- if (any(graph$found)) noise_signs(as_complete(specification(fit)), 1)
  if (is.null(signs)) {
    return(NULL)
  }
  correlation <- stats::cov2cor(fit$sigma)
  opposed <- t(graph$found)
  # A shared shock is the usual case, so there the effect must also hint at noise.
  together <- related_now(posterior) > 0.5 & signs$z > 1 & !opposed
  opposite <- ifelse(opposed, t(graph$strength), -log1p(-pmin(correlation^2, 0.99)))
  expected <- ifelse(opposed, t(graph$estimate), correlation)
  expected <- expected * ifelse(opposed & t(graph$lag) > 0, 1, signs$memory)
  highest <- signs$variance * (1 + 2 / signs$z) / diag(fit$sigma)
  echoes <- (opposed | together) & graph$lag > 0 & graph$estimate * expected > 0 &
    graph$strength < reversal_limits[["strength"]] * opposite &
      highest > reversal_limits[["variance"]]
  forgetful <- abs(signs$memory) < least_memory
  blind <- graph$lag == 0 & outer(forgetful, forgetful, "&")
  open <- graph$found & graph$shape == "line" & (echoes | blind) & !doubted &
    !fit$series %in% names(posterior$latent$noise)
  open[is.na(open)] <- FALSE
  if (any(open)) {
    new_doubt("noise",
      paste0(
        "noise in ", listing(fit$series[rowSums(open) > 0], "or", most = 3),
        " could have reversed ",
        listing(edge_labels(open), most = 3), ", and these data cannot tell whether there is any"
      ),
      "judge how well the series is measured, and `forbid` impossible links"
    )
  }
}
