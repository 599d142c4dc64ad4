# The data behind results that economists know well, as they would hand them to the package.

published <- function(name) {
  read.csv(shared_data("published", paste0(name, ".csv")), check.names = FALSE)
}

classics <- function() {
  policy <- published("gk2015")
  money <- published("uhlig2005")
  list(
    `Stock and Watson` = ts(
      published("sw2001")[c("infl", "unemp", "ff")], start = 1960, frequency = 4
    ),
    `Blanchard and Quah` = ts(published("bq1989")[-1], start = c(1948, 2), frequency = 4),
    Kilian = ts(published("oil")[-1], start = c(1973, 2), frequency = 12),
    `Gertler and Karadi` = ts(
      cbind(100 * policy[c("logip", "logcpi")], policy[c("gs1", "ebp")]),
      start = c(1979, 7), frequency = 12
    ),
    Uhlig = ts(cbind(100 * money[2:6], money["ff"]), start = 1965, frequency = 12)
  )
}

fred_series <- c(
  "INDPRO", "PAYEMS", "UNRATE", "CPIAUCSL", "FEDFUNDS", "GS10", "M2SL", "S&P 500",
  "RPI", "DPCERA3M086SBEA", "HOUST", "OILPRICEx", "BAA", "CLAIMSx", "BUSLOANS", "AWHMAN"
)

# The first `n` of those from 1960 to the end of a year, under the file's own transformations.
fred_md <- function(n, end) {
  table <- published("fred_md_2024")[fred_series[seq_len(n)]]
  transformed <- vapply(table, function(column) {
    code <- column[1]
    values <- if (code >= 4) log(column[-1]) else column[-1]
    for (i in seq_len((code - 1) %% 3)) values <- c(NA, diff(values))
    values
  }, numeric(nrow(table) - 1))
  window(ts(transformed, start = 1959, frequency = 12), start = 1960, end = c(end, 12))
}

rows_of <- function(y, rows) ts(y[rows, ], start = time(y)[rows[1]], frequency = frequency(y))

default_shares <- function(y) coef(causality_distribution(y, n_boot = 0))

share_moved <- function(first, second) sum(abs(first - second)) / 2

# The sample without a share of its first rows, and without as many of its last.
cut_samples <- function(y, share = 0.05) {
  cut <- round(share * nrow(y))
  list(start = rows_of(y, (cut + 1):nrow(y)), end = rows_of(y, 1:(nrow(y) - cut)))
}

# By series, the root mean squared error over a year, from 12 origins in the last 40% of the rows.
forecast_errors <- function(y, fitter) {
  year <- frequency(y)
  origins <- round(seq(0.6 * nrow(y), nrow(y) - year, length.out = 12))
  squares <- vapply(origins, function(origin) {
    forecast <- predict(fitter(rows_of(y, 1:origin)), horizon = year)
    colMeans((as.matrix(forecast) - y[origin + 1:year, ])^2)
  }, numeric(ncol(y)))
  sqrt(rowMeans(squares))
}

geometric_mean <- function(x) exp(mean(log(x)))
