# Plain-R versions of the core's computations, written from the formulas.

reference_companion <- function(model) {
  n <- nrow(model$sigma)
  rbind(matrix(model$A, n), diag(1, n * (model$p - 1), n * model$p))
}

# Hu's equations 7 and 8, solved as printed.
reference_limit_shares <- function(model, impact = t(chol(model$sigma))) {
  companion <- reference_companion(model)
  size <- nrow(companion)
  n <- nrow(impact)
  system <- diag(size^2) - kronecker(companion, companion)
  parts <- apply(impact, 2, function(column) {
    diag(matrix(solve(system, c(tcrossprod(c(column, numeric(size - n))))), size))[seq_len(n)]
  })
  parts / rowSums(parts)
}

reference_responses <- function(model, steps) {
  companion <- reference_companion(model)
  n <- nrow(model$sigma)
  powers <- Reduce(function(power, step) companion %*% power, seq_len(steps - 1),
    diag(1, nrow(companion), n),
    accumulate = TRUE
  )
  lapply(powers, function(power) power[seq_len(n), , drop = FALSE])
}

reference_power <- function(omega, squarings = 30) {
  for (i in seq_len(squarings)) {
    omega <- omega %*% omega
    omega <- omega / rowSums(omega)
  }
  omega
}

permutations <- function(items) {
  if (length(items) == 1) {
    return(list(items))
  }
  do.call(c, lapply(seq_along(items), function(i) {
    lapply(permutations(items[-i]), function(rest) c(items[i], rest))
  }))
}

# The bootstrap's samples, each a matrix in the user's units.
bootstrap_samples <- function(fit, count, ..., seed = 1) {
  data <- engine_data(fit$design)
  plan <- resampling_plan(count, ...)
  samples <- seeded(draws(fit$design, plan, length(data$series), cpp_bootstrap_samples), seed)
  lapply(seq_len(count), function(i) {
    sample <- matrix(samples$parts$series[i, ], length(fit$series))
    `colnames<-`(t(sample * data$scale + data$centre), fit$series)
  })
}

# One draw of a posterior as a VAR in levels, with the series in the sample's order. The equations
# are run forward from each unit history, so no coefficient is restated by hand.
reference_draw <- function(sample, index) {
  n <- length(sample$integrated)
  p <- length(sample$lags)
  slices <- replace(array(0, c(n, n, p + 2)), sample$cells[[index]], sample$values[[index]])
  wanders <- sample$integrated == 1
  through_links <- solve(diag(n) - slices[, , p + 1])
  next_values <- function(past) {
    regressors <- past
    regressors[wanders, -1] <- past[wanders, -p] - past[wanders, -1]
    through_links %*% matrix(slices[, , seq_len(p)], n) %*% c(regressors) + wanders * past[, 1]
  }
  lags <- apply(diag(n * p), 2, function(past) next_values(matrix(past, n)))
  list(lags = array(lags, c(n, n, p)), through_links = through_links, sigma = slices[, , p + 2])
}

# A draw's influence matrix over some steps, if it has no traces and its shocks are in this `order`.
reference_draw_influence <- function(draw, steps, order) {
  root <- draw$sigma
  root[order, order] <- t(chol(draw$sigma[order, order]))
  model <- list(A = draw$lags, sigma = draw$sigma, p = dim(draw$lags)[3])
  parts <- Reduce(`+`, lapply(reference_responses(model, steps), function(response) {
    (response %*% draw$through_links %*% root)^2
  }))
  parts / rowSums(parts)
}

# A plain Kalman filter for the rows after the first `p`, whose state is the last `depth` values.
# `start` holds the `mean` and `variance` of the first p rows, and `weights` those of each series'
# readings, newest first. Returns the log-likelihood, and the last values with their variances.
reference_kalman <- function(y, coefficients, sigma, p, noise = numeric(ncol(y)),
                             weights = as.list(rep(1, ncol(y))),
                             start = list(mean = y[1:p, ], variance = rep(noise, each = p))) {
  n <- ncol(y)
  size <- n * max(p, lengths(weights))
  step <- rbind(
    cbind(coefficients[, 1:(n * p)], matrix(0, n, size - n * p)), diag(1, size - n, size)
  )
  newest_first <- function(cells) c(t(matrix(cells, p)[p:1, , drop = FALSE]), numeric(size - n * p))
  state <- newest_first(start$mean)
  variance <- diag(newest_first(start$variance), size)
  total <- 0
  for (t in (p + 1):nrow(y)) {
    state <- step %*% state + c(coefficients[, n * p + 1], numeric(size - n))
    variance <- step %*% variance %*% t(step)
    variance[1:n, 1:n] <- variance[1:n, 1:n] + sigma
    for (i in which(!is.na(y[t, ]))) {
      seen <- replace(numeric(size), i + n * (seq_along(weights[[i]]) - 1), weights[[i]])
      spread <- drop(seen %*% variance %*% seen) + noise[i]
      error <- y[t, i] - sum(seen * state)
      total <- total + dnorm(error, sd = sqrt(spread), log = TRUE)
      gain <- variance %*% seen / spread
      state <- state + gain * error
      variance <- variance - tcrossprod(gain) * spread
    }
  }
  list(log_likelihood = unname(total), last = state[1:n], variance = diag(variance)[1:n])
}

# The covariance of a fit's shocks with the likelihood's divisor.
likelihood_sigma <- function(fit) fit$sigma * (1 - ncol(coef(fit)) / nobs(fit))
