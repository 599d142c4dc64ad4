# The sparse fit beside glmnet, and the time and memory that large systems take.
source("bench/common.R")
source("bench/wide.R")
need_packages("glmnet", "withr")

# The lasso in each equation, given the true order, at the penalty that the extended BIC chooses.
# Ending its path early makes it five to ten times faster than by default.
lasso_graph <- function(y) {
  n <- ncol(y)
  rows <- 3:nrow(y)
  lags <- cbind(y[rows - 1, ], y[rows - 2, ])
  graph <- t(vapply(seq_len(n), function(effect) {
    path <- glmnet::glmnet(lags, y[rows, effect], dfmax = length(rows) / 3)
    score <- length(rows) * log(1 - path$dev.ratio) + path$df * (log(length(rows)) + log(2 * n))
    rowSums(matrix(path$beta[, which.min(score)] != 0, n)) > 0
  }, logical(n)))
  graph & diag(n) == 0
}
sparse_graph <- function(y) rowSums(fit_var(y, sparse = TRUE)$A != 0, dims = 2) & diag(ncol(y)) == 0
on_two_threads <- function(code) withr::with_options(list(varcause.threads = 2), code)

publish("wide-glmnet", lapply(c(0, 0.4), function(common) {
  set.seed(1)
  cases <- replicate(5, wide_case(common = common), simplify = FALSE)
  f1 <- function(method) {
    fixed(mean(vapply(cases, function(case) edge_f1(method(case$y), case$graph), 0)))
  }
  y <- cases[[1]]$y
  times <- fastest(list(
    function() fit_var(y, p = 2, sparse = TRUE), function() fit_var(y, sparse = TRUE),
    function() lasso_graph(y), function() on_two_threads(fit_var(y, p = 2, sparse = TRUE))
  ))
  list(
    `Shocks' correlation` = common, F1 = f1(sparse_graph), `F1, glmnet` = f1(lasso_graph),
    `glmnet (s)` = figures(times[3]), `Times faster` = figures(times[3] / times[1]),
    `On two threads` = figures(times[3] / times[4]),
    `With the order open` = figures(times[3] / times[2])
  )
}))

calls <- alist(
  fit_var(y, p = 2, sparse = TRUE), causal_structure(y), causality_distribution(y),
  sparse_network(y), granger_network(y)
)
publish("wide-scale", lapply(calls, function(call) {
  costs <- lapply(c(100, 1000), function(n) {
    setup <- bquote({
      source("bench/wide.R")
      options(varcause.threads = 2)
      set.seed(1)
      y <- wide_case(.(n), 500)$y
    })
    cost <- in_new_process(setup, call)
    cost_words(cost)
  })
  list(
    Call = paste0("`", deparse(call), "`"), `100 series` = costs[[1]], `1,000 series` = costs[[2]]
  )
}))
