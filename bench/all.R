# Runs every benchmark, each in its own process, and so rewrites the tables of docs/benchmarks.
scripts <- list.files("bench", "-.*\\.R$", full.names = TRUE)
if (length(scripts) == 0) stop("No benchmarks found. Run this from the package's root.")
status <- vapply(scripts, function(script) {
  message("== ", script)
  system2(file.path(R.home("bin"), "Rscript"), script)
}, 0)
failed <- scripts[status != 0]
if (length(failed) > 0) {
  message(length(failed), " of ", length(scripts), " scripts failed, so their tables may be old:")
  message(paste0("  ", failed, collapse = "\n"))
  quit(status = 1)
}
