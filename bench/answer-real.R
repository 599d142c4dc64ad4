# varcause(y) on measured systems with a known direction: its links, its doubts, and whether the
# other default calls give the same answer.
source("bench/common.R")
folders <- shared_sets("directions", 23)

edge_names <- function(result) sort(do.call(paste, causal_edges(result)[c("cause", "effect")]))

score_set <- function(run) {
  links <- function(file) do.call(paste, read.csv(file.path(folders[run], file)))
  y <- read.csv(file.path(folders[run], "data.csv"))
  answer <- varcause(y)
  found <- edge_names(answer)
  table <- as.data.frame(answer)
  exogenous <- ifelse(table$role == "exogenous", table$probability, 1 - table$probability)
  data.frame(
    set = basename(folders[run]), true = length(links("edges.csv")),
    right = sum(found %in% links("edges.csv")), absent = length(links("absent.csv")),
    impossible = sum(found %in% links("absent.csv")), doubted = nrow(doubts(answer)) > 0,
    agree = identical(found, edge_names(causal_structure(y))) &&
      identical(found, edge_names(compare_causality(y))) &&
      identical(coef(answer), coef(causality_distribution(y))),
    coherent = all(table$share <= exogenous + 1e-9, holds(table$lower, table$share, table$upper))
  )
}
scores <- suppressMessages(simulate_runs(length(folders), score_set, numbered = TRUE))
print(scores)
wrong <- scores$right < scores$true | scores$impossible > 0
of <- function(part, whole = length(part)) paste(sum(part), "of", sum(whole))
publish("answer-real", data.frame(
  Measure = c(
    "True links found", "Impossible links claimed", "Sets with an error that get a doubt",
    "Sets without one that get a doubt", "Sets on which all default calls agree",
    "Sets with every share inside its interval and within its probability of being exogenous"
  ),
  Count = c(
    of(scores$right, scores$true), of(scores$impossible, scores$absent), of(scores$doubted[wrong]),
    of(scores$doubted[!wrong]), of(scores$agree), of(scores$coherent)
  )
))
