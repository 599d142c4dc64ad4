# The step of adaptation that sets aside series which follow exactly from others. It comes first,
# since it decides which series the other steps see.

identities_step <- list(
  stated_by = c("allowed", "rank"),
  before = function(spec, request) {
    check_variation(spec$values)
    identities <- find_identities(spec, nearly = TRUE)
    kept <- setdiff(colnames(spec$values), names(identities))
    if (length(identities) > 0 && length(kept) >= 2) {
      notify(
        "Set aside ", counted(length(identities), "series that follows", "series that follow"),
        " exactly from others: ", identity_listing(identities), ".",
        " To keep one, remove a series that it follows from."
      )
      spec <- respecify(spec, series = kept, identities = c(spec$identities, identities))
    }
    with_findings(spec, "identities", lapply(names(spec$identities), function(name) {
      new_finding(spec, "identities", series = name, sources = spec$identities[[name]])
    }))
  },
  describe = function(finding) {
    c(action = "set aside", evidence = paste("follows exactly from", listing(finding$sources)))
  },
  summarise = function(findings) {
    count <- paste(length(findings), "series that others determine set aside")
    with_dates(count, each(findings, "series"))
  }
)

#' "total" (from "a" and "b")
#' @param identities The result of `find_identities()`.
#' @noRd
identity_listing <- function(identities) {
  sources <- vapply(identities, quoted, "", most = 4)
  explained <- ifelse(seq_along(sources) <= 3, paste0(" (from ", sources, ")"), "")
  listing(paste0("\"", names(identities), "\"", explained), most = 12)
}
