# Installs missing or outdated R packages into the first library on the path.
# Usage: Rscript tools/dependencies.R run|test|develop
purpose <- match.arg(commandArgs(trailingOnly = TRUE)[1], c("run", "test", "develop"))
fields <- c("Imports", "LinkingTo", if (purpose != "run") "Suggests")
entries <- trimws(unlist(strsplit(read.dcf("DESCRIPTION", fields), ",")))
if (purpose == "develop") entries <- c(entries, "lintr", "roxygen2")
packages <- sub("[ (].*", "", entries)
minimum <- ifelse(grepl(">=", entries), gsub(".*>= *|[)]", "", entries), "0.0")

# These take long to build or need system libraries. The tests that use them skip without them.
optional <- if (purpose == "test") {
  c(
    "knitr", "rmarkdown", "igraph", "readr", "haven", "hms", "plm", "readxl", "openxlsx", "broom",
    "modelsummary", "data.table"
  )
}

lacking <- function() {
  present <- mapply(function(package, version) {
    nzchar(system.file(package = package)) && packageVersion(package) >= version
  }, packages, minimum)
  setdiff(packages[!present], optional)
}

if (length(lacking()) > 0) {
  repos <- getOption("repos")
  # testthat needs fs, which otherwise asks for a system library that only root can install.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  if ("@CRAN@" %in% repos) {
    mirrors <- getCRANmirrors(local.only = TRUE)
    repos[repos == "@CRAN@"] <- mirrors$URL[1]
  }
  install.packages(lacking(), lib = .libPaths()[1], repos = repos, Ncpus = 2)
  if (length(lacking()) > 0) stop("Could not install: ", toString(lacking()), call. = FALSE)
}
