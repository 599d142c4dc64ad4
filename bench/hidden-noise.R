# The error of B at T = 1,000 when the shocks are not mixtures of two normals.
source("bench/common.R")
source("bench/confounded.R")

laws <- list(
  Laplace = function(n) rexp(n) - rexp(n), `t(5)` = function(n) rt(n, 5),
  Exponential = function(n) rexp(n) - 1
)
systems <- list(`Section 4.3` = function() example_matrix, Random = function() random_transition(3))
cases <- expand.grid(law = names(laws), system = names(systems), stringsAsFactors = FALSE)
publish("hidden-noise", unname(Map(function(law, system) {
  runs <- simulate_runs(100, seed = 2000, function() {
    transition <- systems[[system]]()
    y <- observe(transition, 2, 1000, laws[[law]])
    error <- function(estimate) root_mean_square(estimate - transition[1:2, 1:2])
    found <- hidden_var(y)
    c(
      Granger = error(found$granger), `Not simplified` = error(hidden_var(y, simplify = FALSE)$B),
      Default = error(found$B), `One law` = found$shared_shape, `D = 0` = found$no_feedback
    )
  })
  cells <- apply(runs[, 1:3], 2, function(e) sprintf("%.3f (%.3f)", root_mean_square(e), median(e)))
  c(list(System = system, Shocks = law), as.list(cells), as.list(fixed(colMeans(runs[, 4:5]))))
}, cases$law, cases$system)))
