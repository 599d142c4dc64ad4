# Edge F1 and the ranking of pairs on larger networks with a known graph, beside peers' recorded
# scores.
source("bench/common.R")
folders <- shared_sets("networks", 26)
peers <- read.csv(shared_data("networks", "peer_scores.csv"))
# Only the sets of 100 series have no scores. Any other gap would drop its family from the mean.
need_peer_scores(
  grep("^dream(3|4_100)_", basename(folders), value = TRUE, invert = TRUE), na.omit(peers)$set
)

scores <- simulate_runs(length(folders), function(run) {
  y <- read.csv(file.path(folders[run], "data.csv"))
  truth <- do.call(paste, read.csv(file.path(folders[run], "edges.csv")))
  comparison <- suppressMessages(compare_causality(y))
  pairs <- as.data.frame(comparison)
  real <- paste(pairs$cause, pairs$effect) %in% truth
  data.frame(
    set = basename(folders[run]), f1 = 2 * sum(pairs$found & real) / sum(pairs$found + real),
    network = 2 * sum(pairs$network & real) / sum(pairs$network + real),
    auroc = (mean(rank(pairs$strength)[real]) - (sum(real) + 1) / 2) / sum(!real),
    found = sum(pairs$found), edges = sum(real)
  )
}, numbered = TRUE)
print(scores)
scores <- merge(scores, peers, all.x = TRUE)
family <- sub("(_[a-z].*|_[0-9]$|_F.*)", "", scores$set)
columns <- c(
  F1 = "f1", sparse_network = "network", lingam = "lingam", PCMCI = "pcmci",
  `Every edge` = "every_edge", AUROC = "auroc",
  `AUROC, lingam` = "lingam_auroc", `AUROC, PCMCI` = "pcmci_auroc"
)
means <- rowsum(scores[columns], family) / c(table(family))
scored <- !is.na(means$lingam)
means <- rbind(means[scored, ], `**Mean**` = colMeans(means[scored, ]), means[!scored, ])
cells <- setNames(lapply(means, function(x) sub("NA", "", trimws(fixed(x, 3)))), names(columns))
publish("compare-networks", data.frame(Family = rownames(means), cells, check.names = FALSE))
