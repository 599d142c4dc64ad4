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
      new_doubt("weak_feedback",
        paste(listing(edge_labels(echoes), most = 3), "may only echo a far stronger reverse link"),
        "noise on a cause does that, so `forbid` what cannot be"
      )
    },
    if (nobs(fit) < fewest_telling_rows && any(unjoined)) {
      evidence <- paste(counted(nobs(fit), "row"), "show only strong links")
      new_doubt("short_sample", evidence, "more rows, or `require` what you know")
    },
    if (!sampling$settled) {
      longer <- format(20 * sampling$draws, scientific = FALSE)
      new_doubt(
        "chains", paste("its chains disagree on", listing(sampling$disputed, most = 3)),
        paste0("`n_draws = ", longer, "`, or `forbid` what cannot be")
      )
    }
  )
}
