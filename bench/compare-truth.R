# Edge F1 on data sets with a known summary graph, beside the recorded scores of peers.
source("bench/common.R")
folders <- shared_sets("truth", 19)
peers <- read.csv(shared_data("truth", "peer_scores.csv"))
need_peer_scores(
  outer(basename(folders), c("varlingam", "pcmci_bh", "all_edges"), paste),
  paste(peers$set, peers$method)[!is.na(peers$f1)]
)

scores <- lapply(folders, function(folder) {
  set.seed(1)
  y <- read.csv(file.path(folder, "data.csv"))
  truth <- do.call(paste, read.csv(file.path(folder, "edges.csv")))
  f1 <- function(result) {
    found <- unique(do.call(paste, causal_edges(result)[c("cause", "effect")]))
    2 * sum(found %in% truth) / (length(found) + length(truth))
  }
  comparison <- suppressWarnings(compare_causality(y, threads = 2))
  peer <- function(method) peers$f1[peers$set == basename(folder) & peers$method == method]
  data.frame(
    Set = basename(folder), Recommended = comparison$recommended,
    compare_causality = f1(comparison),
    var_lingam = f1(var_lingam(comparison$model)), `Python lingam` = peer("varlingam"),
    PCMCI = peer("pcmci_bh"),
    `Every edge` = peer("all_edges"), check.names = FALSE
  )
})
table <- do.call(rbind, scores)
table <- rbind(table, c(list(Set = "**Mean**", Recommended = ""), as.list(colMeans(table[-(1:2)]))))
table[-(1:2)] <- lapply(table[-(1:2)], fixed)
publish("compare-truth", table)
