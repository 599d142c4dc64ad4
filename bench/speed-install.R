# The time to install from clean sources on one core, and the size of the compiled library.
source("bench/common.R")
work <- tempfile()
sources <- file.path(work, "sources")
dir.create(sources, recursive = TRUE)
parts <- c("DESCRIPTION", "NAMESPACE", "R", "data", "man", "src", "tools")
stopifnot(file.copy(parts, sources, recursive = TRUE))
elapsed <- system.time(status <- system2(
  file.path(R.home("bin"), "R"), c("CMD INSTALL --preclean -l", work, sources),
  stdout = FALSE, stderr = FALSE, env = c("MAKEFLAGS=-j1", "R_MAKEVARS_USER=/dev/null")
))[["elapsed"]]
stopifnot(status == 0)
bytes <- sum(file.size(list.files(file.path(work, "varcause", "libs"), full.names = TRUE)))
publish("speed-install", list(list(
  Cores = 1, Seconds = figures(elapsed), `Library (MB)` = figures(bytes / 2^20)
)))
