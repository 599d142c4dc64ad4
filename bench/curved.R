# Systems whose links are curves or products.
source("bench/within.R")

# Each takes the cause's value, and the effect's last one.
usual_shapes <- list(
  line = function(x, own) 0.45 * x, absolute = function(x, own) 0.9 * abs(x),
  bump = function(x, own) 1.6 * exp(-x^2), hinge = function(x, own) 1.2 * pmax(x - 0.5, 0),
  wave = function(x, own) 0.8 * sin(2 * x), product = function(x, own) 0.45 * tanh(x) * own
)
# No constant of the search was set on these.
other_shapes <- list(
  step = function(x, own) 1.1 * (x > 0.3), root = function(x, own) 1.3 * sqrt(abs(x)),
  band = function(x, own) 1.2 * (abs(x - 0.5) < 0.7), cosine = function(x, own) 0.8 * cos(1.5 * x),
  fold = function(x, own) 1.4 * x / (1 + x^2), switch = function(x, own) 0.4 * x * sign(own)
)

# One step of such a system for several paths. `past` is a list of paths x series, the last first.
curved_step <- function(system, past, shocks) {
  values <- past[[1]] * rep(system$own, each = nrow(shocks)) + shocks
  for (edge in system$edges) {
    added <- edge$sign * edge$shape(past[[edge$lag]][, edge$cause], past[[1]][, edge$effect])
    values[, edge$effect] <- values[, edge$effect] + added
  }
  values
}

# Own first lags are U(0.1, 0.5). Each edge acts at lag 1 or 2, with one of the shapes and either
# sign.
curved_case <- function(shapes = usual_shapes, n = 6, rows = 500, shocks = NULL, graph = NULL) {
  repeat {
    edges <- which(if (is.null(graph)) random_graph(n, n) else graph, arr.ind = TRUE)
    system <- list(own = runif(n, 0.1, 0.5), edges = lapply(seq_len(nrow(edges)), function(i) {
      list(
        effect = edges[i, 1], cause = edges[i, 2], lag = sample(2, 1), sign = random_signs(1),
        shape = shapes[[sample.int(length(shapes), 1)]]
      )
    }))
    y <- matrix(rnorm((rows + 100) * n), ncol = n, dimnames = list(NULL, paste0("y", seq_len(n))))
    if (!is.null(shocks)) y[] <- shocks(y)
    for (t in 3:nrow(y)) {
      y[t, ] <- curved_step(
        system, list(y[t - 1, , drop = FALSE], y[t - 2, , drop = FALSE]), y[t, , drop = FALSE]
      )
    }
    if (isTRUE(max(abs(y)) < 50)) break
  }
  list(y = y[-(1:100), ], graph = replace(diag(n) < 0, edges, TRUE), system = system)
}

# The influence matrix of such a system by brute force: generalised responses to normal shocks,
# after histories of the sample, each averaged over many paths.
true_influence <- function(case, histories = 150, paths = 100, steps = 15) {
  n <- ncol(case$y)
  starts <- rep(sample(3:nrow(case$y), histories), each = paths)
  future <- replicate(steps, matrix(rnorm(length(starts) * n), ncol = n), simplify = FALSE)
  mean_paths <- function(first) {
    past <- list(case$y[starts - 1, ], case$y[starts - 2, ])
    lapply(c(list(first), future[-1]), function(shocks) {
      past <<- list(curved_step(case$system, past, shocks), past[[1]])
      rowsum(past[[1]], starts) / paths
    })
  }
  without <- mean_paths(future[[1]])
  sizes <- qnorm(ppoints(histories))
  variances <- vapply(seq_len(n), function(shock) {
    first <- future[[1]]
    first[, shock] <- rep(sample(sizes), each = paths)
    Reduce(
      `+`, Map(function(with, without) colMeans((with - without)^2), mean_paths(first), without)
    )
  }, numeric(n))
  variances / rowSums(variances)
}
