# Feeds the reader damaged files, and fails on a foreign error or warning, a slow read, or lines
# that do not add up. A crash leaves its seed in the log file, whose path is printed first.
# Usage: Rscript tools/fuzz-reader.R [seconds] [first seed]
library(varcause)
source("tests/testthat/helper-files.R")
settings <- replace(c(600, 1), seq_along(commandArgs(TRUE)), as.numeric(commandArgs(TRUE)))
slow_seconds <- 10

tokens <- c(
  "\"", "\"\"", ",", ";", "\t", " ", "|", "\n", "\r", "\n\n", "#", "-", ".", ":", "<1", "1.2K",
  "NA", "-999", "1e999", "Inf", "0", "2020", "202001", "2020-01-01", "31.12.1999", "2020Q1", "Jan",
  "12:30", strrep("9", 20), "\u00e4", "\u2013", "\ufeff", "year", "date", "id", "sep=", "M13", "%",
  "Missing = -1", "- = zero", "Transform:", "\\", "(", "2001,2002,2003,2004,2005,2006"
)
place <- function(bytes) sample.int(length(bytes) + 1, 1) - 1
stretch <- function(bytes) seq_along(bytes) %in% (place(bytes) + seq_len(one_of(1, 3, 20, 200)))
damages <- list(
  insert = function(bytes) append(bytes, charToRaw(sample(tokens, 1)), place(bytes)),
  repeat_token = function(bytes) {
    append(bytes, charToRaw(strrep(sample(tokens, 1), one_of(5, 50, 2000))), place(bytes))
  },
  overwrite = function(bytes) replace(bytes, place(bytes), as.raw(sample(9:255, 1))),
  delete = function(bytes) bytes[!stretch(bytes)],
  copy = function(bytes) append(bytes, bytes[stretch(bytes)], place(bytes)),
  cut = function(bytes) utils::head(bytes, place(bytes)),
  swap = function(bytes) {
    marks <- charToRaw(",;\t \"\n.-01")
    replace(bytes, bytes == sample(marks, 1), sample(marks, 1))
  },
  join = function(bytes) c(bytes, plain_bytes(random_layout()$lines))
)
plain_bytes <- function(lines) charToRaw(enc2utf8(paste0(lines, "\n", collapse = "")))

# A few lines of tokens, with no table behind them.
token_lines <- function() {
  sep <- one_of(",", ";", " ", "\t")
  width <- sample(c(1:4, 13), 1)
  kinds <- lapply(seq_len(width), function(j) {
    one_of(sample(tokens, 2), round(rnorm(9), 2), 2001:2009, sample(tokens, 9))
  })
  cells <- lapply(kinds, rep_len, sample(12, 1))
  c(one_of(NULL, paste(sample(tokens, width), collapse = sep)), do.call(paste, c(cells, sep = sep)))
}

random_options <- function() {
  options <- list(
    skip = sample(0:5, 1), header = one_of(TRUE, FALSE, 1, 2:3, c("p", "q")), table = sample(2, 1),
    na = one_of(-999, "-", character()), date_format = one_of("%Y-%m-%d", "%Y%m", "%d.%m.%y %H"),
    sep = one_of(",", ";", " ", "\t"), dec = one_of(".", ",")
  )
  options[runif(length(options)) < 0.07]
}

# What is wrong with the reading of a file, or else whether it was "read" or "refused".
outcome <- function(path, bytes, options) {
  setTimeLimit(elapsed = slow_seconds, transient = TRUE)
  on.exit(setTimeLimit())
  run_parsers(bytes)
  read <- suppressWarnings(do.call(quiet_read, c(path, options)), "varcause_warning")
  utils::capture.output(print(summary(read)))
  text <- gsub("\r\n?", "\n", rawToChar(bytes), useBytes = TRUE)
  count <- length(strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]])
  lines <- read$lines
  adds_up <- sum(lines$lines) == count && all(lines$from == c(1, utils::head(lines$to, -1) + 1))
  if (adds_up) "read" else "the lines do not add up"
}

# The compiled parsers alone are quick, so they get many more files, text or not.
run_parsers <- function(bytes) {
  core <- asNamespace("varcause")
  for (damage in sample(damages[names(damages) != "join"], 100, TRUE)) {
    bytes <- utils::head(damage(bytes), 2000)
    core$cpp_is_utf8(bytes)
    core$cpp_sample_lines(bytes, 7)
    sep <- one_of(",", ";", " ", "\t")
    text <- c(core$cpp_survey_text(bytes, sep), list(bytes = bytes, sep = sep))
    types <- sample(c("text", "number", "stamp"), 4, TRUE)
    for (records in list(seq_along(text$shape), utils::head(sample(seq_along(text$shape)), 1))) {
      core$cpp_read_columns(text, records, types, one_of(".", ","))
    }
    stopifnot(max(text$start) == length(bytes))
  }
}

log <- file.path(dirname(tempdir()), "varcause-fuzz-seed.txt")
cat("The current seed is kept in", log, "\n")
path <- tempfile(fileext = ".csv")
outcomes <- character()
started <- Sys.time()
while (difftime(Sys.time(), started, units = "secs") < settings[1]) {
  seed <- settings[2] + length(outcomes)
  writeLines(format(seed, scientific = FALSE), log)
  set.seed(seed)
  bytes <- plain_bytes(if (runif(1) < 0.3) token_lines() else random_layout()$lines)
  for (damage in sample(damages, sample(0:5, 1), TRUE)) bytes <- damage(bytes)
  writeBin(bytes, path)
  describe <- function(condition) {
    paste(conditionMessage(condition), "in", deparse(conditionCall(condition))[1])
  }
  result <- tryCatch(outcome(path, bytes, random_options()),
    varcause_error = function(error) "refused", error = describe, warning = describe
  )
  if (!result %in% c("read", "refused")) cat("Seed ", seed, ": ", result, "\n", sep = "")
  outcomes <- c(outcomes, result)
}
faults <- sum(!outcomes %in% c("read", "refused"))
cat(sum(outcomes == "read"), "read,", sum(outcomes == "refused"), "refused,", faults, "faults\n")
quit(status = as.integer(faults > 0))
