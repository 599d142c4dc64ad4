# Checks that the code keeps to the layers of docs/architecture.md.

# Each prefix of R/ may call itself and those listed here.
layers <- c("input", "result", "resample", "var", "adapt")
allowed <- c(
  lapply(stats::setNames(seq_along(layers), layers), function(i) layers[seq_len(i - 1)]),
  list(
    distribution = layers, granger = layers, informative = layers, hidden = layers,
    series = layers[1:2], levels = layers, response = layers, network = layers,
    spillover = c(layers, "distribution"), rolling = c(layers, "granger", "spillover"),
    structure = c(layers, "distribution"),
    lingam = c(layers, "response"), pair = c(layers, "granger"),
    compare = c(layers, "structure", "granger", "lingam", "hidden", "network")
  )
)
files <- setdiff(list.files("R", "-"), "varcause-package.R")
functions <- do.call(rbind, lapply(files, function(file) {
  code <- new.env()
  sys.source(file.path("R", file), code)
  do.call(rbind, lapply(ls(code), function(name) {
    uses <- if (is.function(code[[name]])) suppressWarnings(codetools::findGlobals(code[[name]]))
    data.frame(layer = sub("-.*", "", file), name = name, uses = c(uses, ""))
  }))
}))
home <- functions$layer[match(functions$uses, functions$name)]
upward <- !is.na(home) & !mapply(function(from, to) {
  to %in% c(from, allowed[[from]])
}, functions$layer, home)
faults <- with(functions, sprintf("%s (%s) uses %s (%s)", name, layer, uses, home))[upward]

# Each folder of src/ may include itself and the shared folders below it, and none may use R.
shared <- c("numeric", "resample", "var", "adapt")
for (file in list.files("src", "\\.(h|cpp)$", recursive = TRUE)) {
  folder <- dirname(file)
  if (folder %in% c(".", "units")) next
  lines <- readLines(file.path("src", file))
  included <- dirname(sub("#include \"(.*)\"", "\\1", grep("^#include \"", lines, value = TRUE)))
  below <- shared[seq_len(match(folder, shared, nomatch = length(shared)))]
  faults <- c(
    faults, sprintf("%s includes from %s", file, setdiff(included, c(folder, below))),
    if (any(grepl("Rcpp::|\\bSEXP\\b|\\bRf_|arma::rand", lines))) paste(file, "uses R")
  )
}
writeLines(faults)
quit(status = as.integer(length(faults) > 0))
