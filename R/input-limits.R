# Jobs that are too large are refused before anything is allocated.

# Finding the roots takes time in the cube of series times largest lag. A sparse model has far
# fewer, and is bounded by the cross-products of its candidates. Higher limits admit jobs that seem
# to hang; lower ones refuse models that could be fitted.
max_states <- 3000
max_sparse_states <- 8000
# In gigabytes. More lets a job exhaust a small machine; less refuses jobs that would fit.
default_max_memory <- 4
# Armadillo counts a matrix's entries in 32 bits.
max_numbers <- 2^32

#' @param doubles `numeric(1)`.
#' @noRd
format_memory <- function(doubles) {
  paste(format(signif(doubles * 8 / 1e9, 2), big.mark = ","), "GB")
}

#' @param doubles `numeric(1)`. How many numbers the job holds at once.
#' @param job `character(1)`. The subject of the message.
#' @param remedy `character(1)`.
#' @noRd
check_memory <- function(doubles, job, remedy) {
  limit <- getOption("varcause.max_memory", default_max_memory)
  if (!is_number(limit) || limit <= 0) {
    reject(limit, "options(varcause.max_memory)", "a positive number of gigabytes")
  }
  if (doubles * 8 / 1e9 > limit) {
    fail(
      job, " would need about ", format_memory(doubles), " of memory; the limit is ", limit, " GB.",
      hint = c(remedy, "`options(varcause.max_memory = )` sets the limit, in gigabytes.")
    )
  }
  if (doubles >= max_numbers) {
    limits <- paste0(", where one job can index ", format_memory(max_numbers), ".")
    fail(job, " would be too large: about ", format_memory(doubles), limits, hint = remedy)
  }
}

#' @param n_series,order,n_rows `numeric(1)`.
#' @param sparse `logical(1)`.
#' @noRd
check_model_size <- function(n_series, order, n_rows, sparse = FALSE) {
  states <- as.numeric(n_series) * order
  doubles <- if (sparse) {
    (states + n_series) * (states + 16 * n_series + 3 * n_rows) + 30 * n_series^2
  } else {
    10 * (states + n_series)^2 + 8 * as.numeric(n_rows) * n_series
  }
  most <- if (sparse) max_sparse_states else max_states
  job <- function() paste0("A VAR of ", counted(n_series, "series", "series"), " up to lag ", order)
  if (states > most) {
    fail(
      job(), " is past the size limit and would need about ", format_memory(doubles), " of memory.",
      hint = paste0("The number of series times the largest lag may be at most ", most, ".")
    )
  }
  check_memory(doubles, job(), "Use fewer series, lags or rows.")
}
