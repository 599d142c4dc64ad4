# Saves one small result of each class, which every later version must still open.
# Run it once when a class is added or the format changes. It never overwrites an earlier file.
library(varcause)
source("tests/testthat/helper-exports.R")

set.seed(1)
model <- var_model(matrix(c(0.5, 0.4, 0, 0.3), 2, dimnames = list(c("a", "b"), c("a", "b"))))
y <- ts(round(simulate_var(model, 60, "laplace"), 2), start = 2000, frequency = 4)
results <- c(
  lapply(c(exported_calls, other_calls), function(call) suppressWarnings(call(y, adapt = TRUE))),
  list(var_model = model)
)
entries <- lapply(
  Filter(is.list, results), function(result) list(result = result, table = tidy(result))
)

folder <- "tests/testthat/fixtures"
path <- sprintf("%s/results-%03d.rds", folder, length(list.files(folder)) + 1)
saveRDS(entries, path, compress = "xz", version = 2)
