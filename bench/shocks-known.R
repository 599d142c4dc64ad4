# Published results that rest on identified shocks.
source("bench/common.R")
published <- function(name) read.csv(shared_data("published", paste0(name, ".csv")))
in_percent <- function(shares, digits = 0) toString(fixed(100 * shares, digits))
set.seed(1)

long_run <- identify_shocks(published("bq1989"), p = 8, method = "long_run")
demand <- coef(
  variance_decomposition(long_run, horizons = c(1, 4, 8, 12, 40), cumulative = "y", n_boot = 0)
)["y", "u", ]
supply <- impulse_response(long_run, horizon = 0, correct_bias = FALSE)

monthly <- published("gk2015")
monthly[c("logcpi", "logip")] <- 100 * monthly[c("logcpi", "logip")]
proxy <- suppressWarnings(identify_shocks(monthly, p = 12, instrument = "ff4_tc", target = "gs1"))
impact <- proxy$impact[c("logip", "logcpi", "ebp"), ] / proxy$impact["gs1", ]

order <- c("infl", "unemp", "ff")
shares <- suppressWarnings(
  variance_decomposition(published("sw2001"), p = 4, horizons = 12, order = order, n_boot = 0)
)

policy <- c(ff = 1, pi = -1, comm = -1, nbres = -1)
signed <- suppressWarnings(
  identify_shocks(published("uhlig2005"), p = 12, signs = policy, steps = 6)
)
output <- impulse_response(signed, horizon = 12, level = 0.68)

prices <- price_discovery(log(published("reliance")[-1]), p = 52, n_boot = 0)

publish("shocks-known", data.frame(
  Result = c(
    "Blanchard and Quah: demand's share of output at 1, 4, 8, 12 and 40 quarters, %",
    "The same: textbook 95% band of supply's impact on output",
    "Gertler and Karadi: first-stage F",
    "The same: impact per point of the rate on output, prices and the bond premium",
    "Stock and Watson: shares of inflation, unemployment and the rate at 12 quarters, %",
    "Uhlig: 68% band of output after a year, %",
    "Futures: bounds of their information share, and component share, %"
  ),
  Known = c(
    "99.0, 97.9, 81.7, 67.6, 39.3", "-0.46, 0.54 in vars", "21.55", "",
    "82, 16, 2; 16, 66, 18; 16, 59, 25", "holds 0", "93, 98, 89"
  ),
  varcause = c(
    in_percent(demand, 1), toString(fixed(c(supply$lower[1], supply$upper[1]))),
    fixed(proxy$footing$statistic[1]), toString(fixed(impact, 3)),
    paste(apply(coef(shares)[order, order, 1], 1, in_percent), collapse = "; "),
    in_percent(c(output$lower["y", 1, "12"], output$upper["y", 1, "12"]), 2),
    in_percent(c(prices$bounds["futures", ], prices$component_share["futures"]))
  )
))
