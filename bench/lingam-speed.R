# The whole fit, beside the ordering step alone in vectorised base R, and beside lingamr, whose
# pruning needs glmnet.
source("bench/common.R")
need_packages("lingamr", "glmnet")
# Loading them is no part of the peer's time.
for (package in c("lingamr", "glmnet")) loadNamespace(package)

base_order <- function(residuals) {
  entropy <- function(u) {
    -79.047 * (colMeans(log(cosh(u))) - 0.37457)^2 - 7.4129 * colMeans(u * exp(-u^2 / 2))^2
  }
  order <- character()
  while (ncol(residuals) > 1) {
    u <- scale(residuals) * sqrt(nrow(residuals) / (nrow(residuals) - 1))
    r <- cor(u)
    diag(r) <- 0
    # Column j: the entropy of every series' residual on series j, plus that of series j.
    joint <- vapply(seq_len(ncol(u)), function(j) {
      entropy((u - tcrossprod(u[, j], r[, j])) * rep(1 / sqrt(1 - r[, j]^2), each = nrow(u)))
    }, numeric(ncol(u)))
    joint <- joint + rep(diag(joint), each = ncol(u))
    first <- which.min(rowSums(pmin(joint - t(joint), 0)^2))
    order <- c(order, colnames(u)[first])
    residuals <- u[, -first, drop = FALSE] - tcrossprod(u[, first], r[-first, first])
  }
  c(order, colnames(residuals))
}

publish("lingam-speed", lapply(c(30, 100), function(n) {
  set.seed(n)
  links <- matrix(runif(n^2, 0.3, 0.6) * (runif(n^2) < 2 / n), n) * lower.tri(diag(n))
  noise <- matrix(runif(2000 * n), 2000) %*% t(solve(diag(n) - links))
  y <- simulate_var(var_model(diag(0.4, n)), 2000, noise)
  fit <- var_lingam(y, p = 1)
  ours <- seconds(function() var_lingam(y, p = 1), repeats = 3)
  base <- system.time(order <- base_order(fit$residuals))[[3]]
  stopifnot(identical(order, fit$order))
  has_peer <- n == 30
  peer <- if (has_peer) system.time(lingamr::lingam_var(y, lags = 1, criterion = NULL))[[3]]
  list(
    Series = n, `varcause (s)` = figures(ours), `Base R ordering (s)` = figures(base),
    Ratio = figures(base / ours),
    `lingamr (s)` = if (has_peer) figures(peer) else "-",
    `Ratio to lingamr` = if (has_peer) figures(peer / ours) else "-"
  )
}))
