# Series on a scale that suits a linear model badly. Logarithms are advised, and never taken.

# Logarithms are advised if the level spans this ratio, and its rank correlation with the size of
# the changes is `z` standard errors. Lower limits advise them more often, and more often wrongly.
growth_evidence <- c(ratio = 2, z = 3)
# Growth is steady if the logarithm has this correlation with time. A lower one takes floods for it.
steady_growth <- 0.8
# A series has heavy skew if its 95% quantile is this many times as far from the median as its 5%
# one. A lower ratio doubts series that a linear model serves well.
heavy_skew <- 4
# A series is discrete if it changes in under this share of the rows, or takes at most this share as
# many values as it has rows, and at most so many.
discrete_limits <- c(moving = 0.5, distinct = 0.1, values = 20)

logarithm_remedy <- "logarithms, as in `as_series(y, transform = \"log\")`"

#' Whether a series' changes grow with its level, and less so in logarithms
#' @param level,change `numeric`. By row.
#' @noRd
grows_in_proportion <- function(level, change) {
  known <- !is.na(level + change)
  before <- (level - change)[known]
  if (min(before, level[known]) <= 0 || max(before) < growth_evidence[["ratio"]] * min(before)) {
    return(FALSE)
  }
  growth <- function(size) suppressWarnings(stats::cor(before, abs(size), method = "spearman"))
  plain <- growth(change[known])
  logged <- growth(log(level[known] / before))
  isTRUE(plain > growth_evidence[["z"]] / sqrt(sum(known)) && abs(logged) < plain)
}

#' @param growing `character`.
#' @noRd
growth_doubt <- function(growing) {
  if (length(growing) > 0) {
    evidence <- paste("the changes of", listing(growing), "grow with the level")
    new_doubt("exponential_growth", evidence, logarithm_remedy)
  }
}

#' Counts, regimes and series that mostly stand still
#' @param x A fit or a specification.
#' @noRd
discrete_series <- function(x) {
  discrete <- apply(series_values(x), 2, function(values) {
    few <- min(discrete_limits[["distinct"]] * length(values), discrete_limits[["values"]])
    moving <- mean(diff(values) != 0, na.rm = TRUE)
    moving < discrete_limits[["moving"]] || length(unique(values)) <= few
  })
  names(which(discrete))
}

#' Exponential growth, and heavy skew in the series that do not grow so
#' @param fit A `varcause_fit`.
#' @noRd
scale_doubts <- function(fit) {
  spec <- specification(fit)
  values <- observed_values(spec)
  positive <- setdiff(fit$series[apply(values, 2, min, na.rm = TRUE) > 0], discrete_series(fit))
  before <- earlier_row(spec, 1)
  growing <- Filter(function(name) {
    level <- values[, name]
    rises <- abs(stats::cor(log(level), spec$position, use = "complete.obs")) > steady_growth
    rises && grows_in_proportion(level, level - level[before])
  }, positive)
  skewed <- Filter(function(name) {
    gaps <- diff(stats::quantile(values[, name], c(0.05, 0.5, 0.95), na.rm = TRUE, names = FALSE))
    gaps[2] > heavy_skew * gaps[1]
  }, setdiff(positive, growing))
  rbind(growth_doubt(growing), if (length(skewed) > 0) {
    evidence <- paste("a few large values of", listing(skewed, most = 4), "decide the fit")
    new_doubt("skew", evidence, logarithm_remedy)
  })
}
