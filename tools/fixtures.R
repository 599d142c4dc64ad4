# Saves one small result of each class and one fit of each kind, which every later version must
# still open and refit. Run it once for a release. It never overwrites an earlier file.
library(varcause)
for (helper in c("data", "exports")) source(sprintf("tests/testthat/helper-%s.R", helper))

# A few draws keep the files small.
utils::assignInNamespace("usual_draws", c(fewest = 12, most = 12, work = 1), "varcause")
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
fits <- lapply(fits_of_each_kind(), function(fit) list(fit = fit, answers = answers_from(fit)))

save_next <- function(value, name) {
  folder <- "tests/testthat/fixtures"
  path <- sprintf("%s/%s-%03d.rds", folder, name, length(list.files(folder, name)) + 1)
  saveRDS(value, path, compress = "xz", version = 2)
}
save_next(entries, "results")
save_next(fits, "fits")
