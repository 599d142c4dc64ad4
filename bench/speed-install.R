# The time to install from clean sources on one core, and the size of the compiled library.
source("bench/common.R")
work <- tempfile()
sources <- file.path(work, "sources")
dir.create(sources, recursive = TRUE)
parts <- c("DESCRIPTION", "NAMESPACE", "R", "data", "man", "src", "tools")
stopifnot(file.copy(parts, sources, recursive = TRUE))
log <- file.path(work, "install.log")
elapsed <- system.time(status <- system2(
  file.path(R.home("bin"), "R"), c("CMD INSTALL --preclean -l", work, sources),
  stdout = log, stderr = log, env = c("MAKEFLAGS=-j1", "R_MAKEVARS_USER=/dev/null")
))[["elapsed"]]
if (status != 0) {
  writeLines(tail(readLines(log), 20), stderr())
  stop("R CMD INSTALL failed, as shown above. It needs a C++17 compiler and make.", call. = FALSE)
}
bytes <- sum(file.size(list.files(file.path(work, "varcause", "libs"), full.names = TRUE)))
publish("speed-install", list(list(
  Cores = 1, Seconds = figures(elapsed), `Library (MB)` = figures(bytes / 2^20)
)))
