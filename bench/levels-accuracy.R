# Edges, test sizes and intervals of the default calls on series in levels.
source("bench/common.R")
source("bench/faults.R")

designs <- list(
  Levels = list("levels"), Cointegrated = list("cointegrated"), Mixed = list("mixed"),
  `Levels, no drift` = list("levels", drift = 0),
  `Levels, GARCH` = list("levels", faults = "garch"),
  `Levels, 3 series, T = 100` = list("levels", 3, 100),
  `Cointegrated, 3 series, T = 100` = list("cointegrated", 3, 100),
  `Cointegrated, 12 series, T = 400` = list("cointegrated", 12, 400)
)
publish("levels-accuracy", Map(function(name, design) {
  means <- colMeans(simulate_runs(200, function() {
    case <- do.call(level_case, design)
    c(level_scores(case, adapt = TRUE), level_scores(case))
  }))
  list(
    Design = name, `Default: F1, false, size` = edge_summary(means[1:4]),
    `Channel right` = fixed(means[[5]] / means[[1]]),
    `Textbook: F1, false, size` = edge_summary(means[6:9])
  )
}, names(designs), designs))

# y2 adjusts to y1 and follows the changes of y3, which is in no relation.
pulled <- by_rows(0, 0, 0, 0.3, -0.3, 0, 0, 0, 0)
changes <- by_rows(0.3, 0, 0, 0, 0.2, 0.3, 0, 0, 0.3)
tied <- var_model(list(diag(3) + pulled + changes, -changes), equicorrelation(3, 0.3))
pairs <- list(c("y1", "y2"), c("y3", "y2"), c("y2", "y1"), c("y3", "y1"))
rejected <- colMeans(simulate_runs(1000, function() {
  fit <- fit_var(simulate_var(tied, 200), adapt = TRUE)
  outer(seq_along(pairs), c("all", "long", "short"), Vectorize(function(i, part) {
    granger_test(fit, pairs[[i]][1], pairs[[i]][2], part = part)$p.value < 0.05
  }))[TRUE]
}))
publish("levels-parts", data.frame(
  Pair = vapply(pairs, paste, "", collapse = " to "),
  `True effect` = c("long run", "short run", "none", "none"), All = fixed(rejected[1:4], 3),
  `Long run` = fixed(rejected[5:8], 3), `Short run` = fixed(rejected[9:12], 3), check.names = FALSE
))

systems <- list(
  `One trend` = by_rows(0.8, 0.2, 0, 0.15, 0.7, 0.15, 0.25, 0, 0.75),
  `Two trends` = diag(3) + c(-0.2, 0.2, 0.1) %o% c(1, -0.5, -0.5),
  `One trend, y3 stationary` = by_rows(0.8, 0.2, 0.2, 0.2, 0.8, 0, 0.2, -0.2, 0.5)
)
publish("levels-coverage", Map(function(name, lags) {
  model <- var_model(lags, equicorrelation(3, 0.3))
  truth <- coef(causality_distribution(model, order = model$series))
  covered <- colMeans(simulate_runs(400, function() {
    y <- simulate_var(model, 200)
    holds <- function(...) {
      limits <- confint(
        causality_distribution(y, ..., order = model$series, n_boot = 199), level = 0.9
      )
      limits[, 1] <= truth & truth <= limits[, 2]
    }
    c(holds(), holds(p = 1, rank = model$rank, stationary = if (grepl("y3", name)) "y3"))
  }))
  list(
    System = name, Shares = toString(fixed(truth)), Default = toString(fixed(covered[1:3])),
    `Order and rank given` = toString(fixed(covered[4:6]))
  )
}, names(systems), systems))

roots <- expand.grid(rows = c(50, 100, 200, 300), root = c(1, 0.9, 0.7))
warned <- unlist(Map(function(rows, root) {
  mean(simulate_runs(1000, function() {
    y <- simulate_var(var_model(diag(root, 2)), rows)
    inherits(tryCatch(fit_var(y, p = 2), warning = identity), "varcause_root_warning")
  }))
}, roots$rows, roots$root))
publish("levels-warning", data.frame(
  Roots = unique(roots$root),
  matrix(
    fixed(warned, 3), 3, byrow = TRUE, dimnames = list(NULL, paste("T =", unique(roots$rows)))
  ),
  check.names = FALSE
))
