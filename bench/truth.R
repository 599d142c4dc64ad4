# The data sets with a known summary graph, on which the headline edge F1 is measured.
truth_folders <- function() shared_sets("truth", 19)

# Returns the default comparison of one set, and a function that gives any result's edge F1 there.
compare_on_set <- function(folder, seed = 1, threads = 2) {
  set.seed(seed)
  y <- read.csv(file.path(folder, "data.csv"))
  truth <- do.call(paste, read.csv(file.path(folder, "edges.csv")))
  f1 <- function(result) {
    found <- unique(do.call(paste, causal_edges(result)[c("cause", "effect")]))
    2 * sum(found %in% truth) / (length(found) + length(truth))
  }
  list(comparison = suppressWarnings(compare_causality(y, threads = threads)), f1 = f1)
}
