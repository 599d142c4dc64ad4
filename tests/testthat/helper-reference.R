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
