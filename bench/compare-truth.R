# Edge F1 on data sets with a known summary graph, beside the recorded scores of peers.
source("bench/common.R")
source("bench/truth.R")
folders <- truth_folders()
peers <- read.csv(shared_data("truth", "peer_scores.csv"))
need_peer_scores(
  outer(basename(folders), c("varlingam", "pcmci_bh", "all_edges"), paste),
  paste(peers$set, peers$method)[!is.na(peers$f1)]
)

scores <- lapply(folders, function(folder) {
  scored <- compare_on_set(folder)
  comparison <- scored$comparison
  peer <- function(method) peers$f1[peers$set == basename(folder) & peers$method == method]
  data.frame(
    Set = basename(folder), varcause = scored$f1(comparison),
    sparse_network = scored$f1(comparison$results$network),
    var_lingam = scored$f1(var_lingam(comparison$model)), `Python lingam` = peer("varlingam"),
    PCMCI = peer("pcmci_bh"), `Every edge` = peer("all_edges"), check.names = FALSE
  )
})
table <- do.call(rbind, scores)
table <- rbind(table, c(list(Set = "**Mean**"), as.list(colMeans(table[-1]))))
table[-1] <- lapply(table[-1], fixed)
publish("compare-truth", table)
