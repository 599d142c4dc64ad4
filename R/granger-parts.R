# Granger tests of the long run and the short run apart.

#' @inheritParams granger_null
#' @param part,test,vcov As in [granger_test()].
#' @noRd
part_test <- function(fit, sides, part, test, vcov) {
  if (part == "short" && length(fit$lags) == 1) {
    if (is.null(fit$selection)) {
      fail("With one lag there is no short-run part. Use `p = 2` or more.")
    }
    fit <- replace(refit(fit, lags = 1:2), "selection", list(NULL))
  }
  spec <- specification(fit)
  robust <- is_robust(spec)
  if (!is.null(vcov)) robust <- check_option(vcov, "vcov", c("const", "HC", "HC3")) != "const"
  effects <- sort(match(sides$effect, fit$series))
  maps <- coefficient_maps(spec)
  covariance <- coefficient_covariance(fit, maps, effects, error_sources(fit, maps, robust))
  wald <- part_wald(fit, maps, effects, sides$cause, part, covariance)
  df1 <- wald[["df"]]
  df <- inference_df(spec)
  df2 <- if (length(effects) == 1 || unit_groups(spec) > 0) df[effects[1]] else sum(df)
  if (test != "F") df2 <- Inf
  label <- if (robust) "HC3 covariance"
  if (unit_groups(spec) > 0) label <- "unit jackknife covariance"
  through <- c(
    long = "in the long run, through levels", short = "in the short run, through differences"
  )
  fit_test(fit, toString(c(paste0("Test of ", part, "-run Granger causality"), label)),
    paste0(granger_null(fit, sides), c(", ", " "), through[[part]]),
    if (test == "F") c(F = wald[[1]] / max(df1, 1)) else c(Wald = wald[[1]]),
    if (test == "F") c(df1 = df1, df2 = df2) else c(df = df1),
    if (df1 > 0) wald_p_value(wald[[1]], df1, df2) else 1,
    notes = if (df1 == 0) "The model's rank or restrictions hold this part at zero.",
    covariance = label, handled = if (part == "short") "unit_root",
    cause = sides$cause, effect = sides$effect
  )
}
