# Runs the package's main job and saves its plot. Usage: Rscript tools/demo.R plot.png
library(varcause)
growth <- diff(log(us_macro[, c("realgdp", "realcons", "realinv", "cpi", "m1")]))
answer <- varcause(growth)
print(answer)

path <- commandArgs(trailingOnly = TRUE)[1]
ggplot2::ggsave(path, plot(answer), width = 7, height = 4.6, dpi = 110)
cat("\nThe plot is in", path, "\n")
