# Whether a verdict hangs on one step of adaptation. A step that is a matter of judgement can
# `undo(spec)` itself, and names what is then missing by `without`.

# A term of the means or a lag with less evidence than this is a matter of judgement. A smaller
# level also reports what the data would say if their seasons or trends were ignored.
settled_level <- 1e-4

#' @param findings `list`. One step's, each with a `log_p`.
#' @noRd
is_settled <- function(findings) {
  max(each(findings, "log_p")) < log(settled_level)
}

#' The fit without one step, or `NULL` if it cannot be fitted so
#' @param fit A `varcause_fit`.
#' @param step `character(1)`.
#' @noRd
without_step <- function(fit, step) {
  undo <- adaptation_steps()[[step]]$undo
  kept <- if (step == "order") identity else function(spec) with_findings(spec, step)
  undone <- attempt(estimate(kept(undo(specification(fit)))))
  if (!is_refusal(undone)) undone
}

#' The doubt for the first step without which an answer would differ
#' @param fit A `varcause_fit`.
#' @param differs `function` of another fit. Its answer in words if that differs, otherwise `NULL`.
#' @param steps `character`. Those to try.
#' @param all `logical(1)`. Whether to try steps whose evidence is beyond question too.
#' @noRd
hinge_doubt <- function(fit, differs, steps = names(adaptation_steps()), all = FALSE) {
  findings <- specification(fit)$adaptation$findings
  taken <- Filter(function(step) length(findings[[step]]) > 0, steps)
  for (name in rev(names(steps_with("undo", taken)))) {
    step <- adaptation_steps()[[name]]
    if (!all && !is.null(step$settled) && step$settled(findings[[name]])) next
    other <- quietly(without_step(fit, name))
    answer <- if (!is.null(other)) quietly(attempt(differs(other)))
    if (is.character(answer)) {
      return(new_doubt(
        "hinge", paste0("without ", step$without, ", ", answer),
        paste0("judge that step by `$adaptations`; `adapt =` without \"", name, "\" leaves it out")
      ))
    }
  }
}

#' The same for all steps together
#' @inheritParams hinge_doubt
#' @noRd
adaptation_hinge <- function(fit, differs) {
  na_action <- if (is_latent(fit)) "model" else options_of(fit)$na_action
  answer <- quietly(attempt(differs(stats::update(fit, adapt = FALSE, na_action = na_action))))
  if (is.character(answer)) {
    steps <- listing(unique(fit$adaptations$step), most = Inf)
    new_doubt(
      "hinge", paste0("with `adapt = FALSE` ", answer, "; the steps ", steps, " share the gap"),
      "state `p` to compare with published figures, which use the textbook model"
    )
  }
}

#' Note how to make a test again on another fit
#' @param test A `varcause_test`.
#' @param routine `character(1)`. The function that made it.
#' @param options `character`. Its arguments other than the data and the series.
#' @param env `environment`. Where those are.
#' @noRd
with_replay <- function(test, routine, options = character(), env = parent.frame()) {
  values <- mget(options, env)
  plain <- !vapply(values, function(value) is.function(value) || is.matrix(value), NA)
  if (is_adapted(test$model) && all(plain)) test$replay <- list(routine = routine, options = values)
  test
}

#' @param test A `varcause_test`.
#' @noRd
test_hinge <- function(test) {
  replay <- test[["replay"]]
  if (is.null(replay)) {
    return(NULL)
  }
  hinge_doubt(test$model, function(fit) {
    p_value <- do.call(
      replay$routine, c(list(fit, test$cause, test$effect), replay$options)
    )$p.value
    if (xor(p_value <= verdict_level, test$p.value <= verdict_level)) {
      found <- if (p_value <= verdict_level) "there is evidence" else "there is no evidence"
      paste0(found, " (", p_words(log(p_value)), " in place of ", format_p(test$p.value), ")")
    }
  })
}
