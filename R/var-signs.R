# Shocks that signs identify. The scheme has the `signs`, [series, shock] in the order of the
# series, the `steps` at which they hold, and a `seed`. They leave a set of rotations, of which a
# fit keeps a uniform sample.

# The rotations that a fit keeps: as many as fit in this many `numbers`. More steady its estimates.
kept_rotations <- c(fewest = 100, most = 1000, numbers = 1e5)
# The tries for those rotations, and for each step of the search for signs that conflict. More find
# rarer rotations, and take longer to refuse.
rotation_tries <- c(estimate = 1e7, conflict = 2e5)
# A replicate tries this many `times` as often as the estimate needed on average. Fewer lose
# replicates whose set is small.
replicate_tries <- c(fewest = 1e4, most = 5e5, times = 30)
# Signs are in doubt if under this share of the rotations meet them.
rare_rotations <- 1e-3

#' @inheritParams engine_restrictions
#' @noRd
engine_signs <- function(model, scheme, scale) {
  scheme[c("method", "signs", "steps", "tries")]
}

#' @inheritParams engine_restrictions
#' @param wanted,tries `numeric(1)`.
#' @return The core's `Rotations`.
#' @noRd
draw_rotations <- function(model, scheme, wanted, tries) {
  engine <- engine_signs(model, replace(scheme, "tries", tries))
  in_core(cpp_draw_rotations(engine_model(model), engine, wanted, scheme$seed))
}

#' @inheritParams engine_restrictions
#' @return As in `scheme_methods()`.
#' @noRd
solve_signs <- function(model, scheme) {
  n <- length(model$series)
  check_response_memory(n, max(scheme$steps) + 1)
  check_room_for_zeros(model, scheme)
  wanted <- floor(clamp(kept_rotations[["numbers"]] / n^2, kept_rotations))
  found <- draw_rotations(model, scheme, wanted, rotation_tries[["estimate"]])
  count <- ncol(found$accepted) / n
  if (count == 0) {
    fail(
      "None of ", counted(found$tries, "rotation"), " meets the signs. In this model these ",
      "conflict: ", listing(conflicting_signs(model, scheme)), ".",
      hint = "Leave one out, or hold the signs over fewer `steps`."
    )
  }
  rate <- count / found$tries
  list(
    rotation = typical_first(model, scheme, found$accepted),
    footing = new_footing("Share of the rotations that meet the signs", rate),
    know = list(tries = ceiling(clamp(replicate_tries[["times"]] / rate, replicate_tries))),
    doubts = if (rate < rare_rotations) {
      new_doubt(
        "identification",
        paste0(
          "only 1 rotation in ", format(signif(1 / rate, 2), big.mark = ",", scientific = FALSE),
          " meets the signs, so the data hardly support them"
        ),
        "fewer signs, or fewer `steps`"
      )
    }
  )
}

#' Refuse so many zeros that the shocks could not be orthogonal
#' @inheritParams engine_restrictions
#' @noRd
check_room_for_zeros <- function(model, scheme) {
  zeros <- colSums(scheme$signs == 0, na.rm = TRUE)
  ranked <- order(-zeros)
  crowded <- which(zeros[ranked] > length(zeros) - seq_along(zeros))
  if (length(crowded) > 0) {
    shocks <- ranked[seq_len(crowded[1])]
    stated <- stated_zeros(model, list(b = scheme$signs, names = scheme$names), shocks)
    fail("There are too many zeros for any rotation to meet: ", listing(stated), ".",
      hint = "One shock may have zeros for all series but one, the next all but two, and so on."
    )
  }
}

#' Signs that no rotation meets together, though some do without any one of them
#' @inheritParams engine_restrictions
#' @noRd
conflicting_signs <- function(model, scheme) {
  for (cell in which(!is.na(scheme$signs))) {
    fewer <- scheme
    fewer$signs[cell] <- NA
    if (length(draw_rotations(model, fewer, 1, rotation_tries[["conflict"]])$accepted) == 0) {
      scheme <- fewer
    }
  }
  at <- which(!is.na(scheme$signs), arr.ind = TRUE)
  verbs <- c("lowers", "does not move", "raises")[scheme$signs[at] + 2]
  paste(scheme$names[model$series[at[, 2]]], verbs, model$series[at[, 1]])
}

#' The rotations, led by the one whose impact is nearest the median (Fry and Pagan 2011)
#' @inheritParams engine_restrictions
#' @param rotations `numeric` matrix. They are side by side.
#' @noRd
typical_first <- function(model, scheme, rotations) {
  n <- length(model$series)
  impacts <- matrix(crossprod(shock_root(stats::cov2cor(model$sigma)), rotations), n^2)
  impacts <- impacts[rep(model$series %in% names(scheme$names), each = n), , drop = FALSE]
  distances <- colSums((impacts - apply(impacts, 1, stats::median))^2)
  matrix(matrix(rotations, n^2)[, order(distances)], n)
}
