# The step of adaptation that sets outliers and episodes aside.

# What is done with each of the core's kinds of outlier, and why.
outlier_words <- list(
  additive = c("replaced", "not passed on"),
  aftershock = c("not explained", "it follows a large shock and would dominate the fit"),
  first_row = c("not used as a lag", "at the start"),
  last_row = c("not explained", "in the last row"),
  episode = c("given no weight, nor used as lags", "an episode that the other rows cannot explain"),
  undecided = c(
    "given no weight, nor used as a lag", "the later rows cannot tell an error from a real shock"
  )
)

outliers_step <- list(
  findings = function(spec, found, ...) {
    lapply(found$outliers[order(as.numeric(each(found$outliers, "first")))], function(one) {
      rows <- one$first:one$last
      series <- if (one$kind == "additive") {
        changed <- rbind(spec$observed[rows, ] != spec$values[rows, ])
        colnames(spec$values)[colSums(changed, na.rm = TRUE) > 0]
      } else {
        series_that_jump(spec, rows)
      }
      new_finding(
        spec, "outliers", kind = one$kind, size = one$size, series = series, rows = range(rows)
      )
    })
  },
  describe = function(finding) {
    words <- outlier_words[[finding$kind]]
    c(
      action = words[1], evidence = paste(signif(finding$size, 2), "times a usual shock;", words[2])
    )
  },
  summarise = function(findings) {
    is_episode <- each(findings, "kind") == "episode"
    words <- function(noun, chosen) {
      count <- paste(counted(sum(chosen), noun), "set aside")
      if (any(chosen)) with_dates(count, each(findings[chosen], "dates"))
    }
    toString(c(words("episode", is_episode), words("outlier", !is_episode)))
  },
  without = "setting outliers and episodes aside",
  undo = function(spec) {
    respecify(spec,
      values = spec$observed %||% spec$values, observed = NULL, omitted = NULL, unused = NULL,
      breaks = shift_rows(spec)
    )
  },
  doubt = function(findings, where) {
    dates <- listing(each(findings, "dates"), most = 4)
    largest <- paste("up to", signif(max(each(findings, "size")), 2), "times a usual shock")
    step_doubt("outliers", paste0(where, ", at ", dates), strength = largest)
  }
)

# A series takes part in an event if it moves this many times as far as its median move.
jump_size <- 4

#' Those that move unusually far into some rows, or all if none does
#' @param spec A specification.
#' @param rows `integer`.
#' @noRd
series_that_jump <- function(spec, rows) {
  moves <- abs(rbind(NA, diff(modelled_values(spec))))
  usual <- apply(moves, 2, function(column) stats::median(column[column > 0], na.rm = TRUE))
  jumps <- t(moves[rows, , drop = FALSE]) > jump_size * usual
  jumping <- rowSums(jumps, na.rm = TRUE) > 0
  colnames(spec$values)[jumping | !any(jumping)]
}
