# Systems of two series, for the benchmarks of the pairwise tests and of the response bands.

# y1 causes y2 only in the design "Power".
draw_pair <- function(own, back = 0, forth = 0, correlation = 0) {
  simulate_var(
    var_model(by_rows(own, back, forth, own), by_rows(1, correlation, correlation, 1)), 200
  )
}
pair_designs <- list(
  Independent = function() draw_pair(0.5), Persistent = function() draw_pair(0.9),
  `Other direction` = function() draw_pair(0.5, back = 0.5),
  `All, correlated` = function() draw_pair(0.9, back = 0.5, correlation = 0.5),
  `Random walks` = function() draw_pair(1), Power = function() draw_pair(0.5, forth = 0.2)
)

# Whether each of `tests`, which take a fit and return a p-value, rejects at the 5% level.
pair_rejections <- function(design, tests) {
  fit <- fit_var(design(), adapt = TRUE)
  vapply(tests, function(test) test(fit) <= 0.05, NA)
}
pair_test <- function(routine, ...) function(fit) routine(fit, "y1", "y2", ...)$p.value

response_model <- function(root) var_model(by_rows(root, 0, 0.5, 0.5), by_rows(1, 0.3, 0.3, 1))
respond <- function(x, ...) impulse_response(x, ..., horizon = 12, order = c("y1", "y2"))

# Whether the bands hold the true responses to y1's shock, as a matrix [effect, step].
bands_hold <- function(response, truth, steps) {
  holds(response$lower, truth, response$upper)[, 1, steps + 1]
}
