# Checks that the code keeps to the layers of docs/architecture.md.

# Each prefix of R/ may call itself and those listed here.
layers <- c("input", "result", "resample", "var", "adapt")
allowed <- c(
  lapply(stats::setNames(seq_along(layers), layers), function(i) layers[seq_len(i - 1)]),
  list(
    posterior = c(layers, "network"), distribution = c(layers, "posterior"),
    answer = c(layers, "posterior", "distribution", "structure"),
    granger = layers, informative = layers, hidden = layers,
    series = layers[1:2], levels = layers, response = c(layers, "posterior"), network = layers,
    shocks = c(layers, "posterior", "distribution"),
    spillover = c(layers, "distribution"), rolling = c(layers, "granger", "spillover"),
    structure = c(layers, "posterior", "distribution"),
    lingam = c(layers, "response"), pair = c(layers, "granger"),
    compare = c(layers, "posterior", "structure", "granger", "lingam", "hidden", "network")
  )
)
files <- setdiff(list.files("R", "-"), list.files("R", "^varcause-"))

# Every top-level value, with the functions that it is or holds.
functions_in <- function(x) {
  if (is.function(x)) list(x) else if (is.list(x)) do.call(c, lapply(unname(x), functions_in))
}
values <- do.call(c, lapply(files, function(file) {
  code <- new.env()
  sys.source(file.path("R", file), code)
  lapply(stats::setNames(nm = ls(code)), function(name) {
    list(file = file, layer = sub("-.*", "", file), functions = functions_in(code[[name]]))
  })
}))
report <- function(find) {
  unlist(lapply(names(values), function(name) {
    found <- unique(unlist(lapply(values[[name]]$functions, find, values[[name]])))
    sprintf("%s (%s) %s", name, values[[name]]$file, found)
  }))
}

upward_uses <- function(f, owner) {
  uses <- intersect(suppressWarnings(codetools::findGlobals(f)), names(values))
  homes <- vapply(values[uses], `[[`, "", "layer")
  sprintf("uses %s (%s)", uses, homes)[!homes %in% c(owner$layer, allowed[[owner$layer]])]
}

# All calls in some code, except those inside a call of one of `guards`.
calls_in <- function(code, guards = character()) {
  if (!is.call(code) || head_of(code) %in% guards) {
    return(list())
  }
  c(list(code), do.call(c, lapply(as.list(code), calls_in, guards)))
}
head_of <- function(code) if (is.call(code) && is.name(code[[1]])) as.character(code[[1]]) else ""
field_of <- function(code) if (head_of(code) %in% c("$", "[[")) as.character(code[[3]])[1] else ""

# A specification is what the `makers` return, what is called `spec`, and whatever is assigned one.
is_specification <- function(code, names) {
  if (is.name(code)) {
    return(as.character(code) %in% names)
  }
  switch(head_of(code),
    `{` = , `(` = is_specification(code[[length(code)]], names),
    `if` = any(vapply(as.list(code)[-(1:2)], is_specification, NA, names)),
    suppressMessages = , quietly = , attempt = is_specification(code[[2]], names),
    head_of(code) %in% makers || field_of(code) %in% c("spec", "design")
  )
}
specification_names <- function(f) {
  names <- "spec"
  for (code in calls_in(body(f))) {
    assigns <- head_of(code) == "<-" && is.name(code[[2]])
    if (assigns && is_specification(code[[3]], names)) names <- c(names, as.character(code[[2]]))
  }
  names
}
makers <- c("specification", "respecify", "as_specification")
repeat {
  found <- names(Filter(function(value) {
    f <- value$functions
    length(f) == 1 && is_specification(body(f[[1]]), specification_names(f[[1]]))
  }, values))
  if (all(found %in% makers)) break
  makers <- union(makers, found)
}

# Only R/var-specification.R changes a specification, and no method reads its fields.
field_access <- function(f, owner) {
  names <- specification_names(f)
  opens <- function(code, by = c("$", "[[", "[", "with", "unclass", ".subset", ".subset2")) {
    head_of(code) %in% by && is_specification(code[[2]], names)
  }
  # An assignment changes the innermost first argument of its target, and no index.
  is_changed <- function(target) is.call(target) && (opens(target) || is_changed(target[[2]]))
  changes <- function(code) {
    (head_of(code) == "<-" && is_changed(code[[2]])) || opens(code, "replace")
  }
  calls <- calls_in(body(f))
  reads <- Filter(function(code) opens(code) || field_of(code) == "design", calls)
  shown <- function(calls) vapply(calls, function(code) deparse(code)[1], "")
  c(
    if (owner$file != "var-specification.R") sprintf("changes %s", shown(Filter(changes, calls))),
    if (!owner$layer %in% layers) sprintf("reads %s", shown(reads))
  )
}

# These stop in LAPACK's words when a matrix is singular.
bare_factorisations <- function(f, owner) {
  heads <- vapply(calls_in(body(f), c("unless_singular", "tryCatch")), head_of, "")
  sprintf("calls %s() outside unless_singular()", intersect(heads, c("chol", "solve", "qr.solve")))
}

# Each rule must catch a breach of it.
breach <- function(fit) {
  alias <- with_candidates(specification(fit))
  alias$lags <- solve(var_lingam(fit))
}
method <- list(file = "granger-test.R", layer = "granger")
stopifnot(
  length(upward_uses(breach, method)) == 1, length(field_access(breach, method)) == 2,
  length(bare_factorisations(breach, method)) == 1
)
# R/ is one namespace, in which the later of two definitions silently wins.
twice <- sprintf("%s is defined twice", names(values)[duplicated(names(values))])
faults <- c(twice, report(upward_uses), report(field_access), report(bare_factorisations))

# Each folder of src/ may include itself and the shared folders below it, and none may use R.
shared <- c("numeric", "resample", "var", "latent", "adapt")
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
