# What is chosen when the package loads: the instruction set, and how the BLAS is used.

.onLoad <- function(libname, pkgname) {
  widest <- getOption("varcause.instructions", "avx512")
  cpp_use_instruction_set(
    check_option(widest, "options(varcause.instructions)", c("avx512", "avx2", "portable"))
  )
  blas <- describe_blas(extSoftVersion()[["BLAS"]])
  cpp_use_blas(check_flag(getOption("varcause.blas", blas$tuned), "options(varcause.blas)"))
  reentrant <- getOption("varcause.reentrant_blas", blas$reentrant)
  cpp_set_blas_reentrant(check_flag(reentrant, "options(varcause.reentrant_blas)"))
}

.onAttach <- function(libname, pkgname) {
  if (!getOption("varcause.reentrant_blas", describe_blas(extSoftVersion()[["BLAS"]])$reentrant)) {
    packageStartupMessage(
      "varcause will use one thread: this BLAS is not known to be safe for more. ",
      "See ?`varcause-package`."
    )
  }
}

#' What the name of a BLAS says about it
#' @param path `character(1)`. Empty for the one that R brings.
#' @return Whether it is `tuned`, and whether it is `reentrant`: safe to call from several threads.
#' @noRd
describe_blas <- function(path) {
  named <- function(pattern) grepl(pattern, path, ignore.case = TRUE)
  vendor <- named("mkl|blis|accelerate|veclib|armpl")
  # Built without threads of its own, OpenBLAS may share its buffers without a lock.
  safe <- if (named("openblas")) {
    named("pthread|openmp|openblas(64)?[po]") && !named("openblas-serial")
  } else {
    vendor || named("^$|Rblas|libblas|atlas|flexiblas")
  }
  list(tuned = vendor || named("openblas"), reentrant = safe)
}
