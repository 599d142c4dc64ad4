# Runs the package's main job and saves its plot. Usage: Rscript tools/demo.R plot.png
library(varcause)
growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
set.seed(1)
print(compare_causality(growth))
cat("\n")
print(causal_structure(growth))
cat("\n")
shares <- causality_distribution(growth)
print(shares)

path <- commandArgs(trailingOnly = TRUE)[1]
ggplot2::ggsave(path, plot(shares), width = 7, height = 3.6, dpi = 110)
cat("\nThe plot is in", path, "\n")
